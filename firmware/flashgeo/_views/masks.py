"""Kernels on some of a page's 16 points, which a mask names. A node's points are its corners."""

from .._runtime.compiler import const, inline, micropython, ptr8, ptr32
from .._runtime.word import MAX_INT
from .._store.format import LEAF_RECORDS
from .._store.layout import POINT_WORDS, X1, X, Y, point_at

ALL = const((1 << LEAF_RECORDS) - 1)

# A span of time is two times, each in two words: its first 16 bits, then the rest and milliseconds.
SINCE = const(0)
UNTIL = const(2)
MILLISECOND_BITS = const(10)


@inline
def is_off_grid(x: int, y: int) -> bool:
    """Projecting cuts fixes off at the grid's sides, so one that lies there has a false place."""
    return x == 0 or y == 0 or x == MAX_INT or y == MAX_INT


@micropython.viper
def in_span(span: ptr32, raw: ptr8, at: int, stride: int, count: int, fine: int) -> int:
    """Which of so many stored times, the first of them at `at`, lie in a span."""
    mask = 0
    for entry in range(count):
        high = raw[at + 2] | raw[at + 3] << 8
        low = (raw[at] | raw[at + 1] << 8) << MILLISECOND_BITS
        if fine:
            low |= (raw[at + 4] | raw[at + 5] << 8) & (1 << MILLISECOND_BITS) - 1
        after = high - span[SINCE] or low - span[SINCE + 1]
        before = span[UNTIL] - high or span[UNTIL + 1] - low
        if after >= 0 and before >= 0:
            mask |= 1 << entry
        at += stride
    return mask


@micropython.viper
def on_grid(words: ptr32, slot: int) -> int:
    mask = 0
    for entry in range(LEAF_RECORDS):
        x = words[point_at(slot, entry) + X]
        y = words[point_at(slot, entry) + Y]
        if not is_off_grid(x, y):
            mask |= 1 << entry
    return mask


@micropython.viper
def size_of(mask: int) -> int:
    size = 0
    while mask:
        mask &= mask - 1
        size += 1
    return size


@micropython.viper
def entry_of(mask: int, skip: int) -> int:
    """The entry that a mask names after so many others. There must be one."""
    for _ in range(skip):
        mask &= mask - 1
    entry = 0
    while not mask >> entry & 1:
        entry += 1
    return entry


@micropython.viper
def copy_masked(to: ptr32, at: int, end: int, words: ptr32, slot: int, mask: int) -> int:
    """Copy points to `at`, as far as `end`. Returns where they stop."""
    while mask and at < end:
        if mask & 1:
            to[at + X] = words[slot + X]
            to[at + Y] = words[slot + Y]
            at += POINT_WORDS
        slot += POINT_WORDS
        mask >>= 1
    return at


@micropython.viper
def enclose_masked(to: ptr32, box: int, limits: ptr32, words: ptr32, slot: int, mask: int) -> int:
    """Make a box hold points, as far as they lie within the box `limits`."""
    while mask:
        if mask & 1:
            for axis in range(POINT_WORDS):
                value = words[slot + axis]
                if value < limits[axis]:
                    value = limits[axis]
                elif value > limits[X1 + axis]:
                    value = limits[X1 + axis]
                if value < to[box + axis]:
                    to[box + axis] = value
                if value > to[box + X1 + axis]:
                    to[box + X1 + axis] = value
        slot += POINT_WORDS
        mask >>= 1
    return 0
