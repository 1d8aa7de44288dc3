"""Unix time, whatever the board's own epoch, and the words in which a record stores it."""

from .._runtime.compiler import const
from .._store.format import NO_TIME

_YEAR_2000 = const(946_684_800)


def unix_time() -> int:
    """The board's clock as Unix time, in whole seconds. Some boards count from 2000."""
    import time

    return int(time.time()) + (_YEAR_2000 if time.gmtime(0)[0] == 2000 else 0)


def checked_time(time: "int | None", millisecond: int) -> "tuple[int, int]":
    if time is None:
        return NO_TIME, 0
    if not (isinstance(time, int) and isinstance(millisecond, int)):
        raise TypeError("a time must be an int, in whole seconds; give `millisecond` for the rest")
    if not (0 <= time < NO_TIME and 0 <= millisecond < 1000):
        raise ValueError("a time must be Unix seconds from 1970 to 2106, and 0 to 999 milliseconds")
    return time, millisecond
