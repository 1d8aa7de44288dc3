"""Products that are wider than a word, from which every exact test is built.

A small int is split into a signed high part and a limb of 15 bits. A product of two such parts is
at most 2^30 in size, and the sum of two products with a limb in each is less than 2^31.
"""

from .._runtime.compiler import const, inline

LIMB_BITS = const(15)
LIMB_MASK = const((1 << LIMB_BITS) - 1)


@inline
def sum_of_products(a: int, b: int, c: int, d: int) -> "tuple[int, int, int, int]":
    """a*b + c*d as three limbs, least first, and the signed rest, which is at most 2^16 in size."""
    mask = LIMB_MASK  # a variable, since Thumb takes three instructions to make this number
    carry = (a & mask) * (b & mask) + (c & mask) * (d & mask)
    limb0 = carry & mask
    middle_ab = (a >> LIMB_BITS) * (b & mask) + (a & mask) * (b >> LIMB_BITS)
    middle_cd = (c >> LIMB_BITS) * (d & mask) + (c & mask) * (d >> LIMB_BITS)
    carry = (carry >> LIMB_BITS) + (middle_ab & mask) + (middle_cd & mask)
    limb1 = carry & mask
    high_ab = (a >> LIMB_BITS) * (b >> LIMB_BITS) + (middle_ab >> LIMB_BITS)
    high_cd = (c >> LIMB_BITS) * (d >> LIMB_BITS) + (middle_cd >> LIMB_BITS)
    carry = (carry >> LIMB_BITS) + (high_ab & mask) + (high_cd & mask)
    limb2 = carry & mask
    rest = (carry >> LIMB_BITS) + (high_ab >> LIMB_BITS) + (high_cd >> LIMB_BITS)
    return limb0, limb1, limb2, rest


@inline
def sign_of_limbs(signed_top: int, lower_limbs: int) -> int:
    """The sign of a number, from its signed top part and all its other limbs ORed together."""
    return -1 if signed_top < 0 else int(signed_top | lower_limbs != 0)
