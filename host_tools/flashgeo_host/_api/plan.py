"""From a user's words to a dataset, a request on its grid, and the job for a board."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any

from .._ingest.columns import find_column
from .._ingest.options import ReadOptions
from .._ingest.pack import Loaded, load, locate_all
from .._ingest.span import span_of
from .._model.codec import encode
from .._model.dataset import Dataset
from .._model.grid import Grid, Number, exact
from .._model.operation import REPEATS, GridPoint, Job, Request
from .._model.projection import FIX_DECIMALS, TOLERATED_DISTORTION
from .._operations import Entry, find
from ..errors import InputError

_log = logging.getLogger("flashgeo")

# The API's name for each option that the command spells otherwise.
_SPELLING = {"start": "from", "end": "to"}
_QUERIES = ("at", "start", "end", "bbox", "value", "repeats")
_READING = frozenset(field.name for field in fields(ReadOptions))
_SIZE = re.compile(r"(\d{1,12})\s*(?:([km])i?)?b?", re.IGNORECASE | re.ASCII)


def say(notes: Iterable[str]) -> None:
    for note in notes:
        _log.info("%s", note)


def is_on_board(source: object) -> bool:
    return isinstance(source, str) and source.startswith(":")


def read_options(options: Mapping[str, Any]) -> ReadOptions:
    if unknown := options.keys() - _READING:
        raise InputError(f"There is no option {min(unknown)!r}; see the manual for the names.")
    values = options.get("values")
    values = (values,) if isinstance(values, str) else values and tuple(values)
    return ReadOptions(**{**options, "values": values})


def packed(source: object, options: Mapping[str, Any]) -> bytes:
    loaded = load(source, read_options(options))
    say(loaded.notes)
    return encode(loaded.dataset)


@dataclass(frozen=True)
class Plan:
    """All that is settled before a board computes.

    `name` is the dataset's, if a board has it, and `opening` makes `load` there give its records.
    """

    entry: Entry
    dataset: Dataset
    request: Request
    job: Job
    boxes: bool
    notes: list[str]
    name: str | None = None
    opening: Mapping[str, object] = field(default_factory=dict)

    def staged(self) -> bytes:
        """What a board needs of the host's dataset. Rows and times have done their work here."""
        plain = replace(self.dataset, rows=None, is_log=False, fixes=None)
        return encode(replace(plain, times=None, has_milliseconds=False))


