"""The functions of the host API."""

from __future__ import annotations

from typing import Any

from .._device import open_device
from .._files import FilePath
from .board import Board
from .plan import Question, is_on_board, packed, read_options, say
from .records import Records, read_records
from .result import Result
from .stored import OnHost, as_one_file


def connect(device: str | None = None, *, firmware: FilePath | None = None) -> Board:
    """Open a board. None stands for FLASHGEO_DEVICE, or else the virtual board.

    `firmware` is a changed copy of the `flashgeo` package, to use instead of the installed one.
    """
    opened = open_device(device, firmware=firmware)
    say(opened.notes)
    return Board(opened)


def run(
    operation: str,
    source: object,
    *,
    device: str | None = None,
    firmware: FilePath | None = None,
    verify: bool = False,
    **options: Any,
) -> Result:
    """Run one operation, as `flashgeo run` does. Bad input is refused before a board is opened."""
    question = Question(operation, options)
    plan = None if is_on_board(source) else question.plan(source)
    with connect(device, firmware=firmware) as board:
        return board._run(plan or board._plan(question, str(source)), verify)


def pack(source: object, **options: Any) -> bytes:
    """The bytes of a dataset, which `flashgeo.dataset.load` opens."""
    return packed(as_one_file(source), options)


def read(
    source: object, device: str | None = None, rescue: bool = False, **options: Any
) -> Records:
    """The records of any input, or of ":NAME" on a device, as `flashgeo export` gives them.

    `rescue` takes what is sound in a damaged log.
    """
    read_options(options)  # before a board is opened
    if not is_on_board(source):
        return read_records(OnHost(source) if rescue else source, options, rescue)
    with connect(device) as board:
        return board.read(str(source), rescue=rescue, **options)
