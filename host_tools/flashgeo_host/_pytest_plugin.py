"""The `flashgeo_board` fixture and its options. pytest loads this as a plugin."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ._api.board import Board


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("flashgeo")
    group.addoption(
        "--flashgeo-device",
        action="append",
        default=[],
        metavar="D",
        help="the device behind flashgeo_board; with pytest-xdist, repeat it for each worker",
    )
    group.addoption("--flashgeo-firmware", metavar="DIR", help="a changed copy of the firmware")


def _device_name(config: pytest.Config) -> str:
    from ._device.connect import WITHOUT_HARDWARE, device_name

    names: list[str] = config.getoption("flashgeo_device") or [device_name(None)]
    worker = getattr(config, "workerinput", {"workerid": "gw0", "workercount": 1})
    if len(names) == 1 and names[0] in WITHOUT_HARDWARE:
        return names[0]
    if worker["workercount"] > len(names):
        pytest.fail(
            f"{worker['workercount']} workers cannot share {len(names)} boards; give "
            "--flashgeo-device once for each, or lower -n.",
            pytrace=False,
        )
    return names[int(worker["workerid"][2:]) % len(names)]


@pytest.fixture(scope="session")
def flashgeo_board(
    pytestconfig: pytest.Config, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Board]:
    """A Board with the library deployed. A virtual one starts with no files."""
    from ._api.board import Board
    from ._device import open_device

    name, firmware = _device_name(pytestconfig), pytestconfig.getoption("flashgeo_firmware")
    with Board(
        open_device(name, firmware=firmware, flash=tmp_path_factory.mktemp("flash"))
    ) as board:
        board.deploy()
        yield board
