"""Cut the power at every program and erase, on MicroPython's littlefs over a counting device.

The littlefs of the package littlefs-python then reads what is left.
"""

from itertools import count

import pytest
from littlefs import LittleFS, UserContext

from flashgeo_host import DeviceError
from flashgeo_host._model.codec import decode

BLOCK, BLOCKS = 4096, 16

# The write at which the power fails is left half done, and nothing after it reaches the flash.
MOUNT = """
import os
class PowerCut(Exception):
    pass
class Flash:
    file, left = open({image!r}, "r+b"), {cut}
    def readblocks(self, block, buffer, offset):
        self.file.seek(4096 * block + offset)
        self.file.readinto(buffer)
    def writeblocks(self, block, data, offset):
        self.left -= 1
        if self.left >= 0:
            self.file.seek(4096 * block + offset)
            self.file.write(data if self.left else data[: len(data) // 2])
            self.file.flush()
        if self.left == 0:
            raise PowerCut
    def ioctl(self, request, block):
        if request == 6:
            self.writeblocks(block, b"\\xff" * 4096, 0)
        return {{4: 16, 5: 4096}}.get(request, 0)
os.mount(os.VfsLfs2(Flash(), progsize=256), "/flash")
os.chdir("/flash")
"""
LOG = """
from flashgeo.logger import Logger, LogFullError
log, other = None, {meanwhile!r} and open('other', 'wb')
try:
    log = Logger("log.fgeo", [("t", 0)], sync_bytes={sync})
    while len(log) < {stop}:
        log.append(len(log), len(log) ** 2 % 97, (-len(log),))
        {meanwhile}
    log.close()
    result = "done", log.synced
except PowerCut:
    result = "cut", log.synced if log else 0
except LogFullError as error:
    result = str(error), log.synced
"""
NEVER = 10**9


class Flash:
    def __init__(self, device, image):
        self.device, self.image = device, image

    def format(self, **files):
        system = LittleFS(block_size=BLOCK, block_count=BLOCKS, prog_size=256, read_size=32)
        for name, content in files.items():
            with system.open(name, "wb") as file:
                file.write(content)
        self.image.write_bytes(system.context.buffer)

    def boot(self, program="", cut=NEVER):
        return self.device.execute(MOUNT.format(image=str(self.image), cut=cut) + program)

    def log(self, stop, sync=4096, cut=NEVER, meanwhile=""):
        return self.boot(LOG.format(stop=stop, sync=sync, meanwhile=meanwhile), cut)

    def read(self, name):
        context = UserContext(buffer=bytearray(self.image.read_bytes()))
        system = LittleFS(
            context, False, block_size=BLOCK, block_count=BLOCKS, prog_size=256, read_size=32
        )
        system.mount()
        if name not in system.listdir("/"):
            return b""
        with system.open(name, "rb") as file:
            return file.read()

    def logged(self):
        data = self.read("log.fgeo")
        points = decode(data).points if data else []
        assert points == [(n, n * n % 97) for n in range(len(points))]
        return len(points)


@pytest.fixture
def flash(virtual, tmp_path):
    yield Flash(virtual, tmp_path / "flash.img")
    virtual.session.restart()


@pytest.mark.parametrize(("stop", "sync"), [(800, 4096), (130, 100)])
def test_logging(flash, stop, sync):
    for cut in count(1):
        flash.format()
        end, synced = flash.log(stop, sync, cut)
        assert flash.logged() >= synced
        assert flash.log(stop + 30) == ("done", flash.logged()) == ("done", stop + 30)
        if end == "done":
            break
    assert cut > 25


@pytest.mark.parametrize("commits", range(17))
def test_erases_do_not_depend_on_how_full_the_directory_is(flash, commits):
    flash.format()
    flash.log(0)
    counted = f"""
for n in range({commits}):
    with open("other", "w") as file:
        file.write(str(n))
erases = []
class Counting(Flash):
    def ioctl(self, request, block):
        erases.append(request == 6)
        return Flash.ioctl(self, request, block)
os.umount("/flash")
os.mount(os.VfsLfs2(Counting(), progsize=256), "/flash")
os.chdir("/flash")
"""
    program = LOG.format(stop=2000, sync=4096, meanwhile="")
    erases = flash.boot(counted + program + "result = sum(erases)")
    assert flash.logged() == 2000
    assert 1 < erases * BLOCK / len(flash.read("log.fgeo")) < 2.2


def test_pushing(flash):
    old, new, seen = b"old" * 2000, bytes(range(256)) * 40, []
    for cut in count(1):
        flash.format(data=old)
        flash.boot(cut=cut)
        try:
            flash.device.files.write("data", new)
            break
        except DeviceError as error:
            assert "PowerCut" in str(error)
        seen.append(flash.read("data"))
        flash.boot()
        flash.device.files.write("data", new)
        assert (flash.read("data"), list(flash.device.files.listing())) == (new, ["data"])
    assert len(seen) > 12 and old in seen and set(seen) <= {old, new}


def test_a_full_filesystem_loses_nothing_and_logging_resumes(flash):
    flash.format(ballast=bytes(30000))
    message, synced = flash.log(10**6)
    assert message == f"the filesystem is full; all {synced} points are stored"
    assert flash.logged() == synced > 500
    flash.boot("os.remove('ballast')")
    assert flash.log(synced + 300) == ("done", flash.logged())


@pytest.mark.parametrize("sync", [4096, 10**6])
def test_an_open_log_is_not_counted_twice_against_the_free_space(flash, sync):
    flash.format()
    assert flash.log(1300, sync) == ("done", 1300)
    assert flash.log(2000, sync) == ("done", flash.logged()) == ("done", 2000)


def test_a_filesystem_filled_behind_the_loggers_back(flash):
    flash.format()
    fill = "if len(log) == 300: [other.write(bytes(4000)) for _ in range(11)], other.close()"
    message, synced = flash.log(10**6, meanwhile=fill)
    assert message == f"the filesystem is full; the {synced} synced points are stored"
    assert flash.logged() >= synced > 200


def test_a_push_that_does_not_fit_is_refused_before_any_write(flash):
    flash.format(data=bytes(30000))
    flash.boot(cut=1)
    with pytest.raises(DeviceError, match="bytes free"):
        flash.device.files.write("data", b"x" * 30000)
    assert flash.read("data") == bytes(30000)
