"""What `load` was asked for, checked once and kept for `refresh`."""

from .._log.fixes import check_fix
from .._runtime.compiler import TYPE_CHECKING
from .._store.format import NO_TIME

if TYPE_CHECKING:
    from typing import Any

    from .sieve import Span


class Options:
    def __init__(
        self,
        boxes: bool,
        cache: "int | None",
        check: bool,
        since: "Any",
        until: "Any",
        around: "tuple[int, int] | None",
        decimals: "int | None",
    ) -> None:
        self.boxes = boxes
        self.cache = cache
        self.check = check
        self.span: Span | None = None
        if since is not None or until is not None:
            since = _moment(0 if since is None else since, 0)
            until = _moment(NO_TIME if until is None else until, 999)
            self.span = max(since, (0, 0)), min(until, (NO_TIME - 1, 999))
            if self.span[0] > self.span[1]:
                self.span = (1, 0), (0, 0)  # empty too, and in the range of stored times
        if around is not None:
            lon, lat = around
            check_fix(lon, lat)
        self.around = around
        if decimals is not None and not (isinstance(decimals, int) and -1 <= decimals <= 6):
            raise ValueError("decimals must be -1 to 6")
        self.decimals = decimals


def _moment(time: "Any", millisecond: int) -> "tuple[int, int]":
    seconds, millisecond = time if isinstance(time, tuple) else (time, millisecond)
    if not (isinstance(seconds, int) and isinstance(millisecond, int) and 0 <= millisecond < 1000):
        raise TypeError(
            "a time must be Unix seconds as an int, or a pair of those and milliseconds"
        )
    return seconds, millisecond
