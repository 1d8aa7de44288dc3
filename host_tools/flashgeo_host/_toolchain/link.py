"""Join the modules that are always loaded together, and put the files into one flat package.

On littlefs a folder takes 8 KiB and a small file a whole block, and on the heap each module has a
dictionary. So modules share a file if the same entries need them. An entry is a public module, or
one that a function imports when it is called.

littlefs keeps a file of up to 512 bytes in its folder's own blocks, which every import then reads
four times. So a small file joins another that is loaded with it. But for that, no entry loads code
that it does not need.
"""

from __future__ import annotations

import ast
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from .modules import Module, Origin, broken, rewritten
from .pace import paced
from .syntax import text_of

BASE = "dataset"  # every program opens data, so the modules behind this one need no other file
_RESIDENT = "_runtime.commits"  # goes into the package's own file, which is always loaded
# Each file takes whole blocks of flash. These share one, though a program may need only some of it.
_TOGETHER = (
    {"gps", "_log.receiver", "_log.sentence", "_log.calendar"},
    {"_store.bare", "_store.unaligned"},
    {"_exact.lengths", "_exact.signs"},
    {"_tiles.operations", "_tiles.edges", "_tiles.sites"},
    {"_log.earth", "_views.projected"},
    {
        "_visibility.split",
        "_visibility.chain",
        "_visibility.median_pivots",
        "_visibility.random_pivots",
    },
    {"_decompose.mountains", "_decompose.plane_sweep"},
    {"trapezoids", "_decompose.trapezoids", "_decompose.walls", "_decompose.chords"},
    {"_decompose.sweep_line", "_decompose.swept_mountains", "_decompose.swept_trapezoids"},
)

_SMALL = 1300  # characters, which compile to about 512 bytes
_MOST_WASTE = 2000  # characters, summed over the entries that would load a small file in vain
_Groups = dict[frozenset[str], list[Module]]  # by the entries that need them


@dataclass(frozen=True)
class Library:
    """The Python text of each file, and the file that holds each module that has any code."""

    files: dict[str, str]
    homes: dict[str, str]

    @cached_property
    def _imports(self) -> dict[str, list[str]]:
        return {
            name: [
                target
                for node in ast.walk(ast.parse(text))
                if isinstance(node, ast.ImportFrom) and node.level
                for target in ([node.module] if node.module else [n.name for n in node.names])
            ]
            for name, text in self.files.items()
        }

    def needed_by(self, names: set[str], without: Collection[str] = ()) -> set[str]:
        """These files, and all that they can import other than through those `without`."""
        found, due = set(), list(names)
        while due:
            name = due.pop()
            if name in self.files and name not in found and name not in without:
                found.add(name)
                due += self._imports[name]
        return found


def link(sources: Mapping[str, bytes]) -> Library:
    modules = rewritten(sources)
    loads = _entries(modules)
    groups: _Groups = {}
    for module in modules.values():
        names = next((names for names in _TOGETHER if module.name in names), {module.name})
        users = frozenset(entry for entry in loads if names & loads[entry])
        if users and module.name != _RESIDENT:
            groups.setdefault(users, []).append(module)
    last = {users: group[-1] for users, group in groups.items()}  # which no other of them imports
    _join_small(groups, list(modules.values()))
    files = {_file_name(group, last[users]): group for users, group in groups.items()}
    files["__init__"] = [modules[name] for name in ("__init__", _RESIDENT) if name in modules]
    homes = {module.name: name for name, group in files.items() for module in group}
    texts = {name: _text(name, group, homes) for name, group in files.items()}
    return Library(paced(texts, homes[BASE]), homes)


def _entries(modules: Mapping[str, Module]) -> dict[str, set[str]]:
    """For each entry, the modules that are sure to be loaded once it is."""
    needs: dict[str, set[str]] = {}
    for name, module in modules.items():
        needs[name] = {name}.union(*(needs[home] for home, _ in module.imports.values()))
    loads = {name: needs[name] | needs[BASE] for name in modules if modules[name].is_public}
    callers: dict[str, set[str]] = {}
    for name, module in modules.items():
        for late in map(module.target, module.late_imports()):
            if not modules[late].is_public:
                callers.setdefault(late, set()).add(name)
    public = list(loads.values())
    for late, names in callers.items():
        # What every public module that can call for it has loaded is there already.
        before = [load for load in public if load & names]
        known = before and names <= set().union(*before)
        loads[late] = needs[late] | (set.intersection(*before) if known else needs[BASE])
    return loads


def _join_small(groups: _Groups, order: list[Module]) -> None:
    """Move each small group into the least used one whose users all load what it imports."""
    for users in sorted(groups, key=len):
        group = groups[users]
        is_public = any(module.is_public for module in group)
        size = sum(module.size for module in group)
        if size > _SMALL:
            continue
        imported = {home for module in group for home, _ in module.imports.values()}
        needs = [key for key in groups if key != users and imported & _names(groups[key])]
        hosts = [
            key
            for key, host in groups.items()
            if users < key
            and size * len(key - users) <= _MOST_WASTE
            and all(key <= need for need in needs)
            and BASE not in _names(host)
            and not (is_public and any(module.is_public for module in host))
        ]
        if hosts:
            host = groups[min(hosts, key=len)]
            host[:] = sorted(host + groups.pop(users), key=order.index)


def _names(group: list[Module]) -> set[str]:
    return {module.name for module in group}


def _file_name(group: list[Module], otherwise: Module) -> str:
    return next((module for module in group if module.is_public), otherwise).name.replace(".", "_")


def _text(file: str, group: list[Module], homes: Mapping[str, str]) -> str:
    origins: dict[str, Origin] = {}
    imports: dict[str, list[ast.alias]] = {}
    body: list[ast.stmt] = []
    for module in group:
        own = {name: (module.name, name) for name in sorted(module.defined())}
        for name, origin in (module.imports | own).items():
            home, original = origin
            if origins.get(name, origin) != origin:
                raise broken(module.path, f"{name} is also a name of {origins[name][0]}; rename it")
            if name not in origins and homes[home] != file:
                alias = ast.alias(original, None if name == original else name)
                imports.setdefault(homes[home], []).append(alias)
            elif name not in origins and name != original:
                body += ast.parse(f"{name} = {original}").body
            origins[name] = origin
        for late in module.late_imports():
            late.module, late.level = homes[module.target(late)], 1
        body += module.body
    head: list[ast.stmt] = [
        ast.ImportFrom(None if home == "__init__" else home, names, 1)
        for home, names in imports.items()
    ]
    return text_of(ast.Module(head + body, []))
