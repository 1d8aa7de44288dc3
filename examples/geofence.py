"""A tracker that checks each GPS fix against a fence in flash.

First: flashgeo push examples/paddock.geojson :fence.fgeo
"""

from flashgeo.boundary import Boundary
from flashgeo.contains import Fence
from flashgeo.dataset import load
from flashgeo.gps import Projection, parse

# On a board, read these from the receiver: `while True: line = uart.readline()`.
LINES = (
    b"$GPGGA,101500,4722.2300,N,00832.4300,E,1,08,0.9,410.0,M,47.0,M,,*4C",
    b"$GPGGA,101510,4722.2600,N,00832.5200,E,1,08,0.9,410.0,M,47.0,M,,*48",
    b"$GPGGA,101520,,,,,0,00,,,M,,M,,*61",
    b"$GPGGA,101530,4722.3500,N,00832.5200,E,1,08,0.9,410.0,M,47.0,M,,*48",
)

with load("fence.fgeo") as polygon:
    projection, fence, boundary = Projection(polygon), Fence(polygon), Boundary(polygon)
    for line in LINES:
        fix = parse(line)
        if fix is None:
            print("no fix")
            continue
        x, y = projection.to_grid(*fix)
        boundary.nearest(x, y)
        print(fence.location(x, y), boundary.distance() // 10**polygon.decimals, "m from the fence")
