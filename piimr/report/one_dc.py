"""The report on a Solution: one DC."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.algorithms.algorithm import last
from ..core.algorithms.optimum import solve
from ..core.arrays import Array
from ..core.geometry.weber import weber_points
from ..core.model.solution import Solution
from ..core.text import place, proof_text
from ..heuristics.baselines import gravity_first
from .periods import every
from .plan_warnings import absurd_intervals, dcs_in_water
from .report import Facts, Legs, Report
from .sampling import sampler
from .sensitivity import Trial, assumed_cells, variants
from .solution_facts import cost_parts, policy_of
from .tables import Table

if TYPE_CHECKING:
    import pandas as pd

SAMPLE = 2000
"""The most retailers in a solve that tries another value for an assumed cost."""
GRAVITY = "centre of gravity"
WEBER = "Weber point"
HEADERS = {
    "name": "Site",
    "interval": "Interval",
    "order_quantity": "Order quantity",
    "distance": "Distance",
    "cost": "Cost",
}


class OneDC(Report):
    """The figures behind the Plan of a Solution."""

    result: Solution

    @cached_property
    def legs(self) -> Legs:
        instance = self.instance
        location, intervals = self.result.location, self.result.intervals
        flows = np.append(instance.demand.sum(), instance.demand)
        lengths = instance.space.lengths(location)
        if not instance.has_supplier:
            lengths[0] = 0
        costs = cost_parts(instance, location, intervals)
        return Legs(["Distribution centre"], location[None], flows, intervals, lengths, costs)

    @property
    def policy(self) -> str:
        """The kind of intervals that the solution has, as `solve` names it."""
        return policy_of(self.result)

    @cached_property
    def weber_point(self) -> Array:
        """The point with the least demand times distance. The supplier has no weight in it."""
        return weber_points(self.instance.space, np.append(0, self.instance.demand))

    @cached_property
    def savings(self) -> dict[str, float]:
        points = {GRAVITY: gravity_first(self.instance).location, WEBER: self.weber_point}
        return {name: self.cost_at(point) - self.result.cost for name, point in points.items()}

    @cached_property
    def trials(self) -> list[Trial]:
        instance = self.instance
        if not assumed_cells(instance):
            return []
        here = self.result.location
        if instance.n > SAMPLE or not self.result.is_proven:
            # The error of a sample, or of a heuristic, must not be blamed on the assumed costs.
            sample = sampler(instance, SAMPLE)(instance)
            here = last(solve.steps(sample, self.policy)).location
        trials = []
        for cost, factor, variant in variants(instance, SAMPLE):
            best = last(solve.steps(variant, self.policy))
            staying = variant.cost(here, variant.best_intervals(here, self.policy))
            moves = variant.space.between(here, best.location) * self.road_factor
            extra_percent = max(100 * (staying / best.cost - 1), 0)
            trials.append(Trial(cost, factor, moves, extra_percent, dcs=1))
        return trials

    def cost_at(self, points: Array) -> float:
        return self.instance.cost(points, self.instance.best_intervals(points, self.policy))

    def ranking(self, names: list[str], points: list[Array]) -> "pd.DataFrame":
        """What a DC at each of these points costs, with the cheapest first."""
        import pandas as pd

        best = self.result
        costs = np.array([self.cost_at(point) for point in points])
        away = np.array([self.instance.space.between(point, best.location) for point in points])
        ranking = pd.DataFrame({"name": names, "cost": costs, "extra": costs - best.cost})
        ranking["extra_percent"] = 100 * ranking["extra"] / best.cost
        ranking["distance"] = away * self.road_factor
        return ranking.sort_values("cost", kind="stable", ignore_index=True)

    def nearest(self) -> tuple[str, float]:
        """The name of the site nearest the DC, and its distance."""
        first = 0 if self.instance.has_supplier else 1
        site = first + int(self.legs.lengths[first:].argmin())
        return self.instance.name(site), float(self.legs.lengths[site]) * self.road_factor

    def suppliers(self) -> list[tuple[str, Array]]:
        if not self.instance.has_supplier:
            return []
        return [(self.instance.name(0), self.instance.locations[0])]

    def warnings(self) -> list[str]:
        absurd = absurd_intervals(self.instance, self.result.intervals[1:])
        in_water = dcs_in_water(self.instance, self.legs.dc_names, self.legs.locations)
        return [*self.instance.warnings, *absurd, *in_water]

    def options(self) -> dict[str, Any]:
        return {"algorithm": self.result.algorithm, "policy": self.policy} | self.given

    def summary(self, compare: bool) -> Facts:
        facts = [*self._location_facts(), *self.cost_facts(), ("Proof", self._proof())]
        if compare:
            facts += self.guess_facts(SAMPLE) + self._saving_facts()
        if self.within is not None:
            facts.append(self.coverage_fact())
        return [*facts, self.delivery_fact(), *self._interval_facts()]

    def _location_facts(self) -> Facts:
        space = self.instance.space
        name, distance = self.nearest()
        near = f"{distance:,.2f} {self.unit} from {name}" if distance else f"at {name}"
        facts = [("Location", f"{place(self.result.location, space.geographic)}, {near}")]
        facts += [("Town", f"{town} ({km:,.1f} km from its centre)") for town, km in self.towns]
        return facts

    def _proof(self) -> str:
        if self.result.lower_bound is None:
            return f"none: {self.result.algorithm} gives no lower bound"
        return proof_text(self.result.cost, self.result.lower_bound)

    def _saving_facts(self) -> Facts:
        space = self.instance.space
        apart = space.between(self.weber_point, self.result.location) * self.road_factor
        where = place(self.weber_point, space.geographic)
        weber = f"{where} by demand alone, {self.length(apart)} away"
        return [
            ("Saving", f"{self.saving_text(GRAVITY)} over a DC at the centre of gravity"),
            ("Weber point", f"{weber}; the plan saves {self.saving_text(WEBER)} over it"),
        ]

    def _interval_facts(self) -> Facts:
        facts = [("DC orders", f"every {every(self.instance, self.result.intervals[0])}")]
        if self.policy == "free-base" and self.result.base_period:
            facts.append(("Base period", every(self.instance, self.result.base_period)))
        if self.policy == "power-of-two":
            facts += self.calendar_facts()
        return facts

    def answer(self) -> dict[str, Any]:
        fields = "location", "intervals", "cost", "lower_bound", "base_period"
        answer = {field: getattr(self.result, field) for field in fields}
        return answer | {"weber_point": self.weber_point}

    def tables(self, most: int) -> list[Table]:
        return [self.table(HEADERS, range(self.instance.n + 1), most)]
