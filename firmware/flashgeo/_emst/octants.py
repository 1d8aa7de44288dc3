"""The possible neighbours in the tree of a batch of sites, from one pass over the points.

This is the idea of Lemma 3.1 in Banyassady, Barba and Mulzer, with octants in the place of Voronoi
cells. Two points in one octant of a site are nearer to each other than the farther is to the site,
so only the nearest can be joined to it. Of equally near ones, that is the first by x and then y.
"""

from .._exact.lengths import compare_lengths
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, ptr32, register
from .._runtime.word import MAX_INT, absolute, at_least_zero, every, length_above
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y, point_number
from .z_order import CORNER, NAMED_WORDS, QUEUE, QUEUED, z_order

if TYPE_CHECKING:
    from collections.abc import Iterator

# The batch's words. First comes a box that holds every point of use to any site.
DATA_BOX = const(BOX_WORDS)  # the dataset's bounds
_CORNER = const(DATA_BOX + BOX_WORDS)  # as in the queue
SITES_END = const(_CORNER + POINT_WORDS)
SITES = const(SITES_END + 1)
# A site's words, after its place and index.
_RADIUS = const(NAMED_WORDS)  # no point farther than this on either axis is of use
BEST = const(_RADIUS + 1)  # for each octant, how far a point is on each axis, and its index
SITE_WORDS = const(BEST + 8 * NAMED_WORDS)
_NOBODY = const(MAX_INT)  # as that index: the distance is only a limit

# The bits of an octant's number. Each stands for a strict inequality.
_WEST = const(1)
_SOUTH = const(2)
_STEEP = const(4)

_SQUARE_BITS = const(15)  # two squares of so many bits add up within a word


@inline
def _rough_order(a: int, b: int, c: int, d: int) -> int:
    """Negative if the vector a, b is shorter than c, d, positive if longer, and 0 in doubt.

    No part is negative. Cutting a part to k loses at most 2 k + 1 of its square. If all have 15
    bits, nothing is cut, and only a tie is in doubt.
    """
    size = (a | b | c | d) >> _SQUARE_BITS
    error = 0
    while size:
        size >>= 4
        a, b = a >> 4, b >> 4
        c, d = c >> 4, d >> 4
        error = a + b + c + d + 1 << 1
    excess = a * a + b * b - (c * c + d * d)
    return excess if excess > error or excess + error < 0 else 0


@inline
def _each_site(batch: ptr32) -> "Iterator[int]":
    end = batch[SITES_END] - SITE_WORDS
    site = SITES - SITE_WORDS
    while site < end:
        site += SITE_WORDS
        yield site


@micropython.viper
def start_batch(batch: ptr32, queue: ptr32) -> int:
    """Take the queue's sites. Each octant is limited only by the dataset's bounds."""
    batch[SITES_END] = SITES + SITE_WORDS * queue[QUEUED]
    batch[X0] = batch[Y0] = 0
    batch[X1] = batch[Y1] = MAX_INT
    batch[_CORNER + X], batch[_CORNER + Y] = queue[CORNER + X], queue[CORNER + Y]
    queued = QUEUE
    for site in _each_site(batch):
        for word in range(NAMED_WORDS):
            batch[site + word] = queue[queued + word]
        queued += NAMED_WORDS
        batch[site + _RADIUS] = MAX_INT
        for octant in range(8):
            axis = Y if octant & _STEEP else X
            side = axis if octant >> axis & 1 else X1 + axis
            room = batch[DATA_BOX + side] - batch[site + axis]
            near = site + BEST + NAMED_WORDS * octant
            batch[near + X] = batch[near + Y] = absolute(room)
            batch[near + INDEX] = _NOBODY
    return 0


@micropython.viper
def wants_box(batch: ptr32, x0: int, y0: int, x1: int, y1: int) -> bool:
    """Whether a box may hold a point that is as near to some site as the best in its octant."""
    for site in _each_site(batch):
        x, y = batch[site + X], batch[site + Y]
        radius = batch[site + _RADIUS]
        if x0 - x > radius or x - x1 > radius or y0 - y > radius or y - y1 > radius:
            continue
        for octant in range(8):
            # Mirrored into the first quadrant, the octant's part of the box starts at a, b.
            most_a = x - x0 if octant & _WEST else x1 - x
            most_b = y - y0 if octant & _SOUTH else y1 - y
            if most_a | most_b < 0:
                continue
            a = most_a - (x1 - x0)
            b = most_b - (y1 - y0)
            if a <= 0:
                a = octant & _WEST
            if b <= 0:
                b = octant >> 1 & 1
            if octant & _STEEP:
                if b <= a:
                    b = a + 1
            elif a < b:
                a = b
            if a <= most_a and b <= most_b:
                near = site + BEST + NAMED_WORDS * octant
                c, d = batch[near + X], batch[near + Y]
                order = _rough_order(a, b, c, d)
                if order <= 0:
                    return True
    return False


