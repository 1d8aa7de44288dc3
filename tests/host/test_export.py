"""`flashgeo export` and `read`: every kind of dataset, in every format."""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import flashgeo_host
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.dataset import NO_TIME, Column
from flashgeo_host._model.grid import Grid
from flashgeo_host._writers.export import digits
from logs import FORMATS, GPX, due, file_of, parsed, track
from support import ROOT

AWKWARD = [
    "time",
    "X",
    "lat",
    "lon",
    "=1+1",
    'a,"b"\r\n<c>',
    "",
    "temp",
    "Temp",
    "ele",
    "\1é;;;;;;",
]


@pytest.mark.parametrize("format", FORMATS)
def test_a_log_comes_out_exactly_wherever_its_fixes_lie(command, format):
    log = track(300)
    log.fixes[5:8] = [(-1_799_999_999, 1), (1_512_345_678, -338_765_432), (-1, -900_000_000)]
    log.times[9] = NO_TIME
    Path("log.fgeo").write_bytes(encode(log) + b"torn")
    assert "torn tail of 4 bytes" in command("export", "log.fgeo", "-o", f"out.{format}").err
    text = Path(f"out.{format}").read_text()
    assert parsed(text, format) == due(log)
    assert command("export", "log.fgeo", "--format", format, "--as", "points").out == text
    assert parsed(command("export", f"out.{format}", "--format", "gpx").out, "gpx") == due(log)


@pytest.mark.parametrize("format", FORMATS)
def test_a_packed_dataset_comes_out_in_the_inputs_order_and_packs_again(command, format):
    log = track(200)
    Path("in.fgeo").write_bytes(data := flashgeo_host.pack(encode(log), kind="points"))
    assert decode(data).rows.tolist() != list(range(200))
    assert parsed(command("export", "in.fgeo", "--format", format).out, format) == due(log)
    command("export", "in.fgeo", "-o", f"out.{format}")
    command("pack", f"out.{format}", "-o", "again.fgeo")
    assert parsed(command("export", "again.fgeo", "--format", "gpx").out, "gpx") == due(log)


def test_digits_are_the_inputs_own(command, monkeypatch):
    text = "x,y,depth\n-0.05,1000000,-12345678901.5\n0,1000000.25,\n-3,999990,-12345678900\n"
    monkeypatch.setattr("sys.stdin", io.BytesIO(flashgeo_host.pack(text.encode())))
    assert command("export", "-").out == text


@pytest.mark.parametrize("places", [[(179.99, -17), (-179.5, -16.1234567)], [(-70, -50), (20, 60)]])
def test_positions_are_those_that_results_have(places):
    dataset = decode(flashgeo_host.pack(places, geographic=True))
    xy = np.random.default_rng(1).integers(dataset.xy.min(0), dataset.xy.max(0), (300, 2))
    found = zip(*digits.positions(replace(dataset, xy=xy)), strict=True)
    assert [*found] == [tuple(f"{n:f}" for n in dataset.grid.to_input(*p)) for p in xy.tolist()]


def test_a_table_keeps_its_degrees_across_the_world(command):
    rows = ["longitude,latitude", "4.1234567,52.7654321", "-122.0000001,-37.0000003"]
    Path("in.csv").write_text("\n".join([rows[0], "1,", rows[1], ",2", rows[2]]))
    printed = command("export", "in.csv", "--skip-invalid")
    assert printed.out.splitlines() == rows
    assert "rounded" not in printed.err
    assert "distorts" not in printed.err
    assert flashgeo_host.read("in.csv", skip_invalid=True).rows.tolist() == [1, 3]


def test_a_span_of_time_and_some_columns(command):
    log = track(50)
    Path("log.fgeo").write_bytes(encode(log))
    since, until = (due(log)[index][0].isoformat() for index in (10, 19))
    out = command("export", "log.fgeo", "--since", since, "--until", until).out
    assert parsed(out) == due(log)[10:20]
    out = command("export", "log.fgeo", "--values", "volts", "--time", "").out
    assert out.startswith("longitude,latitude,volts\n")


@pytest.mark.parametrize("format", FORMATS)
def test_a_log_of_no_records(command, format):
    Path("log.fgeo").write_bytes(encode(track(0)))
    assert parsed(command("export", "log.fgeo", "--format", format).out, format) == []


