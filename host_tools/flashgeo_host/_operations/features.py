"""Features that several operations share."""

from collections.abc import Sequence
from fractions import Fraction

from .._model.dataset import Column, Dataset
from .._model.operation import Feature, Length, Record, Request
from .._verify.lines import circle


def in_units(column: Column, reading: Fraction | None) -> float | None:
    """A reading that may lie between a column's steps, in the input's units."""
    if reading is None:
        return None
    return float((column.offset + reading) / Fraction(10) ** column.decimals)


def triangles(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    points = dataset.points
    return [Feature("Polygon", [points[i] for i in record], record) for record in records]


def edges(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    points = dataset.points
    return [Feature("LineString", [points[p], points[q]], (p, q)) for p, q in records]


def circles(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """The centre. Its indices are points on the circle."""
    features = []
    for record in records:
        centre, squared = circle(dataset.points, record)
        on_circle = list(dict.fromkeys(record[: 3 if record[3] < 0 else 2]))
        features.append(Feature("Point", [centre], on_circle, {"radius": Length(squared)}))
    return features
