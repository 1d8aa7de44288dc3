"""Balanced cuts: Theorem 5.2 of Asano, Buchin, Buchin, Korman, Mulzer, Rote and Schulz.

Mark every k-th edge of the ring. A triangle a < b < c of a triangulation branches if there are
marks between a and b and between b and c. There is one such triangle for each gap between two
marks, and its side ac is a cut. So a single triangulation gives a binary tree of pieces, each of
fewer than 4k edges, where the paper triangulates once for each level.
"""

from .._decompose.mountains import mountain_triangles
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT

if TYPE_CHECKING:
    from array import array

    from .._runtime.budget import Budget
    from .._store.records import Dataset

# A piece's words. It lies under its cut, which runs from one vertex to a later, less its children.
CUT_FROM = const(0)
CUT_TO = const(1)
EARLIER_CHILD = const(2)
LATER_CHILD = const(3)
PARENT = const(4)
PIECE_WORDS = const(5)

PIECE_COST = const(10)  # of hanging a piece into the tree, or of passing through it
_FEWEST_EDGES = const(16)  # between marks; smaller pieces cost more to cross than to read


def cut_into_pieces(polygon: "Dataset", budget: "Budget", besides: int) -> "array[int]":
    """The words of as many pieces as fit the budget. A piece is named by its position; 0 is none.

    The first word names the root, which has no cut. Each piece is charged `besides` more words.
    """
    count = len(polygon) - 1
    mesh = mountain_triangles(polygon)
    size = 4 * (PIECE_WORDS + besides)
    most = budget.items(size, 1, count // _FEWEST_EDGES, 1, 4 * PIECE_WORDS)
    step = min(-(-(count - 1) // (most + 1)), count - 2)
    marks = -(-(count - 1) // step)
    words = zeros("I", PIECE_WORDS * marks)
    for triangle in mesh:
        a, c = min(triangle), max(triangle)
        gap = -(-(sum(triangle) - a - c) // step)
        if -(-a // step) < gap < -(-c // step):
            piece = PIECE_WORDS * gap
            words[piece + CUT_FROM], words[piece + CUT_TO] = a, c

    for piece in range(PIECE_WORDS, len(words), PIECE_WORDS):
        polygon._pages.work(PIECE_COST)
        # The parent is the triangle of the gap just before or just after: whichever is smaller.
        before = PIECE_WORDS * -(-words[piece + CUT_FROM] // step)
        after = PIECE_WORDS * -(-words[piece + CUT_TO] // step) % len(words)
        if before and (not after or _size(words, before) < _size(words, after)):
            _hang(words, piece, before, LATER_CHILD)
        else:
            _hang(words, piece, after, EARLIER_CHILD if after else 0)
    root = words[0]
    words[root + CUT_FROM], words[root + CUT_TO] = 0, count
    return words


def _size(words: "array[int]", piece: int) -> int:
    return words[piece + CUT_TO] - words[piece + CUT_FROM]


def _hang(words: "array[int]", piece: int, parent: int, side: int) -> None:
    """Link a piece, unless damaged data would make the tree one that cannot be walked."""
    first, stop = words[piece + CUT_FROM], words[piece + CUT_TO]
    sound = first < stop and not words[parent + side]
    if parent:
        other = words[parent + EARLIER_CHILD + LATER_CHILD - side]
        sound = (
            sound
            and words[parent + CUT_FROM] <= first
            and stop <= words[parent + CUT_TO]
            and stop - first < _size(words, parent)
            and not (other and words[other + CUT_FROM] < stop and first < words[other + CUT_TO])
        )
    if not sound:
        raise INCONSISTENT
    words[piece + PARENT], words[parent + side] = parent, piece
