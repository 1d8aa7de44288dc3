"""The command's grammar. It imports nothing heavy, so that `--help` answers at once."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import NoReturn

from flashgeo import __version__

from .._operations import TABLE

_STREAM = "a file, or - for standard input"
_INPUT = "a file, a log's folder, or - for standard input"
_PLACES = ("--at", "--from", "--to", "--bbox")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"flashgeo: {message[0].upper()}{message[1:]}; see `{self.prog} --help`.\n")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in argv:
        # argparse would take the -1 of `--at -1,2` for an option.
        if words and words[-1] in _PLACES and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return _parser().parse_args(words)


def _parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="flashgeo",
        description="Exact planar geometry on MicroPython boards, in constant RAM.",
        epilog="Exit status: 0 done, 1 verification failed, 2 bad input, 3 device or link failure.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"flashgeo {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, device: bool = True) -> argparse.ArgumentParser:
        parser = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        parser.add_argument("-q", "--quiet", action="store_true", help="print no notes")
        if device:
            _add_device(parser)
        return parser

    run = command("run", "run an operation on a board")
    _add_operation(run, f"{_INPUT}, or :NAME on the device")
    run.add_argument("--verify", action="store_true", help="check the result on the host")
    run.add_argument("--workspace", metavar="BYTES", help="the RAM budget, such as 16k")
    run.add_argument("--no-boxes", dest="boxes", action="store_false", help="scan every record")
    run.add_argument("--stats", metavar="FILE", help="write the device's measurements as JSON")
    _add_reading(run)

    pack = command("pack", "make a dataset file", device=False)
    pack.add_argument("input", metavar="INPUT", help=_INPUT)
    pack.add_argument("-o", "--output", metavar="FILE", required=True, help="the file to write")
    _add_reading(pack, values=True)

    info = command("info", "describe an input or a dataset")
    info.add_argument("input", metavar="INPUT", help=f"{_INPUT}, or :NAME on the device")
    _add_reading(info, values=True)

    _add_export(command("export", "write the records of a log or of any input as text"))

    _add_flash(command("flash", "install MicroPython and then the library"))
    command("deploy", "install the library on a board").add_argument(
        "--only",
        metavar="A,B",
        action="append",
        help="just these public modules and what they need, such as contains,gps",
    )

    push = command("push", "pack an input and store it on a board")
    push.add_argument("input", metavar="INPUT", help=_INPUT)
    push.add_argument("name", metavar=":NAME")
    _add_reading(push, values=True)

    pull = command("pull", "copy a file or a log from a board")
    pull.add_argument("name", metavar=":NAME")
    pull.add_argument("output", metavar="FILE")

    command("ls", "list a board's files").add_argument("name", metavar=":FOLDER", nargs="?")
    command("rm", "remove a file or a log from a board").add_argument("name", metavar=":NAME")

    verify = command("verify", "check frames that your own firmware sent", device=False)
    _add_operation(verify, "the dataset that the board read")
    verify.add_argument("capture", metavar="CAPTURE", help=_STREAM)
    _add_reading(verify, values=True)

    regress = command("regress", "run a list of cases, and compare them with a baseline")
    regress.add_argument("cases", metavar="CASES.toml")
    regress.add_argument("--baseline", metavar="FILE", help="the default is CASES.baseline.json")
    regress.add_argument("--record", action="store_true", help="store the results as the baseline")
    regress.add_argument("--junit", metavar="FILE", help="write JUnit XML")

    command("emulate", "serve an emulated Pico until interrupted", device=False)
    return top


def _add_device(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--device",
        metavar="D",
        help="virtual, cpython, emulator, auto, a port or a socket:// URL; the default is "
        "FLASHGEO_DEVICE, or else virtual",
    )
    parser.add_argument("--firmware", metavar="DIR", help="a changed copy of the flashgeo package")


def _add_operation(parser: argparse.ArgumentParser, source: str) -> None:
    parser.epilog = "operations:\n" + "".join(
        f"  {entry.name:18}{entry.summary}"
        f"{''.join(f', --{option}' for option in entry.needs)}"
        f"{' (--method ' + ' | '.join(entry.methods) + ')' if entry.methods else ''}\n"
        for entry in TABLE.values()
    )
    parser.add_argument("operation", metavar="OPERATION", help="one of those below")
    parser.add_argument("input", metavar="INPUT", help=source)
    add = parser.add_argument_group("the question").add_argument
    add("--at", metavar="X,Y", help="the query point; longitude first if geographic")
    add("--from", dest="start", metavar="X,Y", help="where a path starts")
    add("--to", dest="end", metavar="X,Y", help="where a path ends")
    add("--bbox", metavar="X0,Y0,X1,Y1", help="the box to clip Voronoi cells to")
    add("--value", metavar="COLUMN", help="the column of readings")
    add("--repeats", choices=("first", "last", "mean"), help="a repeated place's reading")
    add("--method", metavar="NAME", help="the default suits the data and the budget")
    add = parser.add_argument_group("the result").add_argument
    add("-o", "--output", metavar="FILE", help="the file to write")
    add("--format", choices=("geojson", "csv"), help="geojson, unless FILE ends in .csv")
    add("--plot", metavar="FILE", help="draw the result as SVG or PNG")


def _add_reading(parser: argparse.ArgumentParser, values: bool = False) -> None:
    group = parser.add_argument_group("reading the input")
    system = group.add_mutually_exclusive_group().add_argument
    system("--planar", dest="geographic", action="store_const", const=False, help="x and y")
    system("--geographic", action="store_const", const=True, help="longitude and latitude")
    add = group.add_argument
    add("--x", metavar="COLUMN", help="the column of x or longitude, by name or number from 1")
    add("--y", metavar="COLUMN", help="the column of y or latitude")
    add("--time", metavar="COLUMN", help="the column of times; '' for none")
    add("--since", metavar="T", help="use only records from this time on, in ISO 8601")
    add("--until", metavar="T", help="use only records up to this time")
    add("--as", dest="kind", choices=("points", "polygon", "graph"), help="what to read it as")
    add("--select", metavar="NAME", help="one sheet, feature or track, by name or number from 1")
    add("--encoding", help="such as cp1252")
    add("--delimiter", metavar="CHAR", help="what separates the cells")
    add("--decimal-mark", choices=(".", ","), metavar="CHAR", help="a point or a comma")
    add("--decimals", type=int, metavar="N", help="make a grid step 10^-N units, or metres")
    add("--keep-order", action="store_true", help="do not order points spatially")
    add("--skip-invalid", action="store_true", help="leave out and count rows with no position")
    if values:
        add("--values", metavar="A,B", help="the value columns to pack; '' for none")


def _add_export(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="INPUT", help=f"{_INPUT}, or :NAME on the device")
    add("-o", "--output", metavar="FILE", help="the file to write; the default is standard output")
    add("--format", choices=("csv", "geojson", "gpx"), help="by the end of FILE, or else csv")
    add("--new", action="store_true", help="add to FILE only the records that it lacks")
    add("--rescue", action="store_true", help="take what is sound in a damaged log")
    _add_reading(parser, values=True)


def _add_flash(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--board", required=True, help="pico, pico-w, pico2, esp32, esp32-s3 or esp32-c3")
    add("--image", metavar="FILE|URL", help="the default is the board's image at micropython.org")
    add("--drive", metavar="DIR", help="an RP2 board's boot drive, or auto")
    add("--erase", action="store_true", help="erase the board's files too")
