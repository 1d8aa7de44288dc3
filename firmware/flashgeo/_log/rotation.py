"""A log with a limit: a folder of parts, of which the oldest is dropped as a new one begins.

Each step is one operation of the filesystem, which littlefs makes whole or not at all.
"""

import os

from .._runtime.commits import Commits
from .._runtime.compiler import const
from .._store.format import (
    LEAF_BITS,
    MAX_RECORDS,
    PART_DIGITS,
    is_part,
    part_name,
    records_within,
)

DRAFT = ".parts"  # ends the name of a folder that is being made
_BLOCK = const(4096)
_BLOCK_LINKS = const(8)  # bytes that littlefs takes from a block, on average
_MOST_PARTS = const(8)  # a reader needs an open file for each
_FEWEST_PARTS = const(4)


def share_out(limit: int, start: int, record: int, node: int) -> "tuple[int, int]":
    """How many records a part takes, and how many must follow one before it is dropped."""
    blocks = limit // _BLOCK
    each = max(1, -(-blocks // _MOST_PARTS))
    room = max(0, each * (_BLOCK - _BLOCK_LINKS) - start)
    records = records_within(room, record, node)
    records = min(records, MAX_RECORDS // (2 * _MOST_PARTS)) >> LEAF_BITS << LEAF_BITS
    if blocks < _FEWEST_PARTS or not records:
        raise ValueError("the limit is too small; give 16384 bytes, or more for many columns")
    return records, (blocks // each - 1) * records


def make_folder(path: str, has_file: bool) -> None:
    """Make the folder. A plain log of that name becomes its first part, by way of a draft."""
    draft = path + DRAFT
    if has_file:
        try:
            os.mkdir(draft)
        except OSError:  # a power cut left it, or else the rename says what is wrong
            pass
        os.rename(path, part_name(draft, 0, "fgeo"))
    try:
        os.rename(draft, path)
    except OSError:
        if has_file:
            raise
        os.mkdir(path)


class Parts:
    """`firsts` has the number of each part's first record. The last part is the one that grows."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        names = os.listdir(folder)
        self.firsts = sorted(int(name[:PART_DIGITS]) for name in names if is_part(name, "fgeo"))
        self._retired = []
        if len(names) > len(self.firsts):
            self._retired = [folder + "/" + name for name in names if is_part(name, "old")]
        if names and not self.firsts:
            raise ValueError("that is a folder of other files, and no log; choose another name")
        self.firsts = self.firsts or [0]

    def newest(self) -> str:
        first = self.firsts[-1]
        return part_name(self._folder, first, "fgeo")

    def discard_newest(self) -> None:
        os.remove(self.newest())
        self.firsts.pop()

    def trim(self, kept: int) -> None:
        """Drop each part after which so many records have been completed.

        An open dataset may still be reading it. It is then only renamed, until the next one goes.
        """
        firsts = self.firsts
        while len(firsts) > 1 and firsts[-1] - firsts[1] >= kept:
            self._drop(Commits.readers > 0)
        if not Commits.readers:
            self._remove_retired()

    def make_room(self, records: int) -> bool:
        """Give up the oldest part before its time, unless it is larger than so many records."""
        firsts = self.firsts
        if self._retired:
            self._remove_retired()
        elif len(firsts) > 1 and firsts[1] - firsts[0] <= records:
            self._drop(False)
        else:
            return False
        return True

    def _drop(self, is_read: bool) -> None:
        self._remove_retired()
        Commits.count += 1
        first = self.firsts[0]
        name = part_name(self._folder, first, "fgeo")
        if is_read:
            retired = part_name(self._folder, first, "old")
            os.rename(name, retired)
            self._retired.append(retired)
        else:
            os.remove(name)
        self.firsts.pop(0)

    def _remove_retired(self) -> None:
        while self._retired:
            Commits.count += 1
            os.remove(self._retired.pop())
