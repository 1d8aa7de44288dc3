"""Find a table's header, and which of its columns are the coordinates."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ..numerals import angle, is_missing, is_number
from ..options import ReadOptions
from ..wording import listed, quoted

_LONGITUDES = frozenset(
    {"lon", "lng", "long", "longitude", "longitud", "longitudine", "lange", "laenge"}
    | {"langengrad", "laengengrad", "lengtegraad"}
)
_LATITUDES = frozenset(
    {"lat", "latitude", "latitud", "latitudine", "breite", "breitengrad", "breedtegraad"}
)
_PAIRS = (
    (_LONGITUDES, _LATITUDES),
    (frozenset({"x", "xcoord", "xpos", "posx"}), frozenset({"y", "ycoord", "ypos", "posy"})),
    (frozenset({"easting", "east", "rechtswert"}), frozenset({"northing", "north", "hochwert"})),
)
_GEOMETRY = frozenset({"wkt", "geometry", "geom", "the_geom"})
_UNITS = frozenset({"deg", "degrees", "dd", "m", "mm", "cm", "km", "ft"})

Row = Sequence[str]


@dataclass(frozen=True)
class Layout:
    """Where a table's data is. A column of WKT is both `x` and `y`."""

    header: int | None
    """The index of the row that names the columns."""
    start: int
    names: list[str]
    x: int
    y: int

    def title(self, column: int) -> str:
        """A column as messages name it."""
        named = column < len(self.names) and self.names[column]
        return f"column {quoted(named) if named else column + 1}"

    @property
    def is_geographic(self) -> bool:
        """Whether the columns are named like longitude and latitude."""
        return bool(
            self.names
            and _LONGITUDES.intersection(words(self.names[self.x]))
            and _LATITUDES.intersection(words(self.names[self.y]))
        )


def words(name: str) -> list[str]:
    """The lower-case words of a column's name, without accents or a unit in brackets."""
    name = re.sub(r"(?<=\w)\s?[(\[].*", "", name[:100])
    name = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=GPS)(?=L)", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _cleaned(row: Row) -> list[str]:
    names = [" ".join(cell.split()) for cell in row]
    return [names[0].lstrip("#%/ "), *names[1:]]


def coordinate_columns(names: Row) -> tuple[list[int], list[int]]:
    """The columns named like x and like y. A whole name beats a word of a longer one."""
    split = [words(name) for name in names]
    for pair in _PAIRS:
        xs, ys = (
            [i for i, name in enumerate(split) if known.intersection(name) and _is_bare(name)]
            or [i for i, name in enumerate(split) if known.intersection(name)]
            for known in pair
        )
        if xs and ys and len({*xs, *ys}) > 1:
            return xs, ys
    geometry = [i for i, name in enumerate(names) if name.casefold() in _GEOMETRY]
    return geometry[:1], geometry[:1]


def _is_bare(name: list[str]) -> bool:
    return _UNITS.issuperset(name[1:])


def _named(names: Row, wanted: str | int | None) -> list[int]:
    if not isinstance(wanted, str):
        return []
    wanted = " ".join(wanted.split())
    return [i for i, name in enumerate(names) if name == wanted] or [
        i for i, name in enumerate(names) if name.casefold() == wanted.casefold()
    ]


def _numbered(wanted: str | int | None) -> int | None:
    return int(str(wanted)) - 1 if re.fullmatch(r"[1-9][0-9]{0,8}", str(wanted)) else None


def names_coordinates(row: Row, options: ReadOptions) -> bool:
    """Whether a row has the names that --x and --y give, or else any known pair of names."""
    names = _cleaned(row)
    wanted = [name for name in (options.x, options.y) if name and _numbered(name) is None]
    if wanted:
        return all(_named(names, name) for name in wanted)
    return bool(coordinate_columns(names)[0])


def _is_unnamed_frame(row: Row) -> bool:
    """Whether a row is the header that pandas writes for columns with no names."""
    return len(row) > 2 and list(row) == ["", *map(str, range(len(row) - 1))]


def _is_data(row: Row) -> bool:
    return sum(map(is_number, row)) >= 2 and not _is_unnamed_frame(row)


def width(row: Row) -> int:
    """The number of cells, less any empty ones at the end."""
    size = len(row)
    while size and not row[size - 1].strip():
        size -= 1
    return size


