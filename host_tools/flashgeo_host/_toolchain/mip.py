"""Write the packages for mip: `python -m flashgeo_host._toolchain.mip DIRECTORY`."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from flashgeo import __version__

from .compiler import BOARD_ARCHITECTURES
from .firmware import Firmware


def write(directory: Path) -> None:
    """mip cannot choose by architecture, so each has a folder of its own.

    There, package.json lists the whole library, and NAME.json one public module and its needs.
    """
    firmware = Firmware()
    for architecture in BOARD_ARCHITECTURES:
        folder = directory / architecture
        (folder / "flashgeo").mkdir(parents=True, exist_ok=True)
        for name, code in firmware.build(architecture).items():
            (folder / "flashgeo" / name).write_bytes(code)
        for package, only in ("package", None), *((name, [name]) for name in firmware.public):
            urls = [[f"flashgeo/{name}.mpy"] * 2 for name in firmware.files_for(only)]
            listing = {"urls": urls, "deps": [], "version": __version__}
            (folder / f"{package}.json").write_text(json.dumps(listing, indent=1) + "\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
