"""Pages of a log that stores fixes, which are projected as they are read.

The result is that of `_log.fixes.project`, cut off at the grid's sides. A product of 60 bits is
made from limbs of 15.
"""

from array import array

from .._log.fixes import HALF_TURN, MIDDLE
from .._runtime.compiler import const, inline, micropython, object, ptr8, ptr32
from .._runtime.word import INT_BITS, MAX_INT
from .._store.format import POINT_BYTES
from .._store.layout import X0, X1, X, Y, point_at
from .._store.pages import Pages

_LIMB_BITS = const(15)
_LIMB_MASK = const((1 << _LIMB_BITS) - 1)

# The words of a projection. A pair is for x and then y.
_CENTRE = const(0)  # plus half a turn, and divided by 4 to make it a small int
_CENTRE_REST = const(2)
_SCALE = const(4)
_SHIFT = const(6)


@inline
def _int32(raw: ptr8, at: int) -> int:
    return ((raw[at + 3] ^ 128) - 128) << 24 | raw[at + 2] << 16 | raw[at + 1] << 8 | raw[at]


@inline
def _centre(numbers: ptr32, axis: int, quarter: int) -> int:
    return 4 * (numbers[_CENTRE + axis] - quarter) + numbers[_CENTRE_REST + axis]


@inline
def _steps(way: int, scale_high: int, scale_low: int, cut: int) -> int:
    """The grid's coordinate of `way * scale / 2^(cut + 1)`, rounded.

    The way is at most 1.8e9 either side of 0 and the scale below 2^30, so no sum exceeds 1.81e9.
    A damaged fix may overflow, and still gives some place on the grid.
    """
    way_high = way >> _LIMB_BITS
    way_low = way & _LIMB_MASK
    low = way_low * scale_low
    cross = way_high * scale_low + (low >> _LIMB_BITS)
    middle = way_low * scale_high + (cross & _LIMB_MASK)
    high = way_high * scale_high + (cross >> _LIMB_BITS) + (middle >> _LIMB_BITS)
    # The product is high * 2^30 + low. Count half steps, so as to round.
    low = (middle & _LIMB_MASK) << _LIMB_BITS | low & _LIMB_MASK
    if cut >= INT_BITS:
        halves = high >> cut - INT_BITS
    elif high >> cut ^ high >> 31:
        halves = -1 - MAX_INT if high < 0 else MAX_INT
    else:
        halves = high << INT_BITS - cut | low >> cut
    steps = (halves + 1 >> 1) + MIDDLE
    return 0 if steps < 0 else MAX_INT if steps > MAX_INT else steps


class ProjectedPages(Pages):
    def place(self, projection: "tuple[int, ...]") -> None:
        """Take the fields of `PROJECTION`, before any page is read."""
        lon, lat, scale_x, scale_y, shift = projection[:5]
        centre = lon + HALF_TURN, lat + HALF_TURN
        words = [part >> 2 for part in centre] + [part & 3 for part in centre]
        self.numbers = array("I", words + [scale_x, scale_y, shift])

    @micropython.viper
    def _decode(self, slot: int, pair: int, stop: int, buffer: object, at: int, stride: int) -> int:
        words = ptr32(self.words)
        numbers = ptr32(self.numbers)
        raw = ptr8(buffer)
        quarter = HALF_TURN >> 2
        half_turn = quarter << 2  # as a constant, it would be an object
        lon0 = _centre(numbers, X, quarter)
        lat0 = _centre(numbers, Y, quarter)
        x_high, x_low = numbers[_SCALE + X] >> _LIMB_BITS, numbers[_SCALE + X] & _LIMB_MASK
        y_high, y_low = numbers[_SCALE + Y] >> _LIMB_BITS, numbers[_SCALE + Y] & _LIMB_MASK
        cut = numbers[_SHIFT] - 1
        turns = 0
        while pair < stop:
            lat_at = at + 4
            lon = _int32(raw, at)
            lat = _int32(raw, lat_at)
            # Go the short way round, in an order that cannot overflow.
            turns_before = turns
            if lon0 > 0 and lon < lon0 - half_turn:
                turns, east = 1, lon + half_turn - lon0 + half_turn
            elif lon0 <= 0 and lon >= lon0 + half_turn:
                turns, east = -1, lon - half_turn - lon0 - half_turn
            else:
                turns, east = 0, lon - lon0
            to = point_at(slot, pair)
            words[to + X] = _steps(east, x_high, x_low, cut)
            words[to + Y] = _steps(lat - lat0, y_high, y_low, cut)
            if stride == POINT_BYTES and pair & 1 and turns != turns_before:
                # The box reaches round the back of the Earth, so its records lie on both sides.
                words[to - X1 + X0] = 0
                words[to + X] = MAX_INT
            at += stride
            pair += 1
        return 0
