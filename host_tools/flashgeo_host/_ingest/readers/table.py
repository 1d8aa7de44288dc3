"""Rows of text to positions and value columns, whatever file the rows came from."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, islice

from ...errors import InputError
from .. import numerals
from ..timestamps import Timestamps
from ..wording import quoted
from . import geojson, limits, wkt
from .header import Layout, Row, find_layout, named_times, width
from .shapes import Cell, Shapes
from .time_columns import cells_of, find_times, find_unnamed_times

SAMPLE_ROWS = 100
"""The header must be among this many rows."""

_UNIT = re.compile(
    r"[(\[]?(?:[mck]?m|ft|in|px|met(?:er|re)s?|\xb0 ?[NE]?|dd"
    r"|deg(?:rees?)?(?:[_ ]?(?:[NE]|north|east))?)[)\]]?",
    re.IGNORECASE,
)
_THREE_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


class Table:
    """Reads numbered rows into `shapes`. `unit` is what messages call a row."""

    def __init__(self, shapes: Shapes, unit: str, delimiter: str | None = None) -> None:
        self.shapes, self.unit, self.delimiter = shapes, unit, delimiter
        self.options = shapes.options
        self.lines: list[int] = []

    def read(self, rows: Iterable[tuple[int, Row]]) -> None:
        """Read the whole table."""
        filled: Iterator[tuple[int, Row]] = (
            (line, row) for line, row in rows if "".join(row).strip()
        )
        if self.options.x is None and self.options.y is None:
            filled = _unstacked(filled)
        sample = list(islice(filled, SAMPLE_ROWS))
        if not sample:
            raise InputError("The input is empty; give one that holds coordinates.")
        layout = find_layout([row for _, row in sample], self.options)
        titles = layout.start - (layout.header is not None)
        self.shapes.left_out[self.unit, "of titles or comments"] += titles
        header = None if layout.header is None else sample[layout.header][1]
        columns = self._columns(chain(sample[layout.start :], filled), layout, header)
        if layout.x == layout.y:
            self._read_geometries(columns, layout)
            return
        self.shapes.axes = f"x is {layout.title(layout.x)} and y is {layout.title(layout.y)}"
        self.shapes.geographic, self.shapes.reason = layout.is_geographic, ""
        numbers = _Numbers(self, columns, layout)
        xs, ys = numbers.coordinates(layout.x, "EW"), numbers.coordinates(layout.y, "NS")
        kept = self._keep(xs, ys, columns[layout.x], columns[layout.y])
        for index, name in _value_names(layout, len(columns)):
            cells = numbers.values(index, name)
            self.shapes.values[name] = cells if kept is None else [cells[row] for row in kept]
        self.shapes.timestamps += self._timestamps(columns, layout, kept)

    def _timestamps(
        self, columns: list[list[str]], layout: Layout, kept: list[int] | None
    ) -> Iterator[Timestamps]:
        if self.options.time == "":
            return
        if self.options.time is not None:
            choices = [(named_times(layout.names, len(columns), self.options.time), True)]
        elif layout.names:
            choices = list(find_times(layout.names, columns))
        else:
            choices = [(choice, True) for choice in find_unnamed_times(columns)]
        lines = self.lines if kept is None else [self.lines[row] for row in kept]
        for choice, is_expected in choices:
            cells = cells_of(choice, columns)
            yield Timestamps(
                " with ".join(map(layout.title, choice)),
                lambda index: f"{self.unit} {lines[index]}",
                cells if kept is None else [cells[row] for row in kept],
                is_expected,
            )

    def _columns(
        self, rows: Iterable[tuple[int, Row]], layout: Layout, header: Row | None
    ) -> list[list[str]]:
        """Turn the rows that hold data into columns."""
        columns: list[list[str]] = [[] for _ in layout.names]
        for line, row in rows:
            if self._is_not_data(row, layout, header):
                continue
            if not columns:
                columns = [[] for _ in range(max(width(row), layout.x + 1, layout.y + 1))]
            if len(row) > len(columns) and width(row) > len(columns):
                self._check_extra(len(columns), line, row, layout)
            self.lines.append(line)
            for column, cell in zip(columns, row, strict=False):
                column.append(cell)
            for column in columns[len(row) :]:
                column.append("")
            limits.check_positions(len(self.lines))
            limits.check_cells(len(self.lines) * len(columns))
        return columns or [[] for _ in range(max(layout.x, layout.y) + 1)]

    def _check_extra(self, size: int, line: int, row: Row, layout: Layout) -> None:
        """Allow a note at the end of a row, but not cells that a stray separator has shifted."""
        extra, model = row[size:], "header" if layout.names else "first row"
        if self.delimiter and any(map(numerals.is_number, extra)):
            raise InputError(
                f"Line {line} has {width(row)} cells where the {model} has {size}; "
                "quote any cell that holds the separator, or name the separator with --delimiter."
            )

    def _is_not_data(self, row: Row, layout: Layout, header: Row | None) -> bool:
        cells = [row[i] if i < len(row) else "" for i in (layout.x, layout.y)]
        if cells[0][-1:].isdigit() and cells[1][-1:].isdigit() and row[0][:1] not in "#/%":
            return False
        if row == header:
            what = "repeating the header"
        elif row[0].lstrip().startswith(("#", "//", "%")) and not _is_label(row, cells):
            what = "of titles or comments"
        elif not self.lines and all(_UNIT.fullmatch(cell.strip()) for cell in cells):
            what = "of units"
        else:
            return False
        self.shapes.left_out[self.unit, what] += 1
        return True

    def _keep(
        self, xs: list[Decimal | None], ys: list[Decimal | None], x_cells: Row, y_cells: Row
    ) -> list[int] | None:
        """Store the positions. Returns the rows that were kept, or None for all."""
        shapes = self.shapes
        for row, (x, y) in enumerate(zip(xs, ys, strict=True)):
            if x is None or y is None:
                cell, axis = (x_cells[row], "x") if x is None else (y_cells[row], "y")
                shapes.reject(f"{self.unit} {self.lines[row]}", cell, axis)
            else:
                shapes.xs.append(x)
                shapes.ys.append(y)
        if not shapes.skipped:
            return None
        return [row for row, x in enumerate(xs) if x is not None and ys[row] is not None]

    def _read_geometries(self, columns: list[list[str]], layout: Layout) -> None:
        names = list(_value_names(layout, len(columns)))
        features = [
            {
                "type": "Feature",
                "geometry": geometry or None,
                "properties": {name: columns[index][row] for index, name in names},
            }
            for row, cell in enumerate(columns[layout.x])
            for geometry in [*wkt.parse(cell, self.shapes, self.lines[row])] or [{}]
        ]
        geojson.read_features(features, self.shapes)


def _unstacked(rows: Iterator[tuple[int, Row]]) -> Iterator[tuple[int, Row]]:
    """Give each corner a row of its own, if the table is one of flashgeo's edges or triangles."""
    for line, header in islice(rows, 1):
        corners = len(header) // 3
        names = [f"row{n}" for n in range(1, corners + 1)]
        if corners < 2 or list(header[:corners]) != names:
            yield line, header
            yield from rows
            return
        yield line, [name.removesuffix("1") for name in header[corners : corners + 2]]
        for number, row in rows:
            yield from ((number, row[at : at + 2]) for at in range(corners, 3 * corners, 2))


