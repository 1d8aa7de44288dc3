"""`delaunay` beside the paper's plain scan and an in-RAM library, on the first rows of d15112."""

from collections.abc import Iterator, Sequence

from flashgeo._delaunay.step import FORWARD
from flashgeo_host._device.device import INPUT_NAME
from flashgeo_host._device.link.session import BoardError
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._toolchain.compiler import compiled

from ._harness import CYCLES_PER_SECOND, Bench

_FILE = "points/d15112.csv"
_SIZES = (100, 500, 600, 700, 800)

# The peer gets every advantage: it is compiled, its input is in RAM, and it streams nothing.
_PEER = """
import gc, struct, time
from Delaunator import Delaunator
with open("peer-input.bin", "rb") as file:
    points = [[float(c) for c in struct.unpack("<ii", file.read(8))] for _ in range({count})]
gc.collect()
start = time.ticks_ms()
mesh = Delaunator(points)
result = time.ticks_diff(time.ticks_ms(), start), len(mesh.triangles) // 3
"""

# The paper's own step looks at every point. `search_apex` does that if there are no boxes.
_PLAIN = """
import time
from flashgeo.dataset import load
from flashgeo.{home} import Step, find_apex, triangles_at
data = load({name!r}, False)
step = Step(data._pages, data.bounds, {forward})
def sites():
    words = step.words
    for p in range(len(data)):
        words[0], words[1], words[2] = data.x(p), data.y(p), p
        yield p
start = time.ticks_ms()
count = sum(1 for _ in triangles_at(step, sites(), find_apex, [0, 0, 0]))
result = time.ticks_diff(time.ticks_ms(), start), count
"""


def report(bench: Bench) -> None:
    headings = ("Points", "flashgeo", "The paper's scan", "In-RAM peer", "Peer / flashgeo")
    if bench.path(_FILE):
        bench.table("Rivals, in cycles a point", headings, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    has_peer = bench.peer.is_file()
    if has_peer:
        code = compiled({"Delaunator": bench.peer.read_text("utf-8")}, "armv6m")["Delaunator.mpy"]
        bench.pico.files.write("Delaunator.mpy", code)
    for count in _SIZES:
        dataset = bench.load(_FILE, count)
        assert dataset
        own = bench.measure("delaunay", dataset)
        plain: object = "not run"
        if count <= 500:
            [home] = bench.pico.firmware.files_of(["_tiles.scattered"])
            program = _PLAIN.format(name=INPUT_NAME, forward=FORWARD, home=home)
            plain = _cycles(bench, program, own.records) // count
        peer = _peer(bench, dataset, own.records) if has_peer else "SKIPPED: no source file"
        if isinstance(peer, int):
            yield count, own.cycles // count, plain, peer // count, peer / own.cycles
        else:
            yield count, own.cycles // count, plain, peer, ""


def _peer(bench: Bench, dataset: Dataset, triangles: int) -> int | str:
    assert dataset.rows is not None
    in_input_order = dataset.xy[dataset.rows.argsort()]
    bench.pico.files.write("peer-input.bin", in_input_order.astype("<i4").tobytes())
    try:
        return _cycles(bench, _PEER.format(count=len(dataset)), triangles)
    except BoardError as error:
        if error.kind != "MemoryError":
            raise
        return "out of RAM"


def _cycles(bench: Bench, program: str, triangles: int) -> int:
    milliseconds, found = bench.pico.execute(program, 3600)
    assert found == triangles, f"{found} triangles instead of {triangles}"
    return int(milliseconds * CYCLES_PER_SECOND // 1000)
