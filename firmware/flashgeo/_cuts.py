"""Balanced cuts: section 5.1 of Asano, Buchin, Buchin, Korman, Mulzer, Rote and Schulz.

Mark every k-th edge of the ring. A triangle a < b < c of a triangulation branches if there are
marks between a and b and between b and c. There is one such triangle for each gap between two
marks, and its side ac is a cut. So a single triangulation gives a binary tree of pieces, each of
fewer than 4k edges, where the paper triangulates once for each level.
"""

from array import array

from ._errors import INCONSISTENT
from ._mountains import triangles
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from ._budget import Budget
    from .dataset import Dataset

# A piece's words. It lies under its cut from the vertex _FIRST to _STOP, less its children.
_FIRST = const(0)
_STOP = const(1)
_LEFT = const(2)
_RIGHT = const(3)
_PARENT = const(4)
_ENDS = const(5)  # x, y of both ends of the cut
_PIECE = const(9)

_FEWEST_EDGES = const(16)  # between marks; smaller pieces cost more to cross than to read


def cut(polygon: "Dataset", budget: "Budget") -> "array[int]":
    """The words of as many pieces as fit the budget. A piece is named by its position; 0 is none.

    The first word names the root, which has no cut.
    """
    count = len(polygon) - 1
    mesh = triangles(polygon)
    most = budget.items(4 * _PIECE, 1, count // _FEWEST_EDGES, 3, 4 * _PIECE)
    step = min(-(-(count - 1) // (most + 1)), count - 2)
    marks = -(-(count - 1) // step)
    words = array("I", range(_PIECE * marks))
    for at in range(len(words)):
        words[at] = 0
    for triangle in mesh:
        a, c = min(triangle), max(triangle)
        gap = -(-(sum(triangle) - a - c) // step)
        if -(-a // step) < gap < -(-c // step):
            piece = _PIECE * gap
            words[piece + _FIRST], words[piece + _STOP] = a, c
            words[piece + _ENDS], words[piece + _ENDS + 1] = polygon.x(a), polygon.y(a)
            words[piece + _ENDS + 2], words[piece + _ENDS + 3] = polygon.x(c), polygon.y(c)

    for piece in range(_PIECE, len(words), _PIECE):
        # The parent is the triangle of the gap just before or just after: whichever is smaller.
        before = _PIECE * -(-words[piece + _FIRST] // step)
        after = _PIECE * -(-words[piece + _STOP] // step) % len(words)
        if before and (not after or _size(words, before) < _size(words, after)):
            _hang(words, piece, before, _RIGHT)
        else:
            _hang(words, piece, after, _LEFT if after else 0)
    root = words[0]
    words[root + _FIRST], words[root + _STOP] = 0, count
    return words


def _size(words: "array[int]", piece: int) -> int:
    return words[piece + _STOP] - words[piece + _FIRST]


def _hang(words: "array[int]", piece: int, parent: int, side: int) -> None:
    """Link a piece, unless damaged data would make the tree one that kernels cannot walk."""
    first, stop = words[piece + _FIRST], words[piece + _STOP]
    sound = first < stop and not words[parent + side]
    if parent:
        other = words[parent + _LEFT + _RIGHT - side]
        sound = (
            sound
            and words[parent + _FIRST] <= first
            and stop <= words[parent + _STOP]
            and stop - first < _size(words, parent)
            and not (other and words[other + _FIRST] < stop and first < words[other + _STOP])
        )
    if not sound:
        raise INCONSISTENT
    words[piece + _PARENT], words[parent + side] = parent, piece
