"""The host side of flashgeo: pack data, run it on a board, and verify what comes back.

docs/host-api.md describes these names. They are imported on first use, so that the command's help
and the pytest plugin load at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import DeviceError, FlashgeoError, InputError, VerificationError

if TYPE_CHECKING:
    from ._api.board import Board
    from ._api.functions import connect, pack, read, run
    from ._api.records import Records
    from ._api.result import Result

__all__ = (
    "Board",
    "DeviceError",
    "FlashgeoError",
    "InputError",
    "Records",
    "Result",
    "VerificationError",
    "connect",
    "pack",
    "read",
    "run",
)

_HOMES = {
    "Board": "board",
    "Records": "records",
    "Result": "result",
    **dict.fromkeys(("connect", "pack", "read", "run"), "functions"),
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"._api.{_HOMES[name]}", __name__), name)
