"""Some of a dataset's points in RAM, laid out as a page cache that holds all its pages.

Points are added in any order. `arrange` then makes a small packed dataset of them, on which every
kernel runs as it would on a file. No place is there twice: its first record stands for all.

    | counters | hints | more counters | leaf | leaf | ... | nodes of level 1 | of level 2 | ...

While points are being added, the nodes' words are a table of bits that spots most new places.
"""

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, ptr8, ptr32
from .._runtime.word import MAX_INT, every
from .._store.format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    ENCLOSURE,
    FIRST_SLOT,
    HINT_COUNT,
    HINTS,
    KEY,
    LEVEL_BITS,
    POINT_WORDS,
    SLOT_HEAD,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    hint_of,
    key_of,
    page_bits,
)
from .._store.pages import TURN, Pages, spend

if TYPE_CHECKING:
    from array import array

_PAGE_WORDS = const(SLOT_HEAD + POINT_WORDS * LEAF_RECORDS)
MOST_LEAVES = const(256)  # whose root is at level 3
_UPPER_NODES = const(3)  # so many more than one for each 7 leaves, at most
# With the names of its points, and its share of the nodes.
LEAF_BYTES = const(4 * (_PAGE_WORDS + LEAF_RECORDS + _PAGE_WORDS // (FAN - 1)))
COPY_BYTES = const(4 * (FIRST_SLOT + _UPPER_NODES * _PAGE_WORDS))  # besides the leaves

# A point's name is its record's index, above two flags.
WAITS = const(1)
KEPT = const(2)
FLAG_BITS = const(2)

_HASH_BITS = const(15)
_HASH_MASK = const((1 << _HASH_BITS) - 1)


@inline
def place_of(point: int) -> int:
    """Where the copy has a point's x."""
    return FIRST_SLOT + (point << 1) + (point >> LEAF_BITS) * SLOT_HEAD


@inline
def lies_in(boxes: ptr32, box: int, x: int, y: int) -> bool:
    return boxes[box + X0] <= x <= boxes[box + X1] and boxes[box + Y0] <= y <= boxes[box + Y1]


@inline
def _folded(value: int) -> int:
    return (value ^ value >> _HASH_BITS) & _HASH_MASK


@inline
def mark(marks: ptr8, start: int, size: int, x: int, y: int) -> int:
    """Set a place's bit in the table, and say whether it was set. The sum is below 1.7e9."""
    mixed = _folded(x) * 20021 + _folded(y) * 30011
    mixed = _folded(mixed)
    byte = start + (mixed * size >> _HASH_BITS)
    bit = 1 << (3 * (mixed & 7) >> 2)  # one of the low six, so that words stay small ints
    was_set = marks[byte] & bit
    marks[byte] |= bit
    return was_set


class Copy(Pages):
    """Room for so many `leaves` of the points of `source`."""

    leaf = LEAF_RECORDS

    def __init__(self, source: Pages) -> None:
        self.count = self.capacity = 0
        self.table = self.table_size = 0  # in bytes
        self.words = self.names = self._slots = zeros("I", 4)  # each level's first slot
        self.origin = source
        self.is_plain = type(source) is Pages  # a file whose words are the coordinates
        self.on_work = lambda: source.work(TURN)

    def allocate(self, leaves: int) -> None:
        self.capacity = leaves << LEAF_BITS
        slot = FIRST_SLOT
        for level in range(4):
            self._slots[level] = slot
            slot += leaves * _PAGE_WORDS
            leaves = leaves + FAN - 1 >> FAN_BITS if leaves > 1 else 0
        self.table = 4 * (self._slots[1] - SLOT_HEAD)
        self.table_size = 4 * (slot - self._slots[1])
        self.words = zeros("I", slot - SLOT_HEAD)
        self.names = zeros("I", self.capacity)
        for hint in range(HINTS, HINTS + HINT_COUNT):
            self.words[hint] = FIRST_SLOT

    @micropython.viper
    def fetch(self, key: int) -> int:
        level = key & (1 << LEVEL_BITS) - 1
        page = key >> LEVEL_BITS
        words = ptr32(self.words)
        slot = words[hint_of(level, page)] = ptr32(self._slots)[level] + page * _PAGE_WORDS
        words[slot - KEY] = key
        return slot

    def arrange(self, boxes: "array[int]", everywhere: int) -> None:
        """Order the points as a k-d tree whose cuts fall on powers of two, and box them."""
        words, count = self.words, self.count
        half = MOST_LEAVES << LEAF_BITS
        while half > LEAF_RECORDS:
            half >>= 1
            first = 0
            while first + half < count:
                stop = min(first + 2 * half, count)
                self.survey_part(first, stop, boxes, everywhere)
                self._split(first, first + half, stop - 1, self.longer_axis())
                first = stop
        level = 0
        while not level or count > 1 << page_bits(level):
            for child in range((count - 1 >> page_bits(level)) + 1):
                node = self.fetch(key_of(level + 1, child >> FAN_BITS))
                self.enclose(box_at(node, child & FAN - 1), level, child, child + 1)
                self.work(8)
            level += 1
        words[TOP] = level

    def longer_axis(self) -> int:
        """Of the box at ENCLOSURE."""
        words = self.words
        width = words[ENCLOSURE + X1] - words[ENCLOSURE + X0]
        return Y if words[ENCLOSURE + Y1] - words[ENCLOSURE + Y0] > width else X

    @micropython.viper
    def survey_part(self, first: int, stop: int, boxes: ptr32, box: int) -> int:
        """Count those of some points that lie in a box, and store their own box at ENCLOSURE."""
        words = ptr32(self.words)
        left = low = MAX_INT
        right = high = found = 0
        for point in every(first, stop - 1, 1):
            at = place_of(point)
            x = words[at + X]
            y = words[at + Y]
            if lies_in(boxes, box, x, y):
                found += 1
                left = x if x < left else left
                right = x if x > right else right
                low = y if y < low else low
                high = y if y > high else high
        words[ENCLOSURE + X0] = left
        words[ENCLOSURE + Y0] = low
        words[ENCLOSURE + X1] = right
        words[ENCLOSURE + Y1] = high
        spend(words, self, BOX_WORDS + (stop - first >> 2))
        return found

    @micropython.viper
    def _split(self, first: int, middle: int, last: int, axis: int) -> int:
        """Hoare's selection: no point before `middle` then lies farther along than one after."""
        words = ptr32(self.words)
        names = ptr32(self.names)
        while first < last:
            pivot = words[place_of(middle) + axis]
            up = first
            down = last
            while up <= down:
                while words[place_of(up) + axis] < pivot:
                    up += 1
                while words[place_of(down) + axis] > pivot:
                    down -= 1
                if up <= down:
                    a = place_of(up)
                    b = place_of(down)
                    words[a + X], words[b + X] = words[b + X], words[a + X]
                    words[a + Y], words[b + Y] = words[b + Y], words[a + Y]
                    names[up], names[down] = names[down], names[up]
                    up += 1
                    down -= 1
            spend(words, self, 1 + (last - first >> 3))
            if down < middle:
                first = up
            if middle < up:
                last = down
        return 0

    @micropython.viper
    def sift(self, boxes: ptr32, box: int, flags: int) -> int:
        """Keep, in their order, the points of a box that have all these flags, ready for more."""
        words = ptr32(self.words)
        names = ptr32(self.names)
        marks = ptr8(self.words)
        table = int(self.table)
        size = int(self.table_size)
        for word in every(table >> 2, (table + size >> 2) - 1, 1):
            words[word] = 0
        count = int(self.count)
        kept = 0
        for point in range(count):
            at = place_of(point)
            x = words[at + X]
            y = words[at + Y]
            if names[point] & flags == flags and lies_in(boxes, box, x, y):
                at = place_of(kept)
                words[at + X] = x
                words[at + Y] = y
                names[kept] = names[point] ^ flags
                mark(marks, table, size, x, y)
                kept += 1
        for hint in range(HINTS, HINTS + HINT_COUNT):  # the nodes have lost their keys
            words[hint] = FIRST_SLOT
        self.count = words[COUNT] = kept
        spend(words, self, 8 + (count >> 1))
        return kept
