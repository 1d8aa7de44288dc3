"""Step along the rings of a polygon.

A vertex is named by the edge that leaves it, so the record that closes a ring names no vertex.
"""

from ._errors import INCONSISTENT, DatasetError
from ._port import TYPE_CHECKING
from ._scan import Scan

if TYPE_CHECKING:
    from .dataset import Dataset


def check_polygon(data: "Dataset") -> None:
    if data.kind != "polygon":
        raise DatasetError("this needs a polygon, and the dataset's kind is %s" % data.kind)


class Rings:
    """A step takes constant time, but for one scan where it closes one ring of several."""

    def __init__(self, data: "Dataset") -> None:
        check_polygon(data)
        self._pages = data._pages
        self._last = len(data) - 2
        self._scan = Scan(data, True) if data._chains > 1 else None

    def after(self, vertex: int) -> int:
        """The next vertex on the ring, with the interior on the left."""
        scan = self._scan
        if scan is None:
            return vertex + 1 if vertex < self._last else 0
        vertex += 1
        return self._join(scan, vertex, 0) if self._pages.ends_chain(vertex) else vertex

    def before(self, vertex: int) -> int:
        """The previous vertex on the ring, which also names the edge that arrives here."""
        scan = self._scan
        if scan is None:
            return vertex - 1 if vertex else self._last
        if vertex and not self._pages.ends_chain(vertex - 1):
            return vertex - 1
        return self._join(scan, vertex, 3)

    def _join(self, scan: Scan, record: int, end: int) -> int:
        """The edge that starts (`end` 0) or ends (3) at a record, from the ring's other end.

        Other rings may touch there, but their edges lie further off in the file.
        """
        pages, hit = self._pages, scan.hit
        at = pages.locate(record)
        x, y = pages.words[at], pages.words[at + 1]
        scan.start_in_order()
        scan.clip(x, y, x, y)
        found = -1
        while scan.next() >= 0:
            if hit[end] == x and hit[end + 1] == y:
                if end and hit[2] > record:
                    return hit[2]
                if not end and hit[2] < record:
                    found = hit[2]
        if found < 0:
            raise INCONSISTENT
        return found
