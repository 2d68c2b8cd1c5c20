"""Whether a heuristic goes wrong on one case, and whether a fresh copy of it does so too."""

import contextlib
import math
import time
from typing import NamedTuple

import numpy as np

from ...core.algorithms.algorithm import last
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.text import listed, money, percent
from ...heuristics.iterative_relaxed import iterative_relaxed
from ...network.problem import Problem
from ...network.solver import solve_problem
from ..recording.heuristic import Heuristic
from ..recording.recorded_run import Run
from ..recording.recorder import record
from ..running.seeding import Options
from ..running.subjects import Subject, instance_of
from .cases import Case
from .kept_state import KeptState
from .patience import Patience

ROUNDING = 1e-6
"""An excess of fewer percent is none."""
NETWORK_ROUNDING = 0.01
"""The same for several DCs. It is the usual tolerance of `solve_network`."""
QUICK_TOLERANCE, QUICK_BUDGET = 1e-2, 1e5
"""For the plan that a try is measured against. Only a find gets a whole solve."""
MAX_CACHES_TRIED = 8
EXCESS, STOPPED = "excess", "stopped"
"""Two kinds of verdict. Each error and each flag is a kind too, and "" means no failure."""


class Trial(NamedTuple):
    """A case as the heuristic is given it. `start` is None if it takes none."""

    case: Case
    subject: Subject
    start: Array | None
    options: Options


class Verdict(NamedTuple):
    """How one run went. `reason` is a sentence without its subject, such as "raises KeyError"."""

    trial: Trial
    kind: str
    reason: str
    step: int
    """The step that matters."""
    excess: float
    """NaN unless the run gave a true answer."""
    seconds: float
    limit: float | None
    """If the run was stopped: a time limit within which it shows the same again."""
    path: bytes
    """The costs of its steps, which tell it from another run."""

    @property
    def badness(self) -> float:
        return math.inf if math.isnan(self.excess) else self.excess

    def repeats(self, other: "Verdict") -> bool:
        """Whether it is the same run. Runs that were stopped can have different lengths."""
        was_stopped = self.limit is not None or other.limit is not None
        return self.kind == other.kind and (was_stopped or self.path == other.path)


