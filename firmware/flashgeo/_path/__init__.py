"""Shortest paths in a simple polygon."""
