"""What `flashgeo info` says of a dataset."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._model.codec import encode
from .._model.dataset import MISSING, NO_TIME, Dataset
from .._model.grid import scaled_decimal
from .._model.projection import FIX_DECIMALS
from .._model.times import format_time
from .assemble import count_distinct
from .options import ReadOptions
from .region import placed
from .span import input_order, steps_back
from .wording import counted


def describe(dataset: Dataset, options: ReadOptions) -> str:
    chains = len(dataset.chains)
    facts = {"kind": f"{dataset.kind}{' (a log)' if dataset.is_log else ''}"}
    if dataset.kind == "polygon":
        facts |= {"vertices": f"{len(dataset) - chains:,}", "rings": f"{chains:,}"}
    elif dataset.kind == "graph":
        facts |= {
            "vertices": f"{count_distinct(dataset.xy):,}",
            "edges": f"{len(dataset) - chains:,}",
        }
    else:
        places = dataset.xy if dataset.fixes is None else dataset.fixes
        facts |= {"points": f"{len(dataset):,}", "distinct": f"{count_distinct(places):,}"}
    if dataset.is_log and len(dataset) and dataset.row(0) and not options.has_span:
        facts["dropped"] = counted(dataset.row(0), "older record")
    facts |= (
        _grid_facts(dataset) if dataset.fixes is None else _fix_facts(dataset, options.decimals)
    )
    if dataset.times is not None:
        facts |= _time_facts(dataset.times[input_order(dataset)], dataset.has_milliseconds)
    for number, column in enumerate(dataset.columns):
        missing = int((column.readings == MISSING).sum())
        step = scaled_decimal(1, column.decimals)
        facts[f"column {number}"] = f"{column.name!r}, in steps of {step:f}, {missing:,} missing"
    facts["size"] = f"{len(encode(dataset)):,} bytes"
    return "\n".join(f"{name + ':':13}{fact}" for name, fact in facts.items())


def _grid_facts(dataset: Dataset) -> dict[str, str]:
    grid = dataset.grid
    facts = {
        "coordinates": "geographic" if grid.geographic else "planar",
        "grid step": f"{scaled_decimal(1, grid.decimals):f}{' m' if grid.geographic else ''}",
        "grid origin": grid.describe(0, 0),
    }
    if len(dataset):
        low, high = dataset.xy.min(axis=0).tolist(), dataset.xy.max(axis=0).tolist()
        facts["bounds"] = f"{grid.describe(*low)} to {grid.describe(*high)}"
    return facts


def _fix_facts(log: Dataset, decimals: int | None) -> dict[str, str]:
    """The grid is the one that a board would choose, and the bounds are those of all fixes."""
    region, fixes = placed(log, decimals, (), [])[0], log.fixes
    assert fixes is not None
    facts = _grid_facts(region)
    if len(region) < len(log):
        facts["off grid"] = counted(len(log) - len(region), "fix", "fixes")
    if len(fixes):
        west, south, east, north = (
            scaled_decimal(int(angle), FIX_DECIMALS)
            for angle in (*fixes.min(axis=0), *fixes.max(axis=0))
        )
        facts["bounds"] = f"({west:f}, {south:f}) to ({east:f}, {north:f})"
    return facts


def _time_facts(times: NDArray[np.int64], fine: bool) -> dict[str, str]:
    known = times[times != NO_TIME]
    summary = f"{len(times) - len(known):,} unknown, {counted(steps_back(known), 'step')} back"
    facts = {"times": f"in {'milliseconds' if fine else 'seconds'}, {summary}"}
    if len(known):
        facts["first time"] = format_time(known.min(), fine)
        facts["last time"] = format_time(known.max(), fine)
    return facts
