"""Recorded results and RAM figures. docs/regression.md has the file's format."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path
from typing import Any

from .._api.result import Result
from .._files import read_bytes, write_bytes
from ..errors import InputError

_FORMAT = 1
# Marks RAM figures that were recorded once operations took more by default, to be faster.
_EDITION = {"edition": 2}
_RAM = ("workspace_bytes", "allocated_bytes")


def _lines(result: Result) -> list[str]:
    """The lines of the CSV output, sorted where their order is no part of the result."""
    lines = [line.rstrip("\n") for line in result._lines("csv")][1:]
    return sorted(lines) if result._plan.entry.corners else lines


class Baseline:
    """Results hold on every device. RAM figures hold for the platform that they came from."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._cases: dict[str, Any] = _read(path) if path.exists() else {}

    def record(self, name: str, platform: str, result: Result) -> None:
        case = self._cases.setdefault(name, {"result": [], "ram": {}})
        case["result"] = _lines(result)
        if result.stats["workspace_bytes"] is not None:
            case["ram"][platform] = {key: result.stats[key] for key in _RAM} | _EDITION

    def knows_ram(self, name: str, platform: str) -> bool:
        return platform in self._cases[name]["ram"]

    def outgrown(self, name: str, platform: str, result: Result, slack: int) -> int | None:
        """The workspace that a figure of the first release allows, if this result took more."""
        ram = self._cases.get(name, {}).get("ram", {}).get(platform)
        if ram is None or ram.keys() & _EDITION.keys():
            return None
        allowed: int = ram["workspace_bytes"] + slack
        return allowed if (result.stats["workspace_bytes"] or 0) > allowed else None

    def differences(self, name: str, platform: str, result: Result, slack: int) -> list[str]:
        """A sentence for each way in which a result departs from the record."""
        if name not in self._cases:
            return ["The baseline has no such case; add it with --record."]
        case, faults = self._cases[name], []
        old, new = case["result"], _lines(result)
        for verb, lines in (
            ("lost", Counter(old) - Counter(new)),
            ("gained", Counter(new) - Counter(old)),
        ):
            if lines:
                faults.append(f"The result {verb} {lines.total():,} lines, such as {min(lines)}.")
        if old != new and not faults:
            faults.append("The result's lines come in another order.")
        for key, allowed in zip(_RAM, (slack, 0), strict=True):
            before, now = case["ram"].get(platform, {}).get(key), result.stats[key]
            if before is not None and now > before + allowed:
                faults.append(f"{key} rose from {before:,} to {now:,}.")
        return faults

    def save(self) -> None:
        text = json.dumps({"format": _FORMAT, "cases": self._cases}, indent=1, sort_keys=True)
        write_bytes(self._path, text.encode() + b"\n")


def _read(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(read_bytes(path))
        if document["format"] > _FORMAT:
            raise InputError(f"The baseline {path} is of a newer release; upgrade flashgeo.")
        cases: dict[str, Any] = document["cases"]
        if all(
            all(isinstance(line, str) for line in case["result"])
            and all(isinstance(ram[key], int) for ram in case["ram"].values() for key in _RAM)
            for case in cases.values()
        ):
            return cases
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(f"{path} is not a sound baseline; restore it, or delete it and --record.")
