"""The link to a board.

A channel carries code and output, a session makes requests over it reliable, and a device builds
file transfers and jobs on those.
"""

from .connect import open_device
from .device import Device
from .jobs import Outcome

__all__ = ("Device", "Outcome", "open_device")
