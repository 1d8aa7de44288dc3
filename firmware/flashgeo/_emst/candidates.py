"""The kernels that keep, for each of some sites, a candidate neighbour in each octant around it.

Edges of the relative neighbourhood graph meet at 60 degrees or more, so a site's only possible
neighbour in an octant is the nearest point there. One search finds those candidates. A second,
which is `checking`, drops each that has a point in its lens.

The sites form a tree: each holds a cut of the plane, and those planted later lie on either side.
A point goes down it, and crosses a cut only if some site beyond reaches that far.
"""

from .._exact.lengths import compare_lengths
from .._runtime.compiler import const, inline, micropython, object, ptr32, register
from .._runtime.word import MAX_INT, absolute, at_least_zero, every, extent, length_above, magnitude
from .._search.walk import (
    NO_CHILD,
    TRAIL_WORDS,
    each_due,
    entries_due,
    first_page,
    nearer_child,
    next_page,
)
from .._store.format import LEAF_BITS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    INDEX,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    box_number,
    has_extent,
    last_entry,
    open_page,
    point_at,
)
from .._store.pages import spend

# Octants count counter-clockwise from the x axis, and each holds its first ray but not its last.
OCTANTS = const(8)
OCTANT_BITS = const(3)
OPPOSITE = const(4)
NO_POINT = const(MAX_INT)  # as an index: there is no candidate, or the site is a repeat

# A candidate's words, after its x, y and index.
_RADIUS = const(INDEX + 1)  # no point farther from the site on either axis can change it
CANDIDATE_WORDS = const(_RADIUS + 1)
# A site's words, after its x, y and index. A site is named by its position, and 0 is none.
_REACH = const(INDEX + 1)  # the largest radius of its candidates
_WIDEST = const(_REACH + 1)  # the largest reach in its subtree
_AXIS = const(_WIDEST + 1)
_CUT = const(_AXIS + 1)
_CHILDREN = const(_CUT + 1)  # below the cut, and at or above it
_PENDING = const(_CHILDREN + 2)  # the next subtree that a point has yet to go down
CANDIDATES = const(_PENDING + 1)
LAST_CANDIDATE = const(CANDIDATES + (OCTANTS - 1) * CANDIDATE_WORDS)
STAR_WORDS = const(LAST_CANDIDATE + CANDIDATE_WORDS)  # a site with its candidates
FIRST_SITE = const(TRAIL_WORDS)  # the walk's trail comes before it

_SQUARE_BITS = const(14)
_LENS_OCTANTS = const(2)  # a lens lies within so many octants of its edge
_NODE_COST = const(2)


@inline
def octant_of(dx: int, dy: int) -> int:
    octant = 0
    if (dy or dx) < 0:
        octant = OPPOSITE
        dx, dy = 0 - dx, 0 - dy
    if dx <= 0:
        octant += 2
        dx, dy = dy, 0 - dx
    return octant + int(dy >= dx)


@inline
def candidate_at(site: int, octant: int) -> int:
    return site + CANDIDATES + ((octant & OCTANTS - 1) << 2)


@micropython.viper
def plant(words: ptr32, site: int, parent: int, level: int) -> int:
    """Clear a site's candidates, and hang it into the tree under `parent`, unless that is 0.

    Its cut halves its cell, whose sides are 2^(level / 2 + 1) at the root. So the depth is at most
    60, and one more for each use of the same site. A repeat of a planted site is left out.
    """
    for kept in every(site + CANDIDATES, site + LAST_CANDIDATE, CANDIDATE_WORDS):
        words[kept + INDEX] = NO_POINT
    words[site + _CHILDREN] = 0
    words[site + _CHILDREN + 1] = 0
    while parent:
        elsewhere = words[site + X] ^ words[parent + X] | words[site + Y] ^ words[parent + Y]
        if not elsewhere and words[site + INDEX] > words[parent + INDEX]:
            words[site + INDEX] = NO_POINT
            break
        link = parent + _CHILDREN + int(words[site + words[parent + _AXIS]] >= words[parent + _CUT])
        parent = words[link]
        if not parent:
            words[link] = site
        level -= int(level > 0)
    words[site + _AXIS] = level & 1
    words[site + _CUT] = (words[site + (level & 1)] >> (level >> 1) | 1) << (level >> 1)
    return 0


