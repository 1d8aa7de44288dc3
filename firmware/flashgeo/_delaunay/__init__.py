"""The Delaunay step, and what follows from it: triangles, neighbours and interpolation."""
