"""Where a dataset's records and nodes lie after its header, and what the nodes hold."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flashgeo._store import format as fmt

WORD = np.dtype("<u4")
NODE_RECORDS = fmt.LEAF_RECORDS * fmt.FAN
"""How many records a node of the lowest level covers."""

Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Layout:
    """Sizes and places are in words."""

    flags: int
    columns: int

    @property
    def record(self) -> int:
        return fmt.record_bytes(self.flags, self.columns) // 4

    @property
    def node(self) -> int:
        return fmt.node_bytes(self.flags) // 4

    def size(self, count: int) -> int:
        """The size of so many records, with the nodes that they complete."""
        return fmt.body_bytes(count, self.record, self.node)

    def count(self, words: int) -> int:
        """How many records fit in so many words, with the nodes that they complete."""
        return bisect_right(range(words + 1), words, key=self.size) - 1

    def starts(self, indices: Ints) -> Ints:
        starts = indices * self.record
        nodes = indices // NODE_RECORDS
        while nodes.any():
            starts += nodes * self.node
            nodes //= fmt.FAN
        return starts

    def nodes(self, low: Ints, high: Ints) -> Iterator[tuple[Ints, NDArray[np.uint32]]]:
        """For each level of the tree, where its full nodes start and the words that they hold.

        `low` and `high` bound each record: its x, its y, and its seconds if there are times.
        """
        total, width = low.shape
        group, covered, level = fmt.LEAF_RECORDS, NODE_RECORDS, 0
        while count := total // covered:
            low = low[: count * fmt.FAN * group].reshape(-1, group, width).min(axis=1)
            high = high[: count * fmt.FAN * group].reshape(-1, group, width).max(axis=1)
            boxes = np.hstack([low[:, :2], high[:, :2]]).reshape(count, -1)
            earliest = low.reshape(count, fmt.FAN, width)[:, :, 2:].min(axis=1)
            latest = high.reshape(count, fmt.FAN, width)[:, :, 2:].max(axis=1)
            last = np.arange(1, count + 1, dtype=np.int64) * covered - 1
            starts = self.starts(last) + self.record + level * self.node
            yield starts, np.hstack([boxes, earliest, latest]).astype(WORD, order="C")
            group, covered, level = fmt.FAN, covered * fmt.FAN, level + 1
