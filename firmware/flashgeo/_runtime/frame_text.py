"""The characters of a frame, as docs/frame-format.md describes them."""

from array import array

from .compiler import const, inline, micropython, object, ptr8, ptr32
from .word import INT_BITS, MAX_INT, SIGN_SHIFT

FRAME_OPENS = const(0x7B)  # {
DATA_FRAME = const(0x44)  # D
END_FRAME = const(0x45)  # E
_CLOSES = const(0x7D)  # }
_NEWLINE = const(0x0A)
FRAME_BYTES = const(224)
_FULL = const(160)  # leaves room for the longest record, the checksum and the closing characters
_MOST_NUMBERS = const(8)

_ZERO = const(0x30)  # the character of the symbol 0
_SYMBOL_BITS = const(6)
_DIGIT_BITS = const(5)  # of a number, in each symbol; the bit above says that another follows
_POLYNOMIAL = const(0x2030B9C7)
_CRC_SYMBOLS = const(INT_BITS // _SYMBOL_BITS)
_CRC_REST = const(INT_BITS - _SYMBOL_BITS)  # the bits below the CRC's first symbol

# The coder's words: the CRC of each symbol, and then these.
TEXT_END = const(1 << _SYMBOL_BITS)
PREVIOUS = const(TEXT_END + 1)  # the frame's last number, as it was coded
NEXT = const(PREVIOUS + 1)  # the number of the next record to be written


_Number = int  # in viper, that name is a cast


def coder_words() -> "array[int]":
    words = array("I", bytes(4 * (NEXT + 1)))
    for symbol in range(1, 1 << _SYMBOL_BITS):
        half = words[symbol >> 1]
        carry = half >> INT_BITS - 1 ^ symbol & 1
        words[symbol] = (half & MAX_INT >> 1) << 1 ^ carry * _POLYNOMIAL
    return words


@inline
def _put_record(text: ptr8, words: ptr32, record: object) -> int:
    """Append a record, and return where the text then ends."""
    at = start = words[TEXT_END]
    count = 0
    for item in record:
        count += 1
        if count > _MOST_NUMBERS:
            raise ValueError("a record holds at most 8 numbers")
        value = int(item)
        unsigned = value << 1 ^ value >> SIGN_SHIFT
        rest = unsigned ^ words[PREVIOUS]
        words[PREVIOUS] = unsigned
        at += 1
        while rest >> _DIGIT_BITS:
            text[at] = _ZERO + (1 << _DIGIT_BITS) + (rest & (1 << _DIGIT_BITS) - 1)
            rest >>= _DIGIT_BITS
            at += 1
        text[at] = _ZERO + rest
    text[start] = _ZERO + count
    return at + 1


@micropython.viper
def put_records(
    text: ptr8, words: ptr32, records: object, first: int, stop: int, sender: object
) -> int:
    """Append the records numbered from `first` up to `stop`, and return the count of all.

    The sender is told of each full frame. It may also flush one while a record is being worked out,
    so all that it needs for that is kept in `words`.
    """
    number = is_bare = 0
    for record in records:
        if not number and isinstance(record, _Number):
            is_bare = 1
        number += 1
        if first < number <= stop:
            if is_bare:
                sender._one[0] = record
                record = sender._one
            end = _put_record(text, words, record)
            words[TEXT_END] = end
            words[NEXT] = number
            if end >= _FULL:
                sender._is_full()
    return number


@inline
def _shifted(crc: int) -> int:
    return (crc & (1 << _CRC_REST) - 1) << _SYMBOL_BITS


@micropython.viper
def seal_frame(text: ptr8, words: ptr32) -> int:
    """Append the checksum and the closing characters, and return the frame's size."""
    stop = words[TEXT_END]
    crc = MAX_INT
    at = 1
    while at < stop:
        crc = _shifted(crc) ^ words[crc >> _CRC_REST ^ text[at] - _ZERO]
        at += 1
    while at < stop + _CRC_SYMBOLS:
        text[at] = _ZERO + (crc >> _CRC_REST)
        crc = _shifted(crc)
        at += 1
    text[at] = _CLOSES
    text[at + 1] = _NEWLINE
    return at + 2