def _is_label(row: Row, coordinates: list[str]) -> bool:
    """Whether a row that starts like a comment is data with a label such as #12 or #N/A."""
    first = row[0].strip()
    is_error_code = re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|#NV|#{3,}", first) and width(row) > 1
    return bool(is_error_code) or (" " not in first and all(map(numerals.is_number, coordinates)))


def _value_names(layout: Layout, count: int) -> Iterator[tuple[int, str]]:
    taken = set()
    for index in range(count):
        name = layout.names[index] if layout.names else str(index + 1)
        if name in taken:
            name = f"{name} ({index + 1})"
        if name and index not in (layout.x, layout.y):
            taken.add(name)
            yield index, name


class _Numbers:
    """Reads a table's columns, settling what 1,234 and 1.234 mean from the rest of the table."""

    def __init__(self, table: Table, columns: list[list[str]], layout: Layout) -> None:
        self.table, self.columns, self.layout = table, columns, layout
        self.option = table.options.decimal_mark
        self._marks: dict[int, set[str]] = {}

    def coordinates(self, index: int, hemispheres: str) -> list[Decimal | None]:
        """A column's numbers, with None for each cell that is not one."""
        numbers = self._column(index)
        for row in [row for row, value in enumerate(numbers) if value is None]:
            if found := numerals.angle(self.columns[index][row]):
                if found[1] not in hemispheres:
                    raise InputError(
                        f"{self._where(index, row)} lies on the other axis; give --x the "
                        "longitude's column and --y the latitude's."
                    )
                numbers[row], self.table.shapes.geographic = found[0], True
        return numbers

    def values(self, index: int, name: str) -> list[Cell]:
        """A column's numbers, with the text of each cell that is not one."""
        cells = self.columns[index]
        wanted = self.table.options.values
        if wanted is None:
            sample = list(islice((cell for cell in cells if not numerals.is_missing(cell)), 50))
            if not any(map(numerals.readings, sample)):
                return list(cells)
        elif name.casefold() not in [" ".join(each.split()).casefold() for each in wanted]:
            return list(cells)
        try:
            numbers = self._column(index)
        except InputError as error:
            if wanted is not None:
                raise
            self.table.shapes.notes.append(f"Column {quoted(name)} is not packed. {error}")
            return [None] * len(cells)
        return [cell if n is None else n for n, cell in zip(numbers, cells, strict=True)]

    def _where(self, index: int, row: int) -> str:
        cell, line = quoted(self.columns[index][row].strip()), self.table.lines[row]
        return f"{cell} in {self.table.unit} {line}, {self.layout.title(index)},"

    def _column(self, index: int) -> list[Decimal | None]:
        cells = self.columns[index]
        plain = None if self.option == "," else numerals.plain_column(cells)
        if plain is not None and (self.option or not self._may_be_grouped(cells)):
            return list(plain)
        numbers: list[Decimal | None] = []
        mark = self.option
        for row, cell in enumerate(cells):
            found = numerals.readings(cell)
            if self.option:
                numbers.append(found.get(self.option))
            elif len(found) == 2 and found["."] != found[","]:
                mark = mark or self._settle(index, row)
                numbers.append(found[mark])
            else:
                numbers.append(next(iter(found.values()), None))
        return numbers

    @staticmethod
    def _may_be_grouped(cells: list[str]) -> bool:
        dotted = [cell for cell in cells if "." in cell]
        return bool(dotted) and all(map(_THREE_DECIMALS.fullmatch, dotted))

    def _shown(self, indices: Iterable[int]) -> set[str]:
        marks: set[str] = set()
        for index in indices:
            if index not in self._marks:
                self._marks[index] = numerals.marks_shown(self.columns[index])
            marks |= self._marks[index]
        return marks

    def _settle(self, index: int, row: int) -> str:
        """The decimal mark of a column with a cell such as 1,234."""
        cells, delimiter = self.columns[index], self.table.delimiter
        mark = "." if "." in cells[row] else ","
        for scope in ([index], [self.layout.x, self.layout.y], range(len(self.columns))):
            if marks := self._shown(scope):
                break
        if len(marks) == 1:
            return marks.pop()
        # Whole numbers beside 1.234 suggest thousands; with none, it is a format of 3 decimals.
        uniform = all(mark in cell for cell in cells if numerals.readings(cell))
        usual = mark == ("," if delimiter == ";" else ".")
        if not marks and (usual or (uniform and delimiter == ";")):
            if not usual:
                self.table.shapes.notes.append(
                    f"{self._where(index, row)} was read with a decimal point; "
                    "--decimal-mark=, reads it as thousands."
                )
            return mark
        raise InputError(
            f"{self._where(index, row)} could have a decimal mark or a thousands separator; "
            "give --decimal-mark a point or a comma to say which."
        )
