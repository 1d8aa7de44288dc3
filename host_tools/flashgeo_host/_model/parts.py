"""A log with a limit: a folder of parts, which together are one dataset."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from flashgeo._store.format import MAGIC, PART_DIGITS

from .._files import FilePath, read_bytes
from ..errors import InputError
from .codec import decode
from .dataset import Dataset
from .header import Damage, encode_header

_NAME = re.compile(rf"[0-9]{{{PART_DIGITS}}}\.(fgeo|old)")


def is_part(name: str) -> bool:
    return is_of_a_log(name) and name.endswith(".fgeo")


def is_of_a_log(name: str) -> bool:
    """Whether it is a part, or one that was dropped and is kept for an open dataset."""
    return bool(_NAME.fullmatch(name))


def first_row(name: str) -> int:
    """How many records were logged before a part."""
    return int(name[:PART_DIGITS])


def part_names(sizes: Mapping[str, int], folder: str) -> list[str]:
    """The parts among a folder's files, oldest first. An empty last one is passed over."""
    names = sorted(name for name, size in sizes.items() if is_part(name) and size >= 0)
    if names and not sizes[names[-1]]:
        names.pop()
    if not names:
        raise InputError(f"{folder} is a folder with no part of a log in it; name a file or a log.")
    return names


def read_folder(folder: FilePath) -> dict[str, bytes]:
    """The parts in a folder of the host."""
    try:
        with os.scandir(folder) as entries:
            sizes = {entry.name: entry.stat().st_size for entry in entries if entry.is_file()}
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}; check the name.") from None
    return {name: read_bytes(Path(folder, name)) for name in part_names(sizes, str(folder))}


def decode_parts(parts: Mapping[str, bytes]) -> Dataset:
    """One log of the parts that `part_names` gives. Its rows count from the first ever logged."""
    return join({name: decode_part(name, data) for name, data in parts.items()})


def decode_part(name: str, data: bytes) -> Dataset:
    try:
        part = decode(data)
    except Damage as damage:
        raise Damage(f"in {name}, {damage.fault}", True) from None
    except InputError:
        if data.startswith(MAGIC):  # of a newer release
            raise
        raise Damage(f"{name} has no header", True) from None
    if not part.is_log:
        raise Damage(f"{name} is a packed dataset", True)
    return replace(part, rows=first_row(name) + np.arange(len(part), dtype=np.int64))


def join(parts: Mapping[str, Dataset]) -> Dataset:
    """Join parts that have their rows, and refuse any that do not belong together."""
    for (name, part), (next_name, next_part) in pairwise(parts.items()):
        if encode_header(part) != encode_header(next_part):
            raise Damage(f"{name} and {next_name} have different headers", True)
        assert part.rows is not None
        end = int(part.rows[-1]) + 1 if len(part) else first_row(name)
        if gap := first_row(next_name) - end:
            fault = "records are missing" if gap > 0 else "there are too many records"
            raise Damage(f"{fault} between {name} and {next_name}", True)
    return concatenate(list(parts.values()))


def concatenate(logs: Sequence[Dataset]) -> Dataset:
    """The records of logs that have one header. The torn tail is that of the last."""
    arrays = {
        name: np.concatenate([getattr(log, name) for log in logs])
        for name in ("xy", "ends", "rows", "times", "fixes")
        if getattr(logs[-1], name) is not None
    }
    columns = tuple(
        replace(same[0], readings=np.concatenate([column.readings for column in same]))
        for same in zip(*(log.columns for log in logs), strict=True)
    )
    return replace(logs[-1], columns=columns, **arrays)  # type: ignore[arg-type]
