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
