"""Trucks, limits and suppliers against sums done by hand, and the messages for bad options."""

import pickle

import numpy as np
import pytest

import piimr
from piimr.network.conflicts import MAX_RETAILERS
from piimr.network.places import MAX_SITES
from piimr.network.problem import Problem

SHOP = piimr.Instance([(0, 0), (30, 40)], [1000], [8, 10], [2, 100], [0.1, 2], [1, 3])
AT_THE_SUPPLIER = {"dcs": 1, "existing": [(0, 0)]}
NO_SUPPLIER = SHOP.replace(has_supplier=False, distance_cost=[0, 2])


def test_the_costs_by_kind_with_trucks_and_freight():
    options = {"truck_capacity": 300, "freight_cost": 0.01, "dc_freight_cost": 0.002}
    network = piimr.solve_network(
        SHOP, 1, existing=[(30, 0)], dc_cost=5, min_interval=1, max_interval=1, **options
    )
    assert network.trucks.tolist() == [4] and network.lengths.tolist() == [40]
    assert network.inbound_lengths.tolist() == [30] and network.flows.tolist() == [1000]
    dc = {"fixed": 5, "ordering": 8, "transport": 2 + 3, "freight": 60, "holding": 0}
    shop = {"fixed": 0, "ordering": 10, "transport": 4 * 180, "freight": 400, "holding": 1500}
    assert {kind: cost[0] for kind, cost in network.dc_costs.items()} == pytest.approx(dc)
    assert {kind: cost[0] for kind, cost in network.retailer_costs.items()} == pytest.approx(shop)
    assert network.cost == pytest.approx(2708)


@pytest.mark.parametrize(
    ("capacity", "interval", "trucks"),
    [(None, 0.5, 1), (250, 0.25, 1), (110, 0.5, 5), (1, 1 / 8, 125)],
)
def test_trucks_change_the_best_interval(capacity, interval, trucks):
    def cost(t, t0):
        loads = np.ceil(1000 * t / (capacity or 1e9))
        return 10 / t0 + (10 + 200 * loads) / t + 1000 * t + 500 * max(t, t0)

    powers = 2.0 ** np.arange(-9, 5)
    least, best = min((cost(t, t0), t) for t in powers for t0 in powers)
    network = piimr.solve_network(SHOP, **AT_THE_SUPPLIER, truck_capacity=capacity)
    assert network.cost == pytest.approx(least) and network.intervals[0] == best == interval
    assert network.trucks[0] == trucks


def test_a_load_that_exactly_fills_its_trucks_needs_no_more():
    weekly = SHOP.replace(demand=[2.1 * 52], base_period=1 / 52)
    limits = {"min_interval": 1 / 52, "max_interval": 1 / 52}
    network = piimr.solve_network(weekly, **AT_THE_SUPPLIER, **limits, truck_capacity=0.3)
    assert network.trucks.tolist() == [7]


@pytest.mark.parametrize(
    ("limit", "interval"), [({"min_interval": 1.1}, 2), ({"max_interval": 0.1}, 1 / 16)]
)
def test_limits_bind_the_dc_too(limit, interval):
    network = piimr.solve_network(SHOP, **AT_THE_SUPPLIER, **limit)
    assert [*network.dc_intervals, *network.intervals] == [interval, interval]
    assert network.cost == pytest.approx(220 / interval + 1500 * interval)


def test_suppliers_by_name_nearest_or_by_shares():
    suppliers = {"Port": (0, 10), "Plant": (0, -2)}
    nearest = piimr.solve_network(SHOP, **AT_THE_SUPPLIER, suppliers=suppliers)
    assert nearest.problem.suppliers.names[nearest.nearest_suppliers[0]] == "Plant"
    shares = {"Plant": 1, "Port": 3}
    shared = piimr.solve_network(
        SHOP, **AT_THE_SUPPLIER, suppliers=suppliers, supplier_shares=shares
    )
    assert [*nearest.inbound_lengths, *shared.inbound_lengths] == [2, 8]


def test_a_problem_is_copied_whole_and_its_own_supplier_follows_the_instance():
    problem = Problem(SHOP, 2, candidates={"A": (1, 2)}, truck_capacity=9)
    moved = pickle.loads(pickle.dumps(problem)).replace(
        instance=SHOP.replace(locations=[(5, 5), (1, 1)])
    )
    assert (moved.dcs, moved.candidates.names, moved.truck_capacity) == (2, ("A",), 9)
    assert moved.suppliers.points.tolist() == [[5, 5]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dcs": 0}, "dcs is 0"),
        ({"dcs": 1, "existing": [(0, 0), (1, 1)]}, "dcs is 1, but existing holds 2"),
        (
            {"min_interval": 1.1, "max_interval": 1.9},
            "1.1 and max_interval 1.9 have no power of two",
        ),
        (
            {"min_interval": 4, "max_interval": 1},
            "min_interval is longer than max_interval",
        ),
        ({"truck_capacity": 0}, "truck_capacity is 0"),
        ({"dc_cost": -1}, "dc_cost is -1"),
        ({"freight_cost": np.nan}, "freight_cost is nan"),
        ({"candidates": []}, "candidates is empty"),
        ({"candidates": [(1, 2, 3)]}, "candidates has shape"),
        ({"candidates": np.zeros((MAX_SITES + 1, 2))}, "at most 2,000"),
        ({"existing": {"A": 1, "B": 2}}, "existing must give each name one point"),
        ({"suppliers": [(0, np.inf)]}, r"suppliers\[0\]"),
        ({"supplier_shares": [1, 2]}, "supplier_shares has 2 shares, but suppliers has 1"),
        ({"supplier_shares": [0]}, "not all 0"),
        (
            {"suppliers": {"A": (0, 0)}, "supplier_shares": {"B": 1}},
            "names B, but suppliers names A",
        ),
        ({"instance": NO_SUPPLIER, "dc_freight_cost": 1}, "dc_freight_cost .* has none"),
        ({"instance": NO_SUPPLIER, "suppliers": [(0, 0)]}, "suppliers would change nothing"),
        ({"instance": "stores.csv"}, "instance is a str"),
        ({"tolerance": 0}, "tolerance is 0"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"seed": 0.5}, "seed is 0.5"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(piimr.InputError, match=message):
        piimr.solve_network(**{"instance": SHOP} | options)


def test_too_many_retailers_are_refused():
    with pytest.raises(piimr.InputError, match="at most 20,000 retailers"):
        piimr.solve_network(piimr.random_instance(MAX_RETAILERS + 1), 2)
