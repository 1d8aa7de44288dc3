"""Valid polygons on a small grid, where ties are the norm, and places to query them at.

`polygons` and `places` are Hypothesis strategies. `random_polygon` and `random_place` give the same
from a `random.Random`, for tests on a board and for benchmarks.
"""

from itertools import pairwise, product
from math import gcd
from random import Random

import shapely
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_polygons
from flashgeo_host.errors import InputError
from support import MAX

U = [(0, 0), (12, 0), (12, 8), (8, 8), (8, 4), (4, 4), (4, 8), (0, 8)]


@st.composite
def polygons(draw, *, holes=False, parts=False, orthogonal=None, stretch=True, max_side=7):
    """A polygon Dataset: simple, unless `holes` or `parts` allow more rings, which often touch.

    About half are orthogonal if that is left open, and half keep their collinear vertices. With
    `stretch`, coordinates take up to 30 bits, and some are then one step off their ties.
    """
    side = draw(st.integers(2, max_side))
    if orthogonal is None:
        orthogonal = draw(st.booleans())
    step = draw(st.sampled_from([2, 1, 1000, 40_002, None])) if stretch else 2
    rng = Random(draw(st.integers(0, 2**32)))
    return random_polygon(rng, side, holes=holes, parts=parts, orthogonal=orthogonal, step=step)


@st.composite
def places(draw, dataset, *, outside=False):
    """A grid point at a vertex, on an edge or inside; with `outside`, anywhere near the polygon."""
    return random_place(Random(draw(st.integers(0, 2**32))), dataset, outside=outside)


def random_polygon(rng, side, *, holes=False, parts=False, orthogonal=False, step=2):
    """A polygon of up to `side` cells each way, `step` apart; None makes it span 30 bits."""
    tiles = _squares(side) if orthogonal else _triangles(rng, side)
    if holes or parts:
        share = rng.uniform(0.5, 0.9)
        tiles = [tile for tile in tiles if rng.random() < share] or tiles
    else:
        tiles = _grown(rng, tiles)
    pieces = shapely.get_parts(shapely.union_all([shapely.Polygon(tile) for tile in tiles]))
    pieces = sorted(pieces, key=lambda piece: -piece.area)[: None if parts else 1]
    straight = rng.choice([0, 0, 0.5, 1])
    shape = [
        [_ring(rng, ring, straight) for ring in [p.exterior, *(p.interiors if holes else ())]]
        for p in pieces
    ]
    if parts and not holes:
        shells = [shapely.Polygon(rings[0]) for rings in shape]
        shape = [
            rings
            for rings, shell in zip(shape, shells, strict=True)
            if not any(other is not shell and other.covers(shell) for other in shells)
        ]
    return _stretched(rng, shape, side, step, orthogonal)


def random_place(rng, dataset, *, outside=False):
    """As `places`. Points inside tend to line up with two vertices, or with one along an axis."""
    points = dataset.points
    (ax, ay), (bx, by) = rng.choice(edges(dataset))
    choice = rng.random()
    if choice < 0.2:
        return ax, ay
    if choice < 0.4:
        steps = gcd(bx - ax, by - ay)
        along = rng.choice([steps // 2, rng.randrange(steps)])
        return ax + (bx - ax) // steps * along, ay + (by - ay) // steps * along
    for _ in range(30):
        a, b, c, d = rng.choices(points, k=4)
        x, y = rng.choice(
            [
                (a[0], b[1]),
                ((a[0] + b[0]) // 2, (a[1] + b[1]) // 2),
                ((a[0] + b[0]) // 2, (c[1] + d[1]) // 2),
                (2 * a[0] - b[0], 2 * a[1] - b[1]),
                (a[0] + rng.randint(-1, 1), a[1] + rng.randint(-1, 1)),
            ]
        )
        in_reach = all(
            int(dataset.xy[:, axis].max()) - MAX <= value <= MAX
            for axis, value in enumerate((x, y))
        )
        if in_reach and (outside or location(dataset, (x, y)) == "inside"):
            return x, y
    return ax, ay


def edges(dataset):
    """The two ends of each edge."""
    return [edge for ring in dataset.chains for edge in pairwise(dataset.points[i] for i in ring)]


def location(dataset, point):
    """Say "inside", "boundary" or "outside", by exact parity. The point may hold Fractions."""
    x, y = point
    inside = False
    for (ax, ay), (bx, by) in edges(dataset):
        cross = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
        if not cross and (ax - x) * (bx - x) + (ay - y) * (by - y) <= 0:
            return "boundary"
        if (ay > y) != (by > y) and (cross > 0) == (by > ay):
            inside = not inside
    return "inside" if inside else "outside"


def _squares(side):
    cells = product(range(side), repeat=2)
    return [((x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)) for x, y in cells]


def _triangles(rng, side):
    """A triangulation of some grid points. A shear before Delaunay's rule makes slivers."""
    share = rng.uniform(0.4, 1)
    sites = {p for p in product(range(side + 1), repeat=2) if rng.random() < share}
    sites |= {(0, 0), (side, 0), (rng.randint(0, side), side)}
    shear = rng.choice([0, 0, 1, -2])
    mesh = shapely.delaunay_triangles(
        shapely.multipoints([(x + shear * y, y) for x, y in sorted(sites)])
    )
    corners = shapely.get_coordinates(mesh).astype(int).reshape(-1, 4, 2)[:, :3].tolist()
    return [tuple((x - shear * y, y) for x, y in triangle) for triangle in corners]


def _grown(rng, tiles):
    """Tiles that form a disc: each new one meets the rest in one run of sides, and nowhere else."""
    sides_of = {tile: {frozenset(s) for s in pairwise((*tile, tile[0]))} for tile in tiles}
    fatten = rng.choice([0, 0.1, 0.5])
    chosen = [rng.choice(tiles)]
    sides, corners = set(sides_of[chosen[0]]), set(chosen[0])
    rest = [tile for tile in tiles if tile != chosen[0]]
    for _ in range(rng.choice([2, 5, 12])):
        rng.shuffle(rest)
        for tile in rest[:]:
            shared = len(sides_of[tile] & sides)
            if not shared or len(corners.intersection(tile)) != shared + 1:
                continue
            if shared == 1 or rng.random() < fatten:
                chosen.append(tile)
                rest.remove(tile)
                sides |= sides_of[tile]
                corners.update(tile)
    return chosen


def _ring(rng, ring, straight):
    """A ring's vertices from any start, with the share `straight` of the collinear ones."""
    points = [(int(x), int(y)) for x, y in ring.coords[:-1]]
    kept = [
        b
        for a, b, c in zip(points[-1:] + points, points, points[1:] + points[:1], strict=False)
        if (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0]) or rng.random() < straight
    ]
    start = rng.randrange(len(kept))
    return kept[start:] + kept[:start]


def _stretched(rng, shape, side, step, orthogonal):
    step = step or (MAX - 1) // side & ~1
    start = rng.choice([0, 0, MAX - 1 - side * step]) if step > 2 else 0

    def placed(nudge):
        return from_grid_polygons(
            [
                [
                    [(start + x * step + nudge(), start + y * step + nudge()) for x, y in ring]
                    for ring in rings
                ]
                for rings in shape
            ]
        )

    if step > 2 and not orthogonal and rng.random() < 0.3:
        try:
            return placed(lambda: rng.randint(0, 1))
        except InputError:  # rings that touched now cross
            pass
    return placed(int)
