"""The nodes in examples/, on the emulated Pico. A file stands in for the receiver on its UART."""

import random
import re

import pytest

from flashgeo_host import Board, read
from nmea import epoch
from support import ROOT, SHARED_DATA, needs_shared_data

# The receiver falls silent now and then at the end of a line, and goes on after the board's sleep.
MACHINE = """
import random, sys, time
class Asleep(Exception):
    pass
class machine:
    stream, fed, longest = open("receiver.nmea", "rb"), time.ticks_ms(), 0
    def __init__(self, *arguments, **options):
        pass
    def read(self):
        left = {stop} - self.stream.tell()
        if left and random.randrange(3):
            return self.stream.read(min(left, random.randint(1, 200)))
    def feed(self):
        now = time.ticks_ms()
        machine.fed, machine.longest = now, max(machine.longest, now - machine.fed)
    def lightsleep(milliseconds):
        machine.fed -= milliseconds
    def deepsleep(milliseconds):
        raise Asleep
machine.UART = machine.WDT = machine.Pin = sys.modules["machine"] = machine
machine.stream.seek({start})
random.seed({start})
printed = []
def print(*words):
    printed.append(" ".join(map(str, words)))
    if words[0] == {last}:
        raise Asleep
try:
    exec(open("node.py").read(), {{"print": print}})
except Asleep:
    result = printed, machine.stream.tell(), machine.longest
"""


@pytest.fixture
def board(pico):
    board = Board(pico)
    yield board
    for name in board.ls().keys() & {"node.py", "receiver.nmea", "track.fgeo", "survey.fgeo"}:
        board.rm(name)


def install(pico, name, stream, **constants):
    """The example, with shorter waits."""
    text = (ROOT / "examples" / name).read_text()
    for constant, value in constants.items():
        text, found = re.subn(rf"(?m)^{constant} = .*", f"{constant} = {value}", text)
        assert found == 1
    pico.files.write("node.py", text.encode())
    pico.files.write("receiver.nmea", stream)


def fixes(records):
    return list(zip(records.time, records.longitude, records.latitude, strict=True))


@needs_shared_data
def test_the_tracker_logs_what_the_host_reads(pico, board):
    source = SHARED_DATA / "tracks" / "bg_zeus_ijsselmeer.nmea"
    stream = source.read_bytes()
    install(pico, "tracker.py", stream, LISTEN_MS=2500)
    rng = random.Random(1)
    cuts = [stream.index(b"\n", n * len(stream) // 4 + rng.randrange(2000)) for n in (1, 2, 3)]
    for start, stop in zip([0, *cuts], [*cuts, len(stream)], strict=True):
        printed, reached, longest = board.execute(MACHINE.format(start=start, stop=stop, last=None))
        assert reached == stop and 5000 <= longest < 5100
    assert fixes(board.read(":track.fgeo")) == fixes(read(source))
    circle = board.run("enclosing-circle", ":track.fgeo", verify=True).__geo_interface__
    radius = int(circle["features"][0]["properties"]["radius"])
    assert re.fullmatch(rf"149 fixes within {radius} m of 531\d{{5}} 5284\d{{5}}", *printed)


def test_the_asyncio_node_loses_no_fix_while_it_computes(pico, board):
    due = [(1_800_000_000_000 + 1000 * n, 100 + n * 37 % 101, n * n % 103) for n in range(150)]
    stream = b"".join(epoch("GGA RMC", *fix) for fix in due)
    install(pico, "asyncio_node.py", stream, REPORT_SECONDS=0.1)
    printed, *_ = board.execute(MACHINE.format(start=0, stop=len(stream), last=len(due)))
    assert fixes(board.read(":survey.fgeo")) == fixes(read(stream))
    corners = len(board.run("hull", ":survey.fgeo", verify=True).rows[0])
    assert len(printed) > 3 and printed[-1] == f"150 fixes, and {corners} corners around them"


def test_a_real_uart_with_no_receiver_gives_nothing_to_log(board):
    assert board.execute("""
from machine import UART
from flashgeo.logger import Logger
with Logger("track.fgeo", geographic=True) as log:
    result = log.append_nmea(UART(1, 9600).readline()), len(log)
""") == (False, 0)
