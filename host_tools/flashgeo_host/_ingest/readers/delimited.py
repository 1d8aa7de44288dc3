"""CSV, TSV and columns set apart by spaces."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...errors import InputError
from ..numerals import is_number
from ..options import ReadOptions
from ..wording import quoted
from . import limits
from .header import Row, names_coordinates
from .shapes import Shapes
from .table import SAMPLE_ROWS, Table

_DELIMITERS = "\t;|, "
_NAMED = {"tab": "\t", "\\t": "\t", "space": " "}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\w\n]*(?=\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_COMMENT_GAP = re.compile(r"^# +")
_SAMPLE_CHARACTERS = 200_000


def read(text: str, shapes: Shapes) -> None:
    """Read a table, finding its separator unless the options or a first line `sep=;` name it."""
    limits.check_positions(text.count("\n") - text.count("\n\n") - SAMPLE_ROWS)
    delimiter = shapes.options.delimiter
    if hint := _EXCEL_HINT.match(text):
        delimiter, text = delimiter or hint[1], text[hint.end() :]
    if delimiter is None:
        sample = text[:_SAMPLE_CHARACTERS]
        present = [each for each in _DELIMITERS if each in sample] or [","]
        delimiter = max(present, key=lambda each: _fitness(sample, each, shapes.options))
    delimiter = _NAMED.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(
            f"{quoted(delimiter)} cannot separate cells; give --delimiter one character, or the "
            "word tab or space."
        )
    Table(shapes, "line", delimiter).read(_rows(text, delimiter))


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, Row]]:
    lines: Iterator[str] = (match[0] for match in _LINE.finditer(text))
    if delimiter == " ":
        lines = (_COMMENT_GAP.sub("#", line.replace("\t", " ").strip()) + "\n" for line in lines)
    elif '" ' in text:
        padding = re.compile(rf'(?<=[^"{re.escape(delimiter)}]") +(?={re.escape(delimiter)}|$)')
        lines = (padding.sub("", line) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Line {start} has a quotation mark that is not closed, or a cell of more than "
            f"{csv.field_size_limit():,} characters; correct the line."
        ) from None


def _fitness(sample: str, delimiter: str, options: ReadOptions) -> tuple[int, bool, int]:
    """How well a separator splits the sample: into pairs of numbers, known names, little else."""
    rows: list[Row] = []
    with suppress(InputError):
        rows += islice((row for _, row in _rows(sample, delimiter) if row), SAMPLE_ROWS)
    numbers = [sum(map(is_number, row[:100])) for row in rows]
    pairs = sum(count >= 2 for count in numbers)
    named = any(names_coordinates(row, options) for row in rows)
    others = sum(bool(cell.strip()) for row in rows for cell in row[:100]) - sum(numbers)
    return (2 * pairs >= len(rows) > 0) + (pairs > 0) + named, named, -others
