"""Keep what is slow to build in the user's cache directory."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from contextlib import suppress

from .._files import cache_directory, write_bytes
from ..errors import InputError


def cached(folder: str, inputs: object, make: Callable[[], bytes]) -> bytes:
    """What `make` gives, which must depend on nothing but what `repr(inputs)` shows."""
    kept = cache_directory() / folder / hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]
    with suppress(OSError):
        return kept.read_bytes()
    made = make()
    with suppress(OSError, InputError):  # a read-only home costs only a second build
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(kept, made)
    return made
