"""Each edge between neighbours once, tile by tile."""

from .._delaunay.step import LEFT
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT

if TYPE_CHECKING:
    from .sites import Tiles


class TiledEdges:
    """Works as `Edges` does, in the indices of the tiles. It is p's name that is less than q's."""

    def __init__(self, tiles: "Tiles") -> None:
        self.steps = tiles
        self.p = self.q = self.left = self._first = self._due = -1
        self._turns = 0
        self._sites = tiles.sites()

    def advance(self) -> bool:
        steps, p = self.steps, self.p
        while True:
            q = self._due
            if q < 0:
                for p in self._sites:
                    q = self._first = steps.first(p)
                    if q >= 0:
                        break
                else:
                    return False
                self._turns = steps.pages.count
            left = steps.apex(p, q, LEFT)
            r = left if left >= 0 else steps.across(p, q, LEFT)
            self._due = -1 if r == self._first else r
            self._turns -= 1
            if self._turns < 0:
                raise INCONSISTENT
            if steps.name(q) > steps.name(p):
                self.p, self.q, self.left = p, q, left
                return True
