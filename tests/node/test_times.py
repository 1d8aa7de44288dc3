"""Logs with times and with fixes from anywhere, against the host's codec."""

import random
import shutil
import time

import pytest

from flashgeo.dataset import DatasetError, load
from flashgeo.gps import Projection
from flashgeo.logger import LogFullError, Logger, unix_time
from flashgeo.nearest import nearest
from flashgeo.units import Units
from flashgeo_host import pack, read, run
from flashgeo_host._model.codec import decode, encode
from support import ROOT

LAST = 2**32 - 2
ZURICH, LISBON, SYDNEY = (
    (85_400_000, 473_700_000),
    (-91_400_000, 387_200_000),
    (1512_100_000, -338_700_000),
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log.fgeo"


def exported(path):
    records = read(path)
    return list(
        zip(*((axis * 1e7).round() for axis in (records.longitude, records.latitude)), strict=True)
    )


@pytest.mark.parametrize("fine", [True, "ms"])
@pytest.mark.parametrize("geographic", [False, True])
def test_a_log_resumed_anywhere_has_the_hosts_bytes(path, geographic, fine):
    rng, rows = random.Random(1), []
    for stop in (1, 15, 16, 17, 127, 128, 129, 300, 1023, 1024, 1040, 1152, 8100, 8191, 8300):
        with Logger(
            str(path), [("v", 0)], origin="centred", geographic=geographic, time=fine
        ) as log:
            while len(log) < stop:
                x, y = (rng.randint(1, 2**29 - 1) * rng.choice([-1, 1]) for _ in "xy")
                when = rng.choice([0, 2**31 - 1, 2**31, LAST, None] + [rng.randint(0, LAST)] * 600)
                part = 0 if when is None or fine is True else rng.randrange(1000)
                rows.append((when, part))
                if geographic:
                    log.append_fix(3 * x, y, (x,), time=when, millisecond=part)
                else:
                    log.append(x, y, (x,), time=when, millisecond=part)
        assert encode(decode(path.read_bytes())) == path.read_bytes()
    with load(str(path)) as data:
        assert [(data.time(n), data.millisecond(n)) for n in range(len(data))] == [
            rows[data.row(n)] for n in range(len(data))
        ]
    times = decode(path.read_bytes()).times.tolist()
    assert times == [-(2**63) if when is None else 1000 * when + part for when, part in rows]


@pytest.mark.parametrize(("year", "behind"), [(1970, 0), (2000, 946_684_800)])
def test_the_boards_clock_is_unix_time_whatever_its_epoch(path, monkeypatch, year, behind):
    monkeypatch.setattr(time, "gmtime", lambda seconds: (year, 1, 1))
    monkeypatch.setattr(time, "time", lambda: 2_300_000_000 - behind)
    with Logger(str(path), time=True) as log:
        log.append(1, 2)
    assert load(str(path)).time(0) == unix_time() == 2_300_000_000


def test_bad_times_are_named_and_store_nothing(path, tmp_path):
    with Logger(str(path), time="ms") as log:
        for error, cause, arguments in (
            (TypeError, "an int", {"time": 1.5}),
            (ValueError, "1970 to 2106", {"time": -1}),
            (ValueError, "1970 to 2106", {"time": 1_700_000_000_000}),
            (ValueError, "999", {"time": 1, "millisecond": 1000}),
        ):
            with pytest.raises(error, match=cause):
                log.append(1, 2, **arguments)
    assert len(decode(path.read_bytes())) == 0
    with pytest.raises(ValueError, match="other columns, units or times"):
        Logger(str(path), time=True)
    with pytest.raises(ValueError, match="no times"):
        Logger(str(tmp_path / "other")).append(1, 2, time=5)
    with pytest.raises(DatasetError, match="no times"):
        load(str(tmp_path / "other"), since=5)


def test_no_fix_is_refused_after_a_first_of_0_0(path):
    fixes = [ZURICH, (ZURICH[0] + 1, ZURICH[1]), LISBON, SYDNEY]
    fixes += [(1_800_000_000, 900_000_000), (-1_800_000_000, -900_000_000), (0, 1)]
    with Logger(str(path), geographic=True) as log:
        assert not log.append_fix(0, 0)
        assert all(log.append_fix(*fix) for fix in fixes)
    assert exported(path) == fixes
    with load(str(path), decimals=1) as data:
        assert [Projection(data).fix(n) for n in range(len(data))] == fixes


def test_geometry_goes_to_where_the_fixes_are(path, command):
    near = [(ZURICH[0] + 700 * n, ZURICH[1] + n * n) for n in range(20)]
    with Logger(str(path), geographic=True) as log:
        for fix in [SYDNEY, *near[:9], LISBON, *near[9:]]:
            log.append_fix(*fix)
    with load(str(path)) as data:
        projection = Projection(data)
        assert data.left_out == 2
        assert [projection.to_fix(data.x(n), data.y(n)) for n in range(len(data))] == near
        assert data.row(nearest(data, *projection.to_grid(*near[9]))) == 11
    with load(str(path), around=LISBON) as data:
        assert (len(data), data.left_out, data.row(0)) == (1, 21, 10)
    assert "off grid:    2 fixes" in command("info", path).out
    there = run("nearest", path, at="-9.1,38.7", device="cpython", verify=True)
    assert there.rows == [(10,)] and "Left out 21 fixes beyond the grid" in " ".join(there.notes)
    assert len(run("hull", path, decimals=1, device="cpython", verify=True).rows[0]) == 4


def test_a_refresh_keeps_the_grid_until_the_node_has_left_it(path):
    log = Logger(str(path), geographic=True, sync_bytes=1)
    log.append_fix(*SYDNEY)
    with load(str(path)) as data:
        projection = Projection(data)
        for n in range(9):
            log.append_fix(ZURICH[0] + n, ZURICH[1])
        assert data.refresh()
        place = projection.to_grid(*ZURICH)
        assert (len(data), data.left_out, (data.x(0), data.y(0))) == (9, 1, place)
        for n in range(90):
            log.append_fix(ZURICH[0] + 10**7, ZURICH[1] + n)
        assert data.refresh() and not data.refresh()
        assert (len(data), (data.x(0), data.y(0))) == (99, place)


@pytest.fixture
def old_log(path):
    shutil.copy(ROOT / "tests" / "released" / "format-1" / "log.fgeo", path)
    return exported(path)


@pytest.mark.parametrize(("fix", "limit"), [(SYDNEY, None), (ZURICH, 65536)])
def test_a_log_of_format_1_takes_a_far_fix_or_a_limit(path, old_log, fix, limit):
    with Logger(str(path), [("t", 1)], geographic=True, limit=limit) as log:
        log.append_fix(*fix, (140,))
    assert exported(path) == [*old_log, fix]
    assert read(path).readings["t"].tolist() == [n / 10 for n in range(141)]
    assert [file.name for file in path.parent.iterdir()] == [path.name]


def test_it_stays_as_it_is_where_there_is_no_room_for_the_copy(path, old_log, monkeypatch):
    monkeypatch.setattr("os.statvfs", lambda folder: (4096, 4096, 4, 4, 4))
    with Logger(str(path), [("t", 1)], geographic=True) as log:
        with pytest.raises(LogFullError, match="must be copied"):
            log.append_fix(*SYDNEY, (0,))
        log.append_fix(*ZURICH, (0,))
    assert exported(path) == [*old_log, ZURICH]
    assert path.read_bytes()[4] == 1


def test_a_centred_log_needs_no_arithmetic(path):
    with Logger(str(path), decimals=2, origin="centred") as log:
        for x, y in (-150, 20), (-(2**29), 2**29 - 1), (40, -7):
            log.append(x, y)
    with load(str(path)) as data:
        steps, metres = Units(data), Units(data, 0)
        assert nearest(data, *steps.to_grid(30, -30)) == 2
        assert steps.from_grid(data.x(1), data.y(1)) == (-(2**29), 2**29 - 1)
        assert metres.to_grid(-1.504, 0.196) == (data.x(0), data.y(0))
        assert metres.from_grid(data.x(2), data.y(2)) == (0.4, -0.07)
    data = load(pack(b"x,y\n-1.5,2\n3,-4.5\n", keep_order=True))
    millimetres = Units(data, 3)
    assert millimetres.from_grid(data.x(1), data.y(1)) == (3000, -4500)
    assert millimetres.to_grid(-1549, 1950) == (data.x(0), data.y(0))
