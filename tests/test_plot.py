"""The pictures hold the right numbers."""

import numpy as np
import pytest
from helpers import AWKWARD, distance
from matplotlib.figure import Figure

import piimr
from piimr.plot.chart import Chart, Landscape
from piimr.plot.saving import figure_bytes

FIVE = piimr.example("sweep-escapes")


@pytest.fixture
def ax():
    return Figure(layout="constrained").add_subplot()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("instance", AWKWARD.values(), ids=AWKWARD)
def test_awkward_instances_draw_on_the_given_axes(instance):
    best, plot = piimr.solve(instance), piimr.plot
    calls = [
        (plot.landscape, instance),
        (plot.solution, best),
        (plot.near_optimal, best),
        (plot.path, best),
        (plot.breakdown, instance, best.location),
        (plot.stock, instance, best.intervals),
        (plot.dc_interval, instance, best.location),
        (plot.bound_slice, instance),
    ]
    figure = Figure(dpi=30)
    for (function, *arguments), ax in zip(calls, figure.subplots(2, 4).flat, strict=True):
        assert function(*arguments, ax=ax) is ax and legend(ax)
    assert figure_bytes(figure, "png")


def test_borders_lie_where_the_best_intervals_change():
    chart = Chart(FIVE)
    points = Landscape(chart, chart.window()).borders()
    points = points[np.isfinite(points[:, 0])][::7]
    around = FIVE.best_intervals(
        points[:, None] + 0.5 * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    )
    assert len(points) > 50 and (np.ptp(around, axis=1).max(axis=1) > 0).mean() > 0.98


def test_the_near_optimal_lines_are_at_1_and_5_percent(ax):
    best = piimr.solve(piimr.example("us-cities"))
    piimr.plot.near_optimal(best, ax)
    for line, share in zip(ax.lines[1:3], (1.01, 1.05), strict=True):
        points = line.get_xydata()[:-1]
        assert best.instance.cost(points) / best.cost == pytest.approx(share, abs=1e-3)
    assert {"countries", "within 1%", "within 5%", "DC"} <= set(legend(ax))


def test_a_geographic_map_has_a_true_aspect(ax):
    piimr.plot.landscape(piimr.example("europe-cities"), ax)
    middle = np.array([10, np.mean(ax.get_ylim())])
    east, north = distance("great-circle", middle, middle + np.eye(2) / 100)
    assert ax.get_aspect() == pytest.approx(north / east, rel=1e-3)


def test_no_two_legend_entries_share_a_colour(ax):
    wide = piimr.random_instance(60, metric="euclidean", skew=5)
    piimr.plot.solution(piimr.solve(wide), ax)
    pairs = zip(legend(ax), ax.get_legend().legend_handles, strict=True)
    colours = {text: handle.get_color() for text, handle in pairs if text.startswith("T ")}
    assert len(set(colours.values())) == len(colours) == 8
    assert [text[2] for text in colours] == ["≤", *"=" * 6, "≥"]


def test_names_are_not_read_as_mathematics(ax):
    names = ["$\\bad{$", "$5 store$", "_hidden", "<b>x</b>"]
    instance = piimr.example("three-shops").replace(names=names)
    piimr.plot.solution(piimr.solve(instance), ax)
    assert figure_bytes(ax.figure, "png") and {text.get_text() for text in ax.texts} == set(names)
    other = piimr.plot.stock(instance, [1, 1, 1, 1], Figure().add_subplot())
    assert legend(other) == ["DC", *names[1:]]
    assert not any(t.get_parse_math() for t in [*ax.texts, *other.get_legend().get_texts()])


def test_the_stock_drawn_averages_to_the_holding_cost(ax):
    shops, intervals = piimr.example("three-shops"), np.array([1, 0.25, 1, 2])
    piimr.plot.stock(shops, intervals, ax)
    held = np.array([line.get_ydata().mean() for line in ax.lines]) @ shops.holding_cost
    setups = (shops.setup_costs((0, 0)) / intervals).sum()
    assert held + setups == pytest.approx(shops.cost((0, 0), intervals))


def test_a_parameter_map_shows_the_mean_of_its_runs(ax):
    piimr.plot.parameter_map(
        FIVE, piimr.perturb, {"step": [1, 5], "angle": [15, 90, 120]}, ax=ax, starts=3
    )
    best = piimr.solve(FIVE).cost
    expected = [
        np.mean(
            [100 * (piimr.perturb(FIVE, step, angle, seed=s).cost / best - 1) for s in range(3)]
        )
        for angle in (15, 90, 120)
        for step in (1, 5)
    ]
    assert [float(text.get_text()) for text in ax.texts] == pytest.approx(expected, abs=0.005)


def test_basins_colour_each_start_by_its_end(ax):
    piimr.plot.basins(FIVE, ax=ax, side=6, angle=90)
    mesh = ax.collections[0]
    starts = (mesh.get_coordinates()[:-1, :-1] + mesh.get_coordinates()[1:, 1:]).reshape(-1, 2) / 2
    ends = [round(piimr.perturb(FIVE, angle=90, start=np.array(s)).cost, 2) for s in starts]
    pairs = set(zip(ends, mesh.get_array().ravel(), strict=True))
    assert len(pairs) == len(set(ends)) == len({code for _, code in pairs}) > 1
