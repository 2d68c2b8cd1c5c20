"""The Weber point, distances and the hull."""

import numpy as np
import pytest
from helpers import METRICS, distance, rugged

import piimr
from piimr.core.geometry.metrics import space_for
from piimr.core.geometry.weber import weber_points


def total(points, weights, metric, x):
    return distance(metric, np.asarray(x)[..., None, :], points) @ np.asarray(weights)


@pytest.mark.parametrize(
    ("points", "weights", "metric", "answer"),
    [
        ([(-20, 48), (-20, -48), (20, 0), (59, 0)], [13, 13, 5, 5], "euclidean", (0, 0)),
        ([(-1, -1), (1, -1), (1, 1), (-1, 1)], [1, 1, 2, 1], 1.5, (0.92005, 0.92005)),
        ([(0, 0), (0, 0), (0, 12)], [1, 1, 1], "euclidean", (0, 0)),
        ([(3, 4)] * 3, [1, 2, 3], 3, (3, 4)),
        ([(0, 0), (1, 1), (2, 2), (9, 9), (50, 50)], [1] * 5, "euclidean", (2, 2)),
        ([(0, 0), (5, 5), (9, 0)], [0, 1, 0], "manhattan", (5, 5)),
        ([(179, 0), (-177, 0), (-179, 2), (-179, -2)], [1] * 4, "great-circle", (-179, 0)),
        ([(0, 0), (180, 0)], [1, 2], "great-circle", (180, 0)),
    ],
)
def test_known_answers(points, weights, metric, answer):
    np.testing.assert_allclose(piimr.weber(points, weights, metric), answer, atol=2e-5)


@pytest.mark.parametrize("start", [(44, 0), (20, 0), (59, 0), (-20, 48)])
def test_a_start_that_traps_weiszfeld_does_not_trap_us(start):
    points, weights = (
        np.array([(-20, 48), (-20, -48), (20, 0), (59, 0.0)]),
        np.array([13, 13, 5, 5.0]),
    )
    found = weber_points(space_for("euclidean", points), weights, np.array(start, float))
    assert total(points, weights, "euclidean", found) == pytest.approx(1747, rel=1e-13)


@pytest.mark.parametrize("metric", [*METRICS, 1.0001, 1.01, 1.1, 1.2, 12, 100])
@pytest.mark.parametrize("seed", range(8))
def test_nelder_mead_and_the_sites_do_no_better(metric, seed):
    from scipy.optimize import minimize

    instance = rugged(seed, metric, n=2 + seed)
    points, weights = instance.locations, instance.distance_cost ** (seed % 3)
    ours = piimr.weber(points, weights, metric)
    options = {"xatol": 1e-9, "fatol": 1e-11}
    other = minimize(
        lambda x: total(points, weights, metric, x),
        ours + 0.3,
        method="Nelder-Mead",
        options=options,
    )
    best = min(other.fun, total(points, weights, metric, points).min())
    assert total(points, weights, metric, ours) <= best * (1 + 1e-11)
    assert instance.space.hull.contains(ours)


@pytest.mark.parametrize(("metric", "scale"), [(1000, 1), (1.001, 1e-5), ("great-circle", 1e-5)])
def test_a_batch_equals_its_rows_at_the_limits_of_precision(metric, scale):
    sites = 40 + rugged(9, 2).locations * scale
    space, weights = space_for(metric, sites), np.random.default_rng(0).uniform(1, 3, (12, 7))
    singly = [space.distances(weber_points(space, row)) @ row for row in weights]
    together = np.vecdot(space.distances(weber_points(space, weights)), weights)
    assert together == pytest.approx(singly, rel=1e-9)


@pytest.mark.parametrize("p", [1 + 1e-12, 1e12])
@pytest.mark.parametrize("seed", range(10))
def test_extreme_exponents_give_the_weighted_medians(p, seed):
    """Turned by 45 degrees, the limit for large p is half the Manhattan distance."""
    instance = rugged(seed, p, n=3 + 3 * seed)
    points, weights = instance.locations, instance.distance_cost
    turn = np.eye(2) if p < 2 else np.array([[1, 1], [1, -1]]) / 2
    ours, medians = piimr.weber(points, weights, p), piimr.weber(points @ turn, weights, 1)
    args = points @ turn, weights, "manhattan"
    assert total(*args, ours @ turn) == pytest.approx(total(*args, medians), rel=1e-10)


@pytest.mark.parametrize("p", [1.001, 1.01, 1.1, 1.3, 50, 1e3, 1e6])
def test_no_exponent_needs_many_gradients(p, monkeypatch):
    instance, calls = rugged(0, p, n=40), []
    gradient = instance.space.gradient
    monkeypatch.setattr(instance.space, "gradient", lambda x: calls.append(len(x)) or gradient(x))
    weber_points(instance.space, np.random.default_rng(0).uniform(1, 2, (20, 41)))
    assert 20 < sum(calls) < 20 * 50


@pytest.mark.parametrize("seed", range(10))
def test_worldwide_weber_point_beats_a_grid(seed):
    instance = rugged(seed, "great-circle", n=9, worldwide=True)
    args = instance.locations, instance.distance_cost, "great-circle"
    grid = np.stack(np.meshgrid(np.arange(-180, 180, 2), np.arange(-90, 91, 2)), axis=-1)
    assert total(*args, piimr.weber(*args)) <= total(*args, grid).min()


@pytest.mark.parametrize("seed", range(40))
def test_manhattan_ties_fall_inside_the_hull(seed):
    points = np.random.default_rng(seed).integers(0, 9, (2 + 2 * (seed % 2), 2)).astype(float)
    found = piimr.weber(points, np.ones(len(points)), "manhattan")
    assert space_for("manhattan", points).hull.contains(found)


@pytest.mark.parametrize("metric", METRICS)
def test_distances_match_the_textbook_and_vanish_on_the_site(metric):
    sites = rugged(0, metric).locations
    ours = space_for(metric, sites).distances(sites)
    np.testing.assert_allclose(ours, distance(metric, sites[:, None], sites), rtol=1e-11)
    assert not ours.diagonal().any()


def test_samples_are_uniform_in_a_planar_hull():
    hull = space_for("euclidean", np.array([(0, 0), (4, 0), (1, 1), (0, 1), (0.5, 0.5)])).hull
    rng = np.random.default_rng(0)
    points = np.array([hull.sample(rng) for _ in range(4000)])
    assert all(map(hull.contains, points[:300])) and not hull.contains(np.array([3, 0.9]))
    assert (points[:, 0] < 1).mean() == pytest.approx(1 / 2.5, abs=0.025)


def test_samples_are_uniform_in_a_spherical_hull():
    """In an octant, the part north of 30 degrees is half of the area."""
    hull = space_for("great-circle", np.array([(0, 0), (90, 0), (0, 90.0)])).hull
    rng = np.random.default_rng(0)
    points = np.array([hull.sample(rng) for _ in range(3000)])
    assert points.min() >= 0 and points.max() <= 90 and not hull.contains(np.array([-1, 5.0]))
    assert (points[:, 1] > 30).mean() == pytest.approx(0.5, abs=0.03)
    assert (points[:, 0] < 15).mean() == pytest.approx(1 / 6, abs=0.02)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [([1], "one weight for each point"), ([1, -1], r"weights\[1\]"), ([0, 0], "above 0")],
)
def test_bad_weights_are_named(weights, cause):
    with pytest.raises(piimr.InputError, match=cause):
        piimr.weber([(0, 0), (1, 1)], weights)
