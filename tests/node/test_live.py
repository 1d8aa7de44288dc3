"""Compute while logging, on a littlefs so small that every freed block is soon used again."""

import random
from ast import literal_eval

import pytest

from flashgeo.dataset import DatasetError, load
from flashgeo.delaunay import delaunay
from flashgeo.logger import Logger
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from littlefs_board import Flash

AT = 17, 11
# Each step is a line that is run as it stands. `notes` gets what the dataset had, and its answer.
PROGRAM = """
import micropython
from flashgeo.dataset import load
from flashgeo.delaunay import delaunay
from flashgeo.hull import hull
from flashgeo.logger import Logger
from flashgeo.nearest import nearest

def place(n):
    return n // 9 % 40 + n % 3, n * n % 7 + n // 360 * 6

def start():
    return Logger("log", time=True, limit={limit}, sync_bytes={sync})

def append(count):
    for _ in range(count):
        n = log.dropped + len(log)
        log.append(*place(n), time=n - n % 50 // 45 * 400 + 400)

def churn():
    "Write over every free block."
    for _ in range(os.statvfs("/flash")[2] // 2):
        with open("other", "wb") as file:
            file.write(ERASED)
            file.write(b"more")

def meanwhile():
    if left:
        append(left.pop())
        log.sync()
        churn()

def note(name, records):
    print(repr((name, first, stop, len(data))), file=notes)
    for record in records:
        print(*record, end=",", file=notes)
    print(file=notes)

def locked_query():
    micropython.heap_lock()
    found = nearest(data, 17, 11)
    micropython.heap_unlock()
    note("nearest", [] if found is None else [(found,)])

notes, left, log = open({notes!r}, "w"), [], start()
append(1)
log.sync()
data = load("log", cache=0, since={since}, on_work=meanwhile)
first, stop = 0, 1
nearest(data, 0, 0)
for step in open({steps!r}):
    exec(step)
data.close()
log.close()
notes.close()
result = log.dropped
"""
REFRESH = "left = []; data.refresh(); first, stop = log.dropped, log.dropped + log.synced"
OPERATIONS = [
    "note('hull', ((p,) for p in hull(data)))",
    "note('delaunay', delaunay(data))",
    "left = []; locked_query()",
]


def steps(rng):
    """A dataset is refreshed before a whole part, of 240 records or more, is appended."""
    since_refresh = 0
    for _ in range(60):
        count = rng.choice([1, 15, 60, 130])
        if since_refresh + count > 170 or rng.random() < 0.1:
            yield from ["log.sync()"] * (since_refresh > 100)
            yield REFRESH
            since_refresh = 0
        since_refresh += count
        if rng.random() < 0.5:
            yield f"append({count})"
        else:
            yield f"left = [{count // 3}] * 3"
        yield rng.choice(["log.sync()", "churn()", "log.close(); log = start()", "pass"])
        yield rng.choice(OPERATIONS)


@pytest.mark.parametrize(
    ("limit", "since", "sync"),
    [(None, None, 4096), (None, 1100, 100), (16384, None, 500), (16384, 600, 4096)],
)
def test_every_result_is_right_for_the_records_that_the_dataset_had(
    virtual, tmp_path, limit, since, sync
):
    flash = Flash(virtual, tmp_path / "flash.img", 24 if limit else 32)
    flash.format()
    script, notes = tmp_path / "steps.txt", tmp_path / "notes.txt"
    script.write_text("\n".join(steps(random.Random(sync + bool(since)))))
    program = PROGRAM.format(
        limit=limit, since=since, sync=sync, steps=str(script), notes=str(notes)
    )
    dropped = flash.boot(program)
    virtual.session.restart()
    text = notes.read_text().splitlines()
    results = [
        (*literal_eval(had), [tuple(map(int, it.split())) for it in records.split(",")[:-1]])
        for had, records in zip(text[::2], text[1::2], strict=True)
    ]
    assert len(results) == 60 and (dropped > 900 if limit else results[-1][2] > 1200)
    for name, first, stop, size, records in results:
        rows = [n for n in range(first, stop) if n - n % 50 // 45 * 400 + 400 >= (since or 0)]
        assert size == len(rows)
        points = [(n // 9 % 40 + n % 3, n * n % 7 + n // 360 * 6) for n in rows]
        find(name).load().verify(from_grid_points(points, keep_order=True), Request(at=AT), records)


def fill(log, count):
    for n in range(log.dropped + len(log), log.dropped + len(log) + count):
        log.append(n, n * n % 101)
    log.sync()


def test_a_refresh_reads_only_what_is_new_and_ends_older_iterators(tmp_path):
    log = Logger(str(tmp_path / "log"))
    fill(log, 20_000)
    with load(str(tmp_path / "log")) as data:
        triangles, before = delaunay(data), data.bytes_read
        fill(log, 100)
        assert len(data) == 20_000
        assert data.refresh() and (len(data), data.bounds[2]) == (20_100, 20_099)
        assert data.bytes_read - before < before / 20
        with pytest.raises(DatasetError, match="was refreshed"):
            next(triangles)


def test_records_that_are_gone_are_an_error_and_never_other_records(tmp_path):
    path = tmp_path / "log"
    log = Logger(str(path), limit=16384)
    fill(log, 1200)
    with load(str(path), cache=0) as data:
        fill(log, 1000)
        with pytest.raises(DatasetError, match=r"call refresh\(\)"):
            [data.x(n) for n in range(len(data))]
        assert data.refresh()
        assert [data.x(n) for n in range(len(data))] == list(range(log.dropped, 2200))
        assert sorted(file.suffix for file in path.iterdir()) == [*[".fgeo"] * 4, ".old"]
    fill(log, 1)
    assert len(list(path.iterdir())) == 4


def test_a_dataset_outlives_its_log_getting_a_limit(tmp_path):
    fill(Logger(str(tmp_path / "log")), 900)
    with load(str(tmp_path / "log"), cache=0) as data:
        fill(Logger(str(tmp_path / "log"), limit=65536), 10)
        assert [data.x(n) for n in range(len(data))] == list(range(900))
        assert data.refresh() and len(data) == 910


IN_RAM = """
import os
from flashgeo.dataset import load
from flashgeo.logger import Logger
class Ram:
    blocks = [bytearray(512) for _ in range(32)]
    def readblocks(self, block, buffer, offset):
        buffer[:] = self.blocks[block][offset : offset + len(buffer)]
    def writeblocks(self, block, data, offset):
        self.blocks[block][offset : offset + len(data)] = data
    def ioctl(self, request, block):
        return {4: 32, 5: 512}.get(request, 0)
os.VfsLfs2.mkfs(Ram())
os.mount(os.VfsLfs2(Ram()), "/ram")
with Logger("/ram/log") as log:
    for n in range(300):
        log.append(n, n % 7)
    log.sync()
    with load("/ram/log", cache=0) as data:
        log.append(0, 0)
        log.sync()
        for _ in range(20):
            with open("/ram/other", "wb") as file:
                file.write(bytes(1500))
        result = [data.x(n) for n in range(len(data))]
os.umount("/ram")
"""


def test_a_dataset_outlives_the_block_by_which_its_file_was_opened(pico):
    """The virtual board's littlefs is newer, and keeps that block for as long as it is open."""
    assert pico.execute(IN_RAM) == list(range(300))
