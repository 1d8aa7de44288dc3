"""What logging costs the flash, and what a node at rest costs the queries."""

from collections.abc import Iterator, Sequence

from flashgeo_host._device.device import Emulated
from flashgeo_host._ingest.pack import from_grid_points

from ._harness import CYCLES_PER_SECOND, Bench
from ._inputs import track

_PROGRAM = """
import os, time
from flashgeo.logger import Logger
start = time.ticks_ms()
with Logger("bench.fgeo", [("temperature", 1)], sync_bytes={sync}) as log:
    for n in range({count}):
        log.append(n * 7919 % 10007, n * 104729 % 10009, (n % 300,))
result = time.ticks_diff(time.ticks_ms(), start), os.stat("bench.fgeo")[6]
"""


def report(bench: Bench) -> None:
    headings = ("Sync", "Points", "Erases per 4 KiB", "ms a point")
    bench.table("Logging points with one reading", headings, _wear(bench))
    headings = ("Operation", "300 moving", "and 3,000 at rest", "and 3,000 jittering")
    bench.table("Logs with repeats, in ms a run", headings, _rest(bench))


def _wear(bench: Bench) -> Iterator[Sequence[object]]:
    pico = bench.pico
    assert isinstance(pico, Emulated)
    for label, sync, count in (("every 4 KiB (default)", 4096, 8000), ("every point", 1, 500)):
        before = pico.emulator.counts()["erased_bytes"]
        milliseconds, size = pico.execute(_PROGRAM.format(sync=sync, count=count), 3600)
        yield (
            label,
            count,
            (pico.emulator.counts()["erased_bytes"] - before) / size,
            milliseconds / count,
        )
        pico.files.remove("bench.fgeo")


def _rest(bench: Bench) -> Iterator[Sequence[object]]:
    moving = track(300, 15)
    x, y = moving[150]
    pauses = [], [(x, y)] * 3000, [(x + n % 3, y + n * n % 7 % 3) for n in range(3000)]
    logs = [
        from_grid_points(moving[:150] + pause + moving[150:], keep_order=True) for pause in pauses
    ]
    for name in ("delaunay", "emst", "empty-circle"):
        yield (
            f"`{name}`",
            *(bench.measure(name, log).cycles * 1000 // CYCLES_PER_SECOND for log in logs),
        )
