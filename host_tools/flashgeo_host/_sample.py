"""Made-up inputs for the demo and the manual: `python -m flashgeo_host._sample DIRECTORY`."""

from __future__ import annotations

import math
import random
import sys
from pathlib import Path

# A corridor with rooms on both sides, in metres.
_FLOOR = (
    "0 0,12 0,12 8,9 8,9 10,17 10,17 8,14 8,14 0,26 0,26 8,20 8,20 10,31 10,31 8,28 8,28 0,40 0,"
    "40 8,34 8,34 14,33 14,33 16,40 16,40 24,24 24,24 16,30 16,30 14,22 14,19 22,16 14,8 14,8 16,"
    "13 16,13 24,0 24,0 16,5 16,5 10,6 10,6 8,0 8,0 0"
)


def sensors() -> str:
    """Sensors in a field of 100 by 60: one planted grid, two clusters and a thin scatter."""
    draw = random.Random(1)
    places = [(8.0 + 4 * i, 36.0 + 4 * j) for i in range(7) for j in range(5)]
    for x, y, spread, count in ((70, 38, 8, 130), (32, 14, 5, 60)):
        places += [(draw.gauss(x, spread), draw.gauss(y, spread)) for _ in range(count)]
    scatter = [(draw.uniform(0, 100), draw.uniform(0, 60)) for _ in range(130)]
    places += [(x, y) for x, y in scatter if not (5 < x < 35 and 33 < y < 55)]
    return "x,y,temperature\n" + "".join(
        f"{x:.2f},{y:.2f},{18 + x / 25 + 2 * math.sin(y / 12):.1f}\n"
        for x, y in places
        if 0 <= x <= 100 and 0 <= y <= 60
    )


def track() -> str:
    """GPS fixes along a closed walk, one a minute."""
    fixes = []
    for step in range(120):
        angle = math.tau * step / 120
        reach = 0.004 + 0.001 * math.sin(5 * angle)
        latitude, longitude = 47.37 + reach * math.sin(angle), 8.54 + 2 * reach * math.cos(angle)
        time = f"2024-05-17T{9 + step // 60:02}:{step % 60:02}:00Z"
        fixes.append(f"{time},{latitude:.6f},{longitude:.6f}\n")
    return "time,latitude,longitude\n" + "".join(fixes)


def write(directory: Path) -> list[Path]:
    """Write the samples, and return their paths."""
    directory.mkdir(parents=True, exist_ok=True)
    files = {"sensors.csv": sensors(), "floor.wkt": f"POLYGON (({_FLOOR}))\n", "track.csv": track()}
    for name, text in files.items():
        (directory / name).write_text(text, encoding="utf-8")
    return [directory / name for name in files]


if __name__ == "__main__":
    write(Path(sys.argv[1]))
