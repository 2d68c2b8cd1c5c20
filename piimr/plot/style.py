"""One look for every picture: Okabe and Ito's colour-blind-safe palette, on light or dark paper."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D

from ..arrays import Array
from ..model.instance import Instance
from ..report.plan import every, periods_per_year

BLUE, SKY, GREEN, YELLOW = "#0072B2", "#56B4E9", "#009E73", "#F0E442"
ORANGE, RED, PINK, GREY = "#E69F00", "#D55E00", "#CC79A7", "#8A8A8A"
SERIES = (RED, BLUE, GREEN, PINK, ORANGE, SKY, YELLOW, GREY)
PAPER = {False: "#FFFFFF", True: "#111111"}
SMALL = 8.5

_INTERVALS = np.array([GREY, RED, BLUE, SKY, GREEN, ORANGE, PINK, YELLOW])


def axes(ax: Axes | None, width: float = 7.0, height: float = 3.2) -> Axes:
    """The given axes or new ones, dressed in the house style."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(width, height), layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(shade(ax, 0.45))
    ax.tick_params(colors=shade(ax, 0.75), labelsize=SMALL, length=2, pad=2)
    return ax


def shade(ax: Axes, amount: float) -> tuple[float, float, float]:
    """A grey from the axes' own background (0) to the ink that stands out on it (1)."""
    paper = np.array(to_rgb(ax.get_facecolor()))
    red, green, blue = paper + amount * ((0.1 if paper.mean() > 0.5 else 0.95) - paper)
    return red, green, blue


def label(ax: Axes, title: str = "", x: str = "", y: str = "", size: float = 10.5) -> None:
    ink = as_typed(ax)
    ax.set_title(title, loc="left", fontsize=size, pad=4, y=1, **ink)
    ax.set_xlabel(x, fontsize=min(size, 9.5) - 0.5, labelpad=1, **ink)
    ax.set_ylabel(y, fontsize=min(size, 9.5) - 0.5, **ink)


def as_typed(ax: Axes) -> dict[str, Any]:
    """Text properties under which a user's words show as they are: no mathematics, any script."""
    return {"color": shade(ax, 1), "parse_math": False, "fontfamily": _fonts()}


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    wide = ["Noto Sans CJK JP", "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "Heiti TC"]
    return ["DejaVu Sans", *[name for name in wide if name in installed][:1]]


def legend(ax: Axes, entries: Iterable[tuple[Any, str]] | None = None, **options: Any) -> None:
    """A legend of (handle, text) pairs or of what is labelled; by default, right of the axes."""
    handles, texts = (
        ax.get_legend_handles_labels() if entries is None else zip(*entries, strict=True)
    )
    placed: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "borderaxespad": 0}
    spaced: dict[str, Any] = {
        "frameon": False,
        "fontsize": SMALL,
        "handletextpad": 0.5,
        "handlelength": 1.6,
    }
    tuples = {tuple: HandlerTuple(ndivide=None, pad=0)}
    box = ax.legend(handles, texts, handler_map=tuples, **placed | spaced | options)
    for text in box.get_texts():
        text.set(**as_typed(ax))


def draw(ax: Axes, points: Array, style: dict[str, Any]) -> None:
    """Add points or a line without touching the axes' limits, which is also quick."""
    x, y = np.reshape(points, (-1, 2)).T
    ax.add_artist(Line2D(x, y, **style))


def dots(marker: str, size: float, colour: Any, **more: Any) -> dict[str, Any]:
    return {"linestyle": "", "marker": marker, "markersize": size, "color": colour} | more


def exponents(instance: Instance, intervals: Array) -> Array:
    """The nearest v in T = base * 2^v. An interval that makes no sense counts as v = 0."""
    sensible = np.where((intervals > 0) & (intervals < np.inf), intervals, instance.base_period)
    return np.log2(sensible / instance.base_period).round().astype(int)


def interval_colours(instance: Instance, powers: Any) -> Array:
    """A colour for each exponent v, centred on the intervals that are typical of the instance."""
    typical = np.median(instance.lots.breakpoints(instance.fixed_cost)[0]) / instance.base_period
    return _INTERVALS.take(np.asarray(powers) - int(np.log2(typical).round()) + 3, mode="clip")


def interval_text(instance: Instance, interval: float) -> str:
    """A short form: "2 weeks", "1/4" or "0.37"."""
    if not 0 < interval < np.inf:
        return f"{interval:g}"
    if periods_per_year(instance):
        return every(instance, interval)
    return (
        f"1/{1 / interval:g}"
        if interval < 1 and np.frexp(interval)[0] == 0.5
        else f"{interval:.3g}"
    )


class Squeezed:
    """A scale for percentages that is linear within `finest` of 0 and logarithmic beyond."""

    def __init__(self, finest: float) -> None:
        self.finest = finest

    def __call__(self, percent: Any) -> Array:
        return np.arcsinh(np.asarray(percent) / self.finest)

    def fit(self, ax: Axes, percent: Array) -> None:
        """Set the y limits and ticks for these values, and draw the line at 0."""
        heights = self(np.append(percent[np.isfinite(percent)], [0, 2 * self.finest]))
        low, high = heights.min(), heights.max()
        room = high - low
        ticks = [0.0]
        for sign in (1, -1):
            previous = 0.0
            for power in range(round(np.log10(self.finest)), 12):
                height = self(value := sign * 10.0**power)
                if (
                    low - room / 12 <= height <= high + room / 12
                    and abs(height - previous) > room / 4.6
                ):
                    ticks.append(value)
                    previous = float(height)
        texts = [f"{t:+.0e}%" if abs(t) < 0.001 else f"{t:+,.10g}%" for t in ticks[1:]]
        texts = ["0", *(text.replace("e-0", "e-").replace("-", "−") for text in texts)]
        ax.set_yticks(self(ticks), texts)
        ax.set_ylim(low - room / 10, high + room / 10)
        ax.axhline(0, color=shade(ax, 0.8), linewidth=0.8)
