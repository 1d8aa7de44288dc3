"""The choices that settle how an input is read. docs/input.md describes each."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from typing import Literal


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to the reader, which refuses an input that does not settle it."""

    x: str | int | None = None
    y: str | int | None = None
    geographic: bool | None = None
    keep_order: bool = False
    encoding: str | None = None
    delimiter: str | None = None
    decimal_mark: str | None = None
    decimals: int | None = None
    values: tuple[str, ...] | None = None
    kind: Literal["points", "polygon", "graph"] | None = None
    select: str | int | None = None
    skip_invalid: bool = False
    time: str | int | None = None
    since: str | datetime | None = None
    until: str | datetime | None = None

    @property
    def has_span(self) -> bool:
        """Whether only a span of time is wanted."""
        return self.since is not None or self.until is not None
