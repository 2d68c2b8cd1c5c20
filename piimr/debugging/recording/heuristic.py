"""One face for whatever is passed as an algorithm: ours, or any callable of a user's."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...core.model.instance import Instance
from ..one_dc.runner import OneDcRunner
from ..running.claims import SAME_COST
from ..running.deadline import STOP_AFTER, OutOfTime, within
from ..running.description import Description
from ..running.effort import Effort, Improvements
from ..running.runner import Keeper, Runner
from ..running.subjects import Subject

FIRST_STEP = 1.0
"""Seconds that a check of the options waits for the first step."""


class Outcome(NamedTuple):
    """How a run ended. If it failed, `error` says why, `cost` is NaN and there is no `answer`.

    `cost` is the true cost, even if the heuristic rounded it. If the effort is unknown,
    `evaluations` is NaN and there are no `improvements`. `ending` is "answer", "budget", "error"
    or "time limit". A run that ends with a faulty answer has the first.
    """

    answer: Any
    cost: float
    steps: int
    evaluations: float
    seconds: float
    error: str
    ending: str = "error"
    improvements: Improvements = ()


class Heuristic(Description):
    """A callable of an instance that yields steps or returns an answer, ready to run."""

    def runner(
        self,
        subject: Subject,
        options: Mapping[str, Any],
        keeper: Keeper,
        max_evaluations: int | None = None,
    ) -> Runner:
        """What runs it once on this subject."""
        self.check_kind(subject)
        effort = Effort(max_evaluations)
        if isinstance(subject, Instance):
            return OneDcRunner(subject, self, options, keeper, effort)
        from ..several_dcs.runner import PlanRunner

        return PlanRunner(subject, self, options, keeper, effort)

    def check_options(self, subject: Subject, options: Mapping[str, Any]) -> None:
        """Raise the InputError that a declared algorithm has before its first step.

        That is the caller's mistake, and must not be shown as a fault of the algorithm.
        """
        self.check_kind(subject)
        if self.declaration is None or self.places_several:
            return
        try:
            within(FIRST_STEP, lambda: next(self.function.steps(subject, **options)))
        except InputError:
            raise
        except (Exception, OutOfTime):  # The whole run will show any other fault, with its line.
            pass

    def attempt(
        self,
        subject: Subject,
        options: Mapping[str, Any],
        stop_after: float = STOP_AFTER,
        max_evaluations: int | None = None,
    ) -> Outcome:
        """Run it and check its answer. Only an interrupt passes through.

        A run that reaches `max_evaluations` ends there, with the best solution that it evaluated.
        """
        runner = self.runner(subject, options, Keeper(), max_evaluations)
        runner.run(stop_after)
        if runner.ending == "interrupt":
            raise KeyboardInterrupt
        if runner.error:
            error = " ".join(runner.error.split())
        else:
            error = " ".join(runner.checks.faults(runner.last).values())
        effort = runner.effort
        cost = math.nan if error else runner.checks.true_costs([runner.last]).item()
        if cost < effort.least * (1 - SAME_COST):  # It did not evaluate its own answer.
            effort.improves(effort.evaluations, cost)
        return Outcome(
            answer=None if error else runner.last,
            cost=cost,
            steps=runner.count,
            evaluations=math.nan if runner.unknown_effort else effort.evaluations,
            seconds=runner.seconds,
            error=error,
            ending=runner.ending,
            improvements=runner.improvements,
        )


def labelled(algorithms: Any) -> dict[str, Any]:
    """Algorithms by label, from a dict, a list or a single one."""
    if isinstance(algorithms, Mapping):
        pairs = [(str(label), function) for label, function in algorithms.items()]
    elif isinstance(algorithms, Iterable) and not isinstance(algorithms, str):
        pairs = [(Heuristic(each).label, each) for each in algorithms]
    else:
        pairs = [(Heuristic(algorithms).label, algorithms)]
    if not pairs or len(dict(pairs)) < len(pairs):
        raise InputError(
            "algorithms is empty or repeats a name",
            "give a dict of labels to functions",
            argument="algorithms",
        )
    return dict(pairs)
