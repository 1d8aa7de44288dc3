"""The host's copies of a board's datasets, so that no byte need cross the link twice."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from flashgeo._store.format import MAGIC

from .._device.files import Files
from .._files import cache_directory, write_bytes
from .._model.codec import lasting_size
from ..errors import InputError
from .progress import bar

_KEPT_BYTES = 64 << 20
_LEAST_SHARE = 64 << 10  # of those for each copy, which bounds their number
_PROBE = 256


def fetch(files: Files, name: str, start: int = 0) -> bytes:
    """A file's bytes from `start` on. Only what no copy has is transferred."""
    path, known = _beginning(files, name)
    with bar("pull", "B") as progress:
        rest = files.read(name, progress, max(start, len(known)))
    if start > len(known):
        return rest
    data = known + rest
    if rest and keep(name, data) != path and path:
        with suppress(OSError):
            path.unlink()
    return data[start:]


def keep(name: str, data: bytes) -> Path | None:
    """Keep a copy of a dataset. A read-only home costs only another transfer."""
    if not data.startswith(MAGIC):
        return None
    data = data[: lasting_size(data)]
    path = _folder() / f"{_key(name)}-{hashlib.sha256(data).hexdigest()[:16]}"
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, data)
        total = 0
        for old in _newest_first("*"):
            total += max(old.stat().st_size, _LEAST_SHARE)
            if total > _KEPT_BYTES and old != path:
                old.unlink()
    return path


def _beginning(files: Files, name: str) -> tuple[Path | None, bytes]:
    """A copy that the board's file begins with. Other boards may have files of the same name."""
    with suppress(OSError):
        for path in _newest_first(f"{_key(name)}-*"):
            data = path.read_bytes()
            probe = max(0, len(data) - _PROBE)  # spares the board a pass over the wrong file
            if files.holds_at(name, probe, data[probe:]) and files.holds_at(name, 0, data[:probe]):
                with suppress(OSError):
                    os.utime(path)
                return path, data
    return None, b""


def _folder() -> Path:
    return cache_directory() / "datasets"


def _key(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:16]


def _newest_first(pattern: str) -> list[Path]:
    return sorted(_folder().glob(pattern), key=lambda path: -path.stat().st_mtime_ns)
