"""The page cache: leaves and nodes of the box tree, decoded into the one array of `layout`."""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.errors import SHRANK
from .._runtime.word import MAX_INT
from .format import (
    CHAIN_END_BIT,
    FAN,
    FAN_BITS,
    LEAF_BITS,
    LEAF_RECORDS,
    MAX_LEVEL,
    POINT_BYTES,
    POINTS,
    body_bytes,
)
from .layout import (
    BOX_WORDS,
    CHAIN_ENDS,
    CLOCK_HAND,
    COUNT,
    ENCLOSURE,
    FIRST_EVICTABLE,
    FIRST_SLOT,
    INDIRECT,
    KEY,
    LEVEL_BITS,
    POINT_WORDS,
    READ_SPAN,
    SLOT_HEAD,
    SLOT_WORDS,
    SLOTS_END,
    TOP,
    USED,
    WORK_DONE,
    X1,
    Y,
    box_at,
    box_bits,
    hint_of,
    key_of,
    last_entry,
    open_page,
    page_bits,
    page_offset,
    point_at,
)

if TYPE_CHECKING:
    from collections.abc import Callable

    from .source import Source

_NO_KEY = const(MAX_INT)
_DEFAULT_SLOTS = const(21)
_FEWEST_SLOTS = const(MAX_LEVEL + 2)  # an unfinished node for each level, and two to read with

# Work is counted, not timed. A cost of 1 stands for about 10 microseconds of an RP2040.
MILLISECOND = const(100)
TURN = const(5 * MILLISECOND)  # from one call of `on_work` to the next


@inline
def spend(words: ptr32, pages: object, cost: int) -> None:
    """`pages.work(cost)` for a kernel, which runs bytecode only when a turn is over."""
    words[WORK_DONE] += cost
    if words[WORK_DONE] >= TURN:
        pages.work(0)


@inline
def _evict(words: ptr32) -> int:
    """Empty the next slot that was not used since the clock's hand last passed it."""
    end = words[SLOTS_END]
    slot = words[CLOCK_HAND]
    while words[slot - USED]:
        words[slot - USED] = 0
        slot += SLOT_WORDS
        if slot == end:
            slot = words[FIRST_EVICTABLE]
    words[CLOCK_HAND] = slot + SLOT_WORDS if slot + SLOT_WORDS < end else words[FIRST_EVICTABLE]
    words[slot - KEY] = _NO_KEY
    words[slot - CHAIN_ENDS] = 0
    return slot


