"""Lemma 3.1 as Banyassady, Barba and Mulzer prove it, in O(n log s) whatever the input.

Each step builds, in RAM, the relative neighbourhood graph of the sites Q, their candidates N and
the next records V_j. That takes O(s log s): a Delaunay triangulation by divide and conquer, and
then the elimination of each edge that has a point in its lens.
"""

from array import array

from .._exact.in_circle import in_circle
from .._exact.signs import orient
from .._exact.wide import Wide
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._runtime.word import every
from .._store.layout import INDEX, X, Y
from .batch import END_WORDS, Heap
from .candidates import (
    CANDIDATE_WORDS,
    CANDIDATES,
    LAST_CANDIDATE,
    NO_POINT,
    OCTANTS,
    STAR_WORDS,
    candidate_at,
    octant_of,
)
from .edge_order import compare_edges

if TYPE_CHECKING:
    from .._store.pages import Pages

_POINTS_A_SITE = const(8)  # itself, at most six candidates, and at least one record
_HALF_EDGES = const(6)  # for each point
MESH_ARRAYS = const(6)
MESH_SITE_BYTES = const(4 * _POINTS_A_SITE * (END_WORDS + 1 + 4 * _HALF_EDGES))
_EDGE_COST = const(10)
_CIRCLE_COST = const(40)


@inline
def _order(words: "array[int]", a: int, others: "array[int]", b: int) -> int:
    """Negative, zero or positive, by x and then y."""
    return words[a + X] - others[b + X] or words[a + Y] - others[b + Y]


