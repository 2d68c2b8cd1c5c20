"""Maps of many runs: where each start ends, and what each choice of parameters achieves."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from functools import partial, wraps
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ..algorithms.optimum import solve
from ..algorithms.perturb import perturb
from ..debugging.heuristic import Heuristic
from ..errors import InputError, choice, whole
from ..model.instance import Instance
from ..model.steps import Disc, Event, Step
from ..scene.maps import Map, best_name
from ..scene.marks import Mark, rectangles
from ..scene.styles import GREEN, GREY, INK, ORANGE, PINK, RED, SKY, YELLOW, area, dots
from ..text import percent
from . import style
from .painter import paint

ENDS = (SKY, ORANGE, PINK, GREEN, YELLOW, RED, GREY)
SYMBOLS = {"step": "λ", "angle": "δ, in degrees", "radius": "R", "max_iter": "iteration limit"}
Plot = TypeVar("Plot", bound=Callable[..., Axes])


def _axes_may_come_at(place: int) -> Callable[[Plot], Plot]:
    """Let `ax` also be given by position ahead of the number that belongs in this place."""

    def decorate(plot: Any) -> Any:
        @wraps(plot)
        def sorted_out(*given: Any, **named: Any) -> Axes:
            if len(given) > place and isinstance(given[place], Axes | None):
                return plot(*given[:place], *given[place + 1 :], ax=given[place], **named)
            return plot(*given, **named)

        return sorted_out

    return decorate


@_axes_may_come_at(2)
def basins(
    instance: Instance,
    algorithm: Any = perturb,
    side: int = 40,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """Colour each start on a grid by where the algorithm ends from there.

    Parameters
    ----------
    instance : Instance
    algorithm : function
        One of piimr's, or anything else that `explore` takes.
    side : int
        The number of starts along each side of the grid.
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
        If the algorithm takes no `start`.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = basins(shops, piimr.perturb, 3)
    >>> ax.get_title("left")[:17]
    'Basins of Perturb'
    """
    heuristic, page = Heuristic(algorithm), Map(instance)
    if "start" not in heuristic.parameters:
        raise InputError(f"{heuristic.name} takes no start, so it has no basins: add start=None.")
    window = page.chart.on_globe(page.window)
    x, y = (np.linspace(low, high, 2 * whole("side", side, 2) + 1) for low, high in window.T)
    starts = instance.space.move(np.array(list(itertools.product(x[1::2], y[1::2]))), np.zeros(2))
    ends = [
        _answer(heuristic, instance, heuristic.options(instance, options | {"start": s}))[0]
        for s in starts
    ]

    relaxed = heuristic.is_relaxed(heuristic.options(instance, options))
    best = solve(instance, "relaxed" if relaxed else "power-of-two")
    costs = np.array([end.cost for end in ends]) / best.cost
    _, first, which, counts = np.unique(costs.round(7), True, True, True)
    by_size = np.argsort(-counts * np.where(costs[first] < 1 + 1e-7, len(ends), 1), kind="stable")
    named = np.sort(by_size[: len(ENDS) - 1])
    codes = np.full(len(first), len(ENDS) - 1)
    offset = int(costs[first[0]] > 1 + 1e-7 and len(named) < len(ENDS) - 1)  # Sky is the optimum's.
    codes[named] = offset + np.arange(len(named))
    corners = [list(itertools.product(x[part], y[part])) for part in np.s_[:-1:2, 2::2]]
    cells = np.stack(corners, axis=1)
    for code in np.unique(codes):
        members = np.flatnonzero(codes == code)
        end, text = ends[first[members[0]]], "elsewhere"
        if members[0] in named:
            excess = percent(end.cost, best.cost)
            text = f"at the {best_name(best)} (◆)" if excess == "0%" else f"{excess} above (◆)"
            page.add("", end.location, dots("diamond", 12, ENDS[code], 8, stroke=INK))
        shade = area(ENDS[code], 0.5, label=f"{counts[members].sum() / len(ends):.0%} end {text}")
        page.marks.append(Mark(f"basin {code}", rectangles(cells[codes[which] == code]), shade))
    page.add_best(best)
    return paint(page.panel(f"Basins of {Heuristic(partial(algorithm, **options)).label}"), ax)


@_axes_may_come_at(4)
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
        If `grid` names no parameter, more than two, or one that the algorithm lacks.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = parameter_map(shops, piimr.perturb, {"step": [1, 5]}, "work", 2)
    >>> ax.get_title("left")[:19]
    'Mean work, in steps'
    """
    heuristic, best = Heuristic(algorithm), solve(instance)
    choice("measure", measure, ("excess", "work"))
    if not 1 <= len(grid) <= 2 or not all(len(values) for values in grid.values()):
        raise InputError('grid needs one or two parameters with values, as in {"radius": [5, 10]}.')
    for name in grid:
        choice("A parameter in grid", name, heuristic.parameters)
    unit = "steps"

    def measured(values: tuple[Any, ...], seed: int) -> float:
        nonlocal unit
        chosen = heuristic.options(instance, options | dict(zip(grid, values, strict=True)), seed)
        answer, count = _answer(heuristic, instance, chosen)
        if measure == "excess":
            return 100 * (answer.cost / best.cost - 1)
        if not isinstance(answer.geometry, Disc):
            return count
        unit = "vectors"
        return sum(map(_vectors, heuristic.steps(instance, chosen)))

    seeds = range(whole("starts", starts, 1))
    means = [
        np.mean([measured(v, seed) for seed in seeds]) for v in itertools.product(*grid.values())
    ]
    table = np.reshape(means, (len(next(iter(grid.values()))), -1)).T
    ax = style.axes(ax, 1.5 + 0.65 * table.shape[1], 0.9 + 0.42 * len(table))
    shades = table if measure == "excess" else np.log(np.maximum(table, 1))
    colours = LinearSegmentedColormap.from_list(
        "", ["#FAFAFA", RED if measure == "excess" else SKY]
    )
    ax.pcolormesh(
        shades, cmap=colours, vmax=max(shades.max(), 1e-3), edgecolors="white", linewidth=1
    )
    for (row, column), value in np.ndenumerate(table):
        text = (
            f"{value:z.2f}"
            if measure == "excess"
            else f"{value:,.0f}"
            if value < 1e5
            else f"{value:.0e}"
        )
        ax.text(column + 0.5, row + 0.5, text, ha="center", va="center", fontsize=9, color="black")
    ax.set_yticks([])
    for axis, values in zip((ax.xaxis, ax.yaxis), grid.values(), strict=False):
        style.set_ticks(axis, [(k + 0.5, str(value)) for k, value in enumerate(values)])
    title = (
        f"Mean % above the {best_name(best)}" if measure == "excess" else f"Mean work, in {unit}"
    )
    x, y, *_ = [SYMBOLS.get(name, name) if heuristic.built_in else name for name in grid] + [""]
    style.label(ax, title, x, y)
    return ax


def _answer(heuristic: Heuristic, instance: Instance, options: Any) -> tuple[Step, int]:
    """The answer and the number of steps. A user's answer is checked, or the map could mislead."""
    if heuristic.built_in:
        return heuristic.answer(instance, options)
    outcome = heuristic.attempt(instance, options)
    if outcome.answer is None:
        raise InputError(f"{heuristic.name} failed with {dict(options)}: {outcome.error}")
    return outcome.answer, outcome.steps


def _vectors(step: Step) -> float:
    new_disc = isinstance(step.geometry, Disc) and step.event is Event.SWEEP
    return float(min(step.geometry.vectors, 10**300)) if new_disc else 0  # type: ignore[union-attr]
