"""The date of a fix. Most sentences have only a time of day, and may come before any date."""

import time

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import MAX_INT

if TYPE_CHECKING:
    from collections.abc import Callable

DAY = const(86_400_000)  # milliseconds, as are all times of day
_NEAR = const(60_000)  # a date this fresh is beyond doubt

# The board's count of milliseconds. A PC reads files, whose pace says nothing, and gets 0.
_ticks: "Callable[[], int]" = getattr(time, "ticks_ms", int)


def day_number(year: int, month: int, day: int) -> int:
    """Days since 1970, or -1 if there is no such date that a record could hold."""
    leap = year % 4 == 0 and year != 2100
    longest = 28 + leap if month == 2 else 30 + (month + month // 8 & 1)
    if not (1970 <= year <= 2105 and 1 <= month <= 12 and 1 <= day <= longest):
        return -1
    if month < 3:  # count from March, so that a leap day comes last
        year, month = year - 1, month + 12
    leap_days = year // 4 - year // 100 + year // 400
    return 365 * year + leap_days + (153 * month - 457) // 5 + day - 719_469


class Calendar:
    """Carries the last date that was heard on to later times of day, across midnight too."""

    def __init__(self) -> None:
        self.day = -1
        self.is_sure = False
        self._moment = self._heard = 0

    def move_to(self, moment: int, day: int) -> None:
        """Go on to a time of day, with its date or -1. A pause may have lasted days."""
        now = _ticks()
        if day >= 0:
            self.day, self.is_sure = day, True
        elif self.day >= 0:
            if not self.is_near(moment) or now - self._heard & MAX_INT > _NEAR:
                self.is_sure = False
            self.day = self.day_of(moment)
        self._moment, self._heard = moment, now

    def is_near(self, moment: int) -> bool:
        return self._step_to(moment) <= _NEAR

    def day_of(self, moment: int) -> int:
        return self.day + (self._moment + self._step_to(moment) - moment) // DAY

    def _step_to(self, moment: int) -> int:
        """Time runs forward, but for a sentence that is a little late."""
        return (moment - self._moment + _NEAR) % DAY - _NEAR
