"""The verifiers' own Delaunay graph: Guibas and Stolfi's divide and conquer, in O(n log n)."""

from collections.abc import Sequence

from ..._model.operation import GridPoint
from ..plane import cross, in_circle, sites


def delaunay_neighbours(points: Sequence[GridPoint]) -> dict[int, list[int]]:
    """Each site's neighbours, counter-clockwise. Ties on a circle are broken in no set way."""
    index = sites(points)
    mesh = _Mesh()
    if len(index) > 1:
        mesh.build(sorted(index))
    around: dict[int, list[int]] = {site: [] for site in index.values()}
    for first, origin in enumerate(mesh.origin):
        if first not in mesh.deleted and not (ring := around[index[origin]]):
            edge = first
            while not ring or edge != first:
                ring.append(index[mesh.origin[edge ^ 1]])
                edge = mesh.left[edge]
    return around


class _Mesh:
    """Half-edges e and e ^ 1 are twins. `left` and `right` turn around a half-edge's origin."""

    def __init__(self) -> None:
        self.origin: list[GridPoint] = []
        self.left: list[int] = []
        self.right: list[int] = []
        self.deleted: set[int] = set()

    def _edge(self, a: GridPoint, b: GridPoint) -> int:
        edge = len(self.origin)
        self.origin += a, b
        self.left += edge, edge + 1
        self.right += edge, edge + 1
        return edge

    def _splice(self, a: int, b: int) -> None:
        left = self.left
        left[a], left[b] = left[b], left[a]
        self.right[left[a]], self.right[left[b]] = a, b

    def _connect(self, a: int, b: int) -> int:
        edge = self._edge(self.origin[a ^ 1], self.origin[b])
        self._splice(edge, self.right[a ^ 1])
        self._splice(edge ^ 1, b)
        return edge

    def build(self, points: list[GridPoint]) -> tuple[int, int]:
        """Return the hull edges from the first point counter-clockwise and the last clockwise."""
        if len(points) > 3:
            half = len(points) // 2
            return self._merge(*self.build(points[:half]), *self.build(points[half:]))
        a = self._edge(points[0], points[1])
        if len(points) == 2:
            return a, a ^ 1
        b = self._edge(points[1], points[2])
        self._splice(a ^ 1, b)
        turn = cross(*points)
        c = self._connect(b, a) if turn else -1
        return (c ^ 1, c) if turn < 0 else (a, b ^ 1)

    def _merge(self, first: int, low: int, high: int, last: int) -> tuple[int, int]:
        at = self.origin
        while True:
            if cross(at[low], at[low ^ 1], at[high]) > 0:
                low = self.right[low ^ 1]
            elif cross(at[high], at[high ^ 1], at[low]) < 0:
                high = self.left[high ^ 1]
            else:
                break
        base = self._connect(high ^ 1, low)
        first = base ^ 1 if at[low] == at[first] else first
        last = base if at[high] == at[last] else last
        while True:
            a, b = at[base ^ 1], at[base]
            low = self._candidate(self.left, base ^ 1, a, b)
            high = self._candidate(self.right, base, a, b)
            if low < 0 and high < 0:
                return first, last
            if low < 0 or (high >= 0 and in_circle(a, b, at[low ^ 1], at[high ^ 1]) > 0):
                base = self._connect(high, base ^ 1)
            else:
                base = self._connect(base ^ 1, low ^ 1)

    def _candidate(self, turn: list[int], base: int, a: GridPoint, b: GridPoint) -> int:
        """The edge from one end of the base ab to that half's apex, once others are deleted."""
        at, edge = self.origin, turn[base]
        if cross(a, b, at[edge ^ 1]) <= 0:
            return -1
        while in_circle(a, b, at[edge ^ 1], at[turn[edge] ^ 1]) > 0:
            dead, edge = edge, turn[edge]
            for half in (dead, dead ^ 1):
                self._splice(half, self.right[half])
                self.deleted.add(half)
        return edge
