"""The kernels that cut sentences out of a stream and read their fields."""

import random
import re
from functools import reduce

import pytest

from flashgeo._log.sentence import DIGITS, FIELDS, FRACTION, NEGATIVE
from nmea import pieces, sentence
from word32 import checked, locked

FIELD_TEXTS = [
    "",
    "A",
    "NEA",
    "7",
    "-0.25",
    "12.",
    ".5",
    "1.2.3",
    "4722.123456789",
    "1234567890",
    "x",
]


def plain_sentences(data, needs_checksum):
    """The fields of each sentence that matters."""
    for text in re.findall(rb"[^$\r\n]+(?=[\r\n])|[^$\r\n]+\*..", data):
        if found := re.match(rb"([ -O Q-~][ -~](?:GGA|GNS|RMC|GLL|ZDA),[ -)+-~]*)(\*..|$)", text):
            body, checksum = found.groups()
            due = b"*%02X" % reduce(int.__xor__, body) if checksum or needs_checksum else b""
            if checksum.upper() == due and len(found[0]) <= 160:
                yield body.decode().split(",")[:16]


def plain_number(text):
    found = re.fullmatch(r"(-?)(\d{1,9})(?:\.(\d*))?", text)
    if not found:
        return -1
    return int(found[2]), len(found[2]), int((found[3] or "")[:7].ljust(7, "0")), len(found[1])


@pytest.mark.kernel("take", "_split", "letters", "number")
@pytest.mark.parametrize("needs_checksum", [True, False])
def test_sentences_and_their_fields(needs_checksum):
    rng, data = random.Random(1), b""
    for _ in range(400):
        name = rng.choice(["GPGGA", "GNGNS", "GNRMC", "IIGLL", "GPZDA", "GPGSV", "PGRMC", "GPGGAX"])
        text = sentence(",".join([name, *rng.choices(FIELD_TEXTS, k=rng.randint(1, 40))]))
        at = rng.randrange(len(text) - 5)
        hit = text[:at] + bytes([rng.choice(b"\0\xff0A,")]) + text[at + 1 :]
        bare, lower = text[:-5] + b"\n", text[:-4] + text[-4:].lower()
        data += rng.choice([text, bare, lower, text[:at], text[:-2], hit])
    reader = checked("_log.sentence").Sentence(needs_checksum)
    due = list(plain_sentences(data, needs_checksum))
    assert len(due) > 60
    for piece in filter(None, pieces(data, rng)):
        at = 0
        while at := reader.take(piece, at, len(piece)):
            fields = due.pop(0)
            assert reader.words[FIELDS] == len(fields)
            for number, text in enumerate([*fields[1:], "", ""], 1):
                with locked():
                    letters, whole = reader.letters(number), reader.number(number)
                assert letters == sum(1 << ord(c) - 65 for c in set(text) if c.isupper())
                parts = (whole, *(reader.words[word] for word in (DIGITS, FRACTION, NEGATIVE)))
                assert (parts if whole >= 0 else whole) == plain_number(text)
    assert not due
