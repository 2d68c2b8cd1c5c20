"""Repeats, starts and effort in a study, and opening any of its rows."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, case
from metaheuristics import Tabu, anneal, evolution

import piimr
from piimr.experiments import resuming
from piimr.experiments.designs import stored

OWN = [case("rugged-manhattan"), piimr.example("stops-early")]
quiet = partial(piimr.study, workers=1, progress=False)


def lazy(instance, start):
    return start


def fragile(instance, start):
    instance.cost(start)
    raise ZeroDivisionError("oops")


MINE = {"=anneal": partial(anneal, rounds=30), "tabu": Tabu(rounds=2), "fragile": fragile}


def replayed(*args, **options):
    view = piimr.replay(*args, **options)
    run = view.show.run
    view.close()
    return run


@pytest.fixture
def new_session():
    def forget():
        resuming.algorithms_run.clear()
        resuming.instances_run.clear()

    return forget


def test_own_instances_are_repeated_with_seeds_of_their_own():
    results = quiet(instances=OWN, algorithms=MINE["=anneal"], repeats=3, warm_start=False)
    assert results.instance.tolist() == [0, 0, 0, 1, 1, 1] and results.seed.nunique() == 6
    assert results["repeat"].tolist() == [0, 1, 2] * 2 and set(results.evaluations) == {31}
    for row in results.itertuples():
        instance = OWN[row.instance]
        start = instance.random_location(row.seed)
        assert row.cost == pytest.approx(instance.cost(anneal(instance, start, 30, seed=row.seed)))
        assert row.optimum == piimr.solve(instance).cost
        assert row.start_excess == pytest.approx(100 * (instance.cost(start) / row.optimum - 1))


def test_rows_say_how_each_run_started():
    algorithms = [
        *(lazy, piimr.iterative_relaxed, partial(piimr.perturb, start=(50, 50))),
        *(partial(piimr.local_search, random_vector=True), piimr.solve),
    ]
    results = quiet([5], 1, algorithms)
    assert results.start.tolist() == ["warm", "random", "given", "random vector", "own"]
    assert results.start_excess[0] == results.excess[0] and np.isnan(results.evaluations[0])
    assert results.start_excess.isna().tolist() == [False, False, False, True, True]


@pytest.mark.parametrize(
    "options",
    [
        {"instances": []},
        {"instances": [3]},
        {"instances": OWN, "sizes": [5]},
        {"sizes": OWN},
        {"repeats": 0},
        {"stop_after": 0},
    ],
)
def test_a_bad_study_is_refused(options):
    with pytest.raises(piimr.InputError):
        quiet(**options)


def test_a_users_rows_replay_from_a_file_once_they_are_passed_again(tmp_path, new_session):
    out = tmp_path / "a.csv"
    results = quiet(instances=OWN, algorithms=MINE, repeats=2, out=out)
    assert replayed(results[results.instance == 1], 9).costs[-1] == results.cost[9]
    new_session()
    run = replayed(out, 10, MINE, OWN)
    assert (run.costs[-1], len(run.steps)) == (results.cost[10], results.steps[10])
    assert replayed(pd.read_csv(out), 2, fragile, OWN[0]).error == results.error[2]
    refusals = {
        "instances=": (MINE, None),
        "algorithms=": (None, OWN),
        "None of these algorithms": (Tabu(rounds=3), OWN),
        "None of these instances": (MINE, OWN[1].replace(base_period=0.9)),
    }
    for cause, given in refusals.items():
        with pytest.raises(piimr.InputError, match=cause):
            piimr.replay(out, 10, *given)
    with pytest.raises(piimr.InputError, match="0 rows"):
        piimr.replay(out, 12)


def test_our_rows_replay_from_a_file_alone(tmp_path, new_session):
    algorithms = {
        "far": partial(piimr.perturb, step=5, start=None),
        "few": partial(piimr.circle, max_iter=2),
    }
    results = quiet([4], 1, algorithms, metric=3, ranges={"demand": (9, 900)}, seed=7)
    results.to_csv(tmp_path / "a.csv")
    new_session()
    for row in results.itertuples():
        run = replayed(tmp_path / "a.csv", row.Index)
        assert (run.costs[-1], run.evaluations[-1]) == (row.cost, row.evaluations)


def test_rows_of_the_first_format_and_stored_rows_replay():
    folder, cold = ROOT / "tests" / "release" / "first", stored("cold-starts")
    assert len(replayed(folder / "study-built-in.csv", 2).steps) == 79
    worst = cold[cold.n == 5].excess.idxmax()
    assert replayed(cold, worst).costs[-1] == pytest.approx(cold.cost[worst], rel=1e-11)


def test_the_global_generator_replays_and_an_unseeded_one_is_refused():
    def wild(instance):
        return np.random.default_rng().uniform(0, 100, 2)

    results = quiet([3], 1, [evolution, wild], seed=5)
    assert replayed(results, 0).evaluations[-1] == results.evaluations[0]
    with pytest.raises(piimr.InputError, match="does not repeat"):
        piimr.replay(results, 1)
