"""Positions as the digits that the writers print."""

from __future__ import annotations

from .._model.grid import Grid
from .._model.operation import Position

Digits = tuple[str, str]


class Places(dict[Position, Digits]):
    """The digits of each position, worked out once however many features share it."""

    def __init__(self, grid: Grid, *, wrap: bool = True) -> None:
        self.grid = grid
        self._wrap = wrap

    def __missing__(self, position: Position) -> Digits:
        x, y = self.grid.to_input(*position, wrap=self._wrap)
        digits = self[position] = f"{x:f}", f"{y:f}"
        return digits
