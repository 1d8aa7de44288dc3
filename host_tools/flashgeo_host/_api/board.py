"""An open board, as the host API offers it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Self

from .._device import Device
from .._device.files import DRAFT, board_name
from .._model.codec import encode
from .._model.parts import is_of_a_log
from ..errors import InputError
from . import copies
from .modules import chosen_modules
from .plan import Plan, Question, is_on_board, packed
from .progress import bar
from .records import Records, read_records
from .result import Result
from .stored import WHOLE, OnBoard, as_one_file, plain


class Board:
    """Get one from `connect`, and close it or use it in a `with` block.

    A name on the board may be written with or without its leading colon.
    """

    def __init__(self, device: Device) -> None:
        self._device = device

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._device.close()

    def deploy(self, only: str | Iterable[str] | None = None) -> int:
        """Install the library, and return how many of its files had to be written.

        `only` names public modules, in a list or with commas. All others are then left out or
        removed, but for what those need, and what `run` needs to call them.
        """
        modules = None if only is None else chosen_modules(only, self._device.firmware.public)
        with bar("deploy", "file") as progress:
            return self._device.deploy(progress, modules)

    def push(self, source: object, name: str, **options: Any) -> bool:
        """Pack an input and store it. Returns False if the board had it already."""
        return self._store(board_name(name, changing=True), packed(as_one_file(source), options))

    def pull(self, name: str) -> bytes:
        """The content of a file. A log in parts comes as one plain log."""
        stored = self._stored(name)
        return stored.read(WHOLE) if WHOLE in stored.sizes else encode(plain(stored))

    def read(self, name: str, *, rescue: bool = False, **options: Any) -> Records:
        """The records of a dataset or a log. `rescue` takes what is sound in a damaged log."""
        return read_records(self._stored(name), options, rescue)

    def ls(self, folder: str = "") -> dict[str, int | None]:
        """The size of each file in a folder, and None for each folder in it."""
        path = board_name(folder) if folder.strip(":/.") else "."
        if path != "." and not self._device.files.is_folder(path):
            return {path: self._device.files.size(path)}
        listing = self._device.files.listing(path).items()
        return {name: None if size < 0 else size for name, size in listing if name != DRAFT}

    def rm(self, name: str) -> None:
        """Remove a file, or a log in parts."""
        path, files = board_name(name, changing=True), self._device.files
        if not files.is_folder(path):
            files.size(path)
            files.remove(path)
            return
        listing = files.listing(path)
        if others := [
            it for it, size in listing.items() if size < 0 or not (is_of_a_log(it) or it == DRAFT)
        ]:
            raise InputError(
                f":{path} is a folder that holds {others[0]!r}, which is no part of a log; remove "
                "that first."
            )
        for part in listing:  # the oldest first, so that what is left is always a log
            files.remove(f"{path}/{part}")
        files.remove_empty(path)

    def execute(self, code: str, timeout: float = 60) -> Any:
        """Run Python on the freshly started board, and return the literal it names `result`."""
        return self._device.execute(code, timeout)

    def run(
        self, operation: str, source: object, *, verify: bool = False, **options: Any
    ) -> Result:
        """Run an operation on an input of the host, or on ":NAME" of the board."""
        question = Question(operation, options)
        plan = self._plan(question, str(source)) if is_on_board(source) else question.plan(source)
        return self._run(plan, verify)

    def _store(self, name: str, data: bytes) -> bool:
        with bar("push", "B") as progress:
            written = self._device.files.write(name, data, progress)
        copies.keep(name, data)
        return written

    def _stored(self, name: str) -> OnBoard:
        return OnBoard(self._device.files, name)

    def _plan(self, question: Question, name: str) -> Plan:
        """Results name records, so the host needs the dataset too. A kept copy saves the pull."""
        return question.plan_as_packed(self._stored(name).decode(), board_name(name))

    def _run(self, plan: Plan, verify: bool) -> Result:
        device, name = self._device, plan.name
        if name is None:
            with bar("push", "B") as progress:
                name = device.stage(plan.staged(), progress, plan.job)
        with bar(plan.entry.name, "result") as progress:
            budget = plan.request.workspace
            outcome = device.run(
                plan.job,
                name,
                workspace=budget,
                boxes=plan.boxes,
                opening=plan.opening,
                progress=progress,
            )
        result = Result(plan, outcome.records, outcome.stats)
        if verify:
            result.verify()
        return result
