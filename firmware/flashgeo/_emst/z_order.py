"""Z-order, and a queue of the sites that come next in it.

Places are ordered by the bits of y and x, interleaved. Those up to any one lie under a staircase,
which few short edges cross, and consecutive ones lie close together. They are measured from the
corner of the dataset's bounds, since a log's points crowd along the axes of its grid.
"""

from .._runtime.compiler import const, inline, micropython, ptr32
from .._runtime.word import every
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y, point_number

# The queue's words. It takes only points in a box, which comes first.
AFTER = const(BOX_WORDS)  # and only those that come after this place,
STRICTLY = const(AFTER + POINT_WORDS)  # or also at it, if this is 0
CORNER = const(STRICTLY + 1)  # the place of the dataset's grid that is 0, 0 here
QUEUED = const(CORNER + POINT_WORDS)
QUEUE_LIMIT = const(QUEUED + 1)
QUEUE = const(QUEUE_LIMIT + 1)  # the sites, in order
NAMED_WORDS = const(INDEX + 1)  # a point with its index


@inline
def z_order(ax: int, ay: int, bx: int, by: int) -> int:
    """Negative if a comes before b. The axis that differs in the higher bit decides."""
    across = ax ^ bx
    up = ay ^ by
    return ax - bx if up < across and up < across ^ up else ay - by


@inline
def may_enter(queue: ptr32, x0: int, y0: int, x1: int, y1: int) -> int:
    """Whether a box may hold a point for the queue. Its first and last places are corners."""
    if x1 < queue[X0] or x0 > queue[X1] or y1 < queue[Y0] or y0 > queue[Y1]:
        return 0
    order = z_order(x1, y1, queue[AFTER + X], queue[AFTER + Y])
    if order < queue[STRICTLY]:
        return 0
    if queue[QUEUED] < queue[QUEUE_LIMIT]:
        return 1
    last = QUEUE + NAMED_WORDS * (queue[QUEUED] - 1)
    order = z_order(x0, y0, queue[last + X], queue[last + Y])
    return int(order <= 0)


@micropython.viper
def enqueue(queue: ptr32, cache: ptr32, slot: int, last: int, first_index: int) -> int:
    """Offer a leaf's points, from `slot` to `last`. Of repeats, the lowest index is kept."""
    for at in every(slot, last, POINT_WORDS):
        x, y = cache[at + X] - queue[CORNER + X], cache[at + Y] - queue[CORNER + Y]
        if may_enter(queue, x, y, x, y):
            index = first_index + point_number(slot, at)
            low, high, order = 0, queue[QUEUED], 1
            while low < high and order:
                middle = low + high >> 1
                place = QUEUE + NAMED_WORDS * middle
                order = z_order(x, y, queue[place + X], queue[place + Y])
                if order < 0:
                    high = middle
                else:
                    low = middle + 1
            if order:
                if queue[QUEUED] < queue[QUEUE_LIMIT]:
                    queue[QUEUED] += 1
                place = QUEUE + NAMED_WORDS * low
                word = QUEUE + NAMED_WORDS * (queue[QUEUED] - 1)
                while word > place:
                    word -= 1
                    queue[word + NAMED_WORDS] = queue[word]
                queue[place + X], queue[place + Y] = x, y
            if order or index < queue[place + INDEX]:
                queue[place + INDEX] = index
    return 0
