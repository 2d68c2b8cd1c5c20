"""Pictures of an instance with the user's own costs show that model, and no other."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import piimr
from piimr import lessons, plot
from piimr.scene.maps.landscape import Landscape
from piimr.scene.maps.own_landscape import OwnLandscape
from piimr.scene.maps.projection import Chart

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
MIDDLE = (58, 30)
RADIUS = 12


def safety_stock(instance, lengths, intervals):
    return 2000 * np.sqrt(intervals + lengths / 500)


def lake(instance, points):
    return np.where(np.linalg.norm(points - MIDDLE, axis=-1) < RADIUS, np.inf, 0)


PUBLISHED = piimr.example("stops-early")
MINE = PUBLISHED.replace(extra_cost=safety_stock, location_cost=lake)


def landscape(instance, window=None):
    chart = Chart(instance)
    return OwnLandscape(chart, chart.window() if window is None else np.array(window), side=60)


def drawn(points):
    return points[~np.isnan(points[:, 0])]


def words_in(ax):
    return " ".join([ax.get_title("left"), *(text.get_text() for text in ax.get_legend().texts)])


def test_the_forbidden_ground_is_the_lake():
    (mark,) = landscape(MINE).forbidden
    assert np.linalg.norm(drawn(mark.points) - MIDDLE, axis=1) == pytest.approx(RADIUS, abs=0.15)


def test_a_window_of_only_forbidden_ground_has_nothing_else():
    land = landscape(MINE, [(55, 27), (60, 32)])
    assert land.forbidden and not land.bands and not len(drawn(land.borders))


def test_the_borders_are_those_of_the_changed_model():
    def share_on_a_border(points):
        around = drawn(points)[:, None] + 0.2 * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
        return np.ptp(instance.best_intervals(around), axis=1).any(axis=1).mean()

    instance = PUBLISHED.replace(extra_cost=safety_stock)
    chart = Chart(instance)
    assert share_on_a_border(landscape(instance).borders) == 1
    assert share_on_a_border(Landscape(chart, chart.window()).borders) < 0.5


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: plot.landscape(MINE, ax, layers=["optimum"]),
        lambda ax: plot.near_optimal(piimr.solve(MINE), ax),
        lambda ax: plot.path(MINE, piimr.perturb, ax, start=(80, 60), angle=45),
        lambda ax: plot.basins(MINE, piimr.perturb, 3, ax, angle=90),
    ],
)
def test_a_map_marks_the_lake_and_claims_no_optimum(draw):
    words = words_in(draw(Figure().add_subplot()))
    assert "forbidden ground" in words and "best found" in words and "optim" not in words


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.local_search, piimr.solve])
def test_the_explorer_claims_no_optimum_and_no_relaxed_bound(algorithm):
    view = piimr.explore(MINE, algorithm)
    words = view.text() + " ".join(panel.title for panel in view.scene.panels)
    assert "best found" in words and "above the optimum" not in words and "relaxed" not in words


def test_the_bars_add_up_to_the_changed_cost():
    ax = plot.breakdown(MINE, (80, 60), Figure().add_subplot())
    assert f"{MINE.cost((80, 60)):,.2f}" in ax.get_title("left")


@pytest.mark.parametrize(
    "draw",
    [
        lambda: plot.dc_interval(MINE, (80, 60)),
        lambda: plot.bound_slice(MINE),
        lambda: plot.breakdown(MINE, MIDDLE),
        lambda: lessons.size_the_lots(MINE, (80, 60)),
        lambda: lessons.split_the_line(MINE),
        lambda: lessons.inside_the_disc(MINE, (80, 60), 5),
    ],
)
def test_what_cannot_be_drawn_is_refused(draw):
    with pytest.raises(piimr.InputError, match=r"own costs|extra_cost"):
        draw()