@inline
def _limit_twin(batch: ptr32, twin: int, a: int, b: int) -> int:
    """A point near a diagonal rules out all of its quadrant that is farther than a + b.

    Without this, boxes along a diagonal line would all reach into an octant that stays empty.
    Returns whether that lowered the limit of the quadrant's other octant.
    """
    limit = a + b
    if a <= b << 1 and b <= a << 1 and (batch[twin + X] > limit or batch[twin + Y] > limit):
        batch[twin + X] = limit
        batch[twin + Y] = 0
        batch[twin + INDEX] = _NOBODY
        return 1
    return 0


@inline
def _shrink_radius(batch: ptr32, site: int) -> None:
    radius = 0
    for near in every(site + BEST, site + SITE_WORDS - NAMED_WORDS, NAMED_WORDS):
        a, b = batch[near + X], batch[near + Y]
        reach = length_above(a, b)
        if reach > radius:
            radius = reach
    if radius < MAX_INT:
        batch[site + _RADIUS] = radius


@inline
def _shrink_box(batch: ptr32) -> None:
    for axis in range(POINT_WORDS):
        low = MAX_INT
        high = 0
        for other in _each_site(batch):
            centre, radius = batch[other + axis], batch[other + _RADIUS]
            if centre - radius < low:
                low = centre - radius
            if centre + radius > high:
                high = centre + radius
        batch[X0 + axis] = at_least_zero(low)
        batch[X1 + axis] = high


@micropython.viper
@register("site")
def offer(batch: ptr32, slot: int, last: int, first_index: int, cache: ptr32) -> int:
    """Show a leaf's points, from `slot` to `last`, to each site. Return how many were near any."""
    shown = shrunk = 0
    for at in every(slot, last, POINT_WORDS):
        x, y = cache[at + X] - batch[_CORNER + X], cache[at + Y] - batch[_CORNER + Y]
        if x < batch[X0] or x > batch[X1] or y < batch[Y0] or y > batch[Y1]:
            continue
        shown += 1
        for site in _each_site(batch):
            radius = batch[site + _RADIUS]
            a = x - batch[site]
            octant = 0
            if a < 0:
                a, octant = 0 - a, _WEST
            if a > radius:
                continue
            b = y - batch[site + Y]
            if b < 0:
                b = 0 - b
                octant |= _SOUTH
            if b > radius:
                continue
            if b > a:
                octant |= _STEEP
            near = site + BEST + NAMED_WORDS * octant
            c, d = batch[near], batch[near + Y]
            reach = length_above(c, d)
            if a > reach or b > reach or not a | b:
                continue
            order = _rough_order(a, b, c, d)
            if order > 0:
                continue
            index = first_index + point_number(slot, at)
            if not order:
                if a != c or b != d:
                    order = int(compare_lengths(a, b, c, d))
                if (
                    order or (c - a if octant & _WEST else a - c) or index - batch[near + INDEX]
                ) >= 0:
                    continue
            batch[near], batch[near + Y] = a, b
            batch[near + INDEX] = index
            limited = _limit_twin(batch, site + BEST + NAMED_WORDS * (octant ^ _STEEP), a, b)
            if limited or reach >= radius:
                _shrink_radius(batch, site)
                shrunk = 1
    if shrunk:
        _shrink_box(batch)
    return shown


@micropython.viper
@register("other")
def keep_neighbours(batch: ptr32, site: int, start_x: int, start_y: int) -> int:
    """Turn a site's octants into a list of points, and return a bit for each that is to be joined.

    That is none from the start up to the site in Z-order, since those had their turn, and none
    with another of the list in its lens.
    """
    x, y = batch[site + X], batch[site + Y]
    first = site + BEST
    last = first - NAMED_WORDS
    for octant in range(8):
        near = first + NAMED_WORDS * octant
        if batch[near + INDEX] != _NOBODY:
            last += NAMED_WORDS
            a, b = batch[near + X], batch[near + Y]
            batch[last + X] = x - a if octant & _WEST else x + a
            batch[last + Y] = y - b if octant & _SOUTH else y + b
            batch[last + INDEX] = batch[near + INDEX]
    kept = 0
    bit = 1
    for near in every(first, last, NAMED_WORDS):
        u, v = batch[near + X], batch[near + Y]
        order = z_order(u, v, x, y)
        if order < 0:
            order = z_order(start_x, start_y, u, v)
        if order > 0:
            kept |= bit
            c, d = u - x, v - y
            c, d = absolute(c), absolute(d)
            other, pole = first, near
            while other <= last:  # is it nearer to the neighbour, and then to the site too?
                a, b = batch[other] - batch[pole], batch[other + Y] - batch[pole + Y]
                a, b = absolute(a), absolute(b)
                order = _rough_order(a, b, c, d)
                if other == near or (order or int(compare_lengths(a, b, c, d))) >= 0:
                    other, pole = other + NAMED_WORDS, near
                elif pole == near:
                    pole = site
                else:
                    kept ^= bit
                    break
        bit <<= 1
    return kept
