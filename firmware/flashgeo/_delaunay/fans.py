"""Every Delaunay triangle once: Algorithm 3 and Theorem 4.5 of Asano, Mulzer, Rote and Wang.

A triangle belongs to its first corner, by x and then y. The neighbours that come after a site are
consecutive around it, so its triangles make one fan, which is all that is walked.

Finding a fan takes a step to a first neighbour, one for each triangle, and one past each end. But
the triangle past an end has the site as its middle corner, so it was found before, from the left.
Sites therefore take their turn from left to right within a leaf, and each triangle leaves a note at
its middle corner. That halves the steps. The outside of the hull ends a fan too, where the paper
would report a false triangle.
"""

from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32, register
from .._runtime.word import MAX_INT
from .._store.format import LEAF_BITS, LEAF_RECORDS
from .._store.layout import COUNT, INDEX, X, Y, open_page, point_at
from .apex_search import search_apex
from .compare_apexes import is_better_apex
from .disc import disc_apex
from .step import LEFT, NEAR, NO_INDEX, RIGHT, P, Q, R, Step, put_point

if TYPE_CHECKING:
    from collections.abc import Iterator

# These words take the window's place, and begin as 0.
_VISITED = const(NEAR)  # how many records have had their turn
_TAKEN = const(_VISITED + 1)  # a bit for each of those in the present leaf
_SIDE = const(_TAKEN + 1)  # to which the fan turns next, modulo 4; 0 if it has ended
_GOAL = const(_SIDE + 1)  # the neighbour at which it is known to end
_PIVOT = const(_GOAL + 1)  # from which it has yet to turn right, plus 1
_IS_PLANE = const(_PIVOT + 1)  # nonzero once the points are known not to lie on one line
# For each of so many records from the present leaf on, the lower and the upper end of its fan. An
# end is XORed with the site, so that 0 names the site itself: it is not known.
_NOTES = const(_IS_PLANE + 1)
_NOTED = const(32)
FAN_WORDS = const(_NOTES + 2 * _NOTED)


@inline
def _note_of(site: int, upper: int) -> int:
    return _NOTES + upper + ((site & _NOTED - 1) << 1)


@inline
def _precedes(words: ptr32, a: int, b: int) -> bool:
    return (words[a + X] - words[b + X] or words[a + Y] - words[b + Y]) < 0


@inline
def _next_site(words: ptr32, cache: ptr32, pages: object) -> int:
    """The leftmost record of the present leaf that has not had its turn."""
    first = words[_VISITED] & -LEAF_RECORDS
    taken = words[_TAKEN] if words[_VISITED] - first else 0
    slot = open_page(cache, pages, 0, first >> LEAF_BITS)
    entry = cache[COUNT] - first
    if entry > LEAF_RECORDS:
        entry = LEAF_RECORDS
    least = MAX_INT
    site = 0
    while entry:
        entry -= 1
        if not taken >> entry & 1 and cache[point_at(slot, entry)] <= least:
            least = cache[point_at(slot, entry)]
            site = entry
    words[_TAKEN] = taken | 1 << site
    words[_VISITED] += 1
    put_point(words, P, least, cache[point_at(slot, site) + Y], first + site)
    return first + site


@micropython.viper
@register("at")
def next_triangle(cache: ptr32, q: int, words: ptr32, step: object, triangle: object) -> int:
    """Step on from the neighbour q to the next triangle, and return its new corner; or -1."""
    p = words[P + INDEX]
    side = (words[_SIDE] ^ 2) - 2
    while True:
        if not side:
            q = words[_PIVOT] - 1
            side = RIGHT
            words[_PIVOT] = 0
            if q < 0:
                if words[_VISITED] == cache[COUNT]:
                    return -1
                p = _next_site(words, cache, step.pages)
                at = _note_of(p, 0)
                lower = words[at] ^ p
                q = words[_GOAL] = words[at + 1] ^ p
                words[at] = words[at + 1] = 0
                if lower != p and lower == q:
                    side = 0
                    continue
                if lower != p or q == p:
                    q = lower
                    side = LEFT
            slot = open_page(cache, step.pages, 0, q >> LEAF_BITS)
            at = point_at(slot, q & LEAF_RECORDS - 1)
            words[Q + X] = cache[at]
            words[Q + Y] = cache[at + Y]

        is_site = disc_apex(cache, words, step, side, is_better_apex, search_apex)
        r = words[R + INDEX]
        if r != NO_INDEX:
            words[_IS_PLANE] |= p ^ q
        elif side == RIGHT and not words[_IS_PLANE]:
            return -1
        if not is_site or r == NO_INDEX or _precedes(words, R, P):
            side = 0
            continue
        q_is_middle = int(_precedes(words, Q, R))
        words[Q + X] = words[R + X]
        words[Q + Y] = words[R + Y]
        if q == p:  # r is a first neighbour
            q = r
            words[_PIVOT] = r + 1
            continue
        middle = q if q_is_middle else r
        ahead = middle - (p & -LEAF_RECORDS)
        if not ahead & -_NOTED and (ahead >> LEAF_BITS or not words[_TAKEN] >> ahead & 1):
            words[_note_of(middle, q_is_middle ^ side >> 1 & 1)] = q ^ r
        words[_SIDE] = 0 if r == words[_GOAL] else side & 3
        triangle[0] = p
        triangle[3 - side >> 1] = q
        triangle[3 + side >> 1] = r
        return r


def fanned_triangles(step: Step, triangle: "list[int]") -> "Iterator[list[int]]":
    words, cache, q = step.words, step.pages.words, 0
    while (q := next_triangle(cache, q, words, step, triangle)) >= 0:
        yield triangle
