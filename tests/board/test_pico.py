"""The firmware on the emulated RP2040: 32-bit words, a real heap, and littlefs in flash."""

import random

import pytest

from cases import BUDGET, EVERY_METHOD, question
from flashgeo_host import Board, DeviceError, InputError
from flashgeo_host._device import open_device
from flashgeo_host._device.device import INPUT_NAME
from flashgeo_host._device.emulator import Emulator
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from support import MAX, SHARED_DATA, needs_shared_data

UNTOUCHED = {"erased_bytes": 0, "programmed_bytes": 0, "allocated_bytes": 0, "heap_locked": True}


def same_on_both(pico, virtual, name, dataset, request, boxes=True):
    operation = find(name).load()
    job, data = operation.job(dataset, request), encode(dataset)
    outcome = pico.run(job, data, workspace=request.workspace, boxes=boxes)
    operation.verify(dataset, request, outcome.records)
    # A 64-bit heap needs more room for the same.
    budget = request.workspace and 2 * request.workspace
    assert sorted(outcome.records) == sorted(virtual.run(job, data, workspace=budget).records)
    assert outcome.stats.items() >= UNTOUCHED.items()
    return outcome.stats


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
def test_every_method_in_its_workspace_with_no_writes(pico, virtual, name, kind, method):
    dataset, request = question(kind, method)
    stats = same_on_both(pico, virtual, name, dataset, request)
    assert stats["workspace_bytes"] <= (request.workspace or 8192)


def test_the_library_leaves_room_for_77000_points_and_makes_way_for_86000(pico, monkeypatch):
    def stage(count, job=None):
        data = encode(from_grid_points([(n, 0) for n in range(count)]))
        with monkeypatch.context() as patch:  # all that matters is the room, and copying is slow
            replace = pico.files.replace
            patch.setattr(
                pico.files,
                "replace",
                lambda name, *rest: name == INPUT_NAME or replace(name, *rest),
            )
            pico.stage(data, job=job)

    for name, size in pico.files.listing().items():
        if size >= 0:
            pico.files.remove(name)
    stage(77_000)
    with pytest.raises(DeviceError, match="deploy --only"):
        stage(86_000)
    dataset, request = question("points", None)
    stage(86_000, find("delaunay").load().job(dataset, request))
    assert pico.files.free() > 1_130_000
    assert pico.run(find("hull").load().job(dataset, request), encode(dataset)).records


def test_cocircular_points_that_span_30_bits(pico, virtual):
    radius = 5 * 13 * 17
    ring = [
        (x, y)
        for x in range(-radius, radius + 1)
        for y in [(radius**2 - x * x) ** 0.5]
        if y % 1 == 0
    ]
    scale = MAX // (2 * radius)
    points = [
        ((x + radius) * scale, (int(s * y) + radius) * scale) for x, y in ring for s in (1, -1)
    ]
    assert len(set(points)) == 108
    stats = same_on_both(pico, virtual, "delaunay", from_grid_points(points), Request())
    assert stats["workspace_bytes"] + stats["code_bytes"] <= 40 * 1024


def test_tiles_keep_to_their_budget(pico, virtual):
    rng = random.Random(1)
    points = [(rng.randrange(MAX), rng.randrange(MAX)) for _ in range(400)]
    dataset, request = from_grid_points(points, keep_order=True), Request(workspace=BUDGET)
    assert (
        10000
        < same_on_both(pico, virtual, "delaunay", dataset, request)["workspace_bytes"]
        <= BUDGET
    )


def test_a_small_budget_is_refused_with_one_that_will_do(pico):
    points, board = [(n, n * n % 11) for n in range(12)], Board(pico)
    with pytest.raises(InputError, match="too small") as refusal:
        board.run("emst", points, method="s-net", workspace="2k")
    least = int(str(refusal.value).split()[-3])
    result = board.run("emst", points, method="s-net", workspace=least, verify=True)
    assert least - 512 < result.stats["workspace_bytes"] <= least


@needs_shared_data
def test_push_and_run_by_name(pico, virtual):
    source, board = SHARED_DATA / "points" / "pcb3038.csv", Board(pico)
    board.push(source, ":pcb.fgeo")
    result = board.run("delaunay", ":pcb.fgeo", verify=True)
    assert result.rows == Board(virtual).run("delaunay", source).rows
    assert result.stats.items() >= UNTOUCHED.items()
    board.push([(n, n * n % 101) for n in range(100)], ":pcb.fgeo")
    small = board.run("delaunay", ":pcb.fgeo")
    assert small.stats["workspace_bytes"] == result.stats["workspace_bytes"]


LOG = """
from flashgeo.logger import Logger
with Logger("log.fgeo", [("t", 1)]) as log:
    for n in range(len(log), {stop}):
        log.append(n // 50 * 90 + n % 7, n % 50 * 70 + n % 11, (n - 1000,))
"""


def test_log_reboot_log_run_and_pull(pico):
    board, counts = Board(pico), pico.emulator.counts
    empty = counts()["erased_bytes"]
    board.execute(LOG.format(stop=0))
    before = counts()["erased_bytes"]
    assert before - empty <= 2 * 4096  # making a file may compact its directory, twice
    board.execute(LOG.format(stop=2000), 300)
    assert (counts()["erased_bytes"] - before) / board.ls()["log.fgeo"] < 2.2
    board.execute(LOG.format(stop=2100), 300)  # each `execute` starts with a soft reboot
    result = board.run("delaunay", ":log.fgeo", verify=True)
    log = decode(data := board.pull(":log.fgeo"))
    assert log.points == [(n // 50 * 90 + n % 7, n % 50 * 70 + n % 11) for n in range(2100)]
    assert (data, len(result) > 4000) == (encode(log), True)

    assert board.push([(1, 2)], ":one.fgeo")
    before = counts()
    assert (board.deploy(), board.push([(1, 2)], ":one.fgeo"), counts()) == (0, False, before)


def test_close_fixes_stay_apart(pico):
    fixes = pico.execute("""
from flashgeo import dataset, gps, logger
lines = "$GPGLL,3352.1234,S,15112.3456,E,1,A*07", "$GPGLL,3352.1234,S,15112.3459,E,2,A*0B"
with logger.Logger("gps.fgeo", geographic=True) as log:
    for line in lines:
        log.append_nmea(line)
data = dataset.load("gps.fgeo")
result = [gps.Projection(data).to_fix(data.x(n), data.y(n)) for n in range(len(data))]
""")
    assert fixes == [(1512057600, -338687233), (1512057650, -338687233)]


def test_a_long_scan_keeps_calling_on_work(pico):
    calls = pico.execute("""
from flashgeo import dataset, nearest
data, result = dataset.from_array(bytes(4 * 4096)), [0]
def count():
    result[0] += 1
data.on_work = count
nearest.nearest(data, 5, 5)
""")
    assert calls[0] >= 4


@pytest.mark.slow
def test_the_emulators_shortcut_counts_the_same_cycles(pico, tmp_path, monkeypatch):
    dataset, request = question("points", None)
    job = find("delaunay").load().job(dataset, request)
    quick = pico.run(job, encode(dataset))
    pico.emulator.counts(tmp_path / "flash.img")
    monkeypatch.setenv("PICO_PLAIN", "1")
    with (
        Emulator(tmp_path / "flash.img") as emulator,
        open_device(emulator.url, silence=120) as plain,
    ):
        slow = plain.run(job, encode(dataset))
    assert slow.records == quick.records
    assert slow.stats["device_seconds"] == pytest.approx(quick.stats["device_seconds"], rel=0.02)
