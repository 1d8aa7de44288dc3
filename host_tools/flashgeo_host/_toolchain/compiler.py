"""Compile with mpy-cross, whose code is free of the on-board compilers' bugs."""

from __future__ import annotations

import hashlib
import importlib.metadata
import os
import subprocess
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from .._files import cache_directory, write_bytes
from ..errors import InputError

BOARD_ARCHITECTURES = ("armv6m", "xtensawin", "rv32imc")
# By the number in `sys.implementation._mpy`. The later Arm cores also run armv6m.
ARCHITECTURES = {2: "x64", 10: "xtensawin", 11: "rv32imc", **dict.fromkeys(range(4, 9), "armv6m")}


def compiled(files: Mapping[str, str], architecture: str) -> dict[str, bytes]:
    """The name and content of the `.mpy` file for each module's text, in the same order."""
    compiler = importlib.metadata.version("mpy-cross")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        built = pool.map(
            lambda name: _compile(name, files[name].encode(), architecture, compiler), files
        )
        return {f"{name}.mpy": code for name, code in zip(files, built, strict=True)}


def _compile(name: str, source: bytes, architecture: str, compiler: str) -> bytes:
    # Line numbers would take a board's RAM, and so would a source name beside the module's own.
    options = "-O3", "-s", name, f"-march={architecture}"
    key = hashlib.sha256(repr((options, source, compiler)).encode()).hexdigest()[:32]
    kept = cache_directory() / "mpy" / key
    with suppress(OSError):
        return kept.read_bytes()
    import mpy_cross

    with tempfile.TemporaryDirectory(prefix="flashgeo-") as folder:
        Path(folder, f"{name}.py").write_bytes(source)
        process = mpy_cross.run(*options, f"{name}.py", cwd=folder, stderr=subprocess.PIPE)
        complaint = " ".join(process.communicate()[1].decode(errors="replace").split())
        if process.returncode:
            raise InputError(f"The firmware does not compile ({complaint}); correct it.")
        code = Path(folder, f"{name}.mpy").read_bytes()
    with suppress(OSError, InputError):  # a read-only home costs only a second compilation
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(kept, code)
    return code
