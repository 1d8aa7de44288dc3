"""A robot that plans its way across a floor plan in flash.

First: flashgeo push examples/flat.wkt :floor.fgeo --decimals 2
"""

from flashgeo.dataset import load
from flashgeo.path import Planner
from flashgeo.visibility import outline

with load("floor.fgeo") as floor:
    left, bottom = floor.origin  # a grid step is a centimetre
    here, dock = (100 - left, 700 - bottom), (1100 - left, 700 - bottom)
    print("corners in sight:", sum(1 for _ in outline(floor, *here)))
    for corner in Planner(floor).path(here[0], here[1], dock[0], dock[1]):
        print("turn at", left + floor.x(corner), bottom + floor.y(corner))
