"""The user's own costs, against brute force, the proven optimum and the planner's trucks."""

import copy
import itertools
import math
import pickle

import numpy as np
import pytest
from helpers import OPTIMA, case, z

import piimr
from piimr.core import Box
from piimr.heuristics.alternation import alternation

SHOPS = piimr.example("three-shops")


def safety_stock(instance, lengths, intervals):
    spread = 0.3 * np.append(np.linalg.norm(instance.demand), instance.demand)
    return 1.65 * instance.holding_cost * spread * np.sqrt(intervals + lengths / 500)


def trucks(instance, lengths, intervals):
    load = np.append(0, instance.demand) * intervals  # The supplier's leg has no limit.
    trip = instance.trip_cost + instance.distance_cost * lengths
    return np.maximum(np.ceil(load / 300 - 1e-9) - 1, 0) * trip / intervals


def rough(instance, lengths, intervals):
    """Neither convex nor rising, and with holes."""
    wave = np.sin(np.log2(intervals) * 2.3 + lengths + np.arange(instance.n + 1))
    return np.where(wave > 0.5, np.inf, 4000 * (wave + 1))


def only_daily(instance, lengths, intervals):
    return np.where(intervals > 1 / 300, np.inf, 0)


def only_seldom(instance, lengths, intervals):
    return np.where(intervals < 200, 1e9, 0)


def nothing(instance, lengths, intervals):
    return 0 * lengths


def lake_at(centre, radius):
    return lambda _, points: np.where(np.linalg.norm(points - centre, axis=-1) < radius, np.inf, 0)


LAKE = SHOPS.replace(location_cost=lake_at(piimr.solve(SHOPS).location + 1, 15))
BOTH = LAKE.replace(extra_cost=safety_stock)


def test_the_cost_is_the_published_cost_plus_the_users():
    mine = SHOPS.replace(extra_cost=safety_stock, location_cost=lambda _, points: points[:, 0])
    point, intervals = np.array([20.0, 30]), np.array([2, 1, 0.5, 4])
    lengths = np.linalg.norm(SHOPS.locations - point, axis=1)  # Plain, though the model squares.
    expected = z(SHOPS, point, intervals) + safety_stock(SHOPS, lengths, intervals).sum() + 20
    assert mine.cost(point, intervals) == pytest.approx(expected)
    assert mine.cost([[point] * 3] * 2, intervals) == pytest.approx(np.full((2, 3), expected))
    assert mine.cost(point, [intervals] * 5) == pytest.approx([expected] * 5)


@pytest.mark.parametrize("extra", [safety_stock, trucks, rough, only_daily, only_seldom])
@pytest.mark.parametrize("seed", range(4))
def test_the_best_intervals_equal_brute_force(extra, seed):
    plain = piimr.random_instance(2, seed, "euclidean", skew=seed % 2).replace(base_period=1.3)
    if seed == 3:  # The retailers hold stock as cheaply as the DC.
        plain = plain.replace(holding_cost=2)
    mine = plain.replace(extra_cost=extra)
    vectors = np.array(list(itertools.product(1.3 * 2.0 ** np.arange(-13, 13), repeat=3)))
    points = np.random.default_rng(seed).uniform(0, 100, (5, 2))
    for point, cost in zip(points, mine.cost(points), strict=True):
        lengths = np.linalg.norm(plain.locations - point, axis=1)
        least = (plain.cost(point, vectors) + extra(plain, lengths, vectors).sum(axis=1)).min()
        assert cost == pytest.approx(least, rel=1e-12) == mine.cost(point)


@pytest.mark.parametrize("name", OPTIMA)
def test_a_zero_cost_gives_the_optimum_but_no_proof(name):
    best = piimr.solve(case(name).replace(extra_cost=nothing))
    assert best.cost == pytest.approx(OPTIMA[name], rel=1e-8) and best.lower_bound <= best.cost
    assert not best.is_proven and "best found" in best.explanation
    assert "optimal" not in best.explanation + best._repr_html_()


@pytest.mark.parametrize("name", [name for name in OPTIMA if "rugged" in name])
def test_the_search_finds_an_optimum_that_it_is_not_told(name):
    """The distance costs are moved into the user's function, so the published model is no help."""
    whole = case(name)

    def transport(instance, lengths, intervals):
        return whole.distance_cost * whole.space.distance_for(lengths) / intervals

    best = piimr.solve(whole.replace(distance_cost=0, extra_cost=transport))
    assert best.cost == pytest.approx(OPTIMA[name], rel=1e-6)


@pytest.mark.parametrize(("n", "seed"), [(5, 0), (5, 1), (12, 2)])
def test_trucks_cost_what_the_planner_says(n, seed):
    plain = piimr.random_instance(n, seed, "euclidean")
    planned = piimr.solve_network(plain, dcs=1, truck_capacity=300)
    assert piimr.solve(plain.replace(extra_cost=trucks)).cost == pytest.approx(planned.cost, 1e-7)


def test_the_best_point_of_a_shore_is_found():
    centre = piimr.solve(SHOPS).location + 1
    angles = np.linspace(0, 2 * np.pi, 20_000)
    shore = centre + 15.000001 * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    best = piimr.solve(LAKE)
    assert best.cost == pytest.approx(SHOPS.cost(shore).min(), rel=2e-5)
    assert best.lower_bound == pytest.approx(piimr.solve(SHOPS).cost)
    located = LAKE.cost(LAKE.best_location(best.intervals), best.intervals)
    assert located == pytest.approx(SHOPS.cost(shore, best.intervals).min(), rel=2e-4)


