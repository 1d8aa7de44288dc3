"""The pivots of `median-split`: an approximate median pair, after Raman and Ramnath.

Two vertices are such a pair if at most half of the set lies before, between and after them, by
angle. The pairs of two sets cut their union into five parts of at most half each, so one pass to
rank those four vertices finds a pair of the union. Sets merge as the digits of a binary counter
do, which takes O(log r) words, and O(log r) passes in all.
"""

from array import array

from ._exact import orient
from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from ._sight_chain import Chain

# A set on the stack is its pair: x, y of the lower vertex and x, y of the higher.
_PAIR = const(4)


class MedianPivots:
    """Splitting at both vertices of the pair leaves each part at most half the reflex vertices."""

    def __init__(self, levels: int) -> None:
        """There is room for 2^`levels` - 1 batches."""
        self.x = self.y = 0
        self._pairs = array("I", bytes(4 * _PAIR * (levels + 1)))
        self._starts = array("I", bytes(4 * (levels + 2)))  # the edge at which each set starts
        self._ranks = array("I", bytes(64))
        self._lower_is_due = False

    def choose(self, chain: "Chain") -> bool:
        """Give the higher of a pair. The next chain is the part before it: give that the lower."""
        pairs = self._pairs
        if self._lower_is_due:
            self._lower_is_due = False
            self.x, self.y = pairs[0], pairs[1]
            return True
        if chain.first == chain.last or not self._find_pair(chain):
            return False
        self.x, self.y = pairs[2], pairs[3]
        self._lower_is_due = pairs[0] != pairs[2] or pairs[1] != pairs[3]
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
        starts, at = self._starts, _PAIR * (sets - 2)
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
            cx = candidates[at + 2 * candidate]
            cy = candidates[at + 2 * candidate + 1]
            for vertex in range(found):
                if int(orient(x, y, cx, cy, batch[2 * vertex], batch[2 * vertex + 1])) < 0:
                    ranks[candidate] += 1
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
                lower, lower_rank = at + 2 * candidate, rank
            elif total >> 1 < rank < higher_rank:
                higher, higher_rank = at + 2 * candidate, rank
        if higher_rank == total:
            higher = lower
        x, y = candidates[higher], candidates[higher + 1]
        at = _PAIR * number
        pairs[at], pairs[at + 1] = candidates[lower], candidates[lower + 1]
        pairs[at + 2], pairs[at + 3] = x, y
