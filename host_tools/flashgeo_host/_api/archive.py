"""An exported file that grows with its log, and outlives what the log drops.

A sidecar holds a bookmark for the file, under the file's digest. It is written first, with the old
bookmark beside the new, so that one of them fits wherever the work is interrupted.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .._files import FilePath, read_bytes, write_bytes
from .._ingest.options import ReadOptions
from .._ingest.wording import counted
from .._model.dataset import Dataset
from .._writers.export import document, table
from .._writers.export.document import Document
from ..errors import InputError
from .bookmark import Bookmark, OtherLog, read_on
from .plan import read_options, say
from .selection import select
from .stored import Stored

_ANEW = "export to another file"


@dataclass(frozen=True)
class _State:
    settings: dict[str, str]
    bookmark: Bookmark


def write_anew(path: FilePath, data: bytes) -> None:
    """Replace a file, unless it is an archive, whose older records may be nowhere else."""
    check_is_no_archive(path)
    with suppress(OSError):
        _sidecar(path).unlink()
    write_bytes(path, data)


def check_is_no_archive(path: FilePath) -> None:
    if os.path.isfile(_sidecar(path)) and os.path.isfile(path) and os.path.getsize(path):
        raise InputError(
            f"{path} is kept up with --new, and may hold what its log has dropped; give --new, or "
            "move the file away first."
        )


class Archive:
    """Making one refuses a file that cannot be added to, so no board need be opened for that."""

    def __init__(self, path: FilePath, format: str, options: Mapping[str, Any]) -> None:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"--new adds to a file, and {path} is none; name one with -o.")
        self._path, self._format, self._reading = path, format, read_options(options)
        self._settings = _settings(format, self._reading)
        self._older = read_bytes(path) if os.path.exists(path) else b""
        self._state = self._read_state() if self._older and _sidecar(path).exists() else None

    def _read_state(self) -> _State:
        sidecar = _sidecar(self._path)
        try:
            found = json.loads(read_bytes(sidecar)).get(_digest(self._older))
            state = found and _State(dict(found["settings"]), Bookmark.read(found["bookmark"]))
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise InputError(f"{sidecar} is damaged; delete it, or {_ANEW}.") from None
        if not isinstance(state, _State):
            raise InputError(
                f"{self._path} was changed since the last export to it; undo that, or {_ANEW}."
            )
        for name, value in self._settings.items():
            if state.settings.get(name) != value:
                raise InputError(
                    f"{self._path} was exported with another --{name}; give the same, or {_ANEW}."
                )
        return state

    def add(self, stored: Stored, rescue: bool) -> None:
        """Add the records that the file lacks."""
        notes: list[str] = []
        mark = self._state.bookmark if self._state else None
        try:
            log, bookmark = read_on(stored, mark, rescue, notes)
        except OtherLog:
            raise InputError(
                f"This is not the log that {self._path} was exported from; {_ANEW}."
            ) from None
        dataset = select(log, self._reading, notes)
        new = document(dataset, self._format)
        if self._older and self._state is None:
            has_dropped = min(stored.first_rows.values()) > 0
            new = replace(new, items=new.items[self._count_held(new, has_dropped) :])
        data = new.after(self._widened(dataset)) if self._older else new.encode()
        self._write(data, _State(self._settings, bookmark))
        say([*notes, f"Added {counted(len(new.items), 'record')} to {self._path}."])

    def _count_held(self, whole: Document, has_dropped: bool) -> int:
        """How many of the log's records a file holds that was exported without --new."""
        count = whole.overlap(self._older, may_start_earlier=has_dropped)
        if count is None:
            raise InputError(f"{self._path} is not an export that this log goes on from; {_ANEW}.")
        return count

    def _widened(self, dataset: Dataset) -> bytes:
        """The file, with a column for times if the log has gained them."""
        had_times = self._state is None or self._state.bookmark.has_times
        if self._format != "csv" or had_times or dataset.times is None:
            return self._older
        return table.with_unknown_times(self._older, dataset)

    def _write(self, data: bytes, state: _State) -> None:
        if (data, state) == (self._older, self._state):
            return
        states = {_digest(self._older): self._state, _digest(data): state}
        text = json.dumps({digest: asdict(it) for digest, it in states.items() if it})
        files = [(_sidecar(self._path), f"{text}\n".encode()), (self._path, data)]
        # A file with no bookmark yet is recognised by its records, but only if it has no sidecar.
        for path, content in files[::-1] if self._older and not self._state else files:
            write_bytes(path, content)


def _settings(format: str, reading: ReadOptions) -> dict[str, str]:
    """The options that decide what is written."""
    names = "values", "time", "since", "until"
    return {"format": format} | {name: str(getattr(reading, name)) for name in names}


def _sidecar(path: FilePath) -> Path:
    return Path(f"{os.path.realpath(path)}.flashgeo")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
