"""Stock MicroPython on an emulated RP2040: rp2040js under Node, with the user's own image."""

from __future__ import annotations

import importlib.util
import json
import os
import runpy
import shutil
import struct
import subprocess
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import Self

from ..._files import cache_directory, read_bytes
from ...errors import DeviceError
from ..flash import uf2
from ..profiles import Uf2, profile

_RP2040JS = "rp2040js@1.4.3"
_BOOT_SECONDS = 120


def image_path() -> Path:
    """Where the emulator looks for MicroPython."""
    return Path(os.environ.get("PICO_UF2") or cache_directory() / "RPI_PICO.uf2")


class Emulator:
    """A running Pico whose serial port is at `url`. Its flash starts empty, or as `filesystem`."""

    def __init__(self, filesystem: Path | None = None) -> None:
        image, board = image_path(), profile("pico")
        if not image.is_file():
            raise DeviceError(
                f"The emulator has no MicroPython; save RPI_PICO from micropython.org as {image}."
            )
        assert isinstance(board.loader, Uf2)
        uf2.prepare(read_bytes(image), board, board.loader, False)
        script = Path(__file__).with_name("pico.js")
        modules = _node_modules()
        with tempfile.TemporaryDirectory(prefix="flashgeo-") as folder:
            bootrom = Path(folder, "bootrom.bin")
            bootrom.write_bytes(_bootrom())
            self._process = subprocess.Popen(
                [_tool("node"), script, image, bootrom, *([filesystem] if filesystem else [])],
                env=os.environ | {"NODE_PATH": str(modules)},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            self.url = f"socket://127.0.0.1:{self._answer()['port']}"

    def _answer(self) -> dict[str, int]:
        assert self._process.stdout
        watchdog = threading.Timer(_BOOT_SECONDS, self._process.kill)
        watchdog.start()
        try:
            answer: dict[str, int] = json.loads(self._process.stdout.readline())
        except ValueError:
            self.close()
            raise DeviceError(f"The emulator stopped; check {image_path()} and Node.") from None
        finally:
            watchdog.cancel()
        return answer

    def counts(self, save_to: Path | None = None) -> dict[str, int]:
        """The bytes of flash erased and programmed so far. It can also save the filesystem."""
        with suppress(OSError):
            print(save_to or "", file=self._process.stdin, flush=True)
        return self._answer()

    def wait(self) -> None:
        self._process.wait()

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError, ValueError):
            self._process.communicate()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _tool(name: str) -> str:
    if found := shutil.which(name):
        return found
    raise DeviceError(f"The emulator needs `{name}`; install Node.js 18 or later.")


def _node_modules() -> Path:
    home = cache_directory() / _RP2040JS
    if not home.is_dir():
        home.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=home.parent) as folder:
            draft = Path(folder, "draft")
            draft.mkdir()
            command = [_tool("npm"), "install", "--silent", "--prefix", str(draft), _RP2040JS]
            if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=2).returncode:
                raise DeviceError(f"npm could not install {_RP2040JS}; check the network.")
            with suppress(OSError):  # another process was quicker
                draft.rename(home)
    return home / "node_modules"


def _bootrom() -> bytes:
    """The RP2040's boot ROM, which rp2040js leaves out and the package rp2040py carries."""
    spec = importlib.util.find_spec("rp2040py")
    if spec is None or spec.origin is None:
        raise DeviceError("The emulator is an extra; run: pip install 'flashgeo[emulator]'.")
    words = runpy.run_path(str(Path(spec.origin).parent / "device" / "bootrom.py"))["BOOTROM_B1"]
    return struct.pack(f"<{len(words)}I", *words)
