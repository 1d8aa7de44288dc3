"""GPS fixes, in integers alone: a board's floats would lose metres.

A fix is a longitude and a latitude in units of 10^-7 degrees. Those are not small ints, so these
functions make a little garbage and do not run under `heap_lock()`.
"""

from ._log.fixes import DEGREE, check_fix, project, timed_fix
from ._runtime.compiler import TYPE_CHECKING
from ._runtime.errors import DatasetError
from ._store.format import EQUIRECTANGULAR, HEAD_BYTES, PROJECTION
from ._store.header import unpack

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("Projection", "parse")


def parse(line: "bytes | str") -> "tuple[int, int] | None":
    """The fix in a GGA, GNS, RMC or GLL sentence. None for any other line, or a bad checksum."""
    found = timed_fix(line)
    return (found[0], found[1]) if found else None


class Projection:
    """The map between fixes and the grid of a geographic dataset."""

    def __init__(self, data: "Dataset") -> None:
        pages = data._pages
        numbers = unpack(pages.source, PROJECTION, HEAD_BYTES) if pages.node else (0,) * 7
        if numbers[5] != EQUIRECTANGULAR:
            raise DatasetError("the dataset is not geographic; pack it with --geographic")
        self._numbers: tuple[int, ...] = numbers
        self._origin = data.origin

    def to_grid(self, lon: int, lat: int) -> "tuple[int, int]":
        """The nearest grid point. A grid step is `10**-data.decimals` metres."""
        check_fix(lon, lat)
        x, y = project(self._numbers, lon, lat)
        return x - self._origin[0], y - self._origin[1]

    def to_fix(self, x: int, y: int) -> "tuple[int, int]":
        """The nearest fix to a grid point."""
        lon0, lat0, scale_x, scale_y, shift = self._numbers[:5]
        east = ((x + self._origin[0] << shift) + scale_x // 2) // scale_x
        north = ((y + self._origin[1] << shift) + scale_y // 2) // scale_y
        return (lon0 + east + 180 * DEGREE) % (360 * DEGREE) - 180 * DEGREE, lat0 + north
