"""Decide which further columns of the input are packed, and turn them into readings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from flashgeo._store.format import MAX_COLUMNS, MAX_COORDINATE

from .._model.dataset import MISSING, Column
from ..errors import InputError
from .fit import decimals_of, finest_decimals, scaled, step_text
from .numerals import is_missing
from .readers.header import words
from .readers.shapes import Cell
from .wording import listed, quoted

# Numbers that label a row, and measure nothing.
_LABELS = frozenset(
    {"id", "fid", "objectid", "index", "idx", "row", "rows", "feature", "nr", "name", "unnamed"}
)
_MAX_NAME_BYTES = 255


def find_column(names: Iterable[str], wanted: str) -> str:
    """The column that the user means, in any letter case."""
    known, tidy = list(names), " ".join(wanted.split())
    matches = [name for name in known if name == tidy] or [
        name for name in known if name.casefold() == tidy.casefold()
    ]
    if len(matches) != 1:
        remedy = f"name one of {listed(known)}" if known else "give an input that has one"
        raise InputError(f"There is no value column {quoted(wanted)}; {remedy}.")
    return matches[0]


def pack_columns(
    values: Mapping[str, list[Cell]],
    rows: NDArray[np.int64],
    wanted: Sequence[str] | None,
    notes: list[str],
) -> list[Column]:
    """Some rows of the columns in `wanted`, or else of each with only measurements and gaps."""
    if wanted is None:
        names = [name for name, cells in values.items() if _is_sensible(name, cells, notes)]
        if names[MAX_COLUMNS:]:
            notes.append(
                f"A dataset holds {MAX_COLUMNS} value columns, so {listed(names[MAX_COLUMNS:])} "
                "had no room; choose with --values."
            )
        names = names[:MAX_COLUMNS]
    else:
        names = list(dict.fromkeys(find_column(values, name) for name in wanted))
        if len(names) > MAX_COLUMNS:
            raise InputError(f"A dataset holds {MAX_COLUMNS} value columns; give --values fewer.")
        for name in names:
            if (text := _first_text(values[name])) is not None:
                raise InputError(
                    f"Column {quoted(name)} holds {quoted(text)}, which is not a number; correct "
                    "it, or leave the cell empty."
                )
    return [_column(name, _some(values[name], rows), len(rows), notes) for name in names]


def _some(cells: list[Cell], rows: NDArray[np.int64]) -> list[Cell]:
    """The cells at ascending rows, as far as the column reaches."""
    rows = rows[rows < len(cells)]
    return cells if len(rows) == len(cells) else [cells[row] for row in rows.tolist()]


def _first_text(cells: list[Cell]) -> str | None:
    return next((cell for cell in cells if isinstance(cell, str) and not is_missing(cell)), None)


def _is_sensible(name: str, cells: list[Cell], notes: list[str]) -> bool:
    numbers, parts = sum(isinstance(cell, Decimal) for cell in cells), words(name)
    if not numbers or _LABELS.intersection(parts[-1:] + parts[:1]):
        return False
    text = _first_text(cells)
    if text is not None and 2 * numbers >= len(cells):
        notes.append(f"Column {quoted(name)} is not packed, as {quoted(text)} is not a number.")
    return text is None


def _column(name: str, cells: list[Cell], count: int, notes: list[str]) -> Column:
    numbers = [cell for cell in cells if isinstance(cell, Decimal)]
    bounds = min(numbers, default=Decimal(0)), max(numbers, default=Decimal(0))
    needed = decimals_of(numbers)
    decimals = finest_decimals([bounds], needed)
    if decimals < needed:
        notes.append(f"Column {quoted(name)} is rounded to {step_text(decimals)} to fit 30 bits.")
    low, high = scaled(bounds, decimals)
    offset = 0 if max(-low, high) <= MAX_COORDINATE else low
    readings = np.full(count, MISSING, np.int64)
    present = np.flatnonzero([isinstance(cell, Decimal) for cell in cells])
    readings[present] = np.fromiter(scaled(numbers, decimals), np.int64) - offset
    stored_name = name.encode(errors="replace")[:_MAX_NAME_BYTES].decode(errors="ignore")
    return Column(stored_name, decimals, offset, readings)
