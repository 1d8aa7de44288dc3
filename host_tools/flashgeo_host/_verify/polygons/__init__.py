"""Checks of the operations on polygons."""
