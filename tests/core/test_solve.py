"""The proven optimum."""

import numpy as np
import pytest
from helpers import AWKWARD, METRICS, OPTIMA, all_vectors, assert_feasible, case, rugged

import piimr
from piimr.core.algorithms import bounds, branch_and_bound, progress
from piimr.core.model.lots import POLICIES


def assert_proven(solution):
    assert solution.lower_bound <= solution.cost <= solution.lower_bound * (1 + 1e-9)


@pytest.mark.parametrize("name", OPTIMA)
def test_matches_the_independent_optima(name):
    solution = piimr.solve(case(name))
    assert solution.cost == pytest.approx(OPTIMA[name], rel=1e-8)
    assert_feasible(case(name), solution)
    assert_proven(solution)


@pytest.mark.parametrize("metric", METRICS)
def test_equals_brute_force_over_all_vectors(metric):
    instance = rugged(7, metric, n=2).replace(base_period=1)
    vectors = all_vectors(instance, range(-4, 5))
    expected = instance.cost(instance.best_location(vectors), vectors).min()
    assert piimr.solve(instance).cost == pytest.approx(expected, rel=1e-9)


RUGGED = [rugged(seed, metric) for metric in [*METRICS, 1.01, 25] for seed in range(3)]
RUGGED += [rugged(seed, "great-circle", worldwide=True) for seed in range(6)]


@pytest.mark.parametrize("instance", [*RUGGED, *AWKWARD.values()])
def test_no_sampled_point_beats_the_bound_and_the_policies_are_ordered(instance):
    low, high = instance.space.box
    points = np.vstack([np.random.default_rng(0).uniform(low, high, (2000, 2)), instance.locations])
    fixed, free, relaxed = solutions = [piimr.solve(instance, policy) for policy in POLICIES]
    for policy, solution in zip(POLICIES, solutions, strict=True):
        assert_proven(solution)
        assert (
            instance.cost(points, instance.best_intervals(points, policy)).min()
            >= solution.lower_bound
        )
    assert relaxed.lower_bound <= free.cost <= min(fixed.cost * (1 + 1e-9), 1.0202 * relaxed.cost)
    assert fixed.cost <= 1.0607 * relaxed.cost
    assert fixed.base_period == instance.base_period
    assert_feasible(instance.replace(base_period=free.base_period), free)


@pytest.mark.parametrize("instance", RUGGED)
def test_every_cells_bound_holds_inside_it(instance):
    rng = np.random.default_rng(0)
    for step in piimr.solve(instance).steps:
        if step.line == 3:
            low, high = step.geometry.kept.transpose(1, 0, 2)
            shares = rng.uniform(-0.2, 1.2, (30, *low.shape)).clip(0, 1)
            assert (instance.cost(low + shares * (high - low)) >= step.geometry.bounds).all()


@pytest.mark.parametrize("metric", METRICS)
def test_moving_scaling_and_reordering_change_nothing(metric):
    instance, order = rugged(8, metric), np.array([0, 4, 2, 6, 1, 5, 3])
    fields = ["locations", "order_cost", "trip_cost", "distance_cost", "holding_cost"]
    shuffled = {field: getattr(instance, field)[order] for field in fields}
    twins = [instance.replace(demand=instance.demand[order[1:] - 1], **shuffled)]
    if metric == "great-circle":
        twins.append(instance.replace(locations=instance.locations * [1, -1] - [200, 0]))
    else:
        rate = instance.distance_cost / 1000 ** (2 if metric == "sqeuclidean" else 1)
        twins.append(
            instance.replace(locations=instance.locations * 1000 + 5e6, distance_cost=rate)
        )
    for twin in twins:
        assert piimr.solve(twin).cost == pytest.approx(piimr.solve(instance).cost, rel=2e-9)


def test_an_optimum_on_a_site_is_that_site_exactly():
    instance = case("edge-optimum-on-retailer")
    assert piimr.solve(instance).location.tolist() in instance.locations.tolist()


@pytest.mark.parametrize("metric", METRICS)
def test_the_path_for_many_retailers_agrees_with_the_plain_one(metric, monkeypatch):
    instance = rugged(9, metric, n=60)
    plain = piimr.solve(instance)
    monkeypatch.setattr(bounds, "MANY_RETAILERS", 1)
    monkeypatch.setattr(bounds, "CHUNK", 64)
    blocks = piimr.solve(instance)
    assert blocks.cost == pytest.approx(plain.cost, rel=1e-9)
    assert_proven(blocks)
    assert all(
        step.geometry.bounds.min() <= plain.cost * (1 + 1e-9)
        for step in blocks.steps
        if step.line == 3
    )


def test_a_time_limit_gives_an_honest_bound():
    early = piimr.solve(case("table10-50"), time_limit=0)
    assert early.lower_bound < OPTIMA["table10-50"] * 0.999 and "time limit" in early.explanation
    assert_feasible(case("table10-50"), early)


def test_an_interrupt_gives_the_best_so_far(monkeypatch):
    def interrupting(instance, rule, cells):
        if np.ptp(cells[0], axis=0).max() < 5:
            raise KeyboardInterrupt
        return bounds.corner_cost_function(instance, rule, cells)

    monkeypatch.setattr(branch_and_bound, "corner_cost_function", interrupting)
    early = piimr.solve(case("table10-50"))
    assert 0.9 < early.lower_bound / OPTIMA["table10-50"] < 1 - 1e-6
    assert early.explanation.startswith("Interrupted") and not early.is_proven
    improved = piimr.solve(five := piimr.example("stops-early"))
    assert improved.cost < improved.steps[1].cost and "Interrupted" in improved.explanation
    assert_feasible(five, improved)


def test_a_search_that_outgrows_its_cells_says_so(monkeypatch):
    monkeypatch.setattr(branch_and_bound, "MAX_CELLS", 8)
    early = piimr.solve(case("table10-50"))
    assert "too flat" in early.explanation and early.lower_bound < OPTIMA["table10-50"]


def test_only_long_solves_show_progress(monkeypatch, capsys):
    piimr.solve(case("table10-5"))
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "PATIENCE", 0)
    piimr.solve(case("table10-5"))
    assert "gap" in capsys.readouterr().err


def test_the_optimum_may_lie_opposite_most_of_the_sites():
    """Many light sites near the north pole, and three heavy ones that ring the south pole."""
    sites = [(lon, -30) for lon in (0, 120, -120)] + [(lon, 85) for lon in range(-180, 180, 20)]
    rates = [50] * 3 + [0.001] * 18
    instance = piimr.Instance(sites, 100, 1e6, 0, rates, 2, "great-circle")
    best = piimr.solve(instance)
    assert best.location[1] < -89 and best.lower_bound <= instance.cost((0, -90))
    assert best.steps[0].geometry.kept[0, 0, 1] == -90, "the proof must cover the pole"


def test_only_a_finished_proof_is_called_optimal():
    instance = case("table10-50")
    best, loose = piimr.solve(instance), piimr.solve(instance, tolerance=0.01)
    assert best.is_proven and "is optimal" in best.explanation
    assert not loose.is_proven and "at most" in loose.explanation
    assert not piimr.solve(instance, time_limit=0).is_proven
    assert not piimr.perturb(instance).is_proven
