"""Searching for a small instance on which a heuristic goes wrong."""

import inspect
import math
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.algorithm import last
from ..algorithms.iterative_relaxed import iterative_relaxed
from ..algorithms.optimum import solve
from ..arrays import Array
from ..errors import InputError, number, whole, yes_or_no
from ..geometry.metrics import checked_metric
from ..model.instance import COSTS, Instance
from ..text import money, percent
from .cases import Case, draw, simpler, vary
from .heuristic import STOP_AFTER, Heuristic
from .recording import record
from .run import Run

METRICS = ("euclidean", "sqeuclidean", "manhattan", 1.5, "great-circle")
CLIMB = 600
"""Tries spent on making an excess worse, once one is found."""
FRESH, WARM_UP = 0.2, 100
"""The share of tries that are drawn afresh falls from all of them to FRESH, within WARM_UP."""
KEEP = 0.9
"""A simpler case must keep this share of the worst excess."""
ROUNDING = 1e-6
"""An excess of fewer percent is none."""
SEARCH_SHARE, RUN_SHARE = 0.75, 0.25
"""Of the time limit: what the search may take before shrinking, and what one run may."""


@dataclass(frozen=True, eq=False, repr=False)
class Counterexample:
    """An instance on which an algorithm goes wrong. It prints as Python that rebuilds it.

    Attributes
    ----------
    instance : Instance
    start : ndarray or None
        The start that the algorithm was handed, if any.
    seed : int
    reason : str
        What goes wrong.
    excess : float
        Percent above the optimum; NaN if the run raised or was flagged.
    step : int
        The step that matters: the flagged one, the last before an error, or the last improvement.
    algorithm : callable
    """

    instance: Instance
    start: Array | None
    seed: int
    reason: str
    excess: float
    step: int
    algorithm: Any
    _stop_after: float = STOP_AFTER

    def explore(self) -> Any:
        """Open the explorer on this run, at the step that matters."""
        facts = self.seed, self.start, self.step, self._stop_after
        # The package hands out `explore` on first use, so this layer needs no widgets.
        explore = sys.modules["piimr"].explore
        return explore(
            self.instance, self.algorithm, **Heuristic(self.algorithm).to_explore(*facts)
        )

    def __repr__(self) -> str:
        fields = "locations", "demand", *COSTS, "metric", "base_period"
        lines = [
            f"# {' '.join(self.reason.split())}",
            "import piimr",
            "",
            "instance = piimr.Instance(",
        ]
        lines += [f"    {name}={_literal(getattr(self.instance, name))}," for name in fields]
        return "\n".join([*lines, ")", f"start, seed = {_literal(self.start)}, {self.seed}"])


def _literal(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, str):
        return f'"{value}"'
    return "None" if value is None else repr(float(value) + 0).removesuffix(".0")


def counterexample(
    algorithm: Any,
    excess: float = 0.0,
    seed: int = 0,
    time_limit: float = 20,
    *,
    warm_start: bool = False,
    metrics: Iterable[str | float] = METRICS,
    tries: int | None = None,
    progress: bool = True,
) -> Counterexample | None:
    """Search for a small instance on which an algorithm raises, is flagged, or ends too high.

    It draws uneven instances, climbs towards worse ones, then shrinks the worst to few retailers
    and round numbers. The result depends only on `seed`, unless the time limit cuts it short.

    Parameters
    ----------
    algorithm : callable
        Ours or yours. Set its options with `functools.partial`.
    excess : float
        How many percent above the proven optimum an answer may be.
    seed : int
        For the search.
    time_limit : float
        In seconds. A run that takes a quarter of it is reported as one that does not end.
    warm_start : bool
        Start from IterativeRelaxed's location, and not from a point that the search picks.
    metrics : list of str or float
        Those to try.
    tries : int, optional
        How many instances to try before shrinking. By default, 600 more after the first find.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Counterexample or None
        None if the search found nothing, which is no proof that there is nothing.

    Raises
    ------
    InputError
        For a bad argument, or an option that the algorithm needs and lacks.

    Examples
    --------
    >>> def at_the_supplier(instance):
    ...     return instance.locations[0]
    >>> found = counterexample(at_the_supplier, excess=10, tries=20, progress=False)
    >>> found.instance.n <= 3, found.excess > 10
    (True, True)
    """
    from tqdm import tqdm

    seconds = number("time_limit", time_limit, 0, above=True)
    listed = [metrics] if isinstance(metrics, str) or not np.iterable(metrics) else metrics
    if not (metrics := [checked_metric(metric) for metric in listed]):
        raise InputError('metrics is empty: give at least one, such as "euclidean".')
    judge = _Judge(
        algorithm, number("excess", excess, 0), yes_or_no("warm_start", warm_start), seconds
    )
    tries = None if tries is None else whole("tries", tries, 1)
    rng = np.random.default_rng(whole("seed", seed, 0))
    layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
    with tqdm(total=1, bar_format=layout, leave=False, disable=not progress) as bar:

        def report(share: float, text: str) -> None:
            bar.set_description_str(text, refresh=False)
            bar.update(max(0, min(share, 0.999) - bar.n))

        worst = _search(judge, rng, metrics, tries, report)
        return _shrink(judge, worst, report).found if worst else None


