"""The edges that a sweep in Z-order has seen and not yet decided.

Each site that the sweep has touched and not yet passed holds one edge, and a link to a later site.
The edge is the first way out of the group that hangs on the site, and the group reaches the linked
site by no later edge. Of two edges that meet at a site, the earlier stays, and the later moves on
to join the two sites that they lead to. If those are the same, it closes a cycle and is dropped.
Once the sweep passes a site, its edge is the first across a cut, and so is in the tree.

When the table is full, the last site in it becomes the horizon, and all from there on count as one
site, the ground. On reaching the horizon, the sweep starts afresh, with all before it as ground.
Joining sites adds cycles and no cuts. So only an edge whose cycle runs through the ground is in
doubt, and the caller must decide it in another way.
"""

from array import array

from .._exact.lengths import compare_lengths, squared_length
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import INT_BITS, MAX_INT, absolute
from .._store.format import LEAF_BITS, LEAF_RECORDS
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y, open_page, point_at
from .._store.pages import spend
from .z_order import z_order

if TYPE_CHECKING:
    from .._store.records import Dataset

# An entry's words, after its site's place.
_LINK = const(POINT_WORDS)  # to an entry; of a free one, to the next that is free
_RANK = const(_LINK + 1)  # of the edge's length
_FROM = const(_RANK + 1)  # the index of its first end by x and then y
_TO = const(_FROM + 1)
ENTRY_WORDS = const(_TO + 1)
# In the place of a rank.
_TIED_DOWN = const(0)  # the site has an edge to the ground behind, where that was decided
_NO_EDGE = const(MAX_INT)

# The table's words. The ground's entry lies beyond the grid, and holds the edge on the move.
_GROUND = const(0)
START = const(ENTRY_WORDS)  # the horizon that the sweep last reached
_HORIZON = const(START + POINT_WORDS)
_FREE = const(_HORIZON + POINT_WORDS)  # an entry, or 0
_UNUSED = const(_FREE + 1)  # the entries from here on were never used
_ENDS = const(_UNUSED + 1)  # the places of two edges' ends, while they are compared
ENTRIES = const(_ENDS + 2 * BOX_WORDS)

_RANK_BITS = const(26)
_TIE_COST = const(5)


class Frontier:
    """A method that returns True has put an edge into `edge`."""

    def __init__(self, points: "Dataset") -> None:
        self.pages = points._pages
        self.words = self.batch = array("I")
        self.edge = [0, 0]

    def allocate(self, entries: int, batch: "array[int]") -> None:
        self.batch = batch
        words = self.words = zeros("I", ENTRIES + entries * ENTRY_WORDS)
        words[_GROUND + Y] = words[_HORIZON + Y] = 1 << INT_BITS
        words[_UNUSED] = ENTRIES

    def take(self, entry: int) -> bool:
        """Hand out an entry's edge, if it has one."""
        words, edge = self.words, self.edge
        p, q = words[entry + _FROM], words[entry + _TO]
        edge[0], edge[1] = (p if p < q else q), (q if p < q else p)
        return _TIED_DOWN < words[entry + _RANK] < _NO_EDGE

    def leave(self, entry: int) -> bool:
        """Free an entry. If the sweep is passing its site, the edge is in the tree."""
        words = self.words
        words[entry + X] = words[entry + Y] = 0  # a place that is never looked up again
        words[entry + _LINK] = words[_FREE]
        words[_FREE] = entry
        return self.take(entry)

    def make_room(self) -> bool:
        """If the table is full, draw the horizon in. The edge is then in doubt."""
        words = self.words
        if words[_FREE] or words[_UNUSED] < len(words):
            return False
        x = y = last = 0
        for entry in range(ENTRIES, len(words), ENTRY_WORDS):
            self.pages.work(5)
            order = z_order(words[entry + X], words[entry + Y], x, y)
            if order >= 0:
                x, y, last = words[entry + X], words[entry + Y], entry
        for link in range(ENTRIES + _LINK, len(words), ENTRY_WORDS):
            self.pages.work(3)
            if words[link] == last:
                words[link] = _GROUND
        words[_HORIZON + X], words[_HORIZON + Y] = x, y
        return self.leave(last)


