"""The three kinds of device: a board on a port, the emulated Pico, and the virtual board."""

from __future__ import annotations

import tempfile
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from .._toolchain.compiler import ARCHITECTURES
from .._toolchain.firmware import Firmware
from ..errors import DeviceError
from .files import Files, NoRoomError, Progress
from .jobs import Outcome, Runner
from .library import install
from .link.channel import Channel
from .link.process import JOB_HEAP, PROGRAM_HEAP, Process
from .link.session import Session

if TYPE_CHECKING:
    from .._model.operation import Job
    from .emulator import Emulator

INPUT_NAME = "flashgeo-input.fgeo"
_MPY_FORMAT = 6 | 3 << 8
_CYCLES_PER_SECOND = 125_000_000


class Device:
    """A board. `notes` are sentences about it that its user should see."""

    def __init__(self, channel: Channel, firmware: Firmware, resources: ExitStack) -> None:
        self.notes: list[str] = []
        self.session = Session(channel)
        self.files = Files(self.session)
        self.firmware = firmware
        self._resources = resources
        resources.callback(channel.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def identify(self) -> tuple[str, str]:
        """The architecture to build for and the library's folder; or why the board will not do."""
        version, form, folder = self.files.about()
        release = "MicroPython " + ".".join(map(str, version))
        if form & 0x3FF != _MPY_FORMAT:
            if version < (1, 23):
                raise DeviceError(f"{release} is too old; get 1.23 or later with `flashgeo flash`.")
            raise DeviceError(f"{release} is newer than this flashgeo knows; upgrade flashgeo.")
        if form >> 10 & 15 not in ARCHITECTURES:
            raise DeviceError(
                f"This build of {release} runs no native code that flashgeo has; use an RP2 or "
                "ESP32 board, with MicroPython 1.24 or later if it is RISC-V."
            )
        return ARCHITECTURES[form >> 10 & 15], f"{folder}/flashgeo"

    def platform(self) -> str:
        """What RAM figures depend on: the architecture and MicroPython's version."""
        version, form, _ = self.files.about()
        return f"{ARCHITECTURES.get(form >> 10 & 15, 'cpython')} {'.'.join(map(str, version))}"

    def deploy(self, progress: Progress | None = None, only: Collection[str] | None = None) -> int:
        """Install the library, or `only` some public modules. Returns how many files it wrote."""
        architecture, folder = self.identify()
        return install(self.files, folder, self.firmware.build(architecture, only), progress)

    def stage(self, data: bytes, progress: Progress | None = None, job: Job | None = None) -> str:
        """Put a dataset from the host where `run` can read it, and return its name there."""
        self.identify()
        if not self.files.holds(INPUT_NAME, data):
            self.files.remove(INPUT_NAME)  # it is only a copy, and two may not fit
            self.files.write(INPUT_NAME, data, progress)
        return INPUT_NAME

    def run(
        self,
        job: Job,
        source: bytes | str,
        *,
        workspace: int | None = None,
        boxes: bool = True,
        cache: int | None = None,
        opening: Mapping[str, object] | None = None,
        progress: Progress | None = None,
    ) -> Outcome:
        """Run a job on a dataset's bytes, or on a file of the board. `opening` is for `load`."""
        name = self.stage(source, job=job) if isinstance(source, bytes) else source
        options = workspace, boxes, cache, opening or {}, progress
        return self._run(Runner(self.session, self.firmware, job, name, *options))

    def _run(self, runner: Runner) -> Outcome:
        return runner.run()

    def execute(self, source: str, timeout: float = 60) -> Any:
        """Run code on a freshly started board, and return the literal that it names `result`."""
        self.session.restart()
        return self.session.execute(source, timeout)


class Emulated(Device):
    """An emulated Pico, which also counts what is done to its flash."""

    emulator: Emulator
    _is_trimmed = False

    def stage(self, data: bytes, progress: Progress | None = None, job: Job | None = None) -> str:
        """Input that needs more room borrows it from the modules that its job does not use."""
        if self._is_trimmed:
            self.files.remove(INPUT_NAME)
            self.deploy()
            self._is_trimmed = False
        try:
            return super().stage(data, progress)
        except NoRoomError:
            if job is None:
                raise
        self._is_trimmed = True
        self.deploy(only=["frames", *job.public_modules])
        return super().stage(data, progress)

    def _run(self, runner: Runner) -> Outcome:
        before = self.emulator.counts()
        outcome = runner.run()
        stats = outcome.stats
        stats.update({key: value - before[key] for key, value in self.emulator.counts().items()})
        stats["cycles"] = round(float(stats["device_seconds"] or 0) * _CYCLES_PER_SECOND)
        return outcome


class Virtual(Device):
    """The virtual board, which always has the host's library and reads its files in place."""

    _scratch: Path | None = None

    def deploy(self, progress: Progress | None = None, only: Collection[str] | None = None) -> int:
        return 0

    def execute(self, source: str, timeout: float = 60) -> Any:
        """A whole program gets as much RAM as a Pico has."""
        process = self.session.channel
        assert isinstance(process, Process)
        process.heap = PROGRAM_HEAP
        try:
            return super().execute(source, timeout)
        finally:
            process.heap = JOB_HEAP

    def stage(self, data: bytes, progress: Progress | None = None, job: Job | None = None) -> str:
        if self._scratch is None:
            folder = tempfile.TemporaryDirectory(prefix="flashgeo-", ignore_cleanup_errors=True)
            self._scratch = Path(self._resources.enter_context(folder), INPUT_NAME)
        self._scratch.write_bytes(data)
        return str(self._scratch)