def _find_header(rows: Sequence[Row], options: ReadOptions) -> tuple[int | None, int]:
    """The header, if there is one, and the first row of data."""
    named = [i for i, row in enumerate(rows) if names_coordinates(row, options)]
    # A title, or a row of data, can mention x and y too. The real header has numbers under them.
    for index in named:
        xs, ys = coordinate_columns(_cleaned(rows[index]))
        below = rows[index + 1] if index + 1 < len(rows) else ()
        if not xs or all(any(map(is_number, below[i : i + 1])) for i in (xs[0], ys[0])):
            first = next(i for i in named if rows[i] == rows[index])
            return first, first + 1
    first = next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))
    if named and named[0] < first:
        index = max((i for i in named if i < first), key=lambda i: width(rows[i]))
        return index, index + 1
    if first == len(rows):
        return (0, 1) if width(rows[0]) > 1 and not any(map(is_number, rows[0])) else (None, 0)
    # A row that is data but for a gap belongs to the data, so that it is not taken for a title.
    numeric = [i for i, cell in enumerate(rows[first]) if is_number(cell)]
    while first and _is_broken_data(rows[first - 1], numeric):
        first -= 1
    above = rows[first - 1] if first else ()
    is_header = sum(bool(cell.strip()) for cell in above) >= 2 and len(above) >= width(rows[first])
    return (first - 1 if is_header else None), first


def _is_broken_data(row: Row, numeric: list[int]) -> bool:
    cells = [row[i] for i in numeric if i < len(row) and row[i].strip()]
    if not cells or _is_unnamed_frame(row):
        return False
    return any(map(is_number, cells)) or all(map(is_missing, cells))


def find_layout(rows: Sequence[Row], options: ReadOptions) -> Layout:
    """Work out the layout from a table's first rows, none of which is empty."""
    header, start = _find_header(rows, options)
    names = [] if header is None else _cleaned(rows[header])
    body = rows[start:]
    size = len(names) or max(map(len, body))
    xs, ys = coordinate_columns(names)
    if not xs and (options.x is None or options.y is None):
        xs, ys = _by_content(names, body, size)
    x, y = _choose(xs, names, size, options.x, "x"), _choose(ys, names, size, options.y, "y")
    if x == y and (not names or names[x].casefold() not in _GEOMETRY):
        raise InputError(f"Column {x + 1} cannot be both coordinates; name two with --x and --y.")
    return Layout(header, start, names, x, y)


def named_times(names: Row, size: int, wanted: str | int) -> tuple[int, ...]:
    """The column that --time names, or its two: the date's and the time of day's."""
    parts = [wanted] if _named(names, wanted) else [*str(wanted).split(",", 1)]
    return tuple(_choose([], names, size, part, "time") for part in parts)


def _choose(found: list[int], names: Row, size: int, wanted: str | int | None, axis: str) -> int:
    if wanted is not None:
        column = _numbered(wanted)
        numbered = [column] if column is not None and column < size else []
        found = numbered or _named(names, wanted)
    if not found:
        known = f" or one of {listed(names)}" if names else ""
        raise InputError(
            f"There is no column {quoted(wanted)}; give --{axis} a number from 1 to {size}{known}."
        )
    if len(found) > 1:
        raise InputError(
            f"Columns {listed(names[i] for i in found)} could each be {axis}; choose one with "
            f"--{axis}, by name or by number from 1."
        )
    return found[0]


def _by_content(names: Row, body: Sequence[Row], size: int) -> tuple[list[int], list[int]]:
    """Choose the coordinates when no names tell, which is only safe with two numeric columns."""
    cells: list[list[str]] = [[] for _ in range(size)]
    for row in body:
        for column, cell in zip(cells, row, strict=False):
            if not is_missing(cell):
                column.append(cell)
    numeric = [
        i for i, column in enumerate(cells) if 2 * sum(map(is_number, column)) >= len(column) > 0
    ]
    sides = {i: found[1] for i in numeric if (found := angle(cells[i][0]))}
    east = [i for i, side in sides.items() if side in ("E", "W")]
    north = [i for i, side in sides.items() if side in ("N", "S")]
    if len(east) == len(north) == 1:
        return east, north
    shown = f" (it has {listed(names)})" if names else ""
    if len(numeric) < 2:
        raise InputError(
            f"The input has no two columns of numbers{shown}; give a table of x and y, and name "
            "an unusual separator with --delimiter."
        )
    x, y = numeric[:2]
    contrary = names and any(
        pair[1].intersection(words(names[x])) or pair[0].intersection(words(names[y]))
        for pair in _PAIRS
    )
    if len(numeric) > 2 or contrary:
        why = "no two are named like x and y" if names else "there is no header"
        raise InputError(
            f"The table has {len(numeric)} columns of numbers and {why}{shown}; choose the "
            f"coordinates with --x and --y, such as --x {x + 1} --y {y + 1}."
        )
    return [x], [y]
