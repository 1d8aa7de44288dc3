"""The names that the build and MicroPython's compiler know by their spelling.

This file never goes to a board. It lets the same source run under CPython, where a pointer argument
is simply the buffer that was passed. Its items must then have the pointer's size: bytes for `ptr8`,
"H" for `ptr16` and "I" for `ptr32`. A cast also takes bytes as words.
"""

import builtins
from array import array
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

__all__ = (
    "TYPE_CHECKING",
    "const",
    "inline",
    "micropython",
    "object",
    "ptr8",
    "ptr16",
    "ptr32",
    "register",
)

_T = TypeVar("_T")


def const(value: _T) -> _T:
    """The build puts the value wherever its name stands, in any module."""
    return value


def inline(function: _T) -> _T:
    """The build expands the function at each call, in any module."""
    return function


def register(variable: str) -> Callable[[_T], _T]:
    """The build keeps this variable of a viper function in the second argument's register."""
    return lambda function: function


class micropython:
    @staticmethod
    def viper(function: _T) -> _T:
        return function


if TYPE_CHECKING:
    object: TypeAlias = Any  # viper's word for any Python object
    ptr8: TypeAlias = Any
    ptr16: TypeAlias = Any
    ptr32: TypeAlias = Any
else:
    object = builtins.object

    def ptr8(buffer: Any) -> Any:
        return memoryview(buffer).cast("B")

    def ptr16(buffer: Any) -> Any:
        return buffer if type(buffer) is array else ptr8(buffer).cast("H")

    def ptr32(buffer: Any) -> Any:
        return buffer if type(buffer) is array else ptr8(buffer).cast("I")
