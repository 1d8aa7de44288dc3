"""From a user's choice of modules to those that a board gets."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .._operations import TABLE
from ..errors import InputError

_FOR_RUN = "frames"  # in which results reach the host


def chosen_modules(only: str | Iterable[str], public: Sequence[str]) -> set[str]:
    """The named ones, and those without which `run` could not call them."""
    words = only.split(",") if isinstance(only, str) else only
    names = [name for word in words if (name := str(word).strip())]
    choices = ", ".join(public)
    if not names:
        raise InputError(f"No module is named to deploy; choose from {choices}.")
    modules = {_FOR_RUN}
    for name in names:
        module = name.removeprefix("flashgeo.").replace("-", "_")
        if module not in public:
            raise InputError(f"The library has no public module {name!r}; choose from {choices}.")
        modules.add(module)
        modules.update(*(entry.also_calls for entry in TABLE.values() if entry.module == module))
    return modules
