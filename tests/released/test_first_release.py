"""What the first release offered still works. Its source comes from the git history."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from cases import EVERY_METHOD, question
from flashgeo_host import Board
from flashgeo_host._device import open_device
from flashgeo_host._model.codec import encode
from flashgeo_host._operations import find
from flashgeo_host._toolchain.firmware import Firmware
from support import ROOT

RELEASE = "f84d337"
SURFACE = """
import importlib, inspect, json, pathlib
import flashgeo, flashgeo_host
from flashgeo_host._cli import arguments

def describe(prefix, thing):
    if inspect.isfunction(thing):
        for number, parameter in enumerate(inspect.signature(thing).parameters.values()):
            place = "" if parameter.kind == parameter.KEYWORD_ONLY else number
            yield f"{prefix}({place} {parameter.name}={parameter.default!r})"
    elif inspect.isclass(thing):
        for name, member in inspect.getmembers(thing):
            if not name.startswith("_") or (name.endswith("__") and inspect.isfunction(member)):
                yield from describe(f"{prefix}.{name}", member)
    yield prefix

def flags(prefix, parser):
    for action in parser._actions:
        yield from (f"{prefix} {word}" for word in action.option_strings or [action.dest])
        for name, inner in action.choices.items() if isinstance(action.choices, dict) else ():
            yield from flags(f"{prefix} {name}", inner)

names = [f"flashgeo.{p.stem}" for p in pathlib.Path(flashgeo.__file__).parent.glob("[!_]*.py")]
found = list(flags("flashgeo", arguments._parser()))
for module in map(importlib.import_module, [*names, "flashgeo_host", "flashgeo_host.errors"]):
    own = [n for n, it in vars(module).items() if getattr(it, "__module__", 0) == module.__name__]
    for name in getattr(module, "__all__", [name for name in own if not name.startswith("_")]):
        found += describe(f"{module.__name__}.{name}", getattr(module, name))
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    words = "git", "archive", RELEASE, "firmware", "host_tools", "boards"
    archive = subprocess.run(words, cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"SKIPPED: this checkout's history does not reach back to {RELEASE}")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return folder


def surface(checkout):
    path = os.pathsep.join(str(checkout / folder) for folder in ("firmware", "host_tools"))
    environment = os.environ | {"PYTHONPATH": path}
    return set(
        json.loads(subprocess.check_output([sys.executable, "-c", SURFACE], env=environment))
    )


def test_every_public_name_argument_and_flag_is_still_there(release):
    before, now = surface(release), surface(ROOT)
    assert {"flashgeo.contains.Fence.location", "flashgeo run --verify"} < before
    assert "flashgeo deploy --only" in now - before
    assert before - now == set()


@pytest.fixture(scope="module")
def old_board(release, virtual):
    firmware = release / "firmware" / "flashgeo"
    with open_device("virtual", firmware=firmware, flash=release / "flash") as device:
        yield device


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
def test_a_copy_in_its_layout_gives_the_same_records(old_board, virtual, name, kind, method):
    dataset, request = question(kind, method)
    if name == "nearest":  # which gave no reading then
        request = replace(request, column=None)
    job, budget = find(name).load().job(dataset, request), request.workspace and 30_000
    old, new = (board.run(job, encode(dataset), workspace=budget) for board in (old_board, virtual))
    in_order = sorted if name == "delaunay" else list  # whose order was never fixed
    assert in_order(old.records) == in_order(new.records)
    assert old.stats["heap_locked"]


@pytest.mark.slow
def test_a_deploy_leaves_none_of_its_files(release, pico):
    old = Firmware(release / "firmware" / "flashgeo")
    with open_device("emulator", firmware=old.folder) as device:
        assert "_star.mpy" in device.files.listing("/lib/flashgeo")
        assert len(Board(device).run("delaunay", [(0, 0), (4, 0), (0, 4)], verify=True)) == 1
        device.firmware = pico.firmware
        device.deploy()
        assert device.files.listing("/lib/flashgeo") == pico.files.listing("/lib/flashgeo")
