"""Compile with mpy-cross, whose code is free of the on-board compilers' bugs."""

from __future__ import annotations

import importlib.metadata
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..errors import InputError
from .cache import cached

BOARD_ARCHITECTURES = ("armv6m", "xtensawin", "rv32imc")
# By the number in `sys.implementation._mpy`. The later Arm cores also run armv6m.
ARCHITECTURES = {2: "x64", 10: "xtensawin", 11: "rv32imc", **dict.fromkeys(range(4, 9), "armv6m")}

# A board looks for a file of such a name in each folder of its path, which takes up to 5 ms on a
# Pico. With a "u" before the name, it takes the built-in module at once.
_BUILT_IN = re.compile(r"(?m)^( *)(import|from) (array|binascii|os|struct|time)(?=$| import)")


def _direct_import(match: re.Match[str]) -> str:
    indent, word, name = match.groups()
    return f"{indent}{word} u{name}{f' as {name}' if word == 'import' else ''}"


def compiled(files: Mapping[str, str], architecture: str) -> dict[str, bytes]:
    """The name and content of the `.mpy` file for each module's text, in the same order."""
    compiler = importlib.metadata.version("mpy-cross")

    def code_of(name: str) -> bytes:
        # Line numbers would take a board's RAM, and so would a source name beside the module's own.
        words = "-O3", "-s", name, f"-march={architecture}", f"{name}.py"
        source = _BUILT_IN.sub(_direct_import, files[name])
        return cached("mpy", (words, source, compiler), lambda: _compile(name, source, words))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip((f"{name}.mpy" for name in files), pool.map(code_of, files), strict=True))


def _compile(name: str, source: str, words: tuple[str, ...]) -> bytes:
    import mpy_cross

    with tempfile.TemporaryDirectory(prefix="flashgeo-") as folder:
        Path(folder, f"{name}.py").write_bytes(source.encode())
        process = mpy_cross.run(*words, cwd=folder, stderr=subprocess.PIPE)
        complaint = " ".join(process.communicate()[1].decode(errors="replace").split())
        if process.returncode:
            raise InputError(f"The firmware does not compile ({complaint}); correct it.")
        return Path(folder, f"{name}.mpy").read_bytes()
