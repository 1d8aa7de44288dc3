"""GPX and KML, parsed by defusedxml so that no entity is expanded and nothing is fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from ...errors import InputError
from ..wording import quoted
from . import geojson, limits
from .shapes import Shapes

_GPX_KINDS = {"tracks": "trkpt", "routes": "rtept", "waypoints": "wpt"}
_GPX_NOUNS = {"trkpt": "track point", "rtept": "route point", "wpt": "waypoint"}
_KML_TYPES = {"point": "MultiPoint", "linestring": "LineString", "linearring": "LineString"}


class _Builder(TreeBuilder):
    """Builds a tree of limited depth, with lower-case names and no namespaces."""

    depth = elements = 0

    def start(self, tag: Any, attrs: Any) -> Element:
        self.depth += 1
        self.elements += 1
        limits.check_depth(self.depth)
        limits.check_cells(self.elements)
        return super().start(_local(tag), {_local(name): value for name, value in attrs.items()})

    def end(self, tag: str) -> Element:
        self.depth -= 1
        return super().end(_local(tag))


def _local(name: str) -> str:
    return name.rpartition("}")[2].lower()


def read(text: str, shapes: Shapes) -> None:
    """Read a document of either format."""
    body = text.lstrip()
    parser = DefusedXMLParser(target=_Builder())
    try:
        parser.feed(body)
        root = parser.close()
    except DefusedXmlException:
        raise InputError("The XML declares entities, which are not read; remove them.") from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        raise InputError(
            f"The XML is not valid in line {line} ({str(error).partition(':')[0]}); correct it, "
            "or export it again."
        ) from None
    if root.tag == "gpx":
        _read_gpx(root, shapes)
    elif root.tag in ("kml", "document", "folder", "placemark"):
        _read_kml(root, shapes)
    else:
        raise InputError(f"The XML is {quoted(root.tag)}, not GPX or KML; export it as either.")
    shapes.geographic = shapes.is_track = True
    shapes.reason = f"the input is {'GPX' if root.tag == 'gpx' else 'KML'}"


def _read_gpx(root: Element, shapes: Shapes) -> None:
    counts = {tag: sum(1 for _ in root.iter(tag)) for tag in _GPX_NOUNS}
    select = shapes.options.select
    if select is None:
        # A route's few points are a plan, and waypoints are landmarks: neither is part of a track.
        tags = [tag for tag, count in counts.items() if count][:1]
    elif select == "all" or select in _GPX_KINDS:
        tags = [tag for name, tag in _GPX_KINDS.items() if select in ("all", name)]
    else:
        raise InputError(
            f"GPX has no part {quoted(select)}; give --select tracks, routes, waypoints or all."
        )
    for tag, count in counts.items():
        if tag not in tags:
            shapes.left_out[_GPX_NOUNS[tag], "(--select all reads everything)"] += count
    seen, time_tag = dict.fromkeys(tags, 0), str(shapes.options.time or "time").lower()
    for parent in root.iter():
        start = len(shapes.xs)
        for point in parent:
            if point.tag in seen:
                seen[point.tag] += 1
                where = f"{_GPX_NOUNS[point.tag]} {seen[point.tag]}"
                if shapes.add(_decimal(point.get("lon")), _decimal(point.get("lat")), where):
                    leaves = [leaf for leaf in point.iter() if not len(leaf) and leaf is not point]
                    shapes.attach({leaf.tag: _decimal(leaf.text) for leaf in leaves})
                    if times := [leaf.text or "" for leaf in leaves if leaf.tag == time_tag]:
                        shapes.stamp_text(times[:1], f"element {quoted(time_tag)}")
        if parent is not root and start < len(shapes.xs):
            shapes.lines.append(range(start, len(shapes.xs)))


def _decimal(text: str | None) -> str | None:
    """Some programs write the decimal comma of their locale. GPX never groups thousands."""
    return text and text.replace(",", ".")


def _read_kml(root: Element, shapes: Shapes) -> None:
    features = [_feature(placemark) for placemark in [*root.iter("placemark")] or [root]]
    shapes.left_out["network link", "to other files"] += sum(1 for _ in root.iter("networklink"))
    geojson.read_features(features, shapes)


def _feature(placemark: Element) -> dict[str, Any]:
    geometries = list(_geometries(placemark))
    stamp = placemark.findtext("timestamp/when", "")
    times = [each.get("when") or _repeated(stamp, each["coordinates"]) for each in geometries]
    return {
        "type": "Feature",
        "geometry": {"type": "GeometryCollection", "geometries": geometries},
        "properties": {"name": placemark.findtext("name")}
        | {data.get("name"): data.findtext("value") for data in placemark.iter("data")}
        | {data.get("name"): data.text for data in placemark.iter("simpledata")},
        geojson.OWN_TIMES: times if stamp or any("when" in each for each in geometries) else None,
    }


def _repeated(stamp: str, coordinates: list[Any]) -> list[Any]:
    """The one time for each position of a line, or of a polygon's rings."""
    return [
        _repeated(stamp, part) if not part or isinstance(part[0], list) else stamp
        for part in coordinates
    ]


def _geometries(parent: Element) -> Iterator[dict[str, Any]]:
    for element in parent:
        if element.tag in _KML_TYPES:
            yield {"type": _KML_TYPES[element.tag], "coordinates": _positions(element)}
        elif element.tag == "track":
            fixes = [(coord.text or "").split() for coord in element.iter("coord")]
            times = [when.text or "" for when in element.findall("when")]
            yield {"type": "LineString", "coordinates": fixes, "when": times}
        elif element.tag == "polygon":
            shells = element.findall("outerboundaryis/linearring")
            holes = element.findall("innerboundaryis/linearring")
            rings = [_positions(ring) for ring in shells + holes]
            yield {"type": "Polygon", "coordinates": rings if shells else [[], *rings]}
        else:
            yield from _geometries(element)


def _positions(element: Element) -> list[list[str]]:
    text = re.sub(r" ?, ?", ",", " ".join(element.findtext("coordinates", "").split()))
    positions = [position.split(",") for position in text.split()]
    for position in positions:
        if len(position) > 3:
            raise InputError(
                f"The KML position {quoted(','.join(position))} has more than 3 numbers; write "
                "decimal points, with spaces between positions."
            )
    return positions
