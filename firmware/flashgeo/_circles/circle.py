"""The result of the two operations that give a circle."""

from .centre import CENTRE_X, CENTRE_Y, Centre


class Circle:
    """A circle, given exactly by its `indices` [p, q, a, b].

    It passes through the points p and q. If b is -1 it passes through a too, and otherwise its
    centre lies on the line through a and b. If p is q, it is that one point.
    """

    def __init__(self, centre: Centre) -> None:
        self.indices = [0, 0, 0, 0]
        self._centre = centre

    def _set(self, p: int, q: int, a: int, b: int) -> "Circle":
        indices = self.indices
        indices[0], indices[1] = p, q
        indices[2], indices[3] = a, b
        return self

    def _defined(self) -> Centre:
        indices = self.indices
        self._centre.define(indices[0], indices[1], indices[2], indices[3])
        return self._centre

    def x(self) -> int:
        """The centre's x, rounded to the grid."""
        centre = self._defined()
        return centre.rounded(CENTRE_X, centre.px)

    def y(self) -> int:
        """The centre's y, rounded to the grid."""
        centre = self._defined()
        return centre.rounded(CENTRE_Y, centre.py)

    def radius(self) -> int:
        """The radius in grid steps, rounded down."""
        return self._defined().distance()
