"""What a node pays to wake, to keep to a limit, and to open and compute on its own log."""

import math
import random
import struct
from collections.abc import Iterator, Sequence

from flashgeo_host import Board
from flashgeo_host._device.device import Emulated

from ._harness import Bench

_START = 1_800_000_000  # the time of the first record; one follows each second
_LIMIT = 256 * 1024
_PLANAR, _FIXES, _LIMITED = "planar", "fixes and times", "fixes and times, 256 KiB limit"
_OPTIONS = {
    _PLANAR: "origin='centred'",
    _FIXES: "geographic=True, time=True",
    _LIMITED: f"geographic=True, time=True, limit={_LIMIT}",
}
_APPEND_FIX = f"append_fix(85_400_000 + x, 473_700_000 + y, (n % 300,), time={_START} + n)"
_APPEND_NMEA = (
    "append_nmea(b'$GPRMC,094737,A,4722.2000,N,00832.4000,E,5.6,230.5,200827,1.4,E,A*14', (0,))"
)

_FILL = """
import struct
from flashgeo.logger import Logger
with Logger("node.fgeo", [("temperature", 1)], {options}) as log, open("steps", "rb") as file:
    steps, x, y = file.read(), 0, 0
    for n in range({stop}):
        dx, dy = struct.unpack_from("<hh", steps, 4 * n % len(steps))
        x, y = x + dx, y + dy
        if n >= log.dropped + len(log):
            log.{append}
"""
_WAKE = """
from time import ticks_us as now
x = y = n = 1
times = [now()]
from flashgeo.logger import Logger
times.append(now())
log = Logger("node.fgeo", [("temperature", 1)], {options})
times.append(now())
log.{append}
log.sync()
times.append(now())
times = [(after - before) / 1000 for before, after in zip(times, times[1:])]
result = times, log.dropped + len(log)
"""
_OPEN = """
import gc, time
from flashgeo.dataset import load
from flashgeo.logger import Logger
def on_work():
    global last, longest
    now = time.ticks_us()
    last, longest = now, max(longest, now - last)
def timed(call):
    global last
    start = last = time.ticks_us()
    found = call()
    on_work()
    return found, (last - start) / 1000
def opened():
    return load("node.fgeo", on_work=on_work, {arguments})
longest = 0
data, first = timed(opened)
data.close()
data = None
gc.collect()
heap = gc.mem_alloc()
data, again = timed(opened)
gc.collect()
heap = gc.mem_alloc() - heap
x = y = n = 1
with Logger("node.fgeo", [("temperature", 1)], {options}) as log:
    log.{append}
result = first, again, timed(data.refresh)[1], longest / 1000, heap
"""


def report(bench: Bench) -> None:
    bench.pico.files.write("steps", _steps())
    headings = ("Log", "Points", "Import", "Resume", "Append and sync", "In all")
    bench.table("Waking, in ms", headings, _waking(bench))
    headings = ("Log", "`load` with", "First, ms", "Again, ms", "Refresh, ms", "Gap, ms", "Heap, B")
    bench.table("Opening a log after 20,000 points", headings, _opening(bench))
    headings = ("Log", "Narrowed", "`delaunay`, s", "`hull`, s", "Workspace, B")
    bench.table("Computing on a track of 3,000 points", headings, _computing(bench))
    headings = ("Logged, KiB", "Points", "Kept", "Erases per 4 KiB")
    bench.table("A log with a limit of 256 KiB", headings, [_wear(bench)])
    Board(bench.pico).rm("node.fgeo")
    bench.pico.files.remove("steps")


def _steps() -> bytes:
    """Of a track that meanders."""
    rng, heading, steps = random.Random(1), 0.0, b""
    for _ in range(3000):
        heading += rng.gauss(0, 0.2)
        steps += struct.pack("<hh", int(200 * math.cos(heading)), int(200 * math.sin(heading)))
    return steps


def _code(kind: str) -> dict[str, str]:
    append = "append(x, y, (n % 300,))" if kind == _PLANAR else _APPEND_FIX
    return {"options": _OPTIONS[kind], "append": append}


def _fill(bench: Bench, kind: str, stop: int, anew: bool = True) -> None:
    if anew and "node.fgeo" in bench.pico.files.listing():
        Board(bench.pico).rm("node.fgeo")
    bench.pico.execute(_FILL.format(stop=stop, **_code(kind)), 3600)


def _waking(bench: Bench) -> Iterator[Sequence[object]]:
    """The point after 8,191 completes three nodes, and that after 21,504 begins a part."""
    for kind in _OPTIONS:
        counts = {_FIXES: (300, 8191, 20_000), _LIMITED: (300, 20_000, 21_504)}
        for count in counts.get(kind, (300, 20_000)):
            _fill(bench, kind, count, anew=count == 300)
            calls = {kind: _code(kind)}
            if kind == _LIMITED and count == 20_000:
                calls["the same, by `append_nmea`"] = _code(kind) | {"append": _APPEND_NMEA}
            for number, (label, code) in enumerate(calls.items()):
                times, size = bench.pico.execute(_WAKE.format(**code))
                assert size == count + number + 1
                yield label, count, *times, sum(times)


def _opening(bench: Bench) -> Iterator[Sequence[object]]:
    for kind in _OPTIONS:
        _fill(bench, kind, 20_000)
        ways = {"defaults": "", "`check=False`": "check=False"}
        if kind != _PLANAR:
            ways["that, and the last hour"] = f"check=False, since={_START + 20_000 - 3600}"
        for label, arguments in ways.items():
            yield kind, label, *bench.pico.execute(_OPEN.format(arguments=arguments, **_code(kind)))


def _computing(bench: Bench) -> Iterator[Sequence[object]]:
    for kind, since in (
        (_PLANAR, None),
        (_FIXES, None),
        (_FIXES, "2027-01-15T08:00:07Z"),
        (_LIMITED, None),
    ):
        _fill(bench, kind, 3000)
        runs = [
            Board(bench.pico).run(name, ":node.fgeo", verify=True, since=since).stats
            for name in ("delaunay", "hull")
        ]
        assert all(run["heap_locked"] for run in runs)
        seconds = [run["device_seconds"] for run in runs]
        yield kind, "by 7 points" if since else "no", *seconds, runs[0]["workspace_bytes"]


def _wear(bench: Bench) -> Sequence[object]:
    pico = bench.pico
    assert isinstance(pico, Emulated)
    _fill(bench, _LIMITED, 0)
    before, count = pico.emulator.counts()["erased_bytes"], (10 if bench.full else 2) * _LIMIT // 20
    _fill(bench, _LIMITED, count, anew=False)
    erased = pico.emulator.counts()["erased_bytes"] - before
    return 20 * count // 1024, count, len(Board(pico).read(":node.fgeo")), erased / (20 * count)
