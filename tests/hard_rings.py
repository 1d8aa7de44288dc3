"""Rings on which a shortest path is hard work.

Each has about 2 * `count` vertices, and comes with the two ends of such a path.
"""

import cmath
import math
import random

from flashgeo_host._ingest.pack import from_grid_polygons


def placed(ring, start, end):
    """The dataset and the two ends, moved so that no coordinate is negative."""
    left, low = map(min, zip(*ring, strict=True))
    *ring, start, end = ((x - left, y - low) for x, y in (*ring, start, end))
    return from_grid_polygons([[ring]]), start, end


def arch(count):
    """A bent corridor. The path follows the floor, whose tangents meet the ceiling far ahead."""
    floor = [(1000 * n, 2 * n * (count - 1 - n)) for n in range(count)]
    ceiling = [(x, y + count * count // 2) for x, y in floor]
    return floor + ceiling[::-1], floor[0], floor[-1]


def trumpet(count):
    """Both walls flare, so both sides of the funnel hold every vertex, and then lose them all."""
    wall = [(1000 * n, 10 + n * n) for n in range(count)]
    far = 1000 * count**2
    end = far + 10, 50
    bend = [(far + 20, -5), end, (far, 5)]
    return [*((x, -y) for x, y in wall), *bend, *wall[::-1]], (0, 0), end


def hook(count):
    """One side of the funnel fills up, and a single turn then takes the apex along all of it."""
    wall = [(1000 * n, 10 + n * n) for n in range(count)]
    x, y = wall[-1]
    end = (x - 500, 9 * y)
    return [*((x, -y) for x, y in wall), (x + 1000, 0), end, *wall[::-1]], wall[0], end


def saw(count):
    """A straight corridor with rough walls: every ray is long, and grazes teeth on both sides."""
    rng = random.Random(count)
    floor, ceiling = ([(100 * n, y + rng.randrange(999)) for n in range(count)] for y in (0, 1000))
    return floor + ceiling[::-1], floor[0], ceiling[-1]


def spiral(count):
    """Three turns, so that walls lie on every side of the funnel."""

    def wall(offset):
        turns = (3 * n / count for n in range(count))
        places = (10**6 * (offset + t) * cmath.rect(1, math.tau * t) for t in turns)
        return [(round(place.real), round(place.imag)) for place in places]

    inner, outer = wall(1), wall(1.9)
    return outer + inner[::-1], inner[0], inner[-1]


def fan(count):
    """One vertex sees a whole curved wall, so that many cuts share it."""
    wall = [(1000 * n, n * (2 * count - 1 - n)) for n in range(2 * count)]
    return [*wall, (1000 * count, 8 * count**2)], wall[0], wall[-1]


def stairs(count):
    """A diagonal corridor of steps, whose corners lie on two lines."""
    floor = [(n + 1 >> 1, n >> 1) for n in range(count)]
    ceiling = [(x - 1, y + 1) for x, y in floor]
    return floor + ceiling[::-1], floor[1], ceiling[-2]


def tentacles():
    """A hook whose wall has two pockets, which reach round either end to the funnel's far side."""
    wall = [(100 * n, 10 + 4 * n * n) for n in range(8)]
    back = [(340, 900), (-90, 900), (-90, -90), (150, -90), (-50, -60), (-50, 800), (320, 800)]
    ahead = [(480, 800), (900, 800), (900, -90), (950, 850), (450, 850)]
    upper = [*wall[:3:-1][:3], *ahead, wall[4], *back, *wall[3::-1]]
    end = 690, 700
    return [(0, -10), (800, -10), end, *upper], wall[0], end


SHAPES = [arch, trumpet, hook, saw, spiral, fan, stairs]
