"""Studies of several DCs: their yardsticks, their starts, resuming and replaying."""

import dataclasses
from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import piimr
from piimr.experiments import resuming
from piimr.experiments.rerun import rerun
from piimr.network.given import evaluate
from piimr.network.heuristics import cooper, relocation_search

quiet = partial(piimr.study, workers=1, progress=False)
SHOPS = piimr.random_instance(9, 2)


def stay(instance, start):
    return start


def two_guesses(instance, dcs, cost, seed):
    rng = np.random.default_rng(seed)
    return min((rng.uniform(0, 100, (dcs, 2)) for _ in range(2)), key=cost)


@pytest.fixture(scope="module")
def results():
    return quiet([8], 2, [cooper, stay, two_guesses, piimr.solve_network], dcs=2, repeats=2)


def test_gap_is_from_the_proven_bound_and_excess_from_the_best_plan(results):
    assert not results.error.any()
    for seed, rows in results.groupby("instance"):
        network = piimr.solve_network(piimr.random_instance(8, seed), dcs=2)
        best = min(network.cost, rows.cost.min())
        np.testing.assert_allclose(rows.gap, 100 * (rows.cost / network.lower_bound - 1))
        np.testing.assert_allclose(rows.excess, 100 * (rows.cost / best - 1), atol=1e-12)


def test_every_algorithm_gets_the_same_random_start(results):
    assert results.start.tolist()[:4] == ["random", "random", "own", "own"]
    coopers, stays = results[::4], results[1::4]
    assert coopers.start_excess.tolist() == stays.start_excess.tolist()
    assert stays.excess.tolist() == pytest.approx(stays.start_excess.tolist())
    assert stays.excess.nunique() == 4
    again = rerun(results, 5)
    assert evaluate(again.instance, again.start).cost == pytest.approx(results.cost[5])


def test_effort_is_counted_or_unknown(results):
    assert results.evaluations[0] > 0 and results.evaluations[2] == 2
    assert results.evaluations[[1, 3]].isna().all()
    assert "parameter called cost" in repr(piimr.compare(results, "stay", "two_guesses", "steps"))
    ax = piimr.plot.effort(results, ax=Figure().subplots())
    assert ax.get_title("left") == "Runs that come within 0.1% of the best plan known"
    ax = piimr.plot.gaps(results, Figure().subplots())
    assert ax.get_title("left") == "Gap to the proven bound, %"


def test_workers_give_the_same_rows():
    network = piimr.solve_network(SHOPS, 2, dc_cost=100)
    rows = [quiet(instances=[network], workers=each).drop(columns="seconds") for each in (1, 2)]
    pd.testing.assert_frame_equal(*rows, check_exact=True)


def test_a_network_brings_its_options_plan_and_bound():
    sites = {"a": (20, 20), "b": (80, 30), "c": (50, 80), "d": (50, 50)}
    network = piimr.solve_network(SHOPS, candidates=sites, dc_cost=3000, freight_cost=0.001)
    rows = quiet(instances=network, algorithms=[stay, cooper, two_guesses])
    assert set(rows.bound) == {network.lower_bound} and set(rows.optimum) == {network.cost}
    assert rows.error.astype(bool).tolist() == [False, False, True]
    assert "no candidate site" in rows.error[2]
    assert len(rerun(rows, 0).start) == len(network.locations)
    one = quiet(instances=[network], algorithms=stay, dcs=1)
    assert (
        one.optimum[0]
        == piimr.solve_network(SHOPS, 1, candidates=sites, dc_cost=3000, freight_cost=0.001).cost
    )


def test_a_run_that_beats_the_solver_becomes_the_best_plan_known(tmp_path):
    solved = piimr.solve_network(SHOPS, 2)
    poor = dataclasses.replace(solved, cost=10 * solved.cost)
    options = {"instances": [poor], "out": tmp_path / "a.csv"}
    first = quiet(algorithms=stay, **options)
    assert first.excess[0] == 0 and first.optimum[0] == first.cost[0]
    both = quiet(algorithms=[stay, relocation_search], **options)
    assert set(both.optimum) == {both.cost[1]}
    expected = 100 * (both.cost[0] / both.cost[1] - 1)
    assert both.excess[0] == pytest.approx(expected) == both.start_excess[0]
    assert pd.read_csv(options["out"]).excess.tolist() == pytest.approx([expected, 0])


