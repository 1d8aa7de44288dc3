"""What many tests share: running the firmware under CPython, and small degenerate inputs."""

import json
import math
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import strategies as st

from flashgeo._agent import calls
from flashgeo_host._model.codec import encode
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from word32 import checked, locked

ROOT = Path(__file__).parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"
MAX = 2**30 - 1
KINDS = ["uniform", "clusters", "circle", "lines"]
CIRCLE = [(x + 5, y + 5) for x in range(-5, 6) for y in range(-5, 6) if x * x + y * y == 25]

needs_shared_data = pytest.mark.skipif(
    not SHARED_DATA.is_dir(), reason="SKIPPED: the public datasets are not in ../shared/data"
)


@cache
def expected(name):
    """The known figures of a public dataset, after rounding if it needs that."""
    figures = json.loads((SHARED_DATA / "expected.json").read_text())[name]
    return figures | figures.get("rounded", {})


def open_checked(dataset, boxes=True, cache=None):
    """Open a host dataset with the firmware, under a 32-bit board's limits."""
    return checked("dataset").load(encode(dataset), boxes=boxes, cache=cache)


def start(job, data, workspace=None, load=checked):
    """Set a job up as the agent does, and return its iterator. `load` imports a module."""
    modules = {name: load(name) for name in job.public_modules}
    budget = {"workspace": workspace} if job.budgeted else {}
    if job.function:
        return getattr(modules[job.module], job.function)(data, *job.args, **budget)
    return getattr(calls, f"_{job.module}")(SimpleNamespace(**modules), data, *job.args, **budget)


def collected(records):
    with locked():
        return [(record,) if isinstance(record, int) else tuple(record) for record in records]


def run_checked(operation, dataset, request, boxes=True):
    """The records of an operation, from the firmware under a 32-bit board's limits."""
    job = operation.job(dataset, request)
    return collected(start(job, open_checked(dataset, boxes), request.workspace))


def verified(name, dataset, boxes=True, **request):
    """`run_checked` by an operation's name, once its verifier has accepted the records."""
    operation, request = find(name).load(), Request(**request)
    records = run_checked(operation, dataset, request, boxes)
    operation.verify(dataset, request, records)
    return records


def features(name, dataset, boxes=True, **request):
    """The features of a verified result."""
    records = verified(name, dataset, boxes, **request)
    return find(name).load().features(dataset, Request(**request), records)


def scattered(kind, rng, count):
    """Sets of one of the KINDS, larger than a Delaunay step's window and hard on its filters."""

    def anywhere(top):
        return rng.randint(0, top), rng.randint(0, top)

    top = rng.choice([30, 2**14, 2**20, MAX])
    if kind == "uniform":
        return [anywhere(top) for _ in range(count)]
    if kind == "clusters":
        centres = [(anywhere(MAX - 2**20), rng.choice([1, 8, 500, 2**20])) for _ in range(6)]
        picks = [rng.choice(centres) for _ in range(count)]
        return [(x + rng.randint(0, size), y + rng.randint(0, size)) for (x, y), size in picks]
    if kind == "circle":
        angles = [rng.uniform(0, math.tau) for _ in range(count // 4)]
        return [
            (int(top / 2 * (1 + math.cos(a))), int(top / 2 * (1 + math.sin(a)))) for a in angles
        ]
    slopes = [(rng.random(), rng.random()) for _ in range(3)]
    picks = [(rng.randint(0, top), *rng.choice(slopes)) for _ in range(count // 2)]
    return [(x, int(a * x + b * (top - x))) for x, a, b in picks]


@st.composite
def grid_points(draw, min_size=0, max_size=40):
    """Points of a small grid, so that ties are the norm, stretched to anything up to 30 bits."""
    side = draw(st.integers(1, 7))
    cell = st.tuples(st.integers(0, side), st.integers(0, side))
    cells = draw(st.lists(cell, min_size=min_size, max_size=max_size))
    step = draw(st.sampled_from([1, 1000, 40_001, (MAX - 1) // side]))
    start = draw(st.sampled_from([0, MAX - 1 - side * step]))
    nudge = st.integers(0, draw(st.integers(0, 1)))
    return [(start + x * step + draw(nudge), start + y * step + draw(nudge)) for x, y in cells]