class Mesh(Heap):
    """A point is named by its position in `words`. Half-edges e and e ^ 1 are twins, and 0 is none.

    `_left` and `_right` give the next half-edge around a tail, counter-clockwise and clockwise.
    """

    def __init__(self, pages: "Pages") -> None:
        Heap.__init__(self, pages, END_WORDS)
        self._wide = Wide(3, 124)
        self._tail = self._left = self._right = self._skip = self._out = array("I")
        self._free = self._end = 0

    def allocate_for(self, sites: int) -> None:
        size = _POINTS_A_SITE * sites
        self.allocate(size)
        self._out = zeros("I", size + 1)
        self._tail, self._left, self._right, self._skip = (
            zeros("I", _HALF_EDGES * size) for _ in range(4)
        )

    def find(self, sites: "array[int]", first: int, last: int) -> None:
        """The two passes, for the sites from `first` to `last`."""
        pages = self.pages
        for checking in range(2):
            index = 0
            while index < pages.count:
                self.count = 0
                for site in every(first, last, STAR_WORDS):
                    pages.work(_EDGE_COST)
                    if sites[site + INDEX] == NO_POINT:
                        continue
                    self._take(sites, site, sites[site + INDEX])
                    for kept in every(site + CANDIDATES, site + LAST_CANDIDATE, CANDIDATE_WORDS):
                        if (index or checking) and sites[kept + INDEX] != NO_POINT:
                            self._take(sites, kept, sites[kept + INDEX])
                while self.count < self.size and index < pages.count:
                    self._take(pages.words, pages.locate(index), index)
                    index += 1
                self._sort_places()
                self._triangulate()
                self._eliminate()
                for site in every(first, last, STAR_WORDS):
                    if sites[site + INDEX] != NO_POINT:
                        self._keep_neighbours(sites, site, checking)

    def _take(self, words: "array[int]", at: int, index: int) -> None:
        own, to = self.words, self._spare
        own[to + X], own[to + Y], own[to + INDEX] = words[at + X], words[at + Y], index
        self._push()

    def _is_later(self, a: int, b: int) -> bool:
        self.pages.work(_EDGE_COST)
        words = self.words
        return (_order(words, a, words, b) or words[a + INDEX] - words[b + INDEX]) > 0

    def _sort_places(self) -> None:
        """Sort the points, and of repeats keep the lowest index."""
        self._sort()
        words, kept = self.words, END_WORDS
        for at in every(2 * END_WORDS, END_WORDS * self.count, END_WORDS):
            self.pages.work(_EDGE_COST)
            if _order(words, at, words, kept):
                kept += END_WORDS
                self._swap(kept, at)
        self.count = kept // END_WORDS

    def _keep_neighbours(self, sites: "array[int]", site: int, checking: int) -> None:
        """Make a site's neighbours its candidates. When `checking`, add none."""
        words, low, high = self.words, 1, self.count
        while low < high:
            middle = low + high >> 1
            at = END_WORDS * middle
            if _order(words, at, sites, site) < 0:
                low = middle + 1
            else:
                high = middle
        if words[END_WORDS * low + INDEX] < sites[site + INDEX]:
            sites[site + INDEX] = NO_POINT
        found, e = 0, self._out[low]  # `found` has a bit for each octant
        while e:
            self.pages.work(_EDGE_COST)
            if self._skip[e] == e and self._skip[e ^ 1] == e ^ 1:
                head = self._tail[e ^ 1]
                dx, dy = words[head + X] - sites[site + X], words[head + Y] - sites[site + Y]
                octant = octant_of(dx, dy)
                kept = candidate_at(site, octant)
                if not checking or sites[kept + INDEX] == words[head + INDEX]:
                    found |= 1 << octant
                    for word in range(END_WORDS):
                        sites[kept + word] = words[head + word]
            e = 0 if self._left[e] == self._out[low] else self._left[e]
        for octant in range(OCTANTS):
            if not found >> octant & 1:
                sites[candidate_at(site, octant) + INDEX] = NO_POINT

    # The Delaunay triangulation.

    def _triangulate(self) -> None:
        """Merge runs of 1, 2, 4 and more points.

        `_out` has a hull edge for each end of a run: counter-clockwise from its first point, and
        clockwise from its last.
        """
        self._free, self._end = 0, 2
        run = 1
        while run < self.count:
            first = 1
            while first + run <= self.count:
                self._merge(first, first + run, min(first + 2 * run - 1, self.count))
                first += 2 * run
            run *= 2

    def _merge(self, first: int, middle: int, last: int) -> None:
        tail, out = self._tail, self._out
        left, right = self._left, self._right
        # Find the lower tangent ab.
        a, at_a = END_WORDS * (middle - 1), out[middle - 1] if middle - 1 > first else 0
        b, at_b = END_WORDS * middle, out[middle] if middle < last else 0
        while True:
            if at_a and self._is_left(b, at_a):
                a, at_a = tail[at_a ^ 1], right[at_a ^ 1]
            elif at_b and self._is_left(a, at_b ^ 1):
                b, at_b = tail[at_b ^ 1], left[at_b ^ 1]
            else:
                break
        base = self._connect(a, at_a, b, right[at_b])
        if a == END_WORDS * first:
            out[first] = base
        if b == END_WORDS * last:
            out[last] = base ^ 1
        # Climb from it, one triangle at a time.
        while True:
            at_a, at_b = self._rising(base, base, left), self._rising(base, base ^ 1, right)
            if at_b and (not at_a or self._in_circle(base, tail[at_a ^ 1], tail[at_b ^ 1])):
                base = self._connect(tail[base], base, tail[at_b ^ 1], right[at_b ^ 1])
            elif at_a:
                base = self._connect(tail[at_a ^ 1], at_a ^ 1, tail[base ^ 1], right[base ^ 1])
            else:
                return

    def _rising(self, base: int, end: int, turn: "array[int]") -> int:
        """The edge that rises from one end of the base, or 0. Any in its way are removed."""
        tail, e = self._tail, turn[end]
        if not self._is_left(tail[e ^ 1], base):
            return 0
        while self._in_circle(base, tail[e ^ 1], tail[turn[e] ^ 1]):
            for half in range(e & ~1, (e | 1) + 1):
                self._link(self._right[half], self._left[half])
                tail[half] = 0
            self._left[e & ~1], self._free = self._free, e & ~1
            e = turn[end]
        return e

    def _connect(self, p: int, before_p: int, q: int, before_q: int) -> int:
        """A new edge pq, which at each end follows the given half-edge counter-clockwise."""
        e = self._free or self._end
        if self._free:
            self._free = self._left[e]
        else:
            self._end += 2
        self._tail[e], self._tail[e ^ 1] = p, q
        for half in range(e, e + 2):
            before = before_p if half == e else before_q
            self._link(half, self._left[before] if before else half)
            self._link(before or half, half)
        return e

    def _link(self, e: int, following: int) -> None:
        self._left[e], self._right[following] = following, e

    def _is_left(self, r: int, e: int) -> bool:
        self.pages.work(_EDGE_COST)
        w, p, q = self.words, self._tail[e], self._tail[e ^ 1]
        return orient(w[p + X], w[p + Y], w[q + X], w[q + Y], w[r + X], w[r + Y]) > 0

    def _in_circle(self, e: int, r: int, s: int) -> bool:
        """Whether s is inside the circle through an edge and a point r to its left."""
        self.pages.work(_CIRCLE_COST)
        w, p, q = self.words, self._tail[e], self._tail[e ^ 1]
        return 0 < in_circle(
            self._wide, w[p + X], w[p + Y], w[q + X], w[q + Y],
            w[r + X], w[r + Y], w[s + X], w[s + Y],
        )  # fmt: skip

    # The lenses.

    def _eliminate(self) -> None:
        """Leave `_skip[e]` equal to e only if the lens of e has no point on its left.

        If it has any, one of them lies in the lens of every edge on its way to e. That way starts
        at the far side of one of its triangles, and leaves each later triangle by the longer of
        the other two sides. `_skip` passes over the half-edges that are already eliminated.
        """
        tail, right, skip = self._tail, self._right, self._skip
        self._out[1] = 0
        for e in range(2, self._end):
            self.pages.work(1)
            skip[e], self._out[tail[e] // END_WORDS] = e, e
        for first in range(2, self._end):
            point = tail[right[first ^ 1] ^ 1]
            e = self._standing(first) if tail[first] and self._is_left(point, first) else 0
            while (
                e
                and self._is_shorter(point, tail[e], e)
                and self._is_shorter(point, tail[e ^ 1], e)
            ):
                side = right[e]
                apex, ahead = tail[side ^ 1], 0
                if self._is_left(apex, e ^ 1):
                    longer = side if self._is_shorter(apex, tail[e ^ 1], side) else right[side ^ 1]
                    ahead = self._standing(longer)
                skip[e] = 0 if ahead == e else ahead
                e = skip[e]

    def _standing(self, e: int) -> int:
        """The first half-edge on the way from e on that is not eliminated, or 0."""
        skip = self._skip
        while skip[e] != e:
            self.pages.work(1)
            skip[e] = skip[skip[e]]
            e = skip[e]
        return e

    def _is_shorter(self, r: int, s: int, e: int) -> bool:
        """Whether rs comes before an edge in the total order."""
        self.pages.work(_EDGE_COST)
        w, p, q = self.words, self._tail[e], self._tail[e ^ 1]
        return 0 > compare_edges(
            w[r + X], w[r + Y], w[s + X], w[s + Y], w[p + X], w[p + Y], w[q + X], w[q + Y]
        )
