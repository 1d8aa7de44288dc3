"""Pages decoded a byte at a time, for buffers and bare arrays, which may lie at any address."""

from .._runtime.compiler import micropython, object, ptr8, ptr32
from .._runtime.word import MAX_INT
from .format import CHAIN_END_BIT
from .layout import CHAIN_ENDS, X, Y, point_at
from .pages import Pages


class UnalignedPages(Pages):
    """Pages of a dataset in a buffer. Subclasses change the attributes to read other layouts."""

    width = 4
    sign_bit = 0
    flagged = 1
    # Subtracted from each coordinate, modulo 2^30.
    origin_x = 0
    origin_y = 0

    @micropython.viper
    def _decode(self, slot: int, pair: int, stop: int, buffer: object, at: int, stride: int) -> int:
        words = ptr32(self.words)
        raw = ptr8(buffer)
        width = int(self.width)
        sign = int(self.sign_bit)
        flagged = int(self.flagged)
        origin_x = int(self.origin_x)
        origin_y = int(self.origin_y)
        mask = MAX_INT
        while pair < stop:
            x = raw[at] | raw[at + 1] << 8
            if width == 2:
                x = (x ^ sign) - sign
                y = ((raw[at + 2] | raw[at + 3] << 8) ^ sign) - sign
            else:
                top = raw[at + 3]
                if top >> CHAIN_END_BIT - 24 & flagged:
                    words[slot - CHAIN_ENDS] |= 1 << pair
                x |= raw[at + 2] << 16 | (top & 63) << 24
                y = raw[at + 4] | raw[at + 5] << 8 | raw[at + 6] << 16 | (raw[at + 7] & 63) << 24
            to = point_at(slot, pair)
            words[to + X] = (x - origin_x) & mask
            words[to + Y] = (y - origin_y) & mask
            at += stride
            pair += 1
        return 0
