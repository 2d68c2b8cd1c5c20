"""A view opens with only the layers that are asked for, and what it shows can be read."""

import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import piimr
from piimr.core.algorithms.bounds import corner_costs
from piimr.lessons.boards import bowls
from piimr.plot.sheet import Sheet
from piimr.scene import cost_slices
from piimr.scene.maps.geography import geography
from piimr.scene.maps.projection import Chart

FIVE = piimr.example("sweep-escapes")
FEW = ["retailers", "DC", "path", "probes"]


def still(view):
    return Sheet(view.scene, view.canvas.hidden).compose(view.scene.length - 1)


def marks_of(panel, layer):
    return [mark for mark in panel.marks if mark.layer == layer]


def test_a_list_leaves_the_charts_and_the_colours_out_of_the_still_picture():
    (ax,) = still(piimr.explore(FIVE, piimr.perturb, layers=FEW)).axes
    entries = [text.get_text() for text in ax.get_legend().get_texts()]
    assert entries == ["DC", "DC's path", "probes at λ", "retailer"]

    view = piimr.explore(FIVE, piimr.perturb, layers=[*FEW, "cost chart", "intervals"])
    ax, chart = still(view).axes
    assert chart.get_title("left") == "Cost above the lowest reached"
    assert "T = 1" in [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("step", [2, 60])
def test_the_zoom_holds_the_path_and_every_sweep(step):
    run = piimr.perturb(FIVE, start=(70, 60), step=step)
    ax = piimr.plot.path(run, ax=Figure().add_subplot(), layers=[*FEW, "zoom"])
    low, high = np.transpose([ax.get_xlim(), ax.get_ylim()])
    probes = [each.geometry.probes for each in run.steps if each.geometry]
    points = np.vstack([*probes, *(each.location for each in run.steps)])
    assert (low < points).all() and (points < high).all()
    assert (high - low).max() < 0.6 * np.ptp(Chart(FIVE).window(), axis=0).max() or step > 2


def test_a_step_that_only_looks_is_a_probe_beside_the_path():
    def search(instance):
        for point, event in [((50, 50), "start"), ((90, 20), "look"), ((60, 60), "move")]:
            intervals = instance.best_intervals(point)
            yield piimr.Step(point, intervals, instance.cost(point), event=piimr.Event(event))

    panel = piimr.explore(FIVE, search).scene.panels[0]
    for layer in ("path", "DC"):
        assert marks_of(panel, layer)[0].points.tolist() == [[50, 50], [60, 60]]
    assert marks_of(panel, "probes")[0].points.tolist() == [[90, 20]]


def test_a_town_next_to_a_retailer_is_not_named():
    chart = Chart(piimr.example("us-cities"))
    towns = geography(chart, chart.window())[-1].labels
    assert "Chihuahua" in towns and "Ciudad Juárez" not in towns


def test_each_figure_on_the_landscape_is_the_cost_where_it_stands():
    shops = piimr.example("three-shops")
    ax = piimr.plot.landscape(shops, Figure().add_subplot(), layers=["cost"])
    assert len(ax.texts) >= 5
    for label in ax.texts:
        figure = float(label.get_text().replace(",", ""))
        assert shops.cost(label.xy) == pytest.approx(figure, rel=1e-3)


def test_a_cells_roof_is_its_lowest_line_and_its_floor_is_the_proofs():
    best = piimr.solve(piimr.example("stops-early"))
    true, lines, roof, floor = (mark.points for mark in cost_slices.one_cell(best, 4, 3).marks)
    heights = lines[:, 1].reshape(-1, len(roof) + 1)[:, :-1]
    assert len(heights) >= 3 and np.allclose(np.diff(heights, 2), 0, atol=1e-6)
    assert np.allclose(heights.min(axis=0), roof[:, 1]) and (roof <= true + 1e-6).all()
    cell = np.array([[(x, best.location[1]) for x in floor[:, 0]]])
    bound = corner_costs(best.instance, best.instance.lots.power_of_two, cell).min()
    assert floor[0, 1] == pytest.approx(bound)
    with pytest.raises(piimr.InputError, match="the cells are 1 to 4"):
        cost_slices.one_cell(best, 4, 5)


def test_without_matplotlib_the_bowls_are_shown_as_a_live_view(monkeypatch):
    shown = []
    monkeypatch.setitem(sys.modules, "piimr.plot.painter", None)
    monkeypatch.setattr(bowls, "display", shown.append)
    assert bowls.show_the_bowls(piimr.perturb(piimr.example("stops-early"))) is None
    (board,) = shown
    assert "stuck 1.00% above the optimum" in board.scene.panels[0].title
