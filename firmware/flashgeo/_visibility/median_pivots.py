"""The method `median-split`: Theorem 3 of Barba, Korman, Langerman and Silveira.

The pivots are an approximate median pair, after Raman and Ramnath.

Two vertices are such a pair if at most half of the set lies before, between and after them, by
angle. The pairs of two sets cut their union into five parts of at most half each, so one pass to
rank those four vertices finds a pair of the union. Sets merge as the digits of a binary counter
do, which takes O(log r) words, and O(log r) passes in all.
"""

from array import array

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING, const, micropython, object, ptr32
from .._runtime.word import bits_over, every
from .._store.format import LEAF_RECORDS
from .._store.layout import POINT_WORDS, X, Y, point_at
from .._store.pages import spend

if TYPE_CHECKING:
    from .chain import Chain

# A set on the stack is its pair: x, y of the lower vertex and x, y of the higher.
_LOWER = const(0)
_HIGHER = const(POINT_WORDS)
_PAIR_WORDS = const(2 * POINT_WORDS)


class MedianPivots:
    """Splitting at both vertices of the pair leaves each part at most half the reflex vertices."""

    def __init__(self, edges: int) -> None:
        levels = bits_over(edges // LEAF_RECORDS + 2, 0)  # the binary digits of a count of batches
        self.x = self.y = 0
        self._pairs = array("I", bytes(4 * _PAIR_WORDS * (levels + 1)))
        self._starts = array("I", bytes(4 * (levels + 2)))  # the edge at which each set starts
        self._ranks = array("I", bytes(4 * LEAF_RECORDS))
        self._lower_is_due = False

    def choose(self, chain: "Chain") -> bool:
        """Give the higher of a pair. The next chain is the part before it: give that the lower."""
        pairs = self._pairs
        if self._lower_is_due:
            self._lower_is_due = False
            self.x, self.y = pairs[_LOWER + X], pairs[_LOWER + Y]
            return True
        if chain.first == chain.last or not self._find_pair(chain):
            return False
        self.x, self.y = pairs[_HIGHER + X], pairs[_HIGHER + Y]
        self._lower_is_due = (
            pairs[_LOWER + X] != pairs[_HIGHER + X] or pairs[_LOWER + Y] != pairs[_HIGHER + Y]
        )
        return True

    def _find_pair(self, chain: "Chain") -> bool:
        starts, count = self._starts, chain.view.count
        stop = (chain.last + 1) % count
        sets = batches = 0
        starts[0] = (chain.first + 1) % count
        while starts[sets] != stop:
            chain.start(starts[sets], chain.last)
            found = chain.more_reflex()
            if not found:
                break
            self._rank(chain, found, chain.batch, 0, found)
            self._keep_pair(sets, found, chain.batch, 0, found)
            sets += 1
            starts[sets] = chain.edge
            batches += 1
            carry = batches
            while not carry & 1:
                sets = self._merge(chain, sets)
                carry >>= 1
        while sets > 1:
            sets = self._merge(chain, sets)
        return sets > 0

    def _merge(self, chain: "Chain", sets: int) -> int:
        """Make one set of the last two, and return how many are left."""
        starts, at = self._starts, _PAIR_WORDS * (sets - 2)
        total = 0
        chain.start(starts[sets - 2], starts[sets] - 1)
        while True:
            found = chain.more_reflex()
            if not found:
                break
            self._rank(chain, found, self._pairs, at, 4)
            total += found
        self._keep_pair(sets - 2, total, self._pairs, at, 4)
        starts[sets - 1] = starts[sets]
        return sets - 1

    @micropython.viper
    def _rank(self, chain: object, found: int, candidates: ptr32, at: int, count: int) -> int:
        """Add to each candidate's rank the vertices of the batch that have a smaller angle."""
        ranks = ptr32(self._ranks)
        batch = ptr32(chain.batch)
        x = chain.view.x
        y = chain.view.y
        for candidate in range(count):
            cx = candidates[point_at(at, candidate)]
            cy = candidates[point_at(at, candidate) + Y]
            for vertex in every(0, point_at(0, found - 1), POINT_WORDS):
                if int(orient(x, y, cx, cy, batch[vertex + X], batch[vertex + Y])) < 0:
                    ranks[candidate] += 1
        pages = chain.view.pages
        cache = ptr32(pages.words)
        spend(cache, pages, count * found)
        return 0

    def _keep_pair(
        self, number: int, total: int, candidates: "array[int]", at: int, count: int
    ) -> None:
        """Store the two candidates next to the median as a set's pair, and clear the ranks."""
        ranks, pairs = self._ranks, self._pairs
        lower = higher = at
        lower_rank, higher_rank = -1, total
        for candidate in range(count):
            rank = ranks[candidate]
            ranks[candidate] = 0
            if lower_rank < rank <= total >> 1:
                lower, lower_rank = point_at(at, candidate), rank
            elif total >> 1 < rank < higher_rank:
                higher, higher_rank = point_at(at, candidate), rank
        if higher_rank == total:
            higher = lower
        x, y = candidates[higher], candidates[higher + Y]
        pair = _PAIR_WORDS * number
        pairs[pair + X], pairs[pair + Y] = candidates[lower], candidates[lower + Y]
        pairs[pair + _HIGHER + X], pairs[pair + _HIGHER + Y] = x, y
