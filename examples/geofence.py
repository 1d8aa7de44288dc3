"""A tracker that checks each GPS fix against a fence in flash.

First: flashgeo push examples/paddock.geojson :fence.fgeo
"""

from flashgeo.boundary import Boundary
from flashgeo.contains import Fence
from flashgeo.dataset import load
from flashgeo.gps import Projection, Receiver

# On a board, read from the receiver: `while True: piece = uart.read()`.
PIECES = (
    b"$GPGGA,101500,4722.2300,N,00832.4300,E,1,08,0.9,410.0,M,47.0,M,,*4C",
    b"$GPGGA,101510,4722.2600,N,008",
    None,
    b"32.5200,E,1,08,0.9,410.0,M,47.0,M,,*48",
    b"$GPGGA,101520,,,,,0,00,,,M,,M,,*61",
    b"$GPGGA,101530,4722.3500,N,00832.5200,E,1,08,0.9,410.0,M,47.0,M,,*48",
)

with load("fence.fgeo") as polygon:
    projection, fence, boundary = Projection(polygon), Fence(polygon), Boundary(polygon)
    receiver = Receiver()
    for piece in PIECES:
        for fix in receiver.feed(piece):
            x, y = projection.to_grid(fix.lon, fix.lat)
            boundary.nearest(x, y)
            metres = boundary.distance() // 10**polygon.decimals
            print(fence.location(x, y), metres, "m from the fence")