class _Verdict(NamedTuple):
    """`kind` is the kind of failure, if any, and `badness` the excess, or infinity for a fault."""

    case: Case
    kind: str
    badness: float
    found: Counterexample


class _Judge:
    """Runs the algorithm on a case and says what is wrong."""

    def __init__(self, algorithm: Any, excess: float, warm_start: bool, seconds: float) -> None:
        self.algorithm, self.heuristic = algorithm, Heuristic(algorithm)
        self.excess, self.warm_start = max(excess, ROUNDING), warm_start
        self.seconds, self.began = seconds, time.monotonic()
        example = draw(np.random.default_rng(0), ["euclidean"]).instance()
        options = self.heuristic.options(example, {})
        for name, parameter in self.heuristic.parameters.items():
            if parameter.default is inspect.Parameter.empty and name not in options:
                raise InputError(
                    f"{self.heuristic.name} needs {name}: set it by functools.partial."
                )
        if self.heuristic.is_ours:  # A bad option is the caller's error, not a finding.
            next(self.heuristic.steps(example, options))

    @property
    def used(self) -> float:
        """The share of the time limit that has gone."""
        return (time.monotonic() - self.began) / self.seconds

    def __call__(self, case: Case) -> _Verdict | None:
        """None if the case is unfair, or if the time ran out."""
        heuristic, instance, start = self.heuristic, case.instance(), None
        if heuristic.needs_start and self.warm_start:
            start = iterative_relaxed(instance, seed=case.seed).location
        elif heuristic.needs_start and not instance.space.hull.contains(start := case.start):
            return None
        options = heuristic.options(instance, {}, case.seed, start)
        share = min(RUN_SHARE, max(1 - self.used, 1e-3))
        run = record(instance, heuristic, options, share * self.seconds)
        if run.ending == "interrupt":
            raise KeyboardInterrupt
        if run.ending == "time limit" and share < RUN_SHARE:
            return None
        kind, reason, step = _fault(run)
        excess = math.nan
        if not kind:
            policy = "relaxed" if run.relaxed else "power-of-two"
            policy = options.get("policy", policy) if heuristic.is_ours else policy
            cost, optimum = run.costs[-1], last(solve.steps(instance, policy)).cost
            excess = float(100 * (cost / optimum - 1))
            kind = "excess" if excess > self.excess else ""
            reason = f"ends {percent(cost, optimum)} above the optimum, {money(optimum)}."
            step = int(np.argmax(run.best == run.best[-1]))
        limit = share * self.seconds  # With which the explorer will run it again.
        if run.ending != "time limit":
            limit = max(STOP_AFTER, 20 * run.seconds.max(initial=0))
        facts = options.seed, f"{heuristic.label} {reason}", excess, step, self.algorithm, limit
        found = Counterexample(instance, start, *facts)
        return _Verdict(case, kind, math.inf if math.isnan(excess) else excess, found)


def _fault(run: Run) -> tuple[str, str, int]:
    """The kind of fault, if there is one, with the rest of a sentence about it and its step."""
    end = max(len(run.steps) - 1, 0)
    if run.ending == "time limit":
        return run.ending, f"does not end. {run.error}", end
    if run.error:
        return f"{run.error.partition(':')[0]} in {run.error_line}", f"raises {run.error}", end
    if run.flags:
        step, kind, message = run.flags[0]
        return kind, f"is flagged at step {step:,}, {kind}. {message}", step
    return "", "", end


Report = Callable[[float, str], None]


def _search(
    judge: _Judge, rng: np.random.Generator, metrics: list[Any], tries: int | None, report: Report
) -> _Verdict | None:
    """Climb from the worst case so far, with fresh draws in between."""
    worst: _Verdict | None = None
    count, most = 0, tries or math.inf
    while count < most and (judge.used < (SEARCH_SHARE if worst and worst.kind else 1)):
        can_climb = (
            worst and worst.badness > ROUNDING and rng.random() > max(FRESH, 1 - count / WARM_UP)
        )
        verdict = judge(vary(worst.case, rng) if worst and can_climb else draw(rng, metrics))
        if verdict is None:
            continue
        count += 1
        if worst is None or verdict.badness >= worst.badness:
            worst = verdict
        if worst.badness == math.inf:
            break
        if worst.kind and most == math.inf:
            most = count + CLIMB
        done = max(SEARCH_SHARE * count / most, judge.used)
        report(done, f"{count:,} tried, the worst {worst.badness:z,.2f}% above the optimum")
    return worst if worst and worst.kind else None


def _shrink(judge: _Judge, worst: _Verdict, report: Report) -> _Verdict:
    """Take any simpler case that fails in the same way, until there is none."""
    least, tried = KEEP * worst.badness, {worst.case.key}
    while True:
        for case in simpler(worst.case):
            if judge.used >= 1:
                return worst
            if case.key in tried:
                continue
            tried.add(case.key)
            report(max(SEARCH_SHARE, judge.used), f"shrinking, n = {worst.case.n}")
            verdict = judge(case)
            if verdict and verdict.kind == worst.kind and verdict.badness >= least:
                worst = verdict
                break
        else:
            return worst
