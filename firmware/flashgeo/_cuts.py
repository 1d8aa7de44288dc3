"""Balanced cuts: section 5.1 of Asano, Buchin, Buchin, Korman, Mulzer, Rote and Schulz.

Mark every k-th edge of the ring. A triangle a < b < c of a triangulation branches if there are
marks between a and b and between b and c. There is one such triangle for each gap between two
marks, and its side ac is a cut. So a single triangulation gives a binary tree of pieces, each of
fewer than 4k edges, where the paper triangulates once for each level.
"""

from array import array

from ._mountains import triangles
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from ._budget import Budget
    from .dataset import Dataset

# A piece's words. It lies under its cut from the vertex FIRST to STOP, and outside its children's.
FIRST = const(0)
STOP = const(1)
LEFT = const(2)
RIGHT = const(3)
PARENT = const(4)
ENDS = const(5)  # x, y of both ends of the cut
PIECE = const(9)

_FEWEST_EDGES = const(8)  # between marks; smaller pieces cost more to cross than to read


def cut(polygon: "Dataset", budget: "Budget") -> "array[int]":
    """The words of as many pieces as fit the budget. A piece is named by its position; 0 is none.

    The first word names the root, which has no cut.
    """
    count = len(polygon) - 1
    mesh = triangles(polygon)
    most = budget.items(4 * PIECE, 1, count // _FEWEST_EDGES, 3, 4 * PIECE)
    step = min(-(-(count - 1) // (most + 1)), count - 2)
    marks = -(-(count - 1) // step)
    words = array("I", range(PIECE * marks))
    for triangle in mesh:
        a, c = min(triangle), max(triangle)
        gap = -(-(sum(triangle) - a - c) // step)
        if -(-a // step) < gap < -(-c // step):
            piece = PIECE * gap
            words[piece + FIRST], words[piece + STOP] = a, c
            words[piece + LEFT] = words[piece + RIGHT] = 0
            words[piece + ENDS], words[piece + ENDS + 1] = polygon.x(a), polygon.y(a)
            words[piece + ENDS + 2], words[piece + ENDS + 3] = polygon.x(c), polygon.y(c)

    for piece in range(PIECE, len(words), PIECE):
        # The parent is the triangle of the gap just before or just after: whichever is smaller.
        before = PIECE * -(-words[piece + FIRST] // step)
        after = PIECE * -(-words[piece + STOP] // step) % len(words)
        if before and (not after or _size(words, before) < _size(words, after)):
            words[piece + PARENT], words[before + RIGHT] = before, piece
        elif after:
            words[piece + PARENT], words[after + LEFT] = after, piece
        else:
            words[piece + PARENT], words[0] = 0, piece
    root = words[0]
    words[root + FIRST], words[root + STOP] = 0, count
    return words


def _size(words: "array[int]", piece: int) -> int:
    return words[piece + STOP] - words[piece + FIRST]
