"""Zip and gzip files: workbooks, KMZ, and a compressed copy of any other input."""

from __future__ import annotations

import gzip
import io
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from ...errors import InputError
from ..wording import listed, quoted
from . import limits
from .header import Row, find_layout
from .shapes import Shapes, selected
from .table import SAMPLE_ROWS, Table


@contextmanager
def _refusing_damage(what: str, *faults: type[Exception]) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except faults as error:
        raise InputError(f"The {what} is damaged or encrypted; save it again.") from error


def gunzip(data: bytes) -> bytes:
    """The content of a gzip file."""
    with _refusing_damage("gzip file", OSError, EOFError, zlib.error):
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(content))
    return content


def unzip(data: bytes) -> bytes | None:
    """The one input that a zip file holds, in memory, or None if the file is a workbook."""
    # zipfile has no common base for its errors, and never reads past a member's declared size.
    with _refusing_damage("zip file", Exception), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        limits.check_bytes(sum(member.file_size for member in members))
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError("The zip file uses an unusual compression; unpack it first.")
        names = [m.filename for m in members if not m.is_dir() and "__MACOSX/" not in m.filename]
        if "[Content_Types].xml" in names:
            return None
        names = [name for name in names if name.lower().endswith(".kml")] or names
        if len(names) != 1:
            raise InputError(
                "The zip file is not a workbook (.xlsx), a KMZ or a single file; unpack it, or "
                "save the data as CSV or GeoJSON."
            )
        with archive.open(names[0]) as member:
            return member.read(limits.MAX_BYTES)


def read_workbook(data: bytes, shapes: Shapes) -> None:
    """Read the sheet that --select names, or else the first that holds coordinates."""
    from openpyxl import load_workbook

    # openpyxl parses with defusedxml, and lets through whatever a damaged part makes it raise.
    with _refusing_damage("workbook", Exception), warnings.catch_warnings(action="ignore"):
        values, formulas = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=each, keep_links=False)
            for each in (True, False)
        )
        sheets = {
            sheet.title: (sheet, formulas[sheet.title])
            for sheet in sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        }
        names = list(sheets)
        if shapes.options.select is not None:
            name = names[selected(names, shapes.options.select, "sheet")]
        else:
            name = next((name for name in names if _has_layout(sheets[name], shapes)), names[0])
            if len(names) > 1:
                shapes.notes.append(
                    f"Read only sheet {quoted(name)} of {listed(names)}; --select chooses another."
                )
        shapes.options = replace(shapes.options, select=None)
        Table(shapes, "row").read(_rows(*sheets[name]))


def _has_layout(sheet: tuple[Any, Any], shapes: Shapes) -> bool:
    sample = list(islice((row for _, row in _rows(*sheet) if "".join(row).strip()), SAMPLE_ROWS))
    try:
        return bool(sample and find_layout(sample, shapes.options))
    except InputError:
        return False


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, Row]]:
    """Rows of text. A formula that was saved without its result stays a formula, not a blank."""
    values.reset_dimensions()  # the size that a sheet declares is often wrong
    formulas.reset_dimensions()
    written, cells = enumerate(formulas.iter_rows(values_only=True), 1), 0
    for number, row in enumerate(values.iter_rows(values_only=True), 1):
        cells += len(row)
        limits.check_positions(number)
        limits.check_cells(cells)
        if row and all(cell is None for cell in row):
            row = next(other for at, other in written if at == number)
        yield number, [_text(cell) for cell in row]


def _text(cell: object) -> str:
    if isinstance(cell, float) and not cell.is_integer():
        return f"{Decimal(repr(cell)):e}"  # with an exponent, 1.234 cannot be taken for 1234
    return "" if cell is None else str(cell)
