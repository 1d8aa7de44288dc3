"""The shape of the source, as docs/contributing.md describes it."""

import ast
from collections import Counter

import pytest

from support import ROOT

FIRMWARE, HOST = ROOT / "firmware" / "flashgeo", ROOT / "host_tools" / "flashgeo_host"
# From the bottom up. A folder imports from itself and from those of lower rows.
LAYERS = {
    FIRMWARE: [
        {"_runtime", "_agent"},
        {"_exact", "_store"},
        {"_search", "_log"},
        {"_hull", "_polygon", "_views", "_pack"},
        {"_delaunay", "_decompose", "_visibility"},
        {"_tiles"},
        {"_circles", "_emst", "_path"},
        {"_voronoi"},
        {path.stem for path in FIRMWARE.glob("*.py")},
    ],
    HOST: [
        {"errors"},
        {"_files"},
        {"_model", "_toolchain"},
        {"_geometry", "_device", "_verify"},
        {"_ingest", "_operations"},
        {"_writers", "_sample"},
        {"_api"},
        {"_regress", "__init__"},
        {"_cli", "_pytest_plugin"},
        {"__main__"},
    ],
}


def imports(package):
    """For each relative import: the file, its part of the package, and the part that it names."""
    for path in package.rglob("*.py"):
        parts = path.relative_to(package).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                folder = list(parts[: -node.level])
                for name in [node.module] if node.module else [name.name for name in node.names]:
                    target = (folder + name.split("."))[0]
                    is_module = any(package.glob(f"{target}/")) or any(package.glob(f"{target}.py"))
                    yield path, parts[0], target if is_module else "__init__"


@pytest.mark.parametrize("package", LAYERS, ids=lambda package: package.name)
def test_imports_point_down(package):
    rank = {name: row for row, names in enumerate(LAYERS[package]) for name in names}
    found = list(imports(package))
    assert len(found) > 200
    assert [(p.name, to) for p, own, to in found if own != to and rank[to] >= rank[own]] == []


@pytest.mark.parametrize("package", LAYERS, ids=lambda package: package.name)
def test_no_folder_holds_more_than_15_private_modules(package):
    modules = [path for path in package.rglob("*.py") if not path.stem.startswith("__")]
    private = [path for path in modules if path.parent != package or path.stem.startswith("_")]
    assert 1 < max(Counter(path.parent for path in private).values()) <= 15


def constants(*paths):
    return [
        statement.targets[0].id
        for path in paths
        for statement in ast.parse(path.read_text()).body
        if isinstance(statement, ast.Assign) and ast.unparse(statement.value).startswith("const(")
    ]


def test_the_firmware_defines_each_shared_constant_once():
    """No module may have a private copy of an offset of the format or the cache either."""
    names = constants(*FIRMWARE.rglob("*.py"))
    common = set(constants(FIRMWARE / "_store" / "format.py", FIRMWARE / "_store" / "layout.py"))
    assert len(common) > 40
    assert [name for name, count in Counter(names).items() if count > 1 and name[0] != "_"] == []
    assert {name[1:] for name in names if name[0] == "_"} & common == set()
