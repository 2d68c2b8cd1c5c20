"""Tables that summarise a study's rows. All gaps are percentages."""

import pandas as pd

from ..core.errors import InputError
from .columns import any_recipe_has
from .designs import HEURISTICS

FOUND = 1e-6
"""A run within this many percent of the optimum has found it."""

TABLE_11 = pd.DataFrame(
    [
        *[(0.00, 0.31, 2.94), (0.00, 0.50, 5.67), (0.00, 0.48, 5.37), (0.00, 0.49, 5.22)],
        *[(0.02, 1.69, 4.14), (0.57, 1.63, 3.26), (0.79, 1.84, 2.91), (0.85, 1.93, 2.89)],
        *[(0.02, 1.81, 5.61), (0.57, 1.67, 3.83), (0.79, 1.92, 4.35), (0.85, 2.06, 3.73)],
        *[(0.02, 1.72, 4.46), (0.57, 1.66, 3.27), (0.79, 1.88, 2.96), (0.91, 1.98, 3.17)],
    ],
    index=pd.MultiIndex.from_product(
        [["IterativeRelaxed", *HEURISTICS], [5, 20, 35, 50]], names=["algorithm", "n"]
    ),
    columns=["min", "mean", "max"],
)
"""As published in Keskin (2007)."""


def _by_algorithm(results: pd.DataFrame) -> "pd.api.typing.DataFrameGroupBy":
    """The rows by algorithm, in the study's order, and then by size."""
    order = {label: rank for rank, label in enumerate(results.algorithm.unique())}
    ordered = results.assign(rank=results.algorithm.map(order)).sort_values(["rank", "n"])
    return ordered.groupby(["algorithm", "n"], sort=False)


def gaps(results: pd.DataFrame, published: bool = True) -> pd.DataFrame:
    """The least, mean and greatest gap to the relaxed bound, in percent.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study` or `stored`.
    published : bool
        Whether to keep only the algorithms of Table 11, and put its figures beside them.

    Returns
    -------
    pandas.DataFrame
        A row for each algorithm and size.

    Examples
    --------
    >>> from piimr.lessons import stored
    >>> float(gaps(stored("table11")).loc[("Perturb", 5), ("published", "mean")])
    1.69
    """
    ours = _by_algorithm(results).gap.agg(["min", "mean", "max"]).clip(lower=0)
    if published:
        ours = ours[ours.index.get_level_values(0).isin(TABLE_11.index.levels[0])]
        ours = pd.concat({"measured": ours, "published": TABLE_11.reindex(ours.index)}, axis=1)
    return ours.round(2)


def errors(results: pd.DataFrame, each_size: bool = True) -> pd.DataFrame:
    """Each heuristic's mean gap, split into what powers of two cost and its own error.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study` or `stored`.
    each_size : bool
        Whether each size has a row of its own.

    Returns
    -------
    pandas.DataFrame
        Percentages, with how often each finds the optimum.

    Raises
    ------
    InputError
        If the study had costs of your own.

    Examples
    --------
    >>> from piimr.lessons import stored
    >>> errors(stored("table11"), each_size=False).index.tolist()
    ['Perturb', 'Circle', 'Local Search']
    """
    if any_recipe_has(results, "own_costs"):
        raise InputError("errors needs a proven optimum, and with your own costs there is none.")
    rows = results[results.algorithm.isin(HEURISTICS)]
    from_powers_of_two = 100 * (rows.optimum / rows.bound - 1)
    columns = {
        "gap": rows.gap,
        "price of powers of two": from_powers_of_two,
        "own error": (rows.gap - from_powers_of_two).clip(lower=0),
        "finds the optimum, %": 100.0 * (rows.excess < FOUND),
    }
    rows = rows.assign(**columns)
    groups = _by_algorithm(rows) if each_size else rows.groupby("algorithm", sort=False)
    return groups[list(columns)].mean().round(3)


def by_size(results: pd.DataFrame, column: str, statistic: str = "mean") -> pd.DataFrame:
    """A statistic of one column, for each algorithm and size.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study` or `stored`.
    column : str
        Such as "gap" or "seconds".
    statistic : str
        Any that pandas knows, such as "mean", "median" or "max".

    Returns
    -------
    pandas.DataFrame
        A row for each algorithm and a column for each size.

    Examples
    --------
    >>> from piimr.lessons import stored
    >>> by_size(stored("table11"), "excess", "max").columns.tolist()
    [5, 20, 35, 50]
    """
    return results.pivot_table(column, "algorithm", "n", statistic, sort=False)


def by_metric(results: pd.DataFrame) -> pd.DataFrame:
    """The `errors` of each metric over all sizes, with the gap that a free base period leaves.

    Parameters
    ----------
    results : pandas.DataFrame
        A study's rows with a column `metric`, such as `stored("metrics")`.

    Returns
    -------
    pandas.DataFrame
        A row for each metric and heuristic.

    Examples
    --------
    >>> from piimr.lessons import stored
    >>> by_metric(stored("metrics")).index[0]
    ('euclidean', 'Perturb')
    """
    tables = {}
    for metric, rows in results.groupby("metric", sort=False):
        table = errors(rows, each_size=False)
        table["gap with a free base"] = rows.gap[rows.algorithm == "Free base"].mean()
        tables[metric] = table
    return pd.concat(tables, names=["metric"]).round(3)
