"""CSV: a line for each point or vertex."""

from __future__ import annotations

import re
from itertools import chain

from ..._ingest.readers.header import coordinate_columns, words
from ..._model.dataset import Dataset
from ..table import as_text
from . import digits
from .document import Document, distinct, vertices

_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')


def document(dataset: Dataset) -> Document:
    points = vertices(dataset)
    head = _head(points)
    columns = [*digits.positions(points), *map(digits.readings, points.columns)]
    if points.times is not None:
        head, columns = f"time,{head}", [digits.times(points), *columns]
    return Document(head, [",".join(cells) + "\n" for cells in zip(*columns, strict=True)])


def with_unknown_times(older: bytes, dataset: Dataset) -> bytes:
    """A table from before a log had times, with an empty column for them."""
    head = _head(dataset).encode()
    return b",".join([b"time", head, *older.removeprefix(head).splitlines(keepends=True)])


def _head(points: Dataset) -> str:
    """The names of all columns but that of times."""
    axes = ["longitude", "latitude"] if points.grid.geographic else ["x", "y"]
    return ",".join([*axes, *map(_quoted, _reading_names(points, axes))]) + "\n"


def _reading_names(points: Dataset, axes: list[str]) -> list[str]:
    """The readings' names, changed only where a reader would take one for a coordinate."""
    given = [column.name for column in points.columns]
    names = [*axes, *given]
    while rivals := {*chain(*coordinate_columns(names))} - {0, 1}:
        for column in rivals:
            name = given[column - len(axes)]
            if names[column] == name:
                names[column] = f"reading_{name}"
            else:  # one of its words counts, unless they are run together
                names[column] = "".join(["reading", *filter(str.isalpha, words(name))])
    return distinct(map(as_text, names[len(axes) :]))


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""')) if _NEEDS_QUOTES.search(name) else name
