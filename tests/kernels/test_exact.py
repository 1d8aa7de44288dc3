"""The predicates and wide integers against Python's own, under a 32-bit board's limits."""

from array import array
from math import isqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo._exact.determinant import (
    LOWER_LEFT,
    LOWER_RIGHT,
    MATRIX_WORDS,
    UPPER_LEFT,
    UPPER_RIGHT,
)
from flashgeo_host._verify.plane import cross, in_circle
from support import MAX
from word32 import WordError, checked, instrument, locked

exact, circle, divide = (
    checked("_exact.signs"),
    checked("_exact.in_circle"),
    checked("_exact.divide"),
)
Wide, lengths = checked("_exact.wide").Wide, checked("_exact.lengths")

EDGES = [
    0,
    1,
    2**14,
    2**15 - 1,
    2**15,
    2**15 + 1,
    2**29,
    MAX - 2**15,
    MAX - 2**15 + 1,
    MAX - 1,
    MAX,
]
coordinate = st.sampled_from(EDGES) | st.integers(0, MAX) | st.integers(0, 2**15)
point = st.tuples(coordinate, coordinate)
signed = st.builds(lambda value, sign: value * sign, coordinate, st.sampled_from([1, -1]))


def sign(value):
    return (value > 0) - (value < 0)


def value_of(wide, register):
    limbs = wide.limbs[register * wide.size : (register + 1) * wide.size]
    unsigned = sum(limb << 15 * at for at, limb in enumerate(limbs))
    return unsigned - (limbs[-1] >> 14 << 15 * wide.size)


def store(wide, register, value):
    for at in range(wide.size):
        wide.limbs[register * wide.size + at] = value >> 15 * at & 0x7FFF


@pytest.mark.parametrize(
    ("decorator", "body"),
    [
        ("@micropython.viper", "a * a - a * a"),
        ("@micropython.viper", "1 >> a"),
        ("@micropython.viper", "b'ab'[-1]"),
        ("@micropython.viper", "a << 14"),
        ("", "a * a // a"),
        ("", "a / 2"),
    ],
)
def test_the_checker_catches_what_a_64_bit_word_hides(decorator, body):
    namespace = {}
    instrument(f"{decorator}\ndef f(a):\n    return {body}", "example", namespace)
    with locked(), pytest.raises(WordError):
        namespace["f"](2**16)


@pytest.mark.kernel("orient", "compare_lengths")
@settings(max_examples=400)
@given(signed, signed, signed, signed)
def test_signs_of_degree_two(a, b, c, d):
    with locked():
        assert exact.orient(0, 0, a, b, c, d) == sign(a * d - b * c)
        assert lengths.compare_lengths(a, b, c, d) == sign(a * a + b * b - c * c - d * d)
        assert lengths.compare_lengths(a, b, -b, a) == 0
        assert exact.orient(0, 0, a, b, -a, -b) == 0


def test_orientation_of_the_thinnest_triangles():
    previous, current = 1, 2
    while previous + current <= MAX:
        a, b, c = (0, 0), (previous, current), (current, previous + current)
        assert exact.orient(*a, *b, *c) == cross(a, b, c) in (1, -1)
        previous, current = current, previous + current


@settings(max_examples=300)
@given(point, point, point, point)
def test_in_circle(a, b, c, d):
    wide = Wide(3, 124)
    with locked():
        assert circle.in_circle(wide, *a, *b, *c, *d) == sign(in_circle(a, b, c, d))
        assert circle.in_circle(wide, *a, b[0], a[1], *b, a[0], b[1]) == 0


@pytest.mark.kernel("set_entry", "determinant_sign")
@settings(max_examples=300)
@given(st.lists(st.tuples(signed, signed, signed, signed), min_size=4, max_size=4), st.booleans())
def test_a_determinant_of_sums_of_products(factors, equal_rows):
    if equal_rows:
        factors[2:] = [(c, d, b, a) for a, b, c, d in factors[:2]]
    entries = [a * b + c * d for a, b, c, d in factors]
    kernels, words = checked("_exact.determinant"), array("I", range(3 + MATRIX_WORDS))
    places = UPPER_LEFT, UPPER_RIGHT, LOWER_LEFT, LOWER_RIGHT
    with locked():
        for at, four, entry in zip(places, factors, entries, strict=True):
            assert kernels.set_entry(words, 3 + at, *four) == sign(entry)
        found = kernels.determinant_sign(words, 3)
    assert found == sign(entries[0] * entries[3] - entries[1] * entries[2])


big = st.integers(0, 140).flatmap(
    lambda bits: st.integers(-(2**bits), 2**bits) | st.sampled_from([2**bits, -(2**bits)])
)


@pytest.mark.kernel("products", "add_product", "_scaled", "sign")
@settings(max_examples=300)
@given(big, big, big, signed, signed, signed, signed)
def test_wide_arithmetic(x, y, z, a, b, c, d):
    wide = Wide(4, 283)
    for register, value in enumerate((x, y, z)):
        store(wide, register, value)
    with locked():
        wide.add_product(2, 0, 1, -1)
        wide.add(2, 0, a)
        wide.products(3, a, b, c, d)
    assert value_of(wide, 2) == z - x * y + a * x
    assert wide.sign(2) == sign(z - x * y + a * x)
    assert value_of(wide, 3) == a * b + c * d


@pytest.mark.kernel("_bit_length")
@settings(max_examples=300)
@given(big.map(lambda value: abs(value) + 1), signed | big, st.integers(-1, 1) | big)
def test_quotient_and_root(denominator, whole, rest):
    wide = Wide(4, 330)
    store(wide, 1, denominator)
    assert divide._bit_length(wide, 1) == denominator.bit_length()
    numerator = denominator * whole + rest
    store(wide, 0, numerator)
    with locked():
        assert divide.quotient(wide, 0, 1, 2) == max(-MAX, min(numerator // denominator, MAX))
    if abs(numerator // denominator) < MAX:
        assert (wide.sign(2) == 0) == (numerator % denominator == 0)
    numerator = abs(denominator * min(whole * whole, 2**70) + rest)
    store(wide, 0, numerator)
    with locked():
        assert divide.root(wide, 0, 1, 2, 3) == min(isqrt(numerator // denominator), MAX)
