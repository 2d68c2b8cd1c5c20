"""The search for instances on which a heuristic goes wrong."""

import functools
import threading
from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import z
from numpy.random import uniform

import piimr
from piimr.network.heuristics import cooper

search = partial(piimr.counterexample, time_limit=600, progress=False)


def test_a_miss_is_real_small_repeatable_and_prints_as_python():
    options = {"excess": 5, "tries": 100, "metrics": ["manhattan", "sqeuclidean"]}
    found, names = search(piimr.perturb, **options), {}
    exec(str(found), names)
    instance = names["instance"]
    assert (
        instance == found.instance and instance.n <= 4 and instance.space.hull.contains(found.start)
    )
    answer, best = (
        piimr.perturb(instance, start=names["start"], seed=names["seed"]),
        piimr.solve(instance),
    )
    ratio = z(instance, answer.location, answer.intervals) / z(
        instance, best.location, best.intervals
    )
    assert found.excess == pytest.approx(100 * (ratio - 1)) and found.excess > 5
    assert f"{found.excess:.2f}% above" in found.reason
    assert str(search(piimr.perturb, **options)) == str(found)


def test_a_bug_that_the_usual_instance_hides_is_opened_at_its_step():
    def rounding(instance, start):
        yield piimr.Step(start, instance.best_intervals(start), instance.cost(start))
        intervals = 2 ** np.log2(instance.best_intervals(start, "relaxed")).round()
        yield piimr.Step(start, intervals, instance.cost(start, intervals))
        return piimr.solve(instance)

    found = search(rounding, tries=50, metrics="euclidean")
    assert "not a power of two" in found.reason and found.instance.base_period != 1
    view = found.explore()
    assert view.slider.value == found.step == view.show.run.flags[0].step == 1
    view.close()


def test_an_error_is_shrunk_to_the_fewest_retailers_that_raise_it():
    def picky(instance):
        if instance.n >= 4:
            raise IndexError("two\nlines")
        return piimr.solve(instance)

    found = search(picky, tries=50, metrics="sqeuclidean")
    assert found.instance.n == 4 and found.start is None and "raises IndexError" in found.reason
    assert (found.instance.locations % 10 == 0).all() and np.isnan(found.excess)
    exec(str(found), {})


def test_a_find_may_be_left_as_it_was_drawn():
    search = partial(piimr.counterexample, tries=1, time_limit=600, progress=False)
    drawn, shrunk = (search(lambda instance: {}[0], shrink=each) for each in (False, True))
    assert drawn.instance.n > shrunk.instance.n == 1


@pytest.mark.parametrize(
    "algorithm", [piimr.solve, partial(piimr.solve, policy="relaxed"), piimr.lbfgsb]
)
def test_an_exact_method_has_none(algorithm):
    assert search(algorithm, excess=1e-4, tries=15, metrics="sqeuclidean") is None


def test_a_warm_start_is_iterative_relaxeds():
    found = search(lambda instance, start: start, warm_start=True, tries=3, metrics="sqeuclidean")
    warm = piimr.iterative_relaxed(found.instance, seed=found.seed)
    assert found.start.tolist() == warm.location.tolist()


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [
        (partial(piimr.perturb, step=0), {}),
        (lambda instance, size: None, {}),
        (piimr.perturb, {"excess": -1}),
        (piimr.perturb, {"metrics": []}),
        (piimr.perturb, {"dcs": 2}),
        (cooper, {}),
        (cooper, {"dcs": 0}),
        (cooper, {"dcs": 2, "warm_start": True}),
    ],
)
def test_a_bad_search_is_refused(algorithm, options):
    with pytest.raises(piimr.InputError):
        search(algorithm, **options)


# Copies, and runs that are stopped

COSTS = {}


def forgetful(instance):
    for site, location in enumerate(instance.locations):
        COSTS.setdefault(site, instance.cost(location))
    best = min(range(instance.n + 1), key=COSTS.get)
    return instance.locations[best], COSTS[best]


@functools.cache
def notes():
    return {}


def cached(instance):
    return instance.locations[0], notes().setdefault("cost", instance.cost(instance.locations[0]))


@pytest.mark.parametrize("function", [forgetful, cached])
def test_a_find_that_does_not_repeat_is_called_that_and_the_users_data_stays(function):
    found = search(function, excess=1e6, tries=10, metrics="manhattan")
    assert "did not repeat" in found.reason and np.isnan(found.excess)
    assert COSTS == {} and notes.cache_info().currsize == 0


