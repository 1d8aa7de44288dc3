"""The walk over the box tree, which every kernel shares. It needs no stack.

A page's parent follows from its number, so the way back need not be kept. All that is kept is a
trail: for each level one bookmark, which says what is left to do in the page that the walk went
down from. A kernel is this loop:

    level, page, bookmark = first_page(top, count)
    while bookmark:
        slot = open_page(cache, pages, level, page)
        spend(cache, pages, cost)
        ...  # judge entries, until one is a `child` to go down into, and set the bookmark
        level, page, bookmark = next_page(state, trail, top, count, level, page, child, bookmark)

A bookmark is 0 if nothing is left, and UNSEEN for a new page. Otherwise its meaning is the kernel's
own: one that takes entries in a fixed order keeps how far it has come, and one that takes the
nearest first keeps a bit for each entry that is still due. Without boxes, `top` is 0, and the walk
takes each leaf in turn.
"""

from .._runtime.compiler import TYPE_CHECKING, const, inline, ptr32
from .._store.format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS, MAX_LEVEL
from .._store.layout import last_entry

if TYPE_CHECKING:
    from collections.abc import Iterator

TRAIL_WORDS = const(MAX_LEVEL + 1)
UNSEEN = const(1 << LEAF_RECORDS)  # above the bits of any page's entries
NO_CHILD = const(-1)


@inline
def first_page(top: int, count: int) -> "tuple[int, int, int]":
    return top, 0, UNSEEN if count else 0


@inline
def next_page(
    state: ptr32, trail: int, top: int, count: int, level: int, page: int, child: int, bookmark: int
) -> "tuple[int, int, int]":
    """Go down into a child, or else back to the lowest page that has anything left.

    The trail starts at `state[trail]`.
    """
    if child >= 0:
        state[trail + level] = bookmark
        return level - 1, page << FAN_BITS | child, UNSEEN
    if not top:
        page += 1
        return level, page, UNSEEN if page << LEAF_BITS < count else 0
    bookmark = 0
    while not bookmark and level < top:
        level += 1
        page >>= FAN_BITS
        bookmark = state[trail + level]
    return level, page, bookmark


# For a fixed order.


@inline
def resume_at(bookmark: int) -> int:
    """How many of a page's entries are done."""
    return bookmark & FAN - 1


@inline
def bookmark_after(done: int, last: int) -> int:
    """The bookmark once the turn numbered `done` is over, where `last` is the last turn."""
    return done + 1 if done < last else 0


# For the nearest first. The region shrinks as the walk goes on, so what is due is judged again.


@inline
def entries_due(count: int, level: int, page: int, bookmark: int) -> int:
    """A bit for each entry that is still to be judged."""
    if not bookmark >> LEAF_RECORDS:
        return bookmark
    last = last_entry(count, level, page)
    return (2 << last) - 1


@inline
def each_due(slot: int, width: int, due: int) -> "Iterator[int]":
    """The position of each of those entries, which are `width` words apart."""
    at = slot - width
    rest = due << 1
    while rest > 1:
        rest >>= 1
        at += width
        if not rest & 1:
            continue
        yield at


@inline
def due_after(due: int, entry: int) -> int:
    return due >> entry + 1 << entry + 1


@inline
def nearer_child(
    entry: int, gap: int, due: int, child: int, child_gap: int, bookmark: int
) -> "tuple[int, int, int]":
    """Choose between the child so far and an entry that is `gap` away, and bookmark the other.

    Nothing is nearer than 0, so the later entries are then bookmarked unseen, and the caller stops.
    """
    if child >= 0:
        if gap >= child_gap:
            return child, child_gap, bookmark | 1 << entry
        bookmark |= 1 << child
    return entry, gap, bookmark if gap else bookmark | due_after(due, entry)
