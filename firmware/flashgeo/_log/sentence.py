"""Cut NMEA 0183 sentences out of what a UART gives, and read their fields. Nothing allocates."""

from array import array

from .._runtime.compiler import const, inline, micropython, ptr8, ptr32

# The kinds that matter: the three letters after the talker's two.
GGA = const(0x474741)
GNS = const(0x474E53)
RMC = const(0x524D43)
GLL = const(0x474C4C)
ZDA = const(0x5A4441)

FRACTION_DIGITS = const(7)

# A sentence's words. These describe the last that was taken,
KIND = const(0)
FIELDS = const(1)  # its name included
# these the last number that was read,
DIGITS = const(2)  # before the point
FRACTION = const(3)
NEGATIVE = const(4)
# and these are the reader's own.
_SIZE = const(5)  # of the text so far
_NEEDS_CHECKSUM = const(6)
_STARTS = const(7)  # of each field
_MOST_FIELDS = const(16)

_CAPACITY = const(160)  # the standard allows 82 characters, and survey receivers exceed that
_SKIPPING = const(_CAPACITY + 1)  # as the size, up to the next sentence
_NAME_BYTES = const(5)
_MOST_DIGITS = const(9)

_NEWLINE = const(10)
_RETURN = const(13)
_SPACE = const(32)
_DOLLAR = const(36)
_STAR = const(42)
_COMMA = const(44)
_MINUS = const(45)
_POINT = const(46)
_ZERO = const(48)
_PROPRIETARY = const(80)  # P
_TILDE = const(126)


@inline
def _kind_of(text: ptr8) -> int:
    return text[2] << 16 | text[3] << 8 | text[4]


@inline
def _is_digit(byte: int) -> bool:
    return 0 <= byte - _ZERO <= 9


@inline
def _hex_value(byte: int) -> int:
    """Of a digit in either case. Anything else gives a value that no checksum has."""
    return byte - _ZERO if _is_digit(byte) else (byte & 7) + 9 if 0 <= (byte | 32) - 97 < 6 else 256


class Sentence:
    """One sentence at a time, in a fixed buffer, without its dollar sign."""

    def __init__(self, checksum: bool) -> None:
        self.text = bytearray(_CAPACITY + 1)
        self.words = array("I", bytes(4 * (_STARTS + _MOST_FIELDS)))
        self.words[_NEEDS_CHECKSUM] = 1 if checksum else 0

    @micropython.viper
    def take(self, piece: ptr8, at: int, stop: int) -> int:
        """Read on to the end of the next sound sentence that matters, and return where that is.

        0 if the piece runs out first. A sentence ends with its checksum, or else with its line.
        """
        text = ptr8(self.text)
        words = ptr32(self.words)
        size = words[_SIZE]
        while at < stop:
            byte = piece[at]
            at += 1
            end = 0
            if byte == _DOLLAR:
                size = 0
            elif byte == _NEWLINE or byte == _RETURN:
                end = size
                size = 0
            elif size >= _CAPACITY or byte < _SPACE or byte > _TILDE:
                size = _SKIPPING
            else:
                text[size] = byte
                size += 1
                if size == _NAME_BYTES + 1:
                    kind = _kind_of(text)
                    known = kind == GGA or kind == GNS or kind == RMC or kind == GLL or kind == ZDA
                    if not known or byte != _COMMA or text[0] == _PROPRIETARY:
                        size = _SKIPPING
                elif size > _NAME_BYTES + 3 and text[size - 3] == _STAR:
                    end = size
                    size = 0
            if _NAME_BYTES < end < _SKIPPING and int(self._split(end)):
                words[_SIZE] = 0
                return at
        words[_SIZE] = size
        return 0

    @micropython.viper
    def _split(self, size: int) -> int:
        """Find the fields, each of which then ends in a comma. 0 if the checksum will not do."""
        text = ptr8(self.text)
        words = ptr32(self.words)
        check = at = 0
        fields = 1
        while at < size and text[at] != _STAR:
            check ^= text[at]
            if text[at] == _COMMA and fields < _MOST_FIELDS:
                words[_STARTS + fields] = at + 1
                fields += 1
            at += 1
        text[at] = _COMMA
        words[KIND] = _kind_of(text)
        words[FIELDS] = fields
        if at == size:
            return 1 - words[_NEEDS_CHECKSUM]
        if at + 3 != size:
            return 0
        high = text[at + 1]
        low = text[at + 2]
        return int(_hex_value(high) << 4 | _hex_value(low) == check)

    @micropython.viper
    def letters(self, field: int) -> int:
        """A bit for each capital letter in a field, from A up. 0 if it is empty or missing."""
        text = ptr8(self.text)
        words = ptr32(self.words)
        found = 0
        if field < words[FIELDS]:
            at = words[_STARTS + field]
            while text[at] != _COMMA:
                if 65 <= text[at] <= 90:
                    found |= 1 << text[at] - 65
                at += 1
        return found

    @micropython.viper
    def number(self, field: int) -> int:
        """The size of a field's whole part, or -1 if it is no number. The rest is in the words."""
        text = ptr8(self.text)
        words = ptr32(self.words)
        if field >= words[FIELDS]:
            return -1
        at = words[_STARTS + field]
        words[NEGATIVE] = int(text[at] == _MINUS)
        at += words[NEGATIVE]
        whole = digits = fraction = 0
        while _is_digit(text[at]) and digits < _MOST_DIGITS:
            whole = 10 * whole + text[at] - _ZERO
            digits += 1
            at += 1
        has_point = int(text[at] == _POINT)
        at += has_point
        for _ in range(FRACTION_DIGITS):
            fraction *= 10
            if has_point and _is_digit(text[at]):
                fraction += text[at] - _ZERO
                at += 1
        while has_point and _is_digit(text[at]):
            at += 1
        words[DIGITS] = digits
        words[FRACTION] = fraction
        return whole if digits and text[at] == _COMMA else -1
