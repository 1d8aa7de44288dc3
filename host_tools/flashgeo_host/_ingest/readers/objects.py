"""JSON text, and the same structures in memory: arrays, records, columns and geometries."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

import numpy as np

from ...errors import InputError
from ..numerals import number
from ..wording import listed, quoted
from . import geojson, limits
from .geojson import is_geojson, is_list
from .shapes import Shapes
from .table import Table

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_GAP = re.compile(r"[\s\x1e\ufeff]*")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read_json(text: str, shapes: Shapes) -> None:
    """Read one JSON value, or one for each line. Numbers stay text until they are read exactly."""
    _check_size(text)
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
    values, at = [], 0
    try:
        while (at := _GAP.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is not valid at line {error.lineno}, column {error.colno} "
            f"({error.msg.removesuffix(' at')}); correct it, or export it again."
        ) from None
    read(values[0] if len(values) == 1 else values, shapes)


def _check_size(text: str) -> None:
    """Refuse deep nesting and too many values before the parser builds anything."""
    brackets = _STRING.sub("", text).encode(errors="replace").translate(None, _NOT_BRACKETS)
    limits.check_positions(len(brackets) // 8)  # a feature of one point has eight
    opens = np.frombuffer(brackets, np.uint8) & 2  # set in [ and {, and in neither ] nor }
    limits.check_depth(int(np.cumsum(opens.astype(np.int8) - 1, dtype=np.int32).max(initial=0)))
    limits.check_cells(text.count(","))


def read(value: Any, shapes: Shapes) -> None:
    """Read whichever structure `value` has."""
    if hasattr(value, "__geo_interface__"):
        geojson.read([value.__geo_interface__], shapes)
    elif hasattr(value, "columns") and hasattr(value, "items"):  # a data frame
        _read_frame(value, shapes)
    elif isinstance(value, np.ndarray) and value.dtype.names:
        _read_columns({name: value[name] for name in value.dtype.names}, shapes)
    elif isinstance(value, Mapping):
        _read_mapping(value, shapes)
    elif isinstance(value, Iterable) and (is_list(value) or not hasattr(value, "ndim")):
        _read_items(value if is_list(value) else list(value), shapes)  # type: ignore[arg-type]
    else:
        raise InputError(
            f"{quoted(value)} holds no coordinates; give a file, pairs of numbers or a geometry."
        )


def _read_frame(frame: Any, shapes: Shapes) -> None:
    columns, index = dict(frame.items()), getattr(frame, "index", None)
    if getattr(getattr(index, "dtype", None), "kind", None) == "M":  # NumPy's code for times
        columns.setdefault("time", index)
    _read_columns(columns, shapes)


def _read_geojson(items: Sequence[Any], shapes: Shapes) -> None:
    shapes.geographic = None
    geojson.read(items, shapes)


def _read_mapping(value: Mapping[str, Any], shapes: Shapes) -> None:
    if is_geojson(value):
        _read_geojson([value], shapes)
        return
    if str(value.get("type")) == "Topology":
        raise InputError("The input is TopoJSON; convert it to GeoJSON.")
    nested = {key: item for key, item in value.items() if is_list(item) or is_geojson(item)}
    if len(nested) == 1:
        [(key, item)] = nested.items()
        shapes.notes.append(f"Read the member {quoted(key)}.")
        read(item, shapes)
    elif not nested:
        _read_items([value], shapes)
    elif all(is_list(item) and not any(map(_is_nested, item[:1])) for item in nested.values()):
        _read_columns(nested, shapes)
    else:
        raise InputError(f"Members {listed(nested)} could each hold the data; keep only one.")


def _is_nested(item: object) -> bool:
    return is_list(item) or isinstance(item, Mapping)


def _read_items(items: Sequence[Any], shapes: Shapes) -> None:
    limits.check_positions(len(items))
    if not len(items):
        return
    if all(hasattr(item, "__geo_interface__") for item in items):
        geojson.read([item.__geo_interface__ for item in items], shapes)
    elif all(map(is_geojson, items)):
        _read_geojson(items, shapes)
    elif all(isinstance(item, Mapping) for item in items):
        names = list(dict.fromkeys(key for item in items for key in item))
        limits.check_cells(len(names) * len(items))
        _read_columns({name: [item.get(name) for item in items] for name in names}, shapes)
    else:
        _read_arrays(items, shapes)


def _read_arrays(items: Sequence[Any], shapes: Shapes) -> None:
    """Read positions, a polygon's rings, or a list of polygons, by how deeply they are nested."""
    depth, inner = 0, items
    while is_list(inner) and len(inner):
        depth, inner = depth + 1, inner[0]
        limits.check_depth(depth)
    options = shapes.options
    if depth == 1 and len(items) == 2 and number(items[0]) is not None:
        _read_arrays([items], shapes)
    elif depth > 2:
        kind = "Polygon" if depth == 3 else "MultiPolygon"
        geojson.read_features([{"type": kind, "coordinates": items}], shapes)
    elif not all(map(is_list, items)):
        item = next(item for item in items if not is_list(item))
        raise InputError(f"{quoted(item)} is not a position; give each as a pair [x, y].")
    elif options.x or options.y or options.time or len(items[0]) > 3 or _is_header(items[0]):
        rows = ((row, [_cell(value) for value in item]) for row, item in enumerate(items, 1))
        Table(shapes, "item").read(rows)
    else:
        for row, item in enumerate(items, 1):
            x, y, z = [*item, None, None, None][:3]
            if shapes.add(x, y, f"item {row}") and z is not None:
                shapes.attach({"z": z})
                if isinstance(z, (datetime, np.datetime64)):
                    shapes.stamp_text([str(z)], "the third of each item")


def _is_header(item: Sequence[object]) -> bool:
    return len(item) > 1 and all(
        isinstance(cell, str) and cell[:1].isalpha() and cell.lower() not in ("nan", "infinity")
        for cell in item
    )


def _read_columns(columns: Mapping[Any, Any], shapes: Shapes) -> None:
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError(f"Columns {listed(columns)} differ in length; give each the same.")
    header = [name if number(name) is None else f"column {name}" for name in map(str, columns)]
    cells = (map(_cell, column) for column in columns.values())
    Table(shapes, "item").read(enumerate([header, *zip(*cells, strict=True)]))


def _cell(value: object) -> str:
    """A value as a table's cell. A row of nothing but None must not look like an empty line."""
    exact: Decimal | None = number(value)
    if exact is None:
        return "null" if value is None else str(value)
    return f"{exact:e}"
