"""Two algorithms of a study, compared on the same instances."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError, choice, number, whole
from ..core.text import clipped, plural
from .columns import recipes_of
from .known_effort import how_to_count, known_values

if TYPE_CHECKING:
    import pandas as pd

MEASURES = ("excess", "gap", "cost", "evaluations", "steps", "seconds")
TIE = 1e-6
"""Differences smaller than this are rounding. For costs it is a percentage, as for `excess`."""
RUN = ["n", "instance", "seed"]
"""The columns in which two runs of a pair agree."""
STARTS = {
    "warm": "from the warm start",
    "random": "from a random start",
    "random vector": "from a random vector",
    "given": "from the start in its options",
    "own": "in its own way",
}


class _Figures(NamedTuple):
    first: str
    second: str
    column: str
    difference: float
    low: float
    high: float
    confidence: float
    wins: int
    ties: int
    losses: int
    left_out: int


class Comparison(_Figures):
    """Two algorithms, compared pair by pair. It prints as a few sentences.

    Attributes
    ----------
    first, second, column, confidence
        As `compare` was given them.
    difference : float
        The mean of first minus second. It is NaN if the effort that is compared is unknown.
    low, high : float
        Student's t interval for that mean.
    wins, ties, losses : int
        The pairs in which the first is lower, equal and higher.
    left_out : int
        The runs that have no value, or whose partner has none.
    differences : numpy.ndarray
        First minus second in each pair, which shows how large the wins and losses are.
    p_value : float
        Of the two-sided sign test: the chance of wins and losses as uneven as these, if each
        algorithm were equally likely to be the lower one.
    shows_difference : bool
        Whether the interval or the sign test shows a difference, at the level `confidence`.
    notes : tuple of str
        On failed runs, unknown effort and different starts.
    """

    differences: Array
    notes: tuple[str, ...] = ()
    _rows: "pd.DataFrame | None" = None
    """The study's rows for the two algorithms."""

    @property
    def p_value(self) -> float:
        from scipy import stats

        fewer = min(self.wins, self.losses)
        return min(1.0, 2 * float(stats.binom.cdf(fewer, self.wins + self.losses, 0.5)))

    @property
    def shows_difference(self) -> bool:
        return self._lower_in_the_mean() is not None or self._lower_in_most_pairs() is not None

    def _lower_in_the_mean(self) -> str | None:
        if self.high < 0:
            return self.first
        return self.second if self.low > 0 else None

    def _lower_in_most_pairs(self) -> str | None:
        if self.p_value > 1 - self.confidence:
            return None
        return self.first if self.wins > self.losses else self.second

    def _verdict(self) -> str:
        in_the_mean = self._lower_in_the_mean()
        in_most_pairs = self._lower_in_most_pairs()
        if in_the_mean is None and in_most_pairs is None:
            return self._no_difference()
        if in_most_pairs is None:
            return f"{in_the_mean} is lower on average, but the sign test does not confirm it."
        if in_the_mean is None:
            return (
                f"{in_most_pairs} is lower more often, by the sign test. The interval is too wide "
                "to say which mean is lower."
            )
        if in_the_mean != in_most_pairs:
            return f"{in_the_mean} is lower on average, but {in_most_pairs} is lower more often."
        return f"{in_the_mean} is lower."

    def _no_difference(self) -> str:
        unequal = self.wins + self.losses
        least_p_value = 2 * 0.5**unequal
        if unequal and least_p_value > 1 - self.confidence:
            return "No difference is shown, but too few pairs differ for the sign test to show one."
        return "No difference is shown."

    def __repr__(self) -> str:
        subject = f"Mean {self.column}, {self.first} minus {self.second}"
        if math.isnan(self.difference):
            return "\n".join([f"{subject}: unknown.", *self.notes])
        interval = f"{100 * self.confidence:g}% interval {self.low:+z,.4g} to {self.high:+z,.4g}"
        pairs = plural(self.wins + self.ties + self.losses, "pair")
        lines = [
            f"{subject}: {self.difference:+z,.4g} ({interval}).",
            f"Of {pairs}, {self.first} is lower in {_sizes(-self.differences)}, equal in "
            f"{self.ties:,} and higher in {_sizes(self.differences)}. The sign test has "
            f"p = {self.p_value:.2g}.",
            self._verdict(),
        ]
        return "\n".join([*lines, *self.notes])


def _sizes(differences: Array) -> str:
    """How many of the differences are above 0, and how large those are."""
    above = differences[differences > 0]
    if not len(above):
        return "0"
    median, most = (
        np.format_float_positional(size, 3, fractional=False, trim="-")
        for size in np.percentile(above, [50, 100])
    )
    return f"{len(above):,} (by a median of {median}, and at most {most})"


