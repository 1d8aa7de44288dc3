"""Turn the calls that give one answer into iterators of records, as docs/frame-format.md has them.

Each is named after its module, and gets its answer just as a user's program would.
`library` is the package, with the job's modules imported.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


def _prepared(module: "Any", data: "Any") -> "Any":
    """Allocate what a function's first call would, so that the call can run with the heap locked.

    The later names are those in copies of the first release.
    """
    names = "_Workspace", "_Finder", "_Interpolator", "Search"
    return data._shared(next(getattr(module, name) for name in names if hasattr(module, name)))


def _nearest(library: "Any", points: "Any", x: int, y: int, *choice: "Any") -> "Iterator[Any]":
    """A `choice` of a column and of `repeats` asks for the reading too."""
    _prepared(library.nearest, points)
    if choice:
        points._shared(library.repeats._trail)
        found = _index(library.nearest.nearest, points, x, y)
        return _with_reading(library.repeats.reading, points, found, choice, [0, 0, 0])
    return _index(library.nearest.nearest, points, x, y)


def _index(nearest: "Any", points: "Any", x: int, y: int) -> "Iterator[int]":
    index = nearest(points, x, y)
    if index is not None:
        yield index


def _with_reading(
    reading: "Any", points: "Any", found: "Any", choice: "Any", record: "Any"
) -> "Iterator[Any]":
    for index in found:
        value = reading(points, index, choice[0], choice[1])
        record[0], record[1], record[2] = index, 0 if value is None else 1, value or 0
        yield record


def _interpolate(library: "Any", points: "Any", *query: "Any") -> "Iterator[list[int]]":
    """The corners are for the host's check. To `locate` them again would double the time."""
    workspace = _prepared(library.interpolate, points)
    return _value(library.interpolate.interpolate, points, query, workspace.record)


def _value(interpolate: "Any", points: "Any", query: "Any", record: "Any") -> "Iterator[Any]":
    if len(query) > 3:
        value = interpolate(points, query[0], query[1], query[2], query[3])
    else:  # as the first release takes it
        value = interpolate(points, query[0], query[1], query[2])
    record[0], record[1] = 0 if value is None else 1, value or 0
    yield record


def _only_circle(find: "Any", points: "Any") -> "Iterator[list[int]]":
    circle = find(points)
    if circle:
        yield circle.indices


def _empty_circle(library: "Any", points: "Any", workspace: "Any" = None) -> "Iterator[Any]":
    if workspace is not None:
        points._circle_workspace = workspace
    _prepared(library.empty_circle, points)
    return _only_circle(library.empty_circle.empty_circle, points)


def _enclosing_circle(library: "Any", points: "Any") -> "Iterator[list[int]]":
    _prepared(library.enclosing_circle, points)
    return _only_circle(library.enclosing_circle.enclosing_circle, points)


def _contains(library: "Any", polygon: "Any", x: int, y: int) -> "Iterator[list[int]]":
    fence, boundary = library.contains.Fence(polygon), library.boundary.Boundary(polygon)
    return _location(fence, boundary, x, y, [0, 0])


def _location(fence: "Any", boundary: "Any", x: int, y: int, record: "Any") -> "Iterator[Any]":
    record[0] = ("outside", "boundary", "inside").index(fence.location(x, y)) - 1
    record[1] = boundary.nearest(x, y)
    yield record


def _path(library: "Any", polygon: "Any", method: str, *ends: int, workspace: "Any") -> "Any":
    return library.path.Planner(polygon, method, workspace).path(*ends)
