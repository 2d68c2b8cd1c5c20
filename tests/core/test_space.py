"""What each metric says of its own shape, against its plain distances."""

import numpy as np
import pytest
from helpers import METRICS, distance, rugged

from piimr.core.arrays import directions
from piimr.core.geometry.metrics import space_for
from piimr.core.geometry.quickhull import corner_indices

AROUND = directions(np.arange(0, 360, 0.25))


def space_and_point(metric):
    instance = rugged(0, metric)
    return instance.space, instance.random_location(1)


@pytest.mark.parametrize("metric", [*METRICS, 1.05, 20])
def test_the_gradient_equals_differences(metric):
    space, point = space_and_point(metric)
    d, *gradient = space.gradient(point)
    ahead, behind = (space.distances(space.move(point, h * np.eye(2))) for h in (1e-4, -1e-4))
    assert d == pytest.approx(distance(metric, point, space.sites))
    assert np.array(gradient) == pytest.approx((ahead - behind) / 2e-4, abs=1e-6)


@pytest.mark.parametrize("metric", ["euclidean", 1.5, 3, "great-circle"])
def test_the_hessian_equals_differences(metric):
    space, point = space_and_point(metric)
    curvature, ux, uy = space.hessian(point, *space.gradient(point))
    h = space.size * 1e-4
    for x, y in directions(np.array([0, 50, 90])):
        d = space.distances(space.move(point, h * np.outer([-1, 0, 1], [x, y])))
        expected = (d[0] - 2 * d[1] + d[2]) / h**2
        assert curvature * (uy * x - ux * y) ** 2 == pytest.approx(expected, rel=1e-3, abs=1e-8)


@pytest.mark.parametrize("metric", ["euclidean", 1.5, 3])
def test_no_step_of_length_one_gains_more_than_the_steepest(metric):
    gradient, steps = np.array([3.0, -1]), AROUND / distance(metric, AROUND, (0, 0))[:, None]
    steepest = space_and_point(metric)[0].steepest_ascent(gradient)
    assert steepest == pytest.approx(steps[(steps @ gradient).argmax()], abs=5e-3)


@pytest.mark.parametrize("metric", METRICS)
def test_a_balls_outline_is_at_its_radius_and_bounds_the_distances(metric):
    space, centre = space_and_point(metric)
    outline = space.ball(centre, 30)
    plain = "euclidean" if metric == "sqeuclidean" else metric
    assert distance(plain, outline, centre) == pytest.approx(30)
    least, most = space.span(centre, 30)
    assert space.distances(outline).max(axis=0) == pytest.approx(most, rel=1e-3)
    assert (space.distances(outline) >= least * (1 - 1e-12)).all()


@pytest.mark.parametrize("metric", ["sqeuclidean", "euclidean"])
def test_size_and_diameter(metric):
    space = space_for(metric, np.array([(0, 1), (3, 0), (1, 4.0)]))
    assert (space.size, space.diameter) == pytest.approx((5, 20**0.5))


@pytest.mark.parametrize("latitude", [35, -35])
def test_the_box_holds_a_great_circle_that_bows_towards_the_pole(latitude):
    space = space_for("great-circle", np.array([(20.0, latitude), (80, latitude)]))
    edge, (low, high) = space.hull.outline(), space.box
    assert np.array([edge.min(axis=0), edge.max(axis=0)]) == pytest.approx(np.array([low, high]))


@pytest.mark.parametrize("metric", ["euclidean", "great-circle"])
def test_samples_are_uniform_along_a_hull_that_is_a_segment(metric):
    ends, rng = np.array([(-50, 10), (60, 40.0)]), np.random.default_rng(0)
    hull = space_for(metric, ends).hull
    points = np.array([hull.sample(rng) for _ in range(1000)])
    shares = distance(metric, points[:, None], ends) / distance(metric, *ends)
    assert shares.sum(axis=1) == pytest.approx(1) and hull.contains(points).all()
    assert np.quantile(shares[:, 0], [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.04)


def test_sites_that_no_hemisphere_holds_have_the_whole_globe_as_hull():
    sites, probes = (
        np.array([(0, 10), (120, 10), (-120, 10), (0, -80.0)]),
        [(9, 9), (0, -90), (0, 90)],
    )
    assert space_for("great-circle", sites).hull.contains(np.array(probes)).all()
    northern = space_for("great-circle", sites[:3]).hull
    assert northern.contains(np.array([(0, 90), (0, -90), (60, 12)])).tolist() == [1, 0, 0]


def test_below_p_2_cells_are_cut_along_the_nearest_site():
    sites, cells = np.array([(0, 0), (3, 8), (10, 10.0)]), np.array([[(0, 0), (10, 10.0)]])
    assert space_for(1, sites).cuts(cells).tolist() == [[3, 8]]
    assert space_for(1, sites).cuts(cells / 5).tolist() == [[1, 1]]
    assert space_for(3, sites).cuts(cells).tolist() == [[5, 5]]


@pytest.mark.parametrize("seed", range(20))
def test_on_the_globe_a_cells_radius_and_tangents_hold_all_over_it(seed):
    """Each point's distance is above the least of the tangent plane, in cells large and small."""
    rng = np.random.default_rng(seed)
    space = space_for("great-circle", rng.uniform((-180, -90), (180, 90), (50, 2)))
    low = rng.uniform((-180, -90), (180, 60))
    cell = np.array([low, low + rng.uniform(0, (80, 30)) / 10 ** (seed % 2)])
    points = cell[0] + np.ptp(cell, axis=0) * rng.uniform(-0.2, 1.2, (300, 2)).clip(0, 1)
    farthest = distance("great-circle", points, cell.mean(axis=0)).max()
    assert farthest <= space.radius(cell) * (1 + 1e-12) <= 1.5 * farthest
    middle, across, along = space.tangents(cell[None])
    assert (space.distances(points) >= middle - abs(across) - abs(along) - 1e-6).all()


def test_the_box_crosses_the_date_line_in_one_piece_and_is_small_away_from_the_poles():
    (west, south), (east, north) = space_for(
        "great-circle", np.array([(178, 70), (-172, 72.0)])
    ).box
    assert (west % 360, east - west, south) == (178, 10, 70) and 72 <= north < 72.1


@pytest.mark.parametrize("shape", [np.eye(2), [[1, 1], [0, 0.05]], [[0.001, 0], [0, 50]]])
@pytest.mark.parametrize("count", [3, 4, 6, 21, 200])
def test_the_hull_has_scipys_corners_in_scipys_order(shape, count):
    """The order fixes each seed's random start."""
    from scipy.spatial import ConvexHull

    rng = np.random.default_rng(count)
    for points in rng.random((60, count, 2)) @ shape:
        assert corner_indices(points).tolist() == ConvexHull(points - points[0]).vertices.tolist()


def test_the_hull_of_points_on_a_grid_has_only_true_corners():
    from scipy.spatial import ConvexHull

    rng = np.random.default_rng(0)
    for points in rng.integers(0, 5, (200, 15, 2)) * 0.1 + 7:
        ours, scipys = points[corner_indices(points)], points[ConvexHull(points).vertices]
        assert sorted(ours.tolist()) == sorted(scipys.tolist())
