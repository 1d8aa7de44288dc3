"""GPS fixes, in integers alone: a board's floats would lose metres.

A fix is a longitude and a latitude in units of 10^-7 degrees. Those are not small ints, so each fix
makes a little garbage, and cannot be handled under `heap_lock()`.
"""

from ._log.fixes import check_fix, project, unproject
from ._log.receiver import Fix, Receiver
from ._runtime.compiler import TYPE_CHECKING
from ._store.format import EQUIRECTANGULAR, HEAD_BYTES, PROJECTION

if TYPE_CHECKING:
    from typing import Any

    from ._store.records import Dataset

__all__ = ("Fix", "Projection", "Receiver", "parse")


def parse(line: "bytes | str") -> "tuple[int, int] | None":
    """The fix in one whole GGA, GNS, RMC or GLL sentence, or None. `Receiver` reads a stream."""
    for fix in Receiver().feed(line):
        return fix.lon, fix.lat
    return None


class Projection:
    """The map between fixes and the grid of a geographic dataset."""

    def __init__(self, data: "Dataset") -> None:
        # A logger that reads sentences loads this file too, and does without the readers'.
        from ._runtime.errors import DatasetError
        from ._store.header import unpack

        pages = data._pages
        self._numbers = unpack(pages.source, PROJECTION, HEAD_BYTES) if pages.node else (0,) * 7
        if self._numbers[5] != EQUIRECTANGULAR:
            raise DatasetError("the dataset is not geographic; pack it with --geographic")
        self._data = data

    def to_grid(self, lon: int, lat: int) -> "tuple[int, int]":
        """The nearest grid point. A grid step is `10**-data.decimals` metres."""
        check_fix(lon, lat)
        data = self._data
        x, y = project(data._chosen or self._numbers, lon, lat)
        return x - data.origin[0], y - data.origin[1]

    def to_fix(self, x: int, y: int) -> "tuple[int, int]":
        """The nearest fix to a grid point."""
        data = self._data
        return unproject(data._chosen or self._numbers, x + data.origin[0], y + data.origin[1])

    def fix(self, index: int) -> "tuple[int, int]":
        """A record's fix. A log gives it as it was logged, however coarse the grid."""
        data: Any = self._data
        return data._fix(index) if data._chosen else self.to_fix(data.x(index), data.y(index))
