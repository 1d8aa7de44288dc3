"""A board on a pseudo-terminal: the raw REPL in front of the virtual board, over a bad cable."""

import os
import select
import threading
import time
import tty
from contextlib import suppress
from dataclasses import dataclass

BANNER = b"raw REPL; CTRL-B to exit\r\n>"
WINDOW = 4096
RUN = "try:\n exec(%r)\nexcept Exception as e:\n print(repr(e))"


@dataclass
class Fault:
    """What happens to the byte numbered `at`, of those that go to the host or to the board."""

    kind: str
    to_host: bool
    at: int
    byte: int = 0x55


class _Gone(Exception):
    pass


class FaultyBoard:
    """`port` is its name. `sent` is all that it has sent, as it would be with no faults."""

    def __init__(self, process, *faults):
        self.sent, self.received = bytearray(), bytearray()
        self._process, self._faults, self._inbox = process, list(faults), bytearray()
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.port = os.ttyname(self._slave)
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._stopped.set()
        self._thread.join()
        os.close(self._slave)

    def _damage(self, data, history, to_host):
        start, data = len(history), bytearray(data)
        history += data
        for fault in sorted(self._faults, key=lambda fault: -fault.at):
            at = fault.at - start
            if fault.to_host != to_host or not 0 <= at < len(history) - start:
                continue
            if fault.kind == "flip":
                data[at] ^= 1 << fault.byte % 8
            elif fault.kind == "drop":
                del data[at : at + 1 + fault.byte % 2 * fault.byte]
            elif fault.kind == "insert":
                data.insert(at, fault.byte)
            elif fault.kind == "print":
                data[at:at] = b"hello {D} from a timer\r\n"
            elif fault.kind == "repeat":
                data[at:at] = history[max(0, fault.at - 400) : fault.at]
            elif fault.kind == "stall":
                self._stopped.wait(fault.byte / 200)
            elif fault.kind == "hang":
                self._stopped.wait()
            elif fault.kind == "reset":
                self._process.reset()
                raise InterruptedError
            else:
                raise _Gone
        return data

    def _send(self, data):
        data, deadline = self._damage(data, self.sent, True), time.monotonic() + 0.5
        while (
            data and time.monotonic() < deadline
        ):  # a board gives up on a host that is not reading
            if select.select([], [self._master], [], 0.02)[1]:
                with suppress(BlockingIOError):
                    del data[: os.write(self._master, data)]

    def _take(self):
        while not self._inbox:
            if self._stopped.is_set():
                raise _Gone
            if select.select([self._master], [], [], 0.02)[0]:
                self._inbox += self._damage(os.read(self._master, 4096), self.received, False)
        return self._inbox.pop(0)

    def _serve(self):
        self._process.reset()
        with suppress(_Gone):
            while True:
                with suppress(InterruptedError):
                    if self._take() == 1:
                        self._raw_repl()
        os.close(self._master)

    def _raw_repl(self):
        self._send(b"\r\n" + BANNER)
        line = bytearray()
        while (byte := self._take()) != 2:
            if byte not in (1, 3, 4):
                line.append(byte)
                continue
            if byte == 1 and line == b"\5A":
                self._run(self._paste())
            elif byte == 1:
                self._send(BANNER)
            elif byte == 4 and line:
                self._send(b"OK")
                self._run(line)
            elif byte == 4:
                self._process.reset()
                self._send(b"OK\r\nMPY: soft reboot\r\n" + BANNER)
            line.clear()

    def _paste(self):
        self._send(b"R\1" + WINDOW.to_bytes(2, "little") + b"\1")
        code = bytearray()
        while (byte := self._take()) not in (3, 4):
            code.append(byte)
            if not len(code) % WINDOW:
                self._send(b"\1")
        self._send(b"\4")
        return code if byte == 4 else b"print('KeyboardInterrupt')"

    def _run(self, code):
        self._process.submit((RUN % bytes(code)).encode())
        output = b""
        while not output.endswith(b"\4\4>"):
            output += self._process.read()
        self._send(output)
