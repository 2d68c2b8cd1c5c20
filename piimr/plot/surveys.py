"""Maps of many runs: where each start ends, and what each choice of parameters achieves."""

import itertools
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ..core.algorithms.optimum import solve
from ..core.arrays import Array
from ..core.errors import InputError, choice, whole
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.model.steps import Disc, Event, Step
from ..debugging.recording.heuristic import Heuristic, Outcome
from ..debugging.recording.recorder import record
from ..heuristics.perturb import perturb
from ..scene.maps.site_map import Map, best_name
from ..scene.primitives.marks import Mark, rectangles
from ..scene.primitives.styles import INK, RED, SKY, area, dots
from . import style
from .ends import WAYS, grouped
from .painter import paint

MAX_STOPPED = 3
"""Runs that may reach the time limit before a survey gives up."""


def basins(
    instance: Instance,
    algorithm: Any = perturb,
    side: int = 40,
    ax: Axes | None = None,
    *,
    by: str | None = None,
    **options: Any,
) -> Axes:
    """Colour each start on a grid by where the algorithm ends from there.

    Answers are checked as in a study. The starts from which it fails are a group of their own.

    Parameters
    ----------
    instance : Instance
    algorithm : function
        One of piimr's, or anything else that `explore` takes.
    side : int
        The number of starts along each side of the grid.
    by : "cost", "intervals" or "excess", optional
        Group the ends that have one cost, or one vector of intervals, or by bands of excess. By
        default, the first of these that leaves at most a fifth of them ungrouped.
    **options
        Passed to the algorithm. Use `functools.partial` for an option called `by` or `side`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If the algorithm takes no `start`, or fails from every one.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = basins(shops, piimr.perturb, 3)
    >>> ax.get_title("left")[:17]
    'Basins of Perturb'
    """
    heuristic = Heuristic(algorithm)
    page = Map(instance)
    if "start" not in heuristic.parameters:
        problem = f"{heuristic.name} takes no start, so it has no basins"
        raise InputError(problem, "add start=None", argument="algorithm")
    low, high = page.chart.on_globe(page.window)
    side = whole("side", side, 2)
    size = (high - low) / side
    corners = low + size * list(np.ndindex(side, side))
    starts = instance.space.move(corners + size / 2, np.zeros(2))
    is_allowed = np.isfinite(instance.cost(starts))
    starts = starts[is_allowed]
    if not len(starts):
        raise InputError("Every start of the grid is forbidden", "raise side", argument="side")
    by = None if by is None else choice("by", by, WAYS)
    seed = whole("seed", options.pop("seed", 0), 0)
    heuristic.check(options)
    tries = [heuristic.options(instance, options | {"start": s}, seed) for s in starts]
    outcomes = _outcomes(heuristic, instance, tries)

    best = solve(instance, heuristic.policy(tries[0]))
    cells = np.stack([corners, corners + size], axis=1)[is_allowed]
    for k, (runs, words, colour, location) in enumerate(grouped(outcomes, best, by)):
        if location is not None:
            page.add("", location, dots("diamond", 12, colour, 8, stroke=INK))
        share = f"{len(runs) / len(starts):.0%}" if 200 * len(runs) > len(starts) else "<1%"
        shade = area(colour, 0.5, label=f"{share} {words}")
        page.marks.append(Mark(f"basin {k}", rectangles(cells[runs]), shade))
    page.add_best(best)
    return paint(page.panel(f"Basins of {Heuristic(partial(algorithm, **options)).label}"), ax)


