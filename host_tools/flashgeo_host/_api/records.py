"""A dataset's own records, as arrays and as files."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._files import FilePath
from .._model.dataset import Dataset
from .._writers.export import digits, document, export_format
from .._writers.export.document import distinct, vertices
from .archive import write_anew
from .plan import read_options, say
from .selection import select
from .stored import Stored

Floats = NDArray[np.float64]


class Records:
    """The points of an input, or the vertices of its shape, in the input's order.

    Each array has an entry for each of them. `notes` says how the input was read.
    """

    def __init__(self, dataset: Dataset, notes: list[str]) -> None:
        self.notes = notes
        self._dataset = dataset
        self._points = vertices(dataset)

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        return f"<Records: {len(self):,} of {self._dataset.kind}>"

    @cached_property
    def _axes(self) -> list[Floats]:
        return [*map(_floats, digits.positions(self._points))]

    @property
    def x(self) -> Floats:
        """In the input's units. For geographic data it is the longitude."""
        return self._axes[0]

    @property
    def y(self) -> Floats:
        return self._axes[1]

    @property
    def longitude(self) -> Floats | None:
        """None for planar data."""
        return self.x if self._points.grid.geographic else None

    @property
    def latitude(self) -> Floats | None:
        return self.y if self._points.grid.geographic else None

    @cached_property
    def time(self) -> NDArray[np.datetime64] | None:
        """UTC, and NaT where it is unknown. None if the input has no times."""
        times = self._points.times
        return None if times is None else times.astype("datetime64[ms]")

    @cached_property
    def rows(self) -> NDArray[np.int64]:
        """Each record's number in the input, from 0."""
        return np.array(self._points.rows, np.int64)

    @cached_property
    def readings(self) -> dict[str, Floats]:
        """By name, with NaN where one is missing."""
        columns = self._points.columns
        names = distinct((column.name for column in columns), ())
        return {name: _floats(digits.readings(it)) for name, it in zip(names, columns, strict=True)}

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Write "csv", "geojson" or "gpx". The default follows the file's name."""
        write_anew(path, self._encode(export_format(format, path)))

    def _encode(self, format: str) -> bytes:
        if format == "csv" and self._dataset.kind != "points":
            say(
                [f"CSV holds only the vertices of the {self._dataset.kind}; GeoJSON has the edges."]
            )
        return document(self._dataset, format).encode()


def _floats(cells: list[str]) -> Floats:
    return np.array([float(cell or "nan") for cell in cells], np.float64)


def read_records(source: object, options: Mapping[str, Any], rescue: bool = False) -> Records:
    """Read any source of the host. Only one that is `Stored` can be rescued."""
    reading, notes = read_options(options), list[str]()
    if isinstance(source, Stored):
        source = source.rescue(notes) if rescue else source.decode()
    dataset = select(source, reading, notes)
    say(notes)
    return Records(dataset, notes)
