"""The pass over the dataset that adds points to the copy.

A file of plain records is judged where it is read, which is twice as fast as by way of the page
cache. Any other source is taken from that, a leaf at a time.
"""

from .._runtime.compiler import const, inline, micropython, object, ptr8, ptr32
from .._runtime.errors import SHRANK
from .._runtime.word import MAX_INT
from .._store.format import FAN, LEAF_BITS, LEAF_RECORDS, POINT_BYTES, bytes_before
from .._store.layout import (
    COUNT,
    INDIRECT,
    POINT_WORDS,
    READ_SPAN,
    WORK_DONE,
    X,
    Y,
    open_page,
    point_at,
)
from .._store.pages import TURN, spend
from .caps import CAPS_END, misses_caps, whole_scale
from .copy import FLAG_BITS, lies_in, mark, place_of
from .plan import AREA, WHOLE

_RUN_COST = const(14)


@inline
def _position(words: ptr32, count: int, x: int, y: int) -> int:
    """The number of the copy's point at a place, or -1. The latest are tried first."""
    point = count - 1
    while point >= 0:
        at = place_of(point)
        if words[at + X] == x and words[at + Y] == y:
            break
        point -= 1
    return point


@micropython.viper
def read_into(copy: object, index: int, boxes: ptr32, caps: ptr32, outside: int) -> int:
    """Add the new places in the area or, with `outside`, those beyond it that may lie in a cap.

    This starts at the record `index`. It returns the first for which there is no room, or -1.
    """
    pages = copy.origin
    source = pages.source
    cache = raw = ptr32(pages.words)
    words = ptr32(copy.words)
    marks = ptr8(copy.words)
    names = ptr32(copy.names)
    table = int(copy.table)
    table_size = int(copy.table_size)
    count = int(copy.count)
    capacity = int(copy.capacity)
    box = WHOLE if outside else AREA
    scale = whole_scale(boxes)
    mask = MAX_INT
    record = int(pages.record)
    while index < cache[COUNT]:
        spend(cache, pages, _RUN_COST)
        # The records as far as `last` lie in `raw` from `at` on, so many words apart.
        if copy.is_plain and cache[READ_SPAN] != INDIRECT:
            offset = bytes_before(index, record, int(pages.node))
            source.file.seek(offset + int(pages.start))
            size = int(source.file.readinto(source.buffer))
            if size < POINT_BYTES:
                raise SHRANK
            source.reads = int(source.reads) + 1 & MAX_INT
            raw = ptr32(source.buffer)
            at = 0
            step = record >> 2
            last = index + (size - POINT_BYTES) // record
            if last > index | FAN * LEAF_RECORDS - 1:  # a node comes between
                last = index | FAN * LEAF_RECORDS - 1
        else:
            slot = open_page(cache, pages, 0, index >> LEAF_BITS)
            at = point_at(slot, index & LEAF_RECORDS - 1)
            step = POINT_WORDS
            last = index | LEAF_RECORDS - 1
        if last >= cache[COUNT]:
            last = cache[COUNT] - 1
        while index <= last:
            x = raw[at + X] & mask
            y = raw[at + Y] & mask
            at += step
            index += 1
            if not lies_in(boxes, box, x, y):
                continue
            if cache[WORK_DONE] >= TURN:
                last = 0
            if outside:
                if lies_in(boxes, AREA, x, y):
                    continue
                cache[WORK_DONE] += caps[CAPS_END] >> 6
                if misses_caps(caps, boxes, scale, x, y):
                    continue
            if mark(marks, table, table_size, x, y):
                earlier = _position(words, count, x, y)
                cache[WORK_DONE] += count - earlier >> 4
                if earlier >= 0:
                    continue
            if count == capacity:
                copy.count = words[COUNT] = count
                return index - 1
            to = place_of(count)
            words[to + X] = x
            words[to + Y] = y
            names[count] = index - 1 << FLAG_BITS
            count += 1
    copy.count = words[COUNT] = count
    return -1
