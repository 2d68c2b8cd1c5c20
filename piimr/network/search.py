"""The whole search: alternate, relocate, prove a bound, and restart where the prices point."""

import dataclasses
import math
from collections.abc import Iterable, Iterator

import numpy as np

from ..core.arrays import Array
from ..core.model.steps import Event
from ..core.text import money, percent, plural
from .alternation import alternate, trial_steps
from .costs import Costs, Facilities
from .exact import best_of, shortlist
from .limits.ascent import Ascent
from .limits.opening import assigner_for, completed, is_limited
from .proof import Proof
from .relocation import relocate
from .starts import MAX_DCS, drawn_dcs, first_count, random_plan
from .steps import BOUND, RESTART, NetworkStep

RELOCATION_WORK = 1e7
"""The most spent on relocation from a new start. More follows each round of the proof."""
RESTART_WORK = 3e7
"""The same with capacities, where each move takes far more work."""
ROUGH = 3e-3
"""While the number of DCs is still doubling, a round of alternation must save this share."""
WORK_PER_RETAILER = 8e4
"""The most in one branch and bound. It takes a loss that is flat over an area to need it."""
MAX_ROUNDS = 80
"""Of the proof, in one pass."""
RESTARTS = 6
"""Further tries at a better plan, if the proof stalls with a gap left."""
PAIRS, PAIRS_ANYWHERE = 20_000, 3_000
"""The most that HiGHS is given: where it can finish the proof, and where it can only search."""
PAIRS_WITH_CAPACITIES = 1_000
"""The same with capacities, besides one pair for each retailer."""
NODES = 200
"""Of HiGHS's own branch and bound."""
MAX_PAIRS = 200_000
"""Each further pass gives HiGHS more pairs and nodes, until it would get more pairs than this."""
IDLE_PASSES = 2
"""The search ends after this many passes in a row that close under 1% of the gap."""