def test_another_number_of_dcs_or_another_option_does_not_resume(tmp_path):
    drawn = partial(quiet, [5], 1, stay, out=tmp_path / "a.csv")
    assert drawn(dcs=2).equals(drawn(dcs=2))
    for other in (3, None):
        with pytest.raises(piimr.InputError, match="dcs"):
            drawn(dcs=other, warm_start=False, trust=True)

    def own(**options):
        network = piimr.solve_network(SHOPS, 2, **options)
        return quiet(instances=[network], algorithms=stay, out=tmp_path / "b.csv")

    assert own(existing=[(5, 5)]).equals(own(existing=[(5, 5)]))
    for options in ({"existing": [(5, 6)]}, {"existing": [(5, 5)], "truck_capacity": 90}):
        with pytest.raises(piimr.InputError, match=r"instances\[0\]"):
            own(**options)


def test_what_does_not_fit_is_refused_at_once():
    network = piimr.solve_network(SHOPS, 2)
    refusals = {
        "places one DC": {"algorithms": piimr.perturb, "dcs": 2},
        "places several": {"algorithms": cooper},
        "dcs is 0": {"dcs": 0},
        "networks and instances": {"instances": [network, SHOPS]},
        "sizes holds": {"sizes": network},
    }
    for cause, options in refusals.items():
        with pytest.raises(piimr.InputError, match=cause):
            quiet(**options)


def replayed_cost(*arguments, **options):
    view = piimr.replay(*arguments, **options)
    view.close()
    return view.show.run.costs[-1]


@pytest.mark.parametrize("index", [4, 5, 6, 7])
def test_a_row_replays(results, index):
    assert replayed_cost(results, index) == results.cost[index]


def test_a_row_of_a_network_replays_from_a_file_in_another_session(tmp_path):
    network = piimr.solve_network(SHOPS, dc_cost=2000)
    out = tmp_path / "a.csv"
    rows = quiet(instances=[network], algorithms=[cooper, two_guesses], out=out, seed=3)
    resuming.algorithms_run.clear()
    resuming.instances_run.clear()
    assert replayed_cost(out, 0, instances=network) == rows.cost[0]
    assert replayed_cost(out, 1, two_guesses, [network]) == rows.cost[1]
    with pytest.raises(piimr.InputError, match="None of these instances"):
        piimr.replay(out, 0, instances=piimr.solve_network(SHOPS, dc_cost=2001))


def test_compare_chooses_among_joined_studies_by_their_number_of_dcs():
    two, three = (quiet([8], 3, [cooper, stay], dcs=dcs) for dcs in (2, 3))
    joined = pd.concat([two, three], ignore_index=True)
    for dcs, own in (2, two), (3, three):
        by_hand = own.excess[::2].mean() - own.excess[1::2].mean()
        found = piimr.compare(joined, *own.algorithm[:2], dcs=dcs)
        assert found.difference == pytest.approx(by_hand)
    with pytest.raises(piimr.InputError, match="choose their number of DCs with dcs="):
        piimr.compare(joined, *two.algorithm[:2])
    with pytest.raises(piimr.InputError, match=r"No row .* dcs=4"):
        piimr.compare(joined, *two.algorithm[:2], dcs=4)


def test_replay_checks_the_number_of_dcs_that_it_is_given(results):
    view = piimr.replay(results, 0, dcs=2)
    assert view.show.run.costs[-1] == results.cost[0]
    view.close()
    with pytest.raises(piimr.InputError, match="dcs is 3, but that run had 2 DCs"):
        piimr.replay(results, 0, dcs=3)
