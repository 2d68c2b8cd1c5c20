"""What a fair comparison needs: a budget, curves, hard instances, and seeds that differ."""

import io
import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import piimr
from piimr.network.given import evaluate
from piimr.network.heuristics import cooper

quiet = partial(piimr.study, workers=1, progress=False)


def endless(instance, seed, batch=7):
    rng = np.random.default_rng(seed)
    while True:
        instance.cost(rng.uniform(0, 100, (batch, 2)))


def endless_plans(instance, dcs, cost, rng):
    while True:
        cost(rng.uniform(0, 100, (dcs, 2)))


def costs_met(row, count):
    """The first costs that `endless` asks for in this row."""
    points = np.random.default_rng(row.seed).uniform(0, 100, (count, 2))
    return piimr.random_instance(row.n, row.instance).cost(points)


def replayed_cost(*arguments):
    view = piimr.replay(*arguments)
    view.close()
    return view.show.run.costs[-1]


@pytest.fixture(scope="module")
def results():
    return quiet([4], 6, endless, max_evaluations=30)


def test_at_the_budget_the_answer_is_the_best_within_it_even_inside_a_batch(results):
    assert not results.error.any() and set(results.evaluations) == {30}
    for row in results.itertuples():
        costs = costs_met(row, 30)
        assert row.cost == pytest.approx(costs.min())
        least, first = np.unique(np.minimum.accumulate(costs), return_index=True)
        np.testing.assert_allclose(json.loads(row.improvements)[::-1], np.c_[first + 1, least])
    assert replayed_cost(results, 3) == results.cost[3]


def test_the_budget_holds_for_our_algorithms_and_for_several_dcs():
    ours = quiet([9], 2, [piimr.perturb, piimr.circle, piimr.local_search], max_evaluations=10)
    assert not ours.error.any() and set(ours.evaluations) == {10}
    several = quiet([8], 1, [endless_plans, cooper], dcs=2, max_evaluations=20)
    assert not several.error.any() and several.evaluations[0] == 20 >= several.evaluations[1]
    problem = piimr.solve_network(piimr.random_instance(8), 2).problem
    plans = np.random.default_rng(0).uniform(0, 100, (20, 2, 2))
    assert several.cost[0] == pytest.approx(min(evaluate(problem, plan).cost for plan in plans))
    assert replayed_cost(several, 0) == several.cost[0] and replayed_cost(ours, 2) == ours.cost[2]


def test_the_file_keeps_the_curves_and_refuses_another_budget(results, tmp_path):
    call = partial(quiet, [4], 6, endless, out=tmp_path / "a.csv")
    for _ in range(2):
        assert call(max_evaluations=30).improvements.equals(results.improvements)
    assert pd.read_csv(tmp_path / "a.csv").improvements.equals(results.improvements)
    with pytest.raises(piimr.InputError, match="budget"):
        call(max_evaluations=31, trust=True)
    with pytest.raises(piimr.InputError, match="max_evaluations"):
        call(max_evaluations=0)


def test_a_curve_has_a_bounded_size():
    def creep(instance):
        best = piimr.weber(instance.locations, np.ones(instance.n + 1))
        points = best + np.linspace(5000, 100, 20_000)[:, None]
        instance.cost(points)
        return points[-1]

    (row,) = quiet([3], 1, creep).itertuples()
    curve = json.loads(row.improvements)
    assert 20 < len(curve) <= 100 and curve[-1] == pytest.approx([20_000, row.cost])


def test_convergence_draws_the_median_of_the_best_so_far(results):
    excess = [
        100 * (np.minimum.accumulate(costs_met(row, 30)) / row.optimum - 1)
        for row in results.itertuples()
    ]
    ax = piimr.plot.convergence(results, Figure().subplots())
    x, y = ax.lines[0].get_xydata()[:30].T
    assert x.tolist() == list(range(1, 31))
    assert y == pytest.approx(np.median(excess, axis=0))
    band = ax.collections[0].get_paths()[0].vertices
    assert band[band[:, 0] == 1, 1].max() == pytest.approx(np.sort(excess, axis=0)[4, 0])


def test_effort_counts_a_run_from_when_it_first_met_the_target(results):
    hits = [
        np.flatnonzero(costs_met(row, 30) <= 1.05 * row.optimum) for row in results.itertuples()
    ]
    expected = sorted(each[0] + 1 for each in hits if len(each))
    (line,) = piimr.plot.effort(results, 5, ax=Figure().subplots()).lines
    assert line.get_xdata()[1:-1].tolist() == expected and expected[0] < 30


@pytest.mark.parametrize("name", ["convergence", "effort"])
def test_the_plots_save_as_vectors(results, name):
    ax = getattr(piimr.plot, name)(results, ax=Figure().subplots())
    ax.figure.savefig(pdf := io.BytesIO(), format="pdf")
    assert b"/Font" in pdf.getvalue() and b"/Subtype /Image" not in pdf.getvalue()


def test_cold_perturb_misses_the_optimum_of_half_of_the_hard_instances():
    options = {"metric": "euclidean", "ranges": {"hard": True}, "warm_start": False}
    results = quiet([20], 20, piimr.perturb, **options)
    assert (results.excess > 0.1).mean() >= 0.5
    assert replayed_cost(results, 1) == results.cost[1]


def test_a_range_of_the_users_holds_in_a_hard_instance():
    instance = piimr.random_instance(
        30, hard=True, skew=0, demand=5, trip_cost=7, coordinates=(2, 3)
    )
    assert set(instance.demand) == {5} and set(instance.trip_cost[1:]) == {7}
    assert ((instance.locations >= 2) & (instance.locations <= 3)).all()


def test_different_seeds_draw_different_instances_even_into_one_file(tmp_path):
    seeds = 0, 1, 2, 20261231
    studies = [quiet([3], 4, piimr.perturb, seed=each, out=tmp_path / "a.csv") for each in seeds]
    assert studies[0].instance.tolist() == studies[0].seed.tolist() == [0, 1, 2, 3]
    saved = pd.read_csv(tmp_path / "a.csv")
    assert saved.optimum.nunique() == saved.seed.nunique() == 16 and saved.seed.max() < 2**32
    assert replayed_cost(tmp_path / "a.csv", 0) == studies[-1].cost[0]


def test_options_become_columns_in_the_file_too(tmp_path):
    def mine(instance, start, move=np.add, by=(1, 2), steps=1, note="", shift=0):
        return move(start, by)

    out = tmp_path / "a.csv"
    first = {
        "usual": piimr.perturb,
        "wide": partial(piimr.perturb, angle=30),
        "mine": partial(mine, move=np.subtract, by=[3, 4], steps=9, note="=1+1", shift=-2),
    }
    results = quiet([3], 2, first, out=out)
    assert results.groupby("angle").algorithm.first().tolist() == ["usual", "wide"]
    cells = results.loc[2, "move":].tolist()
    assert cells == ["subtract", "[3, 4]", 9, "=1+1", -2] and results.option_steps[2] == 9
    quiet([3], 2, {"far": partial(piimr.perturb, step=5)}, out=out)
    saved = pd.read_csv(out).groupby("algorithm").first()
    assert (saved.step["far"], saved.angle["wide"]) == (5, 30)
    assert (saved["shift"]["mine"], saved.note["mine"]) == (-2, "'=1+1")
    assert quiet([3], 2, first, out=out).equals(results)
