"""Stepping through a search for several DCs."""

import dataclasses
import functools

import ipywidgets as w
import numpy as np
import pytest
from gestures import click, drag, send, shown

import piimr
from piimr.core.text import money, percent, place
from piimr.lessons import cooper, price_the_retailers, relocation_search
from piimr.network.given import evaluate
from piimr.scene.networks import network_runs
from piimr.widgets.explorer import run_view, several_dcs

STORES = piimr.example("stores")
START = [(-6.0, 37.0), (-4.0, 43.0), (2.0, 41.0)]
THIRDS = np.arange(STORES.n) % 3


@pytest.fixture(scope="module")
def three():
    return piimr.solve_network(STORES, 3, tolerance=1e-3)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


def test_a_solved_network_shows_its_own_steps_against_its_bound(three, tmp_path):
    view = piimr.explore(three, frame=1)
    assert [step.cost for step in view.run.steps] == [step.cost for step in three.steps]
    step, text = three.steps[1], view.text()
    assert step.explanation in text and f"{step.line}: " in text
    assert f"{percent(step.cost, three.lower_bound)} above the proven bound" in text
    for name in ("run.html", "frame.svg"):
        view.save(tmp_path / name)
        assert (tmp_path / name).stat().st_size < 700_000


def test_the_methods_share_a_start_that_can_be_dragged(three):
    view = piimr.explore(three, cooper, start=START)
    drag(view, "start", (-3, 39), (-1, 39), item=2)
    moved = [*START[:2], (-1, 39)]
    assert shown(view, "start") == pytest.approx(np.array(moved))
    for title, method in [
        ("Relocation search", relocation_search),
        ("Cooper's alternation", cooper),
    ]:
        view.controls["method"].value = title
        assert [s.cost for s in view.run.steps] == [s.cost for s in method(three.problem, moved)]
        assert view.text(view.slider.max).splitlines()[1].endswith(": stop")
    view.controls["dcs"].value = 2
    assert len(view.start) == 2 and view.network.lower_bound > three.cost


def test_a_dragged_start_goes_to_a_free_candidate():
    view = piimr.explore(STORES, dcs=3, candidates=START, existing=[(-1, 39)], start=START[:2])
    drag(view, "start", (-6, 42), item=0)
    assert view.start[1:].tolist() == [list(START[0]), list(START[1])]
    drag(view, "start", (1, 41), item=0)
    assert view.start.tolist() == [[-1, 39], list(START[2]), list(START[1])]


def test_a_generator_is_evaluated_line_by_line_and_gets_controls(three):
    def slide(instance, start, east=1.0):
        yield start
        yield np.add(start, [east, 0])

    view = piimr.explore(three, slide, start=START)
    view.controls["east"].value = 2
    costs = [evaluate(three.problem, np.add(START, [x, 0])).cost for x in (0, 2)]
    assert [step.cost for step in view.run.steps] == pytest.approx(costs)
    assert "3: yield np.add(start, [east, 0])" in view.text(1)


def test_a_plain_function_shows_each_plan_that_it_evaluates():
    def first_sites(instance, dcs, cost):
        plans = [instance.locations[k : k + dcs] for k in range(3)]
        return max(plans, key=cost)

    view = piimr.explore(STORES, first_sites, dcs=2)
    assert [step.explanation.split()[1] for step in view.run.steps] == ["evaluates"] * 3 + [
        "returns"
    ]
    assert f"worse than step {view.run.costs.argmin()}," in view.text()


def test_a_heuristics_own_parameters_win_over_the_options(three):
    given = []

    def mine(instance, layers=1, dc_cost=0):
        given.append((layers, dc_cost))
        return [*START[:2], (30, 60)]

    view = piimr.explore(three, mine, layers=4, dc_cost=5)
    assert given == [(4, 5)] and view.network is three
    assert "leaves out 1 of its 3 DCs, because the plan is cheaper" in view.text()
    assert "give (locations, assignment)" in view.text()
    assert shown(view, "left out").tolist() == [[30, 60]]


