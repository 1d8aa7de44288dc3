"""One function for each command, named after it."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from .._api import functions
from .._api.archive import Archive, check_is_no_archive
from .._api.board import Board
from .._api.plan import Question, is_on_board, read_options, say
from .._api.records import read_records
from .._api.result import Result, plot_format, text_format
from .._api.stored import OnHost, Stored
from .._device.device import Virtual
from .._device.files import board_name
from .._device.link.frames import Collector
from .._files import check_outputs, read_bytes, write_bytes
from .._ingest.describe import describe
from .._ingest.options import ReadOptions
from .._ingest.pack import load
from .._ingest.wording import counted
from .._writers.export import export_format
from ..errors import DeviceError, InputError, VerificationError

_QUESTION = ("at", "start", "end", "bbox", "value", "repeats", "method", "workspace", "boxes")


def _reading(options: Namespace) -> dict[str, Any]:
    given = {field.name: getattr(options, field.name, None) for field in fields(ReadOptions)}
    if given["values"] is not None:
        given["values"] = tuple(name for name in given["values"].split(",") if name)
    return given


def _question(options: Namespace) -> dict[str, Any]:
    return _reading(options) | {name: getattr(options, name, None) for name in _QUESTION}


def _connect(options: Namespace) -> Board:
    return functions.connect(options.device, firmware=options.firmware)


def _on_board(name: str, *, changing: bool = False) -> str:
    if not is_on_board(name):
        raise InputError(f"A file on the board is named with a colon; write :{name}.")
    return board_name(name, changing=changing)


def _check_outputs(options: Namespace, *others: str | None) -> None:
    if options.output == "-":
        options.output = None
    check_outputs(options.output, options.plot, *others, source=options.input)
    if options.plot:
        plot_format(options.plot)


def _deliver(result: Result, options: Namespace, to_stdout: bool) -> None:
    if options.plot:
        result.plot(options.plot)
    if options.output:
        result.write(options.output, options.format)
    elif to_stdout:
        sys.stdout.writelines(result._lines(text_format(options.format, None)))


def _save(data: bytes, path: str) -> None:
    if path == "-":
        sys.stdout.buffer.write(data)
    else:
        write_bytes(path, data)
        say([f"Wrote {len(data):,} bytes to {path}."])


def run(options: Namespace) -> None:
    _check_outputs(options, options.stats)
    result = functions.run(
        options.operation,
        options.input,
        device=options.device,
        firmware=options.firmware,
        verify=options.verify,
        **_question(options),
    )
    features = f"{len(result):,} feature{'s' * (len(result) != 1)}"
    verified = ", verified" if options.verify else ""
    say([f"{features} in {result.stats['device_seconds']:.3g} s on the device{verified}."])
    if options.stats:
        write_bytes(options.stats, json.dumps(result.stats, indent=2).encode() + b"\n")
    _deliver(result, options, True)


def pack(options: Namespace) -> None:
    check_outputs(options.output, source=options.input)
    data = functions.pack(options.input, **_reading(options))
    _save(data, options.output)


def info(options: Namespace) -> None:
    source = options.input
    if is_on_board(source):
        with _connect(options) as board:
            source = board._stored(source).decode()
    reading = read_options(_reading(options))
    loaded = load(source, reading)
    say(loaded.notes)
    print(describe(loaded.dataset, reading))


@contextmanager
def _stored(options: Namespace) -> Iterator[Stored]:
    if is_on_board(options.input):
        with _connect(options) as board:
            yield board._stored(options.input)
    else:
        yield OnHost(options.input)


def export(options: Namespace) -> None:
    path, reading = None if options.output == "-" else options.output, _reading(options)
    check_outputs(path, source=options.input)
    format = export_format(options.format, path)
    if options.new:
        if path is None:
            raise InputError("--new adds to a file; name one with -o.")
        archive = Archive(path, format, reading)
        with _stored(options) as stored:
            archive.add(stored, options.rescue)
        return
    if path is not None:
        check_is_no_archive(path)
    if options.rescue or is_on_board(options.input):
        with _stored(options) as stored:
            records = read_records(stored, reading, options.rescue)
    else:
        records = read_records(options.input, reading)
    if path is None:
        sys.stdout.buffer.write(records._encode(format))
    else:
        records.write(path, format)
        say([f"Wrote {counted(len(records), 'record')} to {path}."])


def flash(options: Namespace) -> None:
    from .install import install

    install(
        options.board, options.image, options.drive, options.device, options.firmware, options.erase
    )


def deploy(options: Namespace) -> None:
    only = options.only and ",".join(options.only)
    with _connect(options) as board:
        written = board.deploy(only)
        is_virtual = isinstance(board._device, Virtual)
    if is_virtual and only:
        say(["The virtual board always has the whole library, so nothing was changed."])
    else:
        say([f"Wrote {written} files of the library." if written else "The library is up to date."])


def push(options: Namespace) -> None:
    name = _on_board(options.name, changing=True)
    data = functions.pack(options.input, **_reading(options))
    with _connect(options) as board:
        written = board._store(name, data)
    say([f"Wrote {len(data):,} bytes to :{name}." if written else f":{name} is up to date."])


def pull(options: Namespace) -> None:
    name = _on_board(options.name)
    check_outputs(options.output)
    with _connect(options) as board:
        data = board.pull(name)
    _save(data, options.output)


def ls(options: Namespace) -> None:
    with _connect(options) as board:
        for name, size in board.ls(options.name or "").items():
            shown = name if name.isprintable() else ascii(name)
            print(f"{'':10} {shown}/" if size is None else f"{size:10} {shown}")
        say([f"{board._device.files.free():,} bytes are free."])


def rm(options: Namespace) -> None:
    name = _on_board(options.name, changing=True)
    with _connect(options) as board:
        board.rm(name)


def verify(options: Namespace) -> None:
    _check_outputs(options)
    check_outputs(options.output, options.plot, source=options.capture)
    plan = Question(options.operation, _question(options)).plan_as_packed(options.input)
    collector = Collector()
    capture = sys.stdin.buffer.read() if options.capture == "-" else read_bytes(options.capture)
    try:
        if not collector.feed(capture):
            raise InputError("The capture holds no frames; record what `Sender.send` writes.")
        result = Result(plan, collector.records(), {})
    except DeviceError as error:
        raise VerificationError(str(error)) from None
    result.verify()
    say([f"The capture is a correct result of {options.operation}."])
    _deliver(result, options, options.format is not None)


def regress(options: Namespace) -> None:
    from .._regress import regress

    regress(
        options.cases, options.baseline, options.record, options.junit, lambda: _connect(options)
    )


def emulate(options: Namespace) -> None:
    from .._device.emulator import Emulator

    with Emulator() as emulator:
        print(emulator.url, flush=True)
        say(["Give that URL as --device. Its files last until you press Ctrl-C."])
        emulator.wait()
