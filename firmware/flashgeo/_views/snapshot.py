"""The records that a dataset's files held at one moment, as pages and the box around them."""

from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .._runtime.word import MAX_INT
from .._store.format import (
    HAS_TIMES,
    HEAD_BYTES,
    HOLDS_FIXES,
    POINTS,
    PROJECTION,
    node_bytes,
    record_bytes,
)
from .._store.header import unpack
from .._store.pages import TURN
from .._store.stored import pages_for

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .._store.pages import Pages
    from .options import Options
    from .parts import Part


class Snapshot:
    """For a log of fixes, `projection` is the one in use, and `left_out` counts those beyond it.

    The projection of the snapshot `before` is kept if it has room for the newest fix.
    """

    def __init__(
        self,
        parts: "list[Part]",
        options: "Options",
        on_work: "Callable[[], object] | None",
        before: "Snapshot | None",
    ) -> None:
        self.parts = parts
        self.projection: Any = None
        self.left_out = 0
        self._options = options
        self._on_work = on_work
        kind, flags, _, _, _, self.decimals = parts[0].head[:6]
        if options.span and not (flags & HAS_TIMES and kind == POINTS):
            raise DatasetError("the dataset has no times; leave out since and until")
        if flags & HOLDS_FIXES:
            self._place_fixes(before and before.projection)
        elif options.around or options.decimals not in (None, self.decimals):
            raise DatasetError("only a geographic log can have another grid; leave that out")
        else:
            self._arrange(False)

    def _place_fixes(self, kept: "Any") -> None:
        options = self._options
        self.projection = kept or unpack(self.parts[0].source, PROJECTION, HEAD_BYTES)
        is_other = options.decimals not in (None, self.decimals)
        if options.decimals is not None:
            self.decimals = options.decimals
        if not kept and (options.around or is_other):
            self._centre_on(options.around or self.projection[:2])
        self._arrange(False)
        if not (self._fits() or options.around):
            from .._log.earth import better_centre, samples

            self.work()
            fixes = [self.fix(index) for index in samples(self.pages.count)]
            centre = better_centre(self.projection, fixes, fixes[-1:] if kept else fixes)
            if centre:
                self._centre_on(centre)
                self._arrange(False)
        if not self._fits():
            count = self.pages.count
            self._arrange(True)
            self.left_out = count - self.pages.count

    def _centre_on(self, fix: "tuple[int, int]") -> None:
        from .._log.earth import projection_at

        self.work()
        self.projection = projection_at(fix[0], fix[1], self.decimals)

    def _fits(self) -> bool:
        return not self.pages.count or 0 < min(self.bounds) <= max(self.bounds) < MAX_INT

    def _arrange(self, needs_grid: bool) -> None:
        """One whole file is read as it stands, and anything else through a selection."""
        options = self._options
        self.work()
        self.is_selected = bool(len(self.parts) > 1 or options.span or needs_grid)
        self.pages: Any = self._stored_pages(0 if self.is_selected else options.cache)
        if self.is_selected:
            from .selected import SelectedPages

            self.work()
            self.pages = SelectedPages(
                self.parts, self.pages, options.span, needs_grid, options.cache
            )
            self.pages.on_work = self._on_work
        self.bounds: tuple[int, ...] = self.pages.survey(options.boxes)
        self.pages.work(TURN)

    def _stored_pages(self, cache: "int | None") -> "Pages":
        part = self.parts[0]
        kind, flags, start, _, columns = part.head[:5]
        record = record_bytes(flags, columns)
        node = node_bytes(flags)
        if self.projection:
            from .projected import ProjectedPages

            self.work()
            projected = ProjectedPages(part.source, kind, part.count, start, record, node, cache)
            projected.place(self.projection)
            pages: Pages = projected
        else:
            pages = pages_for(part.source)(
                part.source, kind, part.count, start, record, node, cache
            )
        pages.on_work = self._on_work
        self.work()
        return pages

    def work(self) -> None:
        """Call `on_work` between the longer steps, such as imports."""
        if self._on_work:
            self._on_work()

    def fix(self, index: int) -> "tuple[int, int]":
        offset = self.pages.offset(index)
        return unpack(self.pages.source, "<ii", offset)
