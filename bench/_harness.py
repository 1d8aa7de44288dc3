"""What every benchmark shares: the emulated Pico, the public datasets, and the tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from flashgeo_host._device import Device, open_device
from flashgeo_host._ingest.options import ReadOptions
from flashgeo_host._ingest.pack import load
from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find

CYCLES_PER_SECOND = 125_000_000
COST_HEADINGS = ("Workspace, B", "Code, B", "Read, B")


@dataclass(frozen=True)
class Cost:
    """One verified run. `cycles` covers opening the file, computing and streaming."""

    cycles: int
    workspace: int
    code: int
    read: int
    records: int

    @property
    def cells(self) -> tuple[int, int, int]:
        """The cells under COST_HEADINGS."""
        return self.workspace, self.code, self.read


class Bench:
    """Given to each module's `report`. Runs that take many minutes happen only if `full` is set."""

    def __init__(self, stack: ExitStack, data: Path, peer: Path, full: bool) -> None:
        self.full = full
        self.peer = peer
        self._data = data
        self._stack = stack

    @cached_property
    def pico(self) -> Device:
        return self._stack.enter_context(open_device("emulator"))

    def path(self, name: str) -> Path | None:
        """A public file such as "points/d15112.csv". Says so if it is missing."""
        path = self._data / name
        if path.is_file():
            return path
        print(f"SKIPPED: {name} is not in {self._data}.\n", flush=True)
        return None

    def load(self, name: str, rows: int | None = None) -> Dataset | None:
        """A public file, or its first rows, with row numbers, and no values or times."""
        path = self.path(name)
        if path is None:
            return None
        lines = path.read_bytes().splitlines(keepends=True)
        dataset = load(b"".join(lines[: rows and rows + 1]), ReadOptions(values=())).dataset
        return replace(dataset, times=None, has_milliseconds=False)

    def measure(
        self, name: str, dataset: Dataset, request: Request | None = None, *, boxes: bool = True
    ) -> Cost:
        """Run an operation from littlefs, stream its result to the host, and verify it."""
        operation, request = find(name).load(), request or Request()
        job = operation.job(dataset, request)
        outcome = self.pico.run(job, encode(dataset), workspace=request.workspace, boxes=boxes)
        operation.verify(dataset, request, outcome.records)
        assert outcome.stats["heap_locked"], f"{name} allocates"
        keys = ("cycles", "workspace_bytes", "code_bytes", "bytes_read")
        cycles, workspace, code, read = (int(outcome.stats[key]) for key in keys)
        return Cost(cycles, workspace, code, read, len(outcome.records))

    def table(self, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Print a Markdown table, each row as soon as `rows` yields it."""
        print(f"### {title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|", flush=True)
        for row in rows:
            print(f"| {' | '.join(map(_cell, row))} |", flush=True)
        print(flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)
