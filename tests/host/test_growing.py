"""Logs that grow and drop parts: on a board, in a folder, and in an archive kept by `--new`."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import flashgeo_host
from flashgeo_host import Board, InputError
from flashgeo_host._api import archive
from flashgeo_host._api.plan import Question
from flashgeo_host._api.stored import OnBoard
from flashgeo_host._device import open_device
from flashgeo_host._device.files import Files
from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import NO_TIME
from logs import FORMATS, due, file_of, parsed, track, write_parts

LOG = track(1500)
DUE = due(LOG)


@pytest.fixture
def flash(workplace, cache_home):
    """The virtual board's files, with no copy of them on the host."""
    shutil.rmtree(cache_home / "flashgeo" / "datasets", ignore_errors=True)
    (cache_home / "flashgeo" / "virtual").mkdir(parents=True)
    return cache_home / "flashgeo" / "virtual"


@pytest.fixture
def board(flash, virtual):
    with Board(open_device("virtual")) as board:
        yield board


@pytest.fixture
def moved(monkeypatch):
    """Gives how many bytes of files crossed the link since it was last asked."""
    sizes, call = [], Files._call

    def counting(self, function, *args, **more):
        sizes.append(args[2] if function == "read" else 0)
        return call(self, function, *args, **more)

    def moved():
        total, sizes[:] = sum(sizes), []
        return total

    monkeypatch.setattr(Files, "_call", counting)
    return moved


def add(command, *more, status=0, path="out.csv"):
    return command("export", "log", "--new", "-o", path, *more, status=status).err


def held(path="out.csv"):
    return parsed(Path(path).read_text(), Path(path).suffix[1:])


def test_a_folder_is_one_dataset(command):
    write_parts(Path("log"), LOG, 256, 900, before=2**33)
    Path("log/notes.txt").write_text("passed over")
    Path(f"log/{2**33 + 900:012}.fgeo").touch()
    assert flashgeo_host.read("log").rows.tolist() == list(range(2**33 + 256, 2**33 + 900))
    assert flashgeo_host.pack("log") == file_of(LOG, 256, 900)
    assert "points:      644" in command("info", "log").out
    place = ",".join(f"{angle / 1e7:.7f}" for angle in LOG.fixes[700])
    write_parts(Path("log"), replace(LOG, fixes=None, times=None), 256, 900, before=2**33)
    found = json.loads(command("run", "nearest", "log", f"--at={place}").out)
    assert found["features"][0]["properties"]["rows"] == [2**33 + 700]


def test_parts_on_a_board(command, board, flash):
    write_parts(flash / "log", LOG, 256, 900)
    assert parsed(command("export", ":log").out) == DUE[256:900]
    assert "points:      644" in command("info", ":log").out
    assert board.pull("log") == file_of(LOG, 256, 900)
    plan = board._plan(Question("hull", {}), ":log")
    assert (plan.name, plan.dataset.row(0), len(plan.dataset)) == ("log", 256, 644)
    board.push(flash / "log", "plain.fgeo")
    assert (flash / "plain.fgeo").read_bytes() == file_of(LOG, 256, 900)
    (flash / "log" / "mine.txt").touch()
    with pytest.raises(InputError, match=r"holds 'mine\.txt'"):
        board.rm("log")
    assert len(board.ls("log")) == 4
    board.rm("log/mine.txt")
    (flash / "log" / "000000000000.old").write_bytes(file_of(LOG, 0, 256))
    assert "dropped:     256 older records" in command("info", ":log").out
    board.rm("log")
    assert [*board.ls()] == ["plain.fgeo"]


def test_only_new_bytes_are_transferred(board, flash, moved):
    path, old, new = flash / "log", file_of(LOG, 0, 300), file_of(LOG, 0, 400)
    path.write_bytes(old + bytes(40))
    assert (len(board.read("log")), moved()) == (300, len(old) + 40)
    path.write_bytes(new)  # over the torn tail
    assert (board.pull("log"), moved()) == (new, len(new) - len(old))
    path.write_bytes(other := new[:500] + bytes(8) + new[508:])
    assert (board.pull("log"), moved()) == (other, len(other))
    path.write_bytes(new)  # as on a second board
    assert (len(board.read("log")), moved()) == (400, 0)


def test_closed_parts_are_transferred_once(board, flash, moved):
    write_parts(flash / "log", LOG, 0, 1030, each=100)
    assert (len(board.read("log")), moved() > 1030 * 28) == (1030, True)
    write_parts(flash / "log", LOG, 100, 1110, each=100)
    assert (len(board.read("log")), moved()) == (1010, 70 * 28 + len(file_of(LOG, 0, 10)))


@pytest.mark.parametrize("has_parts", [False, True])
def test_an_archive_needs_no_kept_copy(board, flash, moved, has_parts):
    for stop in (1000, 1040):
        if has_parts:
            write_parts(flash / "log", LOG, 0, stop)
        else:
            (flash / "log").write_bytes(file_of(LOG, 0, stop))
        shutil.rmtree(flash.parent / "datasets", ignore_errors=True)
        archive.Archive("out.csv", "csv", {}).add(OnBoard(board._device.files, "log"), False)
        transferred = moved()
    assert held() == DUE[:1040]
    assert 40 * 28 < transferred < 40 * 28 + 1000


