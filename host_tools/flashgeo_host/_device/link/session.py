"""Requests to the agent on a board, each checked both ways and repeated if it is damaged."""

from __future__ import annotations

import ast
import re
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import flashgeo

from ..._toolchain.syntax import stripped, text_of
from ...errors import DeviceError
from .channel import Channel, Garbled

Listener = Callable[[bytes], bool]
"""Takes output as it comes, and says whether it held a sign of life."""

_TRIES, _SILENCES = 5, 2
_REPLY = re.compile(rb"=fg (\d+) ([^\r\n]*)\r*\n")
_KEPT = 1 << 16


class BoardError(DeviceError):
    """Code on the board raised an exception."""

    def __init__(self, kind: str, text: str) -> None:
        super().__init__(f"The board raised {kind} ({text}); report this, with the input.")
        self.kind, self.text = kind, text


class _Lost(Exception):
    """No sound reply came."""


@cache
def agent_source(part: str) -> bytes:
    path = Path(flashgeo.__file__).parent / "_agent" / f"{part}.py"
    return text_of(stripped(path.read_bytes(), path.name)).replace("    ", " ").encode()


class Session:
    """Arguments reach the board only as literals, so a user's text is never taken for code."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self._number = 0
        self._parts: set[str] = set()
        self._in_step = True

    def restart(self) -> None:
        """Empty the board's heap before the next request."""
        self._parts.clear()

    def call(self, part: str, function: str, *args: object, blob: bytes = b"") -> Any:
        """Call a function of a part of the agent. A `blob` is its last argument."""
        self.install(part)
        return self._request(_spell(function, args, blob), blob)

    def stream(self, part: str, function: str, *args: object, listener: Listener) -> Any:
        """Call a function that writes frames. If the reply is lost it does not run again."""
        self.install(part)
        return self._request(_spell(function, args, b""), b"", listener)

    def execute(self, source: str, patience: float) -> Any:
        """Run code that may be silent for `patience` seconds, and return its `result`."""
        self.install("serve")
        request = "(lambda scope: exec(blob, scope) or scope.get('result'))({})"
        return self._request(request, source.encode(), patience=patience)

    def install(self, part: str) -> None:
        """Send a part of the agent, unless the board has it since its last start."""
        if not self._parts:
            self._start()
            self._parts.add("serve")
        if part not in self._parts:
            self._request("exec(blob, globals())", agent_source(part))
            self._parts.add(part)

    def _start(self) -> None:
        source = agent_source("serve")
        check = f"__import__('binascii').crc32(_) == {zlib.crc32(source)}"
        for _ in range(_TRIES):
            with suppress(Garbled, _Lost):
                self._get_in_step()
                self._in_step = False
                self.channel.reset()
                self._in_step = True
                code = f"_ = {source!r}\nif {check}: exec(_)\n{self._wrap('0', b'')}"
                self._exchange(code, None, self.channel.silence)
                return
        raise DeviceError(
            f"MicroPython on {self.channel.name} does not start cleanly; check the cable, and "
            "that its boot.py ends."
        )

    def _get_in_step(self) -> None:
        if not self._in_step:
            self.channel.resync()
            self._in_step = True

    def _wrap(self, request: str, blob: bytes) -> str:
        self._number += 1
        text = request.encode()
        crc = zlib.crc32(blob, zlib.crc32(text, self._number))
        return f"_fg({self._number},{crc},{text!r},{blob!r})"

    def _request(
        self, request: str, blob: bytes, listener: Listener | None = None, patience: float = 0
    ) -> Any:
        code, name = self._wrap(request, blob), self.channel.name
        silences = resets = 0
        for _ in range(_TRIES):
            try:
                self._get_in_step()
                return self._exchange(code, listener, max(patience, self.channel.silence))
            except Garbled:
                self._in_step = False
            except _Lost as lost:
                output, ended = lost.args
                silences += not ended
                resets += b"'_fg' isn't defined" in output
            if silences == _SILENCES or resets == 2:
                break
        self.restart()
        if resets:
            raise DeviceError(f"The board on {name} reset itself; check its power and watchdog.")
        if silences:
            raise DeviceError(f"The board on {name} stopped answering; reset it.")
        raise DeviceError(f"The link to {name} keeps damaging data; check the cable.")

    def _exchange(self, code: str, listener: Listener | None, patience: float) -> Any:
        self._in_step = False
        self.channel.submit(code.encode())
        output, reply = b"", None
        deadline = time.monotonic() + patience
        while not self._in_step and time.monotonic() < deadline:
            data = self.channel.read()
            output = output[-_KEPT:] + data
            recent = output[-len(data) - 3 :] if data else b""
            if (listener and listener(data)) or b"=fg" in recent:
                deadline = time.monotonic() + patience
            if reply is None and b"\n" in data and (reply := self._find_reply(output)):
                deadline = time.monotonic() + self.channel.silence / 4
            self._in_step = output.endswith(b"\4>") and output.count(b"\4") > 1
        if reply is None:
            raise _Lost(output, self._in_step)
        if reply[2]:
            raise BoardError(*reply[2])
        return reply[1]

    def _find_reply(self, output: bytes) -> Any:
        for crc, text in _REPLY.findall(output):
            if b"%d" % zlib.crc32(text) == crc:
                try:
                    reply = ast.literal_eval(text.decode(errors="replace"))
                except (ValueError, SyntaxError):
                    raise BoardError("TypeError", "the result is not made of literals") from None
                if reply[0] == self._number:
                    return reply
        return None


def _spell(function: str, args: tuple[object, ...], blob: bytes) -> str:
    return f"{function}({''.join(f'{arg!a},' for arg in args)}{'blob' if blob else ''})"
