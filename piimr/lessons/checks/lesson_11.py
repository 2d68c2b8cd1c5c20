"""The exercises of notebooks 11, 11b and 11c: several DCs."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...core.algorithms.algorithm import last
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import money, percent, place, plural
from ...debugging.recording.heuristic import STOP_AFTER, Heuristic
from ...debugging.recording.recorder import record
from ...debugging.running.subjects import random_start
from ...debugging.several_dcs.plans import BLANK
from ...io.examples import example
from ...network.given import evaluate
from ...network.heuristics import cooper
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_problem
from ..answers import Hint, Untried, as_numbers, result_of
from ..marking import Trial, expect_function, expect_number, numbers_text
from .counterexamples import as_instance_and_start, as_points


@cache
def _solved(instance: Instance, dcs: int) -> Network:
    return solve_problem(Problem(instance, dcs), 3e-4, progress=False)


def _end_of_cooper(instance: Instance, start: Array) -> Any:
    try:
        return last(cooper(Problem(instance, len(start)), start))
    except InputError as error:
        raise Hint(str(error)) from None


# 11. How many DCs, and where?


def exercise_1(answer: Any) -> str:
    """The cost of a DC above which one American DC is cheaper than two."""
    cities = example("us-cities")
    one, two, three = (_solved(cities, dcs).cost for dcs in (1, 2, 3))
    mistakes = {
        "That is half of what the second DC saves. Both plans pay for the first DC, so the second "
        "DC may cost as much as the whole saving.": (one - two) / 2,
        "That is what the third DC saves. What does the second save?": two - three,
        "That is what the second and the third DC save together.": one - three,
        "The sign is wrong. Subtract the cost with two DCs from the cost with one.": two - one,
    }
    advice = "Solve with `dcs=1` and with `dcs=2`. What does the second DC save?"
    expect_number(answer, one - two, mistakes, otherwise=advice, digits=2)
    return f"The third DC saves much less: about {round(two - three, -3):,.0f}."


MARGIN = 5
"""A start may be this many degrees outside the rectangle around the sites."""


def exercise_2(answer: Any) -> str:
    """A start from which Cooper's alternation ends above the cost of the best single DC."""
    stores = example("stores")
    start = as_points(getattr(answer, "start", answer), 3)  # The explorer itself will do too.
    if not _is_on_the_map(start, stores):
        if _is_on_the_map(start[:, ::-1], stores):
            raise Hint("Swap the two numbers of each point: a point is (longitude, latitude).")
        raise Hint(
            "At least one point is far from Spain. A point is (longitude, latitude), and "
            "longitudes to the west are negative: Madrid is at about (-3.7, 40.4)."
        )
    end, single = _end_of_cooper(stores, start), solve(stores)
    if len(end.locations) == 1:
        raise Hint("From there only one DC is left. Give each DC some stores that are near it.")
    if end.cost <= single.cost:
        raise Hint(
            f"From there it ends at {money(end.cost)}, and the best single DC costs "
            f"{money(single.cost)}. A DC is wasted if it stays with a few remote stores. "
            "Try one ring on Palma, one in the far north-west, and one near Madrid."
        )
    return (
        f"It is stuck with {plural(len(end.locations), 'DC')}, which cost "
        f"{percent(end.cost, single.cost)} more than the best single DC."
    )


def _is_on_the_map(points: Array, instance: Instance) -> bool:
    lowest = instance.locations.min(axis=0) - MARGIN
    highest = instance.locations.max(axis=0) + MARGIN
    return bool(((lowest <= points) & (points <= highest)).all())


# 11b. Is k-means good enough?

ALLOWED_GAP = 0.015
"""A plan passes if it is at most this share above the lower bound."""
SMALLEST_SAVING = 1e-4
"""A plan also passes if no swap saves more than this share of its cost."""


class Case(NamedTuple):
    """A problem for the student's heuristic. `code` is the Python that makes its instance."""

    instance: Instance
    code: str
    dcs: int


def _cases() -> list[Case]:
    stores, europe = example("stores"), example("europe-cities")
    flat = random_instance(12, 1, "euclidean", coordinates=(0, 15), distance_cost=900)
    flat_code = 'piimr.random_instance(12, 1, "euclidean", coordinates=(0, 15), distance_cost=900)'
    return [
        Case(stores, 'piimr.example("stores")', 3),
        Case(stores, 'piimr.example("stores")', 2),
        Case(europe, 'piimr.example("europe-cities")', 2),
        Case(flat, flat_code, 4),
    ]


