"""Draw a result over its input, at true aspect and in the input's coordinates."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import BinaryIO

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import NDArray

from .._model.dataset import Dataset
from .._model.operation import Feature, Length, Position, Request
from .._model.projection import FIX_DECIMALS

Floats = NDArray[np.float64]

_INK, _GROUND, _RESULT, _QUERY = "#1f2933", "#eef0f3", "#1c6fbd", "#d9480f"
_MAP_INCHES = 7.0
_DPI, _DENSE_DPI = 150, 300
_DENSE = 5000
"""Beyond this many records, an SVG holds the map as pixels, so that viewers can open it."""

_STYLE = {
    "font.size": 9,
    "axes.edgecolor": "#9aa5b1",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 10),
    "axes.unicode_minus": False,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "flashgeo",
    "agg.path.chunksize": 20000,
    "path.simplify": False,
}


def draw(
    file: BinaryIO,
    format: str,
    title: str,
    dataset: Dataset,
    request: Request,
    features: Sequence[Feature],
) -> None:
    """Write the plot to `file` as "svg" or "png"."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sheet = _Sheet(dataset)
        sheet.draw_input(request.column)
        summary = sheet.draw_result(features, request)
        sheet.draw_queries(request)
        sheet.finish(title, summary)
        sheet.figure.savefig(
            file,
            format=format,
            dpi=_DENSE_DPI if sheet.dense else _DPI,
            bbox_inches="tight",
            metadata={"Date": None} if format == "svg" else None,
        )


