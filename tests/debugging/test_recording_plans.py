"""Recording a heuristic for several DCs: its forms of answer, its flags and its effort."""

import itertools

import numpy as np
import pandas as pd
import pytest
from helpers import distance, z
from scipy import optimize

import piimr
from piimr import Event
from piimr.debugging.recording import recorder
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.running.subjects import random_start
from piimr.network.heuristics import cooper
from piimr.network.problem import Problem

SIX = piimr.random_instance(6, seed=2, metric="euclidean")
THREE = Problem(SIX, 3)
PLAN = SIX.locations[1:4]
OWN = np.array([0, 1, 2, 2, 1, 0])


def recorded(function, problem=THREE, **options):
    heuristic = Heuristic(function)
    return recorder.record(problem, heuristic, heuristic.options(problem, options))


def giving(answer, problem=THREE):
    return recorded(lambda instance: answer, problem)


def by_brute_force(locations, assignment):
    """Each DC with its own retailers is an instance for one DC."""
    total = 0
    for dc in np.unique(assignment):
        sites = np.append(0, 1 + np.flatnonzero(assignment == dc))
        fields = "locations", "order_cost", "trip_cost", "distance_cost", "holding_cost"
        columns = {name: getattr(SIX, name)[sites] for name in fields}
        part = SIX.replace(demand=SIX.demand[sites[1:] - 1], **columns)
        total += z(part, locations[dc], part.best_intervals(locations[dc]))
    return total


def test_an_own_assignment_is_evaluated_as_it_is():
    (step,) = giving((PLAN, OWN)).steps
    assert step.assignment.tolist() == OWN.tolist() and len(step.locations) == 3
    assert step.cost == pytest.approx(by_brute_force(PLAN, OWN))
    every = map(np.array, itertools.product(range(3), repeat=6))
    least = min(by_brute_force(PLAN, assignment) for assignment in every)
    assert giving(PLAN).costs[-1] == pytest.approx(least) and least < step.cost


def test_an_assignment_counts_the_dcs_in_the_order_that_they_were_given():
    problem = Problem(SIX, 3, existing=PLAN[2:])
    (step,) = giving((PLAN, OWN), problem).steps
    assert step.locations[0].tolist() == PLAN[2].tolist()
    assert step.locations[step.assignment].tolist() == PLAN[OWN].tolist()


def test_a_dc_that_its_own_assignment_does_not_use_is_said_to_be_left_out():
    (step,) = giving((PLAN, OWN % 2)).steps
    assert "leaves out 1 of its 3 DCs, where its assignment sends no" in step.explanation


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        (
            OWN + 1,
            "assigns retailer 3 to DC 3, and has 3 locations: give whole numbers from 0 to 2",
        ),
        (OWN - 1, "assigns retailer 1 to DC -1"),
        (OWN / 2, "assigns retailer 2 to DC 0.5"),
        (np.append(0, OWN), "shape (7,), and there are 6 retailers"),
    ],
)
def test_a_malformed_assignment_is_refused(assignment, words):
    assert words in giving((PLAN, assignment)).error


def test_a_claimed_cost_is_checked():
    best = giving(PLAN).costs[-1]
    own = by_brute_force(PLAN, OWN)
    for answer in ((PLAN, best), (PLAN, round(best, 2)), (PLAN, OWN, round(own))):
        assert giving(answer).flags == []
    run = giving((PLAN, best - 5))
    assert run.flags[0][:2] == (0, "cost is not Z") and not run.feasible[0]
    assert f"says {best - 5:,.2f}, but Z is {best:,.2f}" in run.flags[0].message
    outcome = Heuristic(lambda instance: (PLAN, OWN, best)).attempt(THREE, {})
    assert f"but Z is {own:,.2f}" in outcome.error and np.isnan(outcome.cost)


def test_a_cost_that_is_right_for_the_nearest_dcs_is_no_fault():
    nearest = distance("euclidean", PLAN[:, None], SIX.locations[1:]).argmin(axis=0)
    cost = by_brute_force(PLAN, nearest)
    run = giving((PLAN, cost))
    assert cost > giving(PLAN).costs[-1] * 1.001
    assert run.flags == [] and run.steps[0].assignment.tolist() == nearest.tolist()


def test_scipy_may_work_on_a_flat_vector_and_its_fun_is_checked():
    def simplex(instance, start, cost, scale=1):
        def objective(vector):
            return cost(vector * scale)

        limit = {"maxfev": 20}
        return optimize.minimize(objective, start.ravel() / scale, method="Powell", options=limit)

    run = recorded(simplex)
    assert run.flags == [] and run.evaluations[-1] == len(run.steps) - 1 == 20
    assert "scaled the variables" in recorded(simplex, scale=100).flags[0].message


def test_each_call_of_cost_is_a_step_that_says_how_the_cost_changed():
    plans = [PLAN + 30, PLAN, PLAN + 20]

    def tries(instance, cost):
        return min(plans, key=cost)

    run = recorded(tries)
    first, second, third, _ = run.costs
    assert [step.event for step in run.steps] == [Event.START, Event.MOVE, Event.LOOK, Event.DONE]
    assert f"costs {second:,.2f}: {first - second:,.2f} less than" in run.steps[1].explanation
    assert f"costs {third:,.2f}: {third - second:,.2f} more than" in run.steps[2].explanation
    assert run.evaluations.tolist() == [1, 2, 3, 3] and run.locations.shape[::2] == (4, 2)
    outcome = run.heuristic.attempt(THREE, {})
    assert outcome[1:4] == (second, 4, 3)


