"""How far the best location drifts when demand or costs change."""

from functools import lru_cache
from typing import Any

import ipywidgets as w
import numpy as np

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.text import money, percent, place
from ...scene.maps.site_map import near_optimal_map
from ...scene.primitives.marks import Scene
from ...scene.primitives.words import paragraph
from ..board import Board

MAX_LISTED = 200
"""The menu offers this many of the largest retailers."""
EVERY_RETAILER = -1
MAX_LIVE = 500
"""With this many retailers or more, a slider solves again only when it is let go."""


def what_if(instance: Instance) -> Board:
    """Scale demand, distance cost and holding cost, and see how far the best location drifts.

    It opens with more demand at a large, far retailer, where the drift is likely to show. Drag the
    planned DC, or click the map, to evaluate another location under the changed figures.

    Parameters
    ----------
    instance : Instance

    Returns
    -------
    Board
        With the controls "who", "demand", "distance" and "holding".

    Raises
    ------
    InputError
        If `instance` is not one.

    Examples
    --------
    >>> import piimr
    >>> board = what_if(piimr.example("three-shops"))
    >>> board.controls["demand"].value = 1
    >>> board.scene.panels[0].title
    'The best location drifts 0.0 map units'
    >>> board.close()
    """
    before = solve(instance)

    @lru_cache(maxsize=1)  # A drag changes no figure, so it needs no new solve.
    def solved(who: int, demand: float, distance: float, holding: float) -> Solution:
        is_changed = (np.arange(instance.n) == who) | (who == EVERY_RETAILER)
        changed = instance.replace(
            demand=instance.demand * np.where(is_changed, demand, 1),
            distance_cost=instance.distance_cost * distance,
            holding_cost=instance.holding_cost * holding,
        )
        return solve(changed)

    def draw(candidate: Array | None, **scenario: Any) -> Scene:
        return _scene(before, solved(**scenario), scenario["who"], candidate)

    is_live = instance.n < MAX_LIVE
    controls = {
        "who": _retailer_menu(before),
        "demand": _factor_slider("Demand", 4, is_live),
        "distance": _factor_slider("Distance cost", 1, is_live),
        "holding": _factor_slider("Holding cost", 1, is_live),
    }
    return Board(draw, controls, {"candidate": None}, click="candidate")


def _scene(before: Solution, after: Solution, who: int, candidate: Array | None) -> Scene:
    """The best location before and after the change, and the location that the user tries."""
    instance = before.instance
    page, _ = near_optimal_map(before)
    page.add("DC as planned", before.location, drag="candidate" if candidate is None else None)
    page.add("demand changed", instance.locations[1:][np.arange(instance.n) == who])
    page.add("path", [before.location, after.location])
    page.add("DC", after.location)

    not_moving = percent(after.instance.cost(before.location), after.cost)
    words = f"The best cost goes from {money(before.cost)} to {money(after.cost)}. "
    words += f"Leaving the DC where it was would cost {not_moving} more."
    if candidate is not None:
        page.add("your site", candidate, drag="candidate")
        extra = percent(after.instance.cost(candidate), after.cost)
        words += f" A DC at {place(candidate, instance.space.geographic)} would cost {extra} more."

    drift = instance.space.between(before.location, after.location)
    title = f"The best location drifts {drift:,.1f} {instance.space.unit}"
    hint = "Drag the planned DC, or click the map, to evaluate another location."
    return Scene([page.panel(title, after.intervals, hull=False)], [paragraph(words)], hint=hint)


def _retailer_menu(solution: Solution) -> w.Dropdown:
    """It starts at the retailer with the most demand times distance, which pulls hardest."""
    instance = solution.instance
    largest = np.argsort(-instance.demand)[:MAX_LISTED].tolist()
    pull = instance.demand * instance.space.lengths(solution.location)[1:]
    options = [("every retailer", EVERY_RETAILER), *((instance.name(i + 1), i) for i in largest)]
    first = max(largest, key=lambda retailer: pull[retailer])
    return w.Dropdown(options=options, value=first, description="Demand at")


def _factor_slider(what: str, value: float, is_live: bool) -> w.FloatLogSlider:
    """A slider from 1/8 to 8."""
    return w.FloatLogSlider(
        value,
        base=2,
        min=-3,
        max=3,
        step=0.25,
        readout_format=".2f",
        continuous_update=is_live,
        description=f"{what}, ×",
    )
