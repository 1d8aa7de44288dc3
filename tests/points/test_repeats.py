"""Of repeated points the lowest index stands for all, and the reading is the one asked for."""

import io
import math
import random
import statistics
from fractions import Fraction

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._model.operation import REPEATS, Request
from flashgeo_host._operations import TABLE, find
from flashgeo_host.errors import InputError, VerificationError
from support import MAX, open_checked, verified
from word32 import checked, locked


@pytest.mark.parametrize("name", [name for name in TABLE if "points" in TABLE[name].kinds])
def test_repeats_that_are_spread_over_many_leaves(name):
    for seed in range(8):
        rng = random.Random(seed)
        side = rng.choice([3, 6, 20])
        places = [(rng.randrange(side), rng.randrange(side)) for _ in range(12)]
        points, values = rng.choices(places, k=70), {"v": list(range(70))}
        dataset = from_grid_points(points, keep_order=True, values=values)
        assert verified(name, dataset, at=rng.choice(points), column=0)


def standing(readings, repeats):
    known = [Fraction(reading) for reading in readings if reading is not None]
    if not known:
        return None
    return {"first": known[0], "last": known[-1], "mean": statistics.mean(known)}[repeats]


def half_up(value):
    return None if value is None else math.floor(value + Fraction(1, 2))


@pytest.mark.parametrize("repeats", REPEATS)
@pytest.mark.parametrize("seed", range(12))
def test_the_readings_at_a_triangles_corners(seed, repeats):
    """The weights of a right triangle need no geometry, and the input's order no dataset."""
    rng = random.Random(seed)
    side = rng.choice([2, 7, MAX])
    corners = [(0, 0), (side, 0), (0, side)]
    points = corners + rng.choices(corners, k=rng.choice([2, 9, 150]))
    pool = rng.choice([[None, None, 1, 2], [MAX], [-MAX, None], [MAX, -MAX, MAX - 1, 0, None]])
    readings = rng.choices(pool, k=len(points))
    due = {
        corner: standing(
            [r for r, at in zip(readings, points, strict=True) if at == corner], repeats
        )
        for corner in corners
    }
    dataset = from_grid_points(points, keep_order=seed % 2, values={"v": readings})
    data, reading = open_checked(dataset, seed % 3), checked("repeats").reading
    reading(data, 0)
    for index in rng.sample(range(len(points)), 4):
        with locked():
            found = reading(data, index, 0, repeats)
        assert found == half_up(due[dataset.points[index]])

    x = rng.randint(0, side)
    for at in (x, rng.randint(0, side - x)), (x, 0), corners[2]:
        shares = zip((side - sum(at), *at), due.values(), strict=True)
        terms = [value and Fraction(share, side) * value for share, value in shares if share]
        exact = None if None in terms else sum(terms)
        question = {"at": at, "column": 0, "repeats": repeats}
        (record,) = verified("interpolate", dataset, seed % 3, **question)
        assert (record[1] if record[0] else None) == half_up(exact)
        (feature,) = find("interpolate").load().features(dataset, Request(**question), [record])
        assert feature.properties["value"] == (exact and float(exact))


def test_only_the_result_is_rounded():
    """Rounded first, the means 1/2 and 0 would be 1 and 0, and halfway between them would be 1."""
    points, values = [(0, 0), (0, 0), (2, 0), (0, 2)], {"v": [0, 1, 0, 0]}
    data = open_checked(from_grid_points(points, values=values))
    assert checked("interpolate").interpolate(data, 0, 0, repeats="mean") == 1
    assert checked("interpolate").interpolate(data, 1, 0, repeats="mean") == 0


@pytest.mark.parametrize("repeats", ["first", "last"])
def test_the_first_and_the_last_of_thousands_take_few_reads(repeats):
    values = {"v": [None, *range(1, 4999), None]}
    stored = encode(from_grid_points([(5, 5)] * 5000, keep_order=True, values=values))
    data = checked("dataset").load(io.BytesIO(stored))
    before = data.bytes_read
    assert checked("repeats").reading(data, 2500, 0, repeats) == {"first": 1, "last": 4998}[repeats]
    assert data.bytes_read - before <= 12 * 256


@pytest.mark.parametrize(
    ("arguments", "error"),
    [((2,), IndexError), ((-1,), IndexError), ((0, 1), IndexError), ((0, 0, "max"), ValueError)],
)
def test_what_does_not_exist_is_refused(arguments, error):
    data = open_checked(from_grid_points([(0, 0), (0, 0)], values={"v": [1, 2]}))
    with pytest.raises(error):
        checked("repeats").reading(data, *arguments)


@pytest.mark.parametrize("name", ["interpolate", "nearest"])
def test_the_verifier_knows_which_reading_was_asked_for(name):
    dataset = from_grid_points([(0, 0)] * 3, values={"v": [1, 8, 3]})
    records = verified(name, dataset, at=(0, 0), column=0, repeats="last")
    with pytest.raises(VerificationError, match="value there is 4"):
        find(name).load().verify(dataset, Request(at=(0, 0), column=0, repeats="mean"), records)


VISITS = "x,y,t\n0,0,\n0,0,20.1\n9,0,5\n0,9,5\n0,0,20.4\n0,0,\n"


@pytest.mark.parametrize("name", ["interpolate", "nearest"])
def test_the_command_prints_the_exact_mean(name, command, workplace):
    (workplace / "visits.csv").write_text(VISITS)
    words = "run", name, "visits.csv", "--at=0,0", "--value", "t", "--verify", "--format", "csv"
    for choice, value in ((), "20.1"), (("--repeats", "mean"), "20.25"):
        header, row = command(*words, *choice)[0].splitlines()
        assert (header.split(",")[-1], row.split(",")[-1]) == ("value", value)


def test_nearest_has_no_use_for_repeats_without_a_column():
    with pytest.raises(InputError, match="give --value"):
        verified("nearest", from_grid_points([(0, 0)]), at=(0, 0), repeats="last")


@pytest.mark.parametrize("name", ["interpolate", "nearest"])
@pytest.mark.parametrize("repeats", ["last", "mean"])
def test_on_the_pico_with_the_heap_locked(pico, name, repeats):
    rng = random.Random(1)
    points = rng.choices([(0, 0), (MAX, 0), (0, MAX)], k=200)
    values = {"v": rng.choices([None, MAX, MAX - 1, -MAX], k=200)}
    dataset, operation = from_grid_points(points, values=values), find(name).load()
    request = Request(at=(MAX // 3, MAX // 5), column=0, repeats=repeats)
    outcome = pico.run(operation.job(dataset, request), encode(dataset))
    operation.verify(dataset, request, outcome.records)
    assert outcome.stats["heap_locked"]
