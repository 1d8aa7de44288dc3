"""Freezes flashgeo into a MicroPython build: `include()` this file from your board's manifest."""

# ruff: noqa: F821, E402  (the build tool supplies `metadata` and `package`)
import sys
from pathlib import Path

# The tool runs a manifest in its own folder. Nothing need be installed for these imports.
checkout = Path.cwd().parent
sys.path[:0] = [str(checkout / "firmware"), str(checkout / "host_tools")]
from flashgeo import __version__
from flashgeo_host._toolchain.firmware import Firmware

del sys.path[:2]

frozen = checkout / "build" / "frozen"
metadata(
    description="Exact planar geometry in constant RAM, from data in flash.", version=__version__
)
package("flashgeo", Firmware().write_python(frozen), base_path=str(frozen), opt=3)
