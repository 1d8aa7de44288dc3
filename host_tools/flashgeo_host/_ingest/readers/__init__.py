"""Read whatever a user has. The format is told from the content, so no extension is needed."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from flashgeo._store.format import MAGIC

from ..._files import is_folder
from ..._model.codec import decode
from ..._model.dataset import Dataset
from ..._model.parts import decode_parts, read_folder
from ...errors import InputError
from ..options import ReadOptions
from . import archive, delimited, limits, markup, nmea, objects, pslg, text, wkt
from .shapes import Shapes

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"\x00\x00\x27\x0a": "a shapefile; convert it to GeoJSON",
    b"SQLite format 3": "a GeoPackage or another database; export it as GeoJSON or CSV",
    b"PAR1": "a Parquet file; export it as CSV",
    b"%PDF": "a PDF; give the data as CSV or GeoJSON",
    b"\x93NUMPY": "a NumPy file; pass the array to the host API, or save it as CSV",
}
_JSON = re.compile(r'[\s\x1e]*(?:\{|\[\s*(?:[\[\]{"\d-]|null|NaN|$))')
_XML = re.compile(r"\s*<[?!a-zA-Z]")
_SNIFFED_CHARACTERS = 20_000


def read(source: object, options: ReadOptions) -> Shapes | Dataset:
    """Read a path, "-" for standard input, bytes, an open file, or a structure in memory."""
    if isinstance(source, (Shapes, Dataset)):
        return source
    if is_folder(source):
        return decode_parts(read_folder(source))
    shapes = Shapes(options)
    if isinstance(source, (str, os.PathLike)) and source != "-":
        return _read_bytes(_file_bytes(Path(source)), Path(source), shapes)
    if isinstance(source, str):
        source = getattr(sys.stdin, "buffer", sys.stdin) or b""
    if hasattr(source, "read"):
        source = _drain(source)  # type: ignore[arg-type]
    if isinstance(source, str):
        shapes.options, source = replace(options, encoding=None), source.encode(errors="replace")
    if isinstance(source, (bytes, bytearray, memoryview)):
        return _read_bytes(bytes(source), Path(), shapes)
    objects.read(source, shapes)
    return shapes


def _drain(stream: IO[Any]) -> bytes | str:
    """Read to the end, but only a little way past the limit of an endless stream."""
    pieces, size = [stream.read(0)], 0
    while piece := stream.read(1 << 20):
        pieces.append(piece)
        limits.check_bytes(size := size + len(piece))
    joined: bytes | str = pieces[0].join(pieces)
    return joined


def _file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            limits.check_bytes(os.fstat(file.fileno()).st_size)
            return bytes(_drain(file))  # type: ignore[arg-type]
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {str(path)[:200]!r} ({cause}); check the path.") from None


def _read_bytes(data: bytes, path: Path, shapes: Shapes) -> Shapes | Dataset:
    limits.check_bytes(len(data))
    if data.startswith(b"\x1f\x8b"):
        data, path = archive.gunzip(data), Path(path.stem)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        content = archive.unzip(data)
        if content is None:
            archive.read_workbook(data, shapes)
            return shapes
        data = content
    if path.suffix.lower() == ".fgeo" or (data.startswith(MAGIC) and b"\0" in data[:12]):
        return decode(data)
    for magic, advice in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"The input is {advice}.")
    _read_text(text.decode(data, shapes.options.encoding, shapes.notes), path, shapes)
    return shapes


def _read_text(content: str, path: Path, shapes: Shapes) -> None:
    options, suffix = shapes.options, path.suffix.lower()
    head = content.lstrip()[:_SNIFFED_CHARACTERS]
    if not head:
        raise InputError("The input is empty; give one that holds coordinates.")
    is_table = any((options.x, options.y, options.delimiter))
    if _XML.match(head):
        markup.read(content, shapes)
    elif _JSON.match(head) or suffix in (".json", ".geojson"):
        objects.read_json(content, shapes)
    elif suffix == ".nmea" or (nmea.START.search(head) and not is_table):
        nmea.read(content, shapes)
    elif text.looks_binary(head):
        raise InputError(
            "The input is neither text nor a format that flashgeo reads; give CSV, xlsx, GeoJSON, "
            "WKT, GPX, KML, NMEA or a packed dataset."
        )
    elif suffix == ".wkt" or (not is_table and _is_wkt(head)):
        wkt.read(content, shapes)
    elif suffix in (".poly", ".node") or (not is_table and pslg.is_triangle(content)):
        pslg.read_triangle(content, shapes, lambda: _node_text(path, shapes))
    elif not is_table and pslg.is_plain(content):
        pslg.read_plain(content, shapes)
    else:
        if suffix == ".xyz" and not is_table:
            shapes.options = replace(options, x=1, y=2)
        delimited.read(content, shapes)


def _is_wkt(head: str) -> bool:
    """Whether a line starts with a geometry, and is not the first cell of a table's row."""
    match = wkt.START.search(head)
    return match is not None and not re.search(r"(?im)^\"?(?:wkt|geom\w*)\"?[,;\t]", head)


def _node_text(path: Path, shapes: Shapes) -> str:
    if path.suffix.lower() != ".poly":
        raise InputError("The input lists no vertices; give one that does.")
    return text.decode(_file_bytes(path.with_suffix(".node")), shapes.options.encoding, [])
