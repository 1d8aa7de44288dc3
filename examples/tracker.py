"""A tracker that runs unattended: it wakes, logs what its GPS receiver says, reports and sleeps.

Save it as main.py. Later, on a PC: flashgeo export :track.fgeo --new -o track.csv
"""

import time

import machine

from flashgeo.logger import Logger

LOG = "track.fgeo"
LIMIT = 512 * 1024  # about 27,000 fixes; then the oldest go
LISTEN_MS = 60_000
QUIET_MS = 200  # a receiver talks in bursts, and a sleep that starts between two cuts no sentence
SLEEP_MS = 15 * 60_000
NAP_MS = 5000
DAY = 24 * 60 * 60


def listen(uart: machine.UART, log: Logger, watchdog: machine.WDT) -> None:
    start = heard = time.ticks_ms()
    while True:
        watchdog.feed()
        piece = uart.read()
        log.append_nmea(piece)
        now = time.ticks_ms()
        if piece:
            heard = now
        else:
            time.sleep_ms(5)
        overtime = time.ticks_diff(now, start) - LISTEN_MS
        if overtime > LISTEN_MS or (overtime > 0 and time.ticks_diff(now, heard) > QUIET_MS):
            return


def report(now: int, watchdog: machine.WDT) -> None:
    """Print where the last day was spent. A radio could send the same few numbers."""
    from flashgeo.dataset import load
    from flashgeo.enclosing_circle import enclosing_circle
    from flashgeo.gps import Projection

    with load(LOG, since=now - DAY, until=now, check=False, on_work=watchdog.feed) as day:
        circle = enclosing_circle(day)
        if circle:
            lon, lat = Projection(day).to_fix(circle.x(), circle.y())
            print(len(day), "fixes within", circle.radius() // 1000, "m of", lon, lat)


def sleep(watchdog: machine.WDT) -> None:
    """In naps, as an RP2's watchdog cannot be stopped. On an ESP32, one deep sleep saves more."""
    for _ in range(SLEEP_MS // NAP_MS - 1):
        watchdog.feed()
        machine.lightsleep(NAP_MS)
    watchdog.feed()
    machine.deepsleep(NAP_MS)  # after which the board starts anew


def main() -> None:
    watchdog = machine.WDT(timeout=8000)
    uart = machine.UART(1, 9600, tx=machine.Pin(4), rx=machine.Pin(5), rxbuf=2048)
    with Logger(LOG, geographic=True, time=True, limit=LIMIT) as log:  # goes on where it stopped
        listen(uart, log, watchdog)
    try:
        if log.fix and log.fix.time:
            report(log.fix.time, watchdog)
    except ValueError as error:  # damaged data must not keep the node awake
        print("no report:", error)
    sleep(watchdog)


main()