def raises(instance, start):
    yield start
    yield start[1 // 0]


def never_ends(instance, start):
    yield start
    while True:
        pass


def too_many(instance, start):
    yield start
    yield instance.locations[:5]


def empty_cluster(instance, start):
    yield start
    yield start * np.nan


def no_points(instance, start):
    yield start
    yield "Madrid"


@pytest.mark.parametrize(
    ("function", "words", "line"),
    [
        (raises, "ZeroDivisionError", [3]),
        (never_ends, "time limit of 0.5 s", [3, 4]),
        (too_many, "step 1 has 5 DCs, but dcs is 3", [3]),
        (empty_cluster, "step 1 has a location that is NaN", [3]),
        (no_points, "The plan of step 1", [3]),
    ],
)
def test_a_fault_is_shown_after_the_steps_so_far(three, function, words, line):
    view = piimr.explore(three, function, stop_after=0.5)
    assert words in view.text() and len(view.run.steps) == 1 and view.run.error_line in line


def test_a_function_that_gives_nothing_still_has_a_view(three):
    view = piimr.explore(three, lambda instance: None)
    assert "gave no plan" in view.text() and view.still()


def test_a_long_run_keeps_every_step_and_draws_its_improvements(three, monkeypatch):
    monkeypatch.setattr(network_runs, "MAX_DRAWN", 12)
    plans = [np.add(START, [k / 10, 0]) for k in range(34)]
    plans[13] = three.locations
    view = piimr.explore(three, lambda instance: iter(plans))
    assert len(view.run.steps) == 34 and " of 34 plans" in view.text()
    assert view.run.best[-1] == pytest.approx(three.cost)
    assert dcs_on_show(view, 13) == pytest.approx(three.locations)
    assert len(shown(view, "this step", 13)) == 0
    assert shown(view, "this step", 15) == pytest.approx(plans[15])


def dcs_on_show(view, step):
    mark = next(m for m in view.scene.panels[0].marks if m.layer == "DC" and m.tip)
    ((first, stop, _),) = mark.pieces(step)
    return mark.points[first:stop]


def test_the_map_shows_each_steps_own_plan(three):
    view = piimr.explore(three, relocation_search, start=START)
    track = next(m for m in view.scene.panels[0].marks if m.layer == "retailers").track
    for index, step in enumerate(view.show.run.steps):
        assert dcs_on_show(view, index) == pytest.approx(step.locations)
        assert track.at(index)[1:].tolist() == step.assignment.tolist()
    assert view.jump("sweep") is not None and view.run is view.show.run


def test_the_function_runs_once_however_slow_it_is():
    calls = []

    def slow(instance, dcs, start):
        calls.append(np.shape(start))
        return start

    def broken(instance, dcs):
        calls.append("broken")
        raise ValueError("no")

    assert piimr.explore(STORES, slow, dcs=2).network.problem.dcs == 2
    assert "ValueError: no" in piimr.explore(STORES, broken, dcs=2).text()
    assert calls == [(2, 2), "broken"]


def halves_the_way(instance, start, dcs=1):
    return (start + instance.locations[dcs]) / 2


def test_dcs_always_means_several_and_partial_gives_an_option_of_that_name():
    shops = piimr.example("three-shops")
    assert piimr.explore(shops, halves_the_way, dcs=2).network.problem.dcs == 2
    view = piimr.explore(shops, functools.partial(halves_the_way, dcs=2), start=(0, 0))
    view.controls["dcs"].value = 3
    assert view.run.steps[-1].location == pytest.approx(shops.locations[3] / 2)
    names = {"piimr": piimr, "halves_the_way": halves_the_way}
    exec(view.python().replace("piimr.explore", "again = piimr.explore"), names)
    assert names["again"].run.costs.tolist() == view.run.costs.tolist()


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.circle, piimr.solve])
def test_an_algorithm_for_one_dc_is_never_swapped_for_another(three, algorithm):
    for subject, options in (
        (three, {}),
        (three.problem, {}),
        (STORES, {"dcs": 1, "truck_capacity": 100}),
        (STORES, {"dcs": None}),
    ):
        with pytest.raises(piimr.InputError, match="places one DC"):
            piimr.explore(subject, algorithm, **options)
    with pytest.raises(piimr.InputError, match="places one DC"):
        piimr.race(three, (piimr.perturb, piimr.circle, piimr.local_search))


