"""The search of `counterexample`: draw cases, climb to worse ones, shrink, and confirm."""

import math
import time
import warnings
from collections.abc import Callable, Iterator

import numpy as np

from .judge import ROUNDING, STOPPED, Case, Judge, Verdict

CLIMB = 600
"""Tries spent on making an excess worse, once one is found."""
NEW_SHARE, WARM_UP = 0.2, 100
"""The share of tries that are new draws falls from all of them to NEW_SHARE, within WARM_UP."""
KEEP = 0.9
"""A simpler case must keep this share of the worst excess."""
SEARCH_SHARE = 0.75
"""Of the time limit: what the search may take before shrinking."""
MAX_SKIPPED = 200
"""The search gives up after so many cases in a row that cannot be tried."""
HASTE = 10
"""While a run that was stopped is shrunk, each try gets this many times less time."""

Draw = Callable[[np.random.Generator], Case]
Report = Callable[[float, str], None]


class FailureSearch:
    """`report` is told the share of the search that is done, and a few words."""

    def __init__(self, judge: Judge, seed: int, seconds: float, report: Report) -> None:
        self.judge = judge
        self.rng = np.random.default_rng(seed)
        self.seconds = seconds
        self.report = report
        self.unrepeated: Verdict | None = None
        """The first failure that a fresh copy of the heuristic did not have."""
        self._began = time.monotonic()

    @property
    def _used(self) -> float:
        """The share of the time limit that has gone."""
        return (time.monotonic() - self._began) / self.seconds

    def find(self, draw: Draw, tries: int | None, shrink: bool) -> Verdict | None:
        """A failure that a fresh copy of the heuristic has too, if one is found.

        After one that it does not have, the search begins again with a fresh copy for each run.
        """
        judge = self.judge
        while worst := self._climb(draw, tries):
            if found := judge.repeated(worst):
                smallest = self._shrunk(found) if shrink else found
                return found if smallest is found else judge.repeated(smallest) or found
            if worst.kind != STOPPED:  # A run can be slow once, as when it imports a library.
                self.unrepeated = self.unrepeated or worst
                if judge.is_always_fresh:
                    break
                judge.is_always_fresh = True
        return None

    def _try(self, case: Case, limit: float) -> Verdict | None:
        trial = self.judge.trial(case)
        return trial and self.judge.verdict(trial, limit)

    def _climb(self, draw: Draw, tries: int | None) -> Verdict | None:
        """The first fault, or else the worst excess that is not allowed."""
        worst: Verdict | None = None
        count = skipped = 0
        most = tries or math.inf
        while count < most and self._used < (SEARCH_SHARE if worst and worst.kind else 1):
            verdict = self._try(self._next_case(draw, worst, count), self.judge.stop_after)
            skipped = 0 if verdict else skipped + 1
            if skipped == MAX_SKIPPED:
                message = "Your own costs fail on new instances, or allow no start in their hull."
                warnings.warn(f"{message} So the search tried no more of them.", stacklevel=2)
                break
            if verdict is None:
                continue
            count += 1
            if verdict.badness == math.inf:
                return verdict
            if worst is None or verdict.badness >= worst.badness:
                worst = verdict
            if worst.kind and most == math.inf:
                most = count + CLIMB
            done = max(SEARCH_SHARE * count / most, self._used)
            self.report(done, f"{count:,} tried, the worst excess is {worst.badness:z,.2f}%")
        return worst if worst and worst.kind else None

    def _next_case(self, draw: Draw, worst: Verdict | None, count: int) -> Case:
        if worst and worst.badness > ROUNDING:
            share_of_draws = max(NEW_SHARE, 1 - count / WARM_UP)
            if self.rng.random() > share_of_draws:
                return worst.trial.case.varied(self.rng)
        return draw(self.rng)

    def _shrunk(self, worst: Verdict) -> Verdict:
        """Take any simpler case that fails in the same way, until there is none."""
        limit = self.judge.stop_after / (HASTE if worst.path is None else 1)
        least = KEEP * worst.badness
        tried = {worst.trial.case.key}
        cases: Iterator[Case] = worst.trial.case.simpler()
        while self._used < 1 and (case := next(cases, None)):
            if case.key in tried:
                continue
            tried.add(case.key)
            self.report(max(SEARCH_SHARE, self._used), f"shrinking, n = {case.n}")
            verdict = self._try(case, limit)
            if verdict and verdict.kind == worst.kind and verdict.badness >= least:
                worst = verdict
                cases = case.simpler()
        return worst
