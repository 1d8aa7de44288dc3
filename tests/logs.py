"""Logs as a node would write them, made on the host, and what their exports must hold."""

import csv
import json
import shutil
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np

from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import MISSING, NO_TIME, Column, Dataset
from flashgeo_host._model.grid import Grid
from flashgeo_host._model.projection import Projection
from flashgeo_host._model.records import project

FORMATS = "csv", "geojson", "gpx"
GPX = "{http://www.topografix.com/GPX/1/1}"
START = 1_767_225_600_000  # 2026-01-01, in milliseconds


def track(count, seed=0):
    """A walk about Greenwich, with times and two readings. A longer one starts with a shorter."""
    steps = np.random.default_rng(seed).integers(-900, 901, (count, 5))
    fixes = steps[:, :2].cumsum(axis=0) + np.array([0, 514_779_000])
    grid = Grid((-(2**29), -(2**29)), 3, Projection.centred(0, 514_779_000, 3, 7))
    columns = (
        Column("altitude", 1, 0, steps[:, 2]),
        Column("volts", 3, 3000, np.where(steps[:, 3] % 7, steps[:, 3], MISSING)),
    )
    return Dataset(
        "points",
        project(fixes, grid),
        np.zeros(count, bool),
        columns=columns,
        grid=grid,
        is_log=True,
        times=START + (steps[:, 4] + 1000).cumsum(),
        has_milliseconds=True,
        fixes=fixes,
    )


def file_of(log, start=0, stop=None):
    """The bytes of a log of some of the records."""
    return encode(replace(log.take(np.arange(len(log))[start:stop]), rows=None))


def write_parts(folder, log, first=0, stop=None, each=256, before=0):
    """Make a folder hold the records from `first` to `stop`, after `before` more were dropped."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    stop = len(log) if stop is None else stop
    for start in range(first, stop, each):
        data = file_of(log, start, min(start + each, stop))
        (folder / f"{before + start:012}.fgeo").write_bytes(data)


def due(log):
    """The time, position and readings of each record, worked out without the product's writers."""
    epoch = datetime(1970, 1, 1, tzinfo=UTC)
    return [
        (
            None if log.times[i] == NO_TIME else epoch + timedelta(milliseconds=int(log.times[i])),
            *(Fraction(angle, 10**7) for angle in log.fixes[i].tolist()),
            *(column.value(i) for column in log.columns),
        )
        for i in range(len(log))
    ]


def parsed(text, format="csv"):
    """The same of an export of a `track`, by the standard library's parsers."""
    if format == "csv":
        header, *rows = csv.reader(text.splitlines())
        assert header == ["time", "longitude", "latitude", "altitude", "volts"]
    elif format == "geojson":
        features = json.loads(text, parse_float=str, parse_int=str)["features"]
        rows = [_of_feature(**feature) for feature in features]
    else:
        points = ElementTree.fromstring(text).findall(f"{GPX}trk/{GPX}trkseg/{GPX}trkpt")
        rows = map(_of_track_point, points)
    return [
        (
            datetime.fromisoformat(time) if time else None,
            *(Fraction(n) if n else None for n in rest),
        )
        for time, *rest in rows
    ]


def _of_feature(type, geometry, properties):
    return properties["time"], *geometry["coordinates"], properties["altitude"], properties["volts"]


def _of_track_point(point):
    time, *readings = (point.findtext(GPX + it) for it in ("time", "ele", "extensions/{*}volts"))
    return time, point.get("lon"), point.get("lat"), *readings
