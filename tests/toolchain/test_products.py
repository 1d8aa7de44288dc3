"""The build's products: mip packages, the frozen library, and copies for `--firmware`."""

import json
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

import flashgeo
from cases import EVERY_METHOD, question
from flashgeo_host._device.profiles import names, profile
from flashgeo_host._model.codec import encode
from flashgeo_host._operations import find
from flashgeo_host._toolchain import mip
from flashgeo_host._toolchain.compiler import BOARD_ARCHITECTURES
from flashgeo_host._toolchain.firmware import Firmware
from support import ROOT, collected, run_checked, start
from word32 import FIRMWARE


def source(module):
    return import_module(f"flashgeo.{module}")


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
def test_the_source_under_cpython_gives_what_the_build_does(name, kind, method):
    (dataset, request), operation = question(kind, method), find(name).load()
    data, job = source("dataset").load(encode(dataset)), operation.job(dataset, request)
    records = collected(start(job, data, request.workspace, source))
    assert records == run_checked(operation, dataset, request)


def test_there_is_a_mip_package_for_every_board_and_module(tmp_path):
    mip.write(tmp_path)
    assert {profile(name).architecture for name in names()} == set(BOARD_ARCHITECTURES)
    for architecture, number in zip(BOARD_ARCHITECTURES, (4, 10, 11), strict=True):
        folder = tmp_path / architecture
        packages = {
            path.stem: json.loads(path.read_text())["urls"] for path in folder.glob("*.json")
        }
        whole = packages.pop("package")
        headers = {(folder / source).read_bytes()[:3] for _, source in whole}
        assert headers == {b"M\6\0", b"M\6" + bytes([number << 2 | 3])}
        assert sorted(packages) == sorted(FIRMWARE.public)
        assert {target for urls in packages.values() for target, _ in urls} == dict(whole).keys()
        assert len(packages["contains"]) < len(whole) / 4


def test_each_module_imports_with_only_what_is_built_for_it(tmp_path, virtual):
    for module in FIRMWARE.public:
        (tmp_path / module / "flashgeo").mkdir(parents=True)
        files = FIRMWARE.build("x64", [module])
        for name, code in files.items():
            (tmp_path / module / "flashgeo" / name).write_bytes(code)
        names = [name.removesuffix(".mpy") for name in files]
        assert module in names
        program = f"""
import sys
sys.path[:] = [{str(tmp_path / module)!r}]
for name in {names[:-1]}:
    __import__("flashgeo." + name)
result = sys.modules["flashgeo"].__path__
"""
        assert virtual.execute(program) == str(tmp_path / module / "flashgeo")


MANIFEST_TOOL = """
import json, runpy
def package(name, files, base_path, opt):
    print(json.dumps({file: open(f"{base_path}/{name}/{file}").read() for file in files}))
runpy.run_path("manifest.py", {"package": package, "metadata": lambda **it: print(it["version"])})
"""


def test_the_manifest_freezes_the_builds_output_with_nothing_installed(tmp_path):
    for folder in "firmware", "host_tools":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    words = sys.executable, "-S", "-c", MANIFEST_TOOL
    version, files = subprocess.check_output(words, cwd=tmp_path / "firmware").splitlines()
    assert version.decode() == flashgeo.__version__
    assert json.loads(files) == {f"{n}.py": text for n, text in FIRMWARE.library.files.items()}


def test_a_changed_copy_is_built_anew(tmp_path):
    copy = shutil.copytree(FIRMWARE.folder, tmp_path / "flashgeo")
    assert Firmware(copy).library == FIRMWARE.library
    path = copy / "_store" / "source.py"
    path.write_text(path.read_text().replace("FILE_SPAN = const(256)", "FILE_SPAN = const(512)"))
    assert "bytearray(512)" in Firmware(copy).library.files["dataset"]