def exercise_3(answer: Any) -> str:
    """A heuristic that ends near the lower bound, or at a plan that no swap improves."""
    if not callable(answer):
        raise Hint("Give the function itself: write its name, with no brackets after it.")

    def by_position(instance: Instance, start: Array, cost: Any) -> Any:
        return answer(instance, start, cost)

    is_renamed = _has_renamed_arguments(answer)
    gaps = []
    for case in _cases():
        try:
            gaps.append(_gap_of_a_good_run(by_position if is_renamed else answer, case))
        except Hint as hint:
            if is_renamed:
                advice = "To watch it, name its arguments `instance, start, cost`."
                raise Hint(f"{hint}\n{advice}") from None
            name = getattr(answer, "__name__", "")
            if not name.isidentifier():  # A lambda or a partial function has no name to call.
                name = "my_heuristic"
            raise Hint(
                f"{hint}\nTo see that run, put this line in a cell:\n"
                f"`piimr.explore({case.code}, {name}, dcs={case.dcs})`"
            ) from None
    return f"Its gaps to the lower bounds are {', '.join(gaps)}."


def _has_renamed_arguments(function: Any) -> bool:
    """Whether it needs the exercise's three arguments, but `start` or `cost` has another name."""
    parameters = Heuristic(function).parameters
    needed = [name for name, each in parameters.items() if each.default is each.empty]
    if len(needed) != 2 or "dcs" in needed:
        return False
    return not set(needed) <= {"start", "cost", "seed"}


def _gap_of_a_good_run(function: Any, case: Case) -> str:
    """Run the heuristic, and return its gap as a text. A run that does not pass raises a Hint."""
    best = _solved(case.instance, case.dcs)
    problem, bound = best.problem, best.lower_bound
    assert bound is not None
    heuristic = Heuristic(function)
    options = heuristic.options(problem, {}, 0, random_start(problem, 0))
    run = result_of(record, problem, heuristic, options, STOP_AFTER, seconds=np.inf)
    if run.error and run.error.endswith(BLANK):
        raise Untried
    if run.error:
        raise Hint(run.error)
    end = run.steps[-1]
    gap = percent(end.cost, bound)
    if end.cost <= (1 + ALLOWED_GAP) * bound:
        return gap
    cost, swap = min(_swaps(problem, end.locations))
    if cost >= (1 - SMALLEST_SAVING) * end.cost:
        return gap
    faults = [
        f"It ends {gap} above the lower bound, which is more than {ALLOWED_GAP:.1%}.",
        f"One swap would still save {money(end.cost - cost)}: {swap}.",
    ]
    if run.costs.min() <= (1 + ALLOWED_GAP) * bound:
        faults.append("An earlier step had a plan that is good enough. End with the best plan.")
    raise Hint(" ".join(faults))


def _swaps(problem: Problem, locations: Array) -> Iterator[tuple[float, str]]:
    """The cost after each way to move one DC to a retailer's site, and that move in words."""
    instance = problem.instance
    for site in range(1, instance.n + 1):
        target = instance.locations[site]
        name = instance.name(site)
        for dc, location in enumerate(locations):
            moved = locations.copy()
            moved[dc] = target
            where = place(location, instance.space.geographic)
            yield evaluate(problem, moved).cost, f"move the DC at {where} to {name}"
        if len(locations) < problem.new_dcs:
            yield evaluate(problem, [*locations, target]).cost, f"put an unused DC at {name}"


COOPER_EXCESS = 10
"""In exercise 4, Cooper's alternation must end more than this many percent above the best plan."""
MOST_RETAILERS = 6


def exercise_4(answer: Any) -> str:
    """A small instance and three starting points from which Cooper's alternation fails."""
    instance, start = as_instance_and_start(answer)
    if start is None:
        raise Hint("Give the start too: a pair `(instance, start)`, or the whole counterexample.")
    points = as_points(start, 3)
    if instance.n > MOST_RETAILERS:
        raise Hint(f"Your instance has {instance.n} retailers. It may have {MOST_RETAILERS}.")
    cost = _end_of_cooper(instance, points).cost
    best = _solved(instance, 3).cost
    ending = f"Cooper's alternation ends {percent(cost, best)} above the best plan there."
    if 100 * (cost / best - 1) <= COOPER_EXCESS:
        raise Hint(f"{ending} It must be more than {COOPER_EXCESS}%.")
    return f"{ending} So {plural(instance.n, 'retailer')} can be enough to trap it."


# 11c. How do we know that a plan is good?

