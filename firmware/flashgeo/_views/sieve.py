"""Which stored records count: those in a span of time, and for fixes those on the grid.

Leaves are numbered through all the parts. A record's *place* is 16 times its leaf's number, plus
its entry there. A part's last leaf may be short, and then some places have no record.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import (
    HAS_MILLISECONDS,
    LEAF_BITS,
    LEAF_RECORDS,
    NODE_BYTES,
    time_word,
)
from .._store.header import unpack
from .._store.layout import COUNT, key_of, page_offset
from .masks import ALL, MILLISECOND_BITS, in_span, on_grid

if TYPE_CHECKING:
    from .._store.pages import Pages
    from .parts import Part

    Span = tuple[tuple[int, int], tuple[int, int]]  # both ends, in seconds and milliseconds

NONE = const(0)  # of a node's records
SOME = const(1)
EVERY = const(2)


class Sieve:
    """Reads the parts through `pages`, which it turns from one to another."""

    def __init__(
        self, parts: "list[Part]", pages: "Pages", span: "Span | None", needs_grid: bool
    ) -> None:
        self.parts = parts
        self.part = parts[0]
        self.base = 0  # the place of its first record
        self.pages = pages
        self._span = span
        self._needs_grid = needs_grid
        flags, columns = parts[0].head[1], parts[0].head[4]
        self._time_at = 4 * time_word(flags, columns)
        self._fine = 1 if flags & HAS_MILLISECONDS else 0
        self._span_words = array("I")
        for seconds, milliseconds in span or ():
            self._span_words.append(seconds >> 16)
            self._span_words.append((seconds & 0xFFFF) << MILLISECOND_BITS | milliseconds)

    def enter(self, place: int) -> int:
        """Turn to the part that has a place, and return its record's index there."""
        pages = self.pages
        if not 0 <= place - self.base < pages.count:
            for part in self.parts:
                if part.leaf <= place >> LEAF_BITS:
                    self.part = part
            self.base = self.part.leaf << LEAF_BITS
            pages.source = self.part.source
            pages.count = pages.words[COUNT] = self.part.count
            pages.forget()
            pages.work(10)
        return place - self.base

    def mask(self, leaf: int) -> int:
        """The records of a leaf that count."""
        index, pages = self.enter(leaf << LEAF_BITS), self.pages
        count = pages.count - index
        count = count if count < LEAF_RECORDS else LEAF_RECORDS
        mask = self._in_span(index, count) if self._span else (1 << count) - 1
        if mask and self._needs_grid:
            mask &= on_grid(pages.words, pages.fetch(key_of(0, index >> LEAF_BITS)))
        pages.work(20)
        return mask

    def _in_span(self, index: int, count: int) -> int:
        pages = self.pages
        source, stride = pages.source, pages.record
        offset = pages.offset(index) + self._time_at
        mask = done = 0
        while done < count:
            take = (source.span - 8) // stride + 1
            take = take if take < count - done else count - done
            at = source.view(offset + done * stride, (take - 1) * stride + 4 + 4 * self._fine)
            mask |= in_span(self._span_words, source.buffer, at, stride, take, self._fine) << done
            done += take
            pages.work(15)
        return mask

    def judge(self, level: int, page: int) -> int:
        """How many records count under a stored node of the present part. This allocates."""
        pages = self.pages
        pages.work(80)
        if self._span:
            since, until = self._span
            offset = page_offset(level, page, pages.record, pages.node)
            earliest, latest = unpack(pages.source, "<II", pages.start + offset + NODE_BYTES)
            if latest < since[0] or earliest > until[0]:
                return NONE
            if (earliest, 0) < since or (latest, 999 * self._fine) > until:
                return SOME
        if self._needs_grid and on_grid(pages.words, pages.fetch(key_of(level, page))) != ALL:
            return SOME
        return EVERY
