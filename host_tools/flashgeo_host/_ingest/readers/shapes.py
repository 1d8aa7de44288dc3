"""What every reader produces: exact positions in input order, and the shapes that join them."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..._model.dataset import NO_TIME
from ...errors import InputError
from ..numerals import number
from ..options import ReadOptions
from ..timestamps import Timestamps
from ..wording import counted, listed, quoted
from . import limits

Cell = Decimal | str | None
"""A reading, some text that is not a number, or nothing."""


@dataclass
class Shapes:
    """Positions are referred to by their index in `xs` and `ys`."""

    options: ReadOptions
    xs: list[Decimal] = field(default_factory=list)
    ys: list[Decimal] = field(default_factory=list)
    polygons: list[list[range]] = field(default_factory=list)
    """Each is a shell and then its holes."""
    owners: list[int] = field(default_factory=list)
    """For each polygon, a number that it shares with the other parts of its multipolygon."""
    lines: list[Sequence[int]] = field(default_factory=list)
    is_track: bool = False
    """Whether the lines are a journey, which may cross itself, rather than a plane graph."""
    values: dict[str, list[Cell]] = field(default_factory=dict)
    """Further columns by name. One may be shorter than `xs`."""
    times: list[int] = field(default_factory=list)
    """Unix time in milliseconds, or NO_TIME. It may be shorter than `xs`."""
    timestamps: list[Timestamps] = field(default_factory=list)
    """For a reader that leaves its times as text: where they may be, best first."""
    geographic: bool | None = False
    """None if that depends on whether the coordinates lie in the range of degrees."""
    reason: str = "the input names no coordinate system"
    axes: str = ""
    """Which of a table's columns are the coordinates."""
    skipped: list[int] = field(default_factory=list)
    """For each position that was skipped, how many had been kept before it."""
    left_out: Counter[tuple[str, str]] = field(default_factory=Counter)
    """Counts of what gave no position, by a noun and the rest of a phrase."""
    notes: list[str] = field(default_factory=list)

    def add(self, x: object, y: object, where: str) -> bool:
        """Append a position, or refuse or skip a bad one. Returns whether it was kept."""
        u, v = number(x), number(y)
        if u is None or v is None:
            self.reject(where, x if u is None else y, "x" if u is None else "y")
            return False
        self.xs.append(u)
        self.ys.append(v)
        limits.check_positions(len(self.xs))
        return True

    def reject(self, where: str, value: object, axis: str) -> None:
        """Refuse a position whose coordinate is `value`, or count it with --skip-invalid."""
        fault = f"has no {axis} coordinate"
        if value is not None and str(value).strip():
            fault = f"has {quoted(value)} for {axis}, which is not a number below 1e100"
        if not self.options.skip_invalid:
            raise InputError(
                f"{where[0].upper()}{where[1:]} {fault}; correct it, or leave out all such "
                "positions with --skip-invalid."
            )
        if not self.skipped:
            self.notes.append(f"The first position to be skipped: {where} {fault}.")
        self.skipped.append(len(self.xs))
        self.left_out["position", "with a missing or unreadable coordinate"] += 1

    def attach(self, readings: Mapping[str, object]) -> None:
        """Give readings to the position that was added last."""
        for name, value in readings.items():
            if name not in self.values:
                limits.check_cells((len(self.values) + 1) * len(self.xs))
            column = self.values.setdefault(name, [])
            column += [None] * (len(self.xs) - len(column))
            reading = number(value)
            column[-1] = reading if reading is not None or value is None else str(value)

    def stamp(self, milliseconds: int | None) -> None:
        """Give a Unix time to the position that was added last. None changes nothing."""
        if milliseconds is not None:
            self.times += [NO_TIME] * (len(self.xs) - len(self.times))
            self.times[-1] = milliseconds

    def stamp_text(self, texts: Sequence[str], title: str) -> None:
        """Give the positions that were added last what may be their times, found in `title`."""
        if not self.timestamps:
            self.timestamps.append(Timestamps(title, self._position))
        cells = self.timestamps[0].cells
        cells += [""] * (len(self.xs) - len(cells) - len(texts))
        cells += texts

    def _position(self, index: int) -> str:
        return f"position {index + bisect_right(self.skipped, index) + 1}"

    def all_notes(self) -> list[str]:
        """Everything that the user should know of the reading."""
        return self.notes + [
            f"Left out {counted(count, noun)} {rest}."
            for (noun, rest), count in self.left_out.items()
            if count
        ]


def selected(names: Sequence[str], select: str | int, noun: str) -> int:
    """The index of the sheet or feature that --select names, or numbers from 1."""
    wanted = str(select).strip().casefold()
    matches = [index for index, name in enumerate(names) if name.strip().casefold() == wanted]
    if len(matches) > 1:
        raise InputError(f"Several {noun}s are named {quoted(select)}; give --select a number.")
    if matches:
        return matches[0]
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    known = f" or one of {listed(filter(None, names))}" if any(names) else ""
    raise InputError(
        f"There is no {noun} {quoted(select)}; give --select a number from 1 to "
        f"{len(names)}{known}."
    )
