"""Right and wrong answers to the exercises of notebook 12, and what the lesson claims."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest

import piimr
from piimr.core.text import money
from piimr.lessons import check
from piimr.lessons.checks.lesson_12 import TOWNS, VALLEY, WAREHOUSES

NAMES = np.array(list(TOWNS))
POINTS, DEPOTS = np.array(list(TOWNS.values())), np.array(list(WAREHOUSES.values()))
STRAIGHT = np.linalg.norm(DEPOTS[:, None] - POINTS, axis=2)


def by_bridge(y):
    to_bridge, from_bridge = (np.linalg.norm(each - (50, y), axis=1) for each in (DEPOTS, POINTS))
    crosses = (DEPOTS[:, :1] < 50) != (POINTS[:, 0] < 50)
    return np.where(crosses, to_bridge[:, None] + from_bridge, STRAIGHT)


def best(distances=STRAIGHT, capacities=(np.inf, np.inf)):
    """The least cost and each town's warehouse, by listing every assignment and interval."""
    intervals = 2.0 ** np.arange(-2, 8) / 52

    def dc_cost(dc, served):
        if not served.any():
            return 0
        demand, own = VALLEY.demand[served], intervals[:, None]
        inbound = 100 + math.dist(DEPOTS[dc], VALLEY.locations[0])
        deliveries = (20 + 10 * distances[dc, served]) / own

        def with_interval(t0):
            towns = deliveries + demand * (4 * own + 2 * np.maximum(t0, own)) / 2
            return inbound / t0 + towns.min(axis=0).sum()

        return min(map(with_interval, intervals))

    plans = []
    for assignment in itertools.product((0, 1), repeat=len(TOWNS)):
        areas = [np.array(assignment) == dc for dc in (0, 1)]
        if all(VALLEY.demand[areas[dc]].sum() <= capacities[dc] for dc in (0, 1)):
            plans.append((dc_cost(0, areas[0]) + dc_cost(1, areas[1]), assignment))
    cost, assignment = min(plans)
    return cost, np.array(assignment)


FREE_COST, FREE = best()
ROADS = by_bridge(5)


def hint(exercise, answer):
    verdict = check(exercise, answer)
    assert verdict.kind == "wrong"
    return verdict.remark


def test_the_lesson_shows_its_two_points():
    assert FREE.tolist() == STRAIGHT.argmin(axis=0).tolist()
    assert NAMES[best(capacities=(9000, np.inf))[1] != FREE].tolist() == ["Birch"]
    assert NAMES[best(ROADS)[1] != FREE].tolist() == ["Elm"]


@pytest.mark.parametrize("number", range(1, 4))
def test_a_blank_is_untried_and_nonsense_is_wrong(number):
    assert check(f"12.{number}", ...).kind == "untried"
    for nonsense in ("a lot", None, True, float("nan"), [], len, -1):
        assert check(f"12.{number}", nonsense).kind == "wrong"


def test_the_town_that_moves():
    cost, assignment = best(capacities=(np.inf, 4000))
    (moved,) = NAMES[assignment != FREE]
    forms = [moved, str(moved).upper(), [moved], {moved}, f"{moved} moves", pd.Series([moved])]
    for answer in forms:
        assert money(cost - FREE_COST) in check("12.1", answer).remark
    for town, dc in zip(NAMES, FREE, strict=True):
        if town != moved:
            assert ("stays with East" if dc else "even with no limit") in hint("12.1", town)
    assert "one town" in hint("12.1", "Oak or Pine") and "one town" in hint("12.1", "West")


def test_what_a_second_bridge_saves():
    limits = (9000, np.inf)
    one, _ = best(ROADS, limits)
    two, assignment = best(np.minimum(ROADS, by_bridge(55)), limits)
    saving = one - two
    assert assignment[NAMES == "Elm"] == 0 and assignment[NAMES == "Birch"] == 1
    for answer in (saving, round(saving), f"{saving:,.2f}", 0.991 * saving):
        assert "Elm goes back to West" in check("12.2", answer).remark
    for answer, words in [
        (two, "whole cost"),
        (-saving, "sign"),
        (100 * saving / one, "in percent"),
        (one - best(STRAIGHT, limits)[0], "no river"),
        (one - best(by_bridge(55), limits)[0], "old one stays open"),
        (one - best(np.minimum(ROADS, by_bridge(55)))[0], "no limit"),
        (0.95 * saving, "the shorter of"),
        (1.1 * saving, "the shorter of"),
    ]:
        assert words in hint("12.2", answer)


def test_the_shortest_promise_is_the_edge_of_what_is_possible():
    right = ROADS.min(axis=0).max()
    options = {"existing": WAREHOUSES, "distances": ROADS}
    assert piimr.solve_network(VALLEY, 2, max_distance=right + 1e-6, **options)
    with pytest.raises(piimr.InputError, match="Elm"):
        piimr.solve_network(VALLEY, 2, max_distance=right - 1e-6, **options)
    for answer in (right, round(right, 2), math.ceil(10 * right) / 10):
        assert piimr.solve_network(VALLEY, 2, max_distance=answer, **options)
        assert f"{right:.3f} km, no warehouse could serve Elm" in check("12.3", answer).remark
    for answer, words in [
        (STRAIGHT.min(axis=0).max(), "straight lines"),
        (round(ROADS.max(), 1), "longest road"),
        (ROADS.min(), "shortest road"),
        (round(right, 1), "round up"),
        (math.ceil(right), "a shorter one"),
        (right - 1e-4, "round up"),
        (right - 0.2, "Which is the longest"),
        (math.ceil(right) + 0.1, "Which is the longest"),
    ]:
        assert words in hint("12.3", answer)
