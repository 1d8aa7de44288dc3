"""The dataset format's constants and geometry, shared by the board and the host.

docs/dataset-format.md describes the bytes.
"""

from .._runtime.compiler import const, inline
from .._runtime.word import MAX_INT

MAGIC = const(b"FGEO")
VERSION = const(2)  # the newest

POINTS = const(0)
POLYGON = const(1)
GRAPH = const(2)

HAS_ROWS = const(1)
IS_LOG = const(2)
HAS_TIMES = const(4)
HAS_MILLISECONDS = const(8)
HOLDS_FIXES = const(16)  # x and y are a longitude and a latitude, which a reader projects

PLANAR = const(0)
EQUIRECTANGULAR = const(1)

# magic, version, kind, flags, header bytes, records, columns, decimals, chains, origin x and y
HEAD = const("<4sHBBIIHhIqq")
FLAGS_AT = const(7)
HEAD_BYTES = const(40)
# longitude and latitude of the centre, scale x and y, shift, projection, decimals of a degree
PROJECTION = const("<iiIIBBH")
COLUMNS_AT = const(60)
# offset, decimals, bytes in the name
COLUMN = const("<qhH")
COLUMN_BYTES = const(12)

MAX_COORDINATE = const(MAX_INT)
MAX_RECORDS = const(1 << 24)
MAX_COLUMNS = const(32)
CHAIN_END_BIT = const(30)
NO_READING = const(-(1 << 31))
NO_TIME = const((1 << 32) - 1)

LEAF_BITS = const(4)
LEAF_RECORDS = const(1 << LEAF_BITS)
FAN_BITS = const(3)
FAN = const(1 << FAN_BITS)  # the boxes in a node
MAX_LEVEL = const(7)  # of a root over MAX_RECORDS
POINT_BYTES = const(8)
NODE_BYTES = const(FAN * 2 * POINT_BYTES)
SPAN_BYTES = const(8)  # the least and the greatest time below a node
CHECK_BYTES = const(4)
# The CRC-32 of any bytes that end in their own CRC-32.
CRC_RESIDUE = const(0x2144DF1C)
# The parts of a log with a limit are named after how many records came before them.
PART_DIGITS = const(12)
IS_FOLDER = const(0x4000)  # in the mode that `os.stat` gives


@inline
def version_of(flags: int) -> int:
    """The oldest version that has these flags, or 0 if they do not go together."""
    if flags < HAS_TIMES:
        return 1
    if flags & HAS_MILLISECONDS and not flags & HAS_TIMES:
        return 0
    return 2 if flags < (2 * HOLDS_FIXES if flags & IS_LOG else HOLDS_FIXES) else 0


@inline
def time_word(flags: int, columns: int) -> int:
    """How many of a record's words precede its time."""
    return POINT_BYTES // 4 + (flags & HAS_ROWS) + columns


@inline
def record_bytes(flags: int, columns: int) -> int:
    """The size of one record."""
    more = bool(flags & HAS_TIMES) + bool(flags & HAS_MILLISECONDS) + bool(flags & IS_LOG)
    return 4 * (time_word(flags, columns) + more)


@inline
def node_bytes(flags: int) -> int:
    """The size of one node."""
    return NODE_BYTES + SPAN_BYTES * bool(flags & HAS_TIMES) + CHECK_BYTES * bool(flags & IS_LOG)


@inline
def bytes_before(index: int, record: int, node: int) -> int:
    """Where a record starts: the size of those before it, and of the nodes that they complete."""
    offset = index * record
    nodes = index >> LEAF_BITS + FAN_BITS
    while nodes:
        offset += nodes * node
        nodes >>= FAN_BITS
    return offset


def body_bytes(count: int, record: int, node: int) -> int:
    """The size of `count` records and their nodes. This is `bytes_before` for bytecode to call."""
    return bytes_before(count, record, node)


@inline
def records_within(size: int, record: int, node: int) -> int:
    """How many records fit in so many bytes, together with the nodes that they complete."""
    covered = LEAF_RECORDS * FAN  # by one node
    span = covered * record + node  # the bytes of those, and of all their nodes
    while FAN * span + node <= size:
        covered, span = FAN * covered, FAN * span + node
    count = 0
    while covered > LEAF_RECORDS:
        whole = min(size // span, FAN - 1)
        count, size = count + whole * covered, size - whole * span
        covered, span = covered // FAN, (span - node) // FAN
    return min(count + min(size // record, LEAF_RECORDS * FAN - 1), MAX_RECORDS)


@inline
def part_name(folder: str, first: int, ending: str) -> str:
    return "%s/%012d.%s" % (folder, first, ending)


@inline
def is_part(name: str, ending: str) -> bool:
    return name[:PART_DIGITS].isdigit() and name[PART_DIGITS:] == "." + ending
