"""Lot sizing and the cost formula, against brute force, SciPy and a simulation."""

import numpy as np
import pytest
from helpers import METRICS, all_vectors, rugged, z


@pytest.mark.parametrize("seed", range(60))
def test_power_of_two_intervals_equal_brute_force(seed):
    instance = rugged(seed, METRICS[seed % 6], n=3).replace(base_period=0.7)
    x = instance.random_location(seed)
    assert instance.cost(x) == pytest.approx(z(instance, x, all_vectors(instance)).min(), rel=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_clipped_intervals_equal_brute_force_over_the_box(seed):
    instance, rng = (
        rugged(seed, "euclidean", n=3).replace(base_period=1),
        np.random.default_rng(seed),
    )
    lower = 2.0 ** rng.integers(-3, 2, 4)
    upper, x = lower * 2.0 ** rng.integers(0, 3, 4), instance.random_location(seed)
    vectors = all_vectors(instance)
    inside = vectors[((vectors >= lower) & (vectors <= upper)).all(axis=1)]
    found = instance.lots.within(lower, upper)(instance.setup_costs(x))
    assert z(instance, x, found) == pytest.approx(z(instance, x, inside).min(), rel=1e-12)


@pytest.mark.parametrize("seed", range(15))
def test_relaxed_intervals_equal_nested_scalar_searches(seed):
    from scipy.optimize import minimize_scalar

    instance = rugged(seed, "euclidean", n=3)
    x = instance.random_location(seed)

    def search(function):
        return minimize_scalar(function, bounds=(-8, 8), options={"xatol": 1e-10})

    def least(log_dc):
        t = np.full(4, np.exp(log_dc))
        for i in (1, 2, 3):
            own = np.arange(4) == i
            t[i] = np.exp(search(lambda v, own=own: z(instance, x, np.where(own, np.exp(v), t))).x)
        return z(instance, x, t)

    ours, theirs = z(instance, x, instance.best_intervals(x, "relaxed")), search(least).fun
    assert theirs * (1 - 1e-7) <= ours <= theirs * (1 + 1e-13)


@pytest.mark.parametrize("seed", range(15))
def test_free_base_equals_a_scan_of_bases(seed):
    instance = rugged(seed, "euclidean")
    x = instance.random_location(seed)
    scan = min(instance.replace(base_period=b).cost(x) for b in np.geomspace(1, 2, 200))
    assert scan * (1 - 1e-5) <= z(instance, x, instance.best_intervals(x, "free-base")) <= scan


@pytest.mark.parametrize("policy", ["power-of-two", "free-base", "relaxed"])
def test_a_batch_equals_its_rows(policy):
    instance = rugged(1, "sqeuclidean", n=9)
    points = np.random.default_rng(0).uniform(0, 100, (4, 5, 2))
    rows = [[instance.best_intervals(point, policy) for point in row] for row in points]
    np.testing.assert_allclose(instance.best_intervals(points, policy), rows, rtol=1e-12)


@pytest.mark.parametrize(
    "intervals", [(1, 1, 1, 1), (2, 0.5, 2, 4), (0.5, 4, 1, 0.25), (4, 1, 2, 0.5)]
)
def test_cost_equals_a_simulation_of_the_stock(intervals):
    instance, tick, horizon = rugged(2, "euclidean", n=3), 1 / 64, 4
    x, every = (40, 60), (np.array(intervals) / tick).astype(int)
    setup, lots = instance.setup_costs(x), instance.demand * intervals[1:]
    stock, paid = np.zeros(4), 0.0
    for now in range(int(horizon / tick)):
        if now % every[0] == 0:  # The DC buys just what it will ship before its next order.
            stock[0] += sum(lots[t % every[1:] == 0].sum() for t in range(now, now + every[0]))
            paid += setup[0]
        for i in np.flatnonzero(now % every[1:] == 0):
            stock[[0, i + 1]] += [-lots[i], lots[i]]
            paid += setup[i + 1]
        sold = np.append(0, instance.demand * tick)
        paid += instance.holding_cost @ (stock - sold / 2) * tick
        stock -= sold
        assert stock.min() > -1e-6
    assert instance.cost(x, intervals) == pytest.approx(paid / horizon, rel=1e-10)
