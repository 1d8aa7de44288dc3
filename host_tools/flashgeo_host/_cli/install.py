"""`flashgeo flash`: MicroPython first, and then the library."""

from __future__ import annotations

import time

from .._api.board import Board
from .._api.functions import connect
from .._api.plan import say
from .._device.connect import WITHOUT_HARDWARE, device_name
from .._device.flash import esp, uf2
from .._device.flash.image import obtain
from .._device.profiles import Uf2, profile
from ..errors import DeviceError, InputError

_BOOT_SECONDS = 30


def install(
    name: str,
    image: str | None,
    drive: str | None,
    port: str | None,
    firmware: str | None,
    erase: bool,
) -> None:
    """Nothing is written before the image and the target have both been checked."""
    board = profile(name)
    loader, location = board.loader, image or board.image
    port = device_name(port)
    port = None if port in WITHOUT_HARDWARE else port
    if isinstance(loader, Uf2):
        if drive is None and port != "auto":
            raise InputError("Name the board's boot drive; give --drive DIR or --drive auto.")
        target = uf2.find_drive(drive or "auto", board, loader)
        uf2.copy(obtain(location, lambda data: uf2.prepare(data, board, loader, erase)), target)
    else:
        if port is None or drive is not None:
            raise InputError(
                f"The {board.title} is flashed over its port; give --device PORT alone."
            )
        from .._device.link.port import find_port

        esp.check_installed()
        port = find_port(port)
        pieces = obtain(location, lambda data: esp.prepare(data, board, loader, erase))
        esp.write(pieces, board, port, erase)
    say([f"Installed MicroPython on the {board.title}."])
    if port is None:
        say(["No port was named, so install the library with `flashgeo deploy --device auto`."])
        return
    with _after_boot(port, firmware) as booted:
        booted.deploy()
    say(["Installed the library."])


def _after_boot(port: str, firmware: str | None) -> Board:
    deadline = time.monotonic() + _BOOT_SECONDS
    while True:
        try:
            return connect(port, firmware=firmware)
        except DeviceError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.5)
