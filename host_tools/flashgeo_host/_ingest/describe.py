"""What `flashgeo info` says of a dataset."""

from __future__ import annotations

from .._model.codec import encode
from .._model.dataset import MISSING, Dataset
from .._model.grid import scaled_decimal
from .assemble import count_distinct


def describe(dataset: Dataset) -> str:
    grid, chains = dataset.grid, len(dataset.chains)
    facts = {"kind": f"{dataset.kind}{' (a log)' if dataset.is_log else ''}"}
    if dataset.kind == "polygon":
        facts |= {"vertices": f"{len(dataset) - chains:,}", "rings": f"{chains:,}"}
    elif dataset.kind == "graph":
        facts |= {
            "vertices": f"{count_distinct(dataset.xy):,}",
            "edges": f"{len(dataset) - chains:,}",
        }
    else:
        facts |= {"points": f"{len(dataset):,}", "distinct": f"{count_distinct(dataset.xy):,}"}
    facts["coordinates"] = "geographic" if grid.geographic else "planar"
    facts["grid step"] = f"{scaled_decimal(1, grid.decimals):f}{' m' if grid.geographic else ''}"
    facts["grid origin"] = grid.describe(0, 0)
    if len(dataset):
        low, high = dataset.xy.min(axis=0).tolist(), dataset.xy.max(axis=0).tolist()
        facts["bounds"] = f"{grid.describe(*low)} to {grid.describe(*high)}"
    for number, column in enumerate(dataset.columns):
        missing = int((column.readings == MISSING).sum())
        step = scaled_decimal(1, column.decimals)
        facts[f"column {number}"] = f"{column.name!r}, in steps of {step:f}, {missing:,} missing"
    facts["size"] = f"{len(encode(dataset)):,} bytes"
    return "\n".join(f"{name + ':':13}{fact}" for name, fact in facts.items())
