"""Whether to use tiles. This is inline, so that other data loads none of their code."""

from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._store.format import FAN, LEAF_BITS
from .._store.layout import BOX_WORDS, TOP, X0, X1, Y0, Y1, box_at, key_of, page_bits

if TYPE_CHECKING:
    from .._store.pages import Pages

_FEWEST_NODES = const(3)  # fewer records stay in the page cache
_LEAST_WORKSPACE = const(4000)
_OVERLAP = const(12)  # tiles are faster if a place lies in the boxes of more leaves than this
_CHANCE_HITS = const(3)  # as where a track crosses itself
_PIECE = const(12_000)  # the default workspace is one such piece of the heap, and the code three


@inline
def are_scattered(pages: "Pages") -> bool:
    """Whether the boxes of many records are missing or overlap much.

    Up to 8 nodes are sampled. Each one's boxes are tried with the middle of a leaf of the last.
    """
    words = pages.words
    nodes = pages.count >> page_bits(1)
    scattered = nodes >= _FEWEST_NODES
    if scattered and words[TOP]:
        x = y = -1
        hits, tries = 0, -FAN
        for node in range(0, nodes, (nodes >> 3) + 1):
            slot = pages.fetch(key_of(1, node))
            for at in range(slot, box_at(slot, FAN), BOX_WORDS):
                x0, x1 = words[at + X0], words[at + X1]
                if x0 <= x <= x1 and words[at + Y0] <= y <= words[at + Y1]:
                    hits += x0 < x1 or words[at + Y0] < words[at + Y1]  # a single point is skipped
            x, y = x0 + x1 >> 1, words[at + Y0] + words[at + Y1] >> 1
            tries += FAN
        scattered = hits > _CHANCE_HITS and hits * (pages.count >> LEAF_BITS) > _OVERLAP * tries
    return scattered


@inline
def tiles_fit(pages: "Pages", workspace: "int | None") -> bool:
    """Whether there are enough records for tiles, and there is room for them."""
    fit = pages.count >> page_bits(1) >= _FEWEST_NODES
    if workspace is not None:
        fit = fit and workspace >= _LEAST_WORKSPACE
    elif fit:
        try:
            _ = bytearray(_PIECE), bytearray(_PIECE), bytearray(_PIECE), bytearray(_PIECE)
            _ = None
        except MemoryError:
            fit = False
    return fit


@inline
def tiles_pay(pages: "Pages", workspace: "int | None") -> bool:
    pays = are_scattered(pages)
    if pays:
        pays = tiles_fit(pages, workspace)
    return pays
