"""Split an import within a function, so that `on_work` can run between the files that it loads.

A board takes 10 to 30 ms for each file, and one import may need ten. Which they are is known only
after linking. So where the source has a call of `work` after such an import, the build imports the
files one by one, and repeats that call after each.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping
from itertools import zip_longest

from .syntax import text_of


def paced(files: Mapping[str, str], loaded: str) -> dict[str, str]:
    """The same files. The one named `loaded` is there before any of them runs."""
    trees = {name: ast.parse(text) for name, text in files.items()}

    def loads(name: str, known: set[str]) -> Iterator[str]:
        """The files that importing one adds to those known, each after all that it imports."""
        if name not in known:
            known.add(name)
            for statement in trees[name].body:
                if isinstance(statement, ast.ImportFrom) and statement.level and statement.module:
                    yield from loads(statement.module, known)
            yield name

    def split(block: list[ast.stmt], known: set[str]) -> Iterator[ast.stmt]:
        for statement, following in zip_longest(block, block[1:]):
            match statement, following:
                case (
                    ast.ImportFrom(str(target), _, 1),
                    ast.Expr(ast.Call(ast.Attribute(_, "work"))),
                ):
                    for name in list(loads(target, set(known)))[:-1]:
                        yield ast.ImportFrom(None, [ast.alias(name)], 1)
                        yield following
            yield statement

    for name, tree in trees.items():
        known = {*loads(loaded, set()), *loads(name, set())}
        for node in list(ast.walk(tree)):
            for field in "body", "orelse":
                if isinstance(block := getattr(node, field, None), list):
                    block[:] = split(block, known)
    return {name: text_of(tree) for name, tree in trees.items()}