@pytest.mark.parametrize(
    "ground",
    [
        lake_at((50, 50), 400),
        lambda _, points: np.where(np.linalg.norm(points - (31, 77), axis=-1) < 1, 0, np.inf),
    ],
    ids=["far outside the sites", "a small island"],
)
@pytest.mark.parametrize("algorithm", [piimr.solve, piimr.perturb, piimr.local_search])
def test_allowed_ground_is_found(ground, algorithm):
    assert math.isfinite(algorithm(SHOPS.replace(location_cost=ground)).cost)


@pytest.mark.parametrize("algorithm", [piimr.solve, piimr.perturb, piimr.local_search, alternation])
@pytest.mark.parametrize("seed", range(3))
def test_every_step_has_the_changed_cost_on_allowed_ground(algorithm, seed):
    run = algorithm(BOTH) if algorithm is piimr.solve else algorithm(BOTH, seed=seed)
    costs = [step.cost for step in run.steps]
    assert costs == pytest.approx([BOTH.cost(s.location, s.intervals) for s in run.steps])
    assert np.isfinite(costs).all() and (np.diff(costs) <= 1e-9).all()
    assert not any("Weber" in step.explanation or "inf" in step.explanation for step in run.steps)


def test_local_search_leaves_the_bounds_of_the_published_model():
    mine = SHOPS.replace(extra_cost=only_daily)
    assert piimr.local_search(mine).cost == pytest.approx(piimr.solve(mine).cost)


def test_copies_keep_the_costs():
    mine = SHOPS.replace(extra_cost=safety_stock)
    assert mine != SHOPS and mine.replace(extra_cost=None) == SHOPS
    for each in (copy.deepcopy(mine), pickle.loads(pickle.dumps(mine)), mine.replace(notes=())):
        assert each == mine and each.cost((1, 2)) == mine.cost((1, 2)) > SHOPS.cost((1, 2))
    assert "safety_stock" in mine._repr_html_()


@pytest.mark.parametrize(
    "call",
    [
        piimr.circle,
        piimr.iterative_relaxed,
        piimr.lbfgsb,
        piimr.core.interval_bounds,
        lambda mine: piimr.solve(mine, "relaxed"),
        lambda mine: piimr.solve(mine, "free-base"),
        lambda mine: piimr.local_search(mine, random_vector=True),
        lambda mine: mine.best_intervals((0, 0), "relaxed"),
        lambda mine: mine.breakpoints((0, 0)),
        lambda mine: mine.save("never-written.json"),
        lambda mine: Box.over_disc(mine, np.zeros(2), 1),
    ],
)
def test_what_cannot_honour_the_costs_says_why(call):
    with pytest.raises(piimr.InputError, match=r"cannot use your location_cost, since [^.]*\.$"):
        call(LAKE)


def test_a_forbidden_start_or_map_is_refused():
    with pytest.raises(piimr.InputError, match="your own costs forbid"):
        piimr.perturb(LAKE, start=piimr.solve(SHOPS).location)
    nowhere = SHOPS.replace(extra_cost=lambda _, lengths, intervals: lengths + np.inf)
    for algorithm in (piimr.solve, piimr.perturb):
        with pytest.raises(piimr.InputError, match="infinite at every point that was tried"):
            algorithm(nowhere)


@pytest.mark.parametrize("method", ["cost", "best_location", "setup_costs"])
def test_a_subclass_may_not_change_the_cost(method):
    kind = type("Mine", (piimr.Instance,), {method: lambda *arguments: 0})
    with pytest.raises(piimr.InputError, match=f"Mine overrides {method}.*extra_cost="):
        kind([(0, 0), (1, 1)], 1, 1, 1, 1, 1)
    assert type("Harmless", (piimr.Instance,), {"tag": 1})([(0, 0), (1, 1)], 1, 1, 1, 1, 1).n == 1


@pytest.mark.parametrize(
    ("name", "function", "message"),
    [
        ("extra_cost", 5, "write extra_cost"),
        ("extra_cost", lambda lengths, intervals: lengths, "write extra_cost"),
        ("extra_cost", lambda _, d, t: d.sum(axis=-1), "shape"),
        ("extra_cost", lambda _, d, t: math.sqrt(t), r"np\.where"),
        ("extra_cost", lambda _, d, t: -t, "at least 0"),
        ("extra_cost", lambda _, d, t: t * np.nan, "returned nan"),
        ("extra_cost", lambda _, d, t: np.maximum(t, t[..., :1]), "when only site 0"),
        ("extra_cost", lambda _, d, t: d / d.sum(axis=-1, keepdims=True), "own length"),
        ("extra_cost", lambda _, d, t: d * t[0], "other rows"),
        ("extra_cost", lambda _, d, t: np.add(d, 1, out=d), "read-only"),
        ("location_cost", lambda _, p: np.inf if p[0] > 50 else 0, r"np\.where"),
        ("location_cost", lambda _, p: np.inf if np.linalg.norm(p) < 5 else 0, r"np\.where"),
        ("location_cost", lambda _, p: np.hypot(p[0], p[1]), r"np\.where"),
    ],
)
def test_a_function_that_breaks_the_contract_is_refused_at_once(name, function, message):
    with pytest.raises(piimr.InputError, match=message):
        SHOPS.replace(**{name: function})


def test_an_error_shows_the_users_line_whenever_it_comes():
    def late(instance, points):
        if len(points) > 100:
            return {}["rent"]
        return np.zeros(len(points))

    with pytest.raises(piimr.InputError, match=r'KeyError.* in late, .*`return \{\}\["rent"\]`'):
        piimr.solve(SHOPS.replace(location_cost=late))


def test_a_time_limit_gives_the_best_so_far():
    early = piimr.solve(BOTH, time_limit=0)
    assert "time limit" in early.explanation and early.lower_bound < piimr.solve(BOTH).cost
    assert piimr.solve(BOTH).cost <= early.cost < math.inf
