"""Damage behind a good checksum: every operation stays in its buffers, and ends.

The checked firmware raises WordError or IndexError for a kernel's stray index.
"""

import io
import random
import struct
import zlib
from dataclasses import replace

import pytest

from cases import EVERY_METHOD, question
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._operations import find
from grid_polygons import random_polygon
from word32 import WordError, checked


def with_boxes(kind, method):
    """A dataset that is large enough to store a node."""
    dataset, request = question(kind, method)
    if kind == "polygon":
        dataset = next(p for n in range(99) if len(p := random_polygon(random.Random(n), 16)) > 130)
        ends = min(dataset.points), max(dataset.points)
        return dataset, replace(request, at=ends[0], source=ends[0], target=ends[1])
    if kind == "points":
        points = [point for point in dataset.points[:17] for _ in range(8)]
        return from_grid_points(points, keep_order=True, values={"v": [1] * 136}), request
    return dataset, request


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
@pytest.mark.parametrize(
    "seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_a_result_or_a_refusal(name, kind, method, seeds):
    dataset, request = with_boxes(kind, method)
    job, good = find(name).load().job(dataset, request), encode(dataset)[:-4]
    start = struct.unpack_from("<I", good, 8)[0]
    for seed in seeds:
        rng, damaged = random.Random(seed), bytearray(good)
        for _ in range(rng.choice([1, 5, 30])):
            at, other = (rng.randrange(start, len(good), 4) for _ in range(2))
            damaged[at : at + 4] = rng.choice([good[other : other + 4], rng.randbytes(4)])
        data = checked("dataset").load(io.BytesIO(damaged + struct.pack("<I", zlib.crc32(damaged))))
        budget = {"workspace": 2000} if job.budgeted else {}
        try:
            count = sum(
                1 for _ in getattr(checked(job.module), job.function)(data, *job.args, **budget)
            )
        except WordError as error:  # a point beyond the stated bounds may wrap a product
            assert "overflows" in str(error)
        except ValueError as error:
            assert any(cause in str(error) for cause in ("inconsistent", "outside", "too far"))
        else:
            assert count < len(dataset) ** 2
