"""Compute on a log while it grows, beside other asyncio tasks, and lose no fix.

A computation is an ordinary call, and no task runs during one. So there are two ways to share the
CPU: `await` between results, and `on_work` for what cannot wait until the next result.
"""

import asyncio

import machine

from flashgeo.dataset import load
from flashgeo.hull import hull
from flashgeo.logger import Logger

LOG = "survey.fgeo"
REPORT_SECONDS = 60

uart = machine.UART(1, 9600, tx=machine.Pin(4), rx=machine.Pin(5), rxbuf=2048)
log = Logger(LOG, geographic=True, time=True)


def drain() -> None:
    log.append_nmea(uart.read())


async def record() -> None:
    while True:
        drain()
        await asyncio.sleep(0.02)


async def report() -> None:
    while not len(log):
        await asyncio.sleep(1)
    with load(LOG, on_work=drain) as data:
        while True:
            log.sync()
            data.refresh()  # until the next one, the dataset keeps just these records
            corners = 0
            for _ in hull(data):
                corners += 1
                await asyncio.sleep(0)
            print(len(data), "fixes, and", corners, "corners around them")
            await asyncio.sleep(REPORT_SECONDS)


async def main() -> None:
    await asyncio.gather(record(), report())


asyncio.run(main())
