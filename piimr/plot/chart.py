"""The ground of every map: its window, the cost landscape, the borders and country outlines."""

from functools import cache, cached_property
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..arrays import Array, in_chunks
from ..geometry.globe import wrapped
from ..io.bundled import DATA
from ..model.instance import Instance
from .style import shade

FEW = 12
"""With more retailers than this, the borders are a tangle: only the current region is drawn."""
SHADES = np.linspace(0, 0.17, 8)


class Chart:
    """How an instance's points go onto axes. Longitudes are kept in one piece."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.space = instance, instance.space
        self.middle = self.space.centre_of_gravity(np.ones(instance.n + 1))
        if self.space.geographic:  # Cut the globe in the widest gap between sites.
            lon = np.sort(instance.locations[:, 0] % 360)
            gaps = np.diff(lon, append=lon[0] + 360)
            self.middle[0] = wrapped(lon[gaps.argmax()] + gaps.max() / 2 + 180)
        self.sites = self.xy(instance.locations)
        latitude = np.clip((self.sites[:, 1].min() + self.sites[:, 1].max()) / 2, -75, 75)
        self.stretch = self.space.stretch(np.array([0, latitude]))
        """The length of one unit of x and of y in the middle of the map."""

    def xy(self, points: Any) -> Array:
        points = np.array(points, dtype=float)
        points[~np.isfinite(points)] = np.nan
        if self.space.geographic:
            points[..., 0] = wrapped(points[..., 0], self.middle[0])
        return points

    def line(self, points: Any) -> Array:
        """The points of a line, broken where it leaves one side of the globe for the other."""
        points = self.xy(np.reshape(points, (-1, 2)))
        jumps = (abs(np.diff(points[:, 0])) > 180) & self.space.geographic
        return np.insert(points, np.flatnonzero(jumps) + 1, np.nan, axis=0)

    def window(self, ratio: float | None = None, margin: float = 0.08, also: Any = ()) -> Array:
        """A window on the sites and `also`, `ratio` times as wide as high if that is given."""
        points = np.vstack([self.sites, self.xy(np.reshape(also, (-1, 2)))])
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        half = (high - low) / 2 * self.stretch
        half = np.maximum(half, half.max() / 2.2 or 1.0) + 2 * margin * half.max()
        return self.around((low + high) / 2, half, ratio)

    def around(self, centre: Array, half: Any, ratio: float | None) -> Array:
        """A window that reaches at least the length `half` each way from `centre`."""
        half = np.broadcast_to(half, 2)
        if ratio:
            half = np.maximum(half, half[::-1] * [ratio, 1 / ratio])
        return centre + np.outer([-1, 1], half / self.stretch)

    def on_globe(self, window: Array) -> Array:
        """The window without what lies past a pole."""
        return np.clip(window, [-np.inf, -90], [np.inf, 90]) if self.space.geographic else window

    def frame(self, ax: Axes, window: Array, ticks: bool = True) -> None:
        """Show this window at a true aspect ratio."""
        ax.set(xlim=window[:, 0], ylim=window[:, 1], aspect=self.stretch[1] / self.stretch[0])
        ax.spines[:].set_visible(True)
        for axis, sides, (low, high) in zip(
            (ax.xaxis, ax.yaxis), ("WE", "SN"), window.T, strict=True
        ):
            if not ticks:
                axis.set_visible(False)
                continue
            values, edge = (
                np.array(MaxNLocator(6, steps=[1, 2, 5]).tick_values(low, high)),
                (high - low) / 25,
            )
            axis.set_ticks(values[(values > low + edge) & (values < high - edge)])
            axis.set_major_formatter(
                FuncFormatter(_degrees(sides) if self.space.geographic else _plain)
            )
        if ticks:
            ax.tick_params(axis="y", labelrotation=90)
            for text in ax.get_yticklabels():
                text.set_verticalalignment("center")

    def countries(self, window: Array) -> Array:
        """Coasts and borders in the window, as one line with breaks."""
        if not self.space.geographic:
            return np.empty((0, 2))
        points = self._countries
        pad = (window[1] - window[0]) / 2 + 1
        near = ((points >= window[0] - pad) & (points <= window[1] + pad)).all(axis=1)
        kept = np.where(near[:, None], points, np.nan)
        return kept[near | np.roll(near, 1)]

    @cached_property
    def _countries(self) -> Array:
        return self.line(_outlines())


def _plain(value: float, _: Any) -> str:
    return f"{value:z,.10g}"


def _degrees(sides: str) -> Any:
    def text(value: float, _: Any) -> str:
        angle = float(wrapped(np.array(value)))
        return "" if sides == "SN" and abs(value) > 90 else f"{abs(angle):.7g}°{sides[angle >= 0]}"

    return text


@cache
def _outlines() -> Array:
    with np.load(DATA / "outlines.npz") as file:
        return np.insert(file["steps"].T.cumsum(axis=0) / 100, file["ends"], np.nan, axis=0)


class Landscape:
    """The cost of a DC at each point of a grid over a window, with the best intervals there."""

    def __init__(
        self, chart: Chart, window: Array, policy: str = "power-of-two", side: int = 90
    ) -> None:
        self.instance, self.policy = chart.instance, policy
        side = int(np.clip((side**2 * 60 / self.instance.n) ** 0.5, side // 4, side))
        self.x, self.y = (np.linspace(low, high, side) for low, high in chart.on_globe(window).T)
        self.points = np.stack(np.meshgrid(self.x, self.y), axis=-1)

    def _on_grid(self, function: Any) -> Array:
        instance = self.instance
        values = in_chunks(
            lambda points: function(instance.setup_for(instance.space.distances(points))),
            self.points.reshape(-1, 2),
            instance.n + 1,
        )
        return values.reshape(*self.points.shape[:2], *values.shape[1:])

    @cached_property
    def costs(self) -> Array:
        lots = self.instance.lots
        return self._on_grid(lambda setup: lots.cost(setup, lots.rule(self.policy)(setup)))

    @cached_property
    def _powers(self) -> Array:
        """log2 of each site's relaxed interval. The best power of two changes at each half."""
        lots = self.instance.lots
        powers = self._on_grid(lambda setup: np.log2(lots.relaxed(setup) / lots.base).astype("f4"))
        return np.ascontiguousarray(np.moveaxis(powers, -1, 0))

    def fill(self, ax: Axes) -> None:
        """Shade the window in bands, the cheapest in the colour of the paper."""
        shares = np.linspace(0, 1, len(SHADES) + 1) ** 2
        levels = np.unique(np.quantile(self.costs, shares))
        if levels[-1] > levels[0] * (1 + 1e-13):
            colours = [shade(ax, amount) for amount in SHADES]
            ax.contourf(self.x, self.y, self.costs, levels, colors=colours, zorder=0)

    def contour(self, values: Array, level: float) -> Array:
        """The line on which `values` equal `level`, with breaks."""
        lines: Any = contour_generator(self.x, self.y, values, line_type="ChunkCombinedNan").lines(
            level
        )
        return (
            np.empty((0, 2)) if lines[0][0] is None else np.vstack([lines[0][0], [np.nan, np.nan]])
        )

    def borders(self) -> Array:
        """Where some site's best interval changes."""
        lines = [
            self.contour(powers, level)
            for powers in self._powers
            for level in np.arange(np.ceil(powers.min() - 0.5), powers.max() - 0.5) + 0.5
        ]
        return np.vstack([np.empty((0, 2)), *lines])

    def region(self, powers: Array) -> Array:
        """The edge of the region in which the intervals with these exponents are the best."""
        return self.contour(abs(self._powers - powers.astype("f4")[:, None, None]).max(axis=0), 0.5)
