"""The corners of a visibility polygon as grid coordinates."""

from .._exact.divide import rounded
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .view import View

# Five registers. The largest value is twice a cross product times a coordinate, below 2^93.
_WHOLE = const(0)
_PART = const(1)
_SUM = const(2)
_DOUBLE = const(3)
_SPARE = const(4)


def positions(view: "View", corners: "Iterator[list[int]]") -> "Iterator[list[int]]":
    """Overwrite each corner with its x and y, rounded to the grid. A half goes up."""
    return _positions(view, corners, Wide(5, 94))


def _positions(view: "View", corners: "Iterator[list[int]]", wide: Wide) -> "Iterator[list[int]]":
    for corner in corners:
        view.load(corner[0])
        x, y = view.ax, view.ay
        if corner[1] >= 0:
            # The shadow of v on the edge ab is v (a x b) / (v x (b - a)).
            view.pages.work()
            view.load(corner[1])
            wide.products(_PART, view.ax, view.by, -view.ay, view.bx)
            wide.products(_WHOLE, x, view.by - view.ay, -y, view.bx - view.ax)
            if wide.sign(_WHOLE) <= 0:
                raise INCONSISTENT
            x, y = _stretch(wide, x), _stretch(wide, y)
        corner[0], corner[1] = view.x + x, view.y + y
        yield corner


def _stretch(wide: Wide, value: int) -> int:
    wide.scale(_SUM, _PART, value)
    return rounded(wide, _SUM, _WHOLE, _DOUBLE, _SPARE)
