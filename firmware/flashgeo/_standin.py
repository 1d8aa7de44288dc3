"""What CPython needs to run the firmware. This file never goes to a board.

A viper pointer is simply the array that it points into, so a kernel must use the pointer type
that matches the array's items: `ptr8` for bytes, `ptr16` for "H" and `ptr32` for "I".
"""

from typing import TYPE_CHECKING, Any, TypeVar

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


class micropython:
    @staticmethod
    def viper(function: _T) -> _T:
        return function

    native = viper


if TYPE_CHECKING:

    class _Pointer(Any):  # type: ignore[misc]
        def __init__(self, buffer: object) -> None: ...

    ptr8: Any
    ptr16: Any
    ptr32: Any
else:
    ptr8 = ptr16 = ptr32 = const
