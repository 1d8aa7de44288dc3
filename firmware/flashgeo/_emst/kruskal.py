"""The time-space trade-off for spanning trees: Theorem 3.9 of Banyassady, Barba and Mulzer.

This is Kruskal's algorithm on the relative neighbourhood graph, s edges at a time. Whether earlier
edges connect the ends of an edge shows in the faces (Observation 3.3), and the s-net keeps each
walk around a face down to O(n / s) steps.
"""

from .._runtime.budget import Budget
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .batch import EDGE_BYTES, Batch
from .edge_order import EDGE_P, EDGE_Q, EDGE_WORDS
from .faces import Faces
from .net import NET_ARRAYS, NET_NODE_BYTES, Net

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

_LARGEST_BATCH = const(13000)  # so that nodes have 16-bit numbers


def net_tree(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    budget = Budget(points._pages, workspace)
    faces, net = Faces(points, True), Net()
    batch = Batch(faces)
    result = _kruskal(faces, batch, net, [0, 0])
    most = min(2 * len(points), _LARGEST_BATCH)
    size = budget.items(EDGE_BYTES + 5 * NET_NODE_BYTES, 2, most, NET_ARRAYS + 1, 2 * EDGE_BYTES)
    batch.allocate(size)
    net.allocate(size, points._pages)
    return result


def _kruskal(faces: Faces, batch: Batch, net: Net, edge: "list[int]") -> "Iterator[list[int]]":
    """Each round is Lemma 3.7: it decides one batch."""
    words = batch.words
    batch.fill()
    while batch.count:
        # The graph so far: attach each new edge's successors to the net.
        for entry in range(1, batch.count + 1):
            u, v = words[EDGE_WORDS * entry + EDGE_P], words[EDGE_WORDS * entry + EDGE_Q]
            _attach(faces, net, u, v)
            _attach(faces, net, v, u)
        net.group_cycles(faces.steps.pages)

        for entry in range(1, batch.count + 1):
            u, v = words[EDGE_WORDS * entry + EDGE_P], words[EDGE_WORDS * entry + EDGE_Q]
            faces.stop_at(u, v)
            if net.join(u, v, net.find(u, faces.after(v, u)), net.find(v, faces.after(u, v))):
                edge[0], edge[1] = u, v
                yield edge
        if batch.count < batch.size:
            return
        net.thin(faces.steps.pages)
        batch.fill()


def _attach(faces: Faces, net: Net, u: int, v: int) -> None:
    """Make a node of the half-edge that follows uv around u, by walking on to the next node."""
    w = faces.after(v, u)
    if w == v or net.find(u, w) >= 0:
        return
    a, b = u, w
    for gap in range(1, 6 * len(faces.points)):
        a, b = b, faces.after(a, b)
        ahead = net.find(a, b)
        if ahead >= 0 or (a == u and b == w):
            net.add(u, w, gap, ahead)
            return
    raise INCONSISTENT
