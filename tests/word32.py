"""The build's output under CPython, with a 32-bit board's limits enforced.

`checked("delaunay")` imports the file that holds a module on a board, with every integer operation
watched. In viper, a result must fit a signed 32-bit word, a shift count must be 0 to 31, an index
must not be negative, and arguments and results must be small ints. Inside `with locked():`
bytecode may not make a tuple, a list, a float or an int beyond the small range, since a board
would allocate it.
"""

import ast
import importlib
import importlib.abc
import importlib.util
import linecache
import sys
from contextlib import contextmanager

from flashgeo._runtime import compiler
from flashgeo_host._toolchain.firmware import Firmware

PACKAGE = "flashgeo_word32"
FIRMWARE = Firmware()
_locks = []


class WordError(AssertionError):
    """The code would compute something else, or allocate, on a 32-bit board."""


def _word(value):
    if type(value) is int and not -(2**31) <= value < 2**31:
        raise WordError(f"{value} overflows a 32-bit word")
    return value


def _count(value):
    if not 0 <= value < 32:
        raise WordError(f"a shift by {value} depends on the CPU")
    return value


def _index(value):
    if type(value) is int and value < 0:
        raise WordError(f"index {value} lies before the buffer")
    return value


def _boxed(value):
    if _locks and (type(value) is float or (type(value) is int and not -(2**30) <= value < 2**30)):
        raise WordError(f"{value} would be allocated on a board")
    return value


def _made(value):
    if _locks:
        raise WordError(f"{value!r} would be allocated on a board")
    return value


def _wrapped(check, node):
    return ast.Call(ast.Name(PACKAGE + check.__name__, ast.Load()), [node], [])


class _Instrument(ast.NodeTransformer):
    viper = False

    def visit_Assign(self, node):
        """MicroPython assigns two or three names with no tuple, unless they are in brackets."""
        value = node.value
        if isinstance(value, ast.Tuple) and isinstance(node.targets[0], ast.Tuple):
            last = value.elts[-1]
            bare = (last.end_lineno, last.end_col_offset) == (
                value.end_lineno,
                value.end_col_offset,
            )
            if bare and len(value.elts) < 4 and len(node.targets) == 1:
                node.targets = [self.visit(node.targets[0])]
                self.generic_visit(value)
                return node
        return self.generic_visit(node)

    def visit_Tuple(self, node):
        constant = all(ast.unparse(item).lstrip("-").isdigit() for item in node.elts)
        self.generic_visit(node)
        return node if constant or isinstance(node.ctx, ast.Store) else _wrapped(_made, node)

    def _visit_allocation(self, node):
        return _wrapped(_made, self.generic_visit(node))

    visit_List = visit_ListComp = visit_GeneratorExp = visit_Dict = _visit_allocation

    def visit_FunctionDef(self, node):
        outer = self.viper
        self.viper = any(ast.unparse(d) == "micropython.viper" for d in node.decorator_list)
        node.body = [self.visit(statement) for statement in node.body]
        self.viper = outer
        return node

    def visit_AnnAssign(self, node):
        node.value = node.value and self.visit(node.value)
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if self.viper and isinstance(node.op, ast.LShift | ast.RShift):
            node.right = _wrapped(_count, node.right)
        return _wrapped(_word if self.viper else _boxed, node)

    def visit_AugAssign(self, node):
        current = ast.parse(ast.unparse(node.target), mode="eval").body
        for part in ast.walk(current):
            ast.copy_location(part, node)
        value = self.visit(ast.BinOp(current, node.op, node.value))
        return ast.copy_location(ast.Assign([self.visit(node.target)], value), node)

    def visit_Subscript(self, node):
        self.generic_visit(node)
        if self.viper:
            node.slice = _wrapped(_index, node.slice)
        elif isinstance(node.ctx, ast.Load):
            return _wrapped(_boxed, node)
        return node

    def visit_Call(self, node):
        self.generic_visit(node)
        is_cast = isinstance(node.func, ast.Name) and node.func.id in ("int", "uint", "range")
        if self.viper and not is_cast:
            node.args = [_wrapped(_boxed, argument) for argument in node.args]
        return node

    def visit_Return(self, node):
        self.generic_visit(node)
        node.value = node.value and _wrapped(_boxed, node.value)
        return node


def instrument(source, filename, namespace):
    """Run source code in a namespace, with the checks."""
    tree = ast.fix_missing_locations(_Instrument().visit(ast.parse(source)))
    namespace.update(
        {PACKAGE + check.__name__: check for check in (_word, _count, _index, _boxed, _made)}
    )
    # What MicroPython's compiler knows by itself.
    namespace.update({n: getattr(compiler, n) for n in ("micropython", "ptr8", "ptr16", "ptr32")})
    exec(compile(tree, filename, "exec"), namespace)


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name, path, target=None):
        if name.split(".")[0] != PACKAGE:
            return None
        return importlib.util.spec_from_loader(name, self, is_package=name == PACKAGE)

    def exec_module(self, module):
        name = module.__name__.partition(".")[2] or "__init__"
        text, filename = FIRMWARE.library.files[name], f"built/{name}.py"
        linecache.cache[filename] = len(text), None, text.splitlines(keepends=True), filename
        instrument(text, filename, module.__dict__)


sys.meta_path.append(_Importer())


def checked(module):
    """The file that holds a firmware module, and all that it imports, with the checks."""
    return importlib.import_module(f"{PACKAGE}.{FIRMWARE.library.homes[module]}")


@contextmanager
def locked():
    """Stand for `heap_lock()`, as far as numbers go."""
    _locks.append(True)
    try:
        yield
    finally:
        _locks.pop()
