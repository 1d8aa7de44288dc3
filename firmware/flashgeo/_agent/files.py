"""Look at the board's files, and replace one so that a power cut leaves the old or the new."""

import os
import sys
from binascii import a2b_base64, b2a_base64, hexlify
from hashlib import sha256

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_writing: "list[Any]" = []


def about() -> "tuple[Any, ...]":
    """The version, the `.mpy` format and the folder for libraries."""
    own: Any = sys.implementation
    folders = [folder for folder in sys.path if folder.endswith("/lib")]
    return tuple(own.version[:3]), getattr(own, "_mpy", 0), folders[0] if folders else "lib"


def size(name: str) -> "int | None":
    """None if there is no such file, and -1 for a folder."""
    try:
        found = os.stat(name)
    except OSError:
        return None
    return -1 if found[0] & 0x4000 else found[6]


def listing(folder: str) -> "list[tuple[str, int | None]]":
    names = os.listdir(folder) if size(folder) == -1 else []
    return [(name, size(folder + "/" + name)) for name in names]


def digest(name: str, start: int = 0, stop: int = (1 << 30) - 1) -> "str | None":
    if size(name) in (None, -1):
        return None
    hasher = sha256()
    with open(name, "rb") as file:
        file.seek(start)
        while True:
            piece = file.read(min(2048, stop - file.tell()))
            if not piece:
                return hexlify(hasher.digest()).decode()
            hasher.update(piece)
            if not file.tell() - start & 0x3FFF:
                print("=fg")


def room(folder: str) -> "tuple[int, int]":
    """The size of a block, and how many are free."""
    if not hasattr(os, "statvfs"):
        return 4096, 1 << 20
    found = os.statvfs(folder)
    return found[1], found[4]


def remove(name: str) -> None:
    if size(name) is not None:
        os.remove(name)


def remove_empty(folder: str) -> None:
    if size(folder) == -1 and not os.listdir(folder):
        os.rmdir(folder)


def make(folder: str) -> None:
    if size(folder) is None:
        os.mkdir(folder)


def begin(draft: str) -> None:
    _writing[:] = [open(draft, "wb")]


def write(text: bytes) -> None:
    _writing[0].write(a2b_base64(text))


def finish(draft: str, name: str, expected: str) -> bool:
    """Give the draft its name if it reads back right, and otherwise remove it."""
    _writing.pop().close()
    if digest(draft) != expected:
        os.remove(draft)
        return False
    getattr(os, "replace", os.rename)(draft, name)
    return True


def abandon(draft: str) -> None:
    try:
        _writing.pop().close()
    finally:
        remove(draft)


def read(name: str, offset: int, count: int) -> bytes:
    with open(name, "rb") as file:
        file.seek(offset)
        return b2a_base64(file.read(count))
