"""Times are read as `datetime` reads them, or not at all, and a span keeps just its records."""

import io
import json
import random
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, timezone
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from flashgeo_host import InputError
from flashgeo_host._ingest.describe import describe
from flashgeo_host._ingest.options import ReadOptions
from flashgeo_host._ingest.pack import load
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.dataset import KINDS, NO_TIME
from flashgeo_host._model.times import format_time, parse_time

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
TIMES = [
    datetime(2018, 8, 2, 9, 47, 36, tzinfo=UTC),
    datetime(2018, 8, 20, 23, 59, 59, tzinfo=UTC),
    datetime(2040, 2, 29, 0, 0, 1, tzinfo=UTC),
]
NAIVE = [each.replace(tzinfo=None) for each in TIMES]
ISO = [f"{each:%Y-%m-%dT%H:%M:%SZ}" for each in TIMES]
PAIRS = [[n, n * n] for n in range(3)]


def unix(moment):
    return moment and (moment - EPOCH) // timedelta(milliseconds=1)


def read(source, want=("points",), **options):
    data = source.encode() if isinstance(source, str) else source
    return load(data, ReadOptions(**options), want=want)


def by_row(dataset):
    """Each row's time, or None if the dataset has no times."""
    if dataset.times is None:
        return None
    times = (None if each == NO_TIME else each for each in dataset.times.tolist())
    return dict(sorted(zip(map(dataset.row, range(len(dataset))), times, strict=True)))


def table(header, cells):
    return f"{header},x,y\n" + "".join(f"{cell},{n},{n * n}\n" for n, cell in enumerate(cells))


def written(header, form):
    return table(header, [format(each, form) for each in TIMES])


