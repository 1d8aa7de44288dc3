"""The kernels that walk the tree of a partition's pieces."""

import random
from itertools import product

import pytest

from flashgeo._path.cuts import _PIECE_WORDS, CUT_FROM, CUT_TO, PARENT
from grid_polygons import random_polygon
from support import open_checked
from word32 import checked, locked


@pytest.fixture(params=[1, 2, 3, 4])
def pieces(request):
    rng = random.Random(request.param)
    polygon = next(p for _ in range(99) if len(p := random_polygon(rng, 20)) > 130)
    return checked("path").Planner(open_checked(polygon), "partition")._ray


def spans(pieces):
    """The edges under each piece's cut, its children's included."""
    words = pieces.words
    starts = range(_PIECE_WORDS, len(words), _PIECE_WORDS)
    assert len(starts) > 5
    return {at: set(range(words[at + CUT_FROM], words[at + CUT_TO])) for at in starts}


def smallest_over(pieces, edges):
    return min((len(span), piece) for piece, span in spans(pieces).items() if edges <= span)[1]


@pytest.mark.kernel("_piece_of", "_common")
def test_the_smallest_piece_over_an_edge_or_two_pieces(pieces):
    under = spans(pieces)
    with locked():
        for edge in set.union(*under.values()):
            assert pieces._piece_of(edge) == smallest_over(pieces, {edge})
        for a, b in product(under, under):
            assert pieces._common(a, b) == smallest_over(pieces, under[a] | under[b])


@pytest.mark.kernel("_next_chain")
def test_a_piece_hands_out_its_own_edges(pieces):
    for piece, span in spans(pieces).items():
        found = []
        pieces.scan.start_in_order()
        pieces._enter(piece)
        while pieces._next_chain():
            found += iter(pieces.scan.next, -1)
        assert found == [edge for edge in sorted(span) if smallest_over(pieces, {edge}) == piece]


@pytest.mark.kernel("_next_piece")
def test_a_ray_enters_each_piece_that_it_reaches_through_cuts_once(pieces):
    rng, parents = random.Random(1), {at: pieces.words[at + PARENT] for at in spans(pieces)}

    def plain_reach(piece, back, crossed):
        """`crossed` has each cut that the ray crosses, with 1 for inwards and -1 for outwards."""
        ahead = [child for child in parents if parents[child] == piece and (child, 1) in crossed]
        ahead += [parents[piece]] if parents[piece] and (piece, -1) in crossed else []
        return [piece, *(n for to in ahead if to != back for n in plain_reach(to, piece, crossed))]

    for start in list(parents) * 3:
        crossed = {cut for cut in product(parents, (1, -1)) if rng.random() < 0.8}
        pieces._meets = lambda *cut, crossed=crossed: 1 if cut in crossed else -1
        pieces._root = pieces._piece = start
        found = [start]
        while pieces._next_piece():
            found.append(pieces._piece)
        assert sorted(found) == sorted(plain_reach(start, 0, crossed))
