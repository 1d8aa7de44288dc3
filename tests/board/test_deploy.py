"""`deploy --only`, on an emulated Pico of its own."""

import pytest
import shapely

from flashgeo_host import Board, DeviceError, InputError
from flashgeo_host._device import open_device
from support import ROOT

LIBRARY = "/lib/flashgeo"
PADDOCK = ROOT / "examples" / "paddock.geojson"


@pytest.fixture(scope="module")
def tracker(pico):
    with open_device("emulator") as device:
        board = Board(device)
        board.deploy(only="contains,gps")
        yield board


def test_a_tracker_keeps_its_flash_for_the_log(tracker):
    block, _, blocks, free, *_ = tracker.execute("import os\nresult = os.statvfs('/')")
    assert block * (blocks - free) <= 96 * 1024


def test_what_was_chosen_runs(tracker):
    tracker.push(PADDOCK, ":paddock.fgeo")
    assert tracker.execute("""
from flashgeo import contains, dataset, gps
data = dataset.load("paddock.fgeo")
fix = gps.parse("$GPGLL,3352.1234,S,15112.3456,E,1,A*07")
corner = gps.Projection(data).to_grid(*gps.Projection(data).to_fix(data.x(0), data.y(0)))
result = fix, contains.Fence(data).location(*corner)
""") == ((1512057600, -338687233), "boundary")
    assert len(tracker.run("contains", shapely.box(0, 0, 4, 4), at=(1, 1), verify=True)) == 1


def test_a_run_names_the_module_that_is_missing(tracker):
    with pytest.raises(DeviceError, match=r"lacks the module empty_circle; run `flashgeo deploy`"):
        tracker.run("empty-circle", [(0, 0), (4, 0), (0, 4)])


@pytest.mark.parametrize(
    ("only", "cause"), [("gps,_log", "no public module '_log'"), (" ,", "No ")]
)
def test_a_wrong_name_changes_nothing(tracker, only, cause):
    before = tracker._device.files.listing(LIBRARY)
    with pytest.raises(InputError, match=cause):
        tracker.deploy(only=only)
    assert tracker._device.files.listing(LIBRARY) == before


def test_a_deploy_removes_what_a_copied_source_left_and_nothing_else(tracker):
    files = tracker._device.files
    before = files.listing(LIBRARY)
    tracker.execute(f"import os\nos.mkdir('{LIBRARY}/_store')")
    for name in "gps.py", "_store/pages.py", "notes.txt":
        files.write(f"{LIBRARY}/{name}", b"# text")
    assert tracker.deploy(only=["flashgeo.gps", "contains"]) == 0
    assert files.listing(LIBRARY) == before | {"notes.txt": 6}
