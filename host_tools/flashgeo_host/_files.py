"""Read and write the user's files, so that a failure is explained and leaves the old file whole."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeGuard

from .errors import InputError

FilePath = str | os.PathLike[str]


def cache_directory() -> Path:
    """Where builds, downloads and the emulator are kept."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "flashgeo"


def is_folder(source: object) -> TypeGuard[FilePath]:
    return isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source)


def read_bytes(path: FilePath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}; check the name.") from None


def check_outputs(*paths: FilePath | None, source: object = None) -> None:
    """Refuse, before any long work, files that cannot be written or would replace the input."""
    taken: set[str] = set()
    for path in (path for path in paths if path is not None):
        if _is_special(path):
            continue
        real = os.path.realpath(path)
        folder = os.path.dirname(real)
        if os.path.isdir(real):
            raise InputError(f"{os.fspath(path)!r} is a directory; name a file to write.")
        if not os.path.isdir(folder):
            raise InputError(f"Cannot write {path}: its directory does not exist; create it first.")
        if not os.access(folder, os.W_OK) or (
            os.path.exists(real) and not os.access(real, os.W_OK)
        ):
            raise InputError(f"Cannot write {path}: permission denied; choose another place.")
        if isinstance(source, str | os.PathLike) and real == os.path.realpath(source):
            raise InputError(f"Writing {path} would replace the input; choose another name.")
        if real in taken:
            raise InputError(f"Two outputs are both named {path}; give each its own file.")
        taken.add(real)


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only when the block ends without an error."""
    try:
        if _is_special(path):
            with open(path, "ab") as file:
                yield file
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".flashgeo-{secrets.token_hex(6)}.tmp")
        try:
            with open(draft, "xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}; choose another place.") from None


def write_bytes(path: FilePath, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def _is_special(path: FilePath) -> bool:
    """Whether this is a pipe or a device, which a rename would destroy instead of filling."""
    if os.fspath(path) in ("/dev/stdout", "/dev/stderr"):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
