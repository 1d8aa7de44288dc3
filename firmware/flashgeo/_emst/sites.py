"""The neighbours of s sites in the relative neighbourhood graph, from two passes over the input.

This is Lemma 3.1 of Banyassady, Barba and Mulzer: one pass finds candidates, and the next tests
their lenses. There are three ways to the same result, and together they take O(n log s):

1. Where boxes prune well, each site has a search of its own. All those are held to O(n) pages.
2. Otherwise each record goes down a tree of the sites, for O(n log s) steps at most.
3. If that is not enough, `mesh` does as the paper's proof does, which is slow but sure.
"""

from array import array

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._runtime.word import MAX_INT, bits_over
from .._store.format import LEAF_BITS
from .._store.layout import INDEX, TOP, X0, X1, Y0, Y1, X, Y
from .candidates import FIRST_SITE, STAR_WORDS, offer_leaf, plant, refit, search_boxes

if TYPE_CHECKING:
    from .._store.records import Dataset
    from .mesh import Mesh

SITE_BYTES = const(4 * STAR_WORDS)
# On average a record may come to so many sites of the tree for each bit of s. So with up to
# MOST_WITHOUT_MESH sites the tree never gives way. On an RP2040, a mesh takes about as long for
# each record as visits to all those sites do at their worst.
_VISITS_A_BIT = const(64)
MOST_WITHOUT_MESH = const(10 * _VISITS_A_BIT)
# The two passes take as long as searches that open so many pages.
_PAGES_A_LEAF = const(6)
_PAGES_A_SITE = const(14)
_SITE_COST = const(6)


@inline
def site_at(number: int) -> int:
    return FIRST_SITE + STAR_WORDS * number


class Sites:
    """The set Q. `put` up to `size` points, `find` their neighbours, and read `words`."""

    def __init__(self, points: "Dataset") -> None:
        self.pages = points._pages
        self.words = array("I")
        self.size = 0
        self._mesh: Mesh | None = None
        self._allowance = self._credit = 0
        box = points.bounds
        spread = box[X0] ^ box[X1] | box[Y0] ^ box[Y1]
        bits = bits_over(spread, 1)
        self._root_level = 2 * bits + 1
        # Taking leaves far apart makes any order of the records about as good as a random one.
        leaves = self._leaves = (len(points) - 1 >> LEAF_BITS) + 1
        self._stride = _coprime(leaves, leaves * 3 >> 3)

    def allocate(self, size: int, mesh: "Mesh | None") -> None:
        self.size = size
        self.words = zeros("I", site_at(size))
        self._mesh = mesh
        bits = bits_over(size, 0)
        self._allowance = min(_VISITS_A_BIT * bits * self.pages.count, MAX_INT)

    def put(self, number: int, words: "array[int]", at: int, index: int) -> None:
        """Take the point whose x and y are at `words[at]`."""
        self.pages.work(_SITE_COST)
        own, site = self.words, site_at(number)
        own[site + X], own[site + Y], own[site + INDEX] = words[at + X], words[at + Y], index

    def read(self, number: int, index: int) -> None:
        """Take a record."""
        self.put(number, self.pages.words, self.pages.locate(index), index)

    def find(self, count: int, reach: int) -> None:
        """Leave the first `count` sites with their neighbours as their only candidates.

        Those farther than `reach` may be missing. A repeat gets NO_POINT as its index.
        """
        searched = self._search_each(count, reach)
        first, last = site_at(searched), site_at(count) - STAR_WORDS
        if first > last:
            return
        site = first
        while site <= last:
            plant(self.words, site, first if site > first else 0, self._root_level)
            self.pages.work(_SITE_COST)
            site += STAR_WORDS
        done = self._pass(first, last, reach, False) and self._pass(first, last, 0, True)
        if self._mesh and not done:
            self._mesh.find(self.words, first, last)

    def _search_each(self, count: int, reach: int) -> int:
        """Search the boxes for one site after another, while that pays. Returns how many are done.

        Each site earns its share of the passes' cost, and pays for its pages. A debt leaves the
        rest to the passes, which forgive a little of it, so that boxes get another chance.
        """
        words, pages, leaves = self.words, self.pages, self._leaves
        if not pages.words[TOP]:
            return 0
        share = _PAGES_A_LEAF * leaves // count + _PAGES_A_SITE
        for number in range(count):
            if self._credit < 0:
                self._credit += (leaves >> 3) + 1
                return number
            site = site_at(number)
            plant(words, site, 0, 0)
            refit(words, site, site, reach)
            opened = search_boxes(words, site, reach, False, pages)
            refit(words, site, site, 0)
            opened += search_boxes(words, site, 0, True, pages)
            self._credit = min(self._credit + share - opened, _PAGES_A_LEAF * leaves)
        return count

    def _pass(self, first: int, last: int, reach: int, checking: bool) -> bool:
        """Show every record to the tree. False if it gave way."""
        words, pages, leaves = self.words, self.pages, self._leaves
        allowance = self._allowance
        leaf = 0
        for done in range(leaves):
            if not done & done - 1:  # reaches fall ever more slowly
                refit(words, first, last, reach)
                pages.work((last - first) // STAR_WORDS)
            visits = offer_leaf(words, first, leaf, checking, pages)
            if self._mesh:
                allowance -= visits
                if allowance < 0:
                    return False
            leaf = (leaf + self._stride) % leaves
        return True


def _coprime(number: int, least: int) -> int:
    """The first number from `least` on that has no factor in common with `number`."""
    while True:
        a, b = number, least
        while b:
            a, b = b, a % b
        if a == 1:
            return least
        least += 1