class Search:
    """`steps()` runs the search. At any moment `best` is a plan and `bound` is proven.

    With an infinite `budget` of work, it makes pass after pass while it still gains.
    """

    def __init__(
        self,
        costs: Costs,
        tolerance: float,
        seed: int,
        budget: float,
        start: NetworkStep | None = None,
    ) -> None:
        problem = costs.problem
        self.costs = costs
        self._budget = budget
        self._rng = np.random.default_rng(seed)
        self._tolerance = 1e-9 if problem.dcs == 1 else tolerance  # As close as `solve`.
        self._worthwhile = min(self._tolerance / 100, 1e-5)  # A move must save this share.
        self.proof = Ascent(costs) if problem.has_capacities else Proof(costs, self._rng)
        self._proven = self.proof.bound
        self._stuck: NetworkStep | None = None
        self._highs_can_do_more = not problem.builds_anywhere
        self._tried: set[bytes] = set()

        if start is None:
            dcs, served_by = random_plan(costs, first_count(problem), self._rng)
        else:
            dcs, served_by = start.working, start.served_by
        is_final = first_count(problem) == problem.new_dcs
        self._opening = alternate(costs, dcs, self._worthwhile if is_final else ROUGH, served_by)
        self.best = dataclasses.replace(next(self._opening), evaluations=None)

    @property
    def bound(self) -> float:
        """No plan costs less. Not even rounding puts it above the cost of the best plan."""
        return min(self._proven, self.best.cost)

    @property
    def is_closed(self) -> bool:
        """Whether the gap is within the tolerance."""
        return self.best.cost <= self.bound * (1 + self._tolerance)

    @property
    def could_go_on(self) -> bool:
        """Whether a search that has ended with a gap might close it, if it could do more work."""
        return self._is_spent() or self._highs_can_do_more

    def steps(self) -> Iterator[NetworkStep]:
        """Every step, each with the bound proven so far."""
        yield from self._first_plan()
        yield from self._one_pass(0)
        if self._budget == math.inf:
            yield from self._further_passes()
        _, *polishing = alternate(self.costs, self.best.working, served_by=self.best.served_by)
        yield from self._noted(polishing)

    def _is_over(self) -> bool:
        return self.is_closed or self._is_spent()

    def _is_spent(self) -> bool:
        return self.costs.effort.work > self._budget

    def _noted(self, steps: Iterable[NetworkStep]) -> Iterator[NetworkStep]:
        for counted in steps:
            step = dataclasses.replace(counted, evaluations=None)  # A proof is not counted in them.
            if step.cost < self.best.cost:
                self.best = step
            yield dataclasses.replace(step, lower_bound=self.bound)

    def _first_plan(self) -> Iterator[NetworkStep]:
        """Alternate from the first DCs, and from twice as many while that saves. Then relocate."""
        costs = self.costs
        yield from self._noted([self.best])
        yield from self._noted(self._opening)
        count, most = first_count(costs.problem), min(costs.problem.new_dcs, MAX_DCS)
        if is_limited(costs):  # The limits may have added DCs.
            count = max(count, self._new_dcs())
        before = np.inf
        while count < most and self.best.cost < before and costs.effort.work < self._budget / 4:
            count = min(2 * count, most)
            before = self.best.cost
            yield from self._restart(drawn_dcs(costs, count, self._rng), "at random", roughly=True)
        yield from self._relocate_best(RELOCATION_WORK)

    def _new_dcs(self) -> int:
        return int(self.costs.problem.is_new(self.best.working.sites).sum())

    def _one_pass(self, number: int) -> Iterator[NetworkStep]:
        """Rounds of the proof until it stalls, then HiGHS and more restarts."""
        effort = self.costs.effort
        for _ in range(MAX_ROUNDS):
            if self._is_over() or self.proof.is_stalled:
                break
            began = effort.work
            yield self._proof_round()
            if not self._is_over():
                yield from self._restart_from_prices()
                yield from self._relocate_best((effort.work - began) / 2)
        if isinstance(self.proof, Ascent) and not self._is_over():
            yield from self._choose_with_highs(number, splits=True)
            yield from self._relocate_best(RESTART_WORK)
        if not self._is_over():
            yield from self._choose_with_highs(number)
        if isinstance(self.proof, Proof):  # With capacities, a random start is not worth its work.
            yield from self._restarts_at_random()

    def _restarts_at_random(self) -> Iterator[NetworkStep]:
        for _ in range(RESTARTS):
            if not self._is_over():
                dcs = drawn_dcs(self.costs, self._new_dcs(), self._rng)
                yield from self._restart(dcs, "at random", RELOCATION_WORK)

    def _further_passes(self) -> Iterator[NetworkStep]:
        number = idle_passes = 0
        while not self._is_over() and (idle_passes < IDLE_PASSES or self._highs_can_do_more):
            number += 1
            gap = self.best.cost - self.bound
            self.proof.resume()
            self._stuck = None  # Relocation samples its sites, so another try may succeed.
            yield from self._one_pass(number)
            has_gained = self.best.cost - self.bound < 0.99 * gap
            idle_passes = 0 if has_gained else idle_passes + 1

    # Better plans

    def _relocate(self, step: NetworkStep, budget: float) -> Iterator[NetworkStep]:
        return self._noted(relocate(self.costs, step, self._rng, self._worthwhile, budget))

    def _relocate_best(self, budget: float) -> Iterator[NetworkStep]:
        """Relocate from the best plan, unless that has been done to the end."""
        if self.best is not self._stuck:
            limit = self.costs.effort.work + budget
            yield from self._relocate(self.best, budget)
            if self.costs.effort.work < limit:
                self._stuck = self.best

    def _restart_from_prices(self) -> Iterator[NetworkStep]:
        dcs = completed(self.costs, self.proof.start())
        if dcs is not None and (not self.costs.problem.has_capacities or self._is_promising(dcs)):
            yield from self._restart(dcs, "where the prices point")

    def _is_promising(self, dcs: Facilities) -> bool:
        """Whether this start is new, and would beat the best plan if retailers could be split."""
        costs = self.costs
        order = dcs.sites.argsort()
        key = np.append(dcs.sites[order], dcs.intervals[order]).tobytes()
        if key in self._tried:
            return False
        self._tried.add(key)
        serving = assigner_for(costs, dcs).split().bound
        return bool(costs.sunk + costs.opening(dcs).sum() + serving < self.best.cost)

    def _restart(
        self,
        dcs: Facilities,
        where: str,
        budget: float = 0,
        roughly: bool = False,
        served_by: Array | None = None,
    ) -> Iterator[NetworkStep]:
        """Alternate from these DCs, then relocate within `budget`. A quick failure is one step."""
        enough = completed(self.costs, dcs)
        if enough is None:
            return
        trial = trial_steps(self.costs, enough, ROUGH if roughly else self._worthwhile, served_by)
        if not trial:
            return
        text = f"Start again with {plural(len(trial[0].locations), 'DC')} {where}: that costs "
        text += money(trial[0].cost)
        if budget or trial[-1].cost < self.best.cost * (1 - self._worthwhile):
            yield from self._noted([trial[0].then(Event.RESTART, RESTART, f"{text}."), *trial[1:]])
            yield from self._relocate(trial[-1], budget)
        else:
            text += f", and {money(trial[-1].cost)} after alternation. Go back."
            yield from self._noted([self.best.then(Event.LOOK, RESTART, text)])

    # Better bounds

    def _proof_round(self) -> NetworkStep:
        budget = min(WORK_PER_RETAILER * (100 + self.costs.problem.instance.n), self._budget / 2)
        bound = self.proof.tighten(self.best, budget)
        text = f"New prices prove a bound of {money(bound)}"
        if bound <= self.bound:
            text = f"New prices do not raise the bound of {money(self.bound)}"
        self._proven = max(self._proven, bound)
        return self._bound_step(text)

    def _bound_step(self, text: str) -> NetworkStep:
        text += f": the best plan is {percent(self.best.cost, self.bound)} above it."
        step = self.best.then(Event.SWEEP, BOUND, text)
        return dataclasses.replace(step, lower_bound=self.bound, prices=self.proof.prices)

    def _choose_with_highs(self, number: int, splits: bool = False) -> Iterator[NetworkStep]:
        """Choose among the facilities met. If they are all there are, that is a proof too.

        Pass `number` 0 is the first, and each one after it allows HiGHS more. With `splits`, HiGHS
        only chooses the DCs, as if retailers could be split between them.
        """
        costs, problem = self.costs, self.costs.problem
        most_pairs = self._first_pairs() * 2 ** min(number, 20)
        if most_pairs > MAX_PAIRS:
            self._highs_can_do_more = False
            return
        options = self.proof.pool if problem.builds_anywhere else costs.listed.with_each(costs.menu)
        short = shortlist(costs, options, self.proof.prices, self.best, most_pairs)
        is_complete = short.complete_below >= self.best.cost
        if not (is_complete or number or is_limited(costs)):
            return
        nodes = NODES * 4 ** min(number, 10)
        choice = best_of(costs, short, self.best.cost, nodes, self._tolerance / 2, splits)
        if is_complete and choice.is_finished:
            self._highs_can_do_more = False
        # The time may be up, but what HiGHS found in it is still to be used.
        with costs.effort.overtime():
            if len(choice.dcs):
                where = "as HiGHS chooses them"
                yield from self._restart(choice.dcs, where, served_by=choice.served_by)
        if not problem.builds_anywhere and choice.bound > self.bound:
            self._proven = choice.bound
            yield self._bound_step(f"HiGHS proves a bound of {money(self.bound)}")

    def _first_pairs(self) -> int:
        problem = self.costs.problem
        if problem.has_capacities:
            return problem.instance.n + PAIRS_WITH_CAPACITIES
        return PAIRS_ANYWHERE if problem.builds_anywhere else PAIRS
