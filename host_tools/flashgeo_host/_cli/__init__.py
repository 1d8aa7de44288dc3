"""The `flashgeo` command: a thin layer over the host API."""

from __future__ import annotations

import io
import logging
import os
import signal
import sys
from collections.abc import Sequence

from ..errors import FlashgeoError
from .arguments import parse

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = parse(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may be beyond the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    log, handler = logging.getLogger("flashgeo"), logging.StreamHandler(sys.stderr)
    log.setLevel(logging.WARNING if options.quiet else logging.INFO)
    log.addHandler(handler)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so the board is stopped
    try:
        from . import commands

        getattr(commands, options.command)(options)
        sys.stdout.flush()
    except FlashgeoError as error:
        print(f"flashgeo: {error}", file=sys.stderr)
        return error.exit_status
    except BrokenPipeError:
        # The reader has what it wants. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"flashgeo: The system refused ({error}); correct that and retry.", file=sys.stderr)
        return FlashgeoError.exit_status
    except KeyboardInterrupt:
        print("flashgeo: Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, before)
        log.removeHandler(handler)
    return 0
