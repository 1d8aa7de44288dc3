"""GeoJSON objects. WKT, KML and in-memory geometries are brought into this form too."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ..wording import quoted
from . import limits
from .shapes import Shapes, selected

TYPES = ("point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon")
_DEGREES = re.compile(r"(?:CRS:?84|\b(?:4326|4979|4269|4258|4283|7844))$", re.IGNORECASE)

Object = Mapping[str, Any]


def is_list(value: object) -> bool:
    """Whether a value is a JSON array or its like in memory."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, (list, tuple, Sequence)) and not isinstance(value, (str, bytes))


def member(item: Object, name: str) -> Any:
    """A member of an object, in any letter case."""
    if name in item:
        return item[name]
    return next((value for key, value in item.items() if str(key).lower().strip() == name), None)


def is_geojson(item: object) -> bool:
    """Whether a value is a GeoJSON object, rather than a row with a column called type."""
    return isinstance(item, Mapping) and (
        _type(item) in ("feature", "featurecollection", "geometrycollection")
        or (member(item, "type") is not None and member(item, "coordinates") is not None)
    )


def _type(item: Object) -> str:
    return str(member(item, "type")).strip().lower()


def note_system(name: str, shapes: Shapes) -> None:
    """Take note of a named coordinate system, such as EPSG:4326."""
    shapes.geographic = bool(_DEGREES.search(name))
    shapes.reason = f"the input's coordinate system is {quoted(name)}"


def read(items: Sequence[Object], shapes: Shapes) -> None:
    """Read a list of feature collections, features and geometries."""
    features: list[object] = []
    for item in items:
        if "crs" in item:
            crs = item["crs"]
            properties = crs.get("properties") if isinstance(crs, Mapping) else None
            if isinstance(properties, Mapping):
                note_system(str(properties.get("name", properties.get("code"))), shapes)
            elif crs is None:
                shapes.geographic, shapes.reason = False, "the input's crs is null"
            else:
                note_system(str(crs), shapes)
        is_collection = _type(item) == "featurecollection"
        features += _list(member(item, "features"), "The features") if is_collection else [item]
    read_features(features, shapes)


def read_features(features: Sequence[object], shapes: Shapes) -> None:
    """Read features and bare geometries, or only the one that --select names."""
    objects = [_object(each, f"Feature {number}") for number, each in enumerate(features, 1)]
    numbers: Sequence[int] = range(len(objects))
    if shapes.options.select is not None:
        names = [str(member(_properties(each), "name") or "") for each in objects]
        numbers = [selected(names, shapes.options.select, "feature")]
    for number in numbers:
        feature = objects[number]
        geometry = member(feature, "geometry") if _type(feature) == "feature" else feature
        before = len(shapes.xs) + len(shapes.skipped)
        if geometry is not None:
            _Geometry(shapes, f"feature {number + 1}", _properties(feature)).read(geometry, 0)
        if before == len(shapes.xs) + len(shapes.skipped):
            shapes.left_out["feature", "with no geometry"] += 1


def _properties(feature: Object) -> Object:
    properties = member(feature, "properties")
    return properties if isinstance(properties, Mapping) else {}


def _object(value: object, what: str) -> Object:
    if not isinstance(value, Mapping):
        raise InputError(f"{what} is {quoted(value)}, not a GeoJSON object; correct it.")
    return value


def _list(value: Any, what: str) -> list[Any]:
    if not is_list(value):
        raise InputError(f"{what} should be an array, not {quoted(value)}; correct the nesting.")
    return list(value)


class _Geometry:
    """Reads the geometry of one feature."""

    def __init__(self, shapes: Shapes, name: str, properties: Object) -> None:
        self.shapes, self.name = shapes, name
        self.readings = {str(key): value for key, value in properties.items()}
        self.first = len(shapes.xs) + len(shapes.skipped)

    def read(self, value: object, depth: int) -> None:
        limits.check_depth(depth)
        geometry = _object(value, f"The geometry of {self.name}")
        kind = _type(geometry)
        if kind == "geometrycollection":
            for part in self._parts(member(geometry, "geometries")):
                self.read(part, depth + 1)
            return
        if kind not in TYPES and kind != "linearring":
            raise InputError(
                f"The type of {self.name} is {quoted(member(geometry, 'type'))}; convert it to "
                "GeoJSON points, lines or polygons."
            )
        coordinates = self._parts(member(geometry, "coordinates"))
        parts = coordinates if kind.startswith("multi") else [coordinates] if coordinates else []
        owner = len(self.shapes.polygons)
        for part in parts:
            if kind.endswith("point"):
                self._position(part, self.readings)
            elif not kind.endswith("polygon"):
                self.shapes.lines.append(self._path(part))
            elif any(rings := [self._path(ring) for ring in self._parts(part)]):
                if not rings[0]:
                    raise InputError(f"A polygon of {self.name} has holes but no shell; add one.")
                self.shapes.polygons.append([ring for ring in rings if ring])
                self.shapes.owners.append(owner)

    def _parts(self, value: object) -> list[Any]:
        return _list(value, f"The coordinates of {self.name}")

    def _path(self, positions: object) -> range:
        start = len(self.shapes.xs)
        for position in self._parts(positions):
            self._position(position, {})
        return range(start, len(self.shapes.xs))

    def _position(self, position: object, readings: Object) -> None:
        shapes = self.shapes
        x, y, z = [*self._parts(position), None, None, None][:3]
        if is_list(x):
            raise InputError(f"The coordinates of {self.name} are nested too deeply; correct them.")
        number = len(shapes.xs) + len(shapes.skipped) - self.first + 1
        if shapes.add(x, y, f"position {number} of {self.name}"):
            shapes.attach(readings if z is None else {"z": z, **readings})
