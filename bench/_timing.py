"""Time single queries on the board, as a program there would make them."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import Dataset

from ._harness import Bench

_PROGRAM = """
import gc, micropython, time
from flashgeo.dataset import load
{imports}
gc.collect()
before = gc.mem_alloc()
start = time.ticks_ms()
data = load({name!r}, {boxes})
{setup}
prepared = time.ticks_diff(time.ticks_ms(), start)
gc.collect()
workspace = gc.mem_alloc() - before
def ask(x, y, x1=0, y1=0):
    {hold}
    start = time.ticks_us()
    answer = {call}
    took = time.ticks_diff(time.ticks_us(), start)
    {release}
    return took, {answer}
times, answers = zip(*[(gc.collect(), ask(*query))[1] for query in {queries!r}])
result = prepared, workspace, times, answers
"""


@dataclass(frozen=True)
class Timing:
    """Times are in milliseconds. `setup` covers opening the file and any preparation."""

    setup: int
    workspace: int
    median: float
    worst: float
    answers: list[Any]


def time_queries(
    bench: Bench,
    dataset: Dataset,
    queries: Sequence[tuple[int, ...]],
    imports: str,
    setup: str,
    call: str,
    *,
    answer: str = "answer",
    locked: bool = True,
    boxes: bool = True,
) -> Timing:
    """`setup`, `call` and `answer` are code. `call` is timed, with the heap locked if `locked`."""
    name = bench.pico.stage(encode(dataset))
    program = _PROGRAM.format(
        hold="micropython.heap_lock()" * locked,
        release="micropython.heap_unlock()" * locked,
        answer=answer,
        imports=imports,
        name=name,
        boxes=boxes,
        setup=setup,
        call=call,
        queries=list(queries),
    )
    prepared, workspace, times, answers = bench.pico.execute(program, 3600)
    return Timing(
        prepared, workspace, statistics.median(times) / 1000, max(times) / 1000, list(answers)
    )
