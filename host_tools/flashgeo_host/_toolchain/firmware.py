"""The board's package as the host has it, and its builds."""

from __future__ import annotations

import hashlib
import json
import sys
from collections.abc import Collection, Iterable
from dataclasses import asdict
from functools import cached_property
from pathlib import Path

import flashgeo

from .._files import FilePath
from ..errors import InputError
from .cache import cached
from .compiler import compiled
from .link import BASE, Library, link

# A copy of the first release has all its modules in one folder, and these names for them.
_FLAT_NAMES = {
    "_decompose.mountains": "_mountains",
    "_decompose.plane_sweep": "_plane_sweep",
    "_emst.boruvka": "_boruvka",
    "_emst.face_walk": "_face_walk",
    "_emst.kruskal": "_net_tree",
    "_path.cuts": "_cuts",
    "_path.pieces": "_pieces",
    "_runtime.budget": "_budget",
    "_tiles.operations": "_tiles",
    "_visibility.median_pivots": "_sight_median",
    "_visibility.random_pivots": "_sight_random",
    "_visibility.split": "_sight_split",
    "_visibility.walk": "_sight_walk",
    "_voronoi.clip": "_clip",
}

# `load` imports this for a log or for points with times, which none of these modules computes on.
_LOG_READER = "_views.view"
_NEED_NO_LOG = {"boundary", "contains", "frames", "gps", "path", "trapezoids", "visibility"}


class Firmware:
    """The source of the board's package: the installed one, or a changed copy in `folder`."""

    def __init__(self, folder: FilePath | None = None) -> None:
        self.folder = Path(folder or Path(flashgeo.__file__).parent).resolve()
        if self.folder.name != "flashgeo" or not (self.folder / "dataset.py").is_file():
            raise InputError(f"{folder} is not the firmware; name a copy of its flashgeo folder.")

    @cached_property
    def sources(self) -> dict[str, bytes]:
        """Each module by its dotted name, but for those that only the host runs or sends."""
        paths = [*sorted(self.folder.glob("[!.]*.py")), *sorted(self.folder.glob("_*/[!_.]*.py"))]
        found = {".".join(p.relative_to(self.folder).with_suffix("").parts): p for p in paths}
        names = [name for name in found if name.partition(".")[0] not in ("_agent", "_standin")]
        return {name: found[name].read_bytes() for name in sorted(names, key="__init__".__eq__)}

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.sources).encode()).hexdigest()[:10]

    @property
    def public(self) -> list[str]:
        return [name for name in self.sources if not name.startswith("_")]

    @cached_property
    def library(self) -> Library:
        """What boards run, whether it is compiled or frozen, and what the tests run too."""
        if "__init__" not in self.sources:
            raise InputError(f"The firmware in {self.folder} has no __init__.py; restore it.")
        if "_port" not in self.sources:
            return _linked(self.sources)
        # That release's source runs on a board as it stands.
        files = {name: text.decode(errors="replace") for name, text in self.sources.items()}
        return Library(files, {name: name for name in files} | _FLAT_NAMES)

    def takes_budget(self, module: str) -> bool:
        """In a copy of the first release, few operations have a `workspace`."""
        return "_port" not in self.sources or module in ("delaunay", "emst", "path")

    def files_of(self, modules: Iterable[str]) -> list[str]:
        """The files that hold those of the modules that this copy has."""
        return [self.library.homes[name] for name in modules if name in self.library.homes]

    def files_for(self, only: Collection[str] | None) -> list[str]:
        """The files of all the public modules, or of `only` those, with what they need.

        `__init__`, which names the build, comes last.
        """
        library = self.library
        wanted: Collection[str] = library.files
        if only is not None:
            unused = self.files_of([_LOG_READER] if _NEED_NO_LOG.issuperset(only) else [])
            wanted = library.needed_by({BASE, *only}, unused)
        return [
            *(name for name in library.files if name in wanted and name != "__init__"),
            "__init__",
        ]

    def build(self, architecture: str, only: Collection[str] | None = None) -> dict[str, bytes]:
        """Those files as `.mpy`, in that order."""
        files = {name: self.library.files[name] for name in self.files_for(only)}
        files["__init__"] += f'\n_build = "{self.fingerprint}"\n'
        return compiled(files, architecture)

    def write_python(self, directory: Path) -> list[str]:
        """Write the library's text as a package, and name its files. Unchanged ones are left."""
        (directory / "flashgeo").mkdir(parents=True, exist_ok=True)
        for name, text in self.library.files.items():
            path = directory / "flashgeo" / f"{name}.py"
            if not path.exists() or path.read_text("utf-8") != text:
                path.write_text(text, "utf-8")
        return sorted(f"{name}.py" for name in self.library.files)


def _linked(sources: dict[str, bytes]) -> Library:
    """Linking takes a second, which a command should spend only once."""

    def as_json() -> bytes:
        return json.dumps(asdict(link(sources))).encode()

    toolchain = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return Library(**json.loads(cached("linked", (sources, toolchain, sys.version), as_json)))
