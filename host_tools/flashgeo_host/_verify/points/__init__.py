"""Checks of the operations on point sets."""
