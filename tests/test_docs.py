"""Run the manual's examples, page by page, and check its links and tables.

A `console` block is run, and must print the lines under each command. A block that starts with a
file's name is saved. Other `python` blocks run on the board if they say so, and else on the host.
"""

import pkgutil
import re
import shlex
import subprocess
import sys

import pytest

from flashgeo_host import connect
from flashgeo_host._device.profiles import names, profile
from flashgeo_host._operations import TABLE
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_examples(page, command, workplace, virtual):
    for language, code in BLOCK.findall(page.read_text()):
        if language == "console":
            for line, *due in map(str.splitlines, re.split(r"(?m)^\$ ", code)[1:]):
                program, *words = shlex.split(line)
                if program == "flashgeo":
                    assert set(due) <= set("".join(command(*words)).splitlines())
                else:
                    subprocess.run([sys.executable, "-m", program, *words], check=True)
        elif name := re.match(r"# (\w+\.\w+)\n", code):
            (workplace / name[1]).write_text(code)
        elif code.startswith("# On the board"):
            with connect("virtual") as board:
                board.execute(code)
        else:
            exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / (target or page.name)
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text())
            assert anchor in [
                re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings
            ]


def test_the_tables_are_complete():
    text = {page.stem: page.read_text() for page in PAGES}
    for name in names():
        board = profile(name)
        assert (
            f"| `{name}` | {board.title} | {board.architecture} | {board.tested} |"
            in text["boards"]
        )
    for name, entry in TABLE.items():
        assert f"`{name}" in text["command"]
        assert all(f"`{word}`" in text["algorithms"] for word in (name, *entry.methods))


def test_the_code_that_a_page_names_exists():
    text = {page.stem: page.read_text() for page in PAGES}
    table = text["algorithms"].split("## From the papers to the code")[1].split("\n## ")[0]
    functions = re.findall(r"`([\w.]+)`", table)
    assert len(functions) > 25
    for name in functions:
        assert pkgutil.resolve_name(f"flashgeo.{name}")
    packages = ROOT, ROOT / "firmware" / "flashgeo", ROOT / "host_tools" / "flashgeo_host"
    for path in re.findall(r"`(\w+/[\w/]+\.py)`", "".join(text.values())):
        assert any((package / path).is_file() for package in packages), path
