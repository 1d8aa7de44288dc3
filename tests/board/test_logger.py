"""The logger and the GPS helpers, against the host's encoder and pyproj."""

import random

import pytest
from pyproj import Geod

import nmea
from flashgeo import gps
from flashgeo.columns import columns
from flashgeo.dataset import DatasetError, load
from flashgeo.logger import Logger
from flashgeo_host import pack, run
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.projection import Projection
from flashgeo_host._operations import TABLE
from support import MAX

COLUMNS = [("t °C", 1), ("rh", 0)]


def sentence(body):
    return nmea.sentence(body).decode()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log.fgeo"


def test_a_log_resumed_anywhere_has_the_hosts_bytes(path):
    rng, rows = random.Random(1), []
    for stop in (0, 1, 15, 16, 127, 128, 129, 1023, 1024, 1040, 8191, 8192, 8400):
        with Logger(str(path), COLUMNS, 2, origin=(-5, 7)) as log:
            while len(log) < stop:
                rows.append((rng.randint(0, MAX), rng.randrange(9), rng.choice([None, -MAX, MAX])))
                log.append(rows[-1][0] - 5, rows[-1][1] + 7, (rows[-1][2], 3))
        dataset = decode(path.read_bytes())
        assert dataset.points == [row[:2] for row in rows]
        assert encode(dataset) == path.read_bytes()
    with load(str(path)) as data:
        assert [data.reading(n) for n in range(len(data))] == [row[2] for row in rows]
        assert columns(data) == [("t °C", 1, 0), ("rh", 0, 0)]


def test_a_torn_tail_is_written_over(path):
    with Logger(str(path)) as log:
        for n in range(128):
            log.append(n, n)
    whole = path.read_bytes()
    for lost in (1, 100, 140):
        path.write_bytes(whole[:-lost])
        with Logger(str(path)) as log:
            assert len(log) == 127
            log.append(127, 127)
        assert path.read_bytes() == whole


def test_bad_calls_are_named_and_store_nothing(path):
    with Logger(str(path), COLUMNS) as log:
        for error, cause, arguments in (
            (TypeError, "ints", (1.5, 2, (1, 1))),
            (ValueError, "origin", (-1, 2, (1, 1))),
            (ValueError, "each of", (1, 2, (1,))),
            (TypeError, "an int", (1, 2, (1, 21.5))),
            (ValueError, "below 2", (1, 2, (1, MAX + 1))),
        ):
            with pytest.raises(error, match=cause):
                log.append(*arguments)
        with pytest.raises(ValueError, match="planar"):
            log.append_fix(1, 2, (1, 1))
    assert len(decode(path.read_bytes())) == 0


@pytest.mark.parametrize("content", [b"my notes", pack([(0, 0)])])
def test_another_file_is_never_written_over(path, content):
    path.write_bytes(content)
    with pytest.raises(DatasetError):
        Logger(str(path))
    assert path.read_bytes() == content


def test_a_log_keeps_its_columns(path):
    Logger(str(path), COLUMNS).close()
    with pytest.raises(ValueError, match="other columns"):
        Logger(str(path), COLUMNS[:1])


@pytest.mark.parametrize(("lon", "lat"), [(8.54, 47.37), (179.9999, -16.5), (-70, 0), (20, 78)])
def test_fixes_come_back_whole_and_in_metres(path, lon, lat):
    rng = random.Random(2)
    fixes = [
        (
            (round(lon * 1e7) + rng.randrange(20000) + 18 * 10**8) % (36 * 10**8) - 18 * 10**8,
            round(lat * 1e7) + rng.randrange(20000),
        )
        for _ in range(20)
    ]
    for fix in fixes:
        with Logger(str(path), geographic=True) as log:
            log.append_fix(*fix)
    dataset = decode(path.read_bytes())
    own, hosts = dataset.grid.projection, Projection.centred(*fixes[0], 3, 7)
    assert (own.scale_x, own.scale_y) == pytest.approx((hosts.scale_x, hosts.scale_y), rel=1e-8)
    assert [
        tuple(round(d * 10**7) for d in dataset.grid.to_input(*p)) for p in dataset.points
    ] == fixes
    with load(str(path)) as data:
        projection = gps.Projection(data)
    assert [projection.to_grid(*fix) for fix in fixes] == dataset.points
    assert [projection.to_fix(*point) for point in dataset.points] == fixes
    metres = Geod(ellps="WGS84").inv(*(part / 1e7 for fix in fixes[:2] for part in fix))[2]
    assert abs(complex(*dataset.points[0]) - complex(*dataset.points[1])) / 1000 == pytest.approx(
        metres, rel=1e-3
    )


def test_sentences():
    good = "GNRMC,1,A,0030.00,S,00000.0003,W,,"
    assert gps.parse("noise" + sentence(good)) == (-50, -5000000)
    for line in (
        sentence(good).replace("30", "31"),
        sentence(good.replace(",A,", ",V,")),
        sentence(good.replace("0030", "0060")),
        sentence(good.replace("0030", "9130")),
        sentence("GPGGA,1,4722.2,N,00832.4,E,0,00"),
        sentence("GPGGA,1,4722.2"),
        sentence("GPGSV,1,2,3"),
        b"\xff$*",
        "",
    ):
        assert gps.parse(line) is None


def test_a_log_is_packed_anew_only_when_asked(path):
    with Logger(str(path), COLUMNS) as log:
        for n in range(40):
            log.append(n * 7 % 40, 0, (n, None))
    assert pack(path) == path.read_bytes()
    packed = decode(pack(path, kind="points"))
    assert (packed.is_log, max(packed.points[:32])) == (False, (31, 0))
    assert packed.columns[0].readings.tolist() == packed.rows.tolist()


def test_every_point_operation_runs_on_a_log_with_a_pause(workplace, path):
    with Logger(str(path), COLUMNS) as log:
        for n in [*range(30), *[30] * 400, *range(30, 60)]:
            log.append(n % 8 * 10, n // 8 * 10 + n % 3, (n, None))
    for name, entry in TABLE.items():
        options = {key: {"at": "31,22", "value": "t °C"}.get(key) for key in entry.needs}
        assert "points" not in entry.kinds or len(run(name, path, verify=True, **options))
