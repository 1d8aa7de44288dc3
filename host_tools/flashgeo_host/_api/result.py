"""A finished result, and the ways to check, write and draw it."""

from __future__ import annotations

import importlib.util
import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from .._files import FilePath, replacing
from .._model.operation import Feature, Record
from .._writers import geojson, table
from ..errors import InputError, VerificationError
from .plan import Plan


def plot_format(path: FilePath) -> str:
    """The format that a plot's name asks for. Refuses what cannot be drawn."""
    format = Path(path).suffix.lower()[1:]
    if format not in ("svg", "png"):
        raise InputError(f"Cannot tell how to draw {path}; end its name in .svg or .png.")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("Plots need matplotlib; run: pip install 'flashgeo[plot]'.")
    return format


def text_format(format: str | None, path: FilePath | None) -> str:
    if format not in (None, "geojson", "csv"):
        raise InputError(f"There is no format {format!r}; choose geojson or csv.")
    return format or ("csv" if path and Path(path).suffix.lower() == ".csv" else "geojson")


class Result:
    """What an operation returned. `len` counts its features.

    `stats` holds what the device measured, and `notes` says how the input was read.
    """

    def __init__(self, plan: Plan, records: list[Record], stats: Mapping[str, Any]) -> None:
        self.stats = dict(stats)
        self.notes = plan.notes
        self._plan = plan
        self._records = records

    @cached_property
    def _features(self) -> list[Feature]:
        plan = self._plan
        try:
            return plan.entry.load().features(plan.dataset, plan.request, self._records)
        except (LookupError, ValueError, ZeroDivisionError):
            self.verify()  # which names the fault, if it lies in the records
            raise

    def __len__(self) -> int:
        return len(self._features)

    def __repr__(self) -> str:
        return f"<Result of {self._plan.entry.name}: {len(self):,} features>"

    @property
    def rows(self) -> list[tuple[int, ...]]:
        """For each feature, the input rows that it is made from, counted from 0."""
        row = self._plan.dataset.row
        return [tuple(map(row, feature.indices)) for feature in self._features]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        collection: dict[str, Any] = json.loads("".join(self._lines("geojson")))
        return collection

    def verify(self) -> None:
        """Check the result on the host, and raise VerificationError if it is wrong."""
        plan = self._plan
        try:
            plan.entry.load().verify(plan.dataset, plan.request, self._records)
        except VerificationError as error:
            raise VerificationError(f"Verification failed. {error}") from None

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Write "geojson" or "csv". The default follows the file's name."""
        lines = self._lines(text_format(format, path))
        with replacing(path) as file:
            file.writelines(line.encode() for line in lines)

    def plot(self, path: FilePath) -> None:
        """Draw the input and the result, as SVG or PNG."""
        format, plan = plot_format(path), self._plan
        from .._writers.plot import draw

        title = plan.entry.summary[0].upper() + plan.entry.summary[1:]
        with replacing(path) as file:
            draw(file, format, title, plan.dataset, plan.request, self._features)

    def _lines(self, format: str) -> Iterator[str]:
        plan = self._plan
        if format == "csv":
            return table.lines(plan.dataset, self._features, plan.entry.corners)
        return geojson.lines(plan.dataset, self._features)
