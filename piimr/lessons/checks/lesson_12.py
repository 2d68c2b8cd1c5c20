"""The exercises of notebook 12: listed sites, with capacities and road distances."""

import math
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.text import money
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_problem
from ..answers import Hint, as_number, as_words
from ..marking import expect_number

# The valley, as the notebook builds it.
WAREHOUSES = {"West": (40, 50), "East": (80, 25)}
TOWNS = {
    "Ash": (12, 58),
    "Birch": (35, 12),
    "Cedar": (18, 35),
    "Elm": (58, 62),
    "Oak": (88, 52),
    "Pine": (92, 8),
}
VALLEY = Instance(
    locations=[(50, 0), *TOWNS.values()],
    demand=[4000, 2000, 1000, 3000, 2000, 3000],
    order_cost=[100] + [20] * 6,
    trip_cost=0,
    distance_cost=[1] + [10] * 6,
    holding_cost=[2] + [6] * 6,
    names=["Port", *TOWNS],
    base_period=1 / 52,
    period="year",
)
RIVER_X = 50
OLD_BRIDGE = (RIVER_X, 5)
NEW_BRIDGE = (RIVER_X, 55)
EAST_CAPACITY = 4000
WEST_CAPACITY = 9000


def _best_plan(**options: Any) -> Network:
    return solve_problem(Problem(VALLEY, 2, existing=WAREHOUSES, **options), progress=False)


def _warehouse_of_each_town(plan: Network) -> dict[str, str | None]:
    return {town: plan.site_names[dc] for town, dc in zip(TOWNS, plan.assignment, strict=True)}


def _distances(bridge: tuple[int, int] | None) -> Array:
    """A row for each warehouse, and a column for each town. With no bridge, straight lines."""

    def length(start: tuple[int, int], end: tuple[int, int]) -> float:
        if bridge is None or (start[0] < RIVER_X) == (end[0] < RIVER_X):
            return math.dist(start, end)
        return math.dist(start, bridge) + math.dist(bridge, end)

    return np.array([[length(dc, town) for town in TOWNS.values()] for dc in WAREHOUSES.values()])


def exercise_1(answer: Any) -> str:
    """The town that moves to West when East is too small."""
    words = {word.casefold() for word in as_words(answer)}
    named = [town for town in TOWNS if town.casefold() in words]
    if len(named) != 1:
        raise Hint(f"Give the name of one town: {', '.join(TOWNS)}.")
    town = named[0]
    free, limited = _best_plan(), _best_plan(dc_capacity={"East": EAST_CAPACITY})
    if _warehouse_of_each_town(free)[town] == "West":
        raise Hint(f"West serves {town} even with no limit. Which of East's towns moves?")
    if _warehouse_of_each_town(limited)[town] == "East":
        raise Hint(f"{town} stays with East. For which town is West only a little farther?")
    return f"That costs {money(limited.cost - free.cost)} a year."


def exercise_2(answer: Any) -> str:
    """What a second bridge saves in a year, when West is too small to take one more town."""
    old_roads, new_roads = _distances(OLD_BRIDGE), _distances(NEW_BRIDGE)
    shorter_roads = np.minimum(old_roads, new_roads)

    def cost_with(roads: Array) -> float:
        return _best_plan(distances=roads, dc_capacity={"West": WEST_CAPACITY}).cost

    one_bridge, two_bridges = cost_with(old_roads), cost_with(shorter_roads)
    saving = one_bridge - two_bridges
    mistakes = {
        "That is the saving if every truck must use the new bridge. The old one stays open, so "
        "take the shorter of the two roads.": one_bridge - cost_with(new_roads),
        "That is the saving if West had no limit. Give `dc_capacity` too.": (
            one_bridge - _best_plan(distances=shorter_roads).cost
        ),
        "That is the whole cost with two bridges. Subtract it from the cost with one.": two_bridges,
        "The sign is wrong. Subtract the cost with two bridges from the cost with one.": -saving,
        "That is the saving in percent. Give it in money.": 100 * saving / one_bridge,
        "That is the saving if there were no river at all. Trucks must still use a bridge.": (
            one_bridge - cost_with(_distances(None))
        ),
    }
    advice = (
        "For each warehouse and town, take the shorter of the two roads. Solve with that table "
        "and West's capacity, and subtract the cost from the cost with one bridge."
    )
    expect_number(answer, saving, mistakes, otherwise=advice, digits=2)
    return "Elm goes back to West by the new bridge, and Birch goes to East by the old one."


def exercise_3(answer: Any) -> str:
    """The shortest `max_distance` with which a plan exists."""
    roads = _distances(OLD_BRIDGE)
    to_nearest = roads.min(axis=0)
    right = to_nearest.max()
    mistakes = {
        "That is the answer for straight lines. Use the distances by road.": (
            _distances(None).min(axis=0).max()
        ),
        "That is the longest road in the table, but no town has to use it.": roads.max(),
        "That is the shortest road in the table. The promise must hold for every town.": (
            roads.min()
        ),
    }
    advice = "Find each town's distance to its nearest warehouse by road. Which is the longest?"
    town = list(TOWNS)[to_nearest.argmax()]
    remark = f"With less than {right:.3f} km, no warehouse could serve {town}."
    given = as_number(answer)
    if right <= given <= math.ceil(10 * right) / 10:  # A promise may be rounded up, but not down.
        return remark
    if right < given <= math.ceil(right):
        raise Hint("That promise can be kept, but a shorter one can too. Give one decimal.")
    if right - 0.1 < given < right:
        raise Hint(f"That is a little too short, so round up. {remark}")
    expect_number(answer, right, mistakes, otherwise=advice, within=0.002)
    return remark
