"""The dataset format's constants and geometry, shared by the board and the host.

docs/dataset-format.md describes the bytes.
"""

from .._runtime.compiler import const, inline
from .._runtime.word import MAX_INT

MAGIC = b"FGEO"
VERSION = const(1)

POINTS = const(0)
POLYGON = const(1)
GRAPH = const(2)

HAS_ROWS = const(1)
IS_LOG = const(2)

PLANAR = const(0)
EQUIRECTANGULAR = const(1)

# magic, version, kind, flags, header bytes, records, columns, decimals, chains, origin x and y
HEAD = "<4sHBBIIHhIqq"
HEAD_BYTES = const(40)
# longitude and latitude of the centre, scale x and y, shift, projection, decimals of a degree
PROJECTION = "<iiIIBBH"
COLUMNS_AT = const(60)
# offset, decimals, bytes in the name
COLUMN = "<qhH"
COLUMN_BYTES = const(12)

MAX_COORDINATE = const(MAX_INT)
MAX_RECORDS = const(1 << 24)
MAX_COLUMNS = const(32)
CHAIN_END_BIT = const(30)

LEAF_BITS = const(4)
LEAF_RECORDS = const(1 << LEAF_BITS)
FAN_BITS = const(3)
FAN = const(1 << FAN_BITS)  # the boxes in a node
MAX_LEVEL = const(7)  # of a root over MAX_RECORDS
POINT_BYTES = const(8)
NODE_BYTES = const(FAN * 2 * POINT_BYTES)
CHECK_BYTES = const(4)
# The CRC-32 of any bytes that end in their own CRC-32.
CRC_RESIDUE = const(0x2144DF1C)


def record_bytes(flags: int, columns: int) -> int:
    """The size of one record."""
    row = 4 if flags & HAS_ROWS else 0
    return POINT_BYTES + row + 4 * columns + (CHECK_BYTES if flags & IS_LOG else 0)


def node_bytes(flags: int) -> int:
    """The size of one node."""
    return NODE_BYTES + (CHECK_BYTES if flags & IS_LOG else 0)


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
