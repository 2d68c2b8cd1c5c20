"""Whether a heuristic goes wrong on one case, and whether a fresh copy of it does so too."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...core.algorithms.algorithm import last
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.text import money, percent
from ...heuristics.iterative_relaxed import iterative_relaxed
from ..recording.heuristic import Heuristic
from ..recording.recorded_run import Run
from ..recording.recorder import record
from ..running.copying import copier
from ..running.subjects import Subject, instance_of
from .cases import DrawnCase
from .parts import Part

Case = DrawnCase | Part
"""What a search tries: a subject, and where and how a run on it begins."""
ROUNDING = 1e-6
"""An excess of fewer percent is none."""
NETWORK_ROUNDING = 0.01
"""The same for several DCs. It is the usual tolerance of `solve_network`."""
QUICK_TOLERANCE, QUICK_BUDGET = 1e-2, 1e5
"""For the plan that a try is measured against. Only a find gets a whole solve."""
EXCESS, STOPPED = "excess", "stopped"
"""Two kinds of verdict. Each error and each flag is a kind too, and "" means no failure."""


class Trial(NamedTuple):
    """A case as the heuristic is given it. `start` is None if it takes none."""

    case: Case
    subject: Subject
    start: Array | None


class Verdict(NamedTuple):
    """How one run went. `reason` is a sentence without its subject, such as "raises KeyError"."""

    trial: Trial
    seed: int
    kind: str
    reason: str
    step: int
    """The step that matters."""
    excess: float
    """NaN unless the run gave a true answer."""
    path: bytes | None
    """The costs of its steps, which tell it from another run. None if the clock cut them short."""

    @property
    def badness(self) -> float:
        return math.inf if math.isnan(self.excess) else self.excess


class Judge:
    """Runs a copy of a heuristic on a case, and says what is wrong."""

    def __init__(self, algorithm: Any, excess: float, warm_start: bool, stop_after: float) -> None:
        self._copy = copier(algorithm)
        self.heuristic = Heuristic(self._copy())
        self.excess = excess
        self.warm_start = warm_start
        self.stop_after = stop_after
        self.is_always_fresh = False
        """Whether each run gets a new copy. Otherwise they share one, as a user's runs would."""

    def trial(self, case: Case) -> Trial | None:
        """None if the case is unfair, or impossible with the user's own costs."""
        subject = case.subject()
        if subject is None:
            return None
        instance = instance_of(subject)
        needs_start = self.heuristic.needs_start
        if needs_start and self.warm_start:
            return Trial(case, subject, iterative_relaxed(instance, seed=case.seed).location)
        if not (needs_start or instance.has_own_costs):
            return Trial(case, subject, None)
        start = case.fair_start(subject)
        return None if start is None else Trial(case, subject, start if needs_start else None)

    def repeated(self, first: Verdict) -> Verdict | None:
        """The verdict of a fresh copy on the same trial, if it fails in just the same way."""
        again = self.verdict(first.trial, self.stop_after, is_confirming=True)
        return again if (again.kind, again.path) == (first.kind, first.path) else None

    def verdict(self, trial: Trial, limit: float, is_confirming: bool = False) -> Verdict:
        """How a run goes that is stopped after `limit` seconds."""
        is_fresh = is_confirming or self.is_always_fresh
        heuristic = Heuristic(self._copy()) if is_fresh else self.heuristic
        options = heuristic.options(trial.subject, {}, trial.case.seed, trial.start)
        run = record(trial.subject, heuristic, options, limit)
        if run.ending == "interrupt":
            raise KeyboardInterrupt
        kind, reason, step = _fault(run, limit)
        excess = math.nan
        if not kind:
            kind, reason, excess = self._excess(run, heuristic.policy(options), is_confirming)
            step = int(np.argmax(run.best == run.best[-1]))
        path = None if run.ending == "time limit" else run.costs.tobytes()
        return Verdict(trial, options.seed, kind, reason, step, excess, path)

    def _excess(self, run: Run, policy: str, is_thorough: bool) -> tuple[str, str, float]:
        """The kind of verdict on a true answer, its reason and its excess."""
        if isinstance(run.subject, Instance):
            best = last(solve.steps(run.subject, policy)).cost
            target = "the best found" if run.subject.has_own_costs else "the optimum"
            allowed = max(self.excess, ROUNDING)
        else:
            best = _best_plan_cost(run.subject, is_thorough)
            target = "the best plan known"
            allowed = max(self.excess, NETWORK_ROUNDING)
        cost = run.costs[-1]
        excess = float(100 * (cost / best - 1))
        reason = f"ends {percent(cost, best)} above {target}, {money(best)}."
        return EXCESS if excess > allowed else "", reason, excess


def _best_plan_cost(problem: Any, is_thorough: bool) -> float:
    """Any true plan that costs less shows an excess, so no proof is needed."""
    from ...network.solver import solve_problem

    networks = [solve_problem(problem, QUICK_TOLERANCE, budget=QUICK_BUDGET, progress=False)]
    if is_thorough:
        networks.append(solve_problem(problem, progress=False))
    if any(network.is_cut_short for network in networks):  # It has caught an interrupt.
        raise KeyboardInterrupt
    return min(network.cost for network in networks)


def _fault(run: Run, limit: float) -> tuple[str, str, int]:
    """The kind of fault, if there is one, with its reason and its step."""
    end = max(len(run.steps) - 1, 0)
    if run.ending == "error":
        return f"{str(run.error).partition(':')[0]} in {run.error_line}", f"raises {run.error}", end
    if run.steps and run.flags:
        step, kind, message = run.flags[0]
        return kind, f"is flagged at step {step:,}, {kind}. {message}", step
    if run.ending == "time limit":
        return STOPPED, f"was stopped after {limit:g} s.", end
    return "", "", end