def parameter_map(
    instance: Instance,
    algorithm: Any,
    grid: Mapping[str, Sequence[Any]],
    measure: str = "excess",
    starts: int = 10,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """The mean of a measure over one or two parameters.

    Answers are checked as in a study. Runs that fail are left out of a cell's mean, and counted.

    Parameters
    ----------
    instance : Instance
    algorithm : function
        One of piimr's, or anything else that `explore` takes.
    grid : dict of str to list
        The values of each parameter, such as {"step": [1, 5], "angle": [5, 45]}.
    measure : "excess" or "work"
        The percentage above the optimum; or the number of steps (for Circle, of vectors that its
        discs span).
    starts : int
        Each cell averages the seeds from 0 to `starts` - 1.
    **options
        Passed to the algorithm.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `grid` names no parameter, more than two, or one that the algorithm lacks; or if every
        run fails.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = parameter_map(shops, piimr.perturb, {"step": [1, 5]}, "work", 2)
    >>> ax.get_title("left")[:19]
    'Mean work, in steps'
    """
    heuristic = Heuristic(algorithm)
    choice("measure", measure, ("excess", "work"))
    if not 1 <= len(grid) <= 2 or not all(len(values) for values in grid.values()):
        problem = 'grid needs one or two parameters with values, as in {"radius": [5, 10]}.'
        raise InputError(problem, argument="grid")
    for name in grid:
        choice("A parameter in grid", name, heuristic.parameters)
    heuristic.check(options)
    cells = [options | dict(zip(grid, v, strict=True)) for v in itertools.product(*grid.values())]
    seeds = range(whole("starts", starts, 1))
    tries = [heuristic.options(instance, cell, seed) for cell in cells for seed in seeds]
    outcomes = _outcomes(heuristic, instance, tries)
    if measure == "excess":
        values, title = _excesses(heuristic, instance, tries, outcomes)
    else:
        values, title = _work(heuristic, instance, tries, outcomes)
    # The first parameter goes along the columns. The last axis holds a cell's seeds.
    columns = len(next(iter(grid.values())))
    ax = _table(np.reshape(values, (columns, -1, len(seeds))).swapaxes(0, 1), measure, ax)
    ax.set_yticks([])
    for axis, stops in zip((ax.xaxis, ax.yaxis), grid.values(), strict=False):
        style.set_ticks(axis, [(k + 0.5, str(stop)) for k, stop in enumerate(stops)])
    x, y, *_ = [*(_symbol(heuristic, name) for name in grid), ""]
    style.label(ax, title, x, y)
    return ax


def _symbol(heuristic: Heuristic, name: str) -> str:
    control = heuristic.controls.get(name)
    return control.symbol if control and control.symbol else name


def _excesses(
    heuristic: Heuristic, instance: Instance, tries: list[Any], outcomes: list[Outcome]
) -> tuple[list[float], str]:
    """Each run's percentage above the optimum of its policy, or NaN; and the chart's title."""
    policies = [heuristic.policy(options) for options in tries]
    optima: dict[str, Solution] = {each: solve(instance, each) for each in set(policies)}
    excesses = [
        100 * (outcome.cost / optima[policy].cost - 1)
        for outcome, policy in zip(outcomes, policies, strict=True)
    ]
    return excesses, f"Mean % above the {best_name(optima[policies[0]])}"


def _work(
    heuristic: Heuristic, instance: Instance, tries: list[Any], outcomes: list[Outcome]
) -> tuple[list[float], str]:
    """Each run's steps, or the vectors that its discs span, or NaN; and the chart's title."""
    unit = "steps"
    amounts: list[float] = []
    for outcome, options in zip(outcomes, tries, strict=True):
        if outcome.answer is None:
            amounts.append(np.nan)
        elif isinstance(outcome.answer.geometry, Disc):
            unit = "vectors"
            amounts.append(sum(map(_vectors, record(instance, heuristic, options).steps)))
        else:
            amounts.append(outcome.steps)
    title = f"Mean work, in {unit}"
    if any(outcome.answer and np.isnan(outcome.evaluations) for outcome in outcomes):
        title += " seen; its evaluations are unknown"
    return amounts, title


def _table(values: Array, measure: str, ax: Axes | None) -> Axes:
    """Draw the mean of each cell's values, and count those that are NaN as failures."""
    failures = np.isnan(values).sum(axis=2)
    means = np.ma.masked_invalid(values).mean(axis=2).filled(np.nan)
    ax = style.axes(ax, 1.5 + 0.65 * means.shape[1], 0.9 + 0.42 * len(means))
    shades = means if measure == "excess" else np.log(np.maximum(means, 1))
    darkest = RED if measure == "excess" else SKY
    colours = LinearSegmentedColormap.from_list("", ["#FAFAFA", darkest])
    ax.pcolormesh(
        shades, cmap=colours, vmax=max(np.nanmax(shades), 1e-3), edgecolors="white", linewidth=1
    )
    for (row, column), mean in np.ndenumerate(means):
        text = _cell_text(mean, measure)
        if failed := failures[row, column]:
            text = f"{text}\n{failed} fail".strip()
        ax.text(column + 0.5, row + 0.5, text, ha="center", va="center", fontsize=9, color="black")
    return ax


def _cell_text(mean: float, measure: str) -> str:
    if np.isnan(mean):
        return ""
    if measure == "excess":
        return f"{mean:z.2f}"
    return f"{mean:,.0f}" if mean < 1e5 else f"{mean:.0e}"


def _outcomes(heuristic: Heuristic, instance: Instance, tries: list[Any]) -> list[Outcome]:
    """Each run's checked end. It gives up if no run has an answer, or if a few run out of time."""
    outcomes = []
    stopped = 0
    for options in tries:
        heuristic.check_options(instance, options)  # A bad option is raised, and not counted.
        outcomes.append(heuristic.attempt(instance, options))
        if outcomes[-1].ending == "time limit":
            stopped += 1
        if stopped == MAX_STOPPED:
            break
    if stopped == MAX_STOPPED or not any(outcome.answer for outcome in outcomes):
        problem = f"{heuristic.name} failed with {dict(options)}: {outcomes[-1].error}"
        raise InputError(problem, argument="algorithm")
    return outcomes


def _vectors(step: Step) -> float:
    """How many vectors the disc spans, at a step that begins one."""
    if isinstance(step.geometry, Disc) and step.event is Event.SWEEP:
        return float(min(step.geometry.vectors, 10**300))
    return 0
