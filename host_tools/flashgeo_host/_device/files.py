"""Files on a board, moved with as little writing as will do."""

from __future__ import annotations

import base64
import hashlib
import posixpath
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from ..errors import DeviceError, InputError
from .link.session import BoardError, Session

Progress = Callable[[int, int | None], None]
"""Told how much is done, and of how much if that is known."""

DRAFT = ".flashgeo-draft"
_CHUNK = 3072
_INLINE_SHARE = 8  # a file up to an eighth of a block may have no block of its own
_SPARE_BLOCKS = 2  # for the folder's own records


def board_name(name: str, *, changing: bool = False) -> str:
    """A file's path from the top of the board's flash, with any leading colon dropped."""
    path = posixpath.normpath(name.removeprefix(":").lstrip("/"))
    parts = path.split("/")
    if not path.isprintable() or parts[0] in (".", "..") or "\\" in path or ":" in path:
        raise InputError(f"{name!r} is no name for a file on the board; write one such as :a.fgeo.")
    if parts[-1] == DRAFT or max(len(part.encode()) for part in parts) > 255:
        raise InputError(f"The name {name[:40]!r} is reserved or too long; choose another.")
    if changing and path.casefold() in ("main.py", "boot.py"):
        raise InputError(f"flashgeo leaves your {path} alone; use mpremote to change it.")
    return path


class NoRoomError(DeviceError):
    """A file does not fit the board's flash."""


class Files:
    def __init__(self, session: Session) -> None:
        self._session = session

    def _call(self, function: str, *args: object, blob: bytes = b"") -> Any:
        try:
            return self._session.call("files", function, *args, blob=blob)
        except BoardError as error:
            if not error.kind.endswith(("OSError", "FoundError", "DirectoryError")):
                raise
            cause = "it is full" if "28" in error.text or "ENOSPC" in error.text else error.text
            raise DeviceError(
                f"The board's filesystem refused ({cause}); check it with `flashgeo ls`."
            ) from None

    def about(self) -> tuple[tuple[int, ...], int, str]:
        """MicroPython's version, its `.mpy` format, and the folder for libraries."""
        version, form, folder = self._call("about")
        return version, form, folder

    def listing(self, folder: str = ".") -> dict[str, int]:
        """The size of each file, and -1 for each folder."""
        return {name: size or 0 for name, size in sorted(self._call("listing", folder))}

    def free(self, folder: str = ".") -> int:
        block, blocks = self._call("room", folder)
        return int(block * blocks)

    def size(self, name: str) -> int:
        size: int | None = self._call("size", name)
        if size is None or size < 0:
            raise InputError(f"The board has no file :{name}; see `flashgeo ls` for what it has.")
        return size

    def remove(self, name: str) -> None:
        self._call("remove", name)

    def remove_empty(self, folder: str) -> None:
        self._call("remove_empty", folder)

    def read(
        self, name: str, progress: Progress | None = None, start: int = 0, stop: int | None = None
    ) -> bytes:
        """A file's bytes from `start` up to `stop`, or to its end if that comes first."""
        size, data = self.size(name), bytearray()
        stop = size if stop is None else min(stop, size)
        for offset in range(start, stop, _CHUNK):
            data += base64.b64decode(self._call("read", name, offset, min(_CHUNK, stop - offset)))
            if progress:
                progress(len(data), stop - start)
        if start < stop and not self.holds_at(name, start, bytes(data)):
            raise DeviceError(f":{name} changed while it was read; stop what writes it, and retry.")
        return bytes(data)

    def is_folder(self, name: str) -> bool:
        return bool(self._call("size", name) == -1)

    def digest(self, name: str, *span: int) -> str:
        """The SHA-256 of a file, or of its bytes from a start to a stop. "" if it is not there."""
        return str(self._call("digest", name, *span) or "")

    def holds(self, name: str, data: bytes) -> bool:
        return self.digest(name) == hashlib.sha256(data).hexdigest()

    def holds_at(self, name: str, start: int, data: bytes) -> bool:
        """Whether a file has these bytes from `start` on, whatever follows them."""
        return self.digest(name, start, start + len(data)) == hashlib.sha256(data).hexdigest()

    def prepare(self, folder: str, sizes: list[int], freed: Iterable[int] = ()) -> None:
        """Make a folder, and refuse unless files of these sizes fit, once the `freed` are gone."""
        parts = folder.split("/")
        for depth in range(1, len(parts) + 1):
            if path := "/".join(parts[:depth]):
                self._call("make", path)
        self.remove(f"{folder}/{DRAFT}")
        block, free = self._call("room", folder)
        # littlefs spends 8 bytes of a block on links, on average.
        needed = sum(-(-size // (block - 8)) for size in sizes) + _SPARE_BLOCKS
        needed -= sum(-(-size // block) for size in freed if size > block // _INLINE_SHARE)
        if needed > free:
            raise NoRoomError(
                f"The board has {block * free:,} bytes free and needs {block * needed:,}; make "
                "room with `flashgeo rm`, or `flashgeo deploy --only`."
            )

    def write(self, name: str, data: bytes, progress: Progress | None = None) -> bool:
        """Store a file, and return whether that took any writing."""
        if self.is_folder(name):
            raise InputError(f":{name} is a folder on the board; name a file.")
        if self.holds(name, data):
            return False
        self.prepare(posixpath.dirname(name) or ".", [len(data)])
        self.replace(name, data, progress)
        return True

    def replace(self, name: str, data: bytes, progress: Progress | None = None) -> None:
        """Write a draft, check its hash, and only then give it the name."""
        draft = posixpath.join(posixpath.dirname(name), DRAFT)
        self._call("begin", draft)
        for offset in range(0, len(data), _CHUNK):
            try:
                self._call("write", blob=base64.b64encode(data[offset : offset + _CHUNK]))
            except DeviceError as error:
                if isinstance(error.__context__, BoardError):
                    with suppress(DeviceError):
                        self._call("abandon", draft)
                raise
            if progress:
                progress(min(offset + _CHUNK, len(data)), len(data))
        if not self._call("finish", draft, name, hashlib.sha256(data).hexdigest()):
            raise DeviceError(f":{name} read back wrong and was not kept; the flash may be worn.")
