"""GeoJSON: a feature for each point, for each path of a graph, or for a whole polygon."""

from __future__ import annotations

import json
from collections.abc import Iterator

from ..._geometry.polygon import twice_area
from ..._model.dataset import Dataset
from . import digits
from .document import Document, chains, distinct, vertices


def document(dataset: Dataset) -> Document:
    planar = "" if dataset.grid.geographic else '"crs":null,'
    features = {"points": _points, "polygon": _polygon, "graph": _graph}[dataset.kind](dataset)
    head = f'{{"type":"FeatureCollection",{planar}"features":['
    return Document(head, list(features), "\n]}\n", ",")


def _feature(shape: str, coordinates: str, properties: str = "") -> str:
    geometry = f'{{"type":"{shape}","coordinates":{coordinates}}}'
    return f'\n{{"type":"Feature","geometry":{geometry},"properties":{{{properties}}}}}'


def _pairs(dataset: Dataset) -> list[str]:
    return [f"[{x},{y}]" for x, y in zip(*digits.positions(dataset), strict=True)]


def _array(members: list[str]) -> str:
    return f"[{','.join(members)}]"


def _points(dataset: Dataset) -> Iterator[str]:
    points = vertices(dataset)
    names = distinct(column.name for column in points.columns)
    columns = dict(zip(names, map(digits.readings, points.columns), strict=True))
    if points.times is not None:
        columns = {"time": [time and f'"{time}"' for time in digits.times(points)]} | columns
    members = [_members(json.dumps(name), cells) for name, cells in columns.items()]
    for pair, *properties in zip(_pairs(points), *members, strict=True):
        yield _feature("Point", pair, ",".join(properties))


def _members(key: str, cells: list[str]) -> list[str]:
    return [f"{key}:{cell or 'null'}" for cell in cells]


def _polygon(dataset: Dataset) -> Iterator[str]:
    pairs = _pairs(dataset)
    polygons: list[list[str]] = []
    for ring in chains(dataset):
        if not polygons or twice_area([(dataset.points[i], i) for i in ring[:-1]]) > 0:
            polygons.append([])
        polygons[-1].append(_array(pairs[ring.start : ring.stop]))
    if len(polygons) == 1:
        yield _feature("Polygon", _array(polygons[0]))
    else:
        yield _feature("MultiPolygon", _array([*map(_array, polygons)]))


def _graph(dataset: Dataset) -> Iterator[str]:
    pairs = _pairs(dataset)
    for path in chains(dataset):
        if len(path) == 1:
            yield _feature("Point", pairs[path.start])
        else:
            yield _feature("LineString", _array(pairs[path.start : path.stop]))
