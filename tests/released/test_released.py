"""Files that a release wrote open, whole, in every later one. Never change or remove them."""

import shutil
from pathlib import Path

import pytest

from flashgeo.columns import columns
from flashgeo.dataset import load
from flashgeo.logger import Logger
from flashgeo_host import run
from flashgeo_host._model.codec import decode

FORMAT_1 = Path(__file__).with_name("format-1")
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


def test_a_baseline_still_passes(command):
    assert "PASS" in command("regress", FORMAT_1 / "cases.toml", "--device", "cpython").out
