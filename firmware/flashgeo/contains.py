"""The inside test: one ray, and the side of the first edge that it meets."""

from ._polygon.ray import Ray
from ._runtime.compiler import TYPE_CHECKING
from ._store.layout import X0, X1, Y0, Y1

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("Fence",)

_LOCATIONS = ("outside", "boundary", "inside")


class Fence:
    """A polygon to test points against. It may have holes and several parts."""

    def __init__(self, polygon: "Dataset") -> None:
        polygon._check_polygon()
        self._polygon = polygon
        self._ray = Ray(polygon)

    def location(self, x: int, y: int) -> str:
        """Say whether a grid point is "inside", on the "boundary" or "outside". Allocates nothing.

        A point in a hole is outside, and so is one that is too far away for the grid.
        """
        box = self._polygon.bounds
        if isinstance(x, int) and not (box[X0] <= x <= box[X1] and box[Y0] <= y <= box[Y1]):
            return _LOCATIONS[0]
        self._polygon._check_place(x, y)
        return _LOCATIONS[self._ray.location(x, y) + 1]
