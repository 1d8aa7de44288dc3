"""Bytes to text: the one place that knows of byte-order marks, code pages and line endings."""

from __future__ import annotations

import codecs
import re

from ...errors import InputError
from ..wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]{1,30})")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with line feeds for line ends, and no byte-order mark or padding after its end."""
    encoding = encoding or _wide_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _narrow_text(data, notes)
    except LookupError:
        raise InputError(
            f"There is no text encoding {quoted(encoding)}; give --encoding one such as cp1252."
        ) from None
    except ValueError:
        raise InputError(
            f"The input is not valid {encoding} text; name its encoding with --encoding."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def looks_binary(text: str) -> bool:
    """Whether the start of some text has too many control characters to be meant as text."""
    head = text[:2000]
    return len(_CONTROLS.findall(head)) * 50 > len(head)


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # With no mark, digits and commas in UTF-16 leave every other byte zero.
    head = data[:2000].rstrip(b"\0")
    for zeros, others, name in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[zeros::2].count(0) > len(head) // 4 + 4 * head[others::2].count(0):
            return name
    return None


def _narrow_text(data: bytes, notes: list[str]) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, ValueError):
            pass
    notes.append("The text is not UTF-8 and was read as Windows-1252; --encoding names another.")
    return data.decode("cp1252", errors="replace")
