"""The command as a user meets it: outputs, notes, errors and exit statuses."""

import csv
import io
import json
import math
import re
import struct
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import shapely

from flashgeo.dataset import load
from flashgeo.delaunay import delaunay
from flashgeo.frames import Sender
from flashgeo_host._operations import TABLE

ANSWERS = {"at": "6,9", "from": "1,1", "to": "39,23", "value": "temperature"}
SHAPES = {"emst": "LineString", "rng": "LineString", "path": "LineString"}


def question(name):
    entry = TABLE[name]
    source = "sensors.csv" if "points" in entry.kinds else "floor.wkt"
    return name, source, *(f"--{option}={ANSWERS[option]}" for option in entry.needs)


@pytest.mark.parametrize("name", TABLE)
def test_every_operation_is_written_drawn_and_read_back(command, workplace, name):
    printed = command("run", *question(name), "--verify", "--plot", "plot.svg", "--stats", "s.json")
    features = json.loads(printed.out)["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    due = "Point" if TABLE[name].corners == 1 else SHAPES.get(name, "Polygon")
    assert {shape.geom_type for shape in shapes} == {due}
    assert all(shape.is_valid and (due != "Polygon" or shape.exterior.is_ccw) for shape in shapes)
    assert "planar" in printed.err and "verified" in printed.err
    stats = json.loads((workplace / "s.json").read_text())
    assert stats["device_seconds"] > 0 and stats["workspace_bytes"] > 0 == stats["allocated_bytes"]
    assert TABLE[name].summary[1:] in "".join(ElementTree.parse("plot.svg").getroot().itertext())

    for output in ("out.geojson", "out.csv"):
        assert command("run", *question(name), "-o", output).out == ""
        (again,) = json.loads(command("run", "hull", output, "--verify").out)["features"]
        outline = shapely.GeometryCollection(shapes).convex_hull
        assert shapely.geometry.shape(again["geometry"]).hausdorff_distance(outline) < 1e-4


def test_csv_names_the_users_rows(command, workplace):
    (workplace / "in.csv").write_text("name,x,y\nd,9,9.5\na,0,0\nb,-4.25,0\n")
    out = command("run", "emst", "in.csv", "--format", "csv", "--method", "s-net").out
    rows = list(csv.DictReader(io.StringIO(out)))
    ends = [{(row[f"row{n}"], row[f"x{n}"], row[f"y{n}"]) for n in "12"} for row in rows]
    assert ends == [{("1", "0", "0"), ("2", "-4.25", "0")}, {("0", "9", "9.5"), ("1", "0", "0")}]
    near = json.loads(command("run", "nearest", "in.csv", "--at", "-4,0.001").out)["features"][0]
    assert near["properties"] == {"distance": pytest.approx(math.hypot(0.25, 0.001)), "rows": [2]}


def test_a_column_name_stays_text_in_a_plot(command, workplace):
    name = "</text>&$\\alpha^$"
    (workplace / "in.csv").write_text(f"x,y,{name}\n0,0,1\n4,0,2\n0,4,3\n")
    command("run", "interpolate", "in.csv", "--at=1,1", "--value", name, "--plot", "p.svg")
    assert name in "".join(ElementTree.parse("p.svg").getroot().itertext())


def test_files_on_the_board(command, workplace):
    name = ':logs/it\'s "odd"; ü.fgeo'
    assert "Wrote" in command("push", "sensors.csv", name).err
    assert "up to date" in command("push", "sensors.csv", name).err
    assert (command("ls").out.split(), name[6:] in command("ls", ":logs").out) == (["logs/"], True)
    for words in (("delaunay",), ("interpolate", "--at=50,30", "--value=Temperature")):
        assert (
            command("run", words[0], name, *words[1:]).out
            == command("run", words[0], "sensors.csv", *words[1:]).out
        )
    assert re.search(r"column 0: +'temperature', in steps of 0\.1", command("info", name).out)
    assert "needs polygon" in command("run", "trapezoids", name, status=2).err
    command("pull", name, "pulled.fgeo")
    command("pack", "sensors.csv", "-o", "packed.fgeo")
    assert (workplace / "pulled.fgeo").read_bytes() == (workplace / "packed.fgeo").read_bytes()
    command("rm", name)
    assert "no file" in command("run", "hull", name, status=2).err


def test_a_budget_beyond_the_heap_is_not_used_up(command):
    assert (
        "verified"
        in command("run", "emst", "sensors.csv", "--method=s-net", "--workspace=9m", "--verify").err
    )


def test_cpython_stands_in_and_says_so(command):
    printed = command("run", "delaunay", "sensors.csv", "--device", "cpython", "--verify")
    assert "under CPython" in printed.err
    assert printed.out == command("run", "delaunay", "sensors.csv").out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run triangles sensors.csv", "no operation"),
        ("run hull none.csv", "Cannot read"),
        ("run hull sensors.csv --bogus", "--bogus"),
        ("run hull sensors.csv --at=1,2", "takes no --at"),
        ("run nearest sensors.csv", "needs --at"),
        ("run nearest sensors.csv --at=1", "X,Y"),
        ("run nearest sensors.csv --at=nan,1", "not a number"),
        ("run nearest sensors.csv --at=1e30,1", "too far"),
        ("run interpolate sensors.csv --at=1,1 --value wind", "temperature"),
        ("run emst sensors.csv --method prim", "s-net"),
        ("run emst sensors.csv --workspace lots", "16k"),
        ("run emst sensors.csv --workspace 1k --method s-net", "or more"),
        ("run hull sensors.csv --workspace 0", "or more"),
        ("run voronoi sensors.csv --bbox=5,5,1,9", "lower left"),
        ("run path floor.wkt --from=1,1 --to=13,4", "(13, 4) is 1 outside"),
        ("run hull sensors.csv -o sensors.csv", "replace the input"),
        ("run hull sensors.csv -o no/out.csv", "directory"),
        ("run hull sensors.csv --plot a.pdf", ".svg"),
        ("push sensors.csv :main.py", "leaves your main.py"),
        ("push sensors.csv :../up", "no name"),
        ("rm sensors.csv", "colon"),
    ],
)
def test_bad_usage_gets_one_sentence(command, line, cause):
    printed = command(*line.split(), "-q", status=2)
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:-9], "truncated"),
        (lambda data: data[:200] + b"\xff" + data[201:], "checksum"),
        (lambda data: b"", "empty"),
        (lambda data: data[:4] + struct.pack("<H", 3) + data[6:], "newer"),
        (lambda data: b"\0\1" * 99, "not a flashgeo dataset"),
    ],
)
def test_a_bad_dataset_gets_one_sentence(command, workplace, damage, cause):
    command("pack", "sensors.csv", "-o", "a.fgeo")
    (workplace / "a.fgeo").write_bytes(damage((workplace / "a.fgeo").read_bytes()))
    assert re.fullmatch(
        rf"flashgeo: [^.\n]*{cause}[^.\n]*\.\n", command("run", "hull", "a.fgeo", status=2).err
    )


