"""The published algorithms."""

import itertools
import pickle
import tracemalloc

import numpy as np
import pytest
from helpers import AWKWARD, METRICS, OPTIMA, assert_feasible, case, rugged, z

import piimr
from piimr.core import interval_bounds
from piimr.core.algorithms import enumeration
from piimr.core.algorithms.enumeration import Box, restricted_enumeration
from piimr.core.model.lots import LotSizing
from piimr.heuristics import baselines

HEURISTICS = [piimr.perturb, piimr.circle, piimr.local_search]
ALL = [*HEURISTICS, piimr.iterative_relaxed, piimr.lbfgsb]


@pytest.mark.parametrize("heuristic", HEURISTICS)
@pytest.mark.parametrize("name", OPTIMA)
def test_answers_are_feasible_and_never_beat_the_optimum(name, heuristic):
    solution = heuristic(case(name))
    assert_feasible(case(name), solution)
    assert solution.cost >= OPTIMA[name] * (1 - 1e-8) and solution.lower_bound is None


@pytest.mark.parametrize("algorithm", [*ALL, piimr.solve])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_instances_solve(name, algorithm):
    solution = algorithm(AWKWARD[name])
    assert solution.cost == pytest.approx(z(AWKWARD[name], solution.location, solution.intervals))


@pytest.mark.parametrize("algorithm", ALL)
def test_a_seed_fixes_the_run_and_the_steps_replay_it(algorithm):
    instance, start = rugged(0, "euclidean"), np.array([20.0, 30])
    first, again, other = (algorithm(instance, seed=seed) for seed in (1, 1, 2))
    assert [s.cost for s in first.steps] == [s.cost for s in again.steps]
    assert first.steps[0].cost != other.steps[0].cost and first.steps[-1].cost == first.cost
    given = algorithm(instance, start=start)
    start[0] = 99
    assert pickle.loads(pickle.dumps(given)).steps[0].location.tolist() == [20, 30]


@pytest.mark.parametrize("metric", METRICS)
def test_no_probe_around_perturbs_answer_is_cheaper(metric):
    instance = rugged(3, metric)
    solution = piimr.perturb(instance, step=4, angle=30)
    sweep = solution.steps[-2].geometry
    assert sweep.tried == 12 and instance.cost(sweep.probes).min() >= solution.cost * (1 - 1e-11)
    if metric in ("euclidean", "great-circle"):
        assert [
            instance.space.between(p, solution.location) for p in sweep.probes
        ] == pytest.approx([4] * 12)


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("seed", range(3))
def test_circles_two_limiting_radii(metric, seed):
    instance = rugged(seed, metric)
    x = start = instance.random_location(seed)
    for _ in range(30):
        x = instance.best_location(instance.best_intervals(x))
    steps = piimr.circle(instance, radius=0, start=start).steps
    assert next(s.cost for s in steps if s.line == 4) == pytest.approx(instance.cost(x), rel=1e-9)
    covering = piimr.circle(instance, radius=instance.space.diameter, max_iter=1, seed=seed)
    assert covering.cost == pytest.approx(piimr.solve(instance).cost, rel=1e-9)


def test_circle_with_no_elite_returns_the_best_seen():
    solution = piimr.circle(rugged(0, "sqeuclidean"), radius=0.01, max_iter=1)
    assert "none is elite" in solution.explanation and solution.cost < solution.steps[0].cost


def disc_box(instance, seed, radius):
    centre = instance.random_location(seed)
    return Box.between(
        instance.lots, *instance.setup_for(instance.space.span(centre, radius))
    ), centre


@pytest.mark.parametrize("seed", range(20))
def test_the_short_cut_admits_what_the_set_combinations_do(seed):
    instance = rugged(seed, "sqeuclidean", n=4)
    box, centre = disc_box(instance, seed, 12)
    listed = {tuple(v) for c in box.combinations() for v in box.obeying(c)}
    assert {tuple(v) for v in box.admitted()} == listed
    assert tuple(instance.best_intervals(centre)) in listed


@pytest.mark.parametrize("few", [0, 4, enumeration.FEW_VECTORS])
@pytest.mark.parametrize("seed", range(12))
def test_searching_a_box_finds_the_best_vector_that_listing_it_does(seed, few, monkeypatch):
    instance = rugged(seed, METRICS[seed % 3], n=5)
    box, centre = disc_box(instance, seed, 15)
    points = instance.best_location(box.vectors())
    expected = instance.cost(points[instance.cost(points, box.vectors()).argmin()])
    monkeypatch.setattr(enumeration, "MAX_LISTED", 0)
    monkeypatch.setattr(enumeration, "FEW_VECTORS", few)
    found, listed = restricted_enumeration(instance, box, centre)
    assert listed is None and found.cost == pytest.approx(expected, rel=1e-9)


