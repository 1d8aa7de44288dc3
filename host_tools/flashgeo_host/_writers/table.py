"""CSV: a line for each point, edge or triangle, or else a line for each vertex of each shape."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence

from .._model.dataset import Dataset
from .._model.operation import Feature, Length, Place, Position
from .places import Places

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def lines(dataset: Dataset, features: Sequence[Feature], corners: int | None) -> Iterator[str]:
    """`corners` is how many positions every feature has, or None if that varies."""
    writer = csv.writer(_Echo(), lineterminator="\n")
    return map(writer.writerow, _Table(dataset).rows(features, corners))


class _Echo:
    """A file for `csv.writer`, whose `writerow` returns what `write` does."""

    def write(self, line: str) -> str:
        return line


class _Table:
    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._places = Places(dataset.grid)
        self._axes = ("longitude", "latitude") if dataset.grid.geographic else ("x", "y")

    def rows(self, features: Sequence[Feature], corners: int | None) -> Iterator[list[object]]:
        yield [*self._header(corners), *(self._property_header(features[0]) if features else ())]
        for number, feature in enumerate(features):
            row_at = self._rows_by_position(feature)
            extra = list(self._property_cells(feature, row_at))
            if corners is None:
                for position in feature.positions:
                    yield [number, *self._places[position], row_at.get(position), *extra]
            elif corners == 1:
                rows = " ".join(str(self._dataset.row(index)) for index in feature.indices)
                yield [*self._places[feature.positions[0]], rows, *extra]
            else:
                digits = [cell for place in feature.positions for cell in self._places[place]]
                yield [*map(row_at.get, feature.positions), *digits, *extra]

    def _header(self, corners: int | None) -> list[str]:
        if corners is None:
            return ["feature", *self._axes, "row"]
        if corners == 1:
            return [*self._axes, "rows"]
        numbers = range(1, corners + 1)
        return [f"row{n}" for n in numbers] + [f"{axis}{n}" for n in numbers for axis in self._axes]

    def _rows_by_position(self, feature: Feature) -> dict[Position, int]:
        dataset = self._dataset
        return {dataset.points[index]: dataset.row(index) for index in feature.indices}

    def _property_header(self, feature: Feature) -> Iterator[str]:
        for name, value in feature.properties.items():
            if isinstance(value, Place):
                yield from (f"{name}_{part}" for part in (*self._axes, "row"))
            else:
                yield as_text(name)

    def _property_cells(self, feature: Feature, row_at: dict[Position, int]) -> Iterator[object]:
        for value in feature.properties.values():
            if isinstance(value, Place):
                yield from self._places[value.position]
                yield row_at.get(value.position)
            elif isinstance(value, Length):
                yield self._dataset.grid.length(value.squared)
            else:
                yield as_text(value) if isinstance(value, str) else value


def as_text(cell: str) -> str:
    """Keep a spreadsheet from evaluating a cell."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell
