"""The s-net and its auxiliary graph: a few half-edges that stand for the cycles around faces.

A node is a half-edge. It knows the next node around its face and how many half-edges away that is.
No such gap exceeds `spacing`, and a cycle with no node is no longer than that: Observation 3.6 of
Banyassady, Barba and Mulzer. The nodes and their links are the graph H of their Lemma 3.7.
"""

from array import array

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._runtime.errors import INCONSISTENT
from .candidates import OCTANT_BITS, OCTANTS, OPPOSITE

if TYPE_CHECKING:
    from .._store.pages import Pages

NODES_AN_EDGE = const(5)  # of a batch: one of the net, two successors and its own two half-edges
NET_NODE_BYTES = const(17)
NET_ARRAYS = const(7)
_NO_NODE = const(0xFFFF)


@inline
def half_edge(tail: int, octant: int) -> int:
    """A site has at most one edge in each octant, so that names a half-edge."""
    return tail << OCTANT_BITS | octant


@inline
def octant_in(edge: int) -> int:
    return edge & OCTANTS - 1


@inline
def _pace(pages: "Pages", number: int) -> None:
    """Count the work of a loop over all nodes or buckets."""
    if not number + 1 & 31:
        pages.work()


class Net:
    """Holds `size` nodes between batches, and 4 more for each edge of a batch of that size."""

    def __init__(self, pages: "Pages") -> None:
        self._pages = pages
        self._edge = self._gap = array("I")
        self._next = self._previous = self._group = self._chain = self._buckets = array("H")
        self._size = self._count = self._free = 0
        self._spacing = 1

    def allocate(self, size: int) -> None:
        self._size = size
        nodes = NODES_AN_EDGE * size  # a gap of 0 marks a free one
        self._edge, self._gap = (zeros("I", nodes) for _ in range(2))
        self._next, self._previous, self._group, self._chain = (zeros("H", nodes) for _ in range(4))
        self._buckets = zeros("H", 2 * size + 1)
        self._index()

    def _bucket(self, edge: int) -> int:
        """By the tail alone. A bucket has O(n / s) tails, whatever the input."""
        return (edge >> OCTANT_BITS) % len(self._buckets)

    def _index(self) -> None:
        """Chain each node into its hash bucket, or into the free list."""
        pages, buckets, chain = self._pages, self._buckets, self._chain
        for bucket in range(len(buckets)):
            _pace(pages, bucket)
            buckets[bucket] = _NO_NODE
        for node in range(len(chain)):
            _pace(pages, node)
            if self._gap[node]:
                bucket = self._bucket(self._edge[node])
                chain[node], buckets[bucket] = buckets[bucket], node
            else:
                chain[node], self._free = self._free, node

    def _first_from(self, edge: int, turns: int) -> int:
        """The first node around a half-edge's tail, within so many octants from it on; or -1."""
        found, node = -1, self._buckets[self._bucket(edge)]
        while node != _NO_NODE:
            other = self._edge[node]
            if other ^ edge < OCTANTS and octant_in(other - edge) < turns:
                found, turns = node, octant_in(other - edge)
            node = self._chain[node]
        return found

    def _add(self, edge: int) -> int:
        node, bucket = self._free, self._bucket(edge)
        self._free = self._chain[node]
        self._chain[node], self._buckets[bucket] = self._buckets[bucket], node
        self._edge[node], self._gap[node], self._group[node] = edge, 1, node
        self._next[node] = self._previous[node] = _NO_NODE
        self._count += 1
        return node

    def _link(self, node: int, following: int) -> None:
        self._next[node], self._previous[following] = following, node

    def mark(self, edge: int, head: int) -> None:
        """Make a half-edge a node, if it is none. Until it sets out, its gap holds the head."""
        if self._first_from(edge, 1) < 0:
            self._gap[self._add(edge)] = head + 1

    def set_out(self, node: int) -> int:
        """For a node that awaits its walk: its twin, which is where that begins. Otherwise -1."""
        _pace(self._pages, node)
        if not self._gap[node] or self._next[node] != _NO_NODE:
            return -1
        head, self._gap[node] = self._gap[node] - 1, 1
        octant = octant_in(self._edge[node]) ^ OPPOSITE
        return half_edge(head, octant)

    def step(self, node: int, edge: int) -> bool:
        """The walk from a node has come to a half-edge. Returns whether it must go on."""
        ahead = self._first_from(edge, 1)
        if ahead >= 0:
            self._link(node, ahead)
            return False
        self._gap[node] += 1
        if self._gap[node] > self._spacing:
            raise INCONSISTENT
        return True

    def mend(self) -> None:
        """Where walks have put new nodes between two old ones, link the first to them."""
        pages, gap, previous = self._pages, self._gap, self._previous
        for node in range(len(gap)):
            _pace(pages, node)
            ahead = self._next[node]
            if gap[node] and previous[ahead] != node:
                while previous[ahead] != _NO_NODE:
                    ahead = previous[ahead]
                    _pace(pages, ahead)
                    if gap[ahead] >= gap[node]:
                        raise INCONSISTENT
                    gap[node] -= gap[ahead]
                self._link(node, ahead)

    def group_cycles(self) -> None:
        """Start the union-find structure with one group for each cycle."""
        pages, group = self._pages, self._group
        for node in range(len(group)):
            _pace(pages, node)
            group[node] = _NO_NODE
        for first in range(len(group)):
            _pace(pages, first)
            node = first
            while self._gap[node] and group[node] == _NO_NODE:
                _pace(pages, node)
                group[node] = first
                node = self._next[node]
            if node != first:
                raise INCONSISTENT

    def _root(self, node: int) -> int:
        group = self._group
        while group[node] != node:
            group[node] = group[group[node]]
            node = group[node]
        return node

    def join(self, uv: int, vu: int) -> bool:
        """Add an edge, given as its two half-edges. Returns whether it connects two components.

        What follows it at either end is a node: a successor, or an earlier edge of the batch.
        """
        after_u, after_v = self._first_from(uv, OCTANTS), self._first_from(vu, OCTANTS)
        connects = after_u < 0 or after_v < 0 or self._root(after_u) != self._root(after_v)
        out, back = self._add(uv), self._add(vu)
        self._link(out, back)
        self._link(back, out)
        self._group[back] = out
        self._splice(out, after_u)
        self._splice(back, after_v)
        return connects

    def _splice(self, node: int, other: int) -> None:
        if other >= 0:
            self._group[self._root(node)] = self._root(other)
            before = self._previous[node]
            self._link(self._previous[other], node)
            self._link(before, other)

    def thin(self) -> None:
        """Lemma 3.8: drop the nodes that the spacing allows, and widen it until the rest fit.

        Any two gaps in a row then exceed it, so it stays O(n / s). Gaps only merge, and none has to
        be cut, which spares the paper's second round of walks.
        """
        pages, gap = self._pages, self._gap
        while True:
            for node in range(len(gap)):
                _pace(pages, node)
                before = self._previous[node]
                if gap[node] and (before == node or gap[before] + gap[node] <= self._spacing):
                    gap[before] += gap[node]
                    gap[node] = 0
                    self._link(before, self._next[node])
                    self._count -= 1
            if self._count <= self._size:
                return self._index()
            self._spacing += (self._spacing >> 2) + 1
