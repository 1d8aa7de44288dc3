"""Plane graphs as lists of vertices and edges: Triangle's .poly and .node, and a plainer layout."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice

from ...errors import InputError
from ..wording import quoted
from . import limits
from .shapes import Shapes

Line = tuple[int, list[str]]

_COUNT = re.compile(r"[0-9]{1,9}")


def _lines(text: str) -> Iterator[Line]:
    for number, match in enumerate(re.finditer(r"(?m)^([^#\n]*).*$", text), 1):
        if fields := match[1].split():
            yield number, fields


def _are_counts(fields: list[str]) -> bool:
    return all(map(_COUNT.fullmatch, fields))


def is_triangle(text: str) -> bool:
    """Whether text starts as Triangle's files do, and has as many numbered vertices as it says."""
    lines = _lines(text)
    _, head = next(lines, (0, []))
    if len(head) != 4 or not _are_counts(head) or head[1] != "2" or head[3] not in ("0", "1"):
        return False
    size, vertices = 3 + int(head[2]) + int(head[3]), 0
    for index, (_, fields) in enumerate(islice(lines, int(head[0]))):
        vertices += len(fields) == size and fields[0] in (str(index), str(index + 1))
    _, after = next(lines, (0, []))
    return vertices == int(head[0]) > 0 and len(after) <= 2


def read_triangle(text: str, shapes: Shapes, node_text: Callable[[], str]) -> None:
    """Read a .poly file, whose vertices may be in a .node file, or a .node file alone."""
    lines = _lines(text)
    numbers = _read_vertices(lines, shapes) or _read_vertices(_lines(node_text()), shapes)
    head = next(lines, None)
    if head is None:
        return
    for line, fields in _section(head, lines, "edges"):
        ends = [numbers.get(field.lstrip("0")) for field in fields[1:3]]
        if len(ends) < 2 or ends[0] is None or ends[1] is None:
            raise InputError(f"The edge in line {line} does not join two vertices; correct it.")
        shapes.lines.append((ends[0], ends[1]))
    for noun in ("hole marker", "region marker"):
        if head := next(lines, None):
            count = sum(1 for _ in _section(head, lines, noun + "s"))
            shapes.left_out[noun, "(a graph is triangulated over its whole hull)"] += count


def _section(head: Line, lines: Iterator[Line], what: str) -> Iterator[Line]:
    line, fields = head
    if not _COUNT.fullmatch(fields[0]):
        raise InputError(
            f"Line {line} has {quoted(fields[0])} where Triangle's format has the number of "
            f"{what}; correct it."
        )
    limits.check_positions(int(fields[0]))
    for _ in range(int(fields[0])):
        item = next(lines, None)
        if item is None:
            raise InputError(
                f"The file ends before the {fields[0]} {what} that line {line} announces; "
                "copy it again."
            )
        yield item


def _read_vertices(lines: Iterator[Line], shapes: Shapes) -> dict[str, int]:
    """Returns the index of each vertex by its number in the file, without leading zeros."""
    numbers: dict[str, int] = {}
    head = next(lines, (1, ["0"]))
    if head[1][1:2] not in ([], ["2"]):
        raise InputError(f"Line {head[0]} does not announce 2 dimensions; give a plane graph.")
    attributes = int(head[1][2]) if head[1][2:] and _COUNT.fullmatch(head[1][2]) else 0
    for line, fields in _section(head, lines, "vertices"):
        name, x, y = [*fields, "", ""][:3]
        if name.lstrip("0") in numbers:
            raise InputError(f"Line {line} repeats the vertex number {quoted(name)}; correct it.")
        if shapes.add(x, y, f"line {line}"):
            numbers[name.lstrip("0")] = len(shapes.xs) - 1
            values = fields[3 : 3 + attributes]
            shapes.attach({f"attribute_{i}": value for i, value in enumerate(values, 1)})
    return numbers


def is_plain(text: str) -> bool:
    """Whether text is two counts, then exactly that many rows `x y` and that many edges."""
    lines = _lines(text)
    _, head = next(lines, (0, []))
    if len(head) != 2 or not _are_counts(head):
        return False
    vertices, edges = map(int, head)
    if vertices < 3 or not edges or vertices + edges > text.count("\n"):
        return False
    rows = [fields for _, fields in lines]
    return (
        len(rows) == vertices + edges
        and all(len(fields) == 2 for fields in rows)
        and all(_are_counts(edge) and max(map(int, edge)) < vertices for edge in rows[vertices:])
    )


def read_plain(text: str, shapes: Shapes) -> None:
    """Read what `is_plain` accepts. Edges number the vertices from 0."""
    lines = _lines(text)
    count = int(next(lines)[1][0])
    for line, (x, y) in islice(lines, count):
        if not shapes.add(x, y, f"line {line}"):
            raise InputError(f"The vertex in line {line} of a graph cannot be skipped; correct it.")
    shapes.lines += [(int(a), int(b)) for _, (a, b) in lines]
    shapes.notes.append(
        "The first line counts the vertices and edges of a graph; --delimiter space reads every "
        "line as a point instead."
    )
