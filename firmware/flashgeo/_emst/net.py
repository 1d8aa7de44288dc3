"""The s-net and its auxiliary graph: a few half-edges that stand for the cycles around faces.

A node is a half-edge. It knows the next node around its face and how many half-edges away that is.
No such gap exceeds `spacing`, and a cycle with no node is no longer than that: Observation 3.6 of
Banyassady, Barba and Mulzer. The nodes and their links are the graph H of their Lemma 3.7.
"""

from array import array

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline

if TYPE_CHECKING:
    from .._store.pages import Pages

NET_NODE_BYTES = const(21)
NET_ARRAYS = const(8)
_NO_NODE = const(0xFFFF)


@inline
def _pace(pages: "Pages", number: int) -> None:
    """Count the work of a loop over all nodes or buckets."""
    if not number + 1 & 31:
        pages.work()


class Net:
    """Holds `size` nodes between batches, and 4 more for each edge of a batch of that size."""

    def __init__(self) -> None:
        self._from = self._to = self._gap = array("I")
        self._next = self._previous = self._group = self._chain = self._buckets = array("H")
        self._size = self._count = self._free = 0
        self._spacing = 1

    def allocate(self, size: int, pages: "Pages") -> None:
        self._size = size
        nodes = 5 * size  # a gap of 0 marks a free one
        self._from, self._to, self._gap = (zeros("I", nodes) for _ in range(3))
        self._next, self._previous, self._group, self._chain = (zeros("H", nodes) for _ in range(4))
        self._buckets = zeros("H", 2 * size + 1)
        self._index(pages)

    def _bucket(self, u: int, v: int) -> int:
        return (u + 31 * v) % len(self._buckets)

    def _index(self, pages: "Pages") -> None:
        """Chain each node into its hash bucket, or into the free list."""
        buckets, chain = self._buckets, self._chain
        for bucket in range(len(buckets)):
            _pace(pages, bucket)
            buckets[bucket] = _NO_NODE
        for node in range(len(chain)):
            _pace(pages, node)
            if self._gap[node]:
                bucket = self._bucket(self._from[node], self._to[node])
                chain[node], buckets[bucket] = buckets[bucket], node
            else:
                chain[node], self._free = self._free, node

    def find(self, u: int, v: int) -> int:
        """The node of the half-edge from u to v, or -1."""
        node = self._buckets[self._bucket(u, v)]
        while node != _NO_NODE and (self._from[node] != u or self._to[node] != v):
            node = self._chain[node]
        return -1 if node == _NO_NODE else node

    def add(self, u: int, v: int, gap: int, ahead: int) -> int:
        """Make a node `gap` half-edges before the node `ahead`, or alone on its cycle for -1."""
        node, bucket = self._free, self._bucket(u, v)
        self._free = self._chain[node]
        self._chain[node], self._buckets[bucket] = self._buckets[bucket], node
        self._from[node], self._to[node] = u, v
        self._gap[node], self._group[node] = gap, node
        self._count += 1
        if ahead < 0:
            self._link(node, node)
        else:
            self._gap[self._previous[ahead]] -= gap
            self._link(self._previous[ahead], node)
            self._link(node, ahead)
        return node

    def _link(self, node: int, following: int) -> None:
        self._next[node], self._previous[following] = following, node

    def group_cycles(self, pages: "Pages") -> None:
        """Start the union-find structure with one group for each cycle."""
        group = self._group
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

    def _root(self, node: int) -> int:
        group = self._group
        while group[node] != node:
            group[node] = group[group[node]]
            node = group[node]
        return node

    def join(self, u: int, v: int, after_u: int, after_v: int) -> bool:
        """Add the edge uv before the nodes that follow it at its ends, -1 where there is none.

        Returns whether it connects two components.
        """
        connects = after_u < 0 or after_v < 0 or self._root(after_u) != self._root(after_v)
        out = self.add(u, v, 2, -1)
        back = self.add(v, u, 1, out)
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

    def thin(self, pages: "Pages") -> None:
        """Lemma 3.8: drop the nodes that the spacing allows, and double it until the rest fit."""
        gap = self._gap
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
                return self._index(pages)
            self._spacing *= 2
