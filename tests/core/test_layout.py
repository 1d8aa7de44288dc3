"""Kernels repeat the offsets that they share, since `const` is inlined only in its own module."""

import re

from support import ROOT

SOURCES = {path.stem: path.read_text() for path in (ROOT / "firmware" / "flashgeo").glob("*.py")}
OWN = {"_scan": {"_MODE"}, "_star": {"_END"}, "_tiles": {"_FIRST_SLOT", "_SLOT"}}


def constants(module):
    return dict(re.findall(r"(?m)^(_[A-Z_]+) = const\((\w+)\)", SOURCES[module]))


def test_repeated_offsets_agree_with_their_source():
    compared = 0
    for module, text in SOURCES.items():
        for comment in re.findall(r"(?i)#.*as in `.*", text):
            for source in re.findall(r"`(\w+)`", comment):
                theirs, ours = constants(source), constants(module)
                for name in (theirs.keys() & ours.keys()) - OWN.get(module, set()):
                    assert ours[name] == theirs[name], f"{name} in {module} and {source}"
                    compared += 1
    assert compared > 50
