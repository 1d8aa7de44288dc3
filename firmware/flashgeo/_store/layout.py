"""Where things lie in the page cache: one array of words, which every kernel reads.

A page is a leaf of the box tree, at level 0, or a node above. Whatever the source, a kernel sees a
leaf as 16 pairs x, y (and a 17th, which ends the last edge of a chain) and a node as 8 boxes. Every
word is masked to 30 bits on its way in, and every address follows from the record count alone, so
no data can send a kernel out of bounds.

    | counters | 64 hints | more counters | key used ends  34 words | key used ends  34 words | ...
                                                           ^ a slot is named by this position

A page's hint is the slot where it was last seen. Kernels try that, and call `fetch` if it is stale.
"""

from .._runtime.compiler import const, inline, object, ptr32
from .._runtime.word import MAX_INT
from .format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS, bytes_before

# A point's words. Outside a page its index follows, and for an edge then its far end.
X = const(0)
Y = const(1)
INDEX = const(2)
END_X = const(3)
END_Y = const(4)
POINT_WORDS = const(2)
# In a leaf, the next record follows instead.
NEXT_X = const(POINT_WORDS + X)
NEXT_Y = const(POINT_WORDS + Y)

# A box's words, which also number its sides: left, lower, right and upper.
X0 = const(0)
Y0 = const(1)
X1 = const(2)
Y1 = const(3)
BOX_WORDS = const(4)

# The cache's first words, which are all that a walk needs.
COUNT = const(0)  # of records
TOP = const(1)  # the root's level; 0 without boxes
HINTS = const(2)
HINT_COUNT = const(64)
# The words with which `Pages` keeps it.
CLOCK_HAND = const(HINTS + HINT_COUNT)  # the next slot to consider for eviction
FIRST_EVICTABLE = const(CLOCK_HAND + 1)  # slots before this hold the nodes that are not stored
SLOTS_END = const(FIRST_EVICTABLE + 1)
WORK_DONE = const(SLOTS_END + 1)  # since `on_work` was last called
READ_SPAN = const(WORK_DONE + 1)  # one read holds the x and y of the records that start before this
INDIRECT = const(MAX_INT)  # as that word: pages are not read, but made by `pages.fill`
ENCLOSURE = const(READ_SPAN + 1)  # a box, for `Pages.enclose`

# These words precede a slot, by so many.
KEY = const(3)
USED = const(2)  # whether the page was read since the clock's hand last passed
CHAIN_ENDS = const(1)  # a bit for each record that ends a chain
SLOT_HEAD = const(KEY)
SLOT_WORDS = const(SLOT_HEAD + POINT_WORDS * (LEAF_RECORDS + 1))
FIRST_SLOT = const(ENCLOSURE + BOX_WORDS + SLOT_HEAD)

LEVEL_BITS = const(3)  # in a key, below the page's number
_HINT_STRIDE = const(23)  # sets apart the hints of each level's first pages


@inline
def key_of(level: int, page: int) -> int:
    return page << LEVEL_BITS | level


@inline
def hint_of(level: int, page: int) -> int:
    """Where a page's hint is."""
    return HINTS + (page + _HINT_STRIDE * level & HINT_COUNT - 1)


@inline
def page_bits(level: int) -> int:
    """A page at this level covers 2^bits records."""
    return LEAF_BITS + FAN_BITS * level


@inline
def box_bits(level: int) -> int:
    """Each box of a node at this level covers 2^bits records."""
    return LEAF_BITS - FAN_BITS + FAN_BITS * level


@inline
def entry_bits(level: int) -> int:
    """The same for an entry of any page: a node's box, or a leaf's record."""
    return box_bits(level) if level else 0


@inline
def last_entry(count: int, level: int, page: int) -> int:
    """The number of the last entry that a page has, in a tree of `count` records."""
    last = count - 1 - (page << page_bits(level)) >> entry_bits(level)
    most = FAN - 1 if level else LEAF_RECORDS - 1
    return last if last < most else most


@inline
def page_offset(level: int, page: int, record: int, node: int) -> int:
    """Where a page is stored, from the first record on."""
    # Nodes that end at the same record follow it, lowest first: count back from the next record.
    following = (page + 1 if level else page) << page_bits(level)
    offset = bytes_before(following, record, node)
    if level:
        offset -= node
        while not page + 1 & FAN - 1:
            page >>= FAN_BITS
            offset -= node
    return offset


@inline
def point_at(slot: int, entry: int) -> int:
    return slot + (entry << 1)


@inline
def box_at(slot: int, entry: int) -> int:
    return slot + (entry << 2)


@inline
def point_number(slot: int, at: int) -> int:
    return at - slot >> 1


@inline
def box_number(slot: int, at: int) -> int:
    return at - slot >> 2


@inline
def far_corner(level: int) -> int:
    """How far after an entry's lower left corner its upper right one is. A point is its own."""
    return X1 if level else 0


@inline
def has_extent(cache: ptr32, at: int, far: int) -> int:
    """Nonzero unless the entry is a single point, all of whose records repeat its first."""
    return cache[at] ^ cache[at + far] | cache[at + Y] ^ cache[at + far + Y]


@inline
def open_page(cache: ptr32, pages: object, level: int, page: int) -> int:
    """The slot that holds a page, until the next one is opened."""
    slot = cache[hint_of(level, page)]
    if cache[slot - KEY] != key_of(level, page):
        slot = int(pages.fetch(key_of(level, page)))
    cache[slot - USED] = 1
    return slot