def test_code_that_keeps_state_may_have_a_true_failure_too():
    rng = np.random.default_rng(0)
    found = search(lambda instance: rng.choice(instance.locations), 5, tries=9, metrics="manhattan")
    answer = rng.choice(found.instance.locations)  # The search has left the generator as it was.
    excess = 100 * (found.instance.cost(answer) / piimr.solve(found.instance).cost - 1)
    assert found.excess == pytest.approx(excess) and "did not repeat" in found.notes[0]


def test_the_copy_draws_from_the_seeded_generator_and_may_be_recursive():
    @functools.cache
    def halves(k):
        return halves(k - 1) / 2 if k else 100

    found = search(lambda instance: uniform(0, halves(1), 2), tries=3, metrics="manhattan")
    assert "repeat" not in str(found)


def test_what_cannot_be_copied_is_refused():
    lock = threading.Lock()
    with pytest.raises(piimr.InputError, match=r"copy.*lock"):
        search(lambda instance: lock)


def test_a_run_that_is_stopped_is_reported_as_that():
    def hangs(instance):
        while instance.n > 2:
            pass
        return piimr.solve(instance)

    found = search(hangs, stop_after=0.5, time_limit=4, tries=20, metrics="sqeuclidean")
    assert found.reason == "hangs was stopped after 0.5 s." and found.instance.n > 2


def test_a_given_instance_is_shrunk_and_keeps_its_numbers():
    whole = piimr.random_instance(40)

    def picky(instance):
        assert whole.demand[6] not in instance.demand
        return piimr.solve(instance)

    found = search(picky, instance=whole)
    assert found.instance.names[1:] == ("Retailer 7",) and "AssertionError" in found.reason
    assert found.instance.locations.tolist() == whole.locations[[0, 7]].tolist()


# Several DCs


def rebuilt(found):
    names = {}
    exec(str(found), names)
    return names


def test_coopers_alternation_fails_on_a_handful_of_retailers():
    found = search(cooper, excess=5, dcs=2, tries=30, metrics="sqeuclidean")
    names = rebuilt(found)
    assert names["instance"] == found.instance and found.instance.n <= 4
    assert names["dcs"] == found.dcs == 2 and found.start.shape == (2, 2)
    *_, answer = cooper(names["network"].problem, names["start"], names["seed"])
    assert found.excess == pytest.approx(100 * (answer.cost / names["network"].cost - 1))
    assert f"{found.excess:.2f}% above the best plan known" in found.reason and found.excess > 5


def test_a_plan_with_a_wrong_cost_is_flagged():
    found = search(lambda instance, start: (start, 1.5), dcs=3, tries=5, metrics="manhattan")
    assert "flagged" in found.reason and found.instance.n == 3


def test_the_solver_for_several_dcs_has_none():
    assert search(piimr.solve_network, dcs=2, tries=4, metrics="manhattan") is None


def test_a_network_keeps_its_sites_and_options_and_loses_retailers():
    whole = piimr.random_instance(30, metric="manhattan")
    sites = {"a": (20, 20), 'the "b"': (80, 30), "c": (50, 80), "d": (50, 50)}
    options = {"candidates": sites, "existing": [(0, 90)], "dc_cost": 50, "max_interval": 4}
    network = piimr.solve_network(whole, 2, **options)
    found = search(lambda instance, start: [(50, 50)], excess=2, dcs=network, tries=10)
    assert found.instance.n == 2
    for site, name in enumerate(found.instance.names):
        (original,) = (each for each in range(31) if whole.name(each) == name)
        assert found.instance.locations[site].tolist() == whole.locations[original].tolist()
        assert found.instance.order_cost[site] == whole.order_cost[original]
    best = piimr.solve_network(found.instance, 2, **options)
    assert rebuilt(found)["network"].cost == best.cost
    held = piimr.solve_network(found.instance, 2, **options | {"candidates": [(50, 50)]})
    assert found.excess == pytest.approx(100 * (held.cost / best.cost - 1))


@pytest.mark.parametrize("names_the_supplier", [False, True])
def test_the_printed_code_has_a_networks_own_distances_and_capacities(names_the_supplier):
    whole = piimr.random_instance(6, metric="manhattan").replace(names=list("SUVWXYZ"))
    lengths = np.random.default_rng(0).uniform(10, 90, (3, 7)).round(1)
    lengths[0, 1] = np.inf
    table = pd.DataFrame(lengths, list("abc"), whole.names)
    network = piimr.solve_network(
        whole,
        2,
        candidates={"a": (20, 20), "b": (80, 30), "c": (50, 80)},
        dc_cost={"a": 10, "b": 20, "c": 30},
        dc_capacity=0.8 * whole.demand.sum(),
        distances=table if names_the_supplier else table.drop(columns="S"),
    )
    found = search(lambda instance: [(20, 20), (80, 30)], dcs=network, tries=8)
    assert f"{rebuilt(found)['network'].cost:,.2f}" in found.reason
