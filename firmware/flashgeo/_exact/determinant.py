"""The sign of a 2 by 2 determinant whose entries are each a*b + c*d: an exact test of degree 4.

`Wide` can do this too. These two kernels take less RAM, and work in their caller's words.
"""

from .._runtime.compiler import const, micropython, ptr32, register
from .._runtime.word import every
from .limbs import LIMB_BITS, LIMB_MASK, sign_of_limbs, sum_of_products

# An entry is four limbs and a signed fifth, from -2 to 2. That is stored with its own number added.
_TOP_LIMB = const(4)
_ENTRY_WORDS = const(_TOP_LIMB + 1)
UPPER_LEFT = const(0)
UPPER_RIGHT = const(UPPER_LEFT + _ENTRY_WORDS)
LOWER_LEFT = const(UPPER_RIGHT + _ENTRY_WORDS)
LOWER_RIGHT = const(LOWER_LEFT + _ENTRY_WORDS)
MATRIX_WORDS = const(LOWER_RIGHT + _ENTRY_WORDS)


@micropython.viper
def set_entry(words: ptr32, at: int, a: int, b: int, c: int, d: int) -> int:
    """Store a*b + c*d, of four small ints, and return its sign."""
    limb0, limb1, limb2, rest = sum_of_products(a, b, c, d)
    words[at] = limb0
    words[at + 1] = limb1
    words[at + 2] = limb2
    words[at + 3] = rest & LIMB_MASK
    words[at + _TOP_LIMB] = (rest >> LIMB_BITS) + _TOP_LIMB
    return sign_of_limbs(rest, limb0 | limb1 | limb2)


@micropython.viper
@register("left")
def determinant_sign(words: ptr32, matrix: int) -> int:
    """Sums the two long multiplications together, one column of limbs at a time."""
    carry = lower_limbs = 0
    for column in every(0, 2 * _TOP_LIMB, 1):
        limb = carry & LIMB_MASK
        carry >>= LIMB_BITS
        i = column - _TOP_LIMB if column > _TOP_LIMB else 0
        while i <= _TOP_LIMB and i <= column:
            j = column - i
            left = matrix + i
            right = matrix + j
            left_bias = i & _TOP_LIMB
            right_bias = j & _TOP_LIMB
            limb += (words[left + UPPER_LEFT] - left_bias) * (
                words[right + LOWER_RIGHT] - right_bias
            ) - (words[left + LOWER_LEFT] - left_bias) * (words[right + UPPER_RIGHT] - right_bias)
            carry += limb >> LIMB_BITS
            limb &= LIMB_MASK
            i += 1
        lower_limbs |= limb
    return sign_of_limbs(carry, lower_limbs)
