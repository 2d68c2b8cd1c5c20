"""Studies of a changed model, and of a changed copy of one of our heuristics."""

import inspect
import multiprocessing
import runpy
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import piimr
from piimr.experiments import resuming, summaries

quiet = partial(piimr.study, workers=1, progress=False)
SHOPS = piimr.example("stops-early")
BEST = piimr.solve(SHOPS)


def with_a_lake(radius):
    def lake(instance, points):
        return np.where(np.linalg.norm(points - BEST.location, axis=-1) < radius, np.inf, 0)

    return SHOPS.replace(location_cost=lake)


def loose(instance):
    return BEST.location, 1.1 * BEST.intervals


loose.relaxed = True


def replayed(*arguments, **options):
    view = piimr.replay(*arguments, **options)
    view.close()
    return view.show.run


def test_runs_are_measured_by_the_best_found_with_the_users_costs():
    mine = with_a_lake(15)
    results = quiet(instances=[mine], repeats=3)
    assert results.algorithm.unique().tolist() == ["Perturb", "Local Search"]
    assert set(results.start) == {"random"} and not results.error.any()
    assert results.cost[2] == piimr.perturb(mine, seed=results.seed[2]).cost
    assert set(results.optimum) == {min(piimr.solve(mine).cost, results.cost.min())}
    assert results.bound.tolist() == pytest.approx([BEST.cost] * 6) and results.gap.min() > 0
    assert replayed(results, 3).costs[-1] == results.cost[3]
    for plot in (
        piimr.plot.convergence,
        piimr.plot.effort,
        partial(piimr.plot.gaps, column="excess"),
    ):
        assert "the best found" in plot(results, ax=Figure().subplots()).get_title("left")
    with pytest.raises(piimr.InputError, match="proven optimum"):
        summaries.errors(results)


def test_a_run_that_beats_the_search_becomes_the_best_found():
    def needle(instance, points):
        return np.where((points == (12.345, 67.89)).all(axis=-1), 0, 1e6)

    algorithms = {"knows": lambda instance: (12.345, 67.89), "Perturb": piimr.perturb}
    results = quiet(instances=SHOPS.replace(location_cost=needle), algorithms=algorithms)
    assert results.excess[0] == 0 and results.excess[1] > 100


@pytest.mark.parametrize(
    "options", [*({"algorithms": each} for each in (piimr.circle, piimr.lbfgsb, loose)), {"dcs": 2}]
)
def test_what_cannot_honour_the_costs_is_refused_at_once(options):
    with pytest.raises(piimr.InputError, match="cost"):
        quiet(instances=[SHOPS, with_a_lake(15)], **options)


def test_the_costs_are_part_of_what_identifies_an_instance(tmp_path):
    call = partial(quiet, algorithms=piimr.perturb, out=tmp_path / "a.csv")
    first = call(instances=with_a_lake(15))
    assert call(instances=with_a_lake(15)).equals(first)
    assert replayed(tmp_path / "a.csv", 0, instances=with_a_lake(15)).costs[-1] == first.cost[0]
    for other in (SHOPS, with_a_lake(16)):
        with pytest.raises(piimr.InputError, match="another"):
            call(instances=other, warm_start=False, trust=True)
        with pytest.raises(piimr.InputError, match="None of these instances"):
            piimr.replay(first, 0, instances=other)


def test_any_executor_gets_the_costs():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rows = [quiet(instances=with_a_lake(15), executor=each) for each in (pool, None)]
    pd.testing.assert_frame_equal(*(each.drop(columns="seconds") for each in rows))


@pytest.mark.parametrize("ours", [piimr.perturb, piimr.circle, piimr.local_search])
def test_a_pasted_copy_is_told_apart_and_never_replayed_as_ours(ours, tmp_path):
    cell, out = tmp_path / "cell.py", tmp_path / "a.csv"

    def pasted():
        cell.write_text(inspect.getsource(inspect.getmodule(ours)))
        return runpy.run_path(str(cell), run_name="__main__")[ours.name]

    results = quiet([4], 2, [ours, pasted()], warm_start=False, out=out)
    labels = results.algorithm.unique()
    assert labels.tolist() == [ours.title, f"{ours.title} (your copy)"]
    found = piimr.compare(results, *labels)
    assert found.ties == 2 and not found.notes
    assert quiet([4], 2, [ours, pasted()], warm_start=False, out=out).equals(results)
    assert not replayed(out, 1).heuristic.is_ours

    resuming.algorithms_run.clear()
    for rows in (out, results.drop(columns=["recipe", "setting"])):
        with pytest.raises(piimr.InputError, match="not one of piimr's"):
            piimr.replay(rows, 1)
    with pytest.raises(piimr.InputError, match="None of these algorithms"):
        piimr.replay(out, 1, ours)
    with pytest.raises(piimr.InputError, match="holds results"):
        quiet([4], 2, {ours.title: pasted()}, warm_start=False, out=out, trust=True)
