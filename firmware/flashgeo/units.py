"""Convert between your own coordinates and the grid of a planar dataset or log."""

from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("Units",)


class Units:
    """Numbers that count `10**-decimals` units. By default that is a step, as `append` takes it.

    For a dataset in metres, `decimals=0` gives metres and `decimals=3` millimetres. Results are
    ints unless the grid is finer than that. A board's floats have only 7 digits.
    """

    def __init__(self, data: "Dataset", decimals: "int | None" = None) -> None:
        finer = 0 if decimals is None else data.decimals - decimals
        self._steps: int = 10 ** max(finer, 0)  # so many are as long as
        self._units: int = 10 ** max(-finer, 0)
        self._origin = data.origin

    def to_grid(self, x: float, y: float) -> "tuple[int, int]":
        """The nearest grid point, for a query."""
        return self.to_steps(x) - self._origin[0], self.to_steps(y) - self._origin[1]

    def from_grid(self, x: int, y: int) -> "tuple[float, float]":
        """Your coordinates of a grid point, such as `data.x(i), data.y(i)` or a circle's centre."""
        return self.from_steps(x + self._origin[0]), self.from_steps(y + self._origin[1])

    def to_steps(self, length: float) -> int:
        """A length in grid steps, rounded. A half goes up."""
        return int((2 * length * self._steps + self._units) // (2 * self._units))

    def from_steps(self, length: int) -> float:
        """A length that is given in grid steps, such as a radius."""
        return length * self._units if self._steps == 1 else length / self._steps
