"""The visibility polygon of a point in a simple polygon."""
