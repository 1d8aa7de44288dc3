"""Read the firmware's modules, and rewrite each so that it needs no constant or inline function."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from ..errors import InputError
from .fold import Fold, Value, constant_of
from .inline import Expand, Inline
from .syntax import SourceError, assignment, marks, reads, stripped, writes

Origin = tuple[str, str]
"""The module that defines something, and its name there."""

# Its names are known to the build or to MicroPython's compiler, so no board needs it.
_STAND_INS = "_runtime.compiler"


class Module:
    """`name` is dotted, from the package down. `body` is what is left for a board to run."""

    def __init__(self, name: str, source: bytes) -> None:
        self.name = name
        self.path = name.replace(".", "/") + ".py"
        self.body: list[ast.stmt] = []
        self.imports: dict[str, Origin] = {}
        self.constants: dict[str, Value] = {}
        self.inlines: dict[str, Inline] = {}
        try:
            tree = stripped(source, self.path)
        except SyntaxError as error:
            place = f"{self.path}, line {error.lineno}" if error.lineno else self.path
            raise broken(place, error.msg) from None
        except ValueError as error:  # a null byte, in early releases of Python 3.11
            raise broken(self.path, str(error)) from None
        for statement in tree.body:
            if not (isinstance(statement, ast.ImportFrom) and statement.level):
                self.body.append(statement)
            elif (home := self.target(statement)) != _STAND_INS:
                self.imports |= {n.asname or n.name: (home, n.name) for n in statement.names}

    @property
    def is_public(self) -> bool:
        return not self.name.startswith("_")

    @cached_property
    def size(self) -> int:
        """In characters, once it is rewritten."""
        return sum(len(ast.unparse(statement)) for statement in self.body)

    def target(self, statement: ast.ImportFrom) -> str:
        """The module that a relative import names."""
        folder = self.name.split(".")[: -statement.level]
        return ".".join([*folder, statement.module or "__init__"])

    def late_imports(self) -> list[ast.ImportFrom]:
        """The package's imports within functions, which spare RAM until they are needed."""
        nodes = (node for statement in self.body for node in ast.walk(statement))
        return [node for node in nodes if isinstance(node, ast.ImportFrom) and node.level]

    def defined(self) -> set[str]:
        kinds = ast.FunctionDef, ast.ClassDef
        named = {statement.name for statement in self.body if isinstance(statement, kinds)}
        return named | writes(*(part for part in self.body if not isinstance(part, kinds)))

    def rewrite(self, others: Mapping[str, Module]) -> None:
        """Fold and expand. The modules that this one imports must have had their turn."""
        for name, (home, original) in list(self.imports.items()):
            source = others[home]
            if original in source.constants:
                self.constants[name] = source.constants[original]
            elif original in source.inlines:
                self.inlines[name] = source.inlines[original]
            elif original not in source.defined():
                raise broken(self.path, f"{original} is imported, but {source.path} lacks it")
        statements, self.body = self.body, []
        code = [statement for statement in statements if not self._take_constant(statement)]
        self._refuse_shadows(code)
        # Inline functions come first, so that the code above them can call them too.
        for statement in code:
            if isinstance(statement, ast.FunctionDef) and marks(statement, "inline"):
                self._expand([statement])
                self.inlines[statement.name] = Inline(statement)
        self.body += self._expand([s for s in code if getattr(s, "name", "") not in self.inlines])
        used = set(reads(*self.body)) | self._exported()
        self.imports = {name: origin for name, origin in self.imports.items() if name in used}

    def _take_constant(self, statement: ast.stmt) -> bool:
        match statement:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [expression])):
                value = constant_of(Fold(self.constants).visit(expression))
                if value is None:
                    raise SourceError(statement, f"{name} is no int or string; leave out `const`")
                self.constants[name] = value
                if self.is_public and not name.startswith("_"):
                    self.body.append(assignment(name, ast.Constant(value)))
                return True
        return False

    def _refuse_shadows(self, code: list[ast.stmt]) -> None:
        for statement in code:
            parameters = {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
            if taken := (writes(statement) | parameters) & self.constants.keys():
                raise SourceError(statement, f"{min(taken)} is a constant; rename the variable")

    def _expand(self, code: list[ast.stmt]) -> list[ast.stmt]:
        fold, block = Fold(self.constants), ast.Module(code, [])
        for step in fold, Expand(self.inlines), fold, _Registers():
            step.visit(block)
        return block.body

    def _exported(self) -> set[str]:
        """A public module keeps all that it imports."""
        folded = self.constants.keys() | self.inlines.keys()
        return self.imports.keys() - folded if self.is_public else set()


def rewritten(sources: Mapping[str, bytes]) -> dict[str, Module]:
    """Every module, after those that it imports."""
    modules = {name: Module(name, text) for name, text in sources.items() if name != _STAND_INS}
    imports = {}
    for module in modules.values():
        imports[module.name] = sorted({home for home, _ in module.imports.values()})
        for home in *imports[module.name], *map(module.target, module.late_imports()):
            if home not in modules or home.endswith("__init__"):
                raise broken(module.path, f"{home} is no module; import names from one")
    try:
        order = list(TopologicalSorter(imports).static_order())
    except CycleError as error:
        raise broken(" and ".join(error.args[1][1:]), "they import each other") from None
    for name in order:
        try:
            modules[name].rewrite(modules)
        except SourceError as error:
            raise broken(f"{modules[name].path}, line {error.line}", str(error)) from None
    return {name: modules[name] for name in order}


def broken(place: str, fault: str) -> InputError:
    return InputError(f"The firmware cannot be built: in {place}, {fault}.")


class _Registers(ast.NodeTransformer):
    """Viper keeps only its first two arguments in registers. `@register` gives the second away."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        for mark in [] if marks(node, "inline") else marks(node, "register"):
            match mark, node.args.args:
                case ast.Call(_, [ast.Constant(str(name))]), [_, second, *_] if name in writes(
                    node
                ) and ast.unparse(second).endswith(": int"):
                    node.body.insert(0, assignment(second.arg, ast.Name(name, ast.Load())))
                    node.decorator_list.remove(mark)
                    second.arg = name
                case _:
                    raise SourceError(mark, "@register needs a variable and an int second argument")
        return node
