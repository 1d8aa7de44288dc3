"""Quotients and roots of wide registers: how constructed points and distances reach the grid."""

from .._runtime.compiler import TYPE_CHECKING, micropython, object, ptr16
from .._runtime.word import INT_BITS, MAX_INT, bits_over
from .limbs import LIMB_BITS

if TYPE_CHECKING:
    from .wide import Wide


@micropython.viper
def _bit_length(wide: object, a: int) -> int:
    """Of a register that is not negative."""
    limbs = ptr16(wide.limbs)
    size = int(wide.size)
    first = a * size
    last = size - 1
    while last and not limbs[first + last]:
        last -= 1
    top_bits = bits_over(limbs[first + last], 0)
    return LIMB_BITS * last + top_bits


def _leading(wide: "Wide", a: int, dropped: int) -> int:
    """The register shifted right by `dropped` bits, which must leave a small int."""
    at = a * wide.size + dropped // LIMB_BITS
    end = min(at + 3, (a + 1) * wide.size)
    value = wide.limbs[at] >> dropped % LIMB_BITS
    shift = LIMB_BITS - dropped % LIMB_BITS
    while at + 1 < end:
        at += 1
        value |= wide.limbs[at] << shift
        shift += LIMB_BITS
    return value


def quotient(wide: "Wide", numerator: int, denominator: int, spare: int) -> int:
    """The floor of one register over a positive other, clamped to within 2^30 - 1 of zero.

    The register `spare` is overwritten, and is zero afterwards if the division was exact.
    """
    sign = wide.sign(numerator)
    wide.scale(spare, numerator, sign)
    below = max(0, _bit_length(wide, denominator) - LIMB_BITS)
    if below < LIMB_BITS and _bit_length(wide, spare) < INT_BITS:
        dividend, divisor = sign * _leading(wide, spare, 0), _leading(wide, denominator, 0)
        wide.set(spare, dividend % divisor)
        return dividend // divisor
    divisor = _leading(wide, denominator, below) + (1 if below else 0)
    result = 0
    while True:
        # The leading bits give a step that is never too large, and right to about 13 bits.
        above = max(below, _bit_length(wide, spare) - (INT_BITS - 1))
        step = _leading(wide, spare, above) // divisor
        if above - below >= INT_BITS or step > (MAX_INT - result) >> (above - below):
            return sign * MAX_INT
        step <<= above - below
        if not step:
            break
        wide.add(spare, denominator, -step)
        result += step
    wide.add(spare, denominator, -1)
    if wide.sign(spare) < 0:
        wide.add(spare, denominator, 1)
    elif result < MAX_INT:
        result += 1
    if sign < 0 and result < MAX_INT and wide.sign(spare):
        result += 1
    return sign * result


def rounded(wide: "Wide", numerator: int, denominator: int, double: int, spare: int) -> int:
    """The nearest integer to a `quotient`. A half goes up.

    The registers `numerator`, `double` and `spare` are overwritten.
    """
    wide.scale(numerator, numerator, 2)
    wide.add(numerator, denominator, 1)
    wide.scale(double, denominator, 2)
    return quotient(wide, numerator, double, spare)


def root(wide: "Wide", numerator: int, denominator: int, divisor: int, spare: int) -> int:
    """The floor of the square root of one register over a positive other, at most 2^30 - 1.

    The registers `divisor` and `spare` are overwritten, and must hold 2^30 times the denominator.
    """
    bits = (_bit_length(wide, numerator) - _bit_length(wide, denominator)) // 2 + 1
    guess = MAX_INT if bits >= INT_BITS else 1 << max(bits, 0)
    while guess:
        wide.scale(divisor, denominator, guess)
        other = quotient(wide, numerator, divisor, spare)
        if other >= guess:
            break
        guess = other + (guess - other >> 1)
    return guess
