"""The scan for the nearest point."""

from ._exact import compare_lengths, precedes
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from ._scan import Scan


def nearest(scan: "Scan", x: int, y: int, elsewhere: bool) -> int:
    """The point nearest to x, y, or -1. With `elsewhere`, points at x, y itself do not count.

    Of points equally near, the first by x and then y wins, and of repeats the lowest index.
    """
    hit = scan.hit
    best = -1
    best_dx = best_dy = 0
    scan.start(x, y)
    while scan.next() >= 0:
        dx, dy = hit[0] - x, hit[1] - y
        if elsewhere and not dx and not dy:
            continue
        longer = compare_lengths(dx, dy, best_dx, best_dy) if best >= 0 else -1
        if longer < 0:
            scan.within(x, y, dx, dy)
        elif longer or not (
            hit[2] < best if dx == best_dx and dy == best_dy else precedes(dx, dy, best_dx, best_dy)
        ):
            continue
        best, best_dx, best_dy = hit[2], dx, dy
    return best
