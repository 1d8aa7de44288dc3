"""Put the value of each `const` in the place of its name, in whatever module it is used.

MicroPython does that only within one module, and viper cannot use a name from another as an int.
"""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable, Mapping

Value = int | str | bytes

_OPERATORS: dict[type[ast.operator], Callable[[int, int], int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.LShift: operator.lshift,
    ast.RShift: operator.rshift,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
}


def value_of(node: ast.expr) -> int | None:
    """The int that an expression spells out, if it does."""
    match node:
        case ast.Constant(int(value)) if not isinstance(value, bool):
            return value
        case ast.UnaryOp(ast.USub(), operand) if (size := value_of(operand)) is not None:
            return -size
    return None


def constant_of(node: ast.expr) -> Value | None:
    """The same, or else its string."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
        return node.value
    return value_of(node)


def _spelled(value: Value) -> ast.expr:
    if isinstance(value, int) and value < 0:
        return ast.UnaryOp(ast.USub(), ast.Constant(-value))
    return ast.Constant(value)


class Fold(ast.NodeTransformer):
    """Also works out what is constant, and drops an offset or a shift of zero."""

    def __init__(self, constants: Mapping[str, Value]) -> None:
        self._constants = constants

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return _spelled(self._constants[node.id]) if node.id in self._constants else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        left, right, kind = value_of(node.left), value_of(node.right), type(node.op)
        if left is not None and right is not None and kind in _OPERATORS:
            return _spelled(_OPERATORS[kind](left, right))
        if right == 0 and kind in (ast.Add, ast.Sub, ast.BitOr, ast.LShift, ast.RShift):
            return node.left
        return node.right if left == 0 and kind is ast.Add else node