def test_locals_are_watched_and_can_be_jumped_to(three):
    def cool(instance, start, cost):
        heat, genes = 8.0, [3, 1, 4, 1]
        for _ in range(3):
            plan = start + heat / 100
            cost(plan)
            heat /= 2
        return plan if genes else start

    view = piimr.explore(three, cool, start=START, layers={"dots of plan": True})
    assert view.jump(lambda step: step.watch["heat"] < 5) == 1
    assert "heat = 4" in view.text() and "genes = [3, 1, 4, 1]" in view.text()
    assert shown(view, "dots of plan") == pytest.approx(np.add(START, 0.04))
    assert "3 evaluations" in view.text()


def test_a_dragged_site_runs_again_at_once_and_the_bound_follows(three, monkeypatch):
    solves = []
    solve = several_dcs.best_plan_known
    monkeypatch.setattr(several_dcs, "best_plan_known", lambda p: solves.append(p) or solve(p))
    monkeypatch.setattr(run_view, "SLOW", np.inf)
    view = piimr.explore(three, cooper)
    start = view.start.copy()
    send(view, "drag", name="site", item=2, point=[-3, 40], done=False, step=0)
    moved = three.problem.replace(instance=view.instance)
    assert view.instance.locations[2].tolist() == [-3, 40] and solves == []
    assert view.run.costs.tolist() == [step.cost for step in cooper(moved, start)]
    assert "when you let go" in view.text() and "proven bound" not in view.text()
    drag(view, "site", (-3, 40), item=2)
    assert len(solves) == 1 and view.network.instance is view.instance
    assert f"proven bound of {money(view.network.lower_bound)}" in view.text()
    view.editor.undo()
    assert view.network is three and len(solves) == 1 and (view.start == start).all()


def test_show_python_gives_the_same_view_after_edits():
    instance = piimr.random_instance(12, seed=4)
    view = piimr.explore(instance, dcs=2, existing={"Home": np.array([20.0, 30.0])}, seed=3)
    view.controls["dcs"].value = 3
    view.controls["method"].value = "Relocation search"
    drag(view, "site", (40, 45), item=2)
    view.editor.adding.value = True
    click(view, (70, 20))
    view.editor.demand.value = 900
    view.pressed("delete", 1)
    for moves_the_start in (False, True):
        if moves_the_start:
            drag(view, "start", (55, 55), item=1)
        assert "piimr.lessons.relocation_search, dcs=3" in view.python()
        again = eval(view.python(), {"piimr": piimr, "instance": instance})
        assert again.instance == view.instance and again.text() == view.text()
        assert again.run.costs.tolist() == view.run.costs.tolist()


def test_a_clicked_retailer_is_told_its_dc(three):
    view = piimr.explore(three, cooper, start=START)
    click(view, STORES.locations[5], item=5)
    for index, step in enumerate(view.run.steps):
        dc = step.assignment[4]
        where = place(step.locations[dc], geographic=True)
        assert f"{STORES.name(5)}: served by DC {dc + 1}, at {where}." in view.text(index)


def test_the_chart_has_each_dcs_share_of_the_demand(three):
    view = piimr.explore(three, relocation_search, start=START)
    for index, step in enumerate(view.run.steps):
        shares = 100 * np.bincount(step.assignment, STORES.demand) / STORES.demand.sum()
        tops = shown(view, "", index, slot=1)[1::3]
        assert tops == pytest.approx(np.column_stack([1 + np.arange(len(shares)), shares]))


def test_follow_looks_at_the_dc_that_moved(three):
    plans = [np.array(START), np.add(START, [(0, 0), (0, 0), (0.1, 0)])]
    view = piimr.explore(three, lambda instance: iter([(plan, THIRDS) for plan in plans]))
    starts, windows = view.scene.panels[0].focus
    low, high = windows[1]
    assert starts.tolist() == [0, 1] and (high - low).max() < 1
    assert all((low < plan[2]).all() and (plan[2] < high).all() for plan in plans)


def test_the_standing_says_above_and_below_the_right_way_round(three):
    worse = dataclasses.replace(three, cost=three.cost * 1.25, lower_bound=three.cost / 2)
    text = piimr.explore(worse).text(len(three.steps) - 1)
    assert f"100.00% above the proven bound of {money(three.cost / 2)}" in text
    assert "20.00% below the best plan known" in text
    view = piimr.explore(three, cooper, start=START)
    excess = 100 * (view.run.costs[0] / three.cost - 1)
    assert excess > 1 and f"{excess:.2f}% above the best plan known" in view.text(0)


