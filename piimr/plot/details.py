"""The detail panel: a sweep, a disc's breakpoints, neighbours, cells, or the intervals."""

from collections.abc import Hashable

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..model.arrays import Array
from ..model.steps import Cells, Disc, Neighbours, Sweep
from . import style
from .panels import Panel, Show
from .style import GREEN, GREY, ORANGE, RED, SKY, dots, draw


class DetailPanel(Panel):
    margins = (62, 36, 12, 19)

    def key(self, show: Show, index: int) -> Hashable:
        match show.geometry(index):
            case Sweep(changes=own) | Neighbours(changes=own) | Disc(breakpoints=own):
                return show, id(own)
            case Cells() as cells:
                return show, id(cells)
        return show, None

    def backdrop(self, show: Show, index: int) -> None:
        match show.geometry(index):
            case Sweep() as sweep:
                self._sweep(sweep)
            case Disc() as disc:
                self._disc(show, disc)
            case Neighbours() as around:
                self._neighbours(show, around)
            case Cells() as cells:
                self._cells(cells, show.run.steps[index].cost)
            case None:
                self._intervals(show)

    def marks(self, show: Show, index: int) -> None:
        if not show.run.steps:
            return
        ax, intervals = self.ax, show.run.steps[index].intervals
        powers = np.log2(np.where(intervals > 0, intervals, np.nan) / show.instance.base_period)
        match show.geometry(index):
            case Sweep() as sweep:
                points = np.column_stack([sweep.angles, sweep.changes])[: sweep.tried]
                draw(ax, points, dots("o", 3, style.shade(ax, 1), markeredgewidth=0))
                draw(ax, points[-1:], dots("o", 6, RED))
            case Disc():
                ax.axvline(powers[0], color=RED, linewidth=1.5)
            case None:
                points = np.column_stack([np.arange(len(powers)), powers])
                draw(ax, points[1:], dots("o", 5 if len(powers) < 30 else 2.5, style.shade(ax, 1)))
                draw(ax, points[0], dots("D", 6, RED))

    def _whole_ticks(self, low: float, high: float) -> Array:
        ticks = MaxNLocator(4, integer=True).tick_values(low, high)
        return np.array([tick for tick in ticks if low <= tick <= high and tick == round(tick)])

    def _site_axis(self, count: int) -> None:
        ticks = self._whole_ticks(0, count)
        self.ax.set_xticks(ticks, [f"{tick:.0f}" if tick else "DC" for tick in ticks])
        self.ax.set_xlim(-0.5 - count / 40, count + 0.5 + count / 40)

    def _power_texts(self, show: Show, ticks: Array) -> list[str]:
        texts = (
            style.interval_text(show.instance, show.instance.base_period * 2.0**v) for v in ticks
        )
        return [
            text.replace(" weeks", " wk").replace(" week", " wk").replace(" days", " d")
            for text in texts
        ]

    def _sweep(self, sweep: Sweep) -> None:
        ax, low, high = self.ax, min(sweep.changes.min(), 0), max(sweep.changes.max(), 0)
        room = (high - low) / 10 or 1
        draw(ax, np.column_stack([sweep.angles, sweep.changes]), {"color": GREY, "linewidth": 0.8})
        ax.axhspan(low - room, 0, color=GREEN, alpha=0.25, linewidth=0)
        ticks = MaxNLocator(3).tick_values(low, high + room / 1e3)
        ax.set_yticks(ticks, [f"{tick:+z,.4g}" if tick else "0" for tick in ticks])
        ax.set_xticks([0, 90, 180, 270, 360], ["0°", "90°", "180°", "270°", "360°"])
        ax.set(xlim=(-10, 375), ylim=(low - room, high + room))
        style.label(ax, "Cost change against θ", size=9)
        tried = dots("o", 3, style.shade(ax, 1))
        self.key_line(
            (tried, "tried"),
            (dots("o", 6, RED), "now"),
            (dots("s", 8, GREEN, alpha=0.25), "cheaper"),
        )

    def _disc(self, show: Show, disc: Disc) -> None:
        ax, n = self.ax, show.instance.n
        powers = np.log2(disc.breakpoints / show.instance.base_period)
        dc = style.exponents(show.instance, show.best.intervals[:1])
        finite = np.append(powers[np.isfinite(powers)], dc)
        low, high = np.floor(finite.min()) - 0.1, np.ceil(finite.max()) + 0.1
        width = float(np.clip(24 / n, 0.3, 4))
        for ends, colour, lift in ((powers[:2], SKY, 0.2), (powers[2:], ORANGE, -0.2)):
            x = np.vstack([np.minimum(ends, high + 1), np.full(n, np.nan)]).T
            y = np.broadcast_to(np.arange(1, n + 1)[:, None] + lift, x.shape)
            draw(ax, np.stack([x, y], axis=-1), {"color": colour, "linewidth": width})
        ticks, rows = self._whole_ticks(low, high), self._whole_ticks(1, n + 0.1)
        ax.set_xticks(ticks, self._power_texts(show, ticks))
        ax.set_yticks(rows, [f"{row:.0f}" for row in rows])
        ax.set(xlim=(low, high), ylim=(0.3, n + 0.7))
        style.label(ax, "Breakpoints in the disc", y="retailer", size=9)
        self.key_line(
            (dots("s", 7, SKY), "range of τ′"),
            (dots("s", 7, ORANGE), "of τ"),
            (dots("|", 9, RED, markeredgewidth=1.5), "T₀"),
        )

    def _neighbours(self, show: Show, around: Neighbours) -> None:
        ax, scale = self.ax, style.Squeezed(0.01)
        changes = 100 * around.changes / show.best.cost
        scale.fit(ax, changes)
        points, size = (
            np.column_stack([around.sites, scale(changes)]),
            6 if len(changes) < 30 else 3,
        )
        draw(ax, points[around.factors < 1], dots("v", size, SKY))
        draw(ax, points[around.factors > 1], dots("^", size, ORANGE))
        draw(ax, points[changes.argmin()], dots("o", 11, RED, markerfacecolor="none"))
        self._site_axis(show.instance.n)
        style.label(ax, "Cost change, by site", size=9)
        best = dots("o", 7, RED, markerfacecolor="none")
        self.key_line(
            (dots("v", 6, SKY), "halve"), (dots("^", 6, ORANGE), "double"), (best, "best")
        )

    def _cells(self, cells: Cells, best: float) -> None:
        ax, bounds = self.ax, 100 * (cells.bounds / best - 1)
        scale = style.Squeezed(10.0 ** np.floor(np.log10(max(abs(bounds).max(), 1e-9)) - 2))
        scale.fit(ax, bounds)
        points = np.column_stack([bounds.argsort().argsort(), scale(bounds)])
        draw(ax, points[: len(cells.kept)], dots("o", 4, style.shade(ax, 1)))
        draw(ax, points[len(cells.kept) :], dots("x", 4, GREY))
        ax.set_xticks([0, len(bounds) - 1], ["1", f"{len(bounds):,}"])
        ax.set_xlim(-1, len(bounds))
        style.label(ax, "Cells' bounds less best", size=9)
        self.key_line((dots("o", 4, style.shade(ax, 1)), "open"), (dots("x", 4, GREY), "dropped"))

    def _intervals(self, show: Show) -> None:
        ax, own = self.ax, np.array([step.intervals[0] for step in show.run.steps[:20_000]])
        powers = np.concatenate(
            [show.powers, style.exponents(show.instance, np.append(own, show.best.intervals))]
        )
        low, high = powers.min() - 0.6, powers.max() + 0.6
        ticks = self._whole_ticks(low, high)
        ax.set_yticks(ticks, self._power_texts(show, ticks))
        ax.set_ylim(low, high)
        self._site_axis(show.instance.n)
        style.label(ax, "Intervals", "site", size=9)