class _Sheet:
    def __init__(self, dataset: Dataset) -> None:
        self.figure = Figure()
        self.dense = len(dataset) > _DENSE
        self._axes = self.figure.add_axes((0, 0, 1, 1))
        self._dataset = dataset
        self._grid = dataset.grid
        # Marks shrink with the distance between neighbours.
        self._spacing = 1 / math.sqrt(max(len(dataset), 1))
        if projection := self._grid.projection:
            unit = 10.0**-FIX_DECIMALS
            self._zero = unit * np.array([projection.lon0, projection.lat0])
            scales = np.array([projection.scale_x, projection.scale_y])
            self._step = unit * 2.0**projection.shift / scales
        else:
            self._zero = np.zeros(2)
            self._step = np.full(2, float(self._grid.step))

    def _place(self, positions: Iterable[Position] | NDArray[np.generic]) -> Floats:
        """The input's coordinates, with longitudes unwrapped."""
        on_grid = np.array(positions, np.float64).reshape(-1, 2)
        placed: Floats = self._zero + (on_grid + np.array(self._grid.origin, float)) * self._step
        return placed

    def _stroke(self, lines: Iterable[Sequence[Position]], **style: object) -> None:
        """Draw many lines as one, which is many times quicker."""
        gap = (math.nan, math.nan)
        joined = np.array([point for line in lines for point in (*line, gap)], np.float64)
        self._axes.plot(*self._place(joined).T, **style)  # type: ignore[arg-type]

    def _mark(self, positions: Sequence[Position], marker: str, color: str, label: str) -> None:
        x, y = self._place(positions).T
        size = 13 if marker == "*" else 7
        self._axes.plot(x, y, marker, ms=size, color=color, mec="w", mew=0.8, label=label, zorder=6)

    def draw_input(self, column: int | None) -> None:
        dataset = self._dataset
        xy = self._place(dataset.xy)
        if dataset.kind == "points":
            self._draw_points(xy, column)
            return
        width = min(1.4, max(0.6, 40 * self._spacing))
        chains = [dataset.points[chain.start : chain.stop] for chain in dataset.chains]
        self._stroke(chains, color=_INK, lw=width, zorder=3, label=f"input {dataset.kind}")
        if dataset.kind == "graph":
            self._draw_points(xy, None)
            return
        rings = [Path(xy[ring.start : ring.stop], closed=True) for ring in dataset.chains]
        self._axes.add_artist(PathPatch(Path.make_compound_path(*rings), fc=_GROUND, lw=0))

    def _draw_points(self, xy: Floats, column: int | None) -> None:
        diameter = min(4.5, max(0.45, 55 * self._spacing))
        label = _count(len(xy), "point") if self._dataset.kind == "points" else None
        if column is None:
            self._axes.plot(
                *xy.T, "o", ms=diameter, mew=0, color=_INK, zorder=4, label=label,
                rasterized=self.dense,
            )  # fmt: skip
            return
        readings = self._dataset.columns[column]
        values = np.array([readings.value(index) for index in range(len(xy))], np.float64)
        dots = self._axes.scatter(
            xy[:, 0], xy[:, 1], c=values, s=(2 * diameter) ** 2, lw=0, zorder=4, label=label,
            cmap=matplotlib.colormaps["viridis"].with_extremes(bad="#b8c0c9"),
            plotnonfinite=True, rasterized=self.dense,
        )  # fmt: skip
        bar = self.figure.colorbar(dots, cax=self._axes.inset_axes((1.02, 0, 0.025, 1)))
        bar.set_label("".join(c if c.isprintable() else " " for c in readings.name))

    def draw_result(self, features: Sequence[Feature], request: Request) -> str:
        """Draw the features, and return a few words on them."""
        if not features:
            return "no result"
        first = features[0]
        if len(features) == 1 and first.shape == "Point":
            return self._draw_answer(first, request)
        if len(features) == 1:
            return self._draw_shape(first)
        edges = {(min(edge), max(edge)) for feature in features for edge in _edges(feature)}
        if first.shape == "LineString":
            noun, weight = "edge", 45
        else:
            triangles = all(len(feature.positions) == 3 for feature in features)
            noun, weight = "triangle" if triangles else "cell", 16
        width = min(weight / 25, max(weight / 130, weight * self._spacing))
        self._stroke(
            sorted(edges), color=_RESULT, lw=width, label=f"{noun}s", rasterized=self.dense
        )
        return _count(len(features), noun)

    def _draw_shape(self, feature: Feature) -> str:
        if feature.shape == "Polygon":
            corners = self._place(feature.positions)
            self._axes.add_patch(
                Polygon(corners, fc=(_RESULT, 0.22), ec=_RESULT, lw=1.2, label="result", zorder=2)
            )
            return _count(len(corners), "corner")
        self._stroke([feature.positions], color=_RESULT, lw=2, label="result", zorder=5)
        length = sum(
            self._grid.length((ax - bx) ** 2 + (ay - by) ** 2)
            for (ax, ay), (bx, by) in _edges(feature)
        )
        return f"length {self._distance(length)}"

    def _draw_answer(self, feature: Feature, request: Request) -> str:
        """Draw a single point. A distance among its properties becomes a circle."""
        position = feature.positions[0]
        if position != request.at:
            self._mark([position], "D", _RESULT, "centre" if request.at is None else "result")
        if feature.indices and self._dataset.kind == "points":
            x, y = self._place([self._dataset.points[index] for index in feature.indices]).T
            self._axes.plot(x, y, "o", ms=11, mfc="none", mec=_RESULT, mew=1.2, zorder=5)
        words = []
        for name, value in feature.properties.items():
            if isinstance(value, Length):
                self._draw_circle(request.at or position, math.sqrt(value.squared), name)
                words.append(f"{name} {self._distance(self._grid.length(value.squared))}")
            elif isinstance(value, str):
                words.append(value)
            elif value is None:
                words.append(f"no {name}")
            elif isinstance(value, int | float):
                words.append(f"{name} {value:.6g}")
        return ", ".join(words)

    def _draw_circle(self, centre: Position, radius: float, label: str) -> None:
        angles = np.linspace(0, math.tau, 360)
        ring = np.array(centre, float) + radius * np.column_stack([np.cos(angles), np.sin(angles)])
        self._axes.add_patch(
            Polygon(
                self._place(ring), fc=(_RESULT, 0.12), ec=_RESULT, lw=1.2, label=label, zorder=5
            )
        )

    def draw_queries(self, request: Request) -> None:
        for position, marker, label in (
            (request.at, "*", "query"),
            (request.source, "o", "from"),
            (request.target, "s", "to"),
        ):
            if position is not None:
                self._mark([position], marker, _QUERY, label)

    def _distance(self, length: float) -> str:
        if not self._grid.geographic:
            return f"{length:.6g}"
        return f"{length / 1000:,.2f} km" if length >= 10000 else f"{length:.5g} m"

    def finish(self, title: str, summary: str) -> None:
        """Size the sheet to what was drawn, and label it."""
        axes = self._axes
        box = axes.dataLim.get_points() if np.isfinite(axes.dataLim.get_points()).all() else None
        low, high = self._place([(0, 0), (1, 1)]) if box is None else box
        # Work in grid steps, which are square. A thin map is padded to keep room for labels.
        steps = (high - low) / self._step
        longest = max(steps.max(), 1.0)
        steps = np.maximum(steps, 0.3 * longest) + 0.07 * longest
        middle, reach = (low + high) / 2, steps * self._step / 2
        axes.set_xlim(middle[0] - reach[0], middle[0] + reach[0])
        axes.set_ylim(middle[1] - reach[1], middle[1] + reach[1])
        width, height = _MAP_INCHES * steps / steps.max()
        self.figure.set_size_inches(width, height)
        axes.set_aspect(self._step[0] / self._step[1])
        for axis, inches in ((axes.xaxis, width), (axes.yaxis, height)):
            axis.set_major_locator(MaxNLocator(max(2, round(inches)), steps=[1, 2, 5, 10]))
        self._label(title, summary, width)
        if self._grid.geographic:
            self._draw_scale(steps[0])

    def _label(self, title: str, summary: str, width: float) -> None:
        axes = self._axes
        axes.set_title(f"{title}: {summary}" if summary else title, loc="left", fontsize=11)
        if self._grid.geographic:
            axes.set_xlabel("longitude (°)")
            axes.set_ylabel("latitude (°)")
            axes.xaxis.set_major_formatter(FuncFormatter(_longitude))
        else:
            axes.set_xlabel("x (input units)")
            axes.set_ylabel("y (input units)")
        below = axes.transAxes + matplotlib.transforms.ScaledTranslation(
            0, -0.45, self.figure.dpi_scale_trans
        )
        legend = axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=5 if width > 5 else 2,
            frameon=False,
        )
        for handle in legend.get_lines():
            handle.set_linewidth(max(handle.get_linewidth(), 1))
            handle.set_markersize(max(handle.get_markersize(), 4))

    def _draw_scale(self, width_in_steps: float) -> None:
        """A bar of a round number of metres, about a fifth as wide as the map."""
        width = width_in_steps * float(self._grid.step)
        power = 10.0 ** math.floor(math.log10(width / 4))
        metres = max(size * power for size in (1, 2, 5) if size * power <= width / 4)
        text = f"{metres / 1000:,g} km" if metres >= 1000 else f"{metres:g} m"
        axes = self._axes
        ends = [0.97 - metres / width, 0.97]
        axes.plot(ends, [0.02, 0.02], color=_INK, lw=2, transform=axes.transAxes, zorder=7)
        axes.annotate(
            text, (sum(ends) / 2, 0.02), (0, 4), "axes fraction", "offset points", ha="center",
            zorder=7, bbox={"fc": (1, 1, 1, 0.8), "lw": 0, "pad": 1},
        )  # fmt: skip


def _edges(feature: Feature) -> Iterable[tuple[Position, Position]]:
    positions = list(feature.positions)
    closing = positions[:1] if feature.shape == "Polygon" else []
    return zip(positions, positions[1:] + closing, strict=False)


def _longitude(degrees: float, _: object) -> str:
    return f"{round(degrees if abs(degrees) <= 180 else (degrees + 180) % 360 - 180, 9):.12g}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
