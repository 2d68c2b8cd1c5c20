"""A study's results as distributions and curves."""

import json
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, choice, number
from ..core.text import listed, plural
from ..experiments.columns import any_recipe_has
from ..experiments.comparison import TIE
from ..experiments.known_effort import how_to_count, known_values
from ..scene import cost_charts
from ..scene.primitives.styles import GREY, SERIES
from . import style
from .painter import paint

if TYPE_CHECKING:
    import pandas as pd

LEAST_EFFORT = {"evaluations": 1, "seconds": 1e-6, "steps": 1}
"""Less counts as this much, since the axis is logarithmic."""
DASHES = ("-", "--", ":", "-.")
NO_LINE = Line2D([], [], linestyle="")
POINTS = 400
"""The most points in a curve of convergence."""
FLAT_BELOW = 1e-4
"""The axis of excess is logarithmic down to this many percent, and then linear, to show 0."""


def gaps(results: "pd.DataFrame", ax: Axes | None = None, column: str = "gap") -> Axes:
    """One dot for each run of a study and a bar at the mean, by size and algorithm.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study`.
    ax : matplotlib.axes.Axes, optional
    column : str
        What to plot, such as "gap" or "excess".

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `results` is empty or lacks the column.

    Examples
    --------
    >>> from piimr.experiments.designs import stored
    >>> gaps(stored("cold-starts"), column="excess").get_title("left")
    'Excess over the optimum, %'
    """
    _require(results, "n", "algorithm", column)
    known = results.assign(**{column: known_values(results, column)})
    bound, best = _yardsticks(results)
    titles = {"gap": f"Gap to {bound}, %", "excess": f"Excess over {best}, %"}
    ax = paint(cost_charts.gaps(known, column, titles.get(column, column)), ax, size=(8, 3.3))
    if column in ("evaluations", "steps"):
        _note_unknown_effort(ax, known[known[column].isna() & known.excess.notna()], "column")
    return ax


def effort(
    results: "pd.DataFrame",
    within: float = 0.1,
    measure: str = "evaluations",
    ax: Axes | None = None,
) -> Axes:
    """The share of each algorithm's runs that have come near the optimum, against their effort.

    A run counts from the evaluation at which it first came within `within` percent. So higher is
    more reliable, and further left is less effort. A run with no curve, and any run if the measure
    is seconds or steps, counts from its end. A failed run never counts. A run whose effort is
    unknown is not drawn, and the legend says so. The legend gives the share of all runs that count.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study`.
    within : float
        The greatest excess over the optimum that counts, in percent.
    measure : str
        "evaluations", "seconds" or "steps".
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `results` is empty, or has no column for the measure.

    Examples
    --------
    >>> from piimr.experiments.designs import stored
    >>> effort(stored("cold-starts"), 1, "seconds").get_title("left")
    'Runs that come within 1% of the optimum'
    """
    within = number("within", within, 0)
    least = LEAST_EFFORT[choice("measure", measure, LEAST_EFFORT)]
    _require(results, "algorithm", "excess")
    if measure not in results:
        problem = f"results has no count of {measure}"
        raise InputError(problem, 'use measure="seconds"', argument="measure")
    spent = known_values(results, measure).clip(lower=least)
    first_met = np.array(
        [counts[excess <= within + TIE].min(initial=np.inf) for counts, excess in _curves(results)]
    )
    runs = results.assign(
        spent=np.minimum(spent, first_met) if measure == "evaluations" else spent,
        is_near=(results.excess <= within + TIE) | (first_met < np.inf),
        is_unknown=spent.isna() & results.excess.notna(),
    )
    ends = (runs.spent.min() / 1.5, spent.max() * 1.5) if spent.notna().any() else (1, 10)

    ax = _effort_axes(ax, *ends)
    groups = enumerate(runs.groupby("algorithm", sort=False))
    style.legend(ax, [_effort_curve(ax, index, name, own) for index, (name, own) in groups])
    ax.set_ylim(-2, 102)
    ax.yaxis.set_major_formatter("{x:g}%")
    where = f"come within {within:g}% of" if within else "reach"
    title = f"Runs that {where} {_yardsticks(results)[1]}"
    style.label(ax, title, f"{measure} allowed", "share of runs")
    _note_unknown_effort(ax, runs[runs.is_unknown], "measure")
    return ax


def _effort_curve(ax: Axes, index: int, name: str, runs: "pd.DataFrame") -> tuple[Any, str]:
    """Draw the curve of one algorithm, and give its entry in the legend."""
    text = f"{name}: {100 * runs.is_near.mean():.3g}%"
    unknown = int(runs.is_unknown.sum())
    if unknown and unknown == runs.excess.notna().sum():
        return NO_LINE, f"{text}, effort unknown"
    if unknown:
        text += f", effort unknown in {unknown:,} of {len(runs):,}"
    efforts = np.sort(runs.spent[runs.is_near].dropna())
    shares = 100 * np.arange(len(efforts) + 1) / len(runs)
    left, right = ax.get_xlim()
    return _staircase(ax, index, [left, *efforts, right], [*shares, shares[-1]]), text


