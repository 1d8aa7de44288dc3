"""Turn from one neighbour of a site to the next: Lemma 4.4 of Asano, Mulzer, Rote and Wang.

The algorithms on point sets are made of these steps.
"""

from .._hull.wrapping import wrap
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._search.scan import Scan
from .._store.layout import INDEX, X, Y
from .apex import find_apex
from .step import CELLS, LEFT, RIGHT, P, R, Step
from .window import gather

if TYPE_CHECKING:
    from .._store.records import Dataset


class Neighbours:
    """Delaunay neighbours; or with `cells`, only those whose Voronoi cells share an edge.

    It remembers nothing but a window, so steps at different sites may be mixed freely. `side` is
    LEFT for counter-clockwise and RIGHT for clockwise. `scan` is free for others between steps.
    """

    def __init__(self, points: "Dataset", cells: bool = False) -> None:
        self.points = points
        self.pages = points._pages
        self.step = Step(self.pages, points.bounds, CELLS if cells else 0)
        self.words = self.step.words
        self.scan = Scan(points)
        self._is_site = False

    def visit(self, p: int) -> bool:
        """Move to a point, and say whether it is a site: the lowest index at its position."""
        if p != self.words[P + INDEX]:
            self.points._check_index(p)
            self._is_site = gather(self.pages.words, p, self.words, self.step) > 0
        return self._is_site

    def name(self, index: int) -> int:
        """A point's index in the dataset, for subclasses whose steps read a copy."""
        return index

    def first(self, p: int) -> int:
        """Some neighbour, or -1 if all the points lie at p."""
        self.visit(p)
        q = find_apex(self.words, P, self.step, LEFT)
        if q < 0:
            q = find_apex(self.words, P, self.step, RIGHT)
        if q < 0:  # all points lie on one vertical
            q = wrap(self.points, self.scan, p, -1, 1, False)
        return q

    def apex(self, p: int, q: int, side: int) -> int:
        """The next neighbour of p after q, or -1 if the outside of the hull comes first."""
        words = self.words
        if p != words[P + INDEX]:
            self.visit(p)
        if q != words[R + INDEX]:
            pages = self.pages
            at = pages.locate(q)
            words[R + X] = pages.words[at]
            words[R + Y] = pages.words[at + Y]
            words[R + INDEX] = q
        return find_apex(words, R, self.step, side)

    def turn(self, p: int, q: int, side: int) -> int:
        """The next neighbour of p after q, even across the outside: ClockwiseNextDelaunayEdge."""
        r = self.apex(p, q, side)
        return r if r >= 0 else self.across(p, q, side)

    def across(self, p: int, q: int, side: int) -> int:
        """Where `apex` found the outside: the other hull edge at p, the last in the other sense."""
        return wrap(self.points, self.scan, p, q, -side, False)


class Edges:
    """Each edge between neighbours once, as `p` < `q`. `left` is the apex to its left, or -1."""

    def __init__(self, steps: Neighbours) -> None:
        self.steps = steps
        self.p = self.q = self.left = self._first = self._due = -1
        self._turns = 0

    def restart(self) -> None:
        self.p = self._due = -1

    def advance(self) -> bool:
        steps, p = self.steps, self.p
        while True:
            q = self._due
            while q < 0:
                p += 1
                if p >= steps.pages.count:
                    return False
                if steps.visit(p):
                    q = self._first = steps.first(p)
                    self._turns = steps.pages.count
            r = left = steps.apex(p, q, LEFT)
            if r < 0:
                r = steps.across(p, q, LEFT)
            self._due = -1 if r == self._first else r
            self._turns -= 1
            if self._turns < 0:
                raise INCONSISTENT
            if q > p:
                self.p, self.q, self.left = p, q, left
                return True


def check_edge(points: "Dataset", p: int, q: int) -> None:
    if points.x(p) == points.x(q) and points.y(p) == points.y(q):
        raise ValueError("an edge needs two points at different places")