def test_candidates_at_the_retailers_move_with_them():
    view = piimr.explore(piimr.random_instance(6), dcs=2, candidates="retailers")
    site = 1 + int(np.flatnonzero((view.instance.locations[1:] == view.start[0]).all(axis=1))[0])
    moved = view.start[0] + 0.5
    drag(view, "site", moved, item=site)
    assert view.network.problem.candidates.points.tolist() == view.instance.locations[1:].tolist()
    assert view.start[0].tolist() == moved.tolist() and view.run.error is None


def test_an_edit_that_leaves_no_plan_is_taken_back():
    instance = piimr.random_instance(6)
    room = 0.7 * instance.demand.sum()
    view = piimr.explore(instance, dcs=2, candidates="retailers", dc_capacity=room)
    click(view, instance.locations[1], item=1)
    view.editor.demand.value = 2 * room
    assert view.instance == instance and view.editor.edits == []
    assert "capacity" in view.message.value
    view.controls["dcs"].value = 1
    assert view.controls["dcs"].value == view.network.problem.dcs == 2
    assert "capacity" in view.message.value


def k_means(instance, start, rounds=4):
    shops, plan = instance.locations[1:], np.array(start)
    for _ in range(rounds):
        nearest = np.linalg.norm(shops[:, None] - plan, axis=2).argmin(axis=1)
        yield plan, nearest
        plan = np.array([shops[nearest == dc].mean(axis=0) for dc in range(len(plan))])


def test_a_race_of_several_dcs_shares_a_start_that_can_be_dragged(three):
    view = piimr.race(three, start=START)
    assert list(view.runs) == ["Cooper's alternation", "Relocation search"]
    drag(view, "start", (-1, 39), item=2)
    moved = [*START[:2], (-1, 39)]
    for run, method in zip(view.runs.values(), (cooper, relocation_search), strict=True):
        assert run.costs.tolist() == [step.cost for step in method(three.problem, moved)]
        assert shown(view, run.title) == pytest.approx(run.steps[-1].locations)
        excess = percent(run.costs[-1], three.cost)
        assert f"{money(run.costs[-1])} {excess} {run.evaluations[-1]:,}" in view.text()
    first, second = (run.evaluations[-1] for run in view.runs.values())
    assert (
        1 < first < second and view.scene.on_show(0, view.canvas.hidden)[1].x_label == "evaluations"
    )


def test_unseen_effort_does_not_win_a_race():
    view = piimr.race(STORES, [k_means, cooper], START, dcs=3, layers={"seconds": True})
    assert "unknown" in view.text().splitlines()[0] and "cost(locations)" in view.text()
    by_seconds = view.scene.on_show(0, view.canvas.hidden)[1]
    by_evaluations = view.scene.on_show(0)[1]
    assert (by_seconds.x_label, by_evaluations.x_label) == ("seconds", "evaluations")
    assert "k_means" in {mark.layer for mark in by_seconds.marks}
    assert "k_means" not in {mark.layer for mark in by_evaluations.marks}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"algorithms": [piimr.perturb], "dcs": 2}, "places one DC"),
        ({"algorithms": [cooper]}, "give dcs="),
        ({"dcs": 2, "start": START}, "dcs is 2"),
    ],
)
def test_a_race_refuses_the_wrong_kind(arguments, words):
    with pytest.raises(piimr.InputError, match=words):
        piimr.race(STORES, **arguments)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"algorithm": piimr.circle}, "places one DC"),
        ({"step": 3}, "take no step"),
        ({"warm_start": True}, "take no warm_start"),
        ({"edits": [("remove", 999)]}, "site is 999"),
        ({"start": START * 2}, "dcs is 3"),
        ({"dcs": 0}, "dcs"),
        ({"stop_after": -1}, "stop_after"),
    ],
)
def test_bad_arguments_are_refused(three, arguments, words):
    with pytest.raises(piimr.InputError, match=words):
        piimr.explore(three, **arguments)


def test_the_board_of_prices_ends_at_the_solvers_bound(three):
    board = price_the_retailers(three)
    assert f"add up to {money(three.cost)}" in board.text()
    board.controls["share"].value = 100
    proven = float(board.text().split("= ")[1].split(", ")[0].replace(",", ""))
    assert three.lower_bound - 0.01 <= proven <= three.cost