class Judge:
    """Runs a heuristic on a case and says what is wrong."""

    def __init__(
        self, heuristic: Heuristic, state: KeptState, excess: float, warm: bool, patience: Patience
    ) -> None:
        self.heuristic = heuristic
        self.state = state
        self.excess = excess
        self.warm_start = warm
        self.patience = patience
        self.keeps_state = False
        """Once this is known, every run is made on a fresh copy."""
        self.why_unrepeatable = ""
        """A sentence, once a run on a fresh copy has differed from the search's."""
        self._has_tried_caches = False

    def trial(self, case: Case) -> Trial | None:
        """None if the case is unfair."""
        subject = case.subject()
        start = None
        if self.heuristic.needs_start and self.warm_start:
            start = iterative_relaxed(instance_of(subject), seed=case.seed).location
        elif self.heuristic.needs_start:
            start = case.fair_start(subject)
            if start is None:
                return None
        return Trial(case, subject, start, self._options(subject, case.seed, start))

    def _options(self, subject: Subject, seed: int, start: Array | None) -> Options:
        return self.heuristic.options(subject, {}, seed, start)

    def verdict(self, trial: Trial, limit: float) -> Verdict:
        with self.state.fresh() if self.keeps_state else contextlib.nullcontext():
            return self._verdict(trial, limit)

    # A second look

    def on_a_fresh_copy(self, first: Verdict) -> Verdict:
        """The verdict of a fresh copy on the same trial. If it differs, the cause is noted."""
        limit = self.patience.long_limit
        if first.kind != STOPPED:
            limit = first.limit or max(limit, 4 * first.seconds)
            self._find_caches(first, limit)
        with self.state.fresh():
            again = self._verdict(first.trial, limit, is_thorough=True)
        was_only_slow = first.kind == STOPPED and again.seconds > first.seconds
        if not (again.repeats(first) or was_only_slow or self.why_unrepeatable):
            self._find_the_cause(again, limit)
        return again

    def _find_caches(self, first: Verdict, limit: float) -> None:
        """Runs before this search may have filled a cache. If it is emptied, a run fills it."""
        if self._has_tried_caches:
            return
        self._has_tried_caches = True
        for container in self.state.may_be_caches()[:MAX_CACHES_TRIED]:
            if first.seconds > max(self.patience.left / 4, self.patience.short_limit):
                return
            with self.state.fresh():
                container.value.clear()
                run, _ = self._run(first.trial, min(limit, self.patience.usual_limit))
                is_filled = len(container.value) > 0
            # Emptying a cache does no harm. If a new fault appears, it probably held settings.
            fault = _fault(run)[0]
            is_harmless = fault in ("", first.kind) or (first.kind != EXCESS and not run.error)
            if is_filled and is_harmless:
                self.state.caches.append(container)

    def _find_the_cause(self, fresh: Verdict, limit: float) -> None:
        """Two fresh copies do the same if the cause was in the data that they put back."""
        changed = [f"`{name}`" for name in self.state.changed()]
        with self.state.fresh():
            self.keeps_state = self._verdict(fresh.trial, limit, is_thorough=True).repeats(fresh)
        if self.keeps_state and changed:
            cause = f"keeps state between runs (they changed {listed(changed, 4)})"
        elif self.keeps_state:
            cause = "keeps state between runs, or draws random numbers without its `seed`"
        else:
            cause = (
                "does not repeat its runs: it depends on the clock, draws random numbers without "
                "its `seed`, or keeps state between runs in a file or a library"
            )
        self.why_unrepeatable = f"{self.heuristic.label} {cause}."

    # One run

    def _run(self, trial: Trial, limit: float) -> tuple[Run, float]:
        """The run and its seconds. It gets new options, since a run may change its start."""
        options = self._options(trial.subject, trial.case.seed, trial.start)
        began = time.monotonic()
        run = record(trial.subject, self.heuristic, options, limit)
        if run.ending == "interrupt":
            raise KeyboardInterrupt
        return run, time.monotonic() - began

    def _verdict(self, trial: Trial, limit: float, is_thorough: bool = False) -> Verdict:
        run, seconds = self._run(trial, limit)
        if run.ending == "answer":
            self.patience.note_answer(seconds)
        kind, reason, step = _fault(run)
        excess = math.nan
        if not kind:
            kind, reason, excess = self._excess(trial, run.costs[-1], is_thorough)
            step = int(np.argmax(run.best == run.best[-1]))
        enough = None
        if kind == STOPPED:
            enough = limit
        elif run.ending == "time limit":  # It was flagged before it was stopped.
            enough = min(limit, self.patience.short_limit + 4 * float(run.seconds[step]))
        return Verdict(trial, kind, reason, step, excess, seconds, enough, run.costs.tobytes())

    def _excess(self, trial: Trial, cost: float, is_thorough: bool) -> tuple[str, str, float]:
        """The kind of verdict on a true answer, its reason and its excess."""
        if isinstance(trial.subject, Problem):
            best = _best_plan_cost(trial.subject, is_thorough)
            target = "the best plan known"
            allowed = max(self.excess, NETWORK_ROUNDING)
        else:
            best = last(solve.steps(trial.subject, self.heuristic.policy(trial.options))).cost
            target = "the optimum"
            allowed = max(self.excess, ROUNDING)
        excess = float(100 * (cost / best - 1))
        reason = f"ends {percent(cost, best)} above {target}, {money(best)}."
        return EXCESS if excess > allowed else "", reason, excess


def _best_plan_cost(problem: Problem, is_thorough: bool) -> float:
    """Any true plan that costs less shows an excess, so no proof is needed."""
    networks = [solve_problem(problem, QUICK_TOLERANCE, budget=QUICK_BUDGET, progress=False)]
    if is_thorough:
        networks.append(solve_problem(problem, progress=False))
    if any(network.is_cut_short for network in networks):  # It has caught an interrupt.
        raise KeyboardInterrupt
    return min(network.cost for network in networks)


def _fault(run: Run) -> tuple[str, str, int]:
    """The kind of fault, if there is one, with its reason and its step."""
    end = max(len(run.steps) - 1, 0)
    if run.ending == "error":
        return (
            f"{run.error_type} in {run.error_line}",
            f"raises {run.error}",
            end,
        )
    flags = run.flags if run.steps else []
    if run.ending == "time limit":  # Its last step is no answer, so it is not judged as one.
        flags = [flag for flag in flags if flag.step < end]
    if flags:
        step, kind, message = flags[0]
        return kind, f"is flagged at step {step:,}, {kind}. {message}", step
    return (STOPPED, "was stopped.", end) if run.ending == "time limit" else ("", "", end)
