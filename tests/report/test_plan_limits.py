"""What a plan says of capacities, a longest distance, costs by site and the user's distances."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import piimr
from piimr.network.problem import Problem
from piimr.report.counts import PlansByCount
from piimr.report.export import plan_json
from piimr.report.limits import capacity_text, cost_text
from piimr.scene.networks.network_map import NetworkMap

NAMES = ["none", "Ash", "Birch", "Cedar", "Dale"]
SHOPS = piimr.Instance(
    [(0, 0), (0, 3), (10, 0), (30, 0), (100, 0)],
    [400, 300, 200, 100],
    *([50, 20, 20, 20, 20], 10, [0, 5, 5, 5, 5], [1, 4, 4, 4, 4]),
    names=NAMES,
    has_supplier=False,
    period="year",
)
SITES = {"West": (0, 0), "Middle": (50, 0), "East": (100, 0)}
CAPACITY = {"West": 750, "East": 400, "Middle": 100}
RENT = {"West": 10, "Middle": 500, "East": 20}


def solved(dcs=2, instance=SHOPS, **options):
    return piimr.solve_network(instance, dcs, candidates=SITES, tolerance=1e-7, **options)


def facts(network, **options):
    return dict(piimr.Plan(network, **options).facts())


def listed_optimum(capacity):
    """The least cost with two DCs, from every assignment and the exact solver for one DC."""

    def area_cost(site, retailers):
        rows = [0, *(retailer + 1 for retailer in retailers)]
        costs = SHOPS.order_cost, SHOPS.trip_cost, SHOPS.distance_cost, SHOPS.holding_cost
        part = SHOPS.locations[rows], SHOPS.demand[retailers], *(each[rows] for each in costs)
        return piimr.Instance(*part).cost(SITES[site]) + RENT[site]

    best = np.inf
    for choice in itertools.product(SITES, repeat=4):
        areas = {site: [i for i in range(4) if choice[i] == site] for site in set(choice)}
        fits = all(SHOPS.demand[own].sum() <= capacity[site] for site, own in areas.items())
        if len(areas) <= 2 and fits:
            best = min(best, sum(area_cost(site, own) for site, own in areas.items()))
    return best


@pytest.fixture(scope="module")
def plan():
    return piimr.Plan(solved(dc_capacity=CAPACITY, dc_cost=RENT, max_distance=80))


def test_the_limits_cost_the_difference_of_two_optima(plan):
    limited, free = listed_optimum(CAPACITY), listed_optimum(dict.fromkeys(SITES, np.inf))
    assert plan.cost_of_limits == pytest.approx(limited - free)
    text = dict(plan.facts())["Limits cost"]
    assert text.startswith(f"{limited - free:,.2f} ({limited / free - 1:.2%}) more than")
    assert "without the capacities and the limit on distance" in text
    assert text.endswith(f"has 2 DCs and costs {free:,.2f}")
    assert "Limits cost" not in facts(plan.solution, compare=False)


def test_limits_that_change_nothing_cost_nothing():
    loose = piimr.Plan(solved(dc_capacity=5000))
    assert loose.cost_of_limits == 0
    assert dict(loose.facts())["Limits cost"].startswith("nothing")
    assert dict(loose.facts())["Capacity"] == "no DC is full; the fullest is West (18% used)"
    without = piimr.Plan(solved())
    assert without.cost_of_limits is None and "capacity" not in without.sites


def test_unproven_plans_give_a_range_for_the_cost_of_the_limits(plan):
    limited = replace(plan.solution, cost=1200, lower_bound=1150)
    assert cost_text(limited, replace(limited, cost=1000, lower_bound=990)).endswith(
        "between 150.00 and 210.00"
    )
    assert "has no lower bound" in cost_text(replace(limited, lower_bound=None), limited)
    text = cost_text(limited, replace(limited, cost=1210, lower_bound=1100))
    assert text.startswith("nothing") and text.endswith("between 0.00 and 100.00")


def test_the_plan_says_who_is_full_and_who_is_farthest(plan):
    said = dict(plan.facts())
    assert said["Capacity"].startswith("1 of 2 DCs is full: West (93.3% used). A full DC has")
    assert said["Longest"] == "70.00 map units, from East to Cedar (the limit is 80 map units)"
    assert said["Search"] == plan.solution.stop_reason
    assert said["Sites"] == (
        "3 candidate sites (West, Middle, East); capacity 100 to 750 a year; "
        "fixed cost 10 to 500 a year"
    )
    dcs = {line.split()[0]: line.split() for line in str(plan).split("\n\n")[1].splitlines()}
    assert dcs["West"][4:7] == ["700.00", "750.00", "93.3%"]
    assert dcs["East"][4:7] == ["300.00", "400.00", "75%"]
    brim = solved(dc_capacity={"West": 700, "East": 300, "Middle": 1})
    assert capacity_text(brim, list(brim.site_names)).count("(100% used)") == 2


def test_every_export_has_the_use_of_capacity_and_the_longest_distance(plan, tmp_path):
    for suffix in ("csv", "xlsx"):
        plan.save(tmp_path / f"plan.{suffix}")
    with pytest.warns(UserWarning, match="longitude"):
        plan.save(tmp_path / "plan.geojson")
    collection = json.loads((tmp_path / "plan.geojson").read_bytes(), parse_constant=pytest.fail)
    tables = [
        pd.read_csv(tmp_path / "plan.csv"),
        pd.read_excel(tmp_path / "plan.xlsx", engine="openpyxl"),
        pd.DataFrame(feature["properties"] for feature in collection["features"]),
    ]
    for table in tables:
        dcs = table.set_index("name").loc[["West", "East"]]
        assert dcs.capacity.tolist() == [750, 400] and dcs.full.tolist() == [True, False]
        assert dcs.capacity_used.tolist() == pytest.approx([700 / 750, 300 / 400])
        assert dcs.longest_distance.tolist() == pytest.approx([10, 70])
    said = dict(plan.facts())["Limits cost"]
    assert said in tables[0].notes[0] and said == collection["summary"]["Limits cost"]

    answer = json.loads(plan_json(plan._report), parse_constant=pytest.fail)
    west = answer["dc_names"].index("West")
    assert (answer["capacities"][west], answer["full"][west]) == (750, True)
    assert answer["capacity_used"][west] == pytest.approx(700 / 750)
    assert (answer["longest_distance"], answer["cost_of_limits"]) == (70, plan.cost_of_limits)
    assert answer["stopped_by"] == plan.solution.stopped_by is not None


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_saved_plan_reads_back_as_its_retailers(plan, tmp_path, suffix):
    plan.save(tmp_path / f"plan.{suffix}")
    again = piimr.read(tmp_path / f"plan.{suffix}")
    assert again.names[1:] == SHOPS.names[1:] and again.demand.tolist() == SHOPS.demand.tolist()
    assert np.array_equal(again.locations[1:], SHOPS.locations[1:]) and not again.warnings


def test_a_simpler_plan_that_breaks_a_limit_has_no_saving(plan):
    assert plan.saving is None and plan.savings["one DC"] is None
    assert "no plan with one DC is possible within the limits" in dict(plan.facts())["Saving"]
    network = piimr.solve_network(
        SHOPS, 2, existing={"West": (0, 0)}, candidates={"East": (100, 0)}, max_distance=40
    )
    assert piimr.Plan(network).savings == {
        "one DC": None,
        "distance alone": pytest.approx(0, abs=1e-6),
        "existing DCs": None,
    }


def test_one_dc_in_place_of_the_existing_ones_keeps_each_sites_rent():
    network = piimr.solve_network(SHOPS, 3, existing=SITES, dc_cost=RENT)
    alone = min(SHOPS.cost(SITES[site]) + RENT[site] for site in SITES)
    assert piimr.Plan(network).saving == pytest.approx(alone - network.cost)


def test_the_map_rings_only_the_full_dc(plan):
    marks = NetworkMap(plan.solution.problem, [plan.solution]).finished().marks
    (ring,) = (mark for mark in marks if mark.layer == "full DCs")
    assert ring.points.tolist() == [[0, 0]]
    tips = "\n".join(next(mark.tip[1] for mark in marks if mark.layer == "DC" and mark.tip))
    assert "Capacity 750.00: it is full" in tips and "Capacity 400.00: 100.00 is free" in tips
    loose = solved(dc_capacity=5000)
    assert "full DCs" not in {m.layer for m in NetworkMap(loose.problem, [loose]).finished().marks}


def test_the_limit_on_distance_is_by_road():
    options = {"dcs": 2, "candidates": SITES, "dc_cost": RENT}
    plan = piimr.Plan.by_road(SHOPS, 2, piimr.solve_network, max_distance=60, **options)
    assert dict(plan.facts())["Longest"].startswith("60.00 map units, from West to Cedar")
    assert "the limit is 60 map units" in str(plan)
    with pytest.raises(piimr.InputError, match=r"Cedar.* 40\b"):
        piimr.Plan.by_road(SHOPS, 2, piimr.solve_network, max_distance=39, **options)


def test_each_number_of_dcs_keeps_the_limits_and_each_sites_rent(plan):
    plans = PlansByCount(plan.solution.problem)
    assert plans.exactly(1) is None and plans.over_the_limits == {1}
    assert plans.exactly(2).cost == pytest.approx(listed_optimum(CAPACITY))
    plans = PlansByCount(Problem(SHOPS, candidates=SITES, dc_capacity=800))
    assert plans.exactly(2, 30).cost == pytest.approx(solved(dc_capacity=800, dc_cost=30).cost)


# The user's own distances

RIVER = np.array([[3, 500, 30, 100], [50, 40, 20, 50], [100, 90, 70, np.nan]])


@pytest.fixture(scope="module")
def by_river():
    return piimr.Plan(solved(distances=RIVER), within=[10, 45])


def test_the_report_uses_only_the_users_distances(by_river):
    shops = by_river.sites[by_river.sites.role == "retailer"]
    lengths = [RIVER[list(SITES).index(dc), shop] for shop, dc in enumerate(shops.dc)]
    assert shops.distance.tolist() == lengths == [3, 40, 20, 50]
    assert by_river.coverage() == {10: 0.4, 45: 0.9}
    assert "\nPlan for 4 retailers, with your own distances\n" in str(by_river)
    assert dict(by_river.facts())["Longest"] == "50.00 map units, from Middle to Dale"
    read = dict(by_river.facts())["Distances"]
    assert read == "3 to 500 map units, for 11 of 12 pairs of a site and a retailer"
    one = solved(1, distances=RIVER).cost
    assert by_river.saving == pytest.approx(one - by_river.solution.cost)


def test_the_trials_use_only_the_users_distances():
    shops = SHOPS.replace(assumed={"distance_cost": 5})
    network = solved(instance=shops, distances=RIVER, dc_cost=100)
    cheaper = SHOPS.replace(distance_cost=SHOPS.distance_cost / 10)
    best = solved(instance=cheaper, distances=RIVER, dc_cost=100)
    assert (set(network.site_names), best.site_names) == ({"West", "Middle"}, ("Middle",))
    trial = piimr.Plan(network).sensitivity.iloc[0]
    staying = piimr.Plan(best).cost_at(["West", "Middle"])
    assert (trial.dcs, trial.moves) == (1, 50)
    assert trial.extra_percent == pytest.approx(100 * (staying / best.cost - 1))


def test_no_point_off_the_list_is_evaluated(by_river):
    assert by_river.cost_at(["west", "Middle"]) == pytest.approx(by_river.solution.cost)
    for call in [
        lambda: by_river.cost_at([(1, 1), (50, 0)]),
        lambda: piimr.plot.near_optimal(by_river.solution),
        lambda: piimr.Plan.by_road(SHOPS, 1.2, piimr.solve_network, distances=RIVER),
    ]:
        with pytest.raises(piimr.InputError, match="distances"):
            call()


@pytest.mark.parametrize(
    ("factor", "words"), [(0.75, "miles"), (0.96, None), (3.9, None), (1200, "metres")]
)
def test_distances_that_do_not_fit_the_globe_get_a_warning(factor, words):
    stores = piimr.example("stores")
    straight = stores.space.lengths(np.array([(-3.0, 41.0)]))[:, 1:]
    network = piimr.solve_network(stores, candidates=[(-3, 41)], distances=factor * straight)
    doubts = [text for text in piimr.Plan(network).warnings if "straight line" in text]
    assert len(doubts) == (1 if words else 0) and all(words in text for text in doubts)


@pytest.mark.parametrize("option", [{"dc_capacity": 1e9}, {"distances": np.ones((1, 151))}])
def test_a_sample_is_not_used_where_it_would_mislead(option):
    many = piimr.random_instance(151).replace(order_cost=9, assumed={"order_cost": 9})
    plan = piimr.Plan(piimr.solve_network(many, candidates=[(50, 50)], **option))
    assert plan.sensitivity.empty and "other costs are not tried" in dict(plan.facts())["Guesses"]
