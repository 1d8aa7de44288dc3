"""Voronoi cells clipped to a box, one side at a time.

The sides of a convex cell come in the order of their normals, so the box's sides fall between the
neighbours' at known places. What is left is to decide which have any length. A segment misses a
convex region only if one of the region's sides, or its own line, separates the two.
"""

from array import array

from .._delaunay.step import LEFT, P
from .._delaunay.window import gather
from .._exact.lengths import compare_lengths
from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._store.layout import INDEX, X0, X1, Y0, Y1, X, Y
from .vertex_position import BEYOND_SIDE, MOST_SIDES, ON_SIDE, inner_cell, outcode

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from .._delaunay.neighbours import Neighbours


def _axis_from(x: int, y: int) -> int:
    """The first of the directions right, up, left and down (0 to 3) at or after a vector."""
    if x > 0:
        return 1 if y > 0 else 0
    if x < 0:
        return 3 if y < 0 else 2
    return 1 if y > 0 else 3


def _heading(x: int, y: int) -> int:
    """A bit for each of those directions in which a vector gains."""
    return (1 if x > 0 else 4 if x else 0) | (2 if y > 0 else 8 if y else 0)


class Clipper:
    def __init__(self, steps: "Neighbours", box: "tuple[int, ...]") -> None:
        points = steps.points
        x0, y0, x1, y1 = self._box = tuple(box)
        points._check_place(x0, y0)
        points._check_place(x1, y1)
        if x0 >= x1 or y0 >= y1:
            raise ValueError("the box must be x0, y0, x1, y1, with x0 < x1 and y0 < y1")
        self._steps = steps
        self._sides = array("I", bytes(4 * MOST_SIDES))
        self._x = self._y = 0  # from the site to the neighbour that `_look_at` saw last

    def cells(
        self, sites: "Iterable[int]", sites_only: bool, record: "list[int]"
    ) -> "Iterator[list[int]]":
        steps, box, sides = self._steps, self._box, self._sides
        words, step = steps.words, steps.step
        for p in sites:
            pages = steps.pages
            if p != words[P + INDEX] and not gather(pages.words, p, words, step) and sites_only:
                continue
            record[0] = p
            count = inner_cell(words, sides, step, box)
            for side in range(count):
                record[1] = sides[side]
                yield record
            if count:
                continue

            first = steps.first(p)
            if first < 0:
                for side in range(-1, -5, -1):
                    record[1] = side
                    yield record
                continue
            inside = box[X0] < words[P + X] < box[X1] and box[Y0] < words[P + Y] < box[Y1]
            if not inside and self._misses_box(p, first):
                continue

            # The side q runs from the outcode `before` to `after`, which are -1 at infinity.
            q = steps.apex(p, first, LEFT)
            before = outcode(words, box) if q >= 0 else -1
            if q < 0:
                q = steps.across(p, first, LEFT)
            for _ in range(pages.count):
                r = steps.apex(p, q, LEFT)
                after = outcode(words, box) if r >= 0 else -1
                if not (before and after) or self._has_edge(q, before, after):
                    record[1] = q
                    yield record
                if r < 0:
                    r = steps.across(p, q, LEFT)
                axes = self._axes_between(q, r) if after else 0
                for axis in range(axes & 3, (axes & 3) + (axes >> 2)):
                    if self._has_box_side(p, axis & 3, q, r, after, inside):
                        record[1] = -1 - (axis & 3)
                        yield record
                if q == first:
                    break
                q, before = r, after
            else:
                raise INCONSISTENT

    def _look_at(self, q: int) -> None:
        steps = self._steps
        cache, at = steps.pages.words, steps.pages.locate(q)
        self._x, self._y = cache[at] - steps.words[P + X], cache[at + Y] - steps.words[P + Y]

    def _heading_to(self, q: int) -> int:
        self._look_at(q)
        return _heading(self._x, self._y)

    def _excess(self, corner: int) -> int:
        """1 if a corner of the box is nearer to that neighbour than to the site, 0 or -1.

        The side along axis n runs from the corner n to n + 1.
        """
        box, words = self._box, self._steps.words
        x, y = box[X0 if corner & 2 else X1], box[Y1 if corner + 1 & 2 else Y0]
        qx, qy = words[P + X] + self._x, words[P + Y] + self._y
        return compare_lengths(x - words[P + X], y - words[P + Y], x - qx, y - qy)

    def _misses_box(self, p: int, first: int) -> bool:
        """Whether the cell has vertices, and lies on or beyond one side of the box."""
        steps, q = self._steps, first
        common, seen = 15, False
        for _ in range(steps.pages.count):
            r = steps.apex(p, q, LEFT)
            if r >= 0:
                common &= outcode(steps.words, self._box)
                seen = True
            else:
                r = steps.across(p, q, LEFT)
                self._look_at(q)
                common &= ~_heading(self._y, -self._x)
                self._look_at(r)
                common &= ~_heading(-self._y, self._x)
            q = r
            if q == first or not common:
                break
        return seen and common > 0

    def _has_edge(self, q: int, before: int, after: int) -> bool:
        self._look_at(q)
        before = _heading(self._y, -self._x) if before < 0 else before
        after = _heading(-self._y, self._x) if after < 0 else after
        if before & after:
            return False
        low = high = 0
        for corner in range(4):
            excess = self._excess(corner)
            low, high = min(low, excess), max(high, excess)
        return low < 0 < high

    def _axes_between(self, q: int, r: int) -> int:
        """The first axis from q's normal on, plus 4 for each one that comes before r's."""
        self._look_at(q)
        x, y = self._x, self._y
        self._look_at(r)
        axis = _axis_from(x, y)
        count = _axis_from(self._x, self._y) - axis & 3
        return axis + 4 * (count or (4 if orient(0, 0, x, y, self._x, self._y) <= 0 else 0))

    def _has_box_side(self, p: int, axis: int, q: int, r: int, vertex: int, inside: bool) -> bool:
        """The vertex between q and r, if there is one, is as far as the cell goes that way."""
        if inside and vertex == (ON_SIDE | BEYOND_SIDE) << axis:
            return True  # the way to the vertex leaves the box by this side
        if inside and vertex < 0 and not (self._heading_to(q) | self._heading_to(r)) & 1 << axis:
            return True  # and so does the way straight out
        if not vertex & BEYOND_SIDE << axis and not (
            vertex & ON_SIDE << axis and self._heading_to(q) == 1 << axis
        ):
            return False
        steps = self._steps
        if self._cuts_off(q, axis):
            return False
        for _ in range(steps.pages.count):
            if r == q:
                break
            if self._cuts_off(r, axis):
                return False
            r = steps.turn(p, r, LEFT)
        return True

    def _cuts_off(self, q: int, axis: int) -> bool:
        """Of a neighbour's side and the box's that coincide and face one way, the box's counts."""
        heading = self._heading_to(q)
        a, b = self._excess(axis), self._excess(axis + 1)
        return a >= 0 <= b and (a + b > 0 or heading != 1 << axis)
