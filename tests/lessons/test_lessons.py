"""Each teaching instance still shows its point."""

import numpy as np
import pytest
from gestures import click, drag, shown
from helpers import ROOT

import piimr
from piimr.core.model.table10 import RANGES
from piimr.core.text import money
from piimr.lessons import alternation, guess_the_dc, show_the_bowls, size_the_lots, split_the_line
from piimr.scene import cost_charts, cost_slices


def excess(algorithm, name, **options):
    instance = piimr.example(name)
    return 100 * (algorithm(instance, **options).cost / piimr.solve(instance).cost - 1)


@pytest.mark.parametrize(
    ("name", "algorithm", "misses", "finds"),
    [
        ("sweep-escapes", piimr.perturb, {"step": 1, "angle": 15}, {"step": 5, "angle": 15}),
        ("overshoot", piimr.perturb, {"step": 20, "angle": 15}, {"step": 5, "angle": 15}),
        ("coarse-sweep", piimr.perturb, {"step": 5, "angle": 90}, {"step": 5, "angle": 30}),
        (
            "larger-radius",
            piimr.circle,
            {"radius": 4, "max_iter": 6},
            {"radius": 20, "max_iter": 6},
        ),
    ],
)
def test_one_setting_misses_and_another_finds(name, algorithm, misses, finds):
    assert excess(algorithm, name, **misses) > 0.4 and excess(algorithm, name, **finds) < 1e-7


def test_alternation_stops_early_and_local_search_goes_on():
    assert excess(alternation, "stops-early") > 1
    assert (
        excess(piimr.perturb, "one-at-a-time")
        > 0.4
        > 1e-7
        > excess(piimr.local_search, "one-at-a-time")
    )


def test_a_short_sweep_stays_in_its_region():
    changes = piimr.perturb(piimr.example("sweep-escapes"), 0.5, 15).steps[-2].geometry.changes
    assert changes.max() == pytest.approx(changes.min())


def test_dragging_retailer_1_to_the_left_gets_alternation_stuck():
    stuck = piimr.example("stops-early")
    view = piimr.explore(stuck, alternation, start=(30, 20), frame=99)
    assert view.show.run.costs[-1] == pytest.approx(view.show.best.cost)
    drag(view, "site", stuck.locations[1] - (10, 0), item=1)
    assert view.show.run.costs[-1] > 1.01 * view.show.best.cost
    view.close()


@pytest.mark.parametrize("intervals", [None, [1, 1 / 4, 1, 2]])
def test_a_guess_is_evaluated_and_the_answer_waits_to_be_asked_for(intervals):
    shops = piimr.example("three-shops")
    board = guess_the_dc(shops, intervals)
    click(board, (60, 40))
    assert money(shops.cost((60, 40), intervals)) in board.scene.panels[0].title
    assert board.canvas.hidden == ["optimum"]
    drag(board, "guess", *shown(board, "optimum"))
    assert "Well placed" in board.scene.panels[0].title
    board.close()


@pytest.mark.parametrize(("percent_more", "is_praised"), [(0.049, True), (0.051, False)])
def test_a_guess_is_praised_within_a_twentieth_of_a_percent(percent_more, is_praised):
    instance = piimr.example("stops-early")
    best = piimr.solve(instance)
    steepness = (instance.distance_cost / best.intervals).sum()  # The bowl rises by this times d².
    distance = (percent_more / 100 * best.cost / steepness) ** 0.5
    board = guess_the_dc(instance, best.intervals)
    board.move("guess", best.location + np.array([distance, 0]))
    assert ("Well placed" in board.scene.panels[0].title) == is_praised
    board.close()


def test_the_side_view_shows_a_hill_between_two_bowls():
    instance = piimr.example("stops-early")
    stuck, best = alternation(instance, (65, 70)), piimr.solve(instance)
    panel = cost_slices.bowls(stuck.location, best)
    marks = {mark.layer: mark.points for mark in panel.marks}
    length = np.linalg.norm(best.location - stuck.location)
    for bowl, sign, bottom in [
        ("stuck bowl", "DC", (0, stuck.cost)),
        ("best bowl", "optimum", (length, best.cost)),
    ]:
        assert marks[bowl][marks[bowl][:, 1].argmin()] == pytest.approx(bottom, abs=1e-6)
        assert marks[sign][0] == pytest.approx(bottom)
        assert (marks[bowl][:, 1] >= marks["true cost"][:, 1] - 1e-6).all()
    x, cost = marks["true cost"].T
    assert cost[(x > 0) & (x < length)].max() > stuck.cost + 0.05 * (stuck.cost - best.cost)
    direction = (best.location - stuck.location) / length
    for border in marks["borders"][::3, 0]:
        sides = stuck.location + np.outer([border - 0.05, border + 0.05], direction)
        assert not np.array_equal(*instance.best_intervals(sides))
    assert f"{100 * (stuck.cost / best.cost - 1):.2f}% above" in panel.title


def test_the_side_view_refuses_what_it_cannot_draw():
    shops = piimr.example("three-shops")
    for stuck, words in [
        (shops, "Solution"),
        (piimr.solve(shops), "as good as the optimum"),
        (alternation(piimr.example("europe-cities")), "flat map"),
    ]:
        with pytest.raises(piimr.InputError, match=words):
            show_the_bowls(stuck)


def test_the_extra_cost_of_powers_of_two_is_the_same_for_a_doubled_base():
    board = size_the_lots(piimr.example("three-shops"), (50, 50))
    at_one = board.text()
    board.controls["base"].value = 1.5
    assert board.text() != at_one
    board.controls["base"].value = 2
    assert board.text() == at_one
    board.close()


def test_the_staircase_has_the_average_height_that_the_lesson_derives():
    panel = cost_charts.stock(piimr.example("three-shops"), [1, 1 / 4, 1, 2])
    averages = [mark.points[:, 1].mean() for mark in panel.marks]
    assert averages == pytest.approx([375, 1000 / 8, 400 / 2, 50])


def test_the_lesson_shows_the_ranges_from_which_random_instances_are_drawn():
    text = (ROOT / "notebooks/04_perturb.ipynb").read_text(encoding="utf-8")
    ranges = {name: f"{low:g} to {high:g}" for name, (low, high) in RANGES.items()}
    assert f"| {ranges['demand']} | |" in text
    for name in ("order_cost", "trip_cost", "distance_cost", "echelon_holding_cost"):
        for_the_dc = ranges[f"dc_{name.removeprefix('echelon_')}"]
        assert f"| {ranges[name]} | {for_the_dc} |" in text


def test_two_of_32_cells_are_left_as_the_folded_answer_says():
    board = split_the_line(piimr.example("stops-early"))
    board.controls["cells"].value = 32
    assert board.scene.panels[0].title.startswith("30 of 32 cells")
    board.close()
