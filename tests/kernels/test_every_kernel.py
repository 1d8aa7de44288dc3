"""This folder says in plain Python what each kernel computes. No kernel may be left out."""

import ast
from pathlib import Path

from support import ROOT


def functions(folder):
    nodes = (
        node for path in folder.rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))
    )
    return [node for node in nodes if isinstance(node, ast.FunctionDef)]


def test_every_viper_function_is_compared_with_a_plain_version():
    kernels = {
        function.name
        for function in functions(ROOT / "firmware" / "flashgeo")
        if "micropython.viper" in map(ast.unparse, function.decorator_list)
    }
    compared = {
        name.value
        for test in functions(Path(__file__).parent)
        for mark in test.decorator_list
        if ast.unparse(mark).startswith("pytest.mark.kernel(")
        for name in mark.args
    }
    assert compared == kernels >= {"orient", "find_apex"}
