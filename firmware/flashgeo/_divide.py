"""Quotients and roots of wide registers: how constructed points and distances reach the grid."""

from ._port import TYPE_CHECKING, const, micropython, ptr16

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from ._wide import Wide

_SMALL = const(0x3FFFFFFF)


@micropython.viper
def _bit_length(wide: object, register: int) -> int:
    limbs = ptr16(wide.limbs)
    size = int(wide.size)
    register *= size
    size -= 1
    while size and not limbs[register + size]:
        size -= 1
    top = limbs[register + size]
    size *= 15
    while top:
        top >>= 1
        size += 1
    return size


def _leading(wide: "Wide", register: int, dropped: int) -> int:
    """The register shifted right by `dropped` bits, which must leave a small int."""
    at = register * wide.size + dropped // 15
    end = min(at + 3, (register + 1) * wide.size)
    value = wide.limbs[at] >> dropped % 15
    shift = 15 - dropped % 15
    while at + 1 < end:
        at += 1
        value |= wide.limbs[at] << shift
        shift += 15
    return value


def quotient(wide: "Wide", numerator: int, denominator: int, spare: int) -> int:
    """The floor of one register over a positive other, clamped to within 2^30 - 1 of zero.

    The register `spare` is overwritten, and is zero afterwards if the division was exact.
    """
    sign = wide.sign(numerator)
    wide.scale(spare, numerator, sign)
    below = max(0, _bit_length(wide, denominator) - 15)
    if below < 15 and _bit_length(wide, spare) < 30:
        dividend, divisor = sign * _leading(wide, spare, 0), _leading(wide, denominator, 0)
        wide.set(spare, dividend % divisor)
        return dividend // divisor
    divisor = _leading(wide, denominator, below) + (1 if below else 0)
    result = 0
    while True:
        # The leading bits give a step that is never too large, and right to about 13 bits.
        above = max(below, _bit_length(wide, spare) - 29)
        step = _leading(wide, spare, above) // divisor
        if above - below > 29 or step > (_SMALL - result) >> (above - below):
            return sign * _SMALL
        step <<= above - below
        if not step:
            break
        wide.add(spare, denominator, -step)
        result += step
    wide.add(spare, denominator, -1)
    if wide.sign(spare) < 0:
        wide.add(spare, denominator, 1)
    elif result < _SMALL:
        result += 1
    if sign < 0 and result < _SMALL and wide.sign(spare):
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
    guess = _SMALL if bits > 29 else 1 << max(bits, 0)
    while guess:
        wide.scale(divisor, denominator, guess)
        other = quotient(wide, numerator, divisor, spare)
        if other >= guess:
            break
        guess = other + (guess - other >> 1)
    return guess