def test_example_2():
    lots = LotSizing(np.array([80, 100, 160]), np.array([0.5, 1.5, 1.5, 1.5]), 1)
    setup = np.array([(1000, 100, 400, 50), (1200, 250, 500, 100.0)])
    box = Box.between(lots, *setup)
    printed = [(1.29, 2.30, 0.64), (2.04, 2.58, 0.83**0.5), (1.58, 2.82, 0.79), (2.50, 3.16, 1.11)]
    np.testing.assert_allclose(box.breakpoints, printed, atol=0.01)
    assert box.combinations() == sorted(["LLL", "LEL", "LGL", "EGL", "EEL", "GGL", "GGE", "GGG"])
    assert box.lower.tolist() == box.upper.tolist() == [4, 2, 4, 1]
    assert lots.cost(setup, box.lower).tolist() == [1150, 1350]
    box = box._replace(lower=np.array([0.5, 1, 2, 0.5]), upper=np.array([2, 2, 2, 1.0]))
    assert box.obeying("EEL", strict=True).tolist() == [[2, 2, 2, 0.5], [2, 2, 2, 1]]
    assert not len(box.obeying("LLL", strict=True))


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("random_vector", [False, True])
def test_local_search_prices_each_neighbour_and_ends_at_a_local_minimum(metric, random_vector):
    instance = rugged(4, metric)
    solution = piimr.local_search(instance, random_vector=random_vector)
    assert_feasible(instance, solution)
    lower, upper = interval_bounds(instance)
    expected = []
    for factor, site in itertools.product((0.5, 2), range(instance.n + 1)):
        t = solution.intervals.copy()
        t[site] *= factor
        if lower[site] <= t[site] <= upper[site]:
            x = piimr.weber(instance.locations, instance.distance_cost / t, metric)
            expected.append(z(instance, x, t))
    assert solution.cost + solution.steps[-2].geometry.changes == pytest.approx(expected, rel=1e-9)
    assert min(expected) >= solution.cost


@pytest.mark.parametrize(
    "instance", [*(rugged(5, m) for m in METRICS), rugged(5, "great-circle", 3, True)]
)
def test_theorem_6_holds_all_over_the_hull(instance):
    lower, upper = interval_bounds(instance)
    best = instance.best_intervals([instance.random_location(seed) for seed in range(200)])
    assert (lower <= best).all() and (best <= upper).all()


@pytest.mark.parametrize("n", [1, 5, 50])
def test_both_relaxed_methods_reach_the_convex_optimum(n):
    instance = piimr.random_instance(n, seed=n)
    proven = piimr.solve(instance, "relaxed").cost
    assert piimr.lbfgsb(instance).cost == pytest.approx(proven, rel=1e-9)
    assert piimr.iterative_relaxed(instance).cost == pytest.approx(proven, rel=1e-9)


