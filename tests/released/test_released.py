"""Files that a release wrote open, whole, in every later one. Never change or remove them."""

import shutil
from pathlib import Path

import pytest

from flashgeo.columns import columns
from flashgeo.dataset import load
from flashgeo.gps import Projection
from flashgeo.logger import Logger
from flashgeo_host import read, run
from flashgeo_host._model.codec import decode

FORMAT_1 = Path(__file__).with_name("format-1")
FORMAT_2 = FORMAT_1.with_name("format-2")
POINTS = [(n * 37 % 101, n * n % 103) for n in range(140)]


def test_points_with_rows_and_a_column():
    with load(str(FORMAT_1 / "points.fgeo")) as data:
        records = sorted(
            (data.row(n), data.x(n), data.y(n), data.reading(n)) for n in range(len(data))
        )
        assert (data.decimals, data.origin, columns(data)) == (1, (-5, 0), [("t", 2, 0)])
    assert records == [(n, x, y, n - 70 if n % 9 else None) for n, (x, y) in enumerate(POINTS)]


@pytest.mark.parametrize(
    ("name", "triangles"), [("points", 265), ("polygon", 8), ("graph", 3), ("log", 265)]
)
def test_every_kind_runs(name, triangles):
    assert len(run("triangulate", FORMAT_1 / f"{name}.fgeo", verify=True)) == triangles


def test_a_geographic_log_keeps_its_fixes_and_resumes(tmp_path):
    path = shutil.copy(FORMAT_1 / "log.fgeo", tmp_path)
    with Logger(path, [("t", 1)], geographic=True) as log:
        log.append_fix(85_400_000, 473_700_000, (140,))
    log = decode(Path(path).read_bytes())
    fixes = [tuple(int(part * 10**7) for part in log.grid.to_input(*point)) for point in log.points]
    assert fixes == [(85_400_000 + 100 * x, 473_700_000 + 100 * y) for x, y in POINTS + POINTS[:1]]
    assert log.columns[0].readings.tolist() == list(range(141))
    assert Path(path).read_bytes().startswith((FORMAT_1 / "log.fgeo").read_bytes())


def test_a_log_exports(command):
    header, *lines = command("export", FORMAT_1 / "log.fgeo").out.splitlines()
    assert header == "longitude,latitude,t"
    assert [tuple(round(float(cell) * 10**7) for cell in line.split(",")) for line in lines] == [
        (85_400_000 + 100 * x, 473_700_000 + 100 * y, n * 10**6) for n, (x, y) in enumerate(POINTS)
    ]


def test_a_baseline_still_passes(command):
    assert "PASS" in command("regress", FORMAT_1 / "cases.toml", "--device", "cpython").out


def time_of(row):
    return None if row == 5 else 2_147_483_600 + row % 100 * 7


def place_of(name, row):
    x, y = row * 37 % 101, row * row % 103
    if name in ("points", "planar"):
        return (x, y) if name == "points" else (x - 50, y - 50)
    return (-85_400_000 + 100 * x, 473_700_000 + 100 * y) if row else (1_512_100_000, -338_700_000)


@pytest.mark.parametrize(
    ("name", "rows", "scale"),
    [
        ("points", range(140), 1),
        ("planar", range(140), 100),
        ("fixes", range(140), 10**7),
        ("limit", range(384, 1000), 10**7),
    ],
)
def test_format_2_opens_whole_on_the_board_and_the_host(name, rows, scale):
    path, is_fine = FORMAT_2 / f"{name}.fgeo", name in ("points", "fixes")
    due = [(n, place_of(name, n), n, time_of(n), n * (is_fine and n != 5)) for n in rows]
    with load(str(path), decimals=1 if scale == 10**7 else None) as data:
        found = []
        for n in range(len(data)):
            place = data.x(n) + data.origin[0], data.y(n) + data.origin[1]
            place = Projection(data).fix(n) if scale == 10**7 else place
            found.append((data.row(n), place, data.reading(n), data.time(n), data.millisecond(n)))
    assert sorted(found) == due
    records = read(path)
    assert records.rows.tolist() == (10 * records.readings["t"]).round().tolist() == list(rows)
    places = zip((records.x * scale).round(), (records.y * scale).round(), strict=True)
    assert list(places) == [record[1] for record in due]
    times = [-(2**63) if time is None else 1000 * time + part for *_, time, part in due]
    assert records.time.astype("int64").tolist() == times


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("planar", {"decimals": 2, "origin": "centred", "time": True}),
        ("fixes", {"geographic": True, "time": "ms"}),
        ("limit", {"geographic": True, "time": True, "limit": 16384}),
    ],
)
def test_a_log_of_format_2_resumes(tmp_path, name, options):
    path = shutil.copytree(FORMAT_2, tmp_path / "copy") / f"{name}.fgeo"
    with Logger(str(path), [("t", 1)], **options) as log:
        for n in range(log.dropped + len(log), 1100):
            (log.append if name == "planar" else log.append_fix)(1, 2, (n,), time=n)
    assert (10 * read(path).readings["t"]).round().tolist() == list(range(log.dropped, 1100))
