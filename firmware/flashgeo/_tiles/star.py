"""The steps around a site of the copy, and whether their caps surely stay in the tile's area."""

from .._delaunay.apex import find_apex
from .._delaunay.cap import bound_cap
from .._delaunay.step import FIRST, LEFT, NO_INDEX, RIGHT, P, R
from .._delaunay.window import gather
from .._runtime.compiler import const, micropython, object, ptr32
from .._runtime.word import MAX_INT, every
from .._store.layout import COUNT, INDEX, X0, X1, Y1, X, Y
from .caps import note_cap
from .copy import FLAG_BITS, lies_in, place_of
from .plan import AREA, CORE, WHOLE
from .radius import radius_bound

# What is known of a star.
IS_SETTLED = const(0)  # whether its caps all stay in the area
RADIUS = const(1)  # no circle's is larger
UNREAD = const(2)  # the next of the ANSWERS; 0 if they are not all there
ANSWERS = const(3)  # each step's apex in turn, as its record's index plus 1
ANSWERS_END = const(ANSWERS + 14)


@micropython.viper
def room_at(words: ptr32, boxes: ptr32) -> int:
    """Every point that lies at most this far from p is in the area."""
    room = MAX_INT
    for wall in every(X0, Y1, 1):
        way = boxes[AREA + wall] - words[P + (wall & 1)]
        to_wall = way if wall >= X1 else 0 - way
        if to_wall < room and boxes[AREA + wall] != boxes[WHOLE + wall]:
            room = to_wall
    return room


@micropython.viper
def next_star(step: object, p: int, boxes: object, caps: object, star: ptr32) -> int:
    """Move to the first point from p on that lies in the core, and return it; or -1.

    The steps there are those of `triangles_at`, unless they come full circle.
    """
    copy = step.pages
    cache = ptr32(copy.words)
    sides = ptr32(boxes)
    while True:
        if p >= cache[COUNT]:
            return -1
        at = place_of(p)
        x = cache[at + X]
        y = cache[at + Y]
        if lies_in(sides, CORE, x, y):
            break
        p += 1
    boxed = step.words
    words = ptr32(boxed)
    names = ptr32(copy.names)
    gather(copy.words, p, boxed, step)
    most = int(room_at(boxed, boxes)) >> 1
    star[RADIUS] = MAX_INT
    star[IS_SETTLED] = star[UNREAD] = 0
    first = found = int(find_apex(boxed, P, step, LEFT))
    if first < 0:
        return p
    told = ANSWERS
    side = LEFT
    end = FIRST
    widest = 0
    while True:
        if told < ANSWERS_END:
            star[told] = (names[found] >> FLAG_BITS) + 1 if found >= 0 else 0
        told += 1
        if (found == first and end == R) or (found < 0 and side == RIGHT):
            break
        if found < 0:
            side = RIGHT
            end = FIRST
        found = int(find_apex(boxed, end, step, side))
        end = R
        if words[R + INDEX] == NO_INDEX:
            return p
        radius = radius_bound(words, side)
        if radius > most:
            bound_cap(boxed, side)
            if note_cap(boxed, side, boxes, caps, 0):
                return p
        if radius > widest:
            widest = radius
    star[IS_SETTLED] = 1
    star[RADIUS] = widest
    if told <= ANSWERS_END:
        star[UNREAD] = ANSWERS
    return p


@micropython.viper
def replay_apex(words: object, end: int, step: object, side: int) -> int:
    """`find_apex` by name, for a step with `tiles`. Mostly `next_star` has left the answer."""
    star = ptr32(step.tiles.star)
    at = star[UNREAD]
    if not at:
        return int(step.tiles.name(find_apex(words, end, step, side)))
    star[UNREAD] = at + 1
    return star[at] - 1
