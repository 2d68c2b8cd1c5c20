"""The figures and the text of the plan for one DC."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import METRICS, case, distance, rugged, z
from scipy.optimize import minimize

import piimr
from piimr.report.periods import every


def test_the_figures_agree_with_the_formulas():
    instance = piimr.example("us-cities")
    plan = piimr.Plan(best := piimr.solve(instance))
    away = distance("great-circle", best.location, instance.locations)
    assert plan.sites.cost.sum() == pytest.approx(z(instance, best.location, best.intervals))
    assert plan.sites.distance.tolist() == pytest.approx(away)
    assert plan.sites.order_quantity[1:].tolist() == pytest.approx(
        instance.demand * best.intervals[1:]
    )
    assert plan.totals["ordering"] == pytest.approx((instance.order_cost / best.intervals).sum())
    assert plan.nearest == (instance.names[away.argmin()], pytest.approx(away.min()))
    assert plan.sites.interval_days.tolist() == pytest.approx(365 * best.intervals)
    assert plan.sites.demand[0] == instance.demand.sum()
    ((town, km),) = plan.towns
    assert km == pytest.approx(distance("great-circle", best.location, (town.lon, town.lat)))
    assert km < 30 and str(town) in str(plan)
    assert set(plan.sites.interval_weeks.round(9)) <= {1, 2, 4, 8, 16}


def test_the_saving_is_over_the_flow_weighted_mean():
    shops = piimr.example("three-shops")
    centre = np.average(shops.locations, axis=0, weights=[shops.demand.sum(), *shops.demand])
    best = piimr.solve(shops)
    assert piimr.Plan(best).saving == pytest.approx(shops.cost(centre) - best.cost)


@pytest.mark.parametrize(
    ("period", "interval", "text"),
    [
        ("year", 1 / 52, "1 week"),
        ("year", 1 / 104, "3.51 days"),
        ("year", 2 / 365, "2 days"),
        ("week", 1, "1 week"),
        ("day", 4, "4 days"),
        ("year", 0.25, "13 weeks"),
        ("year", 2 / 12, "2 months"),
        ("year", 1 / 24, "2.167 weeks"),
        ("year", 8 / 12, "8 months"),
        ("year", 2.71, "2.71 years"),
        ("year", 16, "16 years"),
        ("year", 1 / 64, "5.703 days"),
        ("year", 1 / 32, "1.625 weeks"),
        ("day", 112, "16 weeks"),
        ("week", 2 / 7, "2 days"),
        (None, 2, "2 periods"),
    ],
)
def test_calendar_time(period, interval, text):
    assert every(piimr.example("three-shops").replace(period=period), interval) == text


@pytest.mark.parametrize(
    ("base_period", "text"),
    [
        (1 / 12, "1 month"),
        (1 / 52, "1 week"),
        (1 / 365, "1 day"),
        (7 / 365, "7 days"),
        (1 / 6, "0.1667 periods"),
    ],
)
def test_some_base_periods_show_that_the_period_is_a_year(base_period, text):
    shops = piimr.example("three-shops").replace(period=None, base_period=base_period)
    assert every(shops, base_period) == text


def test_the_summary_and_the_html_show_the_dc():
    shops = piimr.Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
    on, off = (piimr.Plan(piimr.Solution(shops, location=point)) for point in [(30, 40), (33, 44)])
    assert dict(on.facts())["Location"] == "(30.00, 40.00), at Retailer 1"
    assert dict(off.facts())["Location"] == "(33.00, 44.00), 5.00 map units from Retailer 1"
    assert dict(on.facts())["DC orders"] == "every 2 periods"
    cells = re.findall("<td[^>]*>(.*?)</td>", on._repr_html_())
    assert cells[-10:-6] == ["Distribution centre", "2 periods", "1,400.00", "50.00"]
    assert piimr.Plan.by_road(shops, 0.5).sites.distance.sum() == pytest.approx(25)


def test_evaluating_and_ranking_sites():
    plan = piimr.Plan(best := piimr.solve(cities := piimr.example("us-cities")))
    chicago = tuple(cities.locations[3].tolist())
    cost = cities.cost(chicago)
    as_text = f"{chicago[1]}, {chicago[0]}"
    assert plan.cost_at(" CHICAGO") == plan.cost_at(as_text) == plan.cost_at(chicago) == cost
    table = pd.DataFrame(
        {"name": ["far", "near"], "lat": [10, chicago[1]], "lon": [-99, chicago[0]]}
    )
    for candidates in ({"far": (-99, 10), "near": chicago}, table):
        near, far = plan.rank(candidates).to_dict("records")
        assert (near.pop("name"), far["name"]) == ("near", "far")
        assert near == pytest.approx(
            {
                "cost": cost,
                "extra": cost - best.cost,
                "extra_percent": 100 * (cost / best.cost - 1),
                "distance": distance("great-circle", chicago, best.location),
            }
        )
    for candidates in (["Seattle", chicago], pd.Series(["Seattle", chicago])):
        assert plan.rank(candidates).name.tolist() == ["41.8500°N, 87.6500°W", "Seattle"]
    with pytest.raises(piimr.InputError, match="give x and y"):
        piimr.Plan(piimr.solve(piimr.example("three-shops"))).rank(table)


def test_a_town_must_be_the_only_one_of_its_name_near_the_sites():
    plan = piimr.Plan(piimr.solve(piimr.example("us-cities")))
    assert plan.locate("Dayton, Ohio") == pytest.approx([-84.19, 39.76], abs=0.01)
    spain = piimr.Plan(piimr.solve(piimr.example("stores")))
    assert spain.locate("toledo") == pytest.approx([-4.02, 39.86], abs=0.01)
    for text, message in [
        ("Lyon", "names none"),
        ("Springfield", "Missouri"),
        ("Atlantis", "names none"),
        ("Chicago, Mars", "names none"),
        ("Springfield, US", "Missouri"),
    ]:
        with pytest.raises(piimr.InputError, match=message):
            plan.locate(text)


def test_no_supplier_is_invented_when_the_names_go():
    shops = piimr.read(pd.DataFrame({"x": [0, 90, 30], "y": [0, 10, 70], "demand": [900, 50, 400]}))
    centre = np.average(shops.locations[1:], axis=0, weights=shops.demand)
    for instance in (shops, shops.replace(names=None)):
        plan = piimr.Plan(best := piimr.solve(instance))
        assert plan.saving == pytest.approx(shops.cost(centre) - best.cost)
        assert plan.sites.distance[0] == 0
        away = distance("euclidean", best.location, shops.locations[1:])
        assert plan.nearest == (instance.name(1 + away.argmin()), pytest.approx(away.min()))


def test_the_weber_point_has_the_least_demand_times_distance():
    plan = piimr.Plan(best := piimr.solve(cities := piimr.example("europe-cities")))

    def haul(point):
        return cities.demand @ distance("great-circle", point, cities.locations[1:])

    found = minimize(haul, best.location, method="Nelder-Mead", options={"xatol": 1e-7}).x
    assert plan.weber_point == pytest.approx(found, abs=1e-4)
    saving = cities.cost(found) - best.cost
    assert plan.savings["Weber point"] == pytest.approx(saving, rel=1e-4)
    text = dict(plan.facts())["Weber point"]
    assert f"{distance('great-circle', found, best.location):.1f} km away" in text
    assert f"({saving / cities.cost(found):.2%})" in text


def test_only_a_proven_plan_is_called_optimal():
    instance = case("rugged-euclidean")
    results = piimr.solve(instance), piimr.solve(instance, time_limit=0), piimr.perturb(instance)
    proofs = [dict(piimr.Plan(result).facts())["Proof"].split()[0] for result in results]
    assert proofs == ["optimal,", "at", "none:"]


@pytest.mark.parametrize("metric", METRICS)
def test_a_road_factor_scales_distances_and_what_they_cost(metric):
    instance = rugged(1, metric)
    plan = piimr.Plan.by_road(instance, 1.5, policy="relaxed")
    best = plan.solution
    factor = 1.5**2 if metric == "sqeuclidean" else 1.5
    roads = instance.replace(distance_cost=instance.distance_cost * factor)
    assert best.cost == pytest.approx(piimr.solve(roads, "relaxed").cost)
    plain = "euclidean" if metric == "sqeuclidean" else metric
    away = 1.5 * distance(plain, best.location, instance.locations)
    assert plan.sites.distance.tolist() == pytest.approx(away)
    assert plan.nearest[1] == pytest.approx(away.min())
    assert plan.rank(["Retailer 2"]).distance[0] == pytest.approx(away[2])
    limit = np.median(away[1:])
    share = instance.demand[away[1:] <= limit].sum() / instance.demand.sum()
    assert plan.coverage(limit) == {limit: pytest.approx(share)}


def test_the_printed_plan_lines_up_and_counts_what_it_leaves_out():
    plan = piimr.Plan(piimr.solve(piimr.random_instance(70)), within=[1000, 0])
    summary, table = str(plan).split("\n\n")
    assert summary.startswith("Plan for 70 retailers, squared Euclidean distance\nDemand:      70")
    assert "\nLocation:    (" in summary
    assert (
        "Coverage:    0% of the demand is within 0 map units, 100% within 1,000 map units"
        in summary
    )
    *rows, rest = table.splitlines()
    assert len(rows) == 61 and len(set(map(len, rows))) == 1 and rest.startswith("and 11 more")
    assert rows[2].startswith("Retailer 1 ") and rows[2].endswith(f" {plan.sites.cost[1]:,.2f}")


@pytest.mark.parametrize(
    "call",
    [
        lambda shops: piimr.Plan(shops),
        lambda shops: piimr.Plan(piimr.solve(shops), within=-1),
        lambda shops: piimr.Plan(piimr.solve(shops)).coverage("far"),
        lambda shops: piimr.Plan.by_road(shops, 0),
        lambda shops: piimr.Plan.by_road(piimr.solve(shops), 1.2),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(piimr.InputError):
        call(piimr.example("three-shops"))


@pytest.mark.parametrize("policy", ["power-of-two", "free-base", "relaxed"])
def test_other_sites_are_evaluated_under_the_plans_own_policy(policy):
    best = piimr.solve(piimr.example("stops-early"), policy)
    assert piimr.Plan(best).cost_at(best.location) == pytest.approx(best.cost)


def test_a_point_that_looks_swapped_gets_a_warning():
    with pytest.warns(UserWarning, match="longitude, latitude"):
        piimr.Plan(piimr.solve(piimr.example("us-cities"))).cost_at((40.7, -74))


def test_the_count_of_rows_left_out_spans_the_table():
    html = piimr.Plan(piimr.solve(piimr.random_instance(300)), compare=False)._repr_html_()
    assert re.search(r'<td colspan="\d+"[^>]*>and \d+ more', html)