def counted(header, scale):
    return table(header, [unix(each) * scale // 1000 for each in TIMES])


def workbook(header, rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*header, "x", "y"])
    for row, pair in zip(rows, PAIRS, strict=True):
        book.active.append([*row, *pair])
    book.save(file)
    return file.getvalue()


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def each(template):
    return "".join(template.format(*pair, t=t) for pair, t in zip(PAIRS, ISO, strict=True))


class Frame(dict):
    """As much of a data frame as is read."""

    columns = ("x", "y")
    index = np.array(NAIVE, "datetime64[ns]")


INDIA = timezone(timedelta(hours=5, minutes=30))
FORMS = {
    "export": table("time", ISO),
    "space": written("Timestamp", "%Y-%m-%d %H:%M:%S"),
    "slashes": written("DateTime", "%Y/%-m/%-d %-H:%M:%S"),
    "basic": written("utc", "%Y%m%dT%H%M%SZ"),
    "digits": written("time", "%Y%m%d%H%M%S"),
    "offset": table("time", [each.astimezone(INDIA).isoformat() for each in TIMES]),
    "padded": written("GPS time (UTC)", "'%Y-%m-%d %H:%M:%S UTC "),
    "part of a name": written("recorded_at", "%Y-%m-%d %H:%M:%S"),
    "day first": written("Zeit", "%d.%m.%Y %H:%M:%S"),
    "month first": written("time", "%m/%d/%Y %H:%M:%S"),
    "twelve hours": written("time", "%m/%d/%Y %-I:%M:%S %p"),
    "two columns": written("Time,Date", "%H:%M:%S,%Y-%m-%d"),
    "date with a clock": written("date", "%Y-%m-%d %H:%M:%S"),
    "after elapsed seconds": written("time,timestamp", "%S,%Y-%m-%d %H:%M:%S"),
    "no header": each("{t},{},{}\n"),
    "seconds": counted("epoch", 1),
    "milliseconds": counted("time_ms", 10**3),
    "microseconds": counted("ts", 10**6),
    "nanoseconds": counted("unix", 10**9),
    "decimal comma": "time;x;y\n" + "".join(f"{unix(t) // 1000},0;1;2\n" for t in TIMES),
    "xlsx": workbook(["time"], [[each] for each in NAIVE]),
    "xlsx in two": workbook(["date", "time"], [[each.date(), each.time()] for each in NAIVE]),
    "records": [{"x": 1, "y": 2, "time": each.astimezone(INDIA)} for each in TIMES],
    "tuples": [(1, 2, each) for each in NAIVE],
    "columns": {"x": [1, 2, 3], "y": [1, 2, 3], "time": Frame.index},
    "frame": Frame(x=[1, 2, 3], y=[1, 2, 3]),
    "WKT column": "wkt,time\n" + each("POINT ({} {}),{t}\n"),
    "GPX": "<gpx>" + each('<wpt lon="{}" lat="{}"><time> {t} </time></wpt>') + "</gpx>",
    "KML track": f"<kml><Track>{each('<when>{t}</when>')}{each('<coord>{} {} 0</coord>')}"
    "</Track></kml>",
    "KML stamps": "<kml>"
    + each(
        "<Placemark><TimeStamp><when>{t}</when></TimeStamp>"
        "<Point><coordinates>{},{}</coordinates></Point></Placemark>"
    )
    + "</kml>",
    "properties": json.dumps([feature("Point", [1, 2], time=unix(each)) for each in TIMES]),
    "coordTimes": feature("LineString", PAIRS, time=ISO[0], coordTimes=ISO),
    "coordinateProperties": feature(
        "MultiLineString",
        [PAIRS[:2], PAIRS[2:]],
        coordinateProperties={"times": [ISO[:2], ISO[2:]]},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_times(form):
    dataset = read(FORMS[form]).dataset
    assert by_row(dataset) == dict(enumerate(map(unix, TIMES)))
    assert not dataset.has_milliseconds


def test_text_is_read_and_written_as_datetime_does():
    draw = random.Random(1)
    for _ in range(500):
        zone = timezone(timedelta(minutes=15 * draw.randint(-48, 56)))
        moment = (EPOCH + timedelta(seconds=draw.uniform(-3e9, 5e9))).astimezone(zone)
        for given in (moment, moment.isoformat(), f"{moment:%Y%m%dT%H%M%S,%f%z}"):
            assert parse_time(given) == unix(moment)
        assert unix(datetime.fromisoformat(format_time(unix(moment), True))) == unix(moment)
        assert format_time(unix(moment), False) == f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


@pytest.mark.parametrize("text", ["2016-12-31T23:59:60Z", "2016-12-31 24:00:00", "2017-01-01"])
def test_the_ends_of_a_day(text):
    assert parse_time(text) == unix(datetime(2017, 1, 1, tzinfo=UTC))


@pytest.mark.parametrize(
    "text",
    ["2023-02-29T00:00:00Z", "2024-05-17 24:00:01", "2024-05-17+02:00", "2024-05-17 13:00 PM", ""],
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="write one such as"):
        parse_time(text)


UNCLEAR = [
    ("time", ["01/02/2024 10:00", "03/02/2024 10:00"], "line 2.*day or the month first"),
    ("time", ["13/02/2024", "02/13/2024"], "line 2.*day or the month first"),
    ("time", ["09:47:36"], "'09:47:36' in line 2.*no date"),
    ("time", ["0.5", "1.0"], "'0.5' in line 2.*not clearly a Unix time"),
    ("timestamp", ["830000000"], "not clearly a Unix time"),  # counted from 2000
    ("time (ms)", ["1534758456"], "not clearly a Unix time"),  # 18 days after a boot
    ("date,time", ["2018-08-20,94736"], "not clearly a Unix time"),
    ("time", [ISO[0], "soon"], "'soon' in line 3.*--skip-invalid"),
]


@pytest.mark.parametrize(("header", "cells", "message"), UNCLEAR)
def test_unclear_times_are_noted_and_refused_only_if_asked_for(header, cells, message):
    text = table(header, cells)
    loaded = read(text)
    assert loaded.dataset.times is None
    assert any(note.startswith("No times are read.") for note in loaded.notes)
    for options in ({"time": header.split(",")[-1]}, {"since": "2000-01-01"}):
        with pytest.raises(InputError, match=message):
            read(text, **options)


@pytest.mark.parametrize("header", ["millis", "uptime", "elapsed time", "count"])
def test_other_columns_are_not_taken_for_times(header):
    loaded = read(counted(header, 1))
    assert loaded.dataset.times is None
    assert "times" not in " ".join(loaded.notes).lower()


def test_a_missing_zone_is_noted():
    assert "taken as UTC" in " ".join(read(FORMS["space"]).notes)
    assert "taken as UTC" not in " ".join(read(FORMS["export"]).notes)


def test_the_option_chooses_the_times():
    text = table("time,day,clock", [f"{ISO[0]},{each:%Y-%m-%d,%H:%M:%S}" for each in TIMES])
    for option in ("day,clock", "2,3"):
        assert by_row(read(text, time=option).dataset) == dict(enumerate(map(unix, TIMES)))
    packed = encode(read(text).dataset)
    for source in (text, FORMS["GPX"], FORMS["coordTimes"], packed):
        assert read(source, time="").dataset.times is None
    for source in (text, FORMS["GPX"], FORMS["coordTimes"]):
        with pytest.raises(InputError, match="'hour'"):
            read(source, time="hour")


def test_a_column_of_numbers_stays_a_value_column():
    [column] = read(FORMS["seconds"], keep_order=True).dataset.columns
    assert (column.readings + column.offset).tolist() == [unix(each) // 1000 for each in TIMES]


def test_times_stay_with_their_rows_past_gaps_and_through_a_file():
    text = f"time,x,y\n,9,9\n{ISO[0]},,\n2018-08-02T09:47:36.25Z,5,5\nsoon,1,1\n{ISO[2]},0,0\n"
    dataset = decode(encode(read(text, skip_invalid=True).dataset))
    assert by_row(dataset) == {0: None, 2: unix(TIMES[0]) + 250, 3: None, 4: unix(TIMES[2])}
    line = feature("LineString", [[0, 0], [None, 1], [2, 2]], coordTimes=ISO)
    dataset = read([feature("Point", [5, 5]), line], skip_invalid=True).dataset
    assert by_row(dataset) == {0: None, 1: unix(TIMES[0]), 3: unix(TIMES[2])}


def test_a_list_of_too_few_times_is_not_used():
    loaded = read(feature("LineString", PAIRS, coordTimes=ISO[:2]))
    assert loaded.dataset.times is None
    assert "Left out 1 list of times without one for each position." in loaded.notes


def test_times_that_a_file_cannot_hold_are_noted():
    cells = ["1969-12-31T23:59:59Z", "1970-01-01", "2106-02-07T06:28:14Z", "2106-02-07T06:28:15Z"]
    loaded = read(table("time", cells))
    assert any(note.startswith("2 times lie outside") for note in loaded.notes)
    assert list(by_row(decode(encode(loaded.dataset))).values()).count(None) == 2


def as_log(text):
    return replace(read(text, keep_order=True).dataset, is_log=True)


@pytest.mark.parametrize("make", [str, lambda text: encode(read(text).dataset), as_log])
@pytest.mark.parametrize("kind", [None, "points"])
def test_a_span_keeps_just_its_records_whatever_their_order(make, kind):
    draw = random.Random(2)
    moments = [TIMES[0] + timedelta(seconds=draw.randrange(20) / 2) for _ in range(60)]
    given = [None if draw.random() < 0.1 else moment for moment in moments]
    source = make(table("time,level", [f"{t or ''},{-row}" for row, t in enumerate(given)]))
    known = [moment for moment in given if moment]
    back = sum(b < a for a, b in pairwise(known))
    for _ in range(10):
        since, until = sorted(draw.sample(moments, 2))
        loaded = read(source, since=since, until=until.isoformat(), kind=kind)
        dataset, notes = loaded.dataset, " ".join(loaded.notes)
        wanted = {row: unix(t) for row, t in enumerate(given) if t and since <= t <= until}
        assert by_row(dataset) == wanted
        for index, point in enumerate(dataset.points):
            row = dataset.row(index)
            assert dataset.grid.to_input(*point) == (row, row * row)
            assert dataset.columns[0].readings[index] == -row
        assert not dataset.is_log
        assert f"Left out {given.count(None)} records with no time" in notes
        assert f"step back in {back} places" in notes


def test_a_bare_date_covers_its_whole_day():
    day = date(2018, 8, 20)
    ends = [datetime.combine(day, clock) for clock in (time.min, time.max)]
    step = timedelta(milliseconds=1)
    text = table("time", [ends[0] - step, *ends, ends[1] + step])
    assert list(by_row(read(text, since=str(day), until=str(day)).dataset)) == [1, 2]
    assert list(by_row(read(text, until=ends[0]).dataset)) == [0, 1]


def test_an_outlier_beyond_the_span_does_not_spoil_the_grid():
    text = f"time,x,y,level\n{ISO[0]},1e12,0,1e12\n{ISO[1]},0.001,0.002,0.5\n"
    dataset = read(text, since=ISO[1]).dataset
    assert (dataset.grid.decimals, dataset.points) == (3, [(1, 2)])
    assert dataset.columns[0].readings.tolist() == [5]


@pytest.mark.parametrize("form", ["export", "GPX"])
def test_an_empty_span_says_where_the_times_are(form):
    for source in (FORMS[form], encode(read(FORMS[form]).dataset)):
        loaded = read(source, since="2050-01-01")
        assert len(decode(encode(loaded.dataset))) == 0
        assert f"from {ISO[0]} to {ISO[2]}" in " ".join(loaded.notes)


SQUARE = feature("Polygon", [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]], time=ISO[1])


def test_a_span_of_vertices_leaves_out_the_end_of_a_ring():
    source = [feature("Point", [5, 5], time=ISO[0]), SQUARE]
    assert list(by_row(read(source, since=ISO[1]).dataset)) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("x,y\n1,2\n", {}, "has no times"),
        (encode(read("x,y\n1,2\n").dataset), {}, "has no times"),
        (FORMS["export"], {"until": ISO[0]}, "later than --until"),
        (FORMS["export"], {"until": "noon"}, "--until 'noon' is not"),
        (FORMS["export"], {"time": ""}, "reads none"),
        (SQUARE, {}, "read as a polygon"),
        (encode(read(SQUARE, KINDS).dataset), {}, "read as a polygon"),
        (FORMS["coordTimes"], {}, "read as a graph.*--as points"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_span_that_cannot_apply_is_refused(source, options, message):
    with pytest.raises(InputError, match=message):
        read(source, KINDS, since=ISO[1], **options)


FIXES = [(-91_393_001, 387_223_002), (134_050_003, 525_200_004), (134_050_005, 525_200_006)]


def log_of_fixes():
    """Its grid has all three at one false place."""
    log = as_log("time,lon,lat,level\n" + "".join(f"{t},0,0,{n}\n" for n, t in enumerate(ISO)))
    return replace(log, fixes=np.array(FIXES), rows=np.arange(700, 703))


def test_a_log_of_fixes_is_packed_anew_from_the_fixes():
    dataset = read(log_of_fixes(), kind="points").dataset
    assert (dataset.fixes, dataset.is_log) == (None, False)
    assert by_row(dataset) == dict(enumerate(map(unix, TIMES), 700))
    for point, level in zip(dataset.points, dataset.columns[0].readings, strict=True):
        fix = [int(angle * 10**7) for angle in dataset.grid.to_input(*point)]
        assert fix == pytest.approx(FIXES[level], abs=1)
    coarse = read(log_of_fixes(), kind="points", decimals=-2)
    assert coarse.dataset.grid.decimals == -2
    assert "Rounding merged 1 point into others." in coarse.notes


def test_a_log_of_fixes_stays_one_in_a_span():
    loaded = read(log_of_fixes(), since=ISO[1], decimals=1)
    assert loaded.dataset.is_log
    assert loaded.dataset.fixes.tolist() == [list(fix) for fix in FIXES[1:]]
    assert "duplicate" not in " ".join(loaded.notes)


def facts(dataset):
    lines = (line.partition(":") for line in describe(dataset, ReadOptions()).splitlines())
    return {name: fact.strip() for name, _, fact in lines}


def test_info_tells_of_times_fixes_and_dropped_records():
    said = facts(log_of_fixes())
    assert said["bounds"] == "(-9.1393001, 38.7223002) to (13.4050005, 52.5200006)"
    assert (said["distinct"], said["dropped"]) == ("3", "700 older records")
    assert (said["coordinates"], said["grid step"]) == ("geographic", "0.001 m")
    said = facts(read(f"time,x,y\n{ISO[1]},9,9\n{ISO[2]},5,5\n,3,3\n{ISO[0]},0,0\n").dataset)
    assert (said["first time"], said["last time"]) == (ISO[0], ISO[2])
    assert said["times"] == "in seconds, 1 unknown, 1 step back"
    assert "dropped" not in said
