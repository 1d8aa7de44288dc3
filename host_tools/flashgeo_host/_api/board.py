"""An open board, as the host API offers it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from .._device import Device
from .._device.files import DRAFT, board_name
from .._files import cache_directory, write_bytes
from .._model.codec import decode, encode
from ..errors import InputError
from .modules import chosen_modules
from .plan import Plan, Question, is_on_board, packed
from .progress import bar
from .result import Result

_KEPT_COPIES = 8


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
        return self._store(board_name(name, changing=True), packed(source, options))

    def pull(self, name: str) -> bytes:
        """The content of a file."""
        with bar("pull", "B") as progress:
            return self._device.files.read(board_name(name), progress)

    def ls(self, folder: str = "") -> dict[str, int | None]:
        """The size of each file in a folder, and None for each folder in it."""
        path = board_name(folder) if folder.strip(":/.") else "."
        if path != "." and not self._device.files.is_folder(path):
            return {path: self._device.files.size(path)}
        listing = self._device.files.listing(path).items()
        return {name: None if size < 0 else size for name, size in listing if name != DRAFT}

    def rm(self, name: str) -> None:
        """Remove a file."""
        path = board_name(name, changing=True)
        self._device.files.size(path)
        self._device.files.remove(path)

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
        _keep(data)
        return written

    def _plan(self, question: Question, name: str) -> Plan:
        """Results name records, so the host needs the dataset too. A kept copy saves the pull."""
        name, files = board_name(name), self._device.files
        files.size(name)
        data = _kept(files.digest(name))
        if data is None:
            data = self.pull(name)
            _keep(data)
        return question.plan_as_packed(decode(data), name)

    def _run(self, plan: Plan, verify: bool) -> Result:
        device, name = self._device, plan.name
        if name is None:
            with bar("push", "B") as progress:
                # Only the host turns indices into rows.
                name = device.stage(encode(replace(plan.dataset, rows=None)), progress)
        with bar(plan.entry.name, "result") as progress:
            budget = plan.request.workspace
            outcome = device.run(
                plan.job, name, workspace=budget, boxes=plan.boxes, progress=progress
            )
        result = Result(plan, outcome.records, outcome.stats)
        if verify:
            result.verify()
        return result


def _kept(digest: str) -> bytes | None:
    folder = cache_directory() / "datasets"
    with suppress(OSError):
        for path in folder.iterdir():
            if path.name == digest:
                data = path.read_bytes()
                return data if hashlib.sha256(data).hexdigest() == digest else None
    return None


def _keep(data: bytes) -> None:
    folder = cache_directory() / "datasets"
    with suppress(OSError, InputError):  # a read-only home costs only another pull
        folder.mkdir(parents=True, exist_ok=True)
        write_bytes(folder / hashlib.sha256(data).hexdigest(), data)
        for old in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime)[_KEPT_COPIES:]:
            old.unlink()
