"""A dataset as it is stored, on a board or on the host: one file, or a log's folder of parts."""

from __future__ import annotations

import hashlib
import sys
from abc import ABC, abstractmethod
from dataclasses import replace

from flashgeo._store.format import HEAD_BYTES, IS_LOG, MAGIC

from .._device.files import Files, board_name
from .._files import is_folder, read_bytes
from .._ingest.wording import counted
from .._model.codec import decode
from .._model.dataset import Dataset
from .._model.header import Damage, claimed_flags, claimed_size
from .._model.parts import decode_parts, first_row, part_names, read_folder
from .._model.rescue import rescue
from ..errors import InputError
from . import copies

WHOLE = ""
"""The name of the one part of a dataset that is a single file."""


class Stored(ABC):
    """`sizes` has those of the parts, oldest first."""

    sizes: dict[str, int]

    @abstractmethod
    def read(self, part: str, start: int = 0) -> bytes: ...

    @abstractmethod
    def head(self, part: str) -> bytes:
        """Bytes that hold the header, if that is sound."""

    @abstractmethod
    def digest(self, part: str, size: int) -> str:
        """The SHA-256 of a part's first bytes."""

    @property
    def first_rows(self) -> dict[str, int]:
        return {part: 0 if part == WHOLE else first_row(part) for part in self.sizes}

    def decode(self) -> Dataset:
        if WHOLE in self.sizes:
            return decode(self.read(WHOLE))
        return decode_parts({part: self.read(part) for part in self.sizes})

    def rescue(self, notes: list[str]) -> Dataset:
        """All that is sound, with a note on what is not."""
        try:
            return self.decode()
        except InputError as error:
            found = rescue({first: self.read(part) for part, first in self.first_rows.items()})
            if found is None:
                raise self._beyond_rescue(error) from None
        lost = f"{'' if found.is_exact else 'about '}{counted(found.lost, 'is', 'are')} lost"
        notes.append(f"Rescued {counted(len(found.log), 'record')} from the damaged log; {lost}.")
        return found.log

    def _beyond_rescue(self, error: InputError) -> InputError:
        data = self.read(next(iter(self.sizes)))
        if data.startswith(MAGIC) and not isinstance(error, Damage):  # of a newer release
            return error
        if data.startswith(MAGIC) and not claimed_flags(data) & IS_LOG:
            return InputError(
                "The dataset is damaged, and only a log can be rescued; pack or copy it again."
            )
        return InputError(
            "The input has no sound header of a log to read records by; leave out --rescue, or "
            "copy the header of a log with the same settings over its start."
        )


class OnBoard(Stored):
    def __init__(self, files: Files, name: str) -> None:
        self._files, self._name = files, board_name(name)
        self._fetched: dict[str, bytes] = {}
        if files.is_folder(self._name):
            listing = files.listing(self._name)
            self.sizes = {part: listing[part] for part in part_names(listing, f":{self._name}")}
        else:
            self.sizes = {WHOLE: files.size(self._name)}

    def _path(self, part: str) -> str:
        return self._name if part == WHOLE else f"{self._name}/{part}"

    def read(self, part: str, start: int = 0) -> bytes:
        if start:
            return copies.fetch(self._files, self._path(part), start)
        if part not in self._fetched:
            self._fetched[part] = copies.fetch(self._files, self._path(part))
        return self._fetched[part]

    def head(self, part: str) -> bytes:
        path = self._path(part)
        head = self._files.read(path, stop=HEAD_BYTES)
        if head.startswith(MAGIC):
            head += self._files.read(path, start=HEAD_BYTES, stop=claimed_size(head))
        return head

    def digest(self, part: str, size: int) -> str:
        return self._files.digest(self._path(part), 0, size)


class OnHost(Stored):
    """A folder, a path, "-" for standard input, an open binary file, or bytes."""

    def __init__(self, source: object) -> None:
        self._parts = read_folder(source) if is_folder(source) else {WHOLE: _content(source)}
        self.sizes = {part: len(data) for part, data in self._parts.items()}

    def read(self, part: str, start: int = 0) -> bytes:
        return self._parts[part][start:]

    def head(self, part: str) -> bytes:
        return self._parts[part]

    def digest(self, part: str, size: int) -> str:
        return hashlib.sha256(self._parts[part][:size]).hexdigest()


def _content(source: object) -> bytes:
    if isinstance(source, str) and source == "-":
        source = getattr(sys.stdin, "buffer", b"")
    if isinstance(source, str) or hasattr(source, "__fspath__"):
        return read_bytes(source)
    data = source.read() if hasattr(source, "read") else source
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError("The input is not a log; give its path, its bytes or an open binary file.")
    return bytes(data)


def plain(stored: Stored) -> Dataset:
    """The dataset as one file would hold it. A log in parts loses its row numbers."""
    dataset = stored.decode()
    return dataset if WHOLE in stored.sizes else replace(dataset, rows=None)


def as_one_file(source: object) -> object:
    """A source for `pack`: itself, unless it is a folder."""
    return plain(OnHost(source)) if is_folder(source) else source
