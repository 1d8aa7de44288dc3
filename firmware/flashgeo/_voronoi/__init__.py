"""Voronoi cells, from the Delaunay step."""
