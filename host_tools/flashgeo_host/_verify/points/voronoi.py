"""Check clipped Voronoi cells, by cutting the box down to each one."""

from collections.abc import Sequence
from itertools import groupby

from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..lines import Box, cell_side, homogeneous
from .mesh import delaunay_neighbours


def check_voronoi(points: Sequence[GridPoint], box: Box, records: Sequence[Record]) -> None:
    """Check that the records (site, side) list the sides of each cell once, in their order."""
    if any(len(record) != 2 for record in records):
        raise VerificationError("A result is not a site and a side.")
    found: dict[int, list[int]] = {}
    for site, group in groupby(records, lambda record: record[0]):
        if site in found:
            raise VerificationError(f"The cell of the point {site} comes twice.")
        found[site] = [side for _, side in group]
    for site, neighbours in delaunay_neighbours(points).items():
        due, sides = _cell(points, box, site, neighbours), found.pop(site, [])
        start = sides.index(due[0]) if due and due[0] in sides else 0
        if sides[start:] + sides[:start] != due:
            raise VerificationError(f"The cell of the point {site} has the wrong sides.")
    if found:
        raise VerificationError(f"There is a cell for {min(found)}, which is no site.")


def _cell(points: Sequence[GridPoint], box: Box, site: int, neighbours: list[int]) -> list[int]:
    sides = [-1, -2, -3, -4]
    lines = {side: cell_side(points, box, site, side) for side in sides + neighbours}
    starts = {side: homogeneous(lines[sides[n - 1]], lines[side]) for n, side in enumerate(sides)}
    for new in neighbours:
        a, b, c = lines[new]
        excess = [a * x + b * y - c * w for x, y, w in map(starts.__getitem__, sides)]
        if min(excess) >= 0:
            return []
        if max(excess) > 0:
            # Keep the sides from the one that comes back inside to the one that goes out.
            ends = excess[1:] + excess[:1]
            back = next(n for n, end in enumerate(ends) if end < 0 <= excess[n])
            order = [*range(back, len(sides)), *range(back)]
            sides = [sides[n] for n in order if min(excess[n], ends[n]) < 0]
            starts[sides[0]] = homogeneous(lines[new], lines[sides[0]])
            starts[new] = homogeneous(lines[sides[-1]], lines[new])
            sides.append(new)
    return sides
