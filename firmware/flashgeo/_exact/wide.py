"""Integers of many words, in preallocated registers, for exact tests of degree 3 and more.

A register is a fixed number of 15-bit limbs in two's complement, least significant first, so a
product of two limbs plus a limb and a carry fits a signed 32-bit word. Nothing detects a result
that is too large: the caller states its bound when it makes the registers.
"""

from array import array

from .._runtime.compiler import inline, micropython, ptr16, register
from .limbs import LIMB_BITS, LIMB_MASK, sum_of_products


@inline
def _is_negative(top_limb: int) -> int:
    return top_limb >> LIMB_BITS - 1


@inline
def _significant(limbs: ptr16, first: int, size: int) -> "tuple[int, int]":
    """A register's last limb that does more than repeat the sign, and the limb that repeats it."""
    last = first + size - 1
    fill = LIMB_MASK if _is_negative(limbs[last]) else 0
    while last > first and limbs[last] == fill:
        last -= 1
    return last, fill


class Wide:
    """Registers 0 to `count - 1`, each holding any integer of magnitude below 2^`bits`."""

    def __init__(self, count: int, bits: int) -> None:
        self.size = max(5, bits // LIMB_BITS + 1)
        self.limbs = array("H", bytes(2 * self.size * count))

    @micropython.viper
    @register("at")
    def products(self, to: int, a: int, b: int, c: int, d: int) -> int:
        """Set a register to a*b + c*d, of four small ints."""
        limbs = ptr16(self.limbs)
        size = int(self.size)
        at = to * size
        end = at + size
        limb0, limb1, limb2, rest = sum_of_products(a, b, c, d)
        limbs[at] = limb0
        limbs[at + 1] = limb1
        limbs[at + 2] = limb2
        at += 3
        while at < end:
            limbs[at] = rest & LIMB_MASK
            rest >>= LIMB_BITS
            at += 1
        return 0

    @micropython.viper
    @register("at")
    def add_product(self, to: int, a: int, b: int, sign: int) -> int:
        """Add `sign` (1 or -1) times register a times register b to a third register.

        This is long multiplication, with the last significant limb of each factor taken as signed.
        """
        limbs = ptr16(self.limbs)
        size = int(self.size)
        mask = LIMB_MASK
        row = to * size
        end = row + size
        at_a = a * size
        first_b = b * size
        last_a, fill_a = _significant(limbs, at_a, size)
        last_b, fill_b = _significant(limbs, first_b, size)
        while at_a <= last_a:
            factor = limbs[at_a]
            if at_a == last_a and fill_a:
                factor -= mask + 1
            factor *= sign
            carry = 0
            at = row
            at_b = first_b
            while at < end and (at_b <= last_b or carry):
                carry += limbs[at]
                if at_b <= last_b:
                    carry += factor * limbs[at_b]
                limbs[at] = carry & mask
                carry >>= LIMB_BITS
                if at_b == last_b and fill_b:
                    carry -= factor
                at += 1
                at_b += 1
            at_a += 1
            row += 1
        return 0

    @micropython.viper
    def sign(self, a: int) -> int:
        """-1, 0 or 1."""
        limbs = ptr16(self.limbs)
        size = int(self.size)
        first = a * size
        at = first + size - 1
        if _is_negative(limbs[at]):
            return -1
        while at >= first:
            if limbs[at]:
                return 1
            at -= 1
        return 0

    def set(self, to: int, value: int) -> None:
        """Set a register to a small int."""
        self.products(to, value, 1, 0, 0)

    def multiply(self, to: int, a: int, b: int) -> None:
        """Set a register to the product of two others."""
        self.products(to, 0, 0, 0, 0)
        self.add_product(to, a, b, 1)

    @micropython.viper
    @register("at")
    def _scaled(self, to: int, a: int, factor: int, keep: int) -> int:
        """Add register a times a small int to those bits of each limb of `to` that are in `keep`.

        Two products of limbs, a limb and the carry come to less than 2^31.
        """
        limbs = ptr16(self.limbs)
        size = int(self.size)
        at = to * size
        at_a = a * size
        end = at + size
        low = factor & LIMB_MASK
        high = factor >> LIMB_BITS
        carry = limb = 0
        while at < end:
            carry += limb * high + (limbs[at] & keep)
            limb = limbs[at_a]
            carry += limb * low
            limbs[at] = carry & LIMB_MASK
            carry >>= LIMB_BITS
            at_a += 1
            at += 1
        return 0

    def add(self, to: int, a: int, factor: int) -> None:
        """Add register a times a small int to another register."""
        self._scaled(to, a, factor, LIMB_MASK)

    def scale(self, to: int, a: int, factor: int) -> None:
        """Set a register to another, or to itself, times a small int."""
        self._scaled(to, a, factor, 0)
