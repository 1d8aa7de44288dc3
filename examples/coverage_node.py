"""A node that logs where readings were taken, and reports the worst gap in their coverage."""

from flashgeo.dataset import load
from flashgeo.empty_circle import empty_circle
from flashgeo.interpolate import interpolate
from flashgeo.logger import Logger

LOG = "readings.fgeo"


def measure(number: int) -> "tuple[int, int, int]":
    """Stands in for the sensors: x and y in centimetres, and tenths of a degree."""
    x, y = number % 10 * 500, number // 10 % 10 * 500
    if 1500 <= x <= 2500 and 2000 <= y <= 3000:  # a pond, where nothing is measured
        x = 0
    return x, y, 180 + x // 100


with Logger(LOG, columns=[("temperature", 1)], decimals=2) as log:
    for _ in range(100):
        x, y, temperature = measure(len(log))  # after a reboot, this goes on where it stopped
        log.append(x, y, (temperature,))

with load(LOG) as points:
    gap = empty_circle(points)
    if gap:
        print("points:", len(points))
        print("gap:", gap.radius(), "cm around", gap.x(), gap.y())
        print("temperature there:", interpolate(points, gap.x(), gap.y()))
