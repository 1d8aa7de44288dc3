"""`on_work` is called at short intervals. The lines that run stand for time here.

bench/on_work.py measures the same on the emulated Pico.
"""

import ast
import io
import math
import random
import sys
from array import array
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

import flashgeo
from cases import EVERY_METHOD
from flashgeo._store.layout import COUNT
from flashgeo.dataset import load
from flashgeo.emst import emst
from flashgeo.frames import Sender
from flashgeo.hull import hull
from flashgeo.repeats import reading
from flashgeo_host._ingest.pack import from_grid_graph, from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from support import MAX, start
from word32 import FIRMWARE

# About what a line takes on an RP2040, in microseconds.
KERNEL_LINE, BYTECODE_LINE = 0.2, 5
LONGEST = 25_000
FOLDER = str(Path(flashgeo.__file__).parent)
STAND_INS = "compiler.py", "budget.py"  # what these do under CPython, a board does at once


@cache
def kernels(path):
    """The functions of a file that are native code, or mostly end up in it."""
    return {
        node.name
        for node in ast.walk(ast.parse(Path(path).read_text()))
        if isinstance(node, ast.FunctionDef)
        and {"micropython.viper", "inline"} & set(map(ast.unparse, node.decorator_list))
    }


class EnoughError(Exception):
    pass


class Meter:
    """Runs a program for `total` microseconds, or until `on_work` is overdue."""

    def __init__(self, data, total=2 * LONGEST):
        self.gap, self.left = 0, total
        data.on_work = self.on_work

    def on_work(self):
        self.left -= self.gap
        self.gap = 0
        if self.left < 0:
            raise EnoughError

    def tracer(self, cost):
        def line(frame, event, _):
            self.gap += cost
            assert self.gap < LONGEST, f"in {frame.f_code.co_qualname}"
            return line

        return line

    def run(self, program):
        tracers = self.tracer(BYTECODE_LINE), self.tracer(KERNEL_LINE)

        def call(frame, *_):
            code = frame.f_code
            if code.co_filename.startswith(FOLDER) and not code.co_filename.endswith(STAND_INS):
                return tracers[code.co_name in kernels(code.co_filename)]

        before = sys.gettrace()
        sys.settrace(call)
        try:
            with suppress(EnoughError):
                program()
        finally:
            sys.settrace(before)


def circle(count):
    turns = (math.tau * n / count for n in range(count))
    return [(int(MAX / 2 * (1 + math.cos(a))), int(MAX / 2 * (1 + math.sin(a)))) for a in turns]


@cache
def hard(kind):
    """On a circle no filter decides and no box prunes, and loops along the ring are long."""
    if kind == "polygon":
        return from_grid_polygons([[circle(1500)]])
    if kind == "graph":
        return from_grid_graph(circle(300), [(0, 1)])
    return from_grid_points(circle(900), values={"v": [1] * 900})


def cached(dataset, boxes=True):
    """With all of it in the cache, so that no miss calls `on_work`."""
    data = load(encode(dataset), boxes, cache=2000 + 12 * len(dataset))
    for index in range(0, len(data), 16):
        data.x(index)
    return data


def module(name):
    return import_module(f"flashgeo.{name}")


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
def test_every_method(name, kind, method):
    dataset, middle = hard(kind), (MAX // 2, MAX // 2)
    request = Request(method, None, middle, middle, dataset.points[0], column=0)
    job, data = find(name).load().job(dataset, request), cached(dataset)
    Meter(data).run(lambda: list(start(job, data, 130_000, module)))


def test_thousands_of_repeats():
    dataset = from_grid_points([(5, 5)] * 900 + [(9, 9)], values={"v": [1] * 901})
    for program in (
        lambda data: reading(data, 0, 0, "mean"),
        lambda data: list(module("delaunay").delaunay(data)),
        lambda data: list(hull(data)),
    ):
        data = cached(dataset, boxes=False)
        Meter(data).run(lambda: program(data))  # noqa: B023


def test_the_later_phases_of_the_s_net():
    rng = random.Random(1)
    data = cached(from_grid_points([(rng.randrange(99), rng.randrange(99)) for _ in range(70)]))
    Meter(data, math.inf).run(lambda: list(emst(data, "s-net", 130_000)))


def test_the_sweep_over_scattered_samples():
    rng = random.Random(1)
    points = [(rng.randrange(MAX), rng.randrange(MAX)) for _ in range(900)]
    data = cached(from_grid_points(points, keep_order=True))
    Meter(data, 8 * LONGEST).run(lambda: list(emst(data)))


def test_the_passes_over_boruvkas_labels():
    count, boruvka = 65_535, module("_emst.boruvka")
    data, labels = cached(hard("points")), array("H", bytes(2 * count))
    runs, pages = bytearray(count // 8 + 1), data._pages
    Meter(data, math.inf).run(lambda: boruvka._relabel(labels, runs, count, pages))
    pages.words[COUNT] = count
    Meter(data, math.inf).run(lambda: boruvka._next_site(labels, runs, 0, 1, 1, pages))


@pytest.mark.parametrize("method", find("visibility").methods)
def test_a_view_past_many_teeth(method):
    teeth = [(10 * n, 500 + n % 2 * 400) for n in range(1200)]
    data = cached(from_grid_polygons([[[(0, 0), (12_000, 0), *teeth[::-1]]]]))
    Meter(data, 6 * LONGEST).run(lambda: list(module("visibility").outline(data, 50, 450, method)))


def test_a_sender_keeps_the_function_that_was_there():
    data, calls, closed = cached(hard("points")), [], io.BytesIO()
    data.on_work = lambda: calls.append(stream.getvalue().count(b"\n"))
    Sender(closed, data)
    closed.close()
    Sender(stream := io.BytesIO(), data).send([MAX - n, n] for n in range(500))
    frames = stream.getvalue().count(b"\n")
    assert frames > 20
    assert max(b - a for a, b in zip([0, *calls], [*calls, frames], strict=True)) <= 2


def test_a_later_import_loads_one_file_between_two_calls():
    library, seen = FIRMWARE.library, 0

    def imported(statement):
        if not (isinstance(statement, ast.ImportFrom) and statement.level):
            return set()
        return {statement.module or statement.names[0].name} & library.files.keys()

    @cache
    def at_the_top(name):
        names = set().union(*map(imported, ast.parse(library.files[name]).body))
        return {name}.union(*map(at_the_top, names))

    for name, text in library.files.items():
        for node in ast.walk(ast.parse(text)) if ".work(" in text else ():
            if isinstance(node, ast.FunctionDef) and name != "dataset":
                loaded, new = at_the_top(name) | at_the_top("dataset"), set()
                statements = [part for part in ast.walk(node) if isinstance(part, ast.stmt)]
                for statement in sorted(statements, key=lambda part: part.lineno):
                    new = new.union(*map(at_the_top, imported(statement))) - loaded
                    assert len(new) <= 1, f"{name}.{node.name}"
                    if isinstance(statement, ast.Expr) and ".work(" in ast.unparse(statement):
                        seen += len(new)
                        loaded, new = loaded | new, set()
                assert not new
    assert seen > 30
