"""`flashgeo regress` and the pytest plugin."""

import json
import shutil
import subprocess
import sys
from contextlib import ExitStack
from xml.etree import ElementTree

import pytest

from faulty_board import FaultyBoard
from flashgeo_host._device import open_device
from support import ROOT

CASES = """
[[case]]
name = "hull <of> sensors"
operation = "hull"
input = "sensors.csv"

[[case]]
operation = "path"
input = "floor.wkt"
from = [1, 1.5]
to = "39,23"
"""


@pytest.fixture
def regress(command, workplace, virtual):
    (workplace / "cases.toml").write_text(CASES)
    assert "--record" in command("regress", "cases.toml", status=2).err
    command("regress", "cases.toml", "--record")
    return lambda *words, status=0: command("regress", "cases.toml", *words, status=status).out


def changed_firmware(workplace, module, old, new):
    copy = shutil.copytree(ROOT / "firmware" / "flashgeo", workplace / "flashgeo")
    path = copy / module
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return "--firmware", copy


def test_unchanged_firmware_passes_on_any_device(regress):
    assert regress().count("PASS") == 2
    assert regress("--device", "cpython").count("RAM was NOT compared") == 2


def test_a_broken_predicate_is_caught(regress, workplace):
    firmware = changed_firmware(
        workplace,
        "_exact/signs.py",
        "return int(term > bar) - int(term < bar)",
        "return int(term > bar + 900000) - int(term < bar)",
    )
    before = (workplace / "cases.baseline.json").read_text()
    assert "FAILURE path" in regress(*firmware, status=1)
    regress(*firmware, "--junit", "j.xml", "--record", status=1)
    hull, path = ElementTree.parse("j.xml").findall("testsuite/testcase")
    assert (hull.get("name"), len(hull), path[0].tag) == ("hull <of> sensors", 0, "failure")
    assert (workplace / "cases.baseline.json").read_text() == before


def test_a_wrong_result_is_caught(regress, workplace):
    firmware = changed_firmware(
        workplace, "_hull/wrapping.py", "if turn < 0 or", "if turn < 0 or hit[2] & 1 or"
    )
    assert "FAILURE hull <of> sensors: " in regress(*firmware, status=1)


@pytest.mark.slow  # each links the library anew
@pytest.mark.parametrize(
    ("operation", "options", "module", "old", "new"),
    [
        ("contains", "at = [1, 1.5]", "contains.py", "location(x, y) + 1", "location(x, y) - 1"),
        ("path", "from = [1, 1.5]\nto = [39, 23]", "path.py", "vertex < 0", "vertex < 99"),
        ("nearest", "at = [9, 9]", "nearest.py", "if p < 0 else p", "if p < 0 else p ^ 1"),
        (
            "interpolate",
            "at = [40, 30]\nvalue = 'temperature'",
            "interpolate.py",
            "(x, y, c",
            "(y, x, c",
        ),
        ("empty-circle", "", "empty_circle.py", ".find()", ".circle"),
        ("enclosing-circle", "", "enclosing_circle.py", ".find()", ".circle"),
    ],
)
def test_a_case_goes_through_the_call_that_users_make(
    command, workplace, virtual, operation, options, module, old, new
):
    source = "floor.wkt" if operation in ("contains", "path") else "sensors.csv"
    case = f"[[case]]\noperation = '{operation}'\ninput = '{source}'\n{options}\n"
    (workplace / "cases.toml").write_text(case)
    command("regress", "cases.toml", "--record")
    firmware = changed_firmware(workplace, module, old, new)
    assert f"FAILURE {operation}" in command("regress", "cases.toml", *firmware, status=1).out


def test_a_leak_is_caught(regress, workplace):
    firmware = changed_firmware(
        workplace,
        "_hull/corners.py",
        "        yield p\n",
        "        points._kept[p] = [p]\n        yield p\n",
    )
    assert "allocated_bytes rose from 0 to" in regress(*firmware, status=1)


def test_a_changed_result_is_described(regress, workplace):
    with open("sensors.csv", "a") as file:
        file.write("50,99,1\n")
    assert "The result gained" in regress(status=1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[case]", "TOML"),
        ("", "[[case]]"),
        (CASES + "metod = 1", "metod"),
        (CASES * 2, "earlier"),
        (CASES + "# Küche", "UTF-8"),
    ],
)
def test_a_bad_list_is_refused(command, workplace, text, cause):
    (workplace / "cases.toml").write_text(text, "cp1252")
    assert cause in command("regress", "cases.toml", "--record", status=2).err


def test_a_damaged_or_newer_baseline_is_not_written_over(command, workplace):
    (workplace / "cases.toml").write_text(CASES)
    for text, cause in (("<<<<<<<", "sound"), (json.dumps({"format": 2}), "newer")):
        (workplace / "cases.baseline.json").write_text(text)
        assert cause in command("regress", "cases.toml", "--record", status=2).err
        assert (workplace / "cases.baseline.json").read_text() == text


def test_each_pytest_worker_takes_a_board_of_its_own(virtual, workplace):
    (workplace / "test_user.py").write_text(
        "def test_hull(flashgeo_board):\n"
        "    assert len(flashgeo_board.run('hull', 'sensors.csv', verify=True)) == 1\n"
    )

    def pytest_with(*ports):
        words = (
            "-m",
            "pytest",
            "-n",
            "2",
            "--dist",
            "each",
            *(f"--flashgeo-device={p}" for p in ports),
        )
        return subprocess.run([sys.executable, *words], capture_output=True, text=True).stdout

    with ExitStack() as stack:
        devices = [stack.enter_context(open_device("virtual", flash=workplace / n)) for n in "ab"]
        for name in "ab":
            (workplace / name / "lib").mkdir()
        boards = [stack.enter_context(FaultyBoard(device.session.channel)) for device in devices]
        assert "2 passed" in pytest_with(*(board.port for board in boards))
        assert all(b"{E" in board.sent for board in boards)
        assert "cannot share" in pytest_with(boards[0].port)


def test_a_figure_of_the_first_release_holds_if_the_case_can_keep_to_it(
    command, workplace, virtual
):
    (workplace / "cases.toml").write_text("[[case]]\noperation='triangulate'\ninput='sensors.csv'")
    command("regress", "cases.toml", "--record")
    path = workplace / "cases.baseline.json"
    baseline = json.loads(path.read_text())
    [ram] = next(iter(baseline["cases"].values()))["ram"].values()

    def regress(status):
        path.write_text(json.dumps(baseline))
        return command("regress", "cases.toml", status=status).out

    ram["workspace_bytes"] -= 1200
    assert "workspace_bytes rose" in regress(1)
    del ram["edition"]
    assert f"run again within {ram['workspace_bytes'] + 64:,}" in regress(0)
    ram["workspace_bytes"] = 1000
    assert "workspace_bytes rose from 1,000" in regress(1)
