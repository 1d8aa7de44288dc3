"""What `path` and `visibility` ask of their input: one ring, and points that it holds."""

from decimal import Decimal

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint
from ..._verify.plane import cross
from ..._verify.rings import location, nearest_edge
from ...errors import InputError


def require_one_ring(polygon: Dataset, operation: str) -> None:
    """Refuse a polygon with holes or several parts."""
    points = polygon.points
    holes = [
        ring
        for ring in polygon.chains[1:]
        if sum(cross(points[ring[0]], points[i], points[i + 1]) for i in ring[:-1]) < 0
    ]
    parts = len(polygon.chains) - len(holes)
    if parts > 1:
        raise InputError(
            f"The polygon has {parts} parts, and {operation} needs a single ring; "
            "give only the outer ring of the part that you need."
        )
    if holes:
        place = polygon.grid.describe(*points[holes[0][0]])
        which = "a hole" if len(holes) == 1 else f"{len(holes)} holes, the first"
        raise InputError(
            f"The polygon has {which} at {place}, and {operation} needs a single ring; "
            "give only the outer ring."
        )


def require_inside(polygon: Dataset, point: GridPoint, name: str) -> None:
    """Refuse a point outside the polygon. `name` is what to call it, such as "viewpoint"."""
    if location(polygon, point) >= 0:
        return
    grid = polygon.grid
    squared, nearest, _ = nearest_edge(polygon, point)
    distance = f"{Decimal(f'{grid.length(squared):.6g}'):f}{' m' if grid.geographic else ''}"
    raise InputError(
        f"The {name} {grid.describe(*point)} is {distance} outside the polygon, whose nearest "
        f"point is {grid.describe(*nearest)}; choose a point inside or on the boundary."
    )