@pytest.mark.parametrize(
    ("wkt", "vertices"),
    [
        ("POLYGON ((0 0, 0 4.5, 4 4, 4 0, 0 0))", "0,0 0,4.5 4,4 4,0"),
        (
            "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1)), ((7 7, 9 7, 9 9, 7 7)))",
            "0,0 9,0 0,9 1,1 2,1 1,2 7,7 9,7 9,9",
        ),
        (
            "GEOMETRYCOLLECTION (MULTILINESTRING ((5 5, 2 2, 0 3), (2 2, 3 0)), POINT (8 1))",
            "5,5 2,2 0,3 3,0 8,1",
        ),
    ],
)
def test_polygons_and_graphs(command, wkt, vertices):
    Path("in.fgeo").write_bytes(flashgeo_host.pack(wkt.encode(), geographic=True))
    printed = command("export", "in.fgeo")
    assert printed.out.split()[1:] == vertices.split()
    assert "only the vertices" in printed.err
    features = json.loads(command("export", "in.fgeo", "--format", "geojson").out)["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    assert shapely.union_all(shapes).equals(shapely.from_wkt(wkt))
    gpx = ElementTree.fromstring(command("export", "in.fgeo", "--format", "gpx").out)
    lines = [
        [(float(point.get("lon")), float(point.get("lat"))) for point in segment]
        for segment in gpx.iter(f"{GPX}trkseg")
    ]
    edges = shapely.MultiLineString([line for line in lines if len(line) > 1])
    whole = shapely.from_wkt(wkt)
    assert edges.equals(whole.boundary if whole.area else whole.geoms[0])


@pytest.mark.parametrize("is_planar", [False, True])
def test_awkward_names_stay_text_and_shadow_nothing(command, is_planar):
    columns = tuple(Column(name, 0, 0, np.full(3, n)) for n, name in enumerate(AWKWARD))
    log = replace(track(3), columns=columns)
    if is_planar:
        log = replace(log, grid=Grid(), fixes=None)
    Path("log.fgeo").write_bytes(encode(log))
    own = flashgeo_host.read("log.fgeo")
    for format in FORMATS[: 3 - is_planar]:
        own.write(f"out.{format}")
        back = flashgeo_host.read(f"out.{format}")
        assert np.array_equal([back.x, back.y], [own.x, own.y])
        assert (back.time == own.time).all()
        assert sorted(values[0] for values in back.readings.values()) == [*range(len(AWKWARD))]
    with open("out.csv", newline="", encoding="utf-8") as file:
        names = next(csv.reader(file))
    assert {"reading_time", "'=1+1", AWKWARD[5], "temp", "Temp_2"} < set(names)
    properties = json.loads(Path("out.geojson").read_text())["features"][0]["properties"]
    assert (properties["=1+1"], properties["lat"], properties["reading_time"]) == (4, 2, 0)


def test_gpx_keeps_to_its_schema(command):
    log = track(1)
    log.fixes[0] = 1_800_000_000, 0
    columns = log.columns[0], replace(log.columns[0], name="2 m/s")
    Path("log.fgeo").write_bytes(encode(replace(log, columns=columns)))
    root = ElementTree.fromstring(command("export", "log.fgeo", "--format", "gpx").out)
    point = root.find(f"{GPX}trk/{GPX}trkseg/{GPX}trkpt")
    assert (root.get("version"), point.get("lon")) == ("1.1", "-180")
    assert [child.tag for child in point] == [GPX + tag for tag in ("ele", "time", "extensions")]
    assert point[2][0].attrib == {"name": "2 m/s"}
    assert not point[2][0].tag.startswith(GPX)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/released/format-1/*.fgeo")), ids=lambda p: p.stem
)
def test_files_of_format_1_come_out(command, path):
    dataset = decode(path.read_bytes())
    lines = command("export", path).out.splitlines()[1:]
    places = {"{:f},{:f}".format(*dataset.grid.to_input(*point)) for point in dataset.points}
    assert {",".join(line.split(",")[:2]) for line in lines} == places


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("sensors.csv", "-o", "out.gpx"), "this data is planar"),
        (("sensors.csv", "-o", "out.kml"), "Cannot tell the format"),
        (("sensors.csv", "-o", "sensors.csv"), "would replace the input"),
        (("sensors.csv", "--new"), "name one with -o"),
        (("sensors.csv", "--new", "-o", "out.csv"), "is not a log"),
        (("sensors.csv", "--rescue", "-o", "out.csv"), "no sound header"),
        ((".", "-o", "out.csv"), "no part of a log"),
    ],
)
def test_refusals(command, words, message):
    assert message in command("export", *words, status=2).err
    assert not [*Path().glob("out*")]


def test_the_arrays():
    log = track(40)
    log.times[3] = NO_TIME
    records = flashgeo_host.read(file_of(log))
    times, *numbers = zip(*due(log), strict=True)
    found = records.longitude, records.latitude, *records.readings.values()
    np.testing.assert_array_equal(found, np.array(numbers, float))
    assert np.isnan(records.readings["volts"]).any()
    assert records.time.tolist() == [time and time.replace(tzinfo=None) for time in times]
    assert (len(records), records.rows.tolist()) == (40, list(range(40)))
    planar = flashgeo_host.read([(1.5, 2), (3, 4)])
    assert (planar.x.tolist(), planar.longitude, planar.time) == ([1.5, 3], None, None)