class Pages:
    """The cache over `count` records of `record` bytes from `start` on, with nodes between."""

    if TYPE_CHECKING:

        def fill(self, slot: int, level: int, page: int) -> int: ...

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
        self.leaf = LEAF_RECORDS if kind == POINTS else LEAF_RECORDS + 1
        self.on_work: Callable[[], object] | None = None
        slots = _DEFAULT_SLOTS if cache is None else (cache // 4 - FIRST_SLOT) // SLOT_WORDS
        end = FIRST_SLOT + max(slots, _FEWEST_SLOTS) * SLOT_WORDS
        # Made from bytes, the array would for a moment be there twice.
        words = self.words = array("I", range(end - SLOT_HEAD))
        for at in range(FIRST_SLOT):
            words[at] = FIRST_SLOT
        words[COUNT] = count
        words[TOP] = 0
        words[SLOTS_END] = end
        words[READ_SPAN] = source.span - POINT_BYTES + 1 if source.file and node else 0
        self.forget()

    def forget(self) -> None:
        """Empty every slot."""
        words = self.words
        for slot in range(FIRST_SLOT, words[SLOTS_END], SLOT_WORDS):
            words[slot - KEY] = _NO_KEY

    def survey(self, boxes: bool) -> "tuple[int, ...]":
        """Work out the nodes that are not stored, and return the box around everything."""
        words, count = self.words, self.count
        level = 0
        while boxes and count and (not level or count > 1 << page_bits(level)):
            level += 1
            page = count >> page_bits(level)
            if count == page << page_bits(level):
                continue
            slot = words[FIRST_EVICTABLE]
            words[CLOCK_HAND] = words[FIRST_EVICTABLE] = slot + SLOT_WORDS
            words[slot - KEY] = key_of(level, page)
            for child in range(page << FAN_BITS, (count - 1 >> box_bits(level)) + 1):
                self.enclose(box_at(slot, child & FAN - 1), level - 1, child, child + 1)
        words[TOP] = level
        self.enclose(ENCLOSURE, level, 0, 1 if level else (count - 1 >> LEAF_BITS) + 1)
        return tuple(words[ENCLOSURE : ENCLOSURE + BOX_WORDS]) if count else (0, 0, 0, 0)

    @micropython.viper
    def enclose(self, box: int, level: int, page: int, stop: int) -> int:
        """Store the box around the pages from `page` up to `stop` at `box`."""
        words = ptr32(self.words)
        for side in range(BOX_WORDS):
            words[box + side] = MAX_INT if side < X1 else 0
        while page < stop:
            slot = int(self.fetch(key_of(level, page)))
            if level:
                last = last_entry(words[COUNT], level, page)
                corners = 2 * (last + 1)
            else:
                corners = words[COUNT] - (page << LEAF_BITS)
                if corners > LEAF_RECORDS:
                    corners = int(self.leaf)
            for word in range(POINT_WORDS * corners):
                value = words[slot + word]
                low = box + (word & 1)
                if value < words[low]:
                    words[low] = value
                if value > words[low + X1]:
                    words[low + X1] = value
            page += 1
        return 0

    @micropython.viper
    def locate(self, index: int) -> int:
        """Where in `words` a record's x lies, with y after it, until the next page is read."""
        words = ptr32(self.words)
        if index < 0 or index >= words[COUNT]:
            raise IndexError("no such record")
        slot = open_page(words, self, 0, index >> LEAF_BITS)
        return point_at(slot, index & LEAF_RECORDS - 1)

    def ends_chain(self, index: int) -> bool:
        slot = self.locate(index) - POINT_WORDS * (index & LEAF_RECORDS - 1)
        return bool(self.words[slot - CHAIN_ENDS] >> (index & LEAF_RECORDS - 1) & 1)

    @micropython.viper
    def fetch(self, key: int) -> int:
        """The slot that holds a page. A miss evicts one."""
        words = ptr32(self.words)
        level = key & (1 << LEVEL_BITS) - 1
        page = key >> LEVEL_BITS
        end = words[SLOTS_END]
        slot = FIRST_SLOT
        while slot < end and words[slot - KEY] != key:
            slot += SLOT_WORDS
        if slot == end:
            slot = _evict(words)
            if words[READ_SPAN] == INDIRECT:
                return int(self.fill(slot, level, page))
            stride = int(self.record)
            offset = page_offset(level, page, stride, int(self.node))
            offset += int(self.start)
            pairs = LEAF_RECORDS  # or as many corners
            following = page + 1 << LEAF_BITS
            if level:
                stride = POINT_BYTES
            elif following >= words[COUNT]:
                pairs -= following - words[COUNT]
            elif int(self.leaf) > LEAF_RECORDS:
                if page + 1 & FAN - 1:
                    pairs += 1
                else:  # a node lies before the end of the last edge
                    self._copy(slot, pairs, pairs + 1, self.offset(following), stride)
            if (pairs - 1) * stride < words[READ_SPAN]:
                # This is `_copy` without its bytecode, which would add a third to a miss.
                source = self.source
                source.file.seek(offset)
                if int(source.file.readinto(source.buffer)) <= (pairs - 1) * stride:
                    raise SHRANK
                self._decode(slot, 0, pairs, source.buffer, 0, stride)
                source.reads = int(source.reads) + 1 & MAX_INT
            else:
                self._copy(slot, 0, pairs, offset, stride)
            # Long records take several reads, and a buffer takes bytecode.
            words[WORK_DONE] += (6 if words[READ_SPAN] else 18) + (stride >> 2)
            words[slot - KEY] = key
        words[hint_of(level, page)] = slot
        spend(words, self, 1 + (end >> 11))  # a large cache is slow to search
        return slot

    def work(self, cost: int = MILLISECOND) -> None:
        """Count work, and call `on_work` after each turn. With a whole TURN, that is at once."""
        words = self.words
        cost += words[WORK_DONE]
        words[WORK_DONE] = cost if cost < TURN else 0
        if cost >= TURN and self.on_work:
            self.on_work()

    def offset(self, index: int) -> int:
        """Where a record starts in the source."""
        return self.start + body_bytes(index, self.record, self.node)

    def _copy(self, slot: int, pair: int, stop: int, offset: int, stride: int) -> None:
        source = self.source
        while pair < stop:
            take = (source.span - POINT_BYTES) // stride + 1
            if take > stop - pair:
                take = stop - pair
            at = source.view(offset, (take - 1) * stride + 4)
            self._decode(slot, pair, pair + take, source.buffer, at, stride)
            pair += take
            offset += take * stride

    @micropython.viper
    def _decode(self, slot: int, pair: int, stop: int, buffer: object, at: int, stride: int) -> int:
        """Decode the pairs from `pair` up to `stop` from a file's buffer, which is aligned."""
        words = ptr32(self.words)
        raw = ptr32(buffer)
        mask = MAX_INT
        ends = words[slot - CHAIN_ENDS]
        word = at >> 2
        step = stride >> 2
        to = point_at(slot, pair)
        while pair < stop:
            flagged_x = raw[word]
            words[to] = flagged_x & mask
            words[to + Y] = raw[word + Y] & mask
            ends |= (flagged_x >> CHAIN_END_BIT & 1) << pair
            word += step
            to += POINT_WORDS
            pair += 1
        words[slot - CHAIN_ENDS] = ends
        return 0