def convergence(results: "pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Each algorithm's median excess against its evaluations, in a band of half of its runs.

    A run's excess is that of the best solution that it has evaluated so far. It stays level after
    the run has ended. The band reaches from the lower to the upper quartile. A run has no curve if
    it failed, if its effort is unknown, or if an earlier release saved it. The legend counts these.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study`, for one DC or several.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `results` is empty, or is not a study's.

    Examples
    --------
    >>> import piimr
    >>> results = piimr.study([5], 3, piimr.perturb, workers=1, progress=False)
    >>> convergence(results).get_title("left")
    'Excess over the optimum: median and quartiles'
    """
    _require(results, "algorithm", "excess")
    most = results.reindex(columns=["evaluations"]).evaluations.fillna(1).max() * 1.2
    grid = np.unique(np.geomspace(1, most, POINTS).round())
    ax = _effort_axes(ax, 1, most)
    ax.set_yscale("symlog", linthresh=FLAT_BELOW)
    ax.yaxis.set_major_formatter("{x:g}%")
    entries = []
    for index, (name, runs) in enumerate(results.groupby("algorithm", sort=False)):
        so_far = [
            np.append(np.inf, excess)[counts.searchsorted(grid, "right")]
            for counts, excess in _curves(runs)
            if len(counts)
        ]
        line = NO_LINE
        if so_far:
            line = _staircase(ax, index, grid, np.median(so_far, axis=0))
            low, high = np.percentile(so_far, [25, 75], axis=0, method="nearest")
            ax.fill_between(grid, low, high, step="post", facecolor=line.get_color(), alpha=0.18)
        missing = len(runs) - len(so_far)
        note = f": no curve in {missing:,} of {plural(len(runs), 'run')}" if missing else ""
        entries.append((line, f"{name}{note}"))
    title = f"Excess over {_yardsticks(results)[1]}: median and quartiles"
    style.label(ax, title, "evaluations", "excess")
    style.legend(ax, entries)
    return ax


def _curves(results: "pd.DataFrame") -> Iterator[tuple[Array, Array]]:
    """For each run, the evaluations at which it improved, and its excess from each of them on."""
    for text, optimum in results.reindex(columns=["improvements", "optimum"]).to_numpy():
        counts, costs = np.reshape(json.loads(text) if isinstance(text, str) else [], (-1, 2)).T
        yield counts, 100 * (costs / optimum - 1)


def _yardsticks(results: "pd.DataFrame") -> tuple[str, str]:
    """What to call the columns `bound` and `optimum`."""
    if any_recipe_has(results, "dcs"):
        return "the proven bound", "the best plan known"
    if any_recipe_has(results, "own_costs"):
        return "the optimum without your costs", "the best found"
    return "the relaxed bound", "the optimum"


def _effort_axes(ax: Axes | None, least: float, most: float) -> Axes:
    """Axes on which effort grows to the right, on a logarithmic scale."""
    ax = style.axes(ax, 8, 3.3)
    ax.set(xscale="log", xlim=(least, most))
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if most < 1000 * least else (1,)))
    ax.xaxis.set_major_formatter("{x:,.10g}")
    ax.minorticks_off()
    return ax


def _staircase(ax: Axes, index: int, x: ArrayLike, y: ArrayLike) -> Line2D:
    """The line of the algorithm with this index. When the colours run out, the dashes change."""
    round_of_colours, colour = divmod(index, len(SERIES))
    dashes = DASHES[round_of_colours % len(DASHES)]
    return ax.step(x, y, dashes, where="post", color=SERIES[colour])[0]


def _note_unknown_effort(ax: Axes, unknown: "pd.DataFrame", argument: str) -> None:
    """Say under the axes that these runs are not drawn, and what to do."""
    if unknown.empty:
        return
    labels = listed(unknown.algorithm.unique().tolist(), 3)
    text = (
        f"Not drawn, since the effort is unknown: {plural(len(unknown), 'run')} of {labels}. "
        f'{how_to_count(unknown)} You can also use {argument}="seconds".'
    )
    note = ax.annotate(
        "",
        (0, 0),
        (0, -32),
        xycoords="axes fraction",
        textcoords="offset points",
        verticalalignment="top",
        fontsize=style.SMALL,
    )
    note.set(**style.as_typed(ax, textwrap.fill(text, 90)))


def _require(results: Any, *columns: str) -> None:
    remedy = "give a DataFrame from a study"
    for name in columns:
        if name not in getattr(results, "columns", ()):
            problem = f"results has no column {name!r}"
            raise InputError(problem, remedy, argument="results", column=name)
    if not len(results):
        raise InputError("results has no rows", remedy, argument="results")


def together(results: "pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Each baseline's mean excess against `distance_factor`, with a line for each `skew`.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows of the stored experiment "together".
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `results` is empty or lacks those columns.

    Examples
    --------
    >>> from piimr.experiments.designs import stored
    >>> together(stored("together").query("n == 5")).get_title("left")
    'The cost of deciding in turn, n = 5'
    """
    _require(results, "n", "algorithm", "excess", "distance_factor", "skew")
    ax = style.axes(ax, 8, 3.5)
    entries: list[tuple[Any, str]] = []
    dashes = dict(zip(sorted(results["skew"].unique()), DASHES, strict=False))
    for colour, (name, rows) in zip(SERIES, results.groupby("algorithm", sort=False), strict=False):
        means = rows.pivot_table("excess", "distance_factor", "skew")
        for skew, dash in dashes.items():
            ax.plot(means.index, means[skew], dash, color=colour, marker=".")
        entries.append((Line2D([], [], color=colour), str(name)))
    for skew, dash in dashes.items():
        text = f"uneven demand, skew {skew:g}" if skew else "even demand"
        entries.append((ax.plot([], [], dash, color=GREY)[0], text))
    ax.set(xscale="log", yscale="log")
    ax.minorticks_off()
    ax.xaxis.set_major_formatter("{x:g}×")
    ax.yaxis.set_major_formatter("{x:g}%")
    sizes = ", ".join(map(str, sorted(results.n.unique())))
    style.label(
        ax,
        f"The cost of deciding in turn, n = {sizes}",
        "distance cost against Table 10's",
        "mean excess",
    )
    style.legend(ax, entries)
    return ax
