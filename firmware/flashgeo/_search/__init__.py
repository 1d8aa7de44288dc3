"""The walk over the box tree, and the scans that are built on it."""
