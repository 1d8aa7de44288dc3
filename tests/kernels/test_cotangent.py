"""The error bounds of the Delaunay step's filter, against exact fractions."""

import random
from fractions import Fraction

import pytest

from flashgeo._delaunay import cotangent
from flashgeo._delaunay.cotangent import COARSE_BITS, DROPPED_BITS, LOCAL_LIMIT, local
from support import MAX


def offset(rng, scale):
    """Mostly near the limit of the local coordinates, and where rounding loses most or least."""
    steps = rng.choice([-LOCAL_LIMIT, LOCAL_LIMIT - 1, rng.randrange(-LOCAL_LIMIT, LOCAL_LIMIT)])
    lost = rng.choice([0, 2**DROPPED_BITS - 1, rng.randrange(2**DROPPED_BITS)])
    return max(-MAX, (steps << DROPPED_BITS) + lost) >> scale


def sample(rng, scale):
    """The dot and cross of some q and r: first as the filter has them, and then exactly."""
    offsets = [offset(rng, scale) for _ in range(4)]
    rounded = [local(value, scale) for value in offsets]
    qx, qy, x, y = (Fraction(value << scale, 2**DROPPED_BITS) for value in offsets)
    filtered = cotangent.dot_of(*rounded), cotangent.cross_of(*rounded)
    return filtered, (x * (x - qx) + y * (y - qy), qx * y - qy * x)


@pytest.mark.parametrize("scale", [0, 1, 9, 15, 16, 20])
def test_the_true_values_lie_within_the_bounds(scale):
    rng = random.Random(scale)
    for _ in range(1500):
        (dot, cross), (true_dot, true_cross) = sample(rng, scale)
        assert cross == true_cross or abs(cross - true_cross) < cotangent.cross_error(scale)
        assert abs(cotangent.coarse(dot) - true_dot / 2**COARSE_BITS) < cotangent.COARSE_DOT_ERROR
        assert true_cross / 2**COARSE_BITS < cotangent.cross_above(cross)
        assert true_cross <= 0 or cotangent.cross_below(cross) <= true_cross / 2**COARSE_BITS


def test_doubt_covers_what_rounding_does_to_a_comparison():
    rng, worst = random.Random(1), 0
    for _ in range(3000):
        (dot, cross), (true_dot, true_cross) = sample(rng, 0)
        best_dot, best_cross = rng.randint(-(2**15), 2**15), rng.randint(0, 2**14)
        lead = cotangent.coarse(dot) * best_cross - best_dot * cotangent.coarse(cross)
        true_lead = (true_dot * best_cross - best_dot * true_cross) / 2**COARSE_BITS
        worst = max(worst, abs(lead - true_lead) / cotangent.doubt(best_dot, best_cross))
    assert Fraction(1, 2) < worst < 1  # so the bound is not idle either
