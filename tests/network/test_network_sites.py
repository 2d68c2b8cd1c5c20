"""One site is one DC; the figures in the retailers' rows; distances against the straight line."""

import numpy as np
import pytest

import piimr
from piimr.network.problem import Problem

NAN, INF = np.nan, np.inf
POINTS = [(0, 0), (400, 100), (100, 500), (200, 200)]
NAMES = ["Ash", "Beech", "Cork", "Dill"]
SHOPS = piimr.Instance([(0, 0), *POINTS], 100, 10, 5, 1, [1, 2, 2, 2, 2], names=["Plant", *NAMES])
STRAIGHT = SHOPS.space.lengths(np.array(POINTS, float))[:, 1:]


@pytest.mark.parametrize("existing", [{"Ash": (0, 0)}, {"ASH": (0, 0)}, {"Shed": (0, 0)}, [(0, 0)]])
def test_no_second_dc_is_built_on_an_existing_one(existing):
    network = piimr.solve_network(SHOPS, candidates="retailers", existing=existing, dc_capacity=100)
    assert sorted(map(tuple, network.locations)) == sorted(POINTS) and not network.warnings
    with pytest.raises(piimr.InputError, match="all 4 sites together"):
        piimr.solve_network(SHOPS, candidates="retailers", existing=existing, dc_capacity=99)


def test_a_name_is_one_site_and_two_names_are_two():
    sites = {"Ash": (0, 1), "Annex": (0, 0)}
    problem = Problem(SHOPS, candidates=sites, existing={"Ash": (0, 0)})
    assert problem.sites.names == ("Ash", "Annex") and "another point" in problem.warnings[0]
    with pytest.raises(piimr.InputError, match="has an existing DC already"):
        Problem(SHOPS, candidates={"Ash": (0, 0)}, existing={"Ash": (0, 0)})


def test_an_array_of_distances_still_has_a_row_for_every_candidate():
    rows = STRAIGHT[[1, 0, 1, 2, 3]]
    problem = Problem(SHOPS, candidates="retailers", existing={"Beech": POINTS[1]}, distances=rows)
    assert problem.site_lengths.tolist() == STRAIGHT[[1, 0, 2, 3]].tolist()


ROWS = {"dc_cost": [9e4, 20, NAN, 9e4], "dc_capacity": [NAN, 400, 100, NAN]}


@pytest.mark.parametrize(
    ("dc_cost", "costs"),
    [
        (0, [9e4, 20, 0, 9e4]),
        (7, [9e4, 20, 7, 9e4]),
        ({"Ash": 1, "Cork": 2}, [1, 20, 2, 9e4]),
        ({"Ash": 1, None: 7}, [1, 20, 7, 9e4]),
    ],
)
def test_a_rows_figure_comes_after_one_by_name_and_before_one_for_all(dc_cost, costs):
    problem = Problem(SHOPS, candidates="retailers", retailer_limits=ROWS, dc_cost=dc_cost)
    assert problem.fixed_costs(np.arange(4)).tolist() == costs
    assert problem.capacities(np.arange(4)).tolist() == [INF, 400, 100, INF]


def test_retailers_that_share_a_name_keep_their_own_figures():
    chain = SHOPS.replace(names=["Plant", "Shop", "Shop", "Shop", "Dill"])
    limits = {"dc_cost": [9e4, 20, 8e4, 9e4]}
    network = piimr.solve_network(chain, candidates="retailers", retailer_limits=limits, dc_cost=5)
    assert network.site_names == ("Shop (2)",) and network.costs["fixed"] == 20
    assert "dc_cost 5 was not used" in network.warnings[0]


def test_the_rows_figures_never_reach_another_site():
    network = piimr.solve_network(SHOPS, candidates={"Ash": (9, 9)}, retailer_limits=ROWS)
    assert network.costs["fixed"] == 0 and 'give candidates="retailers"' in network.warnings[0]


@pytest.mark.parametrize("length", [0, 250, 9999, 2147483647])
def test_one_odd_distance_is_named(length):
    roads = 1.3 * STRAIGHT
    assert Problem(SHOPS, candidates="retailers", distances=roads).warnings == ()
    roads[1, 2] = length
    (warning,) = Problem(SHOPS, candidates="retailers", distances=roads).warnings
    assert "1 of 16" in warning and f"Beech to Cork is {length:,} (straight: 500)" in warning


def test_a_masked_distance_is_no_way():
    mask = np.zeros((4, 4), bool)
    mask[0, 1] = mask[3, 2] = True
    for masked in (np.ma.array(STRAIGHT, mask=mask), list(np.ma.array(STRAIGHT, mask=mask))):
        problem = Problem(SHOPS, candidates="retailers", distances=masked)
        assert (np.isinf(problem.site_lengths) == mask).all()


@pytest.mark.parametrize("blank", [np.triu, np.tril])
def test_a_triangle_holds_both_ways(blank):
    half = np.where(blank(np.ones((4, 4))), NAN, STRAIGHT)
    problem = Problem(SHOPS, candidates="retailers", distances=half)
    assert problem.site_lengths == pytest.approx(STRAIGHT) and np.isnan(half).sum() == 10
