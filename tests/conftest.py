"""The boards that the tests run on."""

import shutil

import pytest
from hypothesis import HealthCheck, Phase, settings

from flashgeo._runtime.commits import Commits
from flashgeo_host import _sample
from flashgeo_host._cli import main
from flashgeo_host._device import open_device
from flashgeo_host._device.emulator import image_path
from flashgeo_host._device.link.process import has_micropython

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # shrinking takes minutes under the 32-bit checks
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_named_board(monkeypatch):
    monkeypatch.delenv("FLASHGEO_DEVICE", raising=False)


@pytest.fixture(autouse=True)
def no_open_logs(monkeypatch):
    """As after a reset, whatever other tests have left open."""
    monkeypatch.setattr(Commits, "readers", 0)


@pytest.fixture(scope="session")
def virtual(tmp_path_factory):
    """The unix port of MicroPython."""
    if not has_micropython():
        pytest.skip("SKIPPED: MicroPython's unix port is not to be had on this platform")
    with open_device("virtual", flash=tmp_path_factory.mktemp("flash")) as device:
        yield device


@pytest.fixture(scope="session")
def pico():
    """The emulated RP2040, with the library deployed."""
    if not image_path().is_file():
        pytest.skip(
            f"SKIPPED: the emulated Pico needs MicroPython's RPI_PICO image at {image_path()}"
        )
    with open_device("emulator") as device:
        yield device


@pytest.fixture(scope="session")
def cache_home(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def workplace(tmp_path, monkeypatch, cache_home):
    """A current directory with the samples in it, and a virtual board with no files."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache_home))
    shutil.rmtree(cache_home / "flashgeo" / "virtual", ignore_errors=True)
    monkeypatch.chdir(tmp_path)
    _sample.write(tmp_path)
    return tmp_path


@pytest.fixture
def command(workplace, capfd):
    """Runs the command, checks its exit status, and returns what it printed."""

    def command(*words, status=0):
        capfd.readouterr()
        try:
            found = main([str(word) for word in words])
        except SystemExit as stop:
            found = stop.code
        printed = capfd.readouterr()
        assert found == status, printed.err
        assert "Traceback" not in printed.err
        return printed

    return command
