"""Arithmetic in a signed 32-bit word, for viper, which has no `abs`, `min` or `bit_length`."""

from .compiler import TYPE_CHECKING, const, inline

if TYPE_CHECKING:
    from collections.abc import Iterator

# The largest small int of a 32-bit board. Anything larger is an object on the heap.
MAX_INT = const(0x3FFFFFFF)
INT_BITS = const(30)
SIGN_SHIFT = const(31)  # a word shifted right by this is -1 if it is negative, and else 0


@inline
def absolute(value: int) -> int:
    return value if value > 0 else 0 - value


@inline
def magnitude(value: int) -> int:
    """The absolute value with no branch, but 1 less for a negative one."""
    return value ^ value >> SIGN_SHIFT


@inline
def extent(x: int, y: int) -> int:
    """A number that is below 2^k just if both parts of a vector lie from -2^k to below 2^k."""
    return magnitude(x) | magnitude(y)


@inline
def sign_of(value: int) -> int:
    return int(value > 0) - int(value < 0)


@inline
def at_least_zero(value: int) -> int:
    return value ^ value & value >> SIGN_SHIFT


@inline
def length_above(a: int, b: int) -> int:
    """At least the length of a vector with no negative part, and about 12% more at worst."""
    return a + (b + 1 >> 1) if a > b else b + (a + 1 >> 1)


@inline
def bits_over(size: int, bits: int) -> int:
    """The least right shift that brings `size` below 2^`bits`."""
    cut = 0
    while size >> bits + cut:
        cut += 1
    return cut


@inline
def headroom(size: int, least: int) -> int:
    """The greatest left shift that keeps a positive `size` a small int. It is `least` or more."""
    scale = least if least or size >> 15 else 15
    while not size << scale >> INT_BITS - 1:
        scale += 1
    return scale


@inline
def rescaled(size: int, scale: int) -> int:
    """The same shift, found from a `scale` that is near it."""
    while size >> INT_BITS - scale:
        scale -= 1
    while not size << scale >> INT_BITS - 1:
        scale += 1
    return scale


@inline
def every(first: int, last: int, step: int) -> "Iterator[int]":
    """From `first` to `last`, both included. Viper's `range` takes no variable step."""
    at = first - step
    while at < last:
        at += step
        yield at