@pytest.mark.parametrize(
    ("algorithm", "options", "cause"),
    [
        (piimr.perturb, {"step": 0}, "step"),
        (piimr.perturb, {"angle": 0}, "angle"),
        (piimr.perturb, {"step": float("nan")}, "step"),
        (piimr.perturb, {"start": (1, 2, 3)}, "start"),
        (piimr.perturb, {"start": (1, float("inf"))}, "start"),
        (piimr.perturb, {"seed": -1}, "seed"),
        (piimr.circle, {"radius": -1}, "radius"),
        (piimr.circle, {"max_iter": 0}, "max_iter"),
        (piimr.iterative_relaxed, {"restarts": 2.5}, "restarts"),
        (piimr.local_search, {"start": (1, 1), "random_vector": True}, "only one"),
        (piimr.solve, {"policy": "best"}, "free-base"),
        (piimr.solve, {"tolerance": 0}, "tolerance"),
        (piimr.solve, {"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_arguments_are_named(algorithm, options, cause):
    with pytest.raises(piimr.InputError, match=cause):
        algorithm(piimr.random_instance(3), **options)


@pytest.mark.parametrize("algorithm", ALL)
def test_too_large_an_instance_is_sent_to_solve(algorithm):
    with pytest.raises(piimr.InputError, match=r"at most .* piimr\.solve"):
        algorithm(piimr.random_instance(algorithm.limit + 1))


def test_a_plain_call_keeps_no_steps():
    instance = piimr.random_instance(1000)
    instance.space.farthest.sum()
    tracemalloc.start()
    solution = piimr.local_search(instance, random_vector=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < sum(step.intervals.nbytes for step in solution.steps) / 10


def test_circle_returns_the_cheapest_of_its_elite():
    solution = piimr.circle(piimr.example("larger-radius"), radius=4)
    elite = [step for step in solution.steps if step.line == 4]
    costs = [step.cost for step in elite]
    assert solution.cost == min(costs) < max(costs)
    assert solution.steps[-1].geometry.elite.tolist() == [s.location.tolist() for s in elite]
    assert sum(step.line == 2 for step in solution.steps) == 20


def test_circles_default_radius_is_a_tenth_of_the_diameter():
    instance = piimr.Instance([(0, 0), (30, 40), (10, 10)], 700, 150, 100, 20, 2, "sqeuclidean")
    assert piimr.circle(instance, max_iter=1).steps[1].geometry.radius == pytest.approx(5)


def test_iterative_relaxed_returns_the_cheapest_of_its_starts():
    far = piimr.example("three-shops").replace(demand=400, distance_cost=50)
    solution = piimr.iterative_relaxed(far, restarts=20)
    ends = [step.cost for step in solution.steps if step.line == 3]
    assert len(ends) == 20 and solution.cost == min(ends) < 0.999 * max(ends)


@pytest.mark.parametrize("metric", METRICS)
def test_perturb_does_what_display_3_says(metric):
    """The display again, with nothing but the public methods."""
    instance = rugged(2, metric)
    angles = np.radians(np.arange(0, 360, 40))
    offsets = 25 * np.column_stack([np.cos(angles), np.sin(angles)])
    for seed in range(5):
        t = instance.best_intervals(instance.random_location(seed))
        while True:
            x = instance.best_location(t)
            if np.array_equal(t, t := instance.best_intervals(x)):
                probes = instance.space.move(x, offsets)
                cheaper = probes[instance.cost(probes) < instance.cost(x)]
                if not len(cheaper):
                    break
                t = instance.best_intervals(cheaper[0])
        assert piimr.perturb(instance, 25, 40, seed=seed).cost == pytest.approx(instance.cost(x))


def test_the_sequential_baselines():
    instance = rugged(1, "sqeuclidean")
    sites, flows = instance.locations, np.append(instance.demand.sum(), instance.demand)
    assert baselines.gravity_first(instance).location == pytest.approx(np.average(sites, 0, flows))
    by_rate = np.average(sites, 0, instance.distance_cost)
    assert baselines.location_first(instance).location == pytest.approx(by_rate)
    blind = instance.replace(distance_cost=0).best_intervals((0, 0))
    assert baselines.intervals_first(instance).intervals.tolist() == blind.tolist()


def test_circle_keeps_an_answer_as_elite_only_if_its_disc_holds_it():
    steps = piimr.circle(piimr.example("larger-radius"), radius=4).steps
    away = {4: [], 5: []}
    for step in (step for step in steps if step.line in away):
        away[step.line].append(np.linalg.norm(step.location - step.geometry.centre))
    assert 0.1 < max(away[4]) <= 4 < min(away[5])


def test_local_search_where_distance_is_free():
    instance = rugged(0, "sqeuclidean").replace(distance_cost=0)
    found = piimr.local_search(instance, random_vector=True)
    assert found.cost == pytest.approx(instance.cost((0, 0)))


@pytest.mark.parametrize("metric", ["sqeuclidean", "euclidean"])
def test_a_neighbour_may_have_any_factor(metric):
    instance = piimr.random_instance(4, 1, metric)
    best = piimr.solve(instance)
    location = instance.best_location(best.intervals)
    sites, factors = np.array([0, 0, 1, 2, 4]), np.array([4, 0.25, 2, 0.125, 3])
    locations, changes = instance.evaluate_neighbours(location, best.intervals, sites, factors)
    vectors = np.tile(best.intervals, (5, 1))
    vectors[np.arange(5), sites] *= factors
    expected = instance.cost(instance.best_location(vectors), vectors)
    assert instance.cost(location, best.intervals) + changes == pytest.approx(expected)
    assert instance.cost(locations, vectors) == pytest.approx(expected)
