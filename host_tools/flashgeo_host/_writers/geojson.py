"""A FeatureCollection with one feature to a line.

The text is put together here, because `json` would pass every coordinate through a float.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from .._model.dataset import Dataset
from .._model.operation import Feature, Length, Place
from .._model.projection import FIX_DECIMALS
from . import globe
from .places import Digits, Places


def lines(dataset: Dataset, features: Sequence[Feature]) -> Iterator[str]:
    # A null "crs" is how GeoJSON said "not longitude and latitude" before RFC 7946 dropped it.
    planar = "" if dataset.grid.geographic else '"crs":null,'
    yield f'{{"type":"FeatureCollection",{planar}"features":[\n'
    places = Places(dataset.grid)
    unwrapped = Places(dataset.grid, wrap=False)
    for number, feature in enumerate(features, 1):
        geometry = _geometry(feature, places if feature.shape == "Point" else unwrapped)
        properties = ",".join(_properties(dataset, feature, places))
        comma = "," if number < len(features) else ""
        yield f'{{"type":"Feature","geometry":{geometry},"properties":{{{properties}}}}}{comma}\n'
    yield "]}\n"


def _geometry(feature: Feature, places: Places) -> str:
    shape: str = feature.shape
    parts = [[places[position] for position in feature.positions]]
    projection = places.grid.projection
    if projection and shape != "Point" and not all(map(globe.on_map, parts[0])):
        if shape == "Polygon":
            parts = globe.cut_ring(parts[0], projection.lon0 / 10**FIX_DECIMALS)
        else:
            parts = globe.cut_line(parts[0])
    coordinates = ",".join(_coordinates(shape, part) for part in parts)
    if len(parts) == 1:
        return f'{{"type":"{shape}","coordinates":{coordinates}}}'
    return f'{{"type":"Multi{shape}","coordinates":[{coordinates}]}}'


def _coordinates(shape: str, part: Sequence[Digits]) -> str:
    pairs = [f"[{x},{y}]" for x, y in part]
    if shape == "Point":
        return pairs[0]
    if shape == "LineString":
        return f"[{','.join(pairs)}]"
    return f"[[{','.join(pairs)},{pairs[0]}]]"


def _properties(dataset: Dataset, feature: Feature, places: Places) -> Iterator[str]:
    for name, value in feature.properties.items():
        if isinstance(value, Place):
            text = "[{},{}]".format(*places[value.position])
        elif isinstance(value, Length):
            text = repr(dataset.grid.length(value.squared))
        else:
            text = json.dumps(value, allow_nan=False)
        yield f"{json.dumps(name)}:{text}"
    yield f'"rows":[{",".join([str(dataset.row(index)) for index in feature.indices])}]'
