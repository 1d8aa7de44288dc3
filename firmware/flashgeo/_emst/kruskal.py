"""The time-space trade-off for spanning trees: Theorem 3.9 of Banyassady, Barba and Mulzer.

This is Kruskal's algorithm on the relative neighbourhood graph, s edges at a time. Whether earlier
edges connect the ends of an edge shows in the faces (Observation 3.3). The s-net keeps each walk
around a face down to O(n / s) steps, and Lemma 3.1 takes a step of s walks at once. So each of the
O(n / s) batches takes O(n / s) passes of O(n log s).
"""

from array import array

from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._store.layout import INDEX, X, Y
from .._store.pages import TURN
from .batch import BATCH_EDGE_BYTES, END_WORDS, Batch, end_at
from .candidates import (
    FIRST_SITE,
    NO_POINT,
    OCTANT_BITS,
    OCTANTS,
    OPPOSITE,
    candidate_at,
    octant_of,
)
from .mesh import MESH_ARRAYS, MESH_SITE_BYTES  # constants, which load nothing on a board
from .net import NET_ARRAYS, NET_NODE_BYTES, NODES_AN_EDGE, Net, half_edge, octant_in
from .sites import MOST_WITHOUT_MESH, SITE_BYTES, Sites, site_at

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

# The workspace is dealt out in shares: one site of Lemma 3.1 with its walk, and three edges.
_EDGES_A_SHARE = const(3)
_SHARE_BYTES = const(
    SITE_BYTES + 4 + _EDGES_A_SHARE * (BATCH_EDGE_BYTES + NODES_AN_EDGE * NET_NODE_BYTES)
)
_MOST_SHARES = const(4300)  # so that nodes have 16-bit numbers
_ARRAYS = const(NET_ARRAYS + 3)
_FIXED_BYTES = const(2 * BATCH_EDGE_BYTES + 4 * FIRST_SITE)
_STEP_COST = const(20)


def net_tree(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    pages = points._pages
    budget = Budget(pages, workspace)
    sites, batch, net = Sites(points), Batch(pages), Net(pages)
    walks = _Walks(sites, batch, net)
    result = _kruskal(sites, batch, net, walks, [0, 0])
    most = min(len(points) * 4 // 9 + 1, _MOST_SHARES)  # scattered points have 1.3 edges each
    shares = budget.items(_SHARE_BYTES, 1, most, _ARRAYS, _FIXED_BYTES)
    mesh = None
    if shares > MOST_WITHOUT_MESH:
        shares = MOST_WITHOUT_MESH
        if _shares_with_mesh(budget, most) > shares:
            from .mesh import Mesh

            pages.work(TURN)
            mesh = Mesh(pages)
            shares = _shares_with_mesh(budget, most)  # now that its code is loaded
            mesh.allocate_for(shares)
    sites.allocate(shares, mesh)
    walks.allocate(shares)
    batch.allocate(_EDGES_A_SHARE * shares)
    net.allocate(_EDGES_A_SHARE * shares)
    return result


def _shares_with_mesh(budget: Budget, most: int) -> int:
    share = _SHARE_BYTES + MESH_SITE_BYTES
    return budget.items(share, 1, most, _ARRAYS + MESH_ARRAYS, _FIXED_BYTES + share)


def _kruskal(
    sites: Sites, batch: Batch, net: Net, walks: "_Walks", edge: "list[int]"
) -> "Iterator[list[int]]":
    """Each round is Lemma 3.7: it decides one batch."""
    words = batch.words
    batch.fill(sites)  # the first has no graph before it, and so no walks
    while True:
        net.group_cycles()
        for number in range(batch.count):
            sites.pages.work(_STEP_COST)
            p = end_at(2 * number)
            if net.join(_leaving(batch, 2 * number), _leaving(batch, 2 * number + 1)):
                edge[0], edge[1] = words[p + INDEX], words[p + END_WORDS + INDEX]
                yield edge
        if batch.count < batch.size:
            return
        net.thin()
        batch.fill(sites)
        walks.mark_successors()
        walks.walk_to_nodes()
        net.mend()


def _leaving(batch: Batch, end: int) -> int:
    """The half-edge of the batch that starts at one of its ends."""
    words, other = batch.words, end ^ 1
    tail, head = end_at(end), end_at(other)
    dx, dy = words[head + X] - words[tail + X], words[head + Y] - words[tail + Y]
    octant = octant_of(dx, dy)
    return half_edge(words[tail + INDEX], octant)


class _Walks:
    """The parallel walks of Lemma 3.7, around the faces of the graph of the earlier batches.

    Walk k is at site k of Lemma 3.1. Its word is laid out as a half-edge: the node that it set out
    from, and the octant in which it came to the site.
    """

    def __init__(self, sites: Sites, batch: Batch, net: Net) -> None:
        self._sites, self._batch, self._net = sites, batch, net
        self._walks = array("I")

    def allocate(self, size: int) -> None:
        self._walks = zeros("I", size)

    def _turn(self, number: int, octant: int) -> int:
        """Lemma 3.4: the octant of the next edge around a site after that one, or -1 for none."""
        words, site = self._sites.words, site_at(number)
        self._sites.pages.work(_STEP_COST)
        for turn in range(octant + 1, octant + OCTANTS + 1):
            kept = candidate_at(site, turn)
            if words[kept + INDEX] != NO_POINT and self._batch.is_past(words, site, kept):
                return turn & OCTANTS - 1
        return -1

    def mark_successors(self) -> None:
        """Complete the set F: make a node of the half-edge that follows each end of the batch."""
        sites, batch = self._sites, self._batch
        first = 0
        while first < 2 * batch.count:
            count = min(sites.size, 2 * batch.count - first)
            for number in range(count):
                end = first + number
                sites.put(number, batch.words, end_at(end), batch.words[end_at(end) + INDEX])
            sites.find(count, batch.reach(0))
            for number in range(count):
                leaving = _leaving(batch, first + number)
                octant = self._turn(number, octant_in(leaving))
                if octant >= 0:
                    site = site_at(number)
                    head = sites.words[candidate_at(site, octant) + INDEX]
                    self._net.mark(leaving - octant_in(leaving) + octant, head)
            first += count

    def walk_to_nodes(self) -> None:
        """Walk from each new node to the next node. A walk that ends makes room for another."""
        sites, batch, net = self._sites, self._batch, self._net
        words, walks = sites.words, self._walks
        count = waiting = 0
        while True:
            while count < sites.size and waiting < NODES_AN_EDGE * batch.size:
                twin = net.set_out(waiting)
                if twin >= 0:
                    sites.read(count, twin >> OCTANT_BITS)
                    walks[count] = half_edge(waiting, octant_in(twin))
                    count += 1
                waiting += 1
            if not count:
                return
            sites.find(count, batch.reach(0))
            stepping, count = count, 0
            for number in range(stepping):
                site, node = site_at(number), walks[number] >> OCTANT_BITS
                octant = self._turn(number, octant_in(walks[number]))
                if octant < 0 or words[site + INDEX] == NO_POINT:
                    raise INCONSISTENT
                if net.step(node, half_edge(words[site + INDEX], octant)):
                    head = candidate_at(site, octant)
                    sites.put(count, words, head, words[head + INDEX])
                    walks[count] = half_edge(node, octant ^ OPPOSITE)
                    count += 1
