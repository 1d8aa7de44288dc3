"""What many tests share: running the firmware under CPython, and small degenerate inputs."""

import json
from functools import cache
from pathlib import Path

import pytest
from hypothesis import strategies as st

from flashgeo_host._codec import encode
from word32 import checked, locked

ROOT = Path(__file__).parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"
MAX = 2**30 - 1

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


def run_checked(operation, dataset, request, boxes=True):
    """The records of an operation, from the firmware under a 32-bit board's limits."""
    job = operation.job(dataset, request)
    function = getattr(checked(job.module), job.function)
    budget = {"workspace": request.workspace} if job.budgeted else {}
    records = function(open_checked(dataset, boxes), *job.args, **budget)
    with locked():
        return [(record,) if isinstance(record, int) else tuple(record) for record in records]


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
