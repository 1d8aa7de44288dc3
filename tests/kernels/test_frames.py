"""The characters of a frame, against docs/frame-format.md."""

import io
import random

import pytest

from support import MAX
from word32 import checked


def plain_symbols(records):
    previous = 0
    for record in records:
        yield len(record)
        for value in record:
            unsigned = 2 * value if value >= 0 else -2 * value - 1
            rest, previous = unsigned ^ previous, unsigned
            while rest > 31:
                yield 32 + rest % 32
                rest //= 32
            yield rest


def plain_frame(kind, number, records):
    symbols, crc = [ord(kind) - 48, *plain_symbols([[number], *records])], 2**30 - 1
    for bit in "".join(f"{symbol:06b}" for symbol in symbols):
        crc = 2 * crc % 2**30 ^ (0x2030B9C7 if crc >> 29 != int(bit) else 0)
    symbols += [crc >> shift & 63 for shift in (24, 18, 12, 6, 0)]
    return b"{" + bytes(48 + symbol for symbol in symbols) + b"}\n"


@pytest.mark.kernel("put_records", "seal_frame")
def test_a_frame_is_as_the_format_says():
    rng = random.Random(1)
    for _ in range(100):
        values = [0, -1, 31, 32, MAX, -MAX - 1, rng.randint(-MAX, MAX), rng.randrange(2000)]
        records = [rng.choices(values, k=rng.randint(1, 8)) for _ in range(2)]
        stream = io.BytesIO()
        checked("frames").Sender(stream).send(records)
        assert stream.getvalue() == plain_frame("D", 0, records) + plain_frame("E", 2, [])
