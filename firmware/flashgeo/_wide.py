"""Integers of many words, in preallocated registers, for exact tests of degree 3 and more.

A register is a fixed number of 15-bit limbs in two's complement, least significant first, so a
product of two limbs plus a limb and a carry fits a signed 32-bit word. Nothing detects a result
that is too large: the caller states its bound when it makes the registers.
"""

from array import array

from ._port import const, micropython, ptr16

_LOW = const(0x7FFF)


class Wide:
    """Registers 0 to `count - 1`, each holding any integer of magnitude below 2^`bits`."""

    def __init__(self, count: int, bits: int) -> None:
        self.size = max(5, bits // 15 + 1)
        self.limbs = array("H", bytes(2 * self.size * count))

    @micropython.viper
    def products(self, to: int, a: int, b: int, c: int, d: int) -> int:
        """Set a register to a*b + c*d, of four small ints."""
        limbs = ptr16(self.limbs)
        size = int(self.size)
        mask = _LOW
        to *= size
        first = (a >> 15) * (b & mask) + (a & mask) * (b >> 15)
        second = (c >> 15) * (d & mask) + (c & mask) * (d >> 15)
        carry = (a & mask) * (b & mask) + (c & mask) * (d & mask)
        limbs[to] = carry & mask
        carry = (carry >> 15) + (first & mask) + (second & mask)
        limbs[to + 1] = carry & mask
        first = (a >> 15) * (b >> 15) + (first >> 15)
        second = (c >> 15) * (d >> 15) + (second >> 15)
        carry = (carry >> 15) + (first & mask) + (second & mask)
        limbs[to + 2] = carry & mask
        carry = (carry >> 15) + (first >> 15) + (second >> 15)
        size += to
        to += 3
        while to < size:
            limbs[to] = carry & mask
            carry >>= 15
            to += 1
        return 0

    @micropython.viper
    def add_product(self, to: int, a: int, b: int, sign: int) -> int:
        """Add `sign` (1 or -1) times register a times register b to a third register."""
        limbs = ptr16(self.limbs)
        size = int(self.size)
        mask = _LOW
        to *= size
        end = to + size
        a *= size
        b *= size
        # Drop the limbs that only repeat the sign. The last one left is taken as signed.
        last_a = a + size - 1
        fill_a = mask if limbs[last_a] >> 14 else 0
        while last_a > a and limbs[last_a] == fill_a:
            last_a -= 1
        last_b = b + size - 1
        fill_b = mask if limbs[last_b] >> 14 else 0
        while last_b > b and limbs[last_b] == fill_b:
            last_b -= 1
        while a <= last_a:
            factor = limbs[a]
            if a == last_a and fill_a:
                factor -= mask + 1
            factor *= sign
            carry = 0
            at = to
            limb = b
            while at < end and (limb <= last_b or carry):
                carry += limbs[at]
                if limb <= last_b:
                    carry += factor * limbs[limb]
                limbs[at] = carry & mask
                carry >>= 15
                if limb == last_b and fill_b:
                    carry -= factor
                at += 1
                limb += 1
            a += 1
            to += 1
        return 0

    @micropython.viper
    def sign(self, register: int) -> int:
        """-1, 0 or 1."""
        limbs = ptr16(self.limbs)
        size = int(self.size)
        register *= size
        at = register + size - 1
        if limbs[at] >> 14:
            return -1
        while at >= register:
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
    def _scaled(self, to: int, a: int, factor: int, keep: int) -> int:
        """Two products of limbs, a limb and the carry come to less than 2^31."""
        limbs = ptr16(self.limbs)
        end = int(self.size)
        a *= end
        to *= end
        end += to
        low = factor & _LOW
        factor >>= 15
        carry = before = 0
        while to < end:
            carry += before * factor + (limbs[to] & keep)
            before = limbs[a]
            carry += before * low
            limbs[to] = carry & _LOW
            carry >>= 15
            a += 1
            to += 1
        return 0

    def add(self, to: int, a: int, factor: int) -> None:
        """Add register a times a small int to another register."""
        self._scaled(to, a, factor, _LOW)

    def scale(self, to: int, a: int, factor: int) -> None:
        """Set a register to another, or to itself, times a small int."""
        self._scaled(to, a, factor, 0)
