"""The message for a point outside a polygon. It is imported only when there is one to give."""

from .._runtime.compiler import TYPE_CHECKING
from .nearest_edge import Boundary

if TYPE_CHECKING:
    from .._store.records import Dataset


def refusal(data: "Dataset", x: int, y: int, name: str) -> ValueError:
    """Name the point and its distance in the dataset's units, the distance to 3 digits or more."""
    edge = Boundary(data).nearest(x, y)
    ax, ay, bx, by = data.x(edge) - x, data.y(edge) - y, data.x(edge + 1) - x, data.y(edge + 1) - y
    ex, ey = bx - ax, by - ay
    if ax * ex + ay * ey < 0 < bx * ex + by * ey:
        square, divisor = (ax * by - ay * bx) ** 2, ex * ex + ey * ey
    else:
        square, divisor = min(ax * ax + ay * ay, bx * bx + by * by), 1
    decimals = data.decimals
    while 0 < square < 10_000 * divisor:
        square *= 100
        decimals += 1
    return ValueError(
        "the %s (%s, %s) is %s outside the polygon; choose a point inside or on its boundary"
        % (
            name,
            _decimal(data.origin[0] + x, data.decimals),
            _decimal(data.origin[1] + y, data.decimals),
            _decimal(_root(4 * square // divisor) + 1 >> 1, decimals),
        )
    )


def _root(square: int) -> int:
    guess = square
    while guess * guess > square:
        guess = guess + square // guess >> 1
    return guess


def _decimal(value: int, decimals: int) -> str:
    """`value / 10**decimals` in full. A board's floats would lose digits."""
    if decimals <= 0:
        return str(value * 10**-decimals)
    digits = str(abs(value))
    digits = "0" * (decimals + 1 - len(digits)) + digits
    text = (digits[:-decimals] + "." + digits[-decimals:]).rstrip("0").rstrip(".")
    return "-" + text if value < 0 else text
