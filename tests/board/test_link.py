"""The link over a bad cable: a result is right or an error, and it never hangs."""

import errno
import io
import os
import random
import re
import signal
import subprocess
import sys
import time

import pytest
import serial

from faulty_board import Fault, FaultyBoard
from flashgeo.frames import Sender
from flashgeo_host import Board, DeviceError
from flashgeo_host._device import open_device
from flashgeo_host._device.link.frames import Collector

POINTS = [(n * 37 % 101, n * n % 103) for n in range(150)]
BYTE_FAULTS = ["flip", "drop", "insert", "print", "repeat"]
FAULTS = [*BYTE_FAULTS, "flip", "drop", "stall", "hang", "reset", "unplug"]


@pytest.fixture(scope="module")
def process(virtual, tmp_path_factory):
    with open_device("virtual", flash=tmp_path_factory.mktemp("flash")) as device:
        yield device.session.channel


def triangles(process, *faults):
    with (
        FaultyBoard(process, *faults) as board,
        Board(open_device(board.port, silence=0.6)) as host,
    ):
        host.push(POINTS + [(7, 7)] * random.Random(repr(faults)).randint(100, 199), "other")
        return host.run("delaunay", POINTS).rows, board


@pytest.fixture(scope="module")
def clean(process):
    """The right result, and a board that has sent it with no faults."""
    triangles(process)
    return triangles(process, Fault("flip", True, -1))


@pytest.mark.parametrize(
    "seed", [*range(16), *(pytest.param(n, marks=pytest.mark.slow) for n in range(16, 1000))]
)
def test_seeded_faults(process, clean, seed):
    rng, faults = random.Random(seed), []
    for _ in range(rng.choice([1, 1, 2, 5])):
        to_host = rng.random() < 0.6
        at = rng.randrange(len(clean[1].sent if to_host else clean[1].received))
        faults.append(Fault(rng.choice(FAULTS), to_host, at, rng.randrange(256)))
    try:
        assert triangles(process, *faults)[0] == clean[0]
    except DeviceError:
        assert len(faults) > 1 or faults[0].kind not in BYTE_FAULTS


def test_any_one_damaged_frame_is_fetched_again(process):
    def run(*faults):
        with (
            FaultyBoard(process, *faults) as board,
            Board(open_device(board.port, silence=2)) as host,
        ):
            return host.run("delaunay", POINTS).rows, board.sent

    run()
    rows, sent = run()
    frames = list(re.finditer(rb"\{(D[0-o]{12,}|E[0-o]+)\}", sent))
    assert len(frames) > 8
    for number, frame in enumerate(frames):
        # A sign of life may shift the bytes by 11, so aim well inside.
        at = (frame.start() + frame.end()) // 2
        found, again = run(Fault(BYTE_FAULTS[number % 4], True, at, 2))
        assert found == rows
        assert again.count(b"{E") == 2 or frame[1].startswith(b"E")


@pytest.mark.parametrize(("kind", "cause"), [("unplug", "unplugged"), ("reset", "reset")])
def test_a_board_that_goes_away_leaves_no_output(
    process, command, workplace, monkeypatch, kind, cause
):
    monkeypatch.setitem(open_device.__kwdefaults__, "silence", 0.6)
    words = "run", "delaunay", "sensors.csv", "-o", "out.csv", "--device"
    for _ in range(2):
        with FaultyBoard(process) as board:
            command(*words, board.port)
    (workplace / "out.csv").write_text("old")
    with FaultyBoard(process, Fault(kind, True, len(board.sent) - 900)) as board:
        assert cause in command(*words, board.port, status=3).err
    assert [path.name for path in workplace.glob("*out*")] == ["out.csv"]
    assert (workplace / "out.csv").read_text() == "old"


def test_ctrl_c_stops_the_board(process, workplace):
    with FaultyBoard(process, Fault("stall", True, 300, 400)) as board:
        words = "-m", "flashgeo_host", "run", "hull", "sensors.csv", "--device", board.port
        host = subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, text=True)
        while len(board.sent) <= 300 and host.poll() is None:
            time.sleep(0.02)
        before = len(board.received)
        host.send_signal(signal.SIGINT)
        assert (host.communicate()[1].splitlines()[-1], host.returncode) == (
            "flashgeo: Interrupted.",
            130,
        )
        for _ in range(500):
            time.sleep(0.01 * (b"\3" not in board.received[before:]))
        assert b"\3" in board.received[before:]


def test_port_troubles_are_named(process, tmp_path, monkeypatch):
    with pytest.raises(DeviceError, match="no port"):
        open_device(str(tmp_path / "ttyNone"))
    with (
        FaultyBoard(process) as board,
        open_device(board.port),
        pytest.raises(DeviceError, match="busy"),
    ):
        open_device(board.port)
    with (
        FaultyBoard(process, Fault("hang", False, 0)) as board,
        pytest.raises(DeviceError, match="No MicroPython"),
    ):
        open_device(board.port, silence=0.2)

    def refuse(*args, **options):
        raise serial.SerialException(errno.EACCES, os.strerror(errno.EACCES))

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    with pytest.raises(DeviceError, match="permission"):
        open_device(str(tmp_path / "ttyLocked"))


def test_old_firmware_and_another_library_are_named(process, monkeypatch):
    with FaultyBoard(process) as board, open_device(board.port) as device:
        device.firmware.fingerprint = "changed"
        with pytest.raises(DeviceError, match=r"is not the host's.*flashgeo deploy"):
            Board(device).run("hull", POINTS)
        monkeypatch.setattr(device.files, "about", lambda: ((1, 22, 2), 4614, "/lib"))
        with pytest.raises(DeviceError, match=r"1\.22\.2 is too old"):
            device.deploy()


def test_the_decoder_gives_the_records_or_an_error():
    failures = 0
    for seed in range(1000):
        rng, stream = random.Random(seed), io.BytesIO()
        numbers = [0, 1, -1, 2**30 - 1, -(2**30), rng.getrandbits(20)]
        records = [
            tuple(rng.choices(numbers, k=rng.randint(1, 8))) for _ in range(rng.randrange(40))
        ]
        Sender(stream).send(records)
        data = bytearray(stream.getvalue() * rng.choice([1, 2]))
        for _ in range(rng.randrange(3)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 50])] = rng.randbytes(rng.choice([0, 1, 1, 9]))
        collector, step = Collector(), rng.choice([1, 7, 999])
        for at in range(0, len(data), step):
            collector.feed(bytes(data[at : at + step]))
        try:
            assert collector.records() == records
        except DeviceError:
            failures += 1
    assert 100 < failures < 500
