"""Board profiles: one TOML file for each board, named as `--board` names it."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError

_PACKAGED = Path(__file__).parents[1] / "boards"
DIRECTORY = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[3] / "boards"
"""Inside the package when it came from a wheel, and at the top of a checkout otherwise."""


@dataclass(frozen=True)
class Uf2:
    """How a board that appears as a USB drive is flashed."""

    drive_id: str
    families: list[int]
    machine: str
    filesystem_end: int


@dataclass(frozen=True)
class Esptool:
    """How a board with Espressif's serial bootloader is flashed."""

    chip_id: int
    offset: int


@dataclass(frozen=True)
class Profile:
    name: str
    title: str
    chip: str
    architecture: str
    tested: str
    image: str
    filesystem_start: int
    loader: Uf2 | Esptool


def names() -> list[str]:
    return sorted(path.stem for path in DIRECTORY.glob("*.toml"))


def profile(name: str) -> Profile:
    if name not in names():
        raise InputError(f"There is no board {name!r}: choose from {', '.join(names())}.")
    fields = tomllib.loads((DIRECTORY / f"{name}.toml").read_text(encoding="utf-8"))
    loader = Uf2(**fields.pop("uf2")) if "uf2" in fields else Esptool(**fields.pop("esptool"))
    return Profile(name=name, loader=loader, **fields)
