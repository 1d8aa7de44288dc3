"""The operations on point sets."""
