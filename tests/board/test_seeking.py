"""Before 2.10.1, littlefs may give stale bytes after a read that stops at a block's very end."""

import pytest

# The first block ends at 4,096, and the second has the bytes at 8,000 where it had those at 3,908.
READ_TWICE = """
from flashgeo.dataset import from_array
with from_array("blocks", "H", count=1) as data:
    source = data._pages.source
    source.view({offset}, 4)
    source.view(8000, 4)
    result = bytes(source.buffer[:4])
"""


@pytest.mark.parametrize("offset", range(4096 - 258, 4096 - 254))
def test_a_read_does_not_depend_on_where_the_one_before_stopped(pico, offset):
    pico.files.write("blocks", b"1" * 4096 + b"2" * 8192)
    found = pico.execute(READ_TWICE.format(offset=offset))
    pico.files.remove("blocks")
    assert found == b"2222"
