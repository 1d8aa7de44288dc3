"""Get a MicroPython image from a file or a URL."""

from __future__ import annotations

import hashlib
import http.client
import logging
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ..._files import cache_directory, read_bytes, write_bytes
from ...errors import InputError

_log = logging.getLogger("flashgeo")

_MAX_BYTES = 32 << 20
_TIMEOUT_SECONDS = 30

_T = TypeVar("_T")


def obtain(location: str, prepare: Callable[[bytes], _T]) -> _T:
    """Return `prepare(image)`. A download is kept for next time only if `prepare` accepts it."""
    if not location.startswith(("http://", "https://")):
        return prepare(read_bytes(location))
    kept = cache_directory() / "images" / hashlib.sha256(location.encode()).hexdigest()[:32]
    if kept.is_file():
        return prepare(read_bytes(kept))
    image = _download(location)
    prepared = prepare(image)
    with suppress(OSError, InputError):  # a read-only home costs only a second download
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(kept, image)
    return prepared


def _download(url: str) -> bytes:
    _log.info("Downloading %s.", url)
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            image: bytes = response.read(_MAX_BYTES + 1)
            promised = int(response.headers.get("Content-Length", len(image)))
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise _failure(url, getattr(error, "reason", error)) from None
    if len(image) > _MAX_BYTES:
        raise _failure(url, "it is larger than any board's flash")
    if len(image) != promised:
        raise _failure(url, f"it ended after {len(image):,} of {promised:,} bytes")
    return image


def _failure(url: str, reason: object) -> InputError:
    return InputError(f"Cannot download {url} ({reason}); get the image and pass --image FILE.")
