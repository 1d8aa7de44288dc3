"""What the host must know about an operation, and the values that pass through one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeVar

if TYPE_CHECKING:
    from .dataset import Dataset

_T = TypeVar("_T")

Record = tuple[int, ...]
"""One item that the firmware yields."""

GridPoint = tuple[int, int]
Position = tuple[int | Fraction, int | Fraction]
"""An exact place on the grid. Constructed points have fractional coordinates."""

REPEATS = ("first", "last", "mean")
"""The ways to choose among the readings at one place."""


@dataclass(frozen=True)
class Request:
    """The options of one run, with every place already on the dataset's grid."""

    method: str | None = None
    workspace: int | None = None
    at: GridPoint | None = None
    source: GridPoint | None = None
    target: GridPoint | None = None
    bbox: tuple[int, int, int, int] | None = None
    column: int | None = None
    repeats: str = "first"


def given(option: _T | None) -> _T:
    """An option that the table of operations requires."""
    assert option is not None
    return option


@dataclass(frozen=True)
class Job:
    """A call on the board: `flashgeo.<module>.<function>(dataset, *args)`, which are public.

    The call does all its allocating and returns an iterator of sequences of small ints. Where users
    get an answer in another form, `function` is None, and `flashgeo/_agent/calls.py` adapts that.
    With `budgeted`, the call also gets `workspace=`: the bytes of the budget that the dataset and
    the link leave over, or None if the user named no budget. `imports` are other modules that it
    is known to import. Any more make the board set up twice, to measure them as code.
    """

    module: str
    function: str | None
    args: tuple[int | str | tuple[int, ...] | None, ...] = ()
    budgeted: bool = False
    expected_records: int | None = None
    imports: tuple[str, ...] = ()

    @property
    def public_modules(self) -> tuple[str, ...]:
        """`module` comes last."""
        return *(name for name in self.imports if not name.startswith("_")), self.module


@dataclass(frozen=True)
class Length:
    """A property that is a distance, given as its exact square in grid steps."""

    squared: int | Fraction


@dataclass(frozen=True)
class Place:
    """A property that is a position."""

    position: Position


@dataclass(frozen=True)
class Feature:
    """One piece of a result, on the grid. The writers turn it into the input's coordinates.

    A polygon's ring runs counter-clockwise and does not repeat its first position. `indices` are
    the records that the feature is made from, which the writers name by their input rows.
    """

    shape: Literal["Point", "LineString", "Polygon"]
    positions: Sequence[Position]
    indices: Sequence[int] = ()
    properties: Mapping[str, Length | Place | str | float | None] = field(default_factory=dict)


@dataclass(frozen=True)
class Operation:
    """One row of the table of operations.

    `job` raises InputError for a request that it cannot serve, and `verify` raises
    VerificationError, whatever is wrong with the records.
    """

    job: Callable[[Dataset, Request], Job]
    features: Callable[[Dataset, Request, Sequence[Record]], list[Feature]]
    verify: Callable[[Dataset, Request, Sequence[Record]], None]