@micropython.viper
def refit(words: ptr32, first: int, site: int, reach: int) -> int:
    """Update the reaches from `site` back to `first`. An empty octant's radius is `reach`."""
    while site >= first:
        widest = 0
        if words[site + INDEX] != NO_POINT:
            for kept in every(site + CANDIDATES, site + LAST_CANDIDATE, CANDIDATE_WORDS):
                if words[kept + INDEX] == NO_POINT:
                    words[kept + _RADIUS] = reach
                if words[kept + _RADIUS] > widest:
                    widest = words[kept + _RADIUS]
        words[site + _REACH] = widest
        for link in every(site + _CHILDREN, site + _CHILDREN + 1, 1):
            if words[link] and words[words[link] + _WIDEST] > widest:
                widest = words[words[link] + _WIDEST]
        words[site + _WIDEST] = widest
        site -= STAR_WORDS
    return 0


@inline
def _is_nearer(
    words: ptr32, end: int, other: int, x: int, y: int, index: int, exact: object
) -> bool:
    """Whether the edge from `end` to a record comes before that to `other`, in the total order.

    The four parts are cut to at most `size` + 1, and each loses less than 1. So each square is off
    by less than 2 * `size` + 3.
    """
    ax, ay = x - words[end + X], y - words[end + Y]
    bx, by = words[other + X] - words[end + X], words[other + Y] - words[end + Y]
    size = extent(ax, ay) | extent(bx, by)
    cut = 0
    while size >> _SQUARE_BITS:
        size >>= 4
        cut += 4
    excess = (ax >> cut) * (ax >> cut) + (ay >> cut) * (ay >> cut)
    excess -= (bx >> cut) * (bx >> cut) + (by >> cut) * (by >> cut)
    if magnitude(excess) < 8 * size + 12:
        excess = int(exact(ax, ay, bx, by))
    return (
        excess or x - words[other + X] or y - words[other + Y] or index - words[other + INDEX]
    ) < 0


@micropython.viper
@register("site")
def offer_leaf(words: ptr32, root: int, leaf: int, checking: int, pages: object) -> int:
    """Show a leaf's records to the sites under `root`. Returns how many sites they came to."""
    cache = ptr32(pages.words)
    slot = open_page(cache, pages, 0, leaf)
    last = last_entry(cache[COUNT], 0, leaf)
    spread = _LENS_OCTANTS * checking
    total = 0
    for entry in every(0, last, 1):
        at = point_at(slot, entry)
        x, y = cache[at + X], cache[at + Y]
        index = leaf << LEAF_BITS | entry
        site = root
        pending = visits = 0
        while site:
            visits += 1
            dx = x - words[site + X]
            dy = y - words[site + Y]
            gap = absolute(dx)
            if absolute(dy) > gap:
                gap = absolute(dy)
            if not gap:
                if index < words[site + INDEX]:
                    words[site + INDEX] = NO_POINT
            elif gap <= words[site + _REACH]:
                octant = octant_of(dx, dy)
                for turn in every(octant - spread, octant + spread, 1):
                    kept = candidate_at(site, turn)
                    if gap > words[kept + _RADIUS] or index == words[kept + INDEX]:
                        continue
                    # The record must be nearer to the site, and to lie in the lens, to both ends.
                    end, other = site, kept
                    ends = 0 if words[kept + INDEX] == NO_POINT else 1 + checking
                    while ends:
                        spend(cache, pages, 1)
                        nearer = _is_nearer(words, end, other, x, y, index, compare_lengths)
                        if not nearer:
                            break
                        end, other = other, end
                        ends -= 1
                    if not ends:
                        _replace(words, kept, x, y, index, dx, dy, checking)

            way = (y if words[site + _AXIS] else x) - words[site + _CUT]
            beyond = words[site + _CHILDREN + int(way < 0)]
            if beyond and magnitude(way) < words[beyond + _WIDEST]:
                words[beyond + _PENDING] = pending
                pending = beyond
            site = words[site + _CHILDREN + int(way >= 0)]
            if not site and pending:
                site = pending
                pending = words[site + _PENDING]
        spend(cache, pages, 1 + (visits >> 2))
        total += visits
    return total


