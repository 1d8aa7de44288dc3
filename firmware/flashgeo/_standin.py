"""What CPython needs to run the firmware. This file never goes to a board.

A pointer argument is simply the buffer that was passed, so its items must have the pointer's
size: bytes for `ptr8`, "H" for `ptr16` and "I" for `ptr32`. A cast also takes bytes as words.
"""

import time
from array import array
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


def ticks_ms() -> int:
    return int(1000 * time.time()) & 0x3FFFFFFF


class micropython:
    @staticmethod
    def viper(function: _T) -> _T:
        return function


if TYPE_CHECKING:
    ptr8: TypeAlias = Any
    ptr16: TypeAlias = Any
    ptr32: TypeAlias = Any
else:

    def ptr8(buffer: Any) -> Any:
        return memoryview(buffer).cast("B")

    def ptr16(buffer: Any) -> Any:
        return buffer if type(buffer) is array else ptr8(buffer).cast("H")

    def ptr32(buffer: Any) -> Any:
        return buffer if type(buffer) is array else ptr8(buffer).cast("I")
