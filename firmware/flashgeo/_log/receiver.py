"""From sentences to fixes, one for each epoch. The host reads NMEA files with this too."""

from .._runtime.compiler import TYPE_CHECKING, const
from .calendar import DAY, Calendar, day_number
from .fixes import DEGREE
from .sentence import DIGITS, FRACTION, GGA, GLL, GNS, KIND, NEGATIVE, RMC, ZDA, Sentence

if TYPE_CHECKING:
    from collections.abc import Sequence

# What a sentence turns out to be.
NEW = const(0)
AGAIN = const(1)  # the newest fix
LATE = const(2)  # the fix before that
VOID = const(3)
UNREADABLE = const(4)
DATE = const(5)

# Letters, as `Sentence.letters` has them.
_MEASURED = const(1 << 0)  # A
_EAST = const(1 << 4)
_NORTH = const(1 << 13)
_SOUTH = const(1 << 18)
_WEST = const(1 << 22)
_STATUS_VOID = const(1 << 21)  # V
_MODE_NONE = const(1 << 13)  # N
_MODES_MADE_UP = const(1 << 4 | 1 << 12 | 1 << 18)  # Estimated, Manual, Simulated

_LAG = const(2000)  # milliseconds by which one sentence may follow those of the next epoch


class Fix:
    """A position, in units of 10^-7 degrees. What the receiver has not said of it is None.

    `time` is Unix time in whole seconds, with `millisecond` after that. `quality` is GGA's figure,
    `hdop` is in hundredths, and `altitude` is in millimetres above the sea.
    """

    time: "int | None" = None
    millisecond = 0
    quality: "int | None" = None
    satellites: "int | None" = None
    hdop: "int | None" = None
    altitude: "int | None" = None
    _day = -1
    _is_dated = _is_detailed = False

    def __init__(self, lon: int, lat: int, moment: int) -> None:
        self.lon = lon
        self.lat = lat
        self._moment = moment  # the time of day, or -1


