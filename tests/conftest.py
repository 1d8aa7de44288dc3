"""The boards that the tests run on."""

import pytest
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # shrinking takes minutes under the 32-bit checks
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def virtual():
    """The unix port of MicroPython."""
    from flashgeo_host._link import open_device

    with open_device("virtual") as device:
        yield device


@pytest.fixture(scope="session")
def pico():
    """The emulated RP2040."""
    from flashgeo_host._link import open_device

    with open_device("emulator") as device:
        yield device
