"""The files that packing writes, and the one step in which the copy takes its name.

Their names are the same whatever the destination's, so the next call in that folder removes what a
power cut has left. None is synced while it grows, so littlefs mostly leaves them empty.
"""

import os

from .._runtime.commits import Commits
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import FLAGS_AT, IS_LOG, MAGIC
from .._store.pages import TURN
from .._store.stored import is_folder

if TYPE_CHECKING:
    from typing import Any

    from .._store.pages import Pages

COPY_DRAFT = const(0)  # the other drafts hold runs
DRAFTS = const(3)
NO_SPACE = const(28)  # ENOSPC
_NO_FILE = const(2)  # ENOENT
# A logger drops records or stops below 3 blocks. The rest are for it to grow, and for our rounding.
_KEPT_FREE = const(6 * 4096)


class Drafts:
    """The drafts beside `path`. Work is counted on `pages`."""

    def __init__(self, path: str, pages: "Pages") -> None:
        if _is_taken(path):
            raise ValueError("that is a log or a folder, which stays; give the copy another name")
        self._path = path
        self._folder = path[: path.rfind("/") + 1]
        self._pages = pages
        self._files: dict[int, Any] = {}
        self.discard()

    def _name(self, draft: int) -> str:
        return "%spack-%d.tmp" % (self._folder, draft)

    def room(self) -> int:
        """How many bytes may be written. Ask before `on_work` runs, which may append to a log:
        littlefs counts a file twice from a write until its sync.
        """
        if not hasattr(os, "statvfs"):
            return 1 << 29
        found = os.statvfs(self._folder or ".")
        free = found[1] * found[4] if found[4] <= found[2] else 0
        return free - (free >> 8) - _KEPT_FREE  # littlefs links its blocks

    def create(self, draft: int) -> "Any":
        self._pages.work(TURN)
        file = self._files[draft] = open(self._name(draft), "w+b")
        self._pages.work(TURN)
        return file

    def remove(self, draft: int) -> None:
        try:
            if draft in self._files:
                self._files.pop(draft).close()
        except OSError:  # its content is not wanted
            pass
        try:
            os.remove(self._name(draft))
        except OSError as error:
            if error.errno != _NO_FILE:
                raise

    def discard(self) -> None:
        for draft in range(DRAFTS):
            self.remove(draft)

    def publish(self) -> None:
        self._pages.work(TURN)
        self._files.pop(COPY_DRAFT).close()
        self._pages.work(TURN)
        Commits.count += 1
        getattr(os, "replace", os.rename)(self._name(COPY_DRAFT), self._path)


def write_all(file: "Any", words: "Any") -> None:
    if file.write(words) != 4 * len(words):
        raise OSError(NO_SPACE)


def _is_taken(path: str) -> bool:
    try:
        if is_folder(path):
            return True
    except OSError as error:
        if error.errno != _NO_FILE:
            raise
        return False
    with open(path, "rb") as file:
        head = file.read(FLAGS_AT + 1)
    return head[:4] == MAGIC and bool(head[-1] & IS_LOG)