class Receiver:
    """Reads NMEA 0183 in a fixed buffer, and makes no garbage but for each new fix.

    With `checksum=False`, a sentence may lack its checksum. A fix is given at its first sentence,
    and the later ones of its epoch fill it in. With `complete`, it is held until it has its date
    and its GGA or GNS sentence, or until the next fix comes.
    """

    def __init__(self, checksum: bool = True, complete: bool = False) -> None:
        self._sentence = Sentence(checksum)
        self._calendar = Calendar()
        self._complete = complete
        self._fix: Fix | None = None
        self._held: Fix | None = None
        self._before = self._made_up = -1  # the times of day of two other epochs
        self._has_fix = False
        self._verdict = -1

    def feed(self, piece: "bytes | str | None") -> "Sequence[Fix]":
        """The fixes that a piece completes. It may be None, part of a line, or several lines."""
        found: Sequence[Fix] = ()
        if isinstance(piece, str):
            piece = piece.encode()
        at = 0
        while piece:
            at = self._sentence.take(piece, at, len(piece))
            if not at:
                break
            self._verdict = self._read()
            held = self._held
            if self._verdict == NEW:
                found = list(found) + [held] if held else found
                held = self._held = self._fix
            if held and (not self._complete or (held._is_dated and held._is_detailed)):
                found = list(found) + [held]
                self._held = None
        return found

    def _read(self) -> int:
        sentence = self._sentence
        kind = sentence.words[KIND]
        moment = self._time_of_day(5 if kind == GLL else 1)
        if kind == ZDA:
            if self._has_fix and moment >= 0:  # until then, a receiver's clock is a guess
                day, month, year = sentence.number(2), sentence.number(3), sentence.number(4)
                self._hear(moment, day_number(year, month, day))
            return DATE
        self._has_fix = self._is_valid(kind, moment)
        if not self._has_fix:
            return VOID
        return self._take_position(kind, moment)

    def _is_valid(self, kind: int, moment: int) -> bool:
        """Whether the sentence says that its position was measured."""
        sentence = self._sentence
        if kind == GGA:
            quality = sentence.number(6)
            modes = _MODE_NONE if quality < 1 else _MEASURED
            if 6 <= quality <= 8:
                modes = _MODES_MADE_UP
        elif kind == GNS:  # a letter for each constellation, of which one good one will do
            modes = sentence.letters(6) or _MODE_NONE
        else:
            status = sentence.letters(2 if kind == RMC else 6)
            if status & _STATUS_VOID or (kind == RMC and not status):
                return False
            modes = sentence.letters(12 if kind == RMC else 7)
            if not modes:  # before NMEA 2.3, only GGA told of dead reckoning
                return moment < 0 or moment != self._made_up
        if modes & ~(_MODE_NONE | _MODES_MADE_UP):
            return True
        if modes & _MODES_MADE_UP:
            self._made_up = moment
        return False

    def _take_position(self, kind: int, moment: int) -> int:
        at = 3 if kind == RMC else 1 if kind == GLL else 2
        # Angles are not small ints, so they are made only for a new fix.
        north = self._angle(at, _NORTH, _SOUTH, 90, False)
        east = self._angle(at + 2, _EAST, _WEST, 180, False)
        if north is None or east is None:
            return UNREADABLE
        if not (north or east):
            self._has_fix = False
            return VOID
        day = self._date() if kind == RMC else -1
        verdict = self._epoch(moment, day)
        if moment >= 0:
            self._hear(moment, day)
        if verdict == NEW:
            verdict = self._begin(at, moment)
        if verdict != LATE and self._fix and (kind == GGA or kind == GNS):
            self._describe(self._fix, kind)
        return verdict

    def _epoch(self, moment: int, day: int) -> int:
        fix = self._fix
        if not fix or moment < 0:
            return NEW
        if moment == fix._moment:
            return NEW if day >= 0 and fix._is_dated and day != fix._day else AGAIN
        return LATE if moment == self._before and (fix._moment - moment) % DAY <= _LAG else NEW

    def _begin(self, at: int, moment: int) -> int:
        lon = self._angle(at + 2, _EAST, _WEST, 180, True) or 0
        lat = self._angle(at, _NORTH, _SOUTH, 90, True) or 0
        last = self._fix
        if last:
            if moment < 0 and lon == last.lon and lat == last.lat:
                return AGAIN
            self._before = last._moment
        fix = self._fix = Fix(lon, lat, moment)
        fix._is_dated = moment < 0  # as well as it ever will be
        if moment >= 0 and self._calendar.day >= 0:
            self._stamp(fix)
        return NEW

    def _hear(self, moment: int, day: int) -> None:
        """Take a sentence's time. Its date also settles that of a fix just before it."""
        calendar, fix = self._calendar, self._fix
        calendar.move_to(moment, day)
        if day >= 0 and fix and not fix._is_dated and calendar.is_near(fix._moment):
            self._stamp(fix)

    def _stamp(self, fix: Fix) -> None:
        fix._day = self._calendar.day_of(fix._moment)
        fix._is_dated = self._calendar.is_sure
        fix.time = fix._day * (DAY // 1000) + fix._moment // 1000
        fix.millisecond = fix._moment % 1000

    def _describe(self, fix: Fix, kind: int) -> None:
        if not fix._is_detailed:
            fix.satellites = self._scaled(7, 1)
            fix.hdop = self._scaled(8, 100)
            fix.altitude = self._scaled(9, 1000)
            fix._is_detailed = True
        if kind == GGA:
            fix.quality = self._scaled(6, 1)

    def _scaled(self, field: int, scale: int) -> "int | None":
        whole, words = self._sentence.number(field), self._sentence.words
        if not 0 <= whole < 1_000_000:
            return None
        step = DEGREE // scale
        size = whole * scale + (words[FRACTION] + step // 2) // step
        return -size if words[NEGATIVE] else size

    def _angle(self, field: int, plus: int, minus: int, most: int, exact: bool) -> "int | None":
        """Degrees and minutes, such as 15112.3456. Unless `exact`, only whether that is not 0."""
        sentence = self._sentence
        whole, side, words = sentence.number(field), sentence.letters(field + 1), sentence.words
        if whole < 0 or words[NEGATIVE] or words[DIGITS] < 3 or (side != plus and side != minus):
            return None
        degrees, part = whole // 100, (whole % 100 * DEGREE + words[FRACTION] + 30) // 60
        if whole % 100 >= 60 or degrees + (part > 0) > most:
            return None
        if not exact:
            return degrees or part
        return (degrees * DEGREE + part) * (1 if side == plus else -1)

    def _time_of_day(self, field: int) -> int:
        """From hhmmss.sss, in milliseconds, or -1."""
        whole, words = self._sentence.number(field), self._sentence.words
        hours, minutes, seconds = whole // 10000, whole // 100 % 100, whole % 100
        if whole < 0 or words[DIGITS] != 6 or hours > 23 or minutes > 59 or seconds > 60:
            return -1
        return ((60 * hours + minutes) * 60 + seconds) * 1000 + words[FRACTION] // 10000

    def _date(self) -> int:
        """From RMC's ddmmyy, for the hundred years since GPS began in 1980."""
        whole = self._sentence.number(9)
        if whole < 0 or self._sentence.words[DIGITS] != 6:
            return -1
        return day_number(1980 + (whole - 80) % 100, whole // 100 % 100, whole // 10000)
