"""Flash an RP2 board: check a UF2 image, and copy it to the boot drive."""

from __future__ import annotations

import os
import re
import string
import struct
from pathlib import Path
from typing import NamedTuple

from ...errors import DeviceError, InputError
from ..profiles import Profile, Uf2

_BLOCK = struct.Struct("<8I476sI")
_START, _END = (0x0A324655, 0x9E5D5157), 0x0AB16F30
_HAS_FAMILY = 0x2000
_ABSOLUTE = 0xE48BFF57  # RP2350 images open with one such block, which is no part of the program
_PAGE, _SECTOR = 256, 4096
_MACHINE = re.compile(rb"; ([ -~]{1,60}?) with RP2\d\d\d")


class _Block(NamedTuple):
    magic0: int
    magic1: int
    flags: int
    address: int
    size: int
    number: int
    total: int
    family: int
    data: bytes
    magic_end: int


def prepare(image: bytes, board: Profile, loader: Uf2, erase: bool) -> bytes:
    """The file to copy to the drive. InputError says why the image will not do."""
    blocks = _parse(image, board)
    program = [block for block in blocks if block.family != _ABSOLUTE]
    if not program or any(block.family not in loader.families for block in program):
        raise InputError(
            f"The image is for another chip than the {board.chip.upper()}; "
            f"get one for the {board.title}, or correct --board."
        )
    if len({block.number for block in program}) != program[0].total:
        raise InputError("The UF2 image is incomplete; download it again.")
    if erase:
        preamble = b"".join(_BLOCK.pack(*block) for block in blocks if block.family == _ABSOLUTE)
        return preamble + _with_blank_filesystem(program, board, loader)
    _check_files_survive(program, board, loader)
    return image


def _parse(image: bytes, board: Profile) -> list[_Block]:
    if image[:8] != struct.pack("<2I", *_START):
        raise InputError(f"The image is not a UF2 file; get the .uf2 for the {board.title}.")
    if len(image) % _BLOCK.size == 0:
        blocks = [_Block(*fields) for fields in _BLOCK.iter_unpack(image)]
        if all(block[:2] == _START and block.magic_end == _END for block in blocks):
            return blocks
    raise InputError("The UF2 image is damaged; download it again.")


def _check_files_survive(program: list[_Block], board: Profile, loader: Uf2) -> None:
    if any(board.filesystem_start <= block.address < loader.filesystem_end for block in program):
        raise InputError("The image overwrites the board's files; pass --erase to allow that.")
    # Another board's build looks for the filesystem elsewhere, and formats when it finds none.
    machine = _MACHINE.search(b"".join(block.data[: block.size] for block in program))
    if machine and machine[1].decode() != loader.machine:
        raise InputError(
            f"The image is for the {machine[1].decode()} and may format the files of a "
            f"{board.title}; correct --board, or pass --erase."
        )


def _with_blank_filesystem(program: list[_Block], board: Profile, loader: Uf2) -> bytes:
    pages = {block.address: block.data[:_PAGE] for block in program}
    # The boot ROM tracks erased sectors by block number, so every sector must be whole.
    sectors = {address - address % _SECTOR for address in pages}
    sectors.update(range(board.filesystem_start, loader.filesystem_end, _SECTOR))
    addresses = [start + at for start in sorted(sectors) for at in range(0, _SECTOR, _PAGE)]
    total, family, blank = len(addresses), program[0].family, b"\xff" * _PAGE
    return b"".join(
        _BLOCK.pack(*_START, _HAS_FAMILY, at, _PAGE, n, total, family, pages.get(at, blank), _END)
        for n, at in enumerate(addresses)
    )


def find_drive(name: str, board: Profile, loader: Uf2) -> Path:
    """The named boot drive, or for "auto" the only one that is mounted."""
    hint = "hold BOOTSEL while plugging the board in"
    if name == "auto":
        drives = [path for path in _mount_points() if _drive_id(path) is not None]
        if not drives:
            raise DeviceError(f"No boot drive is mounted; {hint}, or name it with --drive.")
        if len(drives) > 1:
            found = ", ".join(map(str, drives))
            raise InputError(f"Several boot drives are mounted ({found}); name one with --drive.")
        name = str(drives[0])
    drive_id = _drive_id(Path(name))
    if drive_id is None:
        raise DeviceError(f"{name} is not a boot drive, as it has no INFO_UF2.TXT; {hint}.")
    if not drive_id.startswith(loader.drive_id):
        raise InputError(
            f"{name} is the drive of a board that calls itself {drive_id!r}, not of a "
            f"{board.title}; correct --board or --drive."
        )
    return Path(name)


def _mount_points() -> list[Path]:
    if os.name == "nt":
        return [Path(f"{letter}:\\") for letter in string.ascii_uppercase[2:]]
    patterns = ("Volumes/*", "media/*", "media/*/*", "run/media/*/*")
    return sorted(path for pattern in patterns for path in Path("/").glob(pattern))


def _drive_id(drive: Path) -> str | None:
    try:
        text = (drive / "INFO_UF2.TXT").read_text(encoding="ascii", errors="replace")
    except OSError:
        return None
    found = re.search(r"^Board-ID: *(\S+)", text, re.MULTILINE)
    return found[1] if found else ""


def copy(image: bytes, drive: Path) -> None:
    """Write the image. The board then restarts, and its drive goes away."""
    handed_over = False
    try:
        with open(drive / "firmware.uf2", "wb") as file:
            file.write(image)
            file.flush()
            handed_over = True
            os.fsync(file.fileno())
    except OSError as error:
        # A board may restart on its last block, before the system has finished with the file.
        if not handed_over or _drive_id(drive) is not None:
            raise DeviceError(
                f"Cannot write to {drive}: {error.strerror}; plug the board in again with "
                "BOOTSEL held, and retry."
            ) from None
