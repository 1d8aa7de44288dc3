"""A log with a limit, on MicroPython's littlefs, through power cuts and a full filesystem."""

from itertools import count

import pytest

from flashgeo.dataset import DatasetError, load
from flashgeo.logger import Logger
from flashgeo_host import read
from littlefs_board import BLOCK, NEVER, Flash
from support import ROOT

KIB = 1024
LOG = """
from flashgeo.logger import Logger, LogFullError
log = None
try:
    log = Logger("log", [("t", 1)], geographic=True, time={time}, limit={limit}, sync_bytes={sync})
    while log.dropped + len(log) < {stop}:
        n = log.dropped + len(log)
        log.append_fix(1_500_000_000 + n, n * n % 97, (n,), time=n if {time} else None)
    log.close()
    end = "done"
except PowerCut:
    end = "cut"
except LogFullError:
    end = "full"
result = end, log.dropped + log.synced if log is not None else 0, Flash.erases
"""
FILL = """
with open("other", "wb") as file:
    for _ in range(os.statvfs("/flash")[3] * 4 - 1):
        file.write(bytes(1022))
assert os.statvfs("/flash")[3] == 0
"""
OPEN = """
from flashgeo.dataset import load
with load("log") as data:
    result = [data.row(0), len(data)] if len(data) else [0, 0]
"""


class Node(Flash):
    def log(self, stop, limit, cut=NEVER, sync=4096, time=True):
        return self.boot(LOG.format(stop=stop, limit=limit, sync=sync, time=time), cut)

    def records(self):
        """Those of the log, as the host reads them from the image."""
        copy = self.image.with_name(f"copy-{len(list(self.image.parent.iterdir()))}")
        for name, content in self.files().items():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_bytes(content)
        return read(copy / "log")

    def logged(self):
        """The numbers of the records that are there, each of which is right."""
        records = self.records()
        first, size = self.boot(OPEN)
        rows = range(first, first + size)
        assert records.rows.tolist() == (records.readings["t"] * 10).round().tolist() == list(rows)
        assert (records.latitude * 1e7).round().tolist() == [n * n % 97 for n in rows]
        return rows

    def size(self):
        return sum(len(content) for name, content in self.files().items() if "log" in name)


@pytest.fixture
def node(virtual, tmp_path):
    node = Node(virtual, tmp_path / "flash.img", 80)
    node.format()
    yield node
    virtual.session.restart()


def test_ten_times_the_limit(node):
    limit, total, erases = 256 * KIB, 10 * 256 * KIB // 20, 0
    for stop in range(total // 16, total + 1, total // 16):
        end, synced, more = node.log(stop, limit)
        erases += more
        assert (end, synced) == ("done", stop)
        assert node.size() <= limit and (stop < 13_000 or node.size() > 0.85 * limit)
    assert node.logged().stop == total
    assert 1 < erases * BLOCK / (total * 20) <= 2.3


@pytest.mark.parametrize(
    ("limit", "each", "parts", "sync"),
    [(256 * KIB, 1536, 8, 4096), (16 * KIB, 192, 4, 300)],
)
def test_a_cut_at_every_write_around_a_rotation(node, limit, each, parts, sync):
    turn = (parts + 1) * each
    node.log(turn - 40, limit)
    assert node.logged().start == each
    before, starts = node.image.read_bytes(), set()
    for cut in count(1):
        node.image.write_bytes(before)
        end, synced, _ = node.log(turn + 40, limit, cut, sync)
        rows = node.logged()
        assert rows.stop >= max(synced, turn - 40) and len(rows) >= (parts - 1) * each
        assert node.size() <= limit
        starts.add(rows.start)
        node.log(turn + 60, limit)
        assert node.logged() == range(2 * each, turn + 60)
        if end == "done":
            break
    assert cut > 8 and starts == {each, 2 * each}


def test_a_cut_at_every_write_as_a_plain_log_gets_a_limit(node):
    node.log(500, None)
    before = node.image.read_bytes()
    for cut in count(1):
        node.image.write_bytes(before)
        end = node.log(510, 16 * KIB, cut)[0]
        node.log(520, 16 * KIB)
        assert node.logged() == range(520)
        if end == "done":
            break
    assert cut > 8
    node.log(1100, 16 * KIB)
    assert node.logged() == range(500, 1100)


def test_a_cut_at_every_write_as_a_log_of_format_1_is_rewritten(node):
    old = (ROOT / "tests" / "released" / "format-1" / "log.fgeo").read_bytes()
    for cut in count(1):
        node.format(log=old)
        due = node.records().longitude.tolist()
        end = node.log(141, None, cut, time=False)[0]
        assert node.records().longitude.tolist()[:140] == due
        node.log(142, None, time=False)
        assert node.records().longitude.tolist() == [*due, 150.000014, 150.0000141]
        assert list(node.files()) == ["log"]
        if end == "done":
            break
    assert cut > 8


def test_where_the_flash_runs_out_first_it_drops_sooner(node):
    node.format(ballast=bytes(200 * KIB))
    assert node.log(20_000, 256 * KIB)[:2] == ("done", 20_000)
    rows = node.logged()
    assert rows.stop == 20_000 and 1536 < len(rows) < 5000


@pytest.mark.parametrize("limit", [None, 64 * KIB])
def test_a_node_that_wakes_for_each_point_to_a_flash_that_another_file_has_filled(node, limit):
    node.log(1000, limit)
    node.boot(FILL)
    for stop in 1001, 1002:
        assert node.log(stop, limit)[:2] == (("done", stop) if limit else ("full", 1000))
    assert node.logged().stop == (1002 if limit else 1000)


def test_it_does_not_give_up_a_whole_plain_log_for_room(node):
    node.format(ballast=bytes(200 * KIB))
    node.log(3800, None)
    end, synced, _ = node.log(20_000, 128 * KIB)
    assert end == "full" and node.logged() == range(synced)


def test_what_is_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="folder of other files"):
        Logger(str(tmp_path), limit=65536)
    with pytest.raises(ValueError, match="limit is too small"):
        Logger(str(tmp_path / "log"), limit=256)
    with Logger(str(tmp_path / "log"), limit=16384) as log:
        for n in range(1000):
            log.append(n, n)
    with pytest.raises(ValueError, match="other columns"):
        Logger(str(tmp_path / "log"), [("t", 0)], limit=16384)
    sorted((tmp_path / "log").iterdir())[1].unlink()
    with pytest.raises(DatasetError, match="parts do not fit"):
        load(str(tmp_path / "log"))
