"""The verdict on each case, as a line of text and as JUnit XML."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from ..errors import FlashgeoError, VerificationError


@dataclass(frozen=True)
class Verdict:
    name: str
    seconds: float
    error: FlashgeoError | None
    remark: str

    @property
    def kind(self) -> str:
        """A wrong result is a failure, and no result an error."""
        if self.error is None:
            return "pass"
        return "failure" if isinstance(self.error, VerificationError) else "error"

    def __str__(self) -> str:
        detail = self.error or self.remark
        return _printable(f"{self.kind.upper():8}{self.name}{f': {detail}' if detail else ''}")


def report(suite: str, verdicts: Sequence[Verdict]) -> bytes:
    kinds = [verdict.kind for verdict in verdicts]
    root = ElementTree.Element("testsuites")
    parent = ElementTree.SubElement(
        root,
        "testsuite",
        name=_printable(suite),
        tests=str(len(kinds)),
        failures=str(kinds.count("failure")),
        errors=str(kinds.count("error")),
        time=f"{sum(verdict.seconds for verdict in verdicts):.3f}",
    )
    for verdict in verdicts:
        names = {"classname": _printable(suite), "name": _printable(verdict.name)}
        case = ElementTree.SubElement(parent, "testcase", names, time=f"{verdict.seconds:.3f}")
        if verdict.error:
            message = _printable(str(verdict.error))
            ElementTree.SubElement(case, verdict.kind, message=message).text = message
        elif verdict.remark:
            ElementTree.SubElement(case, "system-out").text = verdict.remark
    ElementTree.indent(root)
    text: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return text + b"\n"


def _printable(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