@inline
def _replace(
    words: ptr32, kept: int, x: int, y: int, index: int, dx: int, dy: int, checking: int
) -> None:
    """A record has beaten a candidate: it takes its place, or when `checking` leaves it empty."""
    radius = 0
    if checking:
        index = NO_POINT
    else:
        dx, dy = absolute(dx), absolute(dy)
        radius = length_above(dx, dy)  # below 2^31
    words[kept + X] = x
    words[kept + Y] = y
    words[kept + INDEX] = index
    words[kept + _RADIUS] = radius


@inline
def _meets_an_octant(words: ptr32, site: int, x0: int, y0: int, x1: int, y1: int) -> bool:
    """Whether a box, seen from a site, comes within the radius of some candidate in its octant."""
    kept = site + CANDIDATES
    while kept < site + STAR_WORDS:
        if x1 > 0 and y1 >= 0:
            gap = x0 if x0 > y0 else y0
            if y0 < x1 and gap <= words[kept + _RADIUS]:
                break
            if y1 > 0 and y1 >= x0 and gap <= words[kept + CANDIDATE_WORDS + _RADIUS]:
                break
        left = x0  # Turn the next quadrant into the first.
        x0, y0 = y0, 0 - x1
        x1, y1 = y1, 0 - left
        kept += 2 * CANDIDATE_WORDS
    return kept < site + STAR_WORDS


@micropython.viper
def search_boxes(sites: object, site: int, reach: int, checking: int, pages: object) -> int:
    """Show one site the leaves within its reach, nearest first. Returns the number of pages."""
    words = ptr32(sites)
    cache = ptr32(pages.words)
    top = cache[TOP]
    count = cache[COUNT]
    opened = 0
    level, page, bookmark = first_page(top, count)
    while bookmark:
        opened += 1
        child = NO_CHILD
        child_gap = due = slot = 0
        if level:
            slot = open_page(cache, pages, level, page)
            due = entries_due(count, level, page, bookmark)
            spend(cache, pages, _NODE_COST)
        else:
            offer_leaf(sites, site, page, checking, pages)
            refit(sites, site, site, reach)
        bookmark = 0
        for at in each_due(slot, BOX_WORDS, due):
            x0, x1 = cache[at + X0] - words[site + X], cache[at + X1] - words[site + X]
            y0, y1 = cache[at + Y0] - words[site + Y], cache[at + Y1] - words[site + Y]
            across = x0 if x0 > 0 else 0 - x1
            along = y0 if y0 > 0 else 0 - y1
            gap = across if across > along else along
            gap = at_least_zero(gap)
            if gap > words[site + _REACH]:
                continue
            if gap and not checking:
                meets = _meets_an_octant(words, site, x0, y0, x1, y1)
                if not meets:
                    continue
            entry = box_number(slot, at)
            child, child_gap, bookmark = nearer_child(entry, gap, due, child, child_gap, bookmark)
            if not gap:
                break
        level, page, bookmark = next_page(words, 0, top, count, level, page, child, bookmark)
        if child >= 0:
            at = box_at(slot, child)
            if not has_extent(cache, at, X1):
                bookmark = 1  # the other entries hold only repeats
    return opened
