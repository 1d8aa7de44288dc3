"""A dataset in the host's memory: the same content as a `.fgeo` file, without the boxes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .grid import Grid

Kind = Literal["points", "polygon", "graph"]
KINDS: tuple[Kind, ...] = ("points", "polygon", "graph")
"""Indexed by the number that the header stores."""

MISSING = -(1 << 31)
"""The reading that stands for no value."""

NO_TIME = -(1 << 63)
"""The time of a record that has none. As a `datetime64` it is NaT."""


@dataclass(frozen=True, eq=False)
class Column:
    """One number for each record, such as a temperature."""

    name: str
    decimals: int
    offset: int
    readings: NDArray[np.int64]

    def value(self, index: int) -> Fraction | None:
        """The value of a record in the input's units, or None if it is missing."""
        reading = int(self.readings[index])
        if reading == MISSING:
            return None
        return (self.offset + reading) / Fraction(10) ** self.decimals


@dataclass(frozen=True, eq=False)
class Dataset:
    """Records in stored order. A polygon's rings are closed, with the interior on their left.

    `times` are Unix time in milliseconds, which a file keeps only if `has_milliseconds`. A log of
    `fixes` stores those, in 10^-7 degrees. Its `xy` are their projection, cut off at the grid's
    sides, so a fix beyond those has a false place.
    """

    kind: Kind
    xy: NDArray[np.int64]
    ends: NDArray[np.bool_]
    rows: NDArray[np.int64] | None = None
    columns: tuple[Column, ...] = ()
    grid: Grid = field(default_factory=Grid)
    is_log: bool = False
    torn_bytes: int = 0
    times: NDArray[np.int64] | None = None
    has_milliseconds: bool = False
    fixes: NDArray[np.int64] | None = None

    def __len__(self) -> int:
        return len(self.xy)

    @cached_property
    def points(self) -> list[tuple[int, int]]:
        """The coordinates as Python integers."""
        return list(zip(self.xy[:, 0].tolist(), self.xy[:, 1].tolist(), strict=True))

    @cached_property
    def chains(self) -> list[range]:
        """The record indices of each chain."""
        stops = (np.flatnonzero(self.ends) + 1).tolist()
        return [range(start, stop) for start, stop in zip([0, *stops], stops, strict=False)]

    @cached_property
    def _ring_starts(self) -> dict[int, int]:
        return {ring[-1]: ring[0] for ring in self.chains} if self.kind == "polygon" else {}

    def row(self, index: int) -> int:
        """A record's number in the input, from 0. Both ends of a ring have the same one."""
        index = self._ring_starts.get(index, index)
        return index if self.rows is None else int(self.rows[index])

    def take(self, indices: NDArray[np.int64]) -> Dataset:
        """Some of a set of points, in the order given. Each keeps its row."""
        return replace(
            self,
            xy=self.xy[indices],
            ends=self.ends[indices],
            rows=indices if self.rows is None else self.rows[indices],
            columns=tuple(replace(it, readings=it.readings[indices]) for it in self.columns),
            times=None if self.times is None else self.times[indices],
            fixes=None if self.fixes is None else self.fixes[indices],
        )
