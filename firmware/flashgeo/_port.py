"""The names that MicroPython's compiler knows, for every interpreter.

The compiler recognises `const(...)`, `@micropython.viper` and viper's pointer types by their
spelling, so a board needs only placeholders. CPython gets working stand-ins.
"""

import sys

TYPE_CHECKING = False

if TYPE_CHECKING or sys.implementation.name != "micropython":
    from ._standin import const, micropython, ptr8, ptr16, ptr32, ticks_ms
else:
    from time import ticks_ms

    const = micropython = ptr8 = ptr16 = ptr32 = None

__all__ = ("TYPE_CHECKING", "const", "micropython", "ptr8", "ptr16", "ptr32", "ticks_ms")
