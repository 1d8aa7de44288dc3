"""The page cache: leaves and nodes of the box tree, decoded into one fixed array.

Whatever the source, a kernel sees a leaf as 16 pairs x, y (and a 17th, which ends the last edge of
a chain) and a node as 8 boxes x0, y0, x1, y1. Every word is masked to 30 bits on its way in, and
every address follows from the record count alone, so no data can send a kernel out of bounds.

`words` holds, in order: a few counters, a table of hints, and the slots. A page's key is
`8 * number + level`, and its hint is the slot where it was last seen. Kernels try the hint inline
and call `fetch` when it is stale.
"""

from array import array

from ._errors import SHRANK
from ._format import POINTS, body_bytes
from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from collections.abc import Callable

    from ._source import Source

# Counters. The compiler inlines a constant only in its own module, so the kernels repeat some.
_COUNT = const(0)
_TOP = const(1)  # the root's level; 0 without boxes
_HAND = const(2)  # the next slot to consider for eviction
_FIRST_FREE = const(3)  # slots before this hold the nodes that are not stored
_END = const(4)
_HINTS = const(5)
_BOX = const(69)
_MISSES = const(73)
_AT_ONCE = const(74)  # one read holds the x and y of the records that start before this byte
# A slot is named by the position of its first coordinate. These words precede that.
_KEY = const(3)
_USED = const(2)
_ENDS = const(1)  # a bit for each record that ends a chain
_SLOT = const(37)
_FIRST_SLOT = const(78)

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
        self._pieces = 0
        slots = _DEFAULT_SLOTS if cache is None else (cache // 4 - _FIRST_SLOT) // _SLOT
        end = _FIRST_SLOT + max(slots, _FEWEST_SLOTS) * _SLOT
        words = self.words = array("I", range(end - _KEY))  # from bytes, it would be there twice
        for at in range(_FIRST_SLOT):
            words[at] = _FIRST_SLOT
        for slot in range(_FIRST_SLOT, end, _SLOT):
            words[slot - _KEY] = _NO_KEY
        words[_COUNT] = count
        words[_TOP] = 0
        words[_END] = end
        words[_AT_ONCE] = source.span - 7 if source.file and node else 0

    def survey(self, boxes: bool) -> "tuple[int, ...]":
        """Work out the nodes that are not stored, and return the box around everything."""
        words, count = self.words, self.count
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
                self._enclose(slot + 4 * (child & 7), level - 1, child, child + 1)
        words[_TOP] = level
        self._enclose(_BOX, level, 0, 1 if level else count + 15 >> 4)
        return tuple(words[_BOX : _BOX + 4]) if count else (0, 0, 0, 0)

    @micropython.viper
    def _enclose(self, box: int, level: int, page: int, stop: int) -> int:
        """Store the box around some pages at `box`."""
        words = ptr32(self.words)
        for at in range(4):
            words[box + at] = 0 if at & 2 else _MASK
        while page < stop:
            at = int(self.fetch(page << 3 | level))
            left = words[_COUNT] - (page << 4 + 3 * level)
            left = (left - 1 >> 1 + 3 * level) + 1 << 1 if level else left
            most = 16 if level else int(self.leaf)
            for item in range((left if left < most else most) << 1):
                value = words[at + item]
                if value < words[box + (item & 1)]:
                    words[box + (item & 1)] = value
                if value > words[box + 2 + (item & 1)]:
                    words[box + 2 + (item & 1)] = value
            page += 1
        return 0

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
            level = key & 7
            page = key >> 3
            stride = int(self.record)
            node = int(self.node)
            # This is `offset` of the page's first record, or of the one that follows a node.
            first = page + 1 << 4 + 3 * level if level else page << 4
            offset = int(self.start) + first * stride
            nodes = first >> 7
            while nodes:
                offset += nodes * node
                nodes >>= 3
            pairs = 16
            if level:
                # Nodes that end at the same record follow it in order: count back from the last.
                stride = 8
                offset -= node
                while not page + 1 & 7:
                    page >>= 3
                    offset -= node
            elif first + 16 >= words[_COUNT]:
                pairs = words[_COUNT] - first
            elif int(self.leaf) == 17:
                if first + 16 & 127:
                    pairs = 17
                else:
                    self._copy(slot, 16, 17, self.offset(first + 16), stride)
            if (pairs - 1) * stride < words[_AT_ONCE]:
                # This is `_copy` without its bytecode, which would add a third to a miss.
                source = self.source
                source.file.seek(offset)
                if int(source.file.readinto(source.buffer)) <= (pairs - 1) * stride:
                    raise SHRANK
                self._decode(slot, 0, pairs, source.buffer, 0, stride)
                source.reads = int(source.reads) + 1 & _MASK
            else:
                self._copy(slot, 0, pairs, offset, stride)
            words[_MISSES] = words[_MISSES] + 1 & 3
            if not words[_MISSES]:
                self.work()
            words[slot - _KEY] = key
        words[_HINTS + ((key >> 3) + 23 * (key & 7) & 63)] = slot
        return slot

    def work(self) -> None:
        """Count a small piece of work, and call `on_work` after every few."""
        self._pieces = pieces = self._pieces + 1 & 3
        if not pieces and self.on_work:
            self.on_work()

    def offset(self, index: int) -> int:
        """Where a record starts in the source."""
        return self.start + body_bytes(index, self.record, self.node)

    def _copy(self, slot: int, pair: int, stop: int, offset: int, stride: int) -> None:
        source = self.source
        while pair < stop:
            take = (source.span - 8) // stride + 1
            if take > stop - pair:
                take = stop - pair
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
