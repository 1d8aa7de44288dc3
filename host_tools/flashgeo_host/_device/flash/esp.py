"""Flash an ESP32 board: check the image, and hand it to esptool.

esptool is under the GPL, so it is an optional extra and runs as a process of its own.
"""

from __future__ import annotations

import importlib.util
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ...errors import DeviceError, InputError
from ..profiles import Esptool, Profile

COMMAND = (sys.executable, "-m", "esptool")

_IMAGE_MAGIC = b"\xe9"
_CHIP_ID_AT = 12
_TABLE_AT, _TABLE_BYTES = 0x8000, 0xC00
_PARTITION = struct.Struct("<2sBBII20x")
_PARTITION_MAGIC = b"\xaa\x50"
_APPLICATION = 0
_APPLICATION_HEADER_BYTES = 24

Pieces = list[tuple[int, bytes]]
"""Flash addresses, and what to write there."""


def check_installed() -> None:
    if importlib.util.find_spec("esptool") is None:
        raise InputError("Flashing an ESP32 needs esptool; run: pip install 'flashgeo[esp]'.")


def prepare(image: bytes, board: Profile, loader: Esptool, erase: bool) -> Pieces:
    """What to write. InputError says why the image will not do."""
    if not image.startswith(_IMAGE_MAGIC):
        raise InputError(f"The image is not for an ESP32; get the .bin for the {board.title}.")
    if int.from_bytes(image[_CHIP_ID_AT : _CHIP_ID_AT + 2], "little") != loader.chip_id:
        raise InputError(
            f"The image is for another chip than the {board.title}; get one for it, "
            "or correct --board."
        )
    flash = b"\xff" * loader.offset + image
    partitions = sorted(_partitions(flash))
    application = next((start for start, _, kind in partitions if kind == _APPLICATION), None)
    if application is None:
        raise InputError("The image has no partition table; use the .bin, not the .app-bin.")
    if not _is_whole(flash[application:]):
        raise InputError("The image is incomplete; download it again.")
    if erase:
        return [(loader.offset, image)]
    # The image pads over the settings (NVS) that lie between the table and the application.
    settings = partitions[0][0]
    if len(flash) > board.filesystem_start or flash[settings:application].strip(b"\xff"):
        raise InputError("The image overwrites the board's data; pass --erase to allow that.")
    return [(loader.offset, flash[loader.offset : settings]), (application, flash[application:])]


def _partitions(flash: bytes) -> Iterator[tuple[int, int, int]]:
    """The start, size and type of each partition."""
    table = flash[_TABLE_AT : _TABLE_AT + _TABLE_BYTES].ljust(_TABLE_BYTES, b"\xff")
    for magic, kind, _, start, size in _PARTITION.iter_unpack(table):
        if magic != _PARTITION_MAGIC:
            return
        yield start, size, kind


def _is_whole(application: bytes) -> bool:
    """Whether every segment that the header counts is there, and the checksum after them."""
    if len(application) < _APPLICATION_HEADER_BYTES or not application.startswith(_IMAGE_MAGIC):
        return False
    at = _APPLICATION_HEADER_BYTES
    for _ in range(application[1]):
        at += 8 + int.from_bytes(application[at + 4 : at + 8], "little")
    return at < len(application)


def write(pieces: Pieces, board: Profile, port: str, erase: bool) -> None:
    """Run esptool, which also refuses a connected chip other than the profile's."""
    arguments = ["--chip", board.chip, f"--port={port}", "--baud", "460800", "write-flash"]
    if erase:
        arguments.append("--erase-all")
    with tempfile.TemporaryDirectory(prefix="flashgeo-") as folder:
        for address, data in pieces:
            path = Path(folder, f"{address:#x}.bin")
            path.write_bytes(data)
            arguments += [f"{address:#x}", str(path)]
        # esptool reports its progress on standard output, which here is for results alone.
        status = subprocess.run([*COMMAND, *arguments], stdin=subprocess.DEVNULL, stdout=2)
    if status.returncode:
        raise DeviceError(
            f"esptool could not flash {port}, for the reason above; check the port and the "
            "cable, and hold BOOT while it connects."
        )
