"""Run one job with the heap locked, stream its records, and measure its time and memory."""

import gc
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_on_board = sys.implementation.name == "micropython"
_micropython: "Any" = __import__("micropython") if _on_board else None


def _scrub(depth: int) -> int:
    """Overwrite the stack, where a stale pointer would keep garbage alive and have it counted."""
    return depth and _scrub(depth - 1)


def _used() -> int:
    _scrub(12)
    gc.collect()
    return gc.mem_alloc() if _on_board else 0


def _now() -> "Any":
    if _on_board:
        return time.ticks_ms(), time.ticks_us()
    return time.time()


def _since(start: "Any") -> int:
    """Microseconds. The finer counter wraps after a few minutes."""
    now = _now()
    if not _on_board:
        return int(1e6 * (now - start))
    coarse = time.ticks_diff(now[0], start[0])
    return 1000 * coarse if coarse > 100_000 else time.ticks_diff(now[1], start[1])


def _load(name: str) -> "Any":
    __import__("flashgeo." + name)
    return sys.modules["flashgeo." + name]


def release() -> "tuple[str, str | None]":
    library: Any = __import__("flashgeo")
    return library.__version__, getattr(library, "_build", None)


def run(job: "Any", source: "Any", budget: "int | None", wanted: "Any", lock: bool) -> "Any":
    """Return the measurements; or the least budget that would do, as an int.

    They include how much the heap grew, or None if the lock stopped that.
    """
    base = _used()
    for name in ("dataset", "frames") + tuple(job[0]):
        _load(name)
    for name in job[1]:
        try:
            _load(name)
        except ImportError:  # the source under CPython, or a frozen library, may have other files
            pass
    ready = None
    while ready is None:
        ready = _set_up(job, source, budget, base)
    if isinstance(ready, int):
        return ready
    data, sender, records, setup, workspace, code = ready
    # A Pico's stack holds about 30 calls, so the records are sent from this very frame.
    start = _now()
    before = gc.mem_alloc() if _on_board else 0
    if lock and _on_board:
        _micropython.heap_lock()
    is_whole = False
    try:
        sender.send(records, wanted[0], wanted[1])
        is_whole = True
    except MemoryError:
        if not lock:
            raise
    finally:
        if lock and _on_board:
            _micropython.heap_unlock()
        grown = max(0, gc.mem_alloc() - before) if _on_board else 0
        streaming, read = _since(start), data.bytes_read
        data.close()
    return setup, streaming, workspace, code, grown if is_whole else None, read


def _set_up(job: "Any", source: "Any", budget: "int | None", base: int) -> "Any":
    """None if that imported more, which would count as workspace and as time."""
    modules, _, function, args, budgeted = job
    dataset, frames, module = _load("dataset"), _load("frames"), _load(modules[-1])
    loaded = len(sys.modules)
    gc.collect()  # from here, it overwrites what importing left where `_used` will have its frame
    code = _used()

    start = _now()
    data = dataset.load(*source[0], **source[1])
    ready: Any = None
    try:
        sender = frames.Sender(None, data)
        setup = _since(start)
        shared = _used() - code
        options = {"workspace": budget and budget - shared - 64} if budgeted else {}
        start = _now()
        if function:
            records = getattr(module, function)(data, *args, **options)
        else:
            records = globals()["_" + modules[-1]](sys.modules["flashgeo"], data, *args, **options)
        setup += _since(start)
        ready = workspace = _used() - code
        if len(sys.modules) == loaded and (budget is None or workspace <= budget):
            ready = data, sender, records, setup, workspace, code - base
    except dataset.WorkspaceError as error:
        ready = shared + error.minimum + 64
    finally:
        if not isinstance(ready, tuple):
            data.close()
    return ready if len(sys.modules) == loaded else None
