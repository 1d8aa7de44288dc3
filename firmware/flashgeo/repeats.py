"""The reading that stands for a place which was visited more than once."""

from array import array

from ._runtime.compiler import TYPE_CHECKING
from ._search.repeats import DENOMINATOR, NUMERATOR, check_choice, reading_at
from ._search.walk import TRAIL_WORDS

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("reading",)


def reading(points: "Dataset", index: int, column: int = 0, repeats: str = "first") -> "int | None":
    """The "first", the "last" or the "mean" of the readings of all records at one record's place.

    Missing ones are passed over, and None means that there is no other. First and last go by index.
    A mean is rounded to the column's own steps, and a half goes up. The first call on a dataset
    allocates the workspace.
    """
    check_choice(points, column, repeats)
    trail = points._shared(_trail)
    whole = reading_at(points, trail, index, column, repeats)
    if whole is not None and 2 * trail[NUMERATOR] >= trail[DENOMINATOR]:
        return whole + 1
    return whole


def _trail(points: "Dataset") -> "array[int]":
    return array("I", bytes(4 * TRAIL_WORDS))
