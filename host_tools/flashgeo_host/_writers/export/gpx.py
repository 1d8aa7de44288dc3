"""GPX 1.1: one track, with a segment for all the points, or for each ring or path."""

from __future__ import annotations

import re
from xml.sax.saxutils import quoteattr

from ..._model.dataset import Dataset
from ...errors import InputError
from . import digits
from .document import Document, chains, distinct, vertices

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="flashgeo" xmlns="http://www.topografix.com/GPX/1/1" \
xmlns:flashgeo="urn:flashgeo:readings">
<trk><trkseg>
"""
_TAIL = "</trkseg></trk>\n</gpx>\n"
_HEIGHTS = ("altitude", "ele", "elevation")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def document(dataset: Dataset) -> Document:
    if not dataset.grid.geographic:
        raise InputError(
            "GPX holds longitudes and latitudes, and this data is planar; export it as CSV or "
            "GeoJSON."
        )
    if dataset.kind == "points":
        return Document(_HEAD, _track_points(vertices(dataset)), _TAIL)
    points = _track_points(dataset)
    segments = ["".join(points[chain.start : chain.stop]) for chain in chains(dataset)]
    return Document(_HEAD, segments, _TAIL, "</trkseg><trkseg>\n")


def _track_points(dataset: Dataset) -> list[str]:
    height = next((it for it in dataset.columns if it.name.casefold() in _HEIGHTS), None)
    others = [column for column in dataset.columns if column is not height]
    tags = distinct((_tag(column.name) for column in others), ("time", "ele"))
    lons, lats = digits.positions(dataset)
    elements = [
        _elements("ele", digits.readings(height) if height else [""] * len(dataset)),
        _elements("time", digits.times(dataset)),
        *(
            _elements(f"flashgeo:{tag}", digits.readings(column), _name(column.name, tag))
            for column, tag in zip(others, tags, strict=True)
        ),
    ]
    points = []
    for lon, lat, ele, time, *readings in zip(lons, lats, *elements, strict=True):
        more = "".join(readings)
        inner = f"{ele}{time}{more and f'<extensions>{more}</extensions>'}"
        # The schema's longitudes stop short of 180.
        points.append(
            f'<trkpt lat="{lat}" lon="{"-180" if lon == "180" else lon}">{inner}</trkpt>\n'
        )
    return points


def _elements(tag: str, cells: list[str], attributes: str = "") -> list[str]:
    return [cell and f"<{tag}{attributes}>{cell}</{tag}>" for cell in cells]


def _tag(name: str) -> str:
    """As much of a name as every parser takes in that of an element."""
    tag = re.sub(r"[^A-Za-z0-9_.-]+", "_", name).strip("_")
    return tag if tag[:1].isalpha() else f"reading_{tag}".rstrip("_")


def _name(name: str, tag: str) -> str:
    """An attribute with the whole name, if the tag is not that."""
    text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", name)
    return "" if name == tag else f" name={quoteattr(text)}"
