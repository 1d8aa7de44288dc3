"""Datasets that are more than one finished file: logs, their parts, and spans of time."""
