"""Check the minimum spanning tree and the relative neighbourhood graph."""

from collections.abc import Sequence

from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import squared_distance
from .mesh import delaunay_neighbours


def check_emst(points: Sequence[GridPoint], edges: Sequence[Record], *, in_order: bool) -> None:
    """Compare with Kruskal's algorithm, under the documented total order."""

    def rank(edge: Record) -> tuple[int, list[GridPoint]]:
        ends = sorted(points[end] for end in edge)
        return squared_distance(*ends), ends

    around = delaunay_neighbours(points)
    leader = {site: site for site in around}

    def root(site: int) -> int:
        while leader[site] != site:
            leader[site] = leader[leader[site]]
            site = leader[site]
        return site

    tree: list[Record] = []
    candidates = [(p, q) for p in around for q in around[p] if p < q]
    for p, q in sorted(candidates, key=rank):
        if root(p) != root(q):
            leader[root(p)] = root(q)
            tree.append((p, q))
    _compare(edges, tree)
    if in_order and list(edges) != tree:
        raise VerificationError("The edges do not come shortest first.")


def check_rng(points: Sequence[GridPoint], edges: Sequence[Record]) -> None:
    around = delaunay_neighbours(points)

    def lens_is_empty(p: int, q: int) -> bool:
        """The sites within any distance of p are connected in the Delaunay graph."""
        limit = squared_distance(points[p], points[q])
        seen, queue = {p}, [p]
        for site in queue:
            for other in around[site]:
                if other not in seen and squared_distance(points[p], points[other]) < limit:
                    if squared_distance(points[q], points[other]) < limit:
                        return False
                    seen.add(other)
                    queue.append(other)
        return True

    _compare(edges, [(p, q) for p in around for q in around[p] if p < q and lens_is_empty(p, q)])


def _compare(found: Sequence[Record], due: Sequence[Record]) -> None:
    if extra := set(found) - set(due):
        raise VerificationError(f"The edge {min(extra)} does not belong.")
    if missing := set(due) - set(found):
        raise VerificationError(f"The edge {min(missing)} is missing.")
    if len(found) != len(due):
        raise VerificationError("An edge comes twice.")
