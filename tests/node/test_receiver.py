"""A receiver as it really is, read by the board and by the host."""

import random
from datetime import date

import pytest

from flashgeo._log import calendar
from flashgeo.gps import Receiver
from flashgeo.logger import Logger
from flashgeo_host import InputError, read
from nmea import epoch, pieces, plain_fixes, sentence
from support import SHARED_DATA, needs_shared_data
from word32 import checked, locked

NOON = 1_781_524_800_000
MIDNIGHT = 2_240_611_200_000  # as 2041 begins
HOUR = 3_600_000
PLACE = 85_400_000, 473_700_000


def rows(source):
    records = read(source)
    times = [None] * len(records) if records.time is None else records.time.astype(object)
    return [
        (time and round((time - time.min.replace(year=1970)).total_seconds() * 1000), *fix)
        for time, *fix in zip(
            times, (records.longitude * 1e7).round(), (records.latitude * 1e7).round(), strict=True
        )
    ]


@pytest.fixture
def logged(tmp_path):
    """What the board logs of a stream, once the host is seen to read the same."""

    def logged(data, host=True, **options):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.fgeo"
        with Logger(str(path), geographic=True, time="ms", **options) as log:
            for piece in pieces(data, random.Random(1)):
                log.append_nmea(piece)
        if not len(log):
            with pytest.raises(InputError, match="no fix"):
                read(data)
            return []
        assert not host or rows(data) == rows(path)
        return rows(path)

    return logged


@pytest.mark.parametrize(
    "kinds", ["RMC GGA GSV GLL", "GGA GSV RMC", "GNS ZDA", "GLL GGA RMC ZDA", "RMC", "ZDA GGA"]
)
@pytest.mark.parametrize("step", [100, 1000, 5 * HOUR, 24 * HOUR + 61_000])
def test_one_epoch_is_one_fix_with_its_time_across_midnight(logged, kinds, step):
    rng = random.Random(step)
    due = [
        (MIDNIGHT + n * step, rng.randint(-(10**6), 10**6), rng.randint(-(10**6), 10**6))
        for n in range(-4, 5)
    ]
    found = logged(b"".join(epoch(kinds, *fix) for fix in due))
    if kinds == "ZDA GGA" and step > 60_000:  # a date is not believed before there is a fix
        due[0] = None, *due[0][1:]
    assert found == due


@pytest.mark.parametrize(
    ("kinds", "flags"),
    [
        *(("GGA", {"quality": quality}) for quality in (0, 6, 7, 8, "")),
        *((kinds, {"mode": mode}) for kinds in ("RMC", "GLL", "GNS") for mode in "NEMS"),
        ("GNS", {"mode": "NEN"}),
        ("RMC GLL", {"status": "V"}),
        ("GGA RMC GLL", {"quality": 6, "mode": ""}),
        ("GGA GNS RMC GLL", {"lon": 0, "lat": 0}),
    ],
)
def test_what_is_no_fix(logged, kinds, flags):
    bad = epoch(kinds, NOON, **flags)
    assert logged(bad) == []
    assert logged(bad + epoch("RMC", NOON + 1000)) == [(NOON + 1000, *PLACE)]


@pytest.mark.parametrize(
    ("kinds", "flags"),
    [
        *(("GGA", {"quality": quality}) for quality in (1, 2, 3, 4, 5, 9)),
        *((kinds, {"mode": mode}) for kinds in ("RMC", "GLL") for mode in ("A", "D", "R", "F", "")),
        ("GNS", {"mode": "NNA"}),
        ("GGA", {"lon": 0}),
    ],
)
def test_what_is_one(logged, kinds, flags):
    assert [fix[2] for fix in logged(epoch(kinds, NOON, **flags))] == [PLACE[1]]


def test_a_receiver_with_no_date_gives_fixes_with_no_time(logged):
    assert logged(epoch("GGA", NOON) + epoch("GLL", NOON + 1000)) == [(None, *PLACE)] * 2


def test_sentences_that_lag_behind_the_next_epoch(logged):
    data = b"".join(epoch("RMC", NOON + n + 1000) + epoch("GGA", NOON + n) for n in (1000, 2000))
    assert [fix[0] for fix in logged(epoch("RMC", NOON + 1000) + data)] == [
        NOON + n for n in (1000, 2000, 3000)
    ]


def test_a_fix_at_the_same_time_each_day(logged):
    days = [NOON + n * 24 * HOUR for n in range(3)]
    assert [fix[0] for fix in logged(b"".join(epoch("GGA RMC", day) for day in days))] == days


