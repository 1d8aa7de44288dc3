"""What the three formats share: the shape of the text, and the order of the records."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, chain, count

import numpy as np

from ..._model.dataset import Dataset


@dataclass(frozen=True)
class Document:
    """Text with an item for each record or shape, so that later items can be added to it."""

    head: str
    items: list[str]
    tail: str = ""
    between: str = ""

    def encode(self) -> bytes:
        return f"{self.head}{self.between.join(self.items)}{self.tail}".encode()

    def after(self, older: bytes) -> bytes:
        """An older document of the same head, with these items after its own."""
        start = older.removesuffix(self.tail.encode())
        items = self.items if start == self.head.encode() else ["", *self.items]
        return start + f"{self.between.join(items)}{self.tail}".encode()

    def overlap(self, older: bytes, may_start_earlier: bool) -> int | None:
        """How many of the first items an older document ends with. None if it is not one."""
        head, tail = self.head.encode(), self.tail.encode()
        if not older.startswith(head) or not older[len(head) :].endswith(tail):
            return None
        body = older[len(head) : len(older) - len(tail)]
        if not body:
            return 0
        own = self.between.join(self.items).encode()
        ends = accumulate(len(f"{self.between}{item}".encode()) for item in self.items)
        sizes = [end - len(self.between) for end in ends]
        for number in range(len(sizes), 0, -1):
            size = sizes[number - 1]
            may_fit = size == len(body) or (may_start_earlier and size < len(body))
            if may_fit and body.endswith(memoryview(own)[:size]):
                return number
        return None


def vertices(dataset: Dataset) -> Dataset:
    """Each point, or each vertex once, in the input's order and with its row."""
    rows = np.arange(len(dataset), dtype=np.int64) if dataset.rows is None else dataset.rows
    indices = np.argsort(rows, kind="stable")
    if dataset.kind == "polygon":
        indices = indices[~dataset.ends[indices]]
    if dataset.kind != "points":
        named = np.column_stack([rows, dataset.xy])[indices]
        indices = indices[np.sort(np.unique(named, axis=0, return_index=True)[1])]
    return dataset.take(indices)


def chains(dataset: Dataset) -> list[range]:
    """A polygon's rings with each shell before its holes, or a graph's paths by their rows."""
    if dataset.kind == "polygon":
        return dataset.chains
    return sorted(dataset.chains, key=lambda path: sorted(map(dataset.row, path)))


def distinct(names: Iterable[str], reserved: Iterable[str] = ("time",)) -> list[str]:
    """Names for the readings that differ, in any letter case, from each other and the reserved."""
    own = set(reserved)
    chosen: dict[str, str] = {}
    for given in names:
        name = given if given.strip() else "reading"
        if name.strip().casefold() in own:
            name = f"reading_{name}"
        choices = chain([name], (f"{name}_{number}" for number in count(2)))
        free = next(choice for choice in choices if choice.casefold() not in chosen)
        chosen[free.casefold()] = free
    return list(chosen.values())
