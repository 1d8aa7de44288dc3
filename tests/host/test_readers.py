"""Files as people save them give the same points as a clean one, or a message with the remedy."""

import gzip
import io
import json
import random
from decimal import Decimal

import numpy as np
import openpyxl
import pytest
import shapely

from flashgeo_host import InputError
from flashgeo_host._ingest.options import ReadOptions
from flashgeo_host._ingest.pack import load
from flashgeo_host._ingest.readers import limits
from flashgeo_host._model.codec import decode, encode

PLACES = [("8.5401", "47.3702"), ("8.5455", "47.3711"), ("8.5423", "47.3789")]
CLEAN = "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in PLACES)


def read(source, want=("points",), **options):
    data = source.encode() if isinstance(source, str) else source
    return load(data, ReadOptions(**options), want=want)


def places(source, **options):
    dataset = read(source, **options).dataset
    ordered = sorted(range(len(dataset)), key=dataset.row)
    return [tuple(map(str, dataset.grid.to_input(*dataset.points[index]))) for index in ordered]


def each(template, between=""):
    return between.join(template.format(x=x, y=y) for x, y in PLACES)


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Ort,lon,lat\n" + each("Zürich,{x},{y}\n")).encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR LF": CLEAN.replace("\n", "\r\n"),
    "title": "Survey of 3 May, north field\n\n" + CLEAN,
    "no header": each("{x},{y}\n"),
    "empty rows": CLEAN.replace("\n", "\n,\n\n"),
    "capitals": CLEAN.upper(),
    "latitude first": "id,Latitude,note,Longitude\n" + each('7,{y},"a, b",{x}\n'),
    "exponents": "lon,lat\n" + "".join(f"{Decimal(x):E},{Decimal(y):e}\n" for x, y in PLACES),
    "gzip": gzip.compress(CLEAN.encode()),
    "xlsx": workbook(["Survey"], [], ["LAT", "Lon"], *([float(y), x] for x, y in PLACES)),
    "pairs": f"[{each('[{x}, {y}]', ',')}]",
    "GeoJSON": f'{{"type": "MultiPoint", "coordinates": [{each("[{x}, {y}, 400]", ",")}]}}',
    "WKT": f"linestring ({each('{x} {y}', ', ')})",
    "GPX": "<gpx><trk><trkseg>" + each('<trkpt lat="{y}" lon="{x}"/>') + "</trkseg></trk></gpx>",
    "KML": f"<kml><LineString><coordinates>{each('{x},{y},0 ')}</coordinates></LineString></kml>",
    "array": np.array(PLACES, float),
    "Shapely": shapely.multipoints(np.array(PLACES, float)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_places(form):
    assert places(FORMS[form]) == PLACES


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x,y\n1,2\nNaN,3\n", "3.*NaN"),
        ("x,y\n1,2\n4,\n", "3.*--skip-invalid"),
        ("a,b,c\n1,2,3\n4,5,6\n", "--x"),
        ("lon,lat\n47,181\n", "latitude"),
        (" \n", "empty"),
        (b"\x89PNG" + bytes(range(32)) * 9, "format"),
        ('{"type": "Point", "coordinates": [1', "JSON"),
        ("[" * 100_000, "nest"),
        ("GEOMETRYCOLLECTION(" * 10_000, "nest"),
        ('<!DOCTYPE gpx [<!ENTITY a "1">]><gpx><wpt lat="&a;" lon="1"/></gpx>', "(?i)entit"),
        ("x,y\n1e999999999,1\n", "below 1e100"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(source, cause):
    with pytest.raises(InputError, match=cause):
        read(source)


def test_options_settle_what_is_ambiguous():
    assert places("a,b,c\n1,2,3\n4,5,6\n", x="C", y=1) == [("3", "1"), ("6", "4")]
    loaded = read("x,y\n1,2\n4,\n5,6\n", skip_invalid=True)
    assert sorted(map(loaded.dataset.row, range(2))) == [0, 2]
    assert any("Left out 1 position" in note for note in loaded.notes)


def test_nmea_sentences_that_are_left_out_are_counted():
    loaded = read(
        "$GPGLL,3352.1234,S,15112.3456,E,1,A*07\n$GPGLL,3352.1234,S,15112.3459,E,2,A*0B\n"
        "$GPGLL,3352.1234,S,15112.3459,E,3,V*1D\n$GPGLL,3352.1234,S,15112.3459,E,4,A*00\n"
    )
    longitudes = sorted(str(loaded.dataset.grid.to_input(*p)[0]) for p in loaded.dataset.points)
    assert longitudes == ["151.20576", "151.205765"]
    counts = [note for note in loaded.notes if note.startswith("Left out 1 sentence")]
    assert len(counts) == 2 and "checksum" in "".join(counts) and "fix" in "".join(counts)


def test_rounding_and_repeats_are_reported():
    notes = " ".join(read("x,y\n0,0\n0.000000001,0\n5000,1\n").notes)
    assert "round" in notes.lower() and "merge" in notes
    assert "2 " in " ".join(read("x,y\n0,0\n8,0\n0,6\n2,2\n2,2\n8,0\n").notes)


@pytest.mark.parametrize(
    ("rings", "place"),
    [
        ("(0 0,8 0,8 6,4 0,0 6,0 0)", r"\(4, 0\)"),
        ("(0 0,10 0,10 10,0 10,0 0),(2 2,5 2,5 5,2 5,2 2),(5 2,8 2,8 5,5 5,5 2)", r"\(5, [25]\)"),
        ("(0 0,4 4,4 0,0 4)", r"\(2, 2\)"),
        ("(0 0,5000 0,5000 1,2500 0.00000001,0 1)", "round"),
    ],
)
def test_invalid_polygons_are_refused_with_the_place(rings, place):
    with pytest.raises(InputError, match=place):
        read(f"POLYGON({rings})", ["polygon"])


def test_rings_in_any_orientation_open_or_with_repeats():
    for ring in ("0 0,4 0,0 3,0 0", "0 0,0 3,4 0", "0 0,4 0,4 0,0 3,0 0,0 0"):
        assert read(f"POLYGON(({ring}))", ["polygon"]).dataset.points == [
            (0, 0),
            (4, 0),
            (0, 3),
            (0, 0),
        ]


def test_geojson_lines_make_a_graph():
    lines = {"type": "MultiLineString", "coordinates": [[[0, 0], [200, 0]], [[200, 0], [0, 200]]]}
    dataset = read(json.dumps(lines), ["points", "polygon", "graph"]).dataset
    assert (dataset.kind, len(dataset) - len(dataset.chains)) == ("graph", 2)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="MiB"):
        load(tmp_path / "huge.csv")


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(
            [b"", b",", b"-", b"[", b'"', rng.randbytes(1)]
        )
    return bytes(data)


def test_damaged_text_is_read_or_refused():
    sources = [
        s.encode() if isinstance(s, str) else s
        for s in FORMS.values()
        if isinstance(s, str | bytes)
    ]
    refused = 0
    for seed in range(1000):
        rng = random.Random(seed)
        try:
            read(mutated(rng.choice(sources), rng))
        except InputError:
            refused += 1
    assert 200 < refused < 900


def test_a_damaged_dataset_is_never_read_as_another():
    packed = encode(
        read("x,y,t\n" + "".join(f"{n},{n * n % 31},{n}\n" for n in range(140))).dataset
    )
    for seed in range(1000):
        if (data := mutated(packed, random.Random(seed))) != packed:
            with pytest.raises(InputError):
                decode(data)
