"""Turn from one neighbour of a site to the next: what the algorithms on point sets are made of."""

from ._errors import INCONSISTENT
from ._port import TYPE_CHECKING, const
from ._scan import Scan
from ._star import Star, apex, visit
from ._wrap import wrap

if TYPE_CHECKING:
    from .dataset import Dataset

# As in `_star` and `_pages`.
_P = const(0)
_R = const(6)
_REACH = const(16)
_BOX = const(69)


class Neighbours:
    """Delaunay neighbours; or with `cells`, only those whose Voronoi cells share an edge.

    It remembers nothing but a window, so steps at different sites may be mixed freely. `side` is 1
    for counter-clockwise and -1 for clockwise. `scan` is free for others between steps.
    """

    def __init__(self, points: "Dataset", cells: bool = False) -> None:
        self.points = points
        self.pages = points._pages
        self.star = Star(self.pages, points.bounds, 2 if cells else 0)
        self.words = self.star.words
        self.scan = Scan(points)
        self._is_site = False

    def visit(self, p: int) -> bool:
        """Move to a point, and say whether it is a site: the lowest index at its position."""
        if p != self.words[_P + 2]:
            pages = self.pages
            self.points._check_index(p)
            pages.work()
            self._is_site = visit(pages.words, p, self.words, self.star) > 0
        return self._is_site

    def jump_to(self, p: int, gap: int) -> None:
        """Size the window anew, by p's leaf and by a `gap` in the points that is known beside p."""
        cache = self.pages.words
        self.pages._enclose(_BOX, 0, p >> 4, (p >> 4) + 1)
        reach = (cache[_BOX + 2] - cache[_BOX] >> 2) + (cache[_BOX + 3] - cache[_BOX + 1] >> 2)
        self.words[_REACH] = max(reach, gap)

    def first(self, p: int) -> int:
        """Some neighbour, or -1 if all the points lie at p."""
        self.visit(p)
        q = apex(self.words, _P, self.star, 1)
        if q < 0:
            q = apex(self.words, _P, self.star, -1)
        if q < 0:  # all points lie on one vertical
            q = wrap(self.points, self.scan, p, -1, 1, False)
        return q

    def apex(self, p: int, q: int, side: int) -> int:
        """The next neighbour of p after q, or -1 if the outside of the hull comes first."""
        words = self.words
        if p != words[_P + 2]:
            self.visit(p)
        if q != words[_R + 2]:
            pages = self.pages
            at = pages.locate(q)
            words[_R] = pages.words[at]
            words[_R + 1] = pages.words[at + 1]
            words[_R + 2] = q
        return apex(words, _R, self.star, side)

    def turn(self, p: int, q: int, side: int) -> int:
        """The next neighbour of p after q, even across the outside."""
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
            r = left = steps.apex(p, q, 1)
            if r < 0:
                r = steps.across(p, q, 1)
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