@pytest.mark.parametrize("format", FORMATS)
def test_an_archive_outlives_what_the_log_drops(command, format):
    path = f"out.{format}"
    Path("log").mkdir()
    Path("log/000000000000.fgeo").write_bytes(file_of(LOG, 0, 0))
    assert "Added 0 records" in add(command, path=path)
    for first, stop, added in ((0, 3, 3), (0, 256, 253), (256, 600, 344), (512, 600, 0)):
        write_parts(Path("log"), LOG, first, stop)
        notes = add(command, path=path)
        assert f"Added {added} records" in notes
        assert "dropped" not in notes
    write_parts(Path("log"), LOG, 1024)
    assert "dropped 424 records" in add(command, path=path)
    assert held(path) == DUE[:600] + DUE[1024:]
    assert "give --new" in command("export", "log", "-o", path, status=2).err


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("first", [0, 256])
def test_a_plain_export_can_be_added_to(command, format, first):
    write_parts(Path("log"), LOG, 0, 300)
    command("export", "log", "-o", f"out.{format}")
    write_parts(Path("log"), LOG, first, 400)
    assert "Added 100 records" in add(command, path=f"out.{format}")
    assert held(f"out.{format}") == DUE[:400]


@pytest.mark.parametrize("cut", [5, 28 + 139, 28 + 140])
def test_a_torn_tail_is_written_over(command, cut):
    torn = file_of(track(128, seed=1))[-168:][: cut - 1] + b"?"
    Path("log").write_bytes(file_of(LOG, 0, 127) + torn)
    add(command)
    Path("log").write_bytes(file_of(LOG, 0, 140))
    add(command)
    assert held() == DUE[:140]


def test_a_log_that_was_rewritten_in_format_2_is_the_same(command):
    Path("log").write_bytes(file_of(replace(LOG, fixes=None, times=None), 0, 200))
    add(command)
    log = track(300)
    log.times[:200] = NO_TIME
    Path("log").write_bytes(encode(log))
    assert "Added 100 records" in add(command)
    assert held() == due(log)


@pytest.mark.parametrize("failing", [0, 1])
@pytest.mark.parametrize("start", ["nothing", "plain", "archive"])
def test_an_interruption_loses_and_repeats_nothing(command, monkeypatch, start, failing):
    Path("log").write_bytes(file_of(LOG, 0, 50))
    if start != "nothing":
        command("export", "log", "-o", "out.csv", *["--new"] * (start == "archive"))
    Path("log").write_bytes(file_of(LOG, 0, 80))
    writes = [archive.write_bytes] * failing

    def write_bytes(path, data):
        if not writes:
            raise KeyboardInterrupt
        writes.pop()(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(archive, "write_bytes", write_bytes)
        add(command, status=130)
    Path("log").write_bytes(file_of(LOG, 0, 90))
    add(command)
    assert held() == DUE[:90]


def with_another_start():
    log = track(400)
    log.times[0] -= 1
    return encode(log)


@pytest.mark.parametrize(
    ("name", "content", "words", "message"),
    [
        ("log", encode(track(400, seed=1)), (), "not the log"),
        ("log", encode(track(400, seed=1)), ("--rescue",), "not the log"),
        ("log", file_of(LOG, 0, 299), (), "not the log"),
        ("log", file_of(LOG, 0, 10), (), "not the log"),
        ("log", encode(replace(LOG, columns=())), (), "not the log"),
        ("log", with_another_start(), (), "not the log"),
        ("log", encode(replace(LOG, is_log=False)), (), "not a log"),
        ("log", encode(LOG), ("--values", "volts"), "another --values"),
        ("log", encode(LOG), ("--format", "gpx"), "another --format"),
        ("out.csv", b"time,longitude,latitude,altitude,volts\n", (), "was changed"),
        ("out.csv.flashgeo", b"[", (), "is damaged"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else None,
)
def test_what_does_not_go_on_is_refused(command, name, content, words, message):
    Path("log").write_bytes(file_of(LOG, 0, 300))
    add(command)
    Path(name).write_bytes(content)
    before = {path: path.read_bytes() for path in Path().glob("out*")}
    assert message in add(command, *words, status=2)
    assert {path: path.read_bytes() for path in Path().glob("out*")} == before


def test_a_foreign_file_is_not_added_to(command):
    Path("log").write_bytes(encode(track(20, seed=1)))
    command("export", "log", "-o", "out.csv")
    Path("log").write_bytes(encode(LOG))
    assert "not an export that this log goes on from" in add(command, status=2)


@pytest.mark.parametrize("index", [100, 350])
def test_an_archive_goes_on_past_damage(command, index):
    Path("log").write_bytes(file_of(LOG, 0, 300))
    add(command)
    data, at = bytearray(encode(LOG)), len(file_of(LOG, 0, index))
    data[at] ^= 1
    Path("log").write_bytes(data[: len(file_of(LOG, 0, 354))])
    assert "--rescue" in add(command, status=2)
    add(command, "--rescue")
    Path("log").write_bytes(data[: len(file_of(LOG, 0, 500))])
    add(command, "--rescue")
    assert held() == DUE[:300] + [DUE[i] for i in range(300, 500) if i != index]
