"""Logs as a node would write them, made on the host."""

import numpy as np

from flashgeo_host._model.dataset import MISSING, Column, Dataset
from flashgeo_host._model.grid import Grid
from flashgeo_host._model.projection import Projection
from flashgeo_host._model.records import project

START = 1_767_225_600_000  # 2026-01-01, in milliseconds


def track(count, seed=0):
    """A walk about Greenwich, with times and two readings. A longer one starts with a shorter."""
    steps = np.random.default_rng(seed).integers(-900, 901, (count, 5))
    fixes = steps[:, :2].cumsum(axis=0) + np.array([0, 514_779_000])
    grid = Grid((-(2**29), -(2**29)), 3, Projection.centred(0, 514_779_000, 3, 7))
    columns = (
        Column("altitude", 1, 0, steps[:, 2]),
        Column("volts", 3, 3000, np.where(steps[:, 3] % 7, steps[:, 3], MISSING)),
    )
    return Dataset(
        "points",
        project(fixes, grid),
        np.zeros(count, bool),
        columns=columns,
        grid=grid,
        is_log=True,
        times=START + (steps[:, 4] + 1000).cumsum(),
        has_milliseconds=True,
        fixes=fixes,
    )
