"""The page cache: leaves and nodes of the box tree, decoded into one fixed array.

Whatever the source, a kernel sees a leaf as 16 pairs x, y (and a 17th, which ends the last edge of
a chain) and a node as 8 boxes x0, y0, x1, y1. Every word is masked to 30 bits on its way in, and
every address follows from the record count alone, so no data can send a kernel out of bounds.

`words` holds, in order: a few counters, a table of hints, and the slots. A page's key is
`8 * number + level`, and its hint is the slot where it was last seen. Kernels try the hint inline
and call `fetch` when it is stale.
"""

from array import array

from ._format import MAX_COORDINATE, NODE_BYTES, POINTS, body_bytes
from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from collections.abc import Callable

    from ._source import Source

# Counters. The compiler inlines a constant only in its own module, so `_scan` repeats some.
_COUNT = const(0)
_TOP = const(1)  # the root's level; 0 without boxes
_HAND = const(2)  # the next slot to consider for eviction
_FIRST_FREE = const(3)  # slots before this hold the nodes that are not stored
_END = const(4)
_HINTS = const(5)
# A slot is named by the position of its first coordinate. These words precede that.
_KEY = const(3)
_USED = const(2)
_ENDS = const(1)  # a bit for each record that ends a chain
_SLOT = const(37)
_FIRST_SLOT = const(72)

_NO_KEY = const(0x3FFFFFFF)
_MASK = const(0x3FFFFFFF)
_DEFAULT_SLOTS = const(21)
_FEWEST_SLOTS = const(9)  # 7 levels of nodes, and two to read with


