"""The host's time and memory for `flashgeo pack`, each size in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from ._harness import Bench
from ._inputs import uniform


def report(bench: Bench) -> None:
    headings = ("Rows", "Seconds", "Peak memory, MiB")
    bench.table("Packing a CSV file on the host", headings, _rows())


def _rows() -> Iterator[Sequence[object]]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "points.csv")
        for count in (100_000, 1_000_000):
            with source.open("w") as file:
                file.write("x,y\n")
                for block in range(10):  # in pieces, since a child starts with its parent's peak
                    points = uniform(count // 10 + block, 24)[: count // 10]
                    file.writelines(f"{x / 100},{y / 100}\n" for x, y in points)
            start = time.monotonic()
            command = ["-m", "flashgeo_host", "pack", "-q", str(source), "-o", f"{source}.fgeo"]
            _, status, usage = os.wait4(subprocess.Popen([sys.executable, *command]).pid, 0)
            assert not status
            unit = 2**20 if sys.platform == "darwin" else 2**10
            yield count, time.monotonic() - start, usage.ru_maxrss // unit
