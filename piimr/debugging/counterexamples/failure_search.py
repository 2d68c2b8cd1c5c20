"""The search of `counterexample`: draw cases, climb to worse ones, shrink, and confirm."""

import math
from collections.abc import Callable

import numpy as np

from .cases import Case
from .judge import ROUNDING, STOPPED, Judge, Verdict
from .patience import FEW

CLIMB = 600
"""Tries spent on making an excess worse, once one is found."""
NEW_SHARE, WARM_UP = 0.2, 100
"""The share of tries that are new draws falls from all of them to NEW_SHARE, within WARM_UP."""
KEEP = 0.9
"""A simpler case must keep this share of the worst excess."""
SEARCH_SHARE = 0.75
"""Of the time limit: what the search may take before shrinking."""
SUSPECT_SEARCH_SHARE, SUSPECT_SHRINK_SHARE = 0.4, 0.5
"""Where searching and shrinking end if a run may be endless. It is then given the time left."""
MAX_SUSPECTS = 50
TIMING_RUNS = 4

Draw = Callable[[np.random.Generator], Case]
Report = Callable[[float, str], None]


class FailureSearch:
    """`report` is told the share of the search that is done, and a few words."""

    def __init__(self, judge: Judge, draw: Draw, seed: int, report: Report) -> None:
        self.judge = judge
        self.patience = judge.patience
        self.draw = draw
        self.rng = np.random.default_rng(seed)
        self.report = report
        self.unrepeated: Verdict | None = None
        """The first failure that a fresh copy of the heuristic did not have."""

    def find(self, tries: int | None, shrink: bool) -> Verdict | None:
        """A failure that a fresh copy of the heuristic has too, if one is found."""
        first = self._timed_failure()
        # A slow heuristic gets few runs, so the one that timed it must not be wasted.
        is_slow = first is not None and first.seconds > self.patience.short_limit
        worst = first if first and is_slow and first.badness == math.inf else self._climb(tries)
        worst = worst or first
        while worst:
            kept_state = self.judge.keeps_state
            examine = self._endless if worst.kind == STOPPED else self._confirmed
            if found := examine(worst, shrink):
                return found
            was_slow = worst.kind == STOPPED and not self.patience.is_far_slower(worst.seconds)
            has_shown_state = self.judge.keeps_state and not kept_state
            # Otherwise another search would end in the same way.
            worst = self._climb(tries) if was_slow or has_shown_state else None
        return None

    def _timed_failure(self) -> Verdict | None:
        """See how long a run takes, and give the verdict on that run if it is a failure.

        The cases are tiny, since a run is least likely to be endless there.
        """
        rng = np.random.default_rng(0)
        limit = self.patience.first_limit
        for _ in range(TIMING_RUNS):
            verdict = self._try(self._tiny_case(rng), limit)
            if verdict and verdict.kind != STOPPED:
                self._time_it_again(verdict)
                return verdict if verdict.kind else None
            if self.patience.used > SEARCH_SHARE:
                break
            limit = self.patience.short_limit  # It may be quick on other cases.
        return None

    def _time_it_again(self, first: Verdict) -> None:
        """A first run may be slow only because it imports libraries. See, if there is time."""
        if self.patience.short_limit / 10 < first.seconds < self.patience.seconds / 8:
            self.judge.verdict(first.trial, self.patience.usual_limit)

    def _tiny_case(self, rng: np.random.Generator) -> Case:
        """A fair case with two retailers, or as few as there are DCs."""
        while True:
            case = self.draw(rng)
            while case.n > 2 and (smaller := next(case.smaller(), None)):
                case = smaller
            if case.fair_start(case.subject()) is not None:
                return case

    def _try(self, case: Case, limit: float | None = None) -> Verdict | None:
        """None if the case is unfair, or if the search's own time ran out during the run."""
        trial = self.judge.trial(case)
        if trial is None:
            return None
        limit = limit or self.patience.usual_limit
        allowed = min(limit, self.patience.left)
        verdict = self.judge.verdict(trial, allowed)
        if verdict.kind != STOPPED:
            return verdict
        # Many runs have ended, so the last one says nothing about the heuristic's speed.
        is_just_the_last = allowed < limit and self.patience.ended >= 10
        if not is_just_the_last:
            self.patience.note_stop(allowed)
        return verdict if allowed == limit else None

    # Searching

    def _climb(self, tries: int | None) -> Verdict | None:
        """The worst failure: a fault, or else a run that may be endless, or else an excess."""
        worst: Verdict | None = None
        suspects: list[Verdict] = []
        count = 0
        most = tries or math.inf
        while count < most and self._has_time(worst, suspects):
            verdict = self._try(self._next_case(worst, count))
            if verdict is None:
                continue
            count += 1
            if verdict.kind == STOPPED:
                suspects.append(verdict)
                continue
            if verdict.badness == math.inf:
                return verdict
            if worst is None or verdict.badness >= worst.badness:
                worst = verdict
            if worst.kind and most == math.inf:
                most = count + CLIMB
            done = max(SEARCH_SHARE * count / most, self.patience.used)
            self.report(done, f"{count:,} tried, the worst excess is {worst.badness:z,.2f}%")
        if self._may_be_endless(suspects):
            return min(suspects, key=lambda each: each.trial.case.n)
        return worst if worst and worst.kind else None

    def _next_case(self, worst: Verdict | None, count: int) -> Case:
        if worst and worst.badness > ROUNDING:
            share_of_draws = max(NEW_SHARE, 1 - count / WARM_UP)
            if self.rng.random() > share_of_draws:
                return worst.trial.case.varied(self.rng)
        return self.draw(self.rng)

    def _has_time(self, worst: Verdict | None, suspects: list[Verdict]) -> bool:
        used = self.patience.used
        if self._may_be_endless(suspects) and self.patience.ended >= FEW:
            return used < SUSPECT_SEARCH_SHARE and len(suspects) < MAX_SUSPECTS
        return used < (SEARCH_SHARE if worst and worst.kind else 1)

    def _may_be_endless(self, suspects: list[Verdict]) -> bool:
        return bool(suspects) and self.patience.is_far_slower(self.patience.long_limit)

    # Shrinking and confirming

    def _confirmed(self, worst: Verdict, shrink: bool) -> Verdict | None:
        found = self._on_a_fresh_copy(worst)
        if found is None or not shrink:
            return found
        kept_state = self.judge.keeps_state
        smallest = self._shrunk(found, until=1)
        if smallest is found:
            return found
        again = self._on_a_fresh_copy(smallest)
        if self.judge.keeps_state and not kept_state:  # Then the state may have misled it.
            return self._shrunk(found, until=1)
        return again or found

    def _on_a_fresh_copy(self, verdict: Verdict) -> Verdict | None:
        again = self.judge.on_a_fresh_copy(verdict)
        if again.kind not in ("", STOPPED):
            return again
        self.unrepeated = self.unrepeated or verdict
        return None

    def _endless(self, suspect: Verdict, shrink: bool) -> Verdict | None:
        """Give a run that was stopped all the time there is, on the smallest case that is slow."""
        # It is made smaller even if that is not wanted, to see how the time grows with the size.
        smallest = self._shrunk(suspect, until=SUSPECT_SHRINK_SHARE)
        suspect = smallest if shrink else suspect
        self.report(self.patience.used, "waiting for a slow run")
        again = self.judge.on_a_fresh_copy(suspect)
        if again.kind == STOPPED:
            assert again.limit is not None
            self.patience.note_stop(again.limit)
            return again if self.patience.shows_endless(again.limit) else None
        if again.seconds < suspect.seconds and self.judge.why_unrepeatable:
            self.unrepeated = self.unrepeated or suspect
        return again if again.kind else None

    def _shrunk(self, worst: Verdict, until: float) -> Verdict:
        """Take any simpler case that fails in the same way, until there is none."""
        least = KEEP * worst.badness
        tried = {worst.trial.case.key}
        cases = worst.trial.case.simpler()
        while self.patience.used < until and (case := next(cases, None)):
            if case.key in tried:
                continue
            tried.add(case.key)
            self.report(max(SEARCH_SHARE, self.patience.used), f"shrinking, n = {case.n}")
            verdict = self._try(case, worst.limit)
            if verdict and verdict.kind == worst.kind and verdict.badness >= least:
                worst = verdict
                cases = case.simpler()
        return worst
