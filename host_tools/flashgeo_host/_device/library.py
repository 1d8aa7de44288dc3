"""Make a board's library folder hold a build, and nothing of any other."""

from __future__ import annotations

from collections.abc import Mapping

from .files import DRAFT, Files, Progress

_OWN = (".py", ".pyc", ".mpy", DRAFT)


def install(
    files: Files, folder: str, built: Mapping[str, bytes], progress: Progress | None
) -> int:
    """Write the files that differ, in the build's order, and return how many those were.

    Nothing is touched unless all will fit.
    """
    present = _contents(files, folder)
    own = {name: size for name, size in present.items() if size >= 0 and name.endswith(_OWN)}
    # littlefs gives back a folder's blocks only when they are empty, so a folder that loses most
    # of its files is filled anew.
    unwanted = [name for name in own if name not in built]
    stale = list(own) if len(unwanted) > len(built) else unwanted
    due = {
        name: code
        for name, code in built.items()
        if name in stale or own.get(name) != len(code) or not files.holds(f"{folder}/{name}", code)
    }
    if due:
        # Each old file goes as its successor comes, so only one at a time needs double room.
        freed = [size for name, size in own.items() if name in due or name in stale]
        sizes = [len(code) for code in due.values()]
        files.prepare(folder, [*sizes, max(sizes)], freed)
    for name in stale:
        files.remove(f"{folder}/{name}")
    for name in sorted(present, reverse=True):
        if present[name] < 0:
            files.remove_empty(f"{folder}/{name}")
    for done, (name, code) in enumerate(due.items(), 1):
        files.replace(f"{folder}/{name}", code)
        if progress:
            progress(done, len(due))
    return len(due)


def _contents(files: Files, folder: str) -> dict[str, int]:
    """A listing that also has what is in the private folders, which a copied source leaves."""
    found = files.listing(folder)
    for name in [name for name, size in found.items() if size < 0]:
        if name.startswith("_"):
            inner = _contents(files, f"{folder}/{name}")
            found |= {f"{name}/{path}": size for path, size in inner.items()}
        else:
            del found[name]
    return found
