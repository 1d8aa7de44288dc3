"""A board on a serial port or URL. This is the only module that uses mpremote."""

from __future__ import annotations

import errno
import io
import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress

import serial
import serial.tools.list_ports
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from ...errors import DeviceError, InputError
from .channel import Garbled

_GREETINGS = 3


class _Transport(SerialTransport):  # type: ignore[misc]
    """mpremote's transport, with deadlines of our choice and a prompt that we may have read."""

    patience = 0.0
    prompted = False

    def read_until(self, _: int, ending: bytes, **__: object) -> bytes:
        prompted, self.prompted = self.prompted, False
        data = b">" if prompted and ending == b">" else b""
        deadline = time.monotonic() + self.patience
        while not data.endswith(ending) and time.monotonic() < deadline:
            data = data[-200:] + self.serial.read(1)
        return data


class Port:
    """A Channel. `name` is whatever `mpremote connect` takes."""

    def __init__(self, name: str, silence: float) -> None:
        self.name = find_port(name)
        self.silence = silence
        try:
            self._transport = _Transport(self.name, timeout=min(silence / 4, 2))
        except TransportError:
            raise _diagnose(self.name) from None
        except ValueError as error:
            raise InputError(f"{name!r} is no device ({error}); correct --device.") from None
        self._serial = self._transport.serial
        if not self.name.startswith("rfc2217:"):  # which has no such setting
            self._serial.write_timeout = silence
        try:
            self._greet()
        except BaseException:
            self.close()
            raise

    def _greet(self) -> None:
        for _ in range(_GREETINGS):
            with suppress(Garbled):
                return self.resync()
        raise DeviceError(
            f"No MicroPython answers on {self.name}; reset the board, or install MicroPython with "
            "`flashgeo flash`."
        )

    @contextmanager
    def _talking(self, patience: float) -> Iterator[None]:
        self._transport.patience = patience
        try:
            with redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
                yield
        except (TransportError, struct.error, serial.SerialTimeoutException):
            raise Garbled from None
        except OSError:
            raise self._gone() from None

    def _gone(self) -> DeviceError:
        return DeviceError(f"{self.name} was unplugged or reset; check the cable and the power.")

    def reset(self) -> None:
        with self._talking(self.silence):  # the user's boot.py runs here
            self._transport.enter_raw_repl(soft_reset=True)

    def resync(self) -> None:
        with self._talking(self.silence / 4):
            self._transport.use_raw_paste = True
            self._transport.enter_raw_repl(soft_reset=False)

    def submit(self, code: bytes) -> None:
        with self._talking(self.silence / 4):
            self._transport.exec_raw_no_follow(code)
        self._transport.prompted = True

    def read(self) -> bytes:
        try:
            data: bytes = self._serial.read(max(1, self._serial.in_waiting))
            while len(data) < 4096 and (waiting := self._serial.in_waiting):
                data += self._serial.read(waiting)
        except OSError:
            raise self._gone() from None
        return data

    def close(self) -> None:
        with suppress(OSError):
            self._serial.write(b"\r\x03")
            self._transport.exit_raw_repl()
        with suppress(OSError):
            self._transport.close()
        self._serial.close()


def find_port(name: str) -> str:
    """The port that "auto" or "id:SERIAL" stands for. Any other name is one already."""
    if name != "auto" and not name.startswith("id:"):
        return name.removeprefix("port:")
    ports = sorted(
        port.device
        for port in serial.tools.list_ports.comports()
        if (port.vid is not None if name == "auto" else port.serial_number == name[3:])
    )
    if not ports:
        raise DeviceError(f"No board matches {name!r}; plug it in with a cable that carries data.")
    if len(ports) > 1:
        raise InputError(f"Several boards match {name!r} ({', '.join(ports)}); name one.")
    return ports[0]


def _diagnose(name: str) -> DeviceError:
    """Open the port once more, for the cause that mpremote drops."""
    try:
        serial.serial_for_url(name, exclusive=True).close()
    except OSError as error:
        # Windows gives no number, and says "access is denied" of a port that is in use.
        if error.errno in (errno.EBUSY, errno.EAGAIN) or "Access is denied" in str(error):
            return DeviceError(f"{name} is busy; close the other program that uses it.")
        if error.errno in (errno.EACCES, errno.EPERM):
            return DeviceError(
                f"You lack permission to open {name}; join the group that owns it, often dialout."
            )
        if error.errno == errno.ENOENT:
            return DeviceError(f"There is no port {name}; plug the board in, or correct --device.")
        return DeviceError(f"Cannot open {name} ({error}); check --device.")
    return DeviceError(f"{name} was busy a moment ago; try again.")