def test_the_date_is_doubted_after_the_board_has_slept(tmp_path, monkeypatch):
    with Logger(str(tmp_path / "log"), geographic=True, time=True) as log:
        for day in range(3):
            monkeypatch.setattr(calendar, "_ticks", lambda now=day * 24 * HOUR: now)
            assert not log.append_nmea(epoch("GGA", NOON + day * (24 * HOUR + 1000)))
            assert log.append_nmea(epoch("RMC", NOON + day * (24 * HOUR + 1000)))
    assert [row[0] - NOON for row in rows(tmp_path / "log")] == [0, 86_401_000, 172_802_000]


def test_the_rest_of_an_epoch_after_waking_is_not_logged_again(tmp_path):
    for data in epoch("RMC", NOON), epoch("GGA", NOON) + epoch("RMC", NOON + 1000):
        with Logger(str(tmp_path / "log"), geographic=True, time=True) as log:
            log.append_nmea(data)
    assert [row[0] for row in rows(tmp_path / "log")] == [NOON, NOON + 1000]


def test_noise_costs_only_the_sentences_that_it_hits(logged):
    rng, data, due = random.Random(3), b"", []
    for n in range(300):
        text = epoch("RMC", NOON + 1000 * n)
        if n % 3:
            due.append((NOON + 1000 * n, *PLACE))
        else:
            at = rng.randrange(1, len(text) - 3)
            text = text[:at] + rng.choice([b"", b"\0" + text[at:], b"\xb5b" + text[at:]])
        data += text + rng.randbytes(rng.randrange(400)).replace(b"*", b"")
    assert logged(data, host=False) == due


def test_a_checksum_may_be_missing_only_if_that_is_said(logged):
    text = epoch("RMC", NOON)
    bare, wrong = text[:-5] + b"\r\n", text.replace(b"4722", b"4723")
    assert list(Receiver().feed(bare)) == []
    assert logged(bare[:30] + bare, checksum=False) == [(NOON, *PLACE)]
    assert list(Receiver(checksum=False).feed(wrong)) == []


def test_quality_satellites_hdop_and_altitude():
    def details(fix):
        return fix.time, fix.quality, fix.satellites, fix.hdop, fix.altitude

    quick, complete = Receiver(), Receiver(complete=True)
    (fix,) = quick.feed(epoch("RMC", NOON))
    assert details(fix) == (NOON // 1000, None, None, None, None)
    assert not complete.feed(epoch("RMC", NOON))
    assert not quick.feed(epoch("GGA", NOON, quality=4))
    (whole,) = complete.feed(epoch("GGA", NOON, quality=4))
    assert details(fix) == details(whole) == (NOON // 1000, 4, 8, 95, -12300)
    held, other = complete.feed(epoch("RMC", NOON + 1000) + epoch("GNS", NOON + 2000))
    assert details(held)[1:] == (None,) * 4
    assert details(other)[1:] == (None, 14, 120, 410000)


def test_what_gives_no_new_fix_makes_no_garbage():
    receiver = checked("gps").Receiver()
    assert len(receiver.feed(epoch("RMC", NOON, 1_700_000_000))) == 1
    quiet = (
        epoch("GSV GGA GLL ZDA RMC", NOON, 1_700_000_000)
        + epoch("GGA RMC", NOON + 1000, quality=0, status="V")
        + epoch("GGA", NOON + 2000, 0, 0)
        + sentence("PGRMC,1,A,4722.2,N,00832.4,E")
        + bytes(range(256))
    )
    for piece in pieces(quiet, random.Random(4)):
        with locked():
            assert receiver.feed(piece) == ()


def test_every_date():
    for number in range((date(2106, 1, 1) - date(1970, 1, 1)).days):
        day = date.fromordinal(date(1970, 1, 1).toordinal() + number)
        assert calendar.day_number(day.year, day.month, day.day) == number
    for day in (2100, 2, 29), (2026, 4, 31), (2026, 13, 1), (2026, 1, 0), (1969, 12, 31):
        assert calendar.day_number(*day) == -1


@needs_shared_data
@pytest.mark.parametrize("name", ["garmin_gps76.nmea", "bg_zeus_ijsselmeer.nmea"])
def test_real_receivers(logged, name):
    data = (SHARED_DATA / "tracks" / name).read_bytes()
    assert logged(data) == [(1000 * time, lon, lat) for time, lon, lat in plain_fixes(data)]
