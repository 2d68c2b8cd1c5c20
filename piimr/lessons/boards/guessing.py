"""A guess at where the DC should go, and what that guess costs."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance, checked_instance
from ...core.text import money, percent
from ...scene.cost_charts import allowed_cost, period_name
from ...scene.maps.site_map import Map, best_name
from ...scene.primitives.marks import Mark, Scene
from ...scene.primitives.styles import STYLES, text
from ...scene.primitives.words import Words
from ...widgets.board import Board

ASK = "Click where you would put the DC."
REVEAL = '<button data-layer="optimum">Show the answer</button>'
CLOSE = 0.0005
"""A guess is praised if it costs at most this share more than the best location."""


def guess_the_dc(instance: Instance, intervals: ArrayLike | None = None) -> Board:
    """Click where the DC should go, see what that guess costs, and then the answer.

    Parameters
    ----------
    instance : Instance
    intervals : array_like, shape (n + 1,), optional
        If given, these intervals stay fixed. The answer is then their Weber point, and each site
        is labelled with its weight. By default, each guess gets its own best intervals.

    Returns
    -------
    Board

    Raises
    ------
    InputError
        If `intervals` is not one vector of n + 1 positive numbers.

    Examples
    --------
    >>> import piimr
    >>> board = guess_the_dc(piimr.example("three-shops"))
    >>> board.move("guess", (70, 20))
    >>> board.scene.panels[0].title[:19]
    'Your DC costs 7,837'
    >>> board.close()
    """
    checked_instance(instance)
    if intervals is None:
        answer = solve(instance)
        name = best_name(answer)
        best = answer.location
    else:
        name = "best found" if instance.has_own_costs else "Weber point"
        best = instance.best_location(intervals)
    if best.ndim != 1:
        raise InputError("intervals holds several vectors", "give one", argument="intervals")
    least = instance.cost(best, intervals)
    margin = 0.08 if intervals is None else 0.13  # The weights need room below the sites.

    def draw(guess: Array | None) -> Scene:
        page = Map(instance, margin=margin, also=best)
        words = ASK
        if guess is not None:
            cost = allowed_cost(instance, guess, intervals)
            verdict = _verdict(cost, least, name)
            words = f"Your DC costs {money(cost)} per {period_name(instance)}: {verdict}"
            page.add_deliveries(guess)
            page.add("DC", guess, STYLES["DC"].but(label="your DC"), drag="guess")
        page.add("optimum", best, STYLES["optimum"].but(label=name), tip=(money(least),))
        panel = page.panel(words, hull=False)
        if intervals is not None and not instance.has_own_costs:
            panel.marks.append(_weights(page, instance.weber_weights(np.asarray(intervals))))
        return Scene([panel], [Words(REVEAL)], optional=["optimum"])

    return Board(draw, handles={"guess": None}, click="guess")


def _verdict(cost: float, least: float, name: str) -> str:
    if cost < least * (1 + CLOSE):
        return f"within {CLOSE:.2%} of the {name}. Well placed."
    return f"{percent(cost, least)} more than at the {name}. Drag it to do better."


def _weights(page: Map, weights: Array) -> Mark:
    """Each site's weight, written below it."""
    below = page.chart.sites - [0, 0.07 * np.ptp(page.window[:, 1])]
    labels = [f"weight {weight:.3g}" for weight in weights]
    return Mark("", below, text(align="centre"), labels=labels)
