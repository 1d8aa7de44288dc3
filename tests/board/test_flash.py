"""`flashgeo flash`, against a temporary drive, a loopback server and esptool's own parser."""

import http.server
import struct
import subprocess
import threading
from contextlib import nullcontext
from functools import partial
from types import SimpleNamespace

import pytest

from flashgeo_host._cli import install
from flashgeo_host._device.flash import esp
from flashgeo_host._device.profiles import profile


def uf2(family=0xE48BFF56, machine="Raspberry Pi Pico"):
    banner = f"; {machine} with RP2040".encode()
    head, end = (0x0A324655, 0x9E5D5157, 0x2000), 0x0AB16F30
    blocks = [(*head, 0x10000000 + 256 * n, 256, n, 2, family, banner, end) for n in range(2)]
    return b"".join(struct.pack("<8I476sI", *block) for block in blocks)


def esp_image(loader):
    flash = bytearray(
        b"\xff" * 0x10000 + b"\xe9\1" + bytes(22) + struct.pack("<II", 0, 4) + bytes(20)
    )
    flash[loader.offset : loader.offset + 14] = (
        b"\xe9" + bytes(11) + struct.pack("<H", loader.chip_id)
    )
    for n, (kind, start) in enumerate([(1, 0x9000), (0, 0x10000)]):
        struct.pack_into("<2sBBII20x", flash, 0x8000 + 32 * n, b"\xaa\x50", kind, 0, start, 0x6000)
    return bytes(flash[loader.offset :])


@pytest.fixture
def drive(workplace):
    (workplace / "drive").mkdir()
    (workplace / "drive" / "INFO_UF2.TXT").write_text("UF2 Bootloader v3.0\nBoard-ID: RPI-RP2\n")
    return workplace / "drive"


@pytest.fixture
def deployed(monkeypatch):
    """The ports on which the library was installed."""
    ports = []
    monkeypatch.setattr(
        install,
        "connect",
        lambda port, firmware: nullcontext(SimpleNamespace(deploy=lambda: ports.append(port))),
    )
    return ports


def test_a_uf2_is_copied_and_the_library_follows(command, workplace, drive, deployed):
    (workplace / "image.uf2").write_bytes(uf2())
    words = "flash", "--board", "pico", "--image", "image.uf2", "--drive", drive
    assert "flashgeo deploy" in command(*words).err
    assert ((drive / "firmware.uf2").read_bytes(), deployed) == (uf2(), [])
    command(*words, "--erase", "--device", "COM7")
    addresses = {
        block[3] for block in struct.iter_unpack("<8I480x", (drive / "firmware.uf2").read_bytes())
    }
    assert addresses >= {0x10000000, *range(0x100A0000, 0x10200000, 256)}
    assert deployed == ["COM7"]


@pytest.mark.parametrize(
    ("image", "board", "cause"),
    [
        (uf2(0xE48BFF59), "pico", "another chip"),
        (uf2(), "pico-w", "may format"),
        (uf2(), "pico2", "calls itself"),
        (uf2()[:512], "pico", "incomplete"),
        (b"<html>", "pico", "not a UF2"),
        (uf2(), "nano", "no board"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_image_is_refused(command, workplace, drive, image, board, cause):
    (workplace / "image").write_bytes(image)
    assert (
        cause
        in command("flash", "--board", board, "--image", "image", "--drive", drive, status=2).err
    )
    assert [path.name for path in drive.iterdir()] == ["INFO_UF2.TXT"]


def test_no_board_is_touched_unless_it_is_named(command):
    assert "--drive" in command("flash", "--board", "pico", "--image", "none", status=2).err
    assert "--device" in command("flash", "--board", "esp32", "--image", "none", status=2).err


def test_a_download_is_checked_and_kept(command, workplace, drive, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (workplace / "pico.uf2").write_bytes(uf2())
    handler = partial(http.server.SimpleHTTPRequestHandler, directory=workplace)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        words = "flash", "--board", "pico", "--drive", drive, "--image"
        url = f"http://127.0.0.1:{server.server_port}/"
        assert "Not" in command(*words, url + "none.uf2", status=2).err.title()
        assert "Downloading" in command(*words, url + "pico.uf2").err
        assert "Downloading" not in command(*words, url + "pico.uf2").err
        server.shutdown()
    assert (drive / "firmware.uf2").read_bytes() == uf2()


@pytest.mark.parametrize("erase", [False, True])
@pytest.mark.parametrize(("board", "offset"), [("esp32", 0x1000), ("esp32-s3", 0), ("esp32-c3", 0)])
def test_esptool_understands_its_arguments(
    command, workplace, monkeypatch, deployed, board, offset, erase
):
    import esptool

    parsed = {}

    def parse(words, **options):
        assert words[:3] == list(esp.COMMAND)
        monkeypatch.setattr(esptool.cli, "_esp", None, raising=False)
        split = words.index("write-flash")
        with esptool.cli.make_context("esptool", words[3 : split + 1]) as top:
            top.obj = dict(top.params)
            with esptool.cli.commands["write-flash"].make_context(
                "write-flash", words[split + 1 :], top
            ) as sub:
                parsed.update(top.params | sub.params)
        return subprocess.CompletedProcess(words, 0)

    monkeypatch.setattr(esp, "subprocess", SimpleNamespace(run=parse, DEVNULL=None))
    (workplace / "image").write_bytes(esp_image(profile(board).loader))
    words = "flash", "--image", "image", "--device", "COM7", *["--erase"] * erase, "--board"
    command(*words, board)
    assert (parsed["chip"], parsed["port"], parsed["erase_all"]) == (
        board.replace("-", ""),
        "COM7",
        erase,
    )
    assert [address for address, _ in parsed["addr_filename"]] == [offset, 0x10000][: 2 - erase]
    assert deployed == ["COM7"]
    assert "another chip" in command(*words, "esp32-c3" if offset else "esp32", status=2).err
