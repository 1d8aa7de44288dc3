"""Write a mip package for each architecture: `python -m flashgeo_host._toolchain.mip DIRECTORY`."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from flashgeo import __version__

from .firmware import BOARD_ARCHITECTURES, Firmware


def write(directory: Path) -> None:
    """mip cannot choose by architecture, so each has a folder with a package.json of its own."""
    firmware = Firmware()
    for architecture in BOARD_ARCHITECTURES:
        folder = directory / architecture
        (folder / "flashgeo").mkdir(parents=True, exist_ok=True)
        urls = []
        for name, code in firmware.build(architecture).items():
            (folder / "flashgeo" / name).write_bytes(code)
            urls.append([f"flashgeo/{name}"] * 2)
        package = {"urls": urls, "deps": [], "version": __version__}
        (folder / "package.json").write_text(json.dumps(package, indent=1) + "\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
