"""The pictures hold the right numbers."""

import functools

import numpy as np
import pytest
from helpers import AWKWARD, distance
from matplotlib.figure import Figure

import piimr
from piimr.plot import fonts
from piimr.plot.saving import figure_bytes, save_map
from piimr.plot.sheet import Sheet
from piimr.scene.maps.landscape import Landscape
from piimr.scene.maps.projection import Chart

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
    points = Landscape(chart, chart.window()).borders
    points = points[np.isfinite(points[:, 0])][::7]
    around = FIVE.best_intervals(
        points[:, None] + 0.5 * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    )
    assert len(points) > 50 and (np.ptp(around, axis=1).max(axis=1) > 0).mean() > 0.98


def test_the_near_optimal_lines_are_at_1_and_5_percent(ax):
    best = piimr.solve(piimr.example("us-cities"))
    piimr.plot.near_optimal(best, ax)
    lines = [line for line in ax.lines if line.get_gid().startswith("within")]
    for line, share in zip(lines, (1.01, 1.05), strict=True):
        points = line.get_xydata()[:-1]
        assert best.instance.cost(points) / best.cost == pytest.approx(share, abs=1e-3)
    assert {"sea and land", "countries", "within 1%", "within 5%", "DC"} <= set(legend(ax))


def test_a_geographic_map_has_a_true_aspect(ax):
    piimr.plot.landscape(piimr.example("europe-cities"), ax)
    middle = np.array([10, np.mean(ax.get_ylim())])
    east, north = distance("great-circle", middle, middle + np.eye(2) / 100)
    assert ax.get_aspect() == pytest.approx(north / east, rel=1e-3)


def test_no_two_legend_entries_share_a_colour(ax):
    wide = piimr.random_instance(60, metric="euclidean", skew=5)
    piimr.plot.solution(piimr.solve(wide), ax)
    pairs = zip(legend(ax), ax.get_legend().legend_handles, strict=True)
    colours = {
        text: handle.get_markerfacecolor() for text, handle in pairs if text.startswith("T ")
    }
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
    piimr.plot.basins(FIVE, piimr.perturb, 6, ax=ax, angle=90)
    basins = [patch.get_path().vertices.reshape(-1, 5, 2)[:, :4].mean(1) for patch in ax.patches]
    ends = [{round(piimr.perturb(FIVE, angle=90, start=s).cost, 2) for s in b} for b in basins]
    assert (
        sum(map(len, basins)) == 36
        and len(set.union(*ends)) == sum(map(len, ends)) == len(ends) > 1
    )


def test_layers_that_are_off_leave_the_figure_and_its_legend(ax):
    piimr.plot.path(piimr.perturb(FIVE), ax, layers=["DC", "hull"])
    assert legend(ax) == ["DC", "convex hull"]
    assert {artist.get_gid() for artist in [*ax.lines, *ax.collections, *ax.patches]} == {
        "DC",
        "hull",
    }


def test_basins_take_a_plain_function_and_refuse_one_that_fails(ax):
    def settle(instance, start):
        return instance.best_location(instance.best_intervals(start))

    assert "Basins of settle" in piimr.plot.basins(FIVE, settle, 2, ax).get_title("left")
    with pytest.raises(piimr.InputError, match="ZeroDivisionError"):
        piimr.plot.basins(FIVE, lambda instance, start: 1 / 0, 2, ax)


def test_no_map_calls_a_solve_that_was_cut_short_the_optimum(monkeypatch):
    hasty = functools.partial(piimr.solve, time_limit=0)
    for module in (piimr.plot.maps, piimr.plot.paths, piimr.plot.surveys):
        monkeypatch.setattr(module, "solve", hasty)
    calls = [
        (piimr.plot.landscape, FIVE),
        (piimr.plot.path, piimr.perturb(FIVE)),
        (piimr.plot.near_optimal, hasty(FIVE)),
        (piimr.plot.basins, FIVE, piimr.perturb, 2),
    ]
    for function, *arguments in calls:
        ax = function(*arguments, ax=Figure().add_subplot())
        words = " ".join([ax.get_title("left"), *legend(ax)])
        assert "best found" in words and "optimum" not in words


@pytest.mark.filterwarnings("error")
def test_names_are_drawn_in_a_font_that_has_them_or_else_noted_once(monkeypatch, tmp_path, capsys):
    names = ["东湖店", "江岸店", "青山店", "Zürich"]
    best = piimr.solve(piimr.example("three-shops").replace(names=names))
    has_font = fonts.drawable("东湖店江岸青山")[0] == "东湖店江岸青山"
    save_map(best, tmp_path / "map.png")
    assert capsys.readouterr().err.count("Note:") == (not has_font)
    monkeypatch.setattr(fonts, "_family_with", lambda c: fonts.USUAL if c < "\u0400" else None)
    save_map(best, tmp_path / "map.png")
    (note,) = capsys.readouterr().err.splitlines()
    assert "No installed font" in note


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.solve])
def test_a_frame_painted_over_a_kept_backdrop_equals_a_fresh_one(algorithm):
    view = piimr.explore(FIVE, algorithm)
    sheet = Sheet(view.scene)
    before, after = sheet.image(13), sheet.image(12)
    assert np.array_equal(after, Sheet(view.scene).image(12)) and not np.array_equal(before, after)
    view.close()
