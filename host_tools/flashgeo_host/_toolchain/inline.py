"""Expand `@inline` functions in place, since a call from viper costs about 1,000 cycles.

Such a function uses only its arguments, constants, built-in names and other inline functions. It
has one of three shapes, which docs/contributing.md describes:

- one expression, which replaces the call wherever that stands;
- statements, which precede the calling statement, with that repeated at each `return`;
- a generator whose one `yield` ends its last loop, with the caller's loop body in its place.
"""

from __future__ import annotations

import ast
import builtins
import copy
from collections.abc import Callable, Mapping

from .fold import value_of
from .syntax import SourceError, assignment, contains, marks, reads, substituted, writes

_ALWAYS_KNOWN = {*dir(builtins), "ptr8", "ptr16", "ptr32"}
_Statements = list[ast.stmt]


class Inline:
    """An inline function, whose own constants and inline calls are already expanded."""

    def __init__(self, function: ast.FunctionDef) -> None:
        self.name, self.body = function.name, function.body
        self.parameters = [argument.arg for argument in function.args.args]
        self.variables = writes(*self.body) | set(self.parameters)
        if ast.unparse(function.args) != ", ".join(self.parameters):
            raise SourceError(function, f"{self.name} is inline; give it only plain parameters")
        if foreign := set(reads(*self.body)) - self.variables - _ALWAYS_KNOWN:
            raise SourceError(function, f"{self.name} is inline; pass it {min(foreign)}")
        self._registers = {
            ast.literal_eval(mark.args[0])
            for mark in marks(function, "register")
            if isinstance(mark, ast.Call)
        }
        self.is_generator = contains(function, ast.Yield, ast.YieldFrom)
        first = self.body[0]
        value = first.value if isinstance(first, ast.Return) else None
        self.expression = None if isinstance(value, ast.Tuple) else value

    def arguments(self, call: ast.Call) -> dict[str, ast.expr]:
        if call.keywords or len(call.args) != len(self.parameters):
            raise SourceError(call, f"{self.name} is inline; give each argument by position")
        return dict(zip(self.parameters, call.args, strict=True))

    def as_expression(self, call: ast.Call) -> ast.expr:
        if self.expression is None:
            raise SourceError(call, f"{self.name} has statements; call it in one of its own")
        arguments, uses = self.arguments(call), reads(self.expression)
        for parameter, argument in arguments.items():
            if contains(argument, ast.Call) or (uses.count(parameter) > 1 and not _plain(argument)):
                raise SourceError(call, f"{self.name} is inline; name its {parameter} first")
        return substituted(self.expression, arguments)

    def as_statements(self, call: ast.Call, caller: ast.stmt, results: set[str]) -> _Statements:
        """The body, with variables of its own, after whatever binds its arguments.

        A variable keeps its name if the caller takes a result under that name, which saves a copy.
        So does one that is marked `@register`.
        """
        arguments, suffix = self.arguments(call), f"__{self.name}"
        while writes(caller) & {name + suffix for name in self.variables}:
            suffix += "_"
        names: dict[str, ast.expr] = {}
        bindings = []
        for name in sorted(self.variables):
            others = reads(*(value for other, value in arguments.items() if other != name))
            is_shared = name in results - set(others) | self._registers
            names[name] = ast.Name(name if is_shared else name + suffix)
        # A generator's arguments must outlast what the caller's loop assigns.
        changing = writes(caller) if self.is_generator else set()
        for name, value in arguments.items():
            is_steady = name not in writes(*self.body) and not changing & {*reads(value)}
            if is_steady and (_plain(value) or self._may_wait(name, value)):
                names[name] = value
            else:
                bindings += _assign(names[name], value)
        return bindings + [substituted(statement, names) for statement in self.body]

    def _may_wait(self, parameter: str, value: ast.expr) -> bool:
        """An attribute is slow to look up, so one that is used once is looked up only there."""
        is_attribute = isinstance(value, ast.Attribute) and isinstance(value.value, ast.Name)
        return is_attribute and not self.is_generator and reads(*self.body).count(parameter) == 1


