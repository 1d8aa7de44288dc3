"""Packing on littlefs: under power cuts, with little room, and from a program on the Pico."""

import random
from dataclasses import replace
from itertools import count

import pytest

from flashgeo_host import Board
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from littlefs_board import NEVER, Flash

PACK = """
from flashgeo.dataset import load
from flashgeo.pack import pack
def on_work():
    {meanwhile}
try:
    pack(load("log", on_work=on_work), {path!r}, 11_000)
    result = "done"
except PowerCut:
    result = "cut"
except OSError as error:
    result = error.args
"""

NODE = """
import gc
from flashgeo.dataset import load
from flashgeo.logger import Logger
from flashgeo.nearest import nearest
from flashgeo.pack import pack
def on_work():
    global calls, most
    calls += 1
    if not calls % 15:
        log.append_fix(85_400_000, 473_700_000, (0,), time=1_900_000_000)
        log.sync()
        gc.collect()
        most = max(most, gc.mem_alloc())
with Logger("node.fgeo", [("volts", 3)], geographic=True, time=True, limit=32_768) as log:
    for n in range(300):
        lon, lat = 85_400_000 + n * n % 293 * 90, 473_700_000 + n * n * n % 293 * 70
        log.append_fix(lon, lat, (n,), time=1_800_000_000 + n)
    log.sync()
    with load("node.fgeo", until=1_850_000_000) as points:
        calls, most = 14, 0
        on_work()
        before, points.on_work = most, on_work
        pack(points, "map.fgeo")
with load("map.fgeo") as points:
    result = most - before, points.row(nearest(points, 2**29 + 679, 2**29 + 778))
"""


class PackingFlash(Flash):
    def prepare(self, size, **more):
        """Returns the files as they are now, and as packing should leave them."""
        rng = random.Random(size)
        points = [(rng.randrange(999), rng.randrange(999)) for _ in range(size)]
        log = replace(from_grid_points(points, keep_order=True), rows=None, is_log=True)
        before = {"log": encode(log), "copy": b"old" * 300, **more}
        self.format(**before)
        return before, before | {"copy": encode(from_grid_points(points))}

    def pack(self, cut=NEVER, path="copy", meanwhile="pass"):
        return self.boot(PACK.format(path=path, meanwhile=meanwhile), cut)


@pytest.fixture
def flash(virtual, tmp_path):
    yield PackingFlash(virtual, tmp_path / "flash.img", 32)
    virtual.session.restart()


@pytest.mark.parametrize("size", [300, pytest.param(1100, marks=pytest.mark.slow)])
def test_a_power_cut_at_any_write(flash, size):
    has_left_drafts = False
    for cut in count(1):
        before, after = flash.prepare(size)
        end, files = flash.pack(cut), flash.files()
        assert {name: files[name] for name in before} in (before, after)
        if end == "done":
            break
        has_left_drafts |= len(files) > 2
        assert flash.pack(path="other") == "done"
        assert flash.files() == {name: files[name] for name in before} | {"other": after["copy"]}
    assert files == after and has_left_drafts and cut > 15


def test_room_for_the_copy_is_enough_and_less_is_refused_before_any_write(flash):
    before, _ = flash.prepare(2000, ballast=bytes(4088 * 10))
    errno, message = flash.pack(cut=1)
    assert (errno, flash.files()) == (28, before)
    assert message.startswith("the copy does not fit")
    _, after = flash.prepare(2000, ballast=bytes(4088 * 9))
    assert (flash.pack(), flash.files()) == ("done", after)


def test_a_filesystem_that_fills_up_meanwhile(flash):
    before, _ = flash.prepare(2000)
    fill = """if len(os.listdir()) == 3 and "other" not in os.listdir():
        with open("other", "wb") as file:
            file.write(bytes(4088 * 14))"""
    assert flash.pack(meanwhile=fill) == (28, "the filesystem filled up while packing; make room")
    assert flash.files() == before | {"other": bytes(4088 * 14)}


def test_a_node_packs_its_log_and_the_host_reads_the_copy(pico):
    board = Board(pico)
    heap, row = pico.execute(NODE, 300)
    assert (heap <= 12_000, row) == (True, 1)
    log, copy = board.read(":node.fgeo", until="2028-01-01T00:00:00Z"), board.read(":map.fgeo")
    assert copy.rows.tolist() == copy.readings["volts"].argsort().tolist() == list(range(300))
    for field in "longitude", "latitude", "time":
        assert getattr(copy, field).tolist() == getattr(log, field).tolist()
    assert len(board.run("hull", ":map.fgeo", verify=True)) == 1
    board.rm("node.fgeo")
    board.rm("map.fgeo")
