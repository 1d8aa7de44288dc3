"""A span of time, a region or a log in parts is a dataset like any other."""

import io
import random
import re

import pytest

from cases import EVERY_METHOD
from flashgeo_host import Board, pack, read, run
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import TABLE, find
from support import MAX, collected, start
from word32 import WordError, checked, locked

T0 = 2**31 - 500
POINT_METHODS = [case for case in EVERY_METHOD if case.values[1] == "points"]


def clock(rng, count):
    """Times that run on, stand still, step back, leap ahead for a while, or are unknown."""
    trouble, now = rng.choice([0, 0.003, 0.2]), T0
    for _ in range(count):
        now += rng.choice([0, 1, 1, 2])
        if rng.random() < trouble:
            now = T0 + rng.randrange(count)
        yield rng.choice([None, now + 10**9]) if rng.random() < trouble else now


def write(path, rng, count, side=40, step=1, **options):
    """A walk on a small grid. Returns each record's x, y and time."""
    rows, x, y = [], 0, 0
    with checked("logger").Logger(str(path), [("v", 0)], time=True, **options) as log:
        for number, time in enumerate(clock(rng, count)):
            x, y = ((part + rng.randint(-1, 1)) % side for part in (x, y))
            rows.append((x * step, y * step, time))
            log.append(x * step, y * step, (number,), time=time)
    return rows


def chosen(rows, since, until, first=0):
    times = enumerate(row[2] for row in rows)
    return [n for n, time in times if n >= first and time is not None and since <= time <= until]


