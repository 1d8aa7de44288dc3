"""`delaunay` on made-up sets, at n and 10n points and with 15-bit and 30-bit coordinates."""

from collections.abc import Iterator, Sequence

from flashgeo_host._ingest.pack import from_grid_points

from ._harness import Bench
from ._inputs import SHAPES, circle


def report(bench: Bench) -> None:
    headings = ("Shape", "n", "n, 15 bits", "10n, 15 bits", "n, 30 bits", "10n, 30 bits")
    bench.table("`delaunay` by shape of input, in cycles a point", headings, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for shape in SHAPES:
        small = 20 if shape is circle else 200  # a circle takes quadratic time
        sets = [shape(count, bits) for bits in (15, 30) for count in (small, 10 * small)]
        costs = [bench.measure("delaunay", from_grid_points(s)).cycles // len(s) for s in sets]
        yield shape.__name__, small, *costs
