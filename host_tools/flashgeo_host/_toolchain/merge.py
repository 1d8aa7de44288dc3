"""Join firmware modules that are loaded together, before they are compiled.

On littlefs a small file takes a whole 4 KiB block, and on the heap each module has a dictionary.
"""

from __future__ import annotations

import ast
from collections.abc import Mapping

from ..errors import InputError

# Each module that takes others in, and those others in the order of their imports.
_GROUPS = {
    "dataset": ("_port", "_errors", "_format", "_source", "_header", "_pages"),
    "_star": ("_beats", "_cap"),
    "_wide": ("_divide",),
    "_ray": ("_simple",),
    "_net_tree": ("_batch", "_net"),
    "_mountains": ("_walls",),
    "_pieces": ("_cuts",),
    "_sight_split": ("_sight_chain",),
    "enclosing_circle": ("_circle",),
    "gps": ("_earth",),
    "path": ("_cone",),
    "visibility": ("_view",),
}
_HOME = {part: home for home, parts in _GROUPS.items() for part in (*parts, home)}


def merged(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    """The source of each module that is left."""
    result = {}
    for name in sources:
        if _HOME.get(name, name) == name:
            body: list[ast.stmt] = []
            taken: dict[str, str] = {}
            for part in (*_GROUPS.get(name, ()), name):
                body += _statements(ast.parse(sources[part], f"{part}.py"), part, taken)
            result[name] = ast.unparse(ast.Module(body, [])).encode() + b"\n"
    return result


def _statements(tree: ast.Module, part: str, taken: dict[str, str]) -> list[ast.stmt]:
    """A module's code. Of names that earlier parts define, it shares those that mean the same."""
    kept, renamed = [], {}
    for statement in tree.body:
        name, meaning = _defined(statement), ast.dump(statement)
        if name and taken.get(name) == meaning and isinstance(statement, ast.Assign):
            continue
        if name and name in taken and name != "__all__":
            if not isinstance(statement, ast.Assign) or not name.startswith("_"):
                raise InputError(f"The firmware's {part}.py defines {name} again; rename it.")
            renamed[name] = name + part
        taken.setdefault(name, meaning)
        kept.append(statement)
    tree.body = kept
    _Rewriter(_HOME.get(part, part), renamed).visit(tree)
    return tree.body


def _defined(statement: ast.stmt) -> str:
    if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
        return statement.targets[0].id
    return statement.name if isinstance(statement, ast.FunctionDef | ast.ClassDef) else ""


class _Rewriter(ast.NodeTransformer):
    def __init__(self, home: str, renamed: dict[str, str]) -> None:
        self._home = home
        self._renamed = renamed

    def visit_If(self, node: ast.If) -> ast.AST | None:
        """What only a type checker reads would still take a board's RAM."""
        return None if ast.unparse(node.test) == "TYPE_CHECKING" else self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        if node.level and node.module:
            node.module = _HOME.get(node.module, node.module)
        elif node.level:
            names = [
                ast.alias(_HOME.get(alias.name, alias.name), alias.name) for alias in node.names
            ]
            node.names = [alias for alias in names if alias.name != self._home]
        return node if node.names and node.module != self._home else ast.Pass()

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        """Keep `a, b = b, a` free of brackets, with which MicroPython would build a tuple."""
        self.generic_visit(node)
        if isinstance(node.value, ast.Tuple) and len(node.value.elts) > 1:
            node.value = ast.Name(ast.unparse(node.value)[1:-1], ast.Load())
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name) and node.value.id in _GROUPS.get(self._home, ()):
            return ast.Name(node.attr, node.ctx)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        node.id = self._renamed.get(node.id, node.id)
        return node