class Pages:
    """The cache over `count` records of `record` bytes from `start` on, with nodes between."""

    def __init__(
        self,
        source: "Source",
        kind: int,
        count: int,
        start: int,
        record: int,
        node: int,
        cache: "int | None",
    ) -> None:
        self.source = source
        self.count = count
        self.start = start
        self.record = record
        self.node = node
        self.leaf = 16 if kind == POINTS else 17
        self.on_work: Callable[[], object] | None = None
        slots = _DEFAULT_SLOTS if cache is None else (cache // 4 - _FIRST_SLOT) // _SLOT
        end = _FIRST_SLOT + max(slots, _FEWEST_SLOTS) * _SLOT
        words = self.words = array("I", range(end - _KEY))
        for at in range(_FIRST_SLOT):
            words[at] = _FIRST_SLOT
        for slot in range(_FIRST_SLOT, end, _SLOT):
            words[slot - _KEY] = _NO_KEY
            words[slot - _USED] = 0
        words[_COUNT] = count
        words[_TOP] = 0
        words[_END] = end

    def survey(self, boxes: bool) -> "tuple[int, int, int, int]":
        """Work out the nodes that are not stored, and return the box around everything."""
        words, count = self.words, self.count
        box = [MAX_COORDINATE, MAX_COORDINATE, 0, 0]
        level = 0
        while boxes and count and (not level or count > 16 << 3 * level):
            level += 1
            bits = 4 + 3 * level
            page = count >> bits
            if count == page << bits:
                continue
            slot = words[_FIRST_FREE]
            words[_HAND] = words[_FIRST_FREE] = slot + _SLOT
            words[slot - _KEY] = page << 3 | level
            for child in range(page << 3, ((count - 1) >> bits - 3) + 1):
                inner = [MAX_COORDINATE, MAX_COORDINATE, 0, 0]
                self._widen(inner, level - 1, child)
                for side in range(4):
                    words[slot + 4 * (child & 7) + side] = inner[side]
        words[_TOP] = level
        for page in range(1 if level else (count + 15) >> 4):
            self._widen(box, level, page)
        return (box[0], box[1], box[2], box[3]) if count else (0, 0, 0, 0)

    def _widen(self, box: "list[int]", level: int, page: int) -> None:
        words = self.words
        slot = self.fetch(page << 3 | level)
        left = self.count - (page << 4 + 3 * level)
        pairs = 2 * min(8, ((left - 1) >> 1 + 3 * level) + 1) if level else min(self.leaf, left)
        for axis in (0, 1):
            values = [words[slot + 2 * pair + axis] for pair in range(pairs)]
            box[axis] = min(box[axis], min(values))
            box[axis + 2] = max(box[axis + 2], max(values))

    @micropython.viper
    def locate(self, index: int) -> int:
        """Where in `words` a record's x lies, with y after it, until the next page is read."""
        words = ptr32(self.words)
        if index < 0 or index >= words[_COUNT]:
            raise IndexError("no such record")
        key = index >> 4 << 3
        slot = words[_HINTS + (index >> 4 & 63)]
        if words[slot - _KEY] != key:
            slot = int(self.fetch(key))
        words[slot - _USED] = 1
        return slot + ((index & 15) << 1)

    def ends_chain(self, index: int) -> bool:
        slot = self.locate(index) - 2 * (index & 15)
        return bool(self.words[slot - _ENDS] >> (index & 15) & 1)

    @micropython.viper
    def fetch(self, key: int) -> int:
        """The slot that holds a page. A miss evicts one by the clock rule, and runs bytecode."""
        words = ptr32(self.words)
        end = words[_END]
        slot = _FIRST_SLOT
        while slot < end and words[slot - _KEY] != key:
            slot += _SLOT
        if slot == end:
            slot = words[_HAND]
            while words[slot - _USED]:
                words[slot - _USED] = 0
                slot += _SLOT
                if slot == end:
                    slot = words[_FIRST_FREE]
            words[_HAND] = slot + _SLOT if slot + _SLOT < end else words[_FIRST_FREE]
            words[slot - _KEY] = _NO_KEY
            words[slot - _ENDS] = 0
            self._fill(slot, key & 7, key >> 3)
            words[slot - _KEY] = key
        words[_HINTS + ((key >> 3) + 23 * (key & 7) & 63)] = slot
        return slot

    def _fill(self, slot: int, level: int, page: int) -> None:
        if self.on_work:
            self.on_work()
        if level:
            # Nodes that end at the same record follow it in order, so count back from the last.
            after = page + 1 << 4 + 3 * level
            offset = self.offset(after) - self.node
            while not page + 1 & 7:
                page >>= 3
                offset -= self.node
            self._copy(slot, 0, NODE_BYTES // 8, offset, 8)
            return
        page <<= 4
        pairs = min(self.leaf, self.count - page)
        if pairs == 17 and not page + 16 & 127:
            pairs = 16
            self._copy(slot, 16, 17, self.offset(page + 16), self.record)
        self._copy(slot, 0, pairs, self.offset(page), self.record)

    def offset(self, index: int) -> int:
        """Where a record starts in the source."""
        return self.start + body_bytes(index, self.record, self.node)

    def _copy(self, slot: int, pair: int, stop: int, offset: int, stride: int) -> None:
        source = self.source
        while pair < stop:
            take = min(stop - pair, (source.span - 8) // stride + 1)
            at = source.view(offset, (take - 1) * stride + 4)
            self._decode(slot, pair, pair + take, source.buffer, at, stride)
            pair += take
            offset += take * stride

    @micropython.viper
    def _decode(self, slot: int, pair: int, stop: int, buffer: object, at: int, stride: int) -> int:
        """Decode records from a file's buffer, which is aligned."""
        words = ptr32(self.words)
        raw = ptr32(buffer)
        mask = _MASK
        ends = words[slot - _ENDS]
        at >>= 2
        stride >>= 2
        to = slot + 2 * pair
        while pair < stop:
            x = raw[at]
            words[to] = x & mask
            words[to + 1] = raw[at + 1] & mask
            ends |= (x >> 30 & 1) << pair
            at += stride
            to += 2
            pair += 1
        words[slot - _ENDS] = ends
        return 0