def compare(
    results: "pd.DataFrame",
    first: str,
    second: str,
    column: str = "excess",
    confidence: float = 0.95,
    dcs: int | None = None,
) -> Comparison:
    """Compare two algorithms pair by pair, by their mean difference and by a sign test.

    The mean has Student's t interval. A few large differences can make that interval wide. The sign
    test counts only which algorithm is lower in each pair, so they do not affect it.

    Repeats on one instance are not independent evidence about instances, so they are averaged and
    each instance is one pair. In a study of a single instance, each repeat is one pair. A run that
    failed is left out with its partner, and the result says so.

    Parameters
    ----------
    results : pandas.DataFrame
        From `study`, for one DC or several.
    first, second : str
        Labels in its `algorithm` column.
    column : str
        "excess", "gap", "cost", "evaluations", "steps" or "seconds".
    confidence : float
        The level of the interval and of the sign test.
    dcs : int, optional
        Use only the rows of the study with this `dcs`. It is needed only if `results` joins
        studies with different numbers of DCs.

    Returns
    -------
    Comparison

    Raises
    ------
    InputError
        For an unknown label or column, rows from several studies, or fewer than two pairs.

    Examples
    --------
    >>> from piimr.experiments.designs import stored
    >>> compare(stored("table11"), "Circle", "Perturb").high < 0
    True
    """
    choice("column", column, [name for name in MEASURES if name in results])
    confidence = number("confidence", confidence, 0.5, 0.999999)
    if dcs is not None:
        results = _rows_with_dcs(results, whole("dcs", dcs, 1))
    rows = _rows_of(results, first, second)
    valued = rows.assign(value=known_values(rows, column).where(rows.cost.notna()))
    pairs = valued.pivot(index=RUN, columns="algorithm", values="value").dropna()
    differences = _differences(pairs[first], pairs[second], column)
    left_out = len(rows) - 2 * len(pairs)
    unknown = _notes_on_unknown_effort(valued, column)
    notes = [*_notes_on_failures(rows), *unknown]
    if len(differences) >= 2:
        mean, low, high = _mean_and_interval(differences, confidence)
        if left_out:
            notes.append(f"Left out: {plural(left_out, 'run')} with no value or no partner.")
        notes += _notes_on_starts(rows, first, second)
    elif unknown:
        mean = low = high = math.nan
    else:
        problem = " ".join([*notes, "There are fewer than two pairs of runs"])
        raise InputError(problem, "use more instances or repeats", argument="results")

    wins = int((differences < 0).sum())
    losses = int((differences > 0).sum())
    counts = wins, len(differences) - wins - losses, losses, left_out
    comparison = Comparison(first, second, column, mean, low, high, confidence, *counts)
    comparison.differences = differences.to_numpy()
    comparison.notes = tuple(notes)
    comparison._rows = rows
    return comparison


def _rows_with_dcs(results: "pd.DataFrame", dcs: int) -> "pd.DataFrame":
    rows = results[[recipe.get("dcs") == dcs for recipe in recipes_of(results)]]
    if rows.empty:
        problem = f"No row of results is from a study with dcs={dcs}"
        raise InputError(problem, "leave dcs out, to use every row", argument="dcs")
    return rows


def _rows_of(results: "pd.DataFrame", first: str, second: str) -> "pd.DataFrame":
    labels = results.algorithm.unique().tolist()
    if choice("first", first, labels) == choice("second", second, labels):
        problem = f"first and second are both {first!r}"
        raise InputError(problem, "name two algorithms", argument="second")
    rows = results[results.algorithm.isin([first, second])]
    if "instance" not in rows:  # A file from the first release.
        rows = rows.assign(instance=rows.seed)
    if rows.duplicated([*RUN, "algorithm"]).any():
        problem = "results holds the same run twice"
        remedy = "pick the rows of one study, or choose their number of DCs with dcs="
        raise InputError(problem, remedy, argument="results")
    return rows


def _differences(first: "pd.Series", second: "pd.Series", column: str) -> "pd.Series":
    """One difference for each instance, or for each repeat if there is only one instance."""
    by_instance = ["n", "instance"]
    if first.groupby(by_instance).ngroups > 1:
        first = first.groupby(by_instance).mean()
        second = second.groupby(by_instance).mean()
    differences = first - second
    rounding = TIE / 100 * second if column == "cost" else TIE
    return differences.where(differences.abs() >= rounding, 0.0)


def _mean_and_interval(differences: "pd.Series", confidence: float) -> tuple[float, float, float]:
    from scipy import stats

    mean = float(differences.mean())
    margin = float(differences.sem() * stats.t.ppf((1 + confidence) / 2, len(differences) - 1))
    return mean, mean - margin, mean + margin


def _notes_on_failures(rows: "pd.DataFrame") -> list[str]:
    notes = []
    for label, own in rows.groupby("algorithm", sort=False):
        failed = own[own.cost.isna()]
        if failed.empty:
            continue
        note = f"{label} failed in {len(failed):,} of {plural(len(own), 'run')}"
        if "error" in failed:
            note += f" (the first: {clipped(str(failed.error.iloc[0]), 100).rstrip('.')})"
        notes.append(f"{note}. The figures do not count these failures against it.")
    return notes


def _notes_on_unknown_effort(rows: "pd.DataFrame", column: str) -> list[str]:
    if column not in ("evaluations", "steps"):
        return []
    unknown = rows[rows.value.isna() & rows.cost.notna()]
    notes = []
    for label, own in unknown.groupby("algorithm", sort=False):
        runs = plural(int((rows.algorithm == label).sum()), "run")
        notes.append(f"The {column} of {label} are unknown in {len(own):,} of {runs}.")
    if notes:
        notes.append(f'{how_to_count(unknown)} You can also compare with column="seconds".')
    return notes


def _notes_on_starts(rows: "pd.DataFrame", first: str, second: str) -> list[str]:
    """A note if the two sides did not start alike, as far as the rows show."""
    if "start_excess" not in rows:
        return []
    kinds = rows[rows.start.isin(STARTS)].groupby("algorithm").start.first()
    caution = "The starts alone may explain a difference."
    if kinds.nunique() == 2:
        how = f"{first} {STARTS[kinds[first]]}, and {second} {STARTS[kinds[second]]}"
        return [f"They started differently: {how}. {caution}"]
    starts = rows.pivot(index=RUN, columns="algorithm", values="start_excess")
    if ((starts[first] - starts[second]).abs() > TIE).any():
        return [f"They started differently: their starts do not cost the same. {caution}"]
    return []
