"""The reading that stands for a place with several records: the first, the last or their mean.

The records at a place are found by their order in the box tree, from either end, so the first and
the last take one walk however many there are.
"""

from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.word import every
from .._store.format import LEAF_BITS
from .._store.layout import (
    COUNT,
    POINT_WORDS,
    TOP,
    X,
    Y,
    entry_bits,
    far_corner,
    last_entry,
    open_page,
    page_bits,
)
from .._store.pages import spend
from .walk import NO_CHILD, UNSEEN, bookmark_after, first_page, next_page, resume_at

if TYPE_CHECKING:
    from array import array

    from .._store.records import Dataset

# A walk's trail is free once it is over. These of its words then hold what a mean has beyond its
# whole part, as a fraction below 1.
NUMERATOR = const(0)
DENOMINATOR = const(1)

_READING_COST = const(15)


@inline
def check_choice(points: "Dataset", column: int, repeats: str) -> None:
    if not 0 <= column < points._columns:
        raise IndexError("no such value column")
    if repeats != "first" and repeats != "last" and repeats != "mean":
        raise ValueError("repeats must be 'first', 'last' or 'mean'")


def reading_at(
    points: "Dataset", trail: "array[int]", index: int, column: int, repeats: str
) -> "int | None":
    """The reading at a record's place, rounded down, or None. The rest is left in `trail`.

    A sum of readings is no small int, so the mean is kept as `whole` + `part` / `count`. The terms
    of `whole` come in an order in which no partial sum lies beyond the readings' own range.
    """
    pages = points._pages
    at = pages.locate(index)
    x, y = pages.words[at], pages.words[at + Y]
    step = -1 if repeats == "last" else 1
    index = -1 if step > 0 else pages.count
    whole = part = count = 0
    while not count or repeats == "mean":
        index = _next_repeat(pages.words, trail, x, y, index + step, step, pages)
        if index < 0:
            break
        reading = points.reading(index, column)
        if reading is not None:
            count += 1
            part += reading % count - whole % count
            whole = whole - whole // count + reading // count + part // count
            part %= count
    trail[NUMERATOR], trail[DENOMINATOR] = part, count
    return whole if count else None


@micropython.viper
def _next_repeat(
    cache: ptr32, trail: ptr32, x: int, y: int, start: int, step: int, pages: object
) -> int:
    """The first record at x, y from `start` on, going by a `step` of 1 or -1; or -1."""
    top = cache[TOP]
    count = cache[COUNT]
    if start < 0 or start >= count:
        return -1
    level, page, bookmark = first_page(top, count)
    if not top:
        page = start >> LEAF_BITS
    while bookmark:
        slot = open_page(cache, pages, level, page)
        spend(cache, pages, 1)
        far = far_corner(level)
        bits = entry_bits(level)
        last = last_entry(count, level, page)
        first = page << page_bits(level)
        # The turns of the entries that come before `start` are passed over.
        passed = start - first >> bits
        if step < 0:
            passed = last - passed
        if passed < resume_at(bookmark):
            passed = resume_at(bookmark)
        child = NO_CHILD
        for turn in every(passed, last, 1):
            entry = turn if step > 0 else last - turn
            at = slot + entry * (POINT_WORDS + far)
            if x < cache[at + X] or x > cache[at + far + X]:
                continue
            if y < cache[at + Y] or y > cache[at + far + Y]:
                continue
            if not level:
                spend(cache, pages, _READING_COST)
                return first + entry
            child = entry
            bookmark = bookmark_after(turn, last)
            break
        if top or step > 0:
            level, page, bookmark = next_page(trail, 0, top, count, level, page, child, bookmark)
        else:  # without boxes, the shared walk only goes forward
            bookmark = UNSEEN if page else 0
            page -= 1
    return -1