class Expand(ast.NodeTransformer):
    def __init__(self, inlines: Mapping[str, Inline]) -> None:
        self._inlines = inlines

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id in self._inlines:
            raise SourceError(node, f"{node.id} is inline, and can only be called; rename this")
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        inline = self._called(node)
        if not inline:
            return self.generic_visit(node)
        node.args = [self.visit(argument) for argument in node.args]
        return inline.as_expression(node)

    def _called(self, node: ast.expr | None) -> Inline | None:
        is_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        return self._inlines.get(node.func.id) if is_call else None  # type: ignore[union-attr]

    def _take_call(self, node: ast.AST, field: str) -> tuple[Inline, ast.Call] | None:
        """Take a call that needs statements out of its place, and expand its arguments."""
        call = getattr(node, field)
        inline = self._called(call)
        if not inline or inline.expression or inline.is_generator != isinstance(node, ast.For):
            return None
        setattr(node, field, ast.Constant(None))
        call.args = [self.visit(argument) for argument in call.args]
        return inline, call

    def _visit_simple(self, node: ast.Expr | ast.Assign | ast.Return) -> ast.AST | _Statements:
        taken = self._take_call(node, "value")
        self.generic_visit(node)
        if not taken:
            return node

        def finish(value: ast.expr) -> _Statements:
            if isinstance(node, ast.Return):
                return [ast.Return(value)]
            if isinstance(node, ast.Expr):
                return [] if _plain(value) else [ast.Expr(value)]
            if len(node.targets) > 1:
                return [ast.Assign(node.targets, value, lineno=0)]
            return _assign(node.targets[0], value)

        inline, call = taken
        return _returning(inline.as_statements(call, node, writes(node) - {*reads(node)}), finish)

    visit_Expr = visit_Assign = visit_Return = _visit_simple

    def visit_If(self, node: ast.If) -> ast.AST | _Statements:
        taken = self._take_call(node, "test")
        self.generic_visit(node)
        if not taken:
            return node

        def finish(value: ast.expr) -> _Statements:
            branch = copy.deepcopy(node)
            if isinstance(value, ast.Constant):
                return branch.body if value.value else branch.orelse
            branch.test = value
            return [branch]

        inline, call = taken
        return _returning(inline.as_statements(call, node, set()), finish)

    def visit_For(self, node: ast.For) -> ast.AST | _Statements:
        taken = self._take_call(node, "iter")
        self.generic_visit(node)
        if not taken:
            return node
        inline, call = taken
        *start, loop = inline.as_statements(call, node, writes(node.target) - writes(*node.body))
        match loop:
            case ast.While(_, [*before, ast.Expr(ast.Yield(ast.expr() as value))], []) if not any(
                contains(part, ast.Yield, ast.YieldFrom, ast.Return, ast.Break)
                for part in start + before
            ):
                body = before + _assign(node.target, value) + node.body
                return [*start, ast.While(loop.test, body, node.orelse)]
        raise SourceError(call, f"{inline.name} must yield only at the end of its last `while`")


def _plain(node: ast.expr) -> bool:
    return isinstance(node, ast.Name | ast.Constant) or value_of(node) is not None


def _assign(target: ast.expr, value: ast.expr) -> _Statements:
    """Several names are assigned one by one where the order allows, so that no tuple is made."""
    if isinstance(target, ast.Name):
        is_itself = isinstance(value, ast.Name) and value.id == target.id
        return [] if is_itself else [assignment(target.id, value)]
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        pairs = list(zip(target.elts, value.elts, strict=True))
        steps = [step for pair in pairs for step in _assign(*pair)]
        in_order = not any(
            writes(step) & {*reads(*steps[after:])} for after, step in enumerate(steps, 1)
        )
        if in_order and all(isinstance(name, ast.Name) for name in target.elts):
            return steps
    return [ast.Assign([target], value, lineno=0)]


def _returning(body: _Statements, finish: Callable[[ast.expr], _Statements]) -> _Statements:
    """Put `finish(value)` for each `return`. What follows an `if` with one moves into that."""
    for at, statement in enumerate(body):
        if isinstance(statement, ast.Return):
            return body[:at] + finish(statement.value or ast.Constant(None)) or [ast.Pass()]
        if contains(statement, ast.Return):
            if not isinstance(statement, ast.If):
                raise SourceError(statement, "an inline function cannot return here; use a flag")
            rest = body[at + 1 :]
            taken = _returning(statement.body + copy.deepcopy(rest), finish)
            skipped = _returning(statement.orelse + rest, finish)
            return [*body[:at], ast.If(statement.test, taken, skipped)]
    return body + finish(ast.Constant(None)) or [ast.Pass()]
