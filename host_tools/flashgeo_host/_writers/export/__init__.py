"""A dataset's own records as CSV, GeoJSON or GPX, in the input's order."""

from __future__ import annotations

from pathlib import Path

from ..._files import FilePath
from ..._model.dataset import Dataset
from ...errors import InputError
from . import geojson, gpx, table
from .document import Document

_WRITERS = {"csv": table.document, "geojson": geojson.document, "gpx": gpx.document}
_SUFFIXES = {"": "csv", ".txt": "csv", ".json": "geojson"} | {f".{name}": name for name in _WRITERS}


def export_format(format: str | None, path: FilePath | None) -> str:
    """The format that is asked for, or else the one that a file's name implies."""
    if format is not None and format not in _WRITERS:
        raise InputError(f"There is no format {format!r}; choose csv, geojson or gpx.")
    format = format or _SUFFIXES.get(Path(path or "").suffix.lower())
    if format is None:
        raise InputError(
            f"Cannot tell the format of {path}; end its name in .csv, .geojson or .gpx, or give "
            "--format."
        )
    return format


def document(dataset: Dataset, format: str) -> Document:
    return _WRITERS[format](dataset)
