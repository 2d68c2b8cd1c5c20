"""The detail panel: a sweep, a disc's breakpoints, neighbours, cells, or the intervals.

Except for a sweep, the axes are fitted to the whole run, so they hold still from step to step.
"""

import re
from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..arrays import Array
from ..model.steps import Cells, Disc, Neighbours, Sweep
from . import style
from .panels import Panel
from .show import Show
from .style import GREEN, GREY, ORANGE, RED, SKY, dots, draw

PERCENT, FINE_PERCENT = style.Squeezed(0.01), style.Squeezed(1e-7)
NOW, BEST = dots("o", 6, RED), dots("o", 9, RED, markerfacecolor="none")
HALVE, DOUBLE, DROPPED = dots("v", 6, SKY), dots("^", 6, ORANGE), dots("x", 4, GREY)


class DetailPanel(Panel):
    margins = (62, 36, 12, 19)

    def key(self, show: Show, index: int) -> Hashable:
        shape = show.geometry(index)
        return show, id(shape.changes) if isinstance(shape, Sweep) else type(shape).__name__

    @property
    def _ink(self) -> dict[str, Any]:
        return dots("o", 3.5, style.shade(self.ax, 1), markeredgewidth=0)

    def backdrop(self, show: Show, index: int) -> None:
        shape = show.geometry(index)
        alike: list[Any] = [s.geometry for s in show.run.steps if type(s.geometry) is type(shape)]
        match shape:
            case Sweep():
                self._sweep_axes(shape)
            case Disc():
                self._disc_axes(show, np.array([disc.breakpoints for disc in alike]))
            case Neighbours():
                changes = np.concatenate([around.changes for around in alike])
                PERCENT.fit(self.ax, 100 * changes / show.best.cost)
                self._site_axis(show.instance.n)
                style.label(self.ax, "Cost change, by site", size=9)
                self.key_line((HALVE, "halve"), (DOUBLE, "double"), (BEST, "best"))
            case Cells():
                bounds = np.concatenate([cells.bounds for cells in alike])
                FINE_PERCENT.fit(self.ax, 100 * (bounds / show.best.cost - 1))
                self.ax.set_xticks([0.1, 0.9], ["lowest", "highest"])
                self.ax.set_xlim(-0.05, 1.05)
                style.label(self.ax, "Cell bound minus best", size=9)
                self.key_line((self._ink, "open"), (DROPPED, "dropped"))
            case None:
                self._interval_axes(show)

    def marks(self, show: Show, index: int) -> None:
        if not show.run.steps:
            return
        ax, step, base = self.ax, show.run.steps[index], show.instance.base_period
        powers = np.log2(np.where(step.intervals > 0, step.intervals, np.nan) / base)
        size = {"markersize": 6 if len(powers) < 20 else 3}
        match show.geometry(index):
            case Sweep() as sweep:
                points = np.column_stack([sweep.angles, sweep.changes])[: sweep.tried]
                draw(ax, points, self._ink)
                draw(ax, points[-1:], NOW)
            case Disc() as disc:
                self._ranges(np.log2(disc.breakpoints / base))
                ax.axvline(powers[0], color=RED, linewidth=1.5, zorder=3)
            case Neighbours() as around:
                heights = PERCENT(100 * around.changes / show.best.cost)
                points = np.column_stack([around.sites, heights])
                draw(ax, points[around.factors < 1], HALVE | size)
                draw(ax, points[around.factors > 1], DOUBLE | size)
                draw(ax, points[heights.argmin()], BEST)
            case Cells() as cells:
                ranks = cells.bounds.argsort().argsort() / max(len(cells.bounds) - 1, 1)
                points = np.column_stack(
                    [ranks, FINE_PERCENT(100 * (cells.bounds / step.cost - 1))]
                )
                draw(ax, points[: len(cells.kept)], self._ink)
                draw(ax, points[len(cells.kept) :], DROPPED)
            case None:
                points = np.column_stack([np.arange(len(powers)), powers])
                draw(ax, points[1:], self._ink | size)
                draw(ax, points[0], dots("D", 6, RED))

    def _site_axis(self, count: int) -> None:
        ticks = _whole_ticks(0, count)
        self.ax.set_xticks(ticks, [f"{tick:.0f}" if tick else "DC" for tick in ticks])
        self.ax.set_xlim(-0.5 - count / 40, count + 0.5 + count / 40)

    def _sweep_axes(self, sweep: Sweep) -> None:
        ax, low, high = self.ax, min(sweep.changes.min(), 0), max(sweep.changes.max(), 0)
        room = (high - low) / 7 or 1
        draw(ax, np.column_stack([sweep.angles, sweep.changes]), {"color": GREY, "linewidth": 0.8})
        ax.axhspan(low - room, 0, color=GREEN, alpha=0.25, linewidth=0)
        ticks = MaxNLocator(3, steps=[1, 2, 5]).tick_values(low, high + room / 1e3)
        ax.set_yticks(ticks, [_signed(tick) for tick in ticks])
        ax.set_xticks([0, 90, 180, 270, 360], ["0°", "90°", "180°", "270°", "360°"])
        ax.set(xlim=(-10, 375), ylim=(low - room, high + room))
        style.label(ax, "Cost change against θ", size=9)
        cheaper = dots("s", 8, GREEN, alpha=0.25)
        self.key_line((self._ink, "tried"), (NOW, "now"), (cheaper, "cheaper"))

    def _disc_axes(self, show: Show, breakpoints: Array) -> None:
        ax, n = self.ax, show.instance.n
        powers = np.log2(breakpoints[np.isfinite(breakpoints)] / show.instance.base_period)
        powers = np.append(powers, _dc_powers(show))
        low, high = powers.min() - 0.2, powers.max() + 0.2
        ticks, rows = _whole_ticks(low, high), _whole_ticks(1, n + 0.1)
        ax.set_xticks(ticks, _power_texts(show, ticks))
        ax.set_yticks(rows, [f"{row:.0f}" for row in rows])
        ax.set(xlim=(low, high), ylim=(0.3, n + 0.7))
        style.label(ax, "Breakpoints in the disc", y="retailer", size=9)
        dc = dots("|", 9, RED, markeredgewidth=1.5)
        self.key_line(
            (dots("s", 7, SKY), "range of τ′"), (dots("s", 7, ORANGE), "of τ"), (dc, "T₀")
        )

    def _ranges(self, powers: Array) -> None:
        n, edge = powers.shape[1], self.ax.get_xlim()[1] + 1
        for ends, colour, lift in ((powers[:2], SKY, 0.2), (powers[2:], ORANGE, -0.2)):
            x = np.vstack([np.minimum(ends, edge), np.full(n, np.nan)]).T
            y = np.broadcast_to(np.arange(1, n + 1)[:, None] + lift, x.shape)
            look = {"color": colour, "linewidth": np.clip(20 / n, 0.3, 4)}
            draw(self.ax, np.stack([x, y], axis=-1), look)

    def _interval_axes(self, show: Show) -> None:
        powers = np.append(show.powers, _dc_powers(show))
        low, high = powers.min() - 0.6, powers.max() + 0.6
        ticks = _whole_ticks(low, high)
        self.ax.set_yticks(ticks, _power_texts(show, ticks))
        self.ax.set_ylim(low, high)
        self._site_axis(show.instance.n)
        style.label(self.ax, "Intervals", "site", size=9)


def _dc_powers(show: Show) -> Array:
    intervals = [step.intervals[0] for step in show.run.steps]
    return style.exponents(show.instance, np.array([show.best.intervals[0], *intervals]))


def _whole_ticks(low: float, high: float) -> Array:
    ticks = MaxNLocator(4, integer=True).tick_values(low, high)
    return np.array([tick for tick in ticks if low <= tick <= high and tick == round(tick)])


def _power_texts(show: Show, ticks: Array) -> list[str]:
    texts = (style.interval_text(show.instance, show.instance.base_period * 2.0**v) for v in ticks)
    return [re.sub(" days?", " d", re.sub(" weeks?", " wk", text)) for text in texts]


def _signed(value: float) -> str:
    if value == 0:
        return "0"
    return (f"{value:+,g}" if 1e-3 <= abs(value) < 1e5 else f"{value:+.1e}").replace("-", "−")
