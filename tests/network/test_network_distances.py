"""Distances, costs and capacities by site: how they are matched, carried along and refused."""

import pickle

import numpy as np
import pytest

import piimr
from piimr.core.wording import worded_for
from piimr.network.distances import DistanceTable
from piimr.network.problem import Problem

NAN, INF = np.nan, np.inf
SHOPS = piimr.Instance(
    [(0, 0), (3, 4), (6, 8), (9, 12)], 100, 10, 5, 1, [1, 2, 2, 2], names=["Plant", "A", "B", "C"]
)
SITES = {"existing": {"Old": (0, 5)}, "candidates": {"New": (0, 12)}}
ROADS = [[1, 2, 3], [4, 5, 6]]


def table(rows, columns, values, **more):
    return DistanceTable(tuple(rows.split()), tuple(columns.split()), np.array(values), **more)


@pytest.mark.parametrize(
    "distances",
    [
        ROADS,
        table("New Old", "C A B", [[6, 4, 5], [3, 1, 2]]),
        table("a b c", "OLD new", np.transpose(ROADS)),
        table(
            "Old New C", "A B Old New", [[1, 2, 0, 9], [4, 5, 9, 0], [9, 9, 3, 6]], is_pairs=True
        ),
    ],
    ids=["array", "matrix", "turned", "pairs"],
)
def test_distances_are_matched_to_the_sites_and_retailers(distances):
    problem = Problem(SHOPS, **SITES, distances=distances)
    assert problem.site_lengths.tolist() == ROADS and problem.distances.warnings == ()


def test_a_row_is_where_a_trip_starts_and_a_place_is_at_0_from_itself():
    one_way = table("A B C", "A B C", [[NAN, 1, 2], [3, NAN, NAN], [5, 6, NAN]])
    problem = Problem(SHOPS, candidates="retailers", distances=one_way)
    assert problem.site_lengths.tolist() == [[0, 1, 2], [3, 0, INF], [5, 6, 0]]


def test_the_inbound_distance_is_the_tables_if_it_names_the_supplier():
    named = table("Old New", "A B C Plant", [[1, 2, 99, 70], [99, 99, 6, NAN]])
    network = piimr.solve_network(SHOPS, **SITES, distances=named, max_distance=10)
    assert network.inbound_lengths.tolist() == [70, 12] and network.lengths.tolist() == [1, 2, 6]
    assert network.cost == pytest.approx(sum(network.costs.values()))
    assert "such as Plant and New" in network.warnings[0]


def test_what_was_left_out_is_warned_of():
    pairs = table("Old New Z", "A B C", [[1, 2, 3], [4, NAN, 6], [7, 8, 9]], is_pairs=True)
    options = {"distances": pairs, "dc_cost": {"Old": 1}, "dc_capacity": {"New": 500}}
    unknown, blank, _, cost, capacity = Problem(SHOPS, **SITES, **options).warnings
    assert unknown.endswith("not used: Z.") and "1 of the 6 pairs" in blank and "New and B" in blank
    assert cost == "dc_cost has no number for New, so a DC there costs nothing to run."
    assert capacity == "dc_capacity has no number for Old, so a DC there can hold any demand."


def test_numbers_by_site_stay_with_their_sites():
    options = {"dc_cost": {"Old": 1, "New": 2}, "dc_capacity": {"Old": 7, "New": INF}}
    problem = pickle.loads(pickle.dumps(Problem(SHOPS, **SITES, **options, distances=ROADS)))
    fewer = problem.replace(existing=None)
    assert fewer.site_lengths.tolist() == [[4, 5, 6]]
    assert (fewer.fixed_costs(0), fewer.capacities(0)) == (2, INF)
    with pytest.raises(piimr.InputError, match="nothing for C, which is new or has moved"):
        problem.replace(instance=SHOPS.replace(locations=[(0, 0), (3, 4), (6, 8), (9, 9)]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distances": np.ones((3, 2))}, r"shape \(3, 2\): give 2 rows .* and 3 columns"),
        ({"distances": [[1, 2, 3], [4, -5, 6]]}, "has -5 between New and B"),
        ({"distances": table("Old New", "A B See", ROADS)}, r"1 retailer \(C\).*nothing \(See\)"),
        ({"distances": table("Old", "A B C", ROADS[:1], file="r.csv")}, r"^r.csv: .*site \(New\)"),
        ({"distances": table("Old New", "A B C A", np.ones((2, 4)))}, "has A 2 times"),
        ({"dc_cost": {"Nwe": 1}}, "dc_cost names Nwe, but the sites are Old, New"),
        ({"dc_capacity": {"Old": -1}}, "For Old, dc_capacity is -1"),
        ({"dc_capacity": NAN}, "dc_capacity is nan"),
        ({"max_distance": -1}, "max_distance is -1"),
        ({"candidates": "stores"}, 'give points, or the word "retailers"'),
        ({"candidates": None, "max_distance": 9}, 'candidates="retailers".* or set dcs to 1'),
        ({"candidates": None, "existing": None, "dc_cost": {"A": 9}}, "dc_cost by site needs"),
    ],
)
def test_bad_options_by_site_are_named(options, message):
    with pytest.raises(piimr.InputError, match=message) as error:
        Problem(SHOPS, **SITES | options)
    assert error.value.argument in options


def test_a_message_uses_the_terminals_flags():
    labels = {"dc_capacity": "--dc-capacity", "candidates": "--candidates"}
    expected = "^--dc-capacity needs .* or --candidates retailers to build"
    with worded_for("terminal", labels), pytest.raises(piimr.InputError, match=expected):
        Problem(SHOPS, dc_capacity=9)


@pytest.mark.parametrize("option", [{"distances": "never read.csv"}, {"dc_capacity": 9}])
def test_too_many_pairs_are_refused_at_once(option):
    with pytest.raises(piimr.InputError, match="10,000,000"):
        Problem(piimr.random_instance(5_001), candidates=np.zeros((2_000, 2)), **option)
