"""Append points and readings to a dataset on the board, in constant RAM."""

from ._log.appender import LogFullError, Logger

__all__ = ("LogFullError", "Logger")
