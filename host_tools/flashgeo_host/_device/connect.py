"""Open the device that a name stands for."""

from __future__ import annotations

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

from .._files import FilePath, cache_directory
from .._toolchain.firmware import Firmware
from .device import Device, Emulated, Virtual
from .link.process import Process, has_micropython

WITHOUT_HARDWARE = ("virtual", "cpython", "emulator")
_SILENCE, _EMULATED_SILENCE = 10.0, 120.0


def device_name(name: str | None) -> str:
    """The device that was named, or else FLASHGEO_DEVICE, or else the virtual board."""
    return name or os.environ.get("FLASHGEO_DEVICE") or "virtual"


def open_device(
    name: str | None = None,
    *,
    firmware: FilePath | None = None,
    flash: Path | None = None,
    silence: float = _SILENCE,
) -> Device:
    """Open "virtual", "cpython", "emulator" or a port. None means FLASHGEO_DEVICE, or virtual.

    `flash` is the folder that holds a virtual board's files, if not the lasting one.
    """
    name = device_name(name)
    library = Firmware(firmware)
    with ExitStack() as resources:
        if name in ("virtual", "cpython"):
            return _open_virtual(name, library, flash or cache_directory() / "virtual", resources)
        from .link.port import Port

        if name != "emulator":
            return Device(Port(name, silence), library, resources.pop_all())
        from .emulator import Emulator

        emulator = resources.enter_context(Emulator())
        device = Emulated(Port(emulator.url, _EMULATED_SILENCE), library, resources.pop_all())
        device.emulator = emulator
        resources.callback(device.close)
        device.deploy()
        resources.pop_all()
        return device


def _open_virtual(name: str, library: Firmware, flash: Path, resources: ExitStack) -> Device:
    scratch = Path(
        resources.enter_context(
            tempfile.TemporaryDirectory(prefix="flashgeo-", ignore_cleanup_errors=True)
        )
    )
    notes = []
    try:
        flash.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        notes.append(f"The virtual board keeps no files, as {flash} is unusable: {error.strerror}.")
        flash = Path(tempfile.mkdtemp(dir=scratch))
    if name == "virtual" and has_micropython():
        (scratch / "flashgeo").mkdir()
        for file, code in library.build("x64").items():
            (scratch / "flashgeo" / file).write_bytes(code)
        channel = Process(flash, scratch, True)
    else:
        reason = "as asked" if name == "cpython" else "as MicroPython has no native port here"
        notes.append(f"The firmware runs under CPython, {reason}, so RAM is not measured.")
        channel = Process(flash, library.folder.parent, False)
    device = Virtual(channel, library, resources.pop_all())
    device.notes += notes
    return device
