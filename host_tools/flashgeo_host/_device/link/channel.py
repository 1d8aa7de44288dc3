"""What a session needs from the thing that carries its bytes."""

from typing import Protocol


class Garbled(Exception):
    """The other end did not follow the protocol. It may do so after `resync`."""


class Channel(Protocol):
    """Runs code as MicroPython's raw REPL does: the output ends in 0x04, any error, 0x04 and ">".

    Each method raises DeviceError if the other end is gone.
    """

    name: str
    silence: float
    """The seconds without a sign of life after which the other end has hung."""

    def reset(self) -> None:
        """Start with an empty heap."""

    def resync(self) -> None:
        """Stop what is running and get a prompt, keeping the heap."""

    def submit(self, code: bytes) -> None:
        """Start running code."""

    def read(self) -> bytes:
        """Some output; or nothing, after a short wait."""

    def close(self) -> None:
        """Stop what is running, and let go."""
