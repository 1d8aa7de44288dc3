"""The programs in examples/, on the virtual board."""

import pytest

from flashgeo_host import Board
from support import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture
def output(virtual):
    def output(name):
        capture = "result = []\ndef print(*words): result.append(' '.join(map(str, words)))\n"
        return virtual.execute(capture + (EXAMPLES / name).read_text())

    return output


def test_coverage_node(output):
    report = ["gap: 1000 cm around 2000 2500", "temperature there: 200"]
    assert output("coverage_node.py") == ["points: 100", *report]
    assert output("coverage_node.py") == ["points: 200", *report]


def test_geofence(virtual, output):
    Board(virtual).push(EXAMPLES / "paddock.geojson", ":fence.fgeo")
    fence = " m from the fence"
    assert output("geofence.py") == [
        "inside 37" + fence,
        "outside 33" + fence,
        "outside 55" + fence,
    ]


def test_robot(virtual, output):
    Board(virtual).push(EXAMPLES / "flat.wkt", ":floor.fgeo", decimals=2)
    assert output("robot.py") == ["corners in sight: 5", "turn at 400 400", "turn at 800 400"]
