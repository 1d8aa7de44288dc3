"""The exact geometry of packing: the order of points, and the checks of polygons and graphs."""
