"""The words of the Delaunay step, which finds the apex r of the triangle on one side of an edge pq.

`window.gather` moves to a site p, and `apex.find_apex` then steps from edge to edge around it. Or
`fans` walks all the triangles, by the step of `disc`. All that they know is in one array,
laid out here.
"""

from array import array

from .._exact.determinant import MATRIX_WORDS
from .._runtime.compiler import TYPE_CHECKING, const, inline, ptr32
from .._runtime.word import MAX_INT
from .._search.walk import TRAIL_WORDS
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y

if TYPE_CHECKING:
    from .._store.pages import Pages

# Points, as x, y and, but for two, an index. P is 0, so a position of 0 can stand for no point.
P = const(0)
Q = const(P + INDEX + 1)  # no index
R = const(Q + POINT_WORDS)  # the last apex
RIVAL = const(R + INDEX + 1)  # a point that is to be compared with r
FIRST = const(RIVAL + INDEX + 1)  # p's first neighbour; no index
NO_INDEX = const(MAX_INT)  # r's, if there is no apex

MODE = const(FIRST + POINT_WORDS)
FORWARD = const(1)  # an apex that comes before p, by x and then y, is reported as none
CELLS = const(2)  # of cocircular points, only those whose Voronoi cells touch p's are neighbours

# The window around p.
REACH = const(MODE + 1)  # from p to each side of the next window
SCALE = const(REACH + 1)  # of the local coordinates
NEAR_END = const(SCALE + 1)
ROOM = const(NEAR_END + 1)  # from p to each side, in local units

# A better apex than r lies less than this far from p towards each side.
CAP = const(ROOM + BOX_WORDS)
# And cot(prq) <= mantissa * 2^exponent. Each is stored with its bias added.
MANTISSA = const(CAP + BOX_WORDS)
EXPONENT = const(MANTISSA + 1)
MANTISSA_BIAS = const(1 << 15)
EXPONENT_BIAS = const(128)
# The edge's `direction`, with LOCAL_LIMIT added to x and y, and then its scale.
DIRECTION = const(EXPONENT + 1)

BOUNDS = const(DIRECTION + INDEX + 1)  # the box around all the data
MATRIX = const(BOUNDS + BOX_WORDS)  # for `determinant`
TRAIL = const(MATRIX + MATRIX_WORDS)  # for the walks of `gather` and `search_apex`

# The points in the window: x, y, index, and then both local coordinates in one word.
NEAR = const(TRAIL + TRAIL_WORDS)
NEAR_LOCAL = const(INDEX + 1)
NEAR_WORDS = const(NEAR_LOCAL + 1)
NEAR_TARGET = const(22)  # how many points a window should hold; there is room for twice that
NEAR_LIMIT = const(NEAR + 2 * NEAR_TARGET * NEAR_WORDS)

LEFT = const(1)  # the sides of an edge, and the senses of a turn
RIGHT = const(-1)


class Step:
    """The workspace of the steps over some pages, whose points lie in `box`."""

    def __init__(
        self, pages: "Pages", box: "tuple[int, ...]", mode: int, size: int = NEAR_LIMIT
    ) -> None:
        self.pages = pages
        words = self.words = array("I", bytes(4 * size))
        for side in range(BOX_WORDS):
            words[BOUNDS + side] = box[side]
        words[P + INDEX] = words[R + INDEX] = NO_INDEX
        words[MODE] = mode
        longer = max(box[X1] - box[X0], box[Y1] - box[Y0])
        words[REACH] = longer // int((pages.count / 4 + 1) ** 0.5)


@inline
def from_p(words: ptr32, at: int) -> "tuple[int, int]":
    """The way from p to the point `at`."""
    return words[at + X] - words[P + X], words[at + Y] - words[P + Y]


@inline
def differ(words: ptr32, at: int, other: int) -> int:
    """Nonzero unless two points lie at one place."""
    return words[at + X] ^ words[other + X] | words[at + Y] ^ words[other + Y]


@inline
def put_point(words: ptr32, at: int, x: int, y: int, index: int) -> None:
    words[at + X] = x
    words[at + Y] = y
    words[at + INDEX] = index


@inline
def report_apex(words: ptr32) -> int:
    """End a step: r's index, or -1. A step from p itself keeps r as the first neighbour."""
    order = words[R + X] - words[P + X] or words[R + Y] - words[P + Y]
    if words[R + INDEX] == NO_INDEX or (words[MODE] & FORWARD and order < 0):
        return -1
    if not differ(words, Q, P):
        words[FIRST + X] = words[R + X]
        words[FIRST + Y] = words[R + Y]
    return words[R + INDEX]
