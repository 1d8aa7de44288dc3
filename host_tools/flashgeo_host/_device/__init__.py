"""Boards, real or not: flash them, reach them over a link, move files and run jobs."""

from .connect import open_device
from .device import Device
from .jobs import Outcome

__all__ = ("Device", "Outcome", "open_device")
