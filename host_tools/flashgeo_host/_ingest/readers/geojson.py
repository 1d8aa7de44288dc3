"""GeoJSON objects. WKT, KML and in-memory geometries are brought into this form too."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ..wording import quoted
from . import limits
from .shapes import Shapes, selected
from .time_columns import cells_of, find_times

TYPES = ("point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon")
_DEGREES = re.compile(r"(?:CRS:?84|\b(?:4326|4979|4269|4258|4283|7844))$", re.IGNORECASE)

_TIME_LISTS = ("coordTimes", "times")

OWN_TIMES = "kml:when"
"""The member of a feature that has the times which KML gives it, apart from its properties."""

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
            reader = _Geometry(shapes, f"feature {number + 1}", _properties(feature))
            reader.read(geometry, 0)
            time, name = _feature_time(reader.readings, shapes.options.time)
            if shapes.options.time is None and feature.get(OWN_TIMES):
                reader.stamp(feature[OWN_TIMES], "element 'when'")
            elif time is not None:
                reader.stamp(time, f"property {quoted(name)}")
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


def _feature_time(properties: Object, wanted: str | int | None) -> tuple[object, str]:
    """A feature's time, or its list with one for each position, and the property that has it."""
    if wanted is None:
        nested = properties.get("coordinateProperties")
        if isinstance(nested, Mapping) and is_list(nested.get("times")):
            return nested["times"], "coordinateProperties.times"
        for name in _TIME_LISTS:
            if is_list(properties.get(name)):
                return properties[name], name
        names, values = list(properties), list(properties.values())
        choice = next((found for found, plain in find_times(names, _cells(values)) if plain), ())
        names, values = ([each[index] for index in choice] for each in (names, values))
    else:
        names = str(wanted).split(",", 1) if wanted else []
        values = [member(properties, name.strip().lower()) for name in names]
    if len(values) == 2:
        values = [*cells_of((0, 1), _cells(values))]
    return (values[0] if values else None), ",".join(names)


def _cells(values: Sequence[object]) -> list[list[str]]:
    """Properties as the columns of a table of one row."""
    return [["" if is_list(value) else str(value)] for value in values]


def _flattened(value: Any, depth: int = 0) -> Iterator[object]:
    limits.check_depth(depth)
    if is_list(value):
        for item in value:
            yield from _flattened(item, depth + 1)
    else:
        yield value


class _Geometry:
    """Reads the geometry of one feature."""

    def __init__(self, shapes: Shapes, name: str, properties: Object) -> None:
        self.shapes, self.name = shapes, name
        self.readings = {str(key): value for key, value in properties.items()}
        self.first = len(shapes.xs) + len(shapes.skipped)
        self.kept: list[int] = []
        """The number in the feature, from 0, of each position that was not skipped."""

    def stamp(self, time: object, title: str) -> None:
        """Give the positions that were read one time, or each its own from a list."""
        shapes = self.shapes
        count = len(shapes.xs) + len(shapes.skipped) - self.first
        times = list(_flattened(time)) if is_list(time) else [time] * count
        if len(times) == count:
            shapes.stamp_text([str(times[number]) for number in self.kept], title)
        else:
            shapes.left_out["list", "of times without one for each position"] += 1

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
            self.kept.append(number - 1)
