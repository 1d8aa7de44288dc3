"""Append points, readings and times to a dataset on the board, in constant RAM."""

from ._log.appender import Logger
from ._log.clock import unix_time
from ._log.writer import LogFullError

__all__ = ("LogFullError", "Logger", "unix_time")