@pytest.mark.parametrize("seed", range(24))
def test_a_span_has_just_its_records_in_their_order(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "log"
    count = rng.choice([1, 100, 130, 1100, 2600])
    limit = rng.choice([None, 16384, 32768])
    rows = write(path, rng, count, limit=limit)
    first = int(read(path).rows[0])
    for _ in range(3):
        since, until = sorted(T0 + rng.randint(-count // 4, count) for _ in range(2))
        due = chosen(rows, since, until, first)
        source = rng.choice([str(path)] + ([] if limit else [path.read_bytes()]))
        with checked("dataset").load(source, cache=0, since=since, until=until) as data:
            assert len(data) == len(due)
            for index in rng.sample(range(len(due)), min(len(due), 150)):
                with locked():
                    x, y, row, reading = (
                        data.x(index),
                        data.y(index),
                        data.row(index),
                        data.reading(index),
                    )
                assert (x, y, data.time(index)) == rows[due[index]]
                assert row == reading == due[index]


@pytest.mark.parametrize(("name", "kind", "method"), POINT_METHODS)
def test_every_operation_is_right_on_a_span(tmp_path, name, kind, method):
    rng, step, operation = random.Random(name), (MAX - 1) // 6, find(name).load()
    rows = write(tmp_path / "log", rng, 900, 7, step, limit=16384)
    since, until = T0 + 400, T0 + 700
    due = chosen(rows, since, until, int(read(tmp_path / "log").rows[0]))
    assert len(due) > 128
    dataset = from_grid_points([rows[n][:2] for n in due], keep_order=True, values={"v": due})
    request = Request(method, 12288 if method else None, rows[due[9]][:2], column=0)
    with checked("dataset").load(str(tmp_path / "log"), since=since, until=until) as data:
        records = collected(start(operation.job(dataset, request), data, request.workspace))
    operation.verify(dataset, request, records)


def test_a_span_of_a_long_log_is_found_without_reading_the_rest(tmp_path):
    with checked("logger").Logger(str(tmp_path / "log"), time=True) as log:
        for n in range(20_000):
            log.append(n, n % 50, time=T0 + n)
    load = checked("dataset").load
    with load(str(tmp_path / "log"), check=False, since=T0 + 777, until=T0 + 19_000) as data:
        assert (len(data), data.bounds) == (18_224, (777, 0, 19_000, 49))
        assert data.bytes_read < (tmp_path / "log").stat().st_size / 8


@pytest.mark.parametrize(
    ("since", "until", "rows"),
    [
        (10, None, [0, 1, 2, 3]),
        (None, 10, [0, 1]),
        ((10, 1), (11, 0), [1, 2]),
        (-5, 2**40, [0, 1, 2, 3]),
        (2**40, None, []),
        (None, -1, []),
        (11, 10, []),
    ],
)
def test_the_ends_of_a_span(since, until, rows):
    times = "00:00:10", "00:00:10.999", "00:00:11", "00:00:11.001"
    text = "x,y,time\n" + "".join(f"{n},0,1970-01-01T{time}Z\n" for n, time in enumerate(times))
    data = checked("dataset").load(pack(f"{text}9,9,\n".encode()), since=since, until=until)
    assert [data.row(n) for n in range(len(data))] == rows


@pytest.mark.parametrize("seed", range(40))
def test_damage_that_is_not_checked_for_does_no_harm(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "log"
    with checked("logger").Logger(str(path), geographic=seed % 2, time=True) as log:
        for n in range(270):
            (log.append_fix if seed % 2 else log.append)(1 + n % 5, n % 3, time=T0 + n)
    stored = bytearray(path.read_bytes())
    for _ in range(rng.choice([1, 10, 100])):
        at = rng.choice([rng.randrange(64, len(stored) - 20), 64 + 128 * 16 + rng.randrange(136)])
        stored[at : at + 4] = rng.choice([bytes(4), b"\xff" * 4, rng.randbytes(4)])
    stored[rng.randrange(64, 2000)] ^= 1
    firmware, span = checked("dataset"), rng.choice([{}, {"since": T0 + 50}])
    with pytest.raises(firmware.DatasetError, match="export --rescue"):
        firmware.load(io.BytesIO(stored), **span)
    name = rng.choice(["hull", "delaunay", "nearest", "emst", "voronoi"])
    job = find(name).load().job(from_grid_points([(0, 0), (9, 9)]), Request(at=(5, 5)))
    try:
        data = firmware.load(io.BytesIO(stored), check=False, **span)
        records = collected(start(job, data))
    except WordError as error:  # as for a packed dataset, a wrong number is all that can come of it
        assert re.match(r"-?\d+ (overflows|would be allocated)", str(error))
    except ValueError as error:  # or the damage has moved the data away from the query
        assert "inconsistent" in str(error) or "too far" in str(error)
    else:
        assert all(index < len(data) for record in records for index in record)


def test_on_work_is_called_while_a_log_opens(tmp_path):
    write(tmp_path / "log", random.Random(0), 9000)
    reads = [0]

    class Counted(io.BytesIO):
        def readinto(self, buffer):
            reads[-1] += 1
            return super().readinto(buffer)

    source = Counted((tmp_path / "log").read_bytes())
    checked("dataset").load(source, since=T0 + 9, on_work=lambda: reads.append(0))
    assert sum(reads) > 700 and max(reads) < 90


@pytest.mark.parametrize("name", [name for name in TABLE if "points" in TABLE[name].kinds])
def test_the_host_and_a_board_agree_on_span_and_region(virtual, tmp_path, name):
    board, rng = Board(virtual), random.Random(1)
    fixes = [
        (85_400_000 + rng.randrange(9) * 90, 473_700_000 + rng.randrange(9) * 70)
        for _ in range(900)
    ]
    fixes[0] = fixes[700] = 1_512_100_000, -338_700_000
    program = f"""
from flashgeo.logger import Logger
with Logger("agree.fgeo", [("v", 0)], geographic=True, time=True, limit=16384) as log:
    for n, fix in enumerate({fixes} if not len(log) else ()):
        log.append_fix(fix[0], fix[1], (n,), time=1_800_000_000 + n % 850)
"""
    board.execute(program)
    (tmp_path / "log.fgeo").write_bytes(board.pull(":agree.fgeo"))
    options = {key: {"at": "8.54002,47.37002", "value": "v"}[key] for key in TABLE[name].needs}
    options |= {"until": "2027-01-15T08:13:00Z", "verify": True}
    there = board.run(name, ":agree.fgeo", **options)
    here = run(name, tmp_path / "log.fgeo", device="cpython", **options)
    assert there.stats["heap_locked"]
    assert any(note.startswith("Left out 1 fix beyond the grid") for note in there.notes)
    shapes = ([it["geometry"] for it in r.__geo_interface__["features"]] for r in (here, there))
    assert sorted(map(str, next(shapes))) == sorted(map(str, next(shapes))) != []


def test_a_span_of_a_packed_dataset_on_a_board(virtual):
    rng, board = random.Random(2), Board(virtual)
    rows = [(rng.randrange(99), rng.randrange(99), 1_800_000_000 + n) for n in range(3000)]
    board.push(("x,y,unix\n" + "".join(f"{x},{y},{t}\n" for x, y, t in rows)).encode(), ":timed")
    span = {"since": "2027-01-15T08:10:00Z", "until": "2027-01-15T08:19:59Z"}
    tree = board.run("emst", ":timed", verify=True, **span)
    firsts = {row[:2]: n for n, row in reversed(list(enumerate(rows))) if 600 <= n < 1200}
    assert {row for edge in tree.rows for row in edge} == set(firsts.values())
