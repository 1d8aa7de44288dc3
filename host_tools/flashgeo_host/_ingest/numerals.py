"""Numbers as people and spreadsheets write them, read exactly."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction

from .._model.grid import scaled_decimal, to_decimal
from .._model.projection import FIX_DECIMALS
from ..errors import InputError

_PLAIN = re.compile(r"[+-]?(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})")
_GRAMMARS = {
    mark: re.compile(
        rf"[+-]?(?=\{mark}?\d)(?:\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])"
        rf"(?:\d\d(?P=group))*\d{{3}}(?:(?P=group)\d{{3}})*)(?:\{mark}\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
    | {"\u2032": "'", "\u2033": '"', "\u201d": '"', "\xba": "\xb0", "\uff0d": "-", "\uff0e": "."}
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_PART = r"(\d{1,3}(?:[.,]\d{1,20})?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?: ?(\xb0))?(?: ?(?<=[\xb0 ]){_PART} ?'?(?: ?(?<=[' ]){_PART} ?"
    r"(?:\"|'')?)?)? ?([NSEW]?)",
    re.IGNORECASE,
)
_MISSING = frozenset(
    ["", "-", "--", "?", "na", "n/a", "#n/a", "nan", "-nan", "nil", "null", "none", "<na>", "\\n"]
)


def tidy(cell: str) -> str:
    """A cell without padding, typographic signs, or the marks that keep it text in Excel."""
    text = (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'")


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return tidy(cell).casefold() in _MISSING


def number(value: object) -> Decimal | None:
    """A finite number in range, from a Python or NumPy number or from text with a decimal point."""
    if isinstance(value, Fraction):
        value = Context(prec=60).divide(value.numerator, value.denominator)
    elif isinstance(value, int) and value.bit_length() > 400:
        return None
    text = str(value)
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    try:
        return to_decimal(text)
    except InputError:
        return None


def readings(cell: str) -> dict[str, Decimal]:
    """What a cell means with each decimal mark under which it is a number."""
    text, found = tidy(cell), {}
    for mark, grammar in _GRAMMARS.items():
        if match := grammar.fullmatch(text):
            value = number(text.replace(match["group"] or " ", "").replace(mark, "."))
            if value is not None:
                found[mark] = value
    return found


def is_number(cell: str) -> bool:
    """Whether a cell could be a coordinate."""
    return bool(readings(cell)) or angle(cell) is not None


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks for which some cell, such as 1,5, can only be read with that mark."""
    return {next(iter(found)) for cell in cells if len(found := readings(cell)) == 1}


def plain_column(cells: list[str]) -> list[Decimal] | None:
    """The numbers of a column in which every cell is digits with at most a decimal point."""
    return list(map(Decimal, cells)) if all(map(_PLAIN.fullmatch, cells)) else None


def angle(cell: str) -> tuple[Decimal, str] | None:
    """Degrees written with a degree sign or a hemisphere, and that hemisphere's letter if any."""
    match = _ANGLE.fullmatch(tidy(cell))
    if not match:
        return None
    before, degrees, degree_sign, minutes, seconds, after = match.groups()
    side = (before + after).upper()
    if len(side) > 1 or not (degree_sign or side.isalpha()):
        return None
    value = Decimal(degrees.replace(",", "."))
    if minutes:
        parts = [Fraction(part.replace(",", ".")) for part in (minutes, seconds or "0")]
        if max(parts) >= 60 or not degrees.isdigit():
            return None
        value = nearest_fix(Fraction(value) + parts[0] / 60 + parts[1] / 3600)
    return (value.copy_negate() if side in ("-", "S", "W") else value), side.strip("+-")


def nearest_fix(degrees: Fraction) -> Decimal:
    """Non-negative degrees to the precision of a fix. A half goes up, as it does on the board."""
    return scaled_decimal(int(degrees * 10**FIX_DECIMALS + Fraction(1, 2)), FIX_DECIMALS)
