"""Seeded damage: all records that it does not touch come out, and no other."""

import random
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import flashgeo_host
from flashgeo_host import InputError
from flashgeo_host._model.codec import encode
from logs import due, file_of, parsed, track, write_parts

LOG = track(1300)
DATA = encode(LOG)
HEADER, RECORD, NODE = len(file_of(LOG, 0, 0)), 28, 140
STARTS = np.array([HEADER + RECORD * i + NODE * (i // 128 + i // 1024) for i in range(len(LOG))])


def untouched(start, stop):
    return set(np.flatnonzero((start >= STARTS + RECORD) | (stop <= STARTS)).tolist())


def rescued(source):
    """The records, and for each its index in `LOG`, which its time gives away."""
    records = flashgeo_host.read(source, rescue=True)
    indices = np.searchsorted(LOG.times, records.time.astype(np.int64))
    assert (LOG.times[indices] == records.time.astype(np.int64)).all()
    assert ([records.x, records.y] == LOG.fixes[indices].T / 1e7).all()
    assert (np.diff(indices) > 0).all()
    assert (np.diff(records.rows) > 0).all()
    return records, indices.tolist()


@pytest.mark.parametrize("seed", range(12))
def test_bytes_that_were_overwritten(seed):
    rng, data = random.Random(seed), bytearray(DATA)
    for _ in range(rng.randint(1, 6)):
        size = rng.choice([1, 1, 30, 256, 4096])
        at = rng.randrange(HEADER, len(data) - size - 2 * RECORD)
        flipped = bytes([data[at] ^ 1 << rng.randrange(8)])
        fills = bytes(size), b"\xff" * size, rng.randbytes(size)
        data[at : at + size] = flipped if size == 1 else rng.choice(fills)
    sound = [i for i, at in enumerate(STARTS) if data[at : at + RECORD] == DATA[at : at + RECORD]]
    with pytest.raises(InputError, match="flashgeo export --rescue"):
        flashgeo_host.read(bytes(data))
    records, indices = rescued(bytes(data))
    assert indices == sound == records.rows.tolist()
    assert f"{len(sound):,} records from the damaged log; {1300 - len(sound)} " in records.notes[0]


@pytest.mark.parametrize("size", [1, 3, RECORD, 5 * RECORD, 1000, 4096])
@pytest.mark.parametrize("change", ["lost", "inserted", "repeated"])
def test_the_step_is_found_again(change, size):
    rng = random.Random(size)
    at = rng.randrange(HEADER + size, STARTS[1000] - size)
    stop = at + size * (change == "lost")
    more = {"lost": b"", "inserted": rng.randbytes(size), "repeated": DATA[at - size : at]}[change]
    records, indices = rescued(DATA[:at] + more + DATA[stop:])
    assert set(indices) >= untouched(at, stop)
    assert "about" in records.notes[0]
    if size <= 1000:  # the next node puts the count right
        assert records.rows[-1] == 1299
        assert f"about {1300 - len(indices)} " in records.notes[0]


@pytest.mark.parametrize("node", [0, 1])
def test_a_damaged_node_costs_no_record(node):
    data = bytearray(DATA)
    data[STARTS[1023] + RECORD + node * NODE + 9] ^= 4
    records, indices = rescued(bytes(data))
    assert indices == records.rows.tolist() == list(range(1300))
    assert "; 0 are lost" in records.notes[0]


def test_what_is_sound_by_chance_or_out_of_range_is_no_record():
    def sealed(body):
        return body + zlib.crc32(body, 0x2144DF1C).to_bytes(4, "little")

    data = bytearray(DATA)
    data[STARTS[10] : STARTS[13]] = bytes(9) + sealed(bytes(24)) + bytes(2 * RECORD - 9)
    data[STARTS[20] : STARTS[21]] = sealed(b"\x7f" * 24)
    assert set(range(1300)) - set(rescued(bytes(data))[1]) == {10, 11, 12, 20}


@pytest.mark.parametrize("byte", [0, 4, 7, 8, 9, 44, 75, HEADER - 1])
def test_one_wrong_bit_of_a_header_is_mended(byte):
    data = bytearray(file_of(LOG, 0, 50))
    data[byte] ^= 2
    assert rescued(bytes(data))[1] == list(range(50))


def test_what_cannot_be_rescued_is_refused():
    with pytest.raises(InputError, match="no sound header"):
        rescued(bytes(64) + DATA[64:])
    with pytest.raises(InputError, match="only a log"):
        rescued(encode(replace(LOG, is_log=False))[:-9])


def spoil_header(path):
    path.write_bytes(bytes(40) + path.read_bytes()[40:])


def swap_for_another(path):
    path.write_bytes(encode(replace(track(256, seed=1), columns=LOG.columns[:0])))


@pytest.mark.parametrize(
    ("harm", "lost", "fault"),
    [
        (Path.unlink, range(512, 768), "records are missing between 000000000256.fgeo and"),
        (lambda path: path.write_bytes(b""), range(512, 768), "000000000512.fgeo has no header"),
        (lambda path: path.write_bytes(path.read_bytes()[:999]), range(543, 768), "are missing"),
        (spoil_header, (), "000000000512.fgeo has no header"),
        (swap_for_another, range(512, 768), "have different headers"),
    ],
)
def test_a_harmed_part(command, harm, lost, fault):
    write_parts(Path("log"), LOG, first=256)
    harm(Path("log/000000000512.fgeo"))
    refusal = command("export", "log", status=2).err
    assert fault in refusal
    assert "flashgeo export --rescue" in refusal
    printed, sound = command("export", "log", "--rescue"), sorted({*range(256, 1300)} - {*lost})
    assert parsed(printed.out) == due(LOG.take(np.array(sound)))
    assert f"; {len(lost)} are lost" in printed.err
    assert rescued("log")[0].rows.tolist() == sound
