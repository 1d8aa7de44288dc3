"""The table of operations. The command, the host API and the regression runner all read it.

An operation's code is in the module of its name, in `polygons` if it takes those and otherwise in
`points`. That is imported only when it runs.
"""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from ..errors import InputError

if TYPE_CHECKING:
    from .._model.operation import Operation

Kind = Literal["points", "polygon", "graph"]


@dataclass(frozen=True)
class Entry:
    """What can be said of an operation without importing it.

    `needs` and `allows` name its options as the command spells them, without the dashes.
    `corners` is how many positions each feature has, if that is fixed. On the board, it calls
    the public `module` of its own name, and those in `also_calls`.
    """

    name: str
    summary: str
    kinds: tuple[Kind, ...]
    needs: tuple[str, ...] = ()
    allows: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    corners: int | None = None
    also_calls: tuple[str, ...] = ()

    @property
    def module(self) -> str:
        return self.name.replace("-", "_")

    def load(self) -> Operation:
        folder = "polygons" if "polygon" in self.kinds else "points"
        module = import_module(f"{__name__}.{folder}.{self.module}")
        operation: Operation = module.OPERATION
        return operation


_POINTS: tuple[Kind, ...] = ("points",)
_POLYGON: tuple[Kind, ...] = ("polygon",)

TABLE = {
    entry.name: entry
    for entry in (
        Entry("hull", "convex hull", _POINTS),
        Entry("delaunay", "Delaunay triangulation", _POINTS, corners=3),
        Entry("voronoi", "Voronoi diagram", _POINTS, allows=("bbox",)),
        Entry(
            "emst",
            "Euclidean minimum spanning tree",
            _POINTS,
            methods=("face-walk", "s-net", "boruvka"),
            corners=2,
        ),
        Entry("rng", "relative neighbourhood graph", _POINTS, corners=2),
        Entry("empty-circle", "largest empty circle", _POINTS, corners=1),
        Entry("enclosing-circle", "smallest enclosing circle", _POINTS, corners=1),
        Entry(
            "nearest",
            "nearest point",
            _POINTS,
            needs=("at",),
            allows=("value", "repeats"),
            corners=1,
            also_calls=("repeats",),
        ),
        Entry(
            "interpolate",
            "interpolated reading",
            _POINTS,
            needs=("at", "value"),
            allows=("repeats",),
            corners=1,
        ),
        Entry("triangulate", "triangulation", ("points", "polygon", "graph"), corners=3),
        Entry("trapezoids", "trapezoidal decomposition", _POLYGON),
        Entry(
            "contains",
            "point in polygon",
            _POLYGON,
            needs=("at",),
            corners=1,
            also_calls=("boundary",),
        ),
        Entry(
            "path",
            "shortest path",
            _POLYGON,
            needs=("from", "to"),
            methods=("cone", "partition"),
        ),
        Entry(
            "visibility",
            "visibility polygon",
            _POLYGON,
            needs=("at",),
            methods=("walk", "random-split", "median-split"),
        ),
    )
}


def find(name: str) -> Entry:
    """Return the named operation's row, or raise InputError."""
    if name not in TABLE:
        raise InputError(f"There is no operation {name!r}: choose from {', '.join(TABLE)}.")
    return TABLE[name]
