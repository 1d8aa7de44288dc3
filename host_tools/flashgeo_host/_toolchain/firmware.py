"""Compile the firmware with mpy-cross, whose code is free of the on-board compilers' bugs."""

from __future__ import annotations

import hashlib
import importlib.metadata
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import flashgeo

from .._files import FilePath, cache_directory, write_bytes
from ..errors import InputError
from .merge import merged

BOARD_ARCHITECTURES = ("armv6m", "xtensawin", "rv32imc")
# By the number in `sys.implementation._mpy`. The later Arm cores also run armv6m.
ARCHITECTURES = {2: "x64", 10: "xtensawin", 11: "rv32imc", **dict.fromkeys(range(4, 9), "armv6m")}


class Firmware:
    """The source of the board's package: the installed one, or a changed copy in `folder`."""

    def __init__(self, folder: FilePath | None = None) -> None:
        self.folder = Path(folder or Path(flashgeo.__file__).parent).resolve()
        if self.folder.name != "flashgeo" or not (self.folder / "dataset.py").is_file():
            raise InputError(f"{folder} is not the firmware; name a copy of its flashgeo folder.")

    @cached_property
    def sources(self) -> dict[str, bytes]:
        """Each module that goes to a board. `__init__`, which names the build, comes last."""
        paths = sorted(self.folder.glob("*.py"), key=lambda path: (path.stem == "__init__", path))
        return {path.stem: path.read_bytes() for path in paths if path.stem != "_standin"}

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.sources).encode()).hexdigest()[:10]

    def build(self, architecture: str) -> dict[str, bytes]:
        """The name and content of each `.mpy` file."""
        try:
            sources = merged(self.sources)
        except (SyntaxError, KeyError) as error:
            raise InputError(
                f"The firmware is broken or incomplete ({error}); correct it."
            ) from None
        sources["__init__"] += f'_build = "{self.fingerprint}"\n'.encode()
        compiler = importlib.metadata.version("mpy-cross")
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            built = pool.map(
                lambda name: _compile(name, sources[name], architecture, compiler), sources
            )
            return {f"{name}.mpy": code for name, code in zip(sources, built, strict=True)}


def _compile(name: str, source: bytes, architecture: str, compiler: str) -> bytes:
    key = hashlib.sha256(repr((name, source, architecture, compiler)).encode()).hexdigest()[:32]
    kept = cache_directory() / "mpy" / key
    with suppress(OSError):
        return kept.read_bytes()
    import mpy_cross

    with tempfile.TemporaryDirectory(prefix="flashgeo-") as folder:
        Path(folder, f"{name}.py").write_bytes(source)
        # -O3 drops the line numbers, which would take a board's RAM.
        process = mpy_cross.run(
            "-O3", f"-march={architecture}", f"{name}.py", cwd=folder, stderr=subprocess.PIPE
        )
        complaint = " ".join(process.communicate()[1].decode(errors="replace").split())
        if process.returncode:
            raise InputError(f"The firmware does not compile ({complaint}); correct it.")
        code = Path(folder, f"{name}.mpy").read_bytes()
    with suppress(OSError, InputError):  # a read-only home costs only a second compilation
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(kept, code)
    return code
