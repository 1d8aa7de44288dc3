"""Small helpers on syntax trees, and the error for source that the build cannot take."""

from __future__ import annotations

import ast
import copy
from collections.abc import Mapping
from typing import TypeVar

_Node = TypeVar("_Node", bound=ast.AST)


class SourceError(Exception):
    """The text says what is wrong at `line`, and what to do about it."""

    def __init__(self, node: ast.AST, text: str) -> None:
        super().__init__(text)
        self.line: int = getattr(node, "lineno", 0)


def reads(*nodes: ast.AST) -> list[str]:
    """The names that are read, each as often as it is."""
    found = (part for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name))
    return [name.id for name in found if isinstance(name.ctx, ast.Load)]


def writes(*nodes: ast.AST) -> set[str]:
    """The names that are assigned."""
    found = (part for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name))
    return {name.id for name in found if not isinstance(name.ctx, ast.Load)}


def contains(node: ast.AST, *kinds: type[ast.AST]) -> bool:
    return any(isinstance(part, kinds) for part in ast.walk(node))


def assignment(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name, ast.Store())], value, lineno=0)


def substituted(node: _Node, meanings: Mapping[str, ast.expr]) -> _Node:
    """A copy in which names are replaced. One that is assigned must be replaced by a name."""

    class Substitute(ast.NodeTransformer):
        def visit_Name(self, name: ast.Name) -> ast.expr:
            meaning = meanings.get(name.id, name)
            if isinstance(meaning, ast.Name):
                return ast.copy_location(ast.Name(meaning.id, name.ctx), name)
            return copy.deepcopy(meaning)

    result: _Node = Substitute().visit(copy.deepcopy(node))
    return result


def marks(function: ast.FunctionDef, mark: str) -> list[ast.expr]:
    """The decorators of that name, whether they are called or not."""
    return [d for d in function.decorator_list if ast.unparse(d).partition("(")[0] == mark]


def stripped(source: bytes, path: str) -> ast.Module:
    """Without what only readers and type checkers see. Viper keeps its annotations."""
    tree: ast.Module = _Strip().visit(ast.parse(source, path))
    return tree


def text_of(tree: ast.Module) -> str:
    return ast.unparse(_BareTuples().visit(tree)) + "\n"


class _Strip(ast.NodeTransformer):
    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        return node.orelse if ast.unparse(node.test) == "TYPE_CHECKING" else node

    def visit_Module(self, node: ast.Module | ast.ClassDef | ast.FunctionDef) -> ast.AST:
        if ast.get_docstring(node) is not None:
            del node.body[0]
        self.generic_visit(node)
        if not (node.body or isinstance(node, ast.Module)):
            node.body = [ast.Pass()]
        return node

    visit_ClassDef = visit_Module

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if not marks(node, "micropython.viper"):
            node.returns = None
            for parameter in ast.walk(node.args):
                if isinstance(parameter, ast.arg):
                    parameter.annotation = None
        return self.visit_Module(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.stmt:
        plain = ast.Assign([node.target], node.value) if node.value else ast.Pass()
        return ast.copy_location(plain, node)


class _BareTuples(ast.NodeTransformer):
    """Keeps `a, b = b, a` free of brackets, with which MicroPython would build a tuple."""

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        if isinstance(node.value, ast.Tuple) and len(node.value.elts) > 1:
            node.value = ast.Name(ast.unparse(node.value)[1:-1], ast.Load())
        return node
