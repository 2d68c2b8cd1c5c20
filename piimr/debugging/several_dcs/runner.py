"""The steps of a heuristic for several DCs: the plans that it yields, or else asks about."""

import copy
import functools
import inspect
import itertools
import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError
from ...core.model.solution import Solution
from ...core.model.steps import Event, Step
from ...core.text import money, plural
from ...network.problem import Problem
from ...network.starts import sites_at
from ...network.steps import NetworkStep
from ..one_dc.answers import is_optimiser_result, optimiser_remark, shape_of
from ..reading.variables import Context
from ..running.claims import SAME_COST, WRONG_COST, difference, is_right, optimiser_difference
from ..running.effort import HOW_TO_COUNT_PLANS
from ..running.runner import Runner
from .checks import PlanChecks
from .plans import PlanStep, checked_plan, parts_of, plan_at

MAX_REMEMBERED = 2_000
"""Plans whose cost is kept, since a search often asks about the same plan again."""
PLAN_BYTES = 1_000
"""What a plan takes besides its assignment."""


class PlanRunner(Runner):
    """Runs a heuristic on a network's problem."""

    how_to_count = HOW_TO_COUNT_PLANS

    def _prepare(self, problem: Problem) -> None:
        self.problem = problem
        self.checks = PlanChecks(problem)
        self._is_listening = False
        self._latest: PlanStep | None = None
        """The plan that it evaluated last."""
        self._remembered = functools.lru_cache(MAX_REMEMBERED)(functools.partial(_plan_of, problem))

    def __deepcopy__(self, memo: Any) -> Any:
        """A library may copy its state with `cost` in it. That copy must be counted too."""
        return self

    def size_of(self, step: NetworkStep) -> int:
        is_shared = self.last is not None and step.served_by is self.last.served_by
        return 0 if is_shared else PLAN_BYTES + step.served_by.nbytes

    def _declared_steps(self) -> Iterator[NetworkStep]:
        effort = self.effort
        for step in self.heuristic.function(self.problem, **self.options):
            if step.evaluations:
                if effort.improves(step.evaluations, step.cost):
                    effort.best = step
                effort.spend(step.evaluations - effort.evaluations)
            yield step

    def _stop_listening(self) -> None:
        self._is_listening = False

    # What it yields and returns

    def _call(self) -> None:
        if "cost" in self.heuristic.parameters:
            self.options.setdefault("cost", self.cost)
        self._is_listening = True
        result = self.heuristic.function(self.instance, **self.options)
        if isinstance(result, Iterator) and not _yields_plans(result):
            result = self._points_or_plans(result)
        self._stop_listening()
        if isinstance(result, Iterator):
            result = self._follow(result)
            if result is None and self.count:
                return
        if result is None:
            raise InputError(
                f"{self.name} gave no plan",
                "yield or return the DCs' locations, such as [(20, 30), (70, 50)]",
            )
        seconds = self._elapsed()
        self.line = None
        answer = self._given(result, (None, {}), "returns", Event.DONE)
        self._take(answer, self.effort.evaluations, seconds)
        self._deadline = math.inf
        self._resume(seconds)

    def _points_or_plans(self, items: Iterator[Any]) -> Any:
        """A list if the items are single points, as in `zip(xs, ys)`; or else the same items."""
        first = list(itertools.islice(items, 1))
        if first and shape_of(first[0]) == (2,) and self.problem.dcs != 1:
            return [*first, *items]
        return itertools.chain(first, items)

    def _yielded(self, value: Any, generator: Any) -> PlanStep:
        context = self._context_of(generator)
        self.line = context[0]
        step = self._given(value, context, "yields", Event.MOVE if self.count else Event.START)
        self.cycles.see(self.count, (step.given.tobytes(), step.served_by.tobytes()))
        return step

    def _given(self, value: Any, context: Context, verb: str, event: Event) -> PlanStep:
        """The step for a plan that the heuristic has given, with any cost that it claims."""
        if isinstance(value, Step | Solution):
            raise InputError(
                f"{self.name} gave a {type(value).__name__}, which is for one DC",
                "give the DCs' locations, such as [(20, 30), (70, 50)], or leave dcs out",
            )
        parts = parts_of(value)
        plan = self._remembered(*self._checked(parts.locations, parts.assignment))
        if parts.cost is not None and not plan.faults and not is_right(parts.cost, plan.cost):
            plan = self._with_another_cost(plan, parts.cost, value)
        text = self._sentence(verb, plan)
        if is_optimiser_result(value):
            text += optimiser_remark(value)
        return _changed(plan, explanation=text, event=event, line=context[0], watch=context[1])

    def _with_another_cost(self, plan: PlanStep, claimed: float, value: Any) -> PlanStep:
        """The plan that the claimed cost is right for, if there is one; or else a fault."""
        if not plan.has_own_assignment:
            nearest = self._with_the_nearest_dcs(plan)
            for other in (nearest, self.effort.best, self._latest):
                if other is None or other.faults or not np.array_equal(other.given, plan.given):
                    continue
                if is_right(claimed, other.cost):
                    return other
        describe = optimiser_difference if is_optimiser_result(value) else difference
        message = describe(claimed, plan.cost)
        if not plan.has_own_assignment:
            message += (
                " Z has the best assignment and intervals that piimr finds. For your own "
                "assignment, give (locations, assignment, cost)."
            )
        return _changed(plan, faults={WRONG_COST: message})

    def _with_the_nearest_dcs(self, plan: PlanStep) -> PlanStep | None:
        """Many heuristics send each retailer to its nearest DC, which is not always the best."""
        problem = self.problem
        if problem.distances is None:
            lengths = problem.retailers.lengths(plan.given)
        else:
            lengths = problem.site_lengths[sites_at(problem, plan.given)]
        try:
            return self._remembered(plan.given.tobytes(), lengths.argmin(axis=0).tobytes())
        except InputError:
            return None

    # What it asks

    def cost(self, locations: ArrayLike, assignment: ArrayLike | None = None) -> float:
        """The cost with DCs at these locations, with the best intervals.

        By default each retailer goes to the DC that makes the plan cheapest. A plan that breaks a
        limit has an infinite cost.
        """
        if assignment is None:
            locations, assignment, _ = parts_of(locations)
        key = self._checked(locations, assignment)
        self.effort.spend(1)
        try:
            plan = self._remembered(*key)
        except InputError:
            if self.problem.distances is None:
                raise
            return math.inf  # It needs a distance that is blank, so there is no plan to show.
        cost = math.inf if plan.faults else plan.cost
        if self.effort.improves(self.effort.evaluations, cost):
            self.effort.best = plan
        self._latest = plan
        if self._is_listening:
            seconds = self._elapsed()
            line, watch = self._context_at(sys._getframe(1))
            facts = {"event": self._probe_event(cost), "line": line, "watch": watch}
            text = self._sentence("evaluates", plan)
            probe = _changed(plan, explanation=text, is_probe=True, **facts)
            self._take(probe, self.effort.evaluations, seconds)
            self._resume(seconds)
        return cost

    def _checked(self, locations: Any, assignment: Any) -> tuple[bytes, bytes | None]:
        """The plan as the key under which it is remembered."""
        name = f"The plan of step {self.count}"
        points, served_by = checked_plan(self.problem, name, locations, assignment)
        return points.tobytes(), None if served_by is None else served_by.tobytes()

    def _sentence(self, verb: str, plan: PlanStep) -> str:
        if not plan.keeps_the_limits:
            return f"It {verb} a plan that would cost {money(plan.cost)} if there were no limits."
        text = f"It {verb} a plan that costs {money(plan.cost)}"
        if self.last is not None and self.last.keeps_the_limits:
            change = plan.cost - self.last.cost
            if abs(change) > SAME_COST * plan.cost:
                direction = "more" if change > 0 else "less"
                text += f": {money(abs(change))} {direction} than the last"
        return f"{text}.{self._left_out(plan)}"

    def _left_out(self, plan: PlanStep) -> str:
        """A sentence with a space before it, if some of the DCs that were given are not built."""
        unused = len(plan.given) - len(plan.locations)
        if not unused:
            return ""
        dcs = f"{unused:,} of its {plural(len(plan.given), 'DC')}"
        if plan.has_own_assignment:
            return f" piimr leaves out {dcs}, where its assignment sends no retailer."
        return (
            f" piimr leaves out {dcs}, because the plan is cheaper that way. To have your own "
            "assignment evaluated, give (locations, assignment)."
        )


def _yields_plans(items: Iterator[Any]) -> bool:
    """Whether it comes from a function with `yield`, and not from `zip`, `map` or an expression."""
    return inspect.isgenerator(items) and items.gi_code.co_name != "<genexpr>"


def _plan_of(problem: Problem, locations: bytes, assignment: bytes | None) -> PlanStep:
    """`plan_at` with its arrays as bytes, which a cache can use as keys."""
    points = np.frombuffer(locations).reshape(-1, 2)
    served_by = None if assignment is None else np.frombuffer(assignment, dtype=int)
    return plan_at(problem, points, served_by)


def _changed(plan: PlanStep, **changes: Any) -> PlanStep:
    """A copy that shares the plan's arrays. It is quicker than `dataclasses.replace`."""
    step = copy.copy(plan)
    vars(step).update(changes)
    return step
