"""An open log, or a dataset with times: a snapshot, which `refresh` exchanges for a newer one."""

import gc
import os

from .._runtime.commits import Commits
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .._store.format import HAS_MILLISECONDS, HAS_ROWS, HAS_TIMES, HOLDS_FIXES, NO_TIME, time_word
from .._store.header import unpack
from .._store.layout import INDIRECT, READ_SPAN
from .._store.records import Dataset
from .._store.stored import is_folder
from .options import Options
from .parts import open_parts
from .snapshot import Snapshot

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_STALE = DatasetError("the dataset was refreshed; start the operation again")


def _refuse(slot: int, level: int, page: int) -> None:
    raise _STALE


def _terms(head: "tuple[int, ...]") -> "tuple[int, ...]":
    """All that a log keeps for life. One of format 1 may come to hold fixes."""
    return (head[1] | HOLDS_FIXES,) + head[2:]


class View(Dataset):
    def __init__(
        self, given: "Any", asked: "tuple[Any, ...]", on_work: "Callable[[], object] | None"
    ) -> None:
        self._options = Options(*asked)
        if isinstance(given, str) and given[:1] != "/" and ":" not in given:
            given = os.getcwd().rstrip("/") + "/" + given  # it will be opened again
        self._given = given
        self._is_counted = False
        self._read_before = 0
        now = self._now = self._snapshot(None, on_work)
        kind, flags, _, _, columns, _, chains, x, y = now.parts[0].head
        super().__init__(
            now.pages, True, kind, flags, columns, chains, (x, y), now.decimals, now.bounds
        )
        self.left_out, self._chosen = now.left_out, now.projection

    def _snapshot(self, before: "Snapshot | None", on_work: "Any") -> Snapshot:
        """The one `before`, if the files have nothing new."""
        has_parts, known = is_folder(self._given), before.parts if before else []
        self._count_as_reader(has_parts)
        parts = []
        try:
            parts = open_parts(self._given, has_parts, self._options.check, known, on_work)
            if before and parts[0].is_like(known[0]) and parts[-1].is_like(known[-1]):
                return before
            if before and _terms(parts[0].head) != _terms(known[0].head):
                raise DatasetError("another log has taken this one's name; open it again")
            found, parts = Snapshot(parts, self._options, on_work, before), []
            return found
        except BaseException:
            self._count_as_reader(bool(before) and has_parts)
            raise
        finally:
            for part in parts:
                part.close()

    def _count_as_reader(self, is_counted: bool) -> None:
        Commits.readers += is_counted - self._is_counted
        self._is_counted = is_counted

    def refresh(self) -> bool:
        gc.collect()  # or else each snapshot would lie scattered among a logger's garbage
        before = self._now
        now = self._snapshot(before, self.on_work)
        if now is before:
            return False
        self._let_go()
        self._now, self._pages, self.bounds = now, now.pages, now.bounds
        self.left_out, self._chosen = now.left_out, now.projection
        # Make the workspaces anew now, so that a query still allocates only at its first call.
        makers, self._kept = list(self._kept), {}
        for make in makers:
            self._shared(make)
        return True

    def _let_go(self) -> None:
        """Close the files. An iterator that still has their pages raises at its next step."""
        self._read_before = self.bytes_read
        pages: Any = self._pages
        pages.forget()
        pages.words[READ_SPAN] = INDIRECT
        pages.fill = _refuse
        for part in self._now.parts:
            part.source.reads = 0
            part.close()

    def row(self, index: int) -> int:
        now = self._now
        if self._flags & HAS_ROWS:
            return Dataset.row(self, index)
        self._check_index(index)
        return now.pages.row(index) if now.is_selected else now.parts[0].first + index

    def time(self, index: int) -> "int | None":
        self._check_index(index)
        if not self._flags & HAS_TIMES:
            return None
        offset = self._pages.offset(index) + 4 * time_word(self._flags, self._columns)
        time: int = unpack(self._pages.source, "<I", offset)[0]
        return None if time == NO_TIME else time

    def millisecond(self, index: int) -> int:
        self._check_index(index)
        word = time_word(self._flags, self._columns) + 1
        return self._field(index, word) if self._flags & HAS_MILLISECONDS else 0

    def _fix(self, index: int) -> "tuple[int, int]":
        self._check_index(index)
        return self._now.fix(index)

    @property
    def bytes_read(self) -> int:
        sources = [part.source for part in self._now.parts]
        return self._read_before + sum(source.reads * source.span for source in sources)

    def close(self) -> None:
        self._count_as_reader(False)
        for part in self._now.parts:
            part.close()
