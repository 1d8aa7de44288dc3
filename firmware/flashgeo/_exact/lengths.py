"""Exact squared lengths of vectors whose parts are small ints."""

from .._runtime.compiler import inline, micropython
from .._runtime.word import INT_BITS, MAX_INT, absolute, every, sign_of
from .limbs import LIMB_BITS, LIMB_MASK


@inline
def squared_length(x: int, y: int) -> "tuple[int, int]":
    """x^2 + y^2 as `high` * 2^30 + `low`, where neither x nor y is negative.

    A square's two middle products are equal, which makes this half the code of `sum_of_products`.
    """
    x_limb, y_limb = x & LIMB_MASK, y & LIMB_MASK
    x_top, y_top = x >> LIMB_BITS, y >> LIMB_BITS
    lowest = x_limb * x_limb + y_limb * y_limb
    middle = x_top * x_limb + y_top * y_limb  # counts twice, so in units of 2^16
    low = (lowest & MAX_INT) + ((middle & LIMB_MASK >> 1) << LIMB_BITS + 1)
    carry = (middle >> LIMB_BITS - 1) + (lowest >> INT_BITS) + (low >> INT_BITS)
    return x_top * x_top + y_top * y_top + carry, low & MAX_INT


@micropython.viper
def compare_lengths(ax: int, ay: int, bx: int, by: int) -> int:
    """1 if the vector a is longer than the vector b, -1 if it is shorter, 0 if neither."""
    high = low = 0
    for is_a in every(0, 1, 1):  # a loop takes less RAM than a second expansion
        b_high, b_low = high, low
        x = ax if is_a else bx
        y = ay if is_a else by
        high, low = squared_length(absolute(x), absolute(y))
    excess = high - b_high or low - b_low
    return sign_of(excess)
