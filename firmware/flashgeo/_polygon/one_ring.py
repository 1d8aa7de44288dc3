"""What shortest paths and visibility ask of their input: one ring, and points that it holds."""

from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .._store.pages import TURN

if TYPE_CHECKING:
    from .._store.records import Dataset
    from .ray import Ray

# Made in advance, for when the heap is locked and the full message cannot be built.
_OUTSIDE = ValueError("the point is outside the polygon; choose one inside or on its boundary")


def check_one_ring(data: "Dataset") -> None:
    """Refuse all but a polygon of one ring."""
    data._check_polygon()
    if data._chains != 1:
        raise DatasetError(
            "the polygon has holes or several parts (%d rings); give one ring" % data._chains
        )


def check_inside(data: "Dataset", ray: "Ray", x: int, y: int, name: str) -> int:
    """Refuse a point outside the polygon, calling it `name`. Allocates only in order to refuse.

    Returns the lowest edge that holds the point, or -1 if it is strictly inside.
    """
    data._check_place(x, y)
    if ray.location(x, y) >= 0:
        return ray.under
    try:
        from .refusal import refusal

        data._pages.work(TURN)
        error = refusal(data, x, y, name)
    except MemoryError:
        error = _OUTSIDE
    raise error