@inline
def _rank(dx: int, dy: int) -> int:
    """The squared length as a float of 30 bits, so a lower rank means a shorter vector."""
    high, low = squared_length(absolute(dx), absolute(dy))
    exponent = 0
    while high or low >> _RANK_BITS:
        low = low >> 4 | (high & 15) << INT_BITS - 4
        high >>= 4
        exponent += 1
    return exponent << _RANK_BITS | low


@micropython.viper
def entry_of(words: ptr32, entry: int, batch: ptr32, is_swept: int) -> int:
    """The entry of the point at `batch[entry]`. One must be free, in case it has none yet."""
    x, y = batch[entry + X], batch[entry + Y]
    order = z_order(x, y, words[_HORIZON + X], words[_HORIZON + Y])
    if order >= 0:
        if not is_swept:
            return _GROUND
        for axis in range(POINT_WORDS):
            words[START + axis] = words[_HORIZON + axis]
            words[_HORIZON + axis] = words[_GROUND + axis]
    entry = words[_UNUSED]
    while entry > ENTRIES:
        entry -= ENTRY_WORDS
        if words[entry] == x and words[entry + Y] == y:
            return entry
    entry = words[_FREE]
    if entry:
        words[_FREE] = words[entry + _LINK]
    else:
        entry = words[_UNUSED]
        words[_UNUSED] = entry + ENTRY_WORDS
    words[entry + X], words[entry + Y] = x, y
    words[entry + _LINK] = _GROUND
    words[entry + _RANK] = _NO_EDGE
    return entry


@micropython.viper
def _break_tie(words: ptr32, entry: int, pages: object) -> int:
    """Negative if the edge on the move comes before an entry's. This reads their ends again."""
    cache = ptr32(pages.words)
    spend(cache, pages, _TIE_COST)
    for end in range(4):
        index = words[(entry if end >> 1 else _GROUND) + _FROM + (end & 1)]
        slot = open_page(cache, pages, 0, index >> LEAF_BITS)
        at = point_at(slot, index & LEAF_RECORDS - 1)
        to = point_at(_ENDS, end)
        words[to], words[to + Y] = cache[at], cache[at + Y]
    order = int(
        compare_lengths(
            words[_ENDS + X1] - words[_ENDS + X0],
            words[_ENDS + Y1] - words[_ENDS + Y0],
            words[_ENDS + BOX_WORDS + X1] - words[_ENDS + BOX_WORDS + X0],
            words[_ENDS + BOX_WORDS + Y1] - words[_ENDS + BOX_WORDS + Y0],
        )
    )
    for word in range(_ENDS, _ENDS + BOX_WORDS):
        order = order or words[word] - words[word + BOX_WORDS]
    return order


@micropython.viper
def join(words: ptr32, u: int, batch: ptr32, site: int, near: int, frontier: object) -> bool:
    """Add an edge from the swept site, whose entry is u. True if that leaves one in doubt.

    The neighbour comes later than the site, or before the start.
    """
    x, y = batch[near + X], batch[near + Y]
    dx, dy = x - batch[site + X], y - batch[site + Y]
    is_backward = int((dx or dy) < 0)
    words[_GROUND + _FROM + is_backward] = batch[site + INDEX]
    words[_GROUND + _TO - is_backward] = batch[near + INDEX]
    words[_GROUND + _RANK] = _TIED_DOWN
    v = _GROUND
    order = z_order(x, y, x - dx, y - dy)
    if order > 0:
        rank = _rank(dx, dy)
        words[_GROUND + _RANK] = rank
        v = int(entry_of(frontier.words, near, frontier.batch, 0))
    for _ in range(words[_UNUSED]):
        if u == v or words[_GROUND + _RANK] == _NO_EDGE:
            return u == _GROUND and bool(frontier.take(_GROUND))
        order = z_order(words[u + X], words[u + Y], words[v + X], words[v + Y])
        if order > 0:
            u, v = v, u
        order = words[_GROUND + _RANK] - words[u + _RANK]
        if (order or int(_break_tie(frontier.words, u, frontier.pages))) < 0:
            words[u + _LINK], v = v, words[u + _LINK]
            for word in range(_RANK, ENTRY_WORDS):
                words[u + word], words[_GROUND + word] = words[_GROUND + word], words[u + word]
        u = words[u + _LINK]
    raise INCONSISTENT
