"""The virtual board: an interpreter in a process of its own, with a folder as its flash."""

from __future__ import annotations

import importlib.util
import os
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO

from ...errors import DeviceError

# Recorded baselines depend on the first, as a method with no budget takes half of the free heap.
JOB_HEAP = "128K"
PROGRAM_HEAP = "256K"

_LOOP = """\
import sys
while True:
    _ = sys.stdin.buffer.readline()
    if not _:
        break
    exec(sys.stdin.buffer.read(int(_)))
    sys.stdout.buffer.write(b"\\4\\4>")
"""


def has_micropython() -> bool:
    """Whether the unix port is installed, which it is only where it has a native emitter."""
    return importlib.util.find_spec("micropython_unix") is not None


class Process:
    """A Channel. `library` holds the package: compiled for the unix port, or else as source."""

    silence = 60.0
    heap = JOB_HEAP  # from the next reset on

    def __init__(self, flash: Path, library: Path, micropython: bool) -> None:
        self.name = "the virtual board"
        self._flash = flash
        self._process: subprocess.Popen[bytes] | None = None
        self._output: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._micropython = micropython
        self._program = f"import sys\nsys.path.insert(0, {str(library)!r})\n{_LOOP}"

    def reset(self) -> None:
        self.close()
        port = ["-m", "micropython_unix", "-X", f"heapsize={self.heap}"] * self._micropython
        self._output = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-X", "utf8", *port, "-c", self._program],
            cwd=self._flash,
            env=os.environ | {"MICROPYPATH": ".frozen"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        threading.Thread(
            target=_pump, args=(self._process.stdout, self._output), daemon=True
        ).start()

    def resync(self) -> None:
        """A process cannot be brought back in step. The next job gets a new one."""
        if self._process:
            self.close()
            raise self._gone()

    def _gone(self) -> DeviceError:
        return DeviceError("The virtual board crashed or hung; report this, with the input.")

    def submit(self, code: bytes) -> None:
        if not (self._process and self._process.stdin):
            raise self._gone()
        try:
            self._process.stdin.write(b"%d\n%b" % (len(code), code))
            self._process.stdin.flush()
        except OSError:
            raise self._gone() from None

    def read(self) -> bytes:
        try:
            data = self._output.get(timeout=0.2)
        except queue.Empty:
            return b""
        if not data:
            self.close()
            raise self._gone()
        return data

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()


def _pump(stream: IO[bytes], output: queue.SimpleQueue[bytes]) -> None:
    with stream:
        while data := os.read(stream.fileno(), 1 << 16):
            output.put(data)
    output.put(b"")
