"""Well-known text. Shapely's parser would pass the digits through floats, and refuse open rings."""

from __future__ import annotations

import re
from typing import Any, NoReturn

from ...errors import InputError
from ..wording import quoted
from . import geojson, limits
from .shapes import Shapes

START = re.compile(
    r'^[ \t"]*(?:SRID=\d+;\s*)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION'
    r"|LINEARRING)\s*+(?:ZM|Z|M)?\s*+"
    r"(?:\(\s*(?:[-+.(\d]|NAN|\w++\s*+(?:ZM|Z|M)?\s*+(?:\(|EMPTY))|EMPTY)",
    re.IGNORECASE | re.MULTILINE,
)
_TOKEN = re.compile(r'[(),]|[^\s(),;"]+')
_TYPE = re.compile(rf"({'|'.join(geojson.TYPES)}|linearring|geometrycollection)(zm|z|m)?")


def read(text: str, shapes: Shapes) -> None:
    """Read any number of geometries, after any lines of titles."""
    match = START.search(text)
    titles = text[: match.start()] if match else ""
    shapes.left_out["line", "of titles or comments"] += len(re.findall(r"(?m)^.*\S", titles))
    geojson.read_features(parse(text[len(titles) :], shapes, titles.count("\n") + 1), shapes)


def parse(text: str, shapes: Shapes, line: int) -> list[dict[str, Any]]:
    """The GeoJSON form of each geometry in some text that starts on `line` of the input."""
    limits.check_positions(text.count(","))
    parser, geometries = _Parser(text, line), []
    while parser.token:
        if parser.token.startswith("srid="):
            geojson.note_system("EPSG:" + parser.take()[5:], shapes)
        elif not parser.accept(","):
            geometries.append(parser.geometry(0))
    return geometries


class _Parser:
    def __init__(self, text: str, line: int) -> None:
        self.text, self.line = text, line
        self.matches = _TOKEN.finditer(text)
        self.token, self.at = "", 0
        self.take()

    def take(self) -> str:
        token, match = self.token, next(self.matches, None)
        self.token, self.at = (match[0].lower(), match.start()) if match else ("", len(self.text))
        return token

    def accept(self, token: str) -> bool:
        return self.token == token and bool(self.take())

    def fail(self, expected: str) -> NoReturn:
        line = self.line + self.text.count("\n", 0, self.at)
        found = f"has {quoted(self.text[self.at :][: len(self.token)])}" if self.token else "ends"
        raise InputError(f"The WKT {found} in line {line} where it needs {expected}; correct it.")

    def expect(self, token: str) -> None:
        if not self.accept(token):
            self.fail(repr(token))

    def geometry(self, depth: int) -> dict[str, Any]:
        limits.check_depth(depth)
        match = _TYPE.fullmatch(self.token)
        if not match:
            self.fail("a point, a line string or a polygon")
        self.take()
        kind, axes = match[1], match[2] or (self.take() if self.token in ("z", "m", "zm") else "")
        if kind == "geometrycollection":
            parts = []
            if not self.accept("empty"):
                self.expect("(")
                parts.append(self.geometry(depth + 1))
                while self.accept(","):
                    parts.append(self.geometry(depth + 1))
                self.expect(")")
            return {"type": kind, "geometries": parts}
        coordinates = self.items(depth, 2 if axes == "m" else 3)
        if kind == "point" and coordinates:
            if len(coordinates) > 1:
                self.fail("one position for a point, with decimal points")
            coordinates = coordinates[0]
        elif kind == "multipoint":
            given = [point for point in coordinates if point]
            coordinates = [p[0] if len(p) == 1 and isinstance(p[0], list) else p for p in given]
        return {"type": kind, "coordinates": coordinates}

    def items(self, depth: int, axes: int) -> list[Any]:
        """A list in brackets, of positions or of further lists."""
        limits.check_depth(depth)
        if self.accept("empty"):
            return []
        self.expect("(")
        items: list[Any] = []
        sizes = set()
        while not items or self.accept(","):
            if self.token in ("(", "empty"):
                items.append(self.items(depth + 1, axes))
                continue
            position: list[str] = []
            while self.token not in ("(", ")", ",", "") and len(position) < 4:
                position.append(self.take())
            sizes.add(max(2, len(position)))
            if len(sizes) > 1:
                self.fail("positions of one size, with commas between them")
            items.append(position[:axes])
        self.expect(")")
        return items
