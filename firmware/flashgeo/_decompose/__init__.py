"""Plane sweeps that cut a region into triangles or trapezoids."""
