"""The operations on polygons. `triangulate` takes points and graphs too."""