def test_a_capture_from_the_users_own_firmware(command, workplace):
    command("pack", "sensors.csv", "-o", "a.fgeo")

    def capture(change):
        uart = io.BytesIO()
        with load("a.fgeo") as points:
            Sender(uart).send(change([tuple(triangle) for triangle in delaunay(points)]))
        return b"booting\r\n" + uart.getvalue()

    for data, status, words in (
        (capture(list), 0, "correct"),
        (capture(lambda triangles: triangles[1:]), 1, "missing"),
        (capture(list)[:-300], 1, "incomplete"),
        (b"booting", 2, "no frames"),
    ):
        (workplace / "uart.txt").write_bytes(data)
        assert words in command("verify", "delaunay", "a.fgeo", "uart.txt", status=status).err


def test_standard_input_and_a_reader_that_stops(workplace):
    rows = "".join(f"{n * 37 % 1009} {n * n % 1013}\n" for n in range(1500))
    line = f"'{sys.executable}' -m flashgeo_host run delaunay - -q | head -n 1"
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", line], input=rows, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr, "FeatureCollection" in done.stdout) == (0, "", True)


def test_help_imports_nothing_heavy():
    words = sys.executable, "-X", "importtime", "-m", "flashgeo_host", "run", "--help"
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    assert all(name in done.stdout for name in TABLE)
    assert not re.search(r"numpy|shapely|serial|matplotlib|tqdm", done.stderr)