SERVING = np.array([[10.0, 30, 80], [30, 10, 60], [80, 60, 10]])
"""The table of notebook 11c: a row for each site, and a column for each retailer."""


def _profits(serving: Array, dc_cost: float, prices: Array) -> Array:
    return np.maximum(prices - serving, 0).sum(axis=1) - dc_cost


def _bound(serving: Array, dc_cost: float, prices: Array, k: int) -> float:
    return prices.sum() - k * max(_profits(serving, dc_cost, prices).max(), 0)


def exercise_5(answer: Any) -> str:
    """The lower bound that prices prove, as a function of any table."""
    rng = np.random.default_rng(0)
    trials = [
        _bound_trial(SERVING, 30, np.array([25.0, 45, 40]), 2),
        _bound_trial(SERVING, 30, np.array([20.0, 20, 20]), 2),  # No site makes a profit.
    ]
    for sites, retailers, k in [(1, 1, 1), (2, 4, 1), (4, 2, 2), (3, 3, 3), (5, 8, 4)]:
        serving = rng.integers(5, 60, (sites, retailers)).astype(float)
        prices = rng.integers(30, 70, retailers).astype(float)
        trials.append(_bound_trial(serving, int(rng.integers(5, 20)), prices, k))
    advice = "Work out each site's profit, take the highest or 0, and use the formula above."
    expect_function(answer, trials, otherwise=advice)
    return f"It gives the right bound in all {len(trials)} cases."


def _bound_trial(serving: Array, dc_cost: float, prices: Array, k: int) -> Trial:
    paid, profits = prices.sum(), _profits(serving, dc_cost, prices)
    serving_all = (prices - serving).sum(axis=1) - dc_cost
    mistakes = {
        "When no site makes a profit, V is 0. It is never negative.": paid - k * profits.max(),
        "Each of the k DCs could make the profit V, so subtract k times V.": (
            _bound(serving, dc_cost, prices, 1)
        ),
        "Subtract `dc_cost` from each site's profit.": _bound(serving, 0, prices, k),
        "A DC serves only the retailers that pay more than they cost.": (
            paid - k * max(serving_all.max(), 0)
        ),
        "Use the highest profit of one site, and not the sum of all the profits.": (
            paid - k * np.maximum(profits, 0).sum()
        ),
    }
    rows = ", ".join(str(row) for row in serving.astype(int).tolist())
    description = (
        f"serving = [{rows}], dc_cost = {dc_cost}, prices = {prices.astype(int).tolist()} "
        f"and k = {k}"
    )
    right = _bound(serving, dc_cost, prices, k)
    return Trial((serving, dc_cost, prices, k), description, right, mistakes)


CHEAP_DC = 10
BEST_COST = 2 * CHEAP_DC + SERVING[[0, 2]].min(axis=0).sum()
"""With two cheap DCs, at the first and the last site."""
NAMES = "ABC"
PLAN = (0, 0, 2)
"""The site that serves each retailer in that plan."""


def exercise_6(answer: Any) -> str:
    """Prices that prove the best plan with two cheap DCs."""
    prices = as_numbers(answer)
    if len(prices) != 3 or not np.isfinite(prices).all():
        raise Hint("Give three finite numbers: the prices of retailers A, B and C.")
    bound = _bound(SERVING, CHEAP_DC, prices, 2)
    if bound < BEST_COST - 0.005:
        profits = numbers_text(_profits(SERVING, CHEAP_DC, prices))
        raise Hint(
            f"Your prices add up to {prices.sum():g}, and the profits at the three sites are "
            f"{profits}. So they prove a bound of {bound:g}, but the plan costs {BEST_COST:g}. "
            f"{_advice_on_prices(prices)}"
        )
    return f"They prove {BEST_COST:g}, so no plan with two DCs costs less."


def _advice_on_prices(prices: Array) -> str:
    """Name a condition that these prices break. Prices that meet all three prove the plan."""
    for retailer, price, own_site in zip(range(3), prices, PLAN, strict=True):
        name = NAMES[retailer]
        own_cost = SERVING[own_site, retailer]
        if price < own_cost:
            return (
                f"In the plan it costs {own_cost:g} to serve {name}, so {name} must pay at least "
                "that much."
            )
        for other_site in set(PLAN) - {own_site}:
            if price > SERVING[other_site, retailer]:
                return (
                    f"The DC at {NAMES[other_site]} gains from {name}, but it does not serve "
                    f"{name} in the plan. Lower the price of {name}."
                )
    return "Look for prices with which the plan's sites, A and C, both have the highest profit."
