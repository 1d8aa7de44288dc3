"""Cut the power at every program and erase, on MicroPython's littlefs over a counting device."""

from itertools import count

import pytest

from flashgeo_host import DeviceError
from flashgeo_host._model.codec import decode
from littlefs_board import BLOCK, NEVER, Flash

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


class LoggingFlash(Flash):
    def log(self, stop, sync=4096, cut=NEVER, meanwhile=""):
        return self.boot(LOG.format(stop=stop, sync=sync, meanwhile=meanwhile), cut)

    def logged(self):
        data = self.read("log.fgeo")
        points = decode(data).points if data else []
        assert points == [(n, n * n % 97) for n in range(len(points))]
        return len(points)


@pytest.fixture
def flash(virtual, tmp_path):
    yield LoggingFlash(virtual, tmp_path / "flash.img")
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
Flash.erases = 0
"""
    program = LOG.format(stop=2000, sync=4096, meanwhile="")
    erases = flash.boot(counted + program + "result = Flash.erases")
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
