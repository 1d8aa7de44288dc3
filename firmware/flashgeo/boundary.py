"""The nearest point of a polygon's boundary, and the distance to it."""

from ._polygon.nearest_edge import Boundary

__all__ = ("Boundary",)