@pytest.mark.parametrize(
    ("limit", "answer"),
    [
        ({"dc_capacity": 0.6 * SIX.demand.sum()}, (PLAN, np.zeros(6, dtype=int))),
        ({"dc_capacity": 0.6 * SIX.demand.sum()}, PLAN[:1]),
        ({"max_distance": 5}, PLAN),
    ],
)
def test_a_plan_that_breaks_a_limit_is_flagged_and_has_an_infinite_cost(limit, answer):
    problem = Problem(SIX, 6, candidates="retailers", **limit)
    asked = []

    def breaks(instance, cost):
        asked.append(cost(answer))
        return answer

    run = recorded(breaks, problem)
    assert asked == [np.inf] and [flag[:2] for flag in run.flags] == [(1, "breaks a limit")]
    assert np.isnan(run.best).all() and "if there were no limits" in run.steps[1].explanation
    assert run.heuristic.attempt(problem, {}).error == run.flags[0].message


def test_a_plan_that_needs_a_blank_distance_has_no_cost():
    distances = np.full((3, 6), 10.0)
    distances[0, 4] = np.nan
    problem = Problem(SIX, 3, candidates=PLAN, distances=distances)
    asked = []
    run = recorded(lambda instance, cost: asked.append(cost(PLAN[:1])) or PLAN[:1], problem)
    assert asked == [np.inf] and "Retailer 5" in run.error


@pytest.mark.parametrize(
    ("shifts", "flagged"),
    [
        ([9, 0, 1, 0, 1, 0, 1], [3]),
        ([0, 1, 2, 0, 1, 2], [3]),
        ([0, 1, 0, 2, 0, 3, 0], []),
        ([0, 1, 1, 1, 1], []),
        ([0, 1, 0, 1, 0, 2], []),
    ],
)
def test_only_a_cycle_that_lasts_to_the_end_is_flagged(shifts, flagged):
    run = recorded(lambda instance: (PLAN + shift for shift in shifts))
    repeats = [flag for flag in run.flags if flag.kind == "repeated state"]
    assert [flag.step for flag in repeats] == flagged
    for flag in repeats:
        assert f"as in step {shifts.index(shifts[flag.step])}." in flag.message


def test_an_answer_far_outside_the_hull_is_flagged():
    assert [flag.kind for flag in giving([(400, 400)]).flags] == ["outside the hull"]
    assert giving([*PLAN[:2], (4000, 4000)]).flags == []  # That DC is not built.


def test_cooper_has_the_start_that_a_user_would_get_and_counts_its_plans():
    run = recorded(cooper)
    assert run.costs.tolist() == [step.cost for step in cooper(THREE, random_start(THREE, 0))]
    assert run.flags == [] and run.evaluations[0] == 1 and (np.diff(run.evaluations) > 0).all()
    assert not recorded(piimr.solve_network).is_effort_known


def test_a_long_record_of_plans_is_thinned(monkeypatch):
    monkeypatch.setattr(recorder, "MAX_BYTES", 60_000)
    shifts = [5, 6, 7] * 40 + [0] + [5, 6, 7, 8] * 20
    run = recorded(lambda instance: (PLAN + shift for shift in shifts))
    assert len(run.steps) < 100 and "of 201 steps were kept" in run.remarks[-1]
    assert run.best[-1] == min(giving(PLAN + shift).costs[-1] for shift in set(shifts))


@pytest.mark.parametrize(
    "form",
    [
        lambda: zip(PLAN[:, 0], PLAN[:, 1], strict=True),
        lambda: map(tuple, PLAN),
        lambda: (point for point in PLAN),
        lambda: pd.DataFrame(PLAN, columns=["x", "y"]),
        lambda: (pd.DataFrame(PLAN, columns=["x", "y"]), pd.Series(OWN)),
        lambda: (plan for plan in [PLAN]),
    ],
)
def test_locations_may_be_any_table_or_iterator_of_points(form):
    run = giving(form())
    assert run.error is None and len(run.steps) == 1
    np.testing.assert_array_equal(run.steps[0].given, PLAN)


def test_only_plans_are_counted():
    def search(instance, cost):
        instance.cost(instance.locations)
        return min([PLAN, PLAN + 1], key=cost)

    assert recorded(search).evaluations[-1] == 2


def test_a_mean_of_latitudes_and_longitudes_is_not_outside_the_hull():
    sites = [(15, 40), (0, 5), (30, 5), (15, 41)]
    towns = piimr.random_instance(3).replace(
        locations=sites, metric="great-circle", demand=[9000, 1, 1]
    )
    assert not towns.space.hull.contains(np.array([15.0, 5.0]))
    problem = Problem(towns, 2)
    assert not giving(([(15, 5), (15, 41)], [0, 0, 1]), problem).flags
    (flag,) = giving(([(15, -5), (15, 41)], [0, 0, 1]), problem).flags
    assert flag.kind == "outside the hull"
