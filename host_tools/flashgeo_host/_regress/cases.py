"""Read a TOML list of cases. docs/regression.md has the keys."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from .._api.plan import Question, is_on_board
from .._files import read_bytes
from .._ingest.readers.text import decode
from ..errors import InputError

_RENAMED = {"from": "start", "to": "end", "as": "kind"}
_RAM_SLACK = 64
_TEXT, _FLAG, _PLACE, _NAME = (str,), (bool,), (str, list), (str, int)
_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(("name", "operation", "input", "method", "value", "repeats", "as"), _TEXT),
    **dict.fromkeys(("encoding", "delimiter", "decimal-mark"), _TEXT),
    **dict.fromkeys(("boxes", "planar", "geographic", "keep-order", "skip-invalid"), _FLAG),
    **dict.fromkeys(("at", "from", "to", "bbox"), _PLACE),
    **dict.fromkeys(("workspace", "x", "y", "time", "select"), _NAME),
    **dict.fromkeys(("since", "until"), (str, datetime)),
    **dict.fromkeys(("decimals", "ram-slack"), (int,)),
}


@dataclass(frozen=True)
class Case:
    name: str
    operation: str
    source: str | Path
    options: dict[str, Any]
    ram_slack: int


def read_cases(path: Path) -> list[Case]:
    guesses: list[str] = []
    text = decode(read_bytes(path), None, guesses)
    if guesses:
        raise InputError(f"{path} is not in UTF-8, as TOML must be; save it so.")
    try:
        document = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML ({error}); correct it.") from None
    tables = document.pop("case", None)
    if document or not tables or not isinstance(tables, list):
        raise InputError(f"{path} must hold [[case]] tables and nothing else; correct it.")
    cases: dict[str, Case] = {}
    for number, table in enumerate(tables, 1):
        try:
            case = _case(table, path.parent)
            if cases.setdefault(case.name, case) is not case:
                raise InputError(f"An earlier case is called {case.name!r} too; give each a name.")
        except InputError as error:
            raise InputError(f"Case {number} of {path}: {error}") from None
    return list(cases.values())


def _case(table: object, folder: Path) -> Case:
    if not isinstance(table, dict) or not {"operation", "input"} <= table.keys():
        raise InputError("It lacks an operation or an input; give both.")
    for key, value in table.items():
        if key not in _TYPES:
            raise InputError(f"There is no key {key!r}; use {', '.join(_TYPES)}.")
        if type(value) not in _TYPES[key]:
            raise InputError(f"{key} cannot be {value!r}; give a {_TYPES[key][0].__name__}.")
    options = {_RENAMED.get(key, key.replace("-", "_")): value for key, value in table.items()}
    operation, source = options.pop("operation"), options.pop("input")
    name = options.pop("name", f"{operation} {source}")
    slack = options.pop("ram_slack", _RAM_SLACK)
    if "planar" in options:
        options["geographic"] = not options.pop("planar")
    Question(operation, options)
    return Case(name, operation, source if is_on_board(source) else folder / source, options, slack)
