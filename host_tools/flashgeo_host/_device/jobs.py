"""Run a job on a board, and fetch again whatever the link loses."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import flashgeo

from ..errors import DeviceError, FlashgeoError, InputError
from .files import Progress
from .link.frames import UNKNOWN, Collector, Record
from .link.session import BoardError, Session

if TYPE_CHECKING:
    from .._model.operation import Job
    from .._toolchain.firmware import Firmware

Stats = dict[str, int | float | bool | str | None]

_FRUITLESS_RUNS = 3
_ORDINARY_WORKSPACE = 8192
_LEAST_CACHE = 0


@dataclass(frozen=True)
class Outcome:
    """A whole result, and what the device measured. docs/command.md explains each figure."""

    records: list[Record]
    stats: Stats


@dataclass
class Runner:
    """One job on the file `name`, with a budget of `workspace` bytes for everything."""

    session: Session
    firmware: Firmware
    job: Job
    name: str
    workspace: int | None
    boxes: bool
    cache: int | None
    opening: Mapping[str, object]
    progress: Progress | None

    def run(self) -> Outcome:
        collector, wanted, lock, fruitless = Collector(), range(UNKNOWN), True, 0
        if self.workspace is not None and self.workspace < _ORDINARY_WORKSPACE:
            self.cache = _LEAST_CACHE
        stats: Stats = {}
        while fruitless < _FRUITLESS_RUNS:
            known = len(collector)
            reply = self._attempt(collector, wanted, lock)
            if isinstance(reply, int):
                if self.cache == _LEAST_CACHE:
                    raise InputError(
                        f"A workspace of {self.workspace or 0:,} bytes is too small; give "
                        f"--workspace {reply} or more."
                    )
                self.cache = _LEAST_CACHE
                continue
            if reply[4] is None:  # it allocates: find out how much
                lock = False
                continue
            stats = stats or _stats(reply, lock)
            if (missing := collector.missing()) is None:
                return Outcome(collector.records(), stats)
            wanted = missing
            fruitless = fruitless + 1 if len(collector) == known else 0
        raise DeviceError(
            f"The link to {self.session.channel.name} keeps losing results; check the cable."
        )

    def _attempt(self, collector: Collector, wanted: range, lock: bool) -> Any:
        def listen(data: bytes) -> bool:
            alive = collector.feed(data)
            if alive and self.progress:
                self.progress(len(collector), job.expected_records)
            return alive

        job = self.job
        parts = self.firmware.files_of(name for name in job.imports if name.startswith("_"))
        budgeted = job.budgeted and self.firmware.takes_budget(job.module)
        call = job.public_modules, parts, job.function, job.args, budgeted
        source = (self.name, self.boxes, self.cache), dict(self.opening)
        self.session.restart()
        self._check_library()
        if job.function is None:
            self.session.install("calls")
        try:
            arguments = call, source, self.workspace, (wanted.start, wanted.stop), lock
            return self.session.stream("run", "run", *arguments, listener=listen)
        except BoardError as error:
            raise _explain(error, self.name) from None

    def _check_library(self) -> None:
        try:
            version, build = self.session.call("run", "release")
        except BoardError:
            raise DeviceError("The board has no flashgeo library; run `flashgeo deploy`.") from None
        if version != flashgeo.__version__ or build not in (None, self.firmware.fingerprint):
            raise DeviceError(
                f"The board's library ({version}, build {build}) is not the host's "
                f"({flashgeo.__version__}, build {self.firmware.fingerprint}); "
                "run `flashgeo deploy`."
            )


def _stats(reply: tuple[int, ...], locked: bool) -> Stats:
    setup, streaming, workspace, code, grown, read = reply
    measured = workspace > 0  # CPython has no heap to speak of
    return {
        "device_seconds": (setup + streaming) / 1e6,
        "setup_seconds": setup / 1e6,
        "workspace_bytes": workspace if measured else None,
        "allocated_bytes": grown if measured else None,
        "heap_locked": locked and measured,
        "code_bytes": code if measured else None,
        "bytes_read": read,
    }


def _explain(error: BoardError, name: str) -> FlashgeoError:
    if error.kind == "DatasetError":
        return InputError(f"On the board, {error.text}.")
    if error.kind == "MemoryError":
        return DeviceError("The board ran out of RAM; give a smaller --workspace.")
    if missing := re.search(r"(?i)no module named 'flashgeo\.([a-z]\w*)'", error.text):
        return DeviceError(
            f"The board's library lacks the module {missing[1]}; run `flashgeo deploy`, with no "
            f"--only or with {missing[1]} in it."
        )
    if error.kind == "ImportError" or ".mpy" in error.text:
        return DeviceError(
            f"The board's library is unusable ({error.text}); run `flashgeo deploy`."
        )
    if error.kind in ("OSError", "FileNotFoundError"):
        return DeviceError(f"The board cannot read :{name} ({error.text}); push it again.")
    return error
