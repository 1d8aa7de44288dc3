"""`delaunay` on made-up sets, at n and 10n points and with 15-bit and 30-bit coordinates."""

from flashgeo_host._pack import from_grid_points

from ._harness import Bench
from ._inputs import SHAPES


def report(bench: Bench) -> None:
    small = 300 if bench.full else 60
    sizes = [(count, bits) for bits in (15, 30) for count in (small, 10 * small)]
    rows = (
        [shape.__name__]
        + [
            bench.measure("delaunay", from_grid_points(shape(n, bits))).cycles // n
            for n, bits in sizes
        ]
        for shape in SHAPES
    )
    headings = ["Points", *(f"{count:,} of {bits} bits" for count, bits in sizes)]
    bench.table("`delaunay` by shape of input, in cycles a point", headings, rows)