class Question:
    """An operation and its options, checked as far as they can be without the data."""

    def __init__(self, operation: str, options: Mapping[str, Any]) -> None:
        self._entry = entry = find(operation)
        rest = {name: value for name, value in options.items() if value is not None}
        self._boxes = bool(rest.pop("boxes", True))
        self._request = Request(rest.pop("method", None), _bytes(rest.pop("workspace", None)))
        if self._request.method not in (None, *entry.methods):
            remedy = f"choose from {', '.join(entry.methods)}" if entry.methods else "leave it out"
            raise InputError(f"{operation} has no method {self._request.method!r}; {remedy}.")
        for name in _QUERIES:
            flag = _SPELLING.get(name, name)
            if name not in rest and flag in entry.needs:
                form = " COLUMN" if name == "value" else "=X,Y"
                raise InputError(f"{operation} needs --{flag}; give --{flag}{form}.")
            if name in rest and flag not in entry.needs + entry.allows:
                raise InputError(f"{operation} takes no --{flag}; leave it out.")
        if "repeats" in rest:
            if rest["repeats"] not in REPEATS:
                raise InputError(f"--repeats is not one of {', '.join(REPEATS)}; choose one.")
            self._request = replace(self._request, repeats=rest.pop("repeats"))
        self._value = str(rest.pop("value")) if "value" in rest else None
        self._places = {
            name: _places(rest.pop(name), _SPELLING.get(name, name))
            for name in _QUERIES
            if name in rest
        }
        self._queries = [place for places in self._places.values() for place in places]
        self._reading = read_options(rest)

    def plan(self, source: object) -> Plan:
        """Read a source on the host, packing no more of it than the operation needs."""
        reading = replace(self._reading, values=() if self._value is None else (self._value,))
        if reading.time is None and not reading.has_span:
            reading = replace(reading, time="")
        kinds, queries = self._entry.kinds, self._queries
        loaded = load(source, reading, want=kinds, include=queries, to_compute=True)
        return self._finish(loaded.dataset, loaded.queries, loaded.notes)

    def plan_as_packed(self, source: object, name: str | None = None) -> Plan:
        """Use the dataset that a board holds, so that its indices mean the same here."""
        if name is None:
            loaded = load(source, self._reading, to_compute=True)
        else:
            loaded = load(source, self._as_stored(), include=self._queries, to_compute=True)
        dataset, notes = loaded.dataset, loaded.notes
        if dataset.kind not in self._entry.kinds:
            kind = self._entry.kinds[0]
            raise InputError(
                f"The dataset's kind is {dataset.kind}, and {self._entry.name} needs {kind}; "
                f"pack its source again with --as {kind}."
            )
        if name is None:
            return self._finish(dataset, locate_all(dataset, self._queries, notes), notes)
        plan = self._finish(dataset, loaded.queries, notes)
        imports = plan.job.imports + _readers(dataset, self._reading.has_span)
        job = replace(plan.job, imports=imports)
        return replace(plan, job=job, name=name, opening=self._opening(loaded))

    def _as_stored(self) -> ReadOptions:
        kept = "geographic", "decimals", "since", "until"
        return ReadOptions(**{name: getattr(self._reading, name) for name in kept})

    def _opening(self, loaded: Loaded) -> dict[str, object]:
        since, until = (
            None if end is None else divmod(end, 1000) for end in span_of(self._reading)
        )
        opening: dict[str, object] = {"since": since, "until": until, "around": loaded.around}
        if loaded.dataset.fixes is not None:
            opening["decimals"] = self._reading.decimals
        return {name: value for name, value in opening.items() if value is not None}

    def _finish(self, dataset: Dataset, points: list[GridPoint], notes: list[str]) -> Plan:
        if "bbox" not in self._places:
            notes += [note for point in points if (note := _far_note(dataset.grid, point))]
        say(notes)
        found = dict(zip(self._places, points, strict=False))
        request = replace(
            self._request, at=found.get("at"), source=found.get("start"), target=found.get("end")
        )
        if "bbox" in found:
            (x0, y0), (x1, y1) = points
            if x0 >= x1 or y0 >= y1:
                within = ", within half a turn of the data" if dataset.grid.geographic else ""
                raise InputError(f"--bbox has no area; give the lower left corner first{within}.")
            request = replace(request, bbox=(x0, y0, x1, y1))
        if self._value is not None:
            names = [column.name for column in dataset.columns]
            request = replace(request, column=names.index(find_column(names, self._value)))
        job = self._entry.load().job(dataset, request)
        return Plan(self._entry, dataset, request, job, self._boxes, notes)


def _readers(dataset: Dataset, has_span: bool) -> tuple[str, ...]:
    """The modules that `load` may import on a board for this dataset."""
    names = ["_views.view"] if dataset.is_log or dataset.times is not None else []
    if dataset.fixes is not None:
        names += ["_views.projected", "_log.earth"]
    if has_span or (dataset.is_log and dataset.rows is not None):
        names.append("_views.selected")
    return tuple(names)


def _far_note(grid: Grid, point: GridPoint) -> str | None:
    """A warning for a query so far from the projection's centre that distances to it are off."""
    if grid.projection is None:
        return None
    lon, lat = map(float, grid.to_input(*point, wrap=False))
    lon0, lat0 = (part / 10**FIX_DECIMALS for part in (grid.projection.lon0, grid.projection.lat0))
    error = grid.projection.distortion(min(lat, lat0), max(lat, lat0), abs(lon - lon0))
    if error <= TOLERATED_DISTORTION:
        return None
    return f"Distances from {grid.describe(*point)} to the data may be off by {error:.1%}."


def _bytes(size: object) -> int | None:
    if size is None:
        return None
    match = _SIZE.fullmatch(str(size).strip())
    if not match:
        raise InputError(f"--workspace {str(size)[:40]!r} is no size; write one such as 16k.")
    return min(int(match[1]) << {"": 0, "k": 10, "m": 20}[(match[2] or "").lower()], 1 << 29)


def _places(given: Any, flag: str) -> list[tuple[Number, Number]]:
    """The points in text such as "1,2", in a sequence of numbers, or in a Shapely point."""
    form = "X0,Y0,X1,Y1" if flag == "bbox" else "X,Y"
    if hasattr(given, "__geo_interface__"):
        given = given.__geo_interface__.get("coordinates", ())
    parts = given.split(",") if isinstance(given, str) else given
    numbers = list(parts) if isinstance(parts, Iterable) else []
    if len(numbers) != form.count(",") + 1:
        raise InputError(f"--{flag} is not of the form {form}; write numbers with decimal points.")
    numbers = [n if isinstance(n, Fraction) else str(n).strip() for n in numbers]
    for number in numbers:
        exact(number)
    return list(zip(numbers[::2], numbers[1::2], strict=True))
