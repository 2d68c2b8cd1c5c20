"""What a plan says of the costs that were assumed, and of intervals that fit no calendar."""

import numpy as np
import pytest
from helpers import distance

import piimr
from piimr.heuristics.baselines import gravity_first
from piimr.report.plan_warnings import absurd_intervals
from piimr.report.sampling import sampler
from piimr.report.sensitivity import Trial, variants, verdict

POINTS = [(0, 0), (90, 10), (20, 80), (70, 60)]


def shops(demand=(900, 4000, 700), **changes):
    instance = piimr.Instance(POINTS, demand, 150, 200, [2, 5, 5, 8], [2, 9, 9, 5], period="year")
    return instance.replace(**changes)


def plan_of(instance):
    return piimr.Plan(piimr.solve(instance))


def test_each_assumed_cost_is_varied_alone_and_real_figures_stay():
    instance = shops(assumed={"distance_cost": 5, "dc_distance_cost": 2, "order_cost": 1})
    plan = piimr.Plan.by_road(instance, 2)
    here, rates = (
        plan.solution.location,
        [[2, 0.5, 0.5, 8], [2, 50, 50, 8], [0.2, 5, 5, 8], [20, 5, 5, 8]],
    )
    rows = plan.sensitivity
    assert rows.cost.tolist() == ["distance_cost"] * 2 + ["dc_distance_cost"] * 2
    assert rows.factor.tolist() == [0.1, 10] * 2
    for row, rate in zip(rows.itertuples(), rates, strict=True):
        best = piimr.solve(variant := shops(distance_cost=2 * np.array(rate)))
        assert row.moves == pytest.approx(2 * distance("euclidean", here, best.location), abs=1e-3)
        assert row.extra_percent == pytest.approx(100 * (variant.cost(here) / best.cost - 1))
    assert f"moves up to {rows.moves.max():.0f} map units" in str(plan)
    assert "Guesses" not in str(plan_of(shops())) + str(piimr.Plan(plan.solution, compare=False))


def test_a_heuristics_own_error_is_not_blamed_on_the_guesses():
    instance = shops(assumed={"order_cost": 150})
    rough = piimr.Plan(gravity_first(instance))
    assert rough.sensitivity.equals(plan_of(instance).sensitivity)


@pytest.mark.parametrize(
    ("assumed", "expected"),
    [
        ({"holding_cost": 9}, [[2, 2, 2, 5], [2, 90, 90, 5]]),
        ({"dc_holding_cost": 2}, [[0.2, 9, 9, 5], [5, 9, 9, 5]]),
        (
            {"holding_cost": 9, "dc_holding_cost": 2},
            [[0.9, 0.9, 0.9, 5], [2, 90, 90, 5], [0.2, 9, 9, 5], [5, 9, 9, 5]],
        ),
    ],
)
def test_holding_never_costs_more_at_the_dc(assumed, expected):
    found = [variant.holding_cost for *_, variant in variants(shops(assumed=assumed), 9)]
    np.testing.assert_allclose(found, expected)


def test_a_sample_stands_for_the_whole():
    rng = np.random.default_rng(0)
    points, demand = rng.gamma(2, 50, (5001, 2)), rng.lognormal(6, 1.5, 5000)
    whole = piimr.Instance(points, demand, 150, 200, 2, 9, assumed={"distance_cost": 2})
    sample = sampler(whole, 500)(whole)
    best, near = piimr.solve(whole), piimr.solve(sample)
    assert 450 < sample.n <= 500 and near.cost == pytest.approx(best.cost, rel=0.02)
    assert whole.cost(near.location) < 1.002 * best.cost
    assert "sample of 2,000" in dict(piimr.Plan(best).facts())["Guesses"]


def test_the_verdict_names_the_figures_that_matter_most_first():
    slight = [Trial("order_cost", 10, 7, 0.9, 1)]
    assert verdict(slight, str).endswith("up to 7, and not moving costs under 1% more")
    assert verdict([Trial("a", 10, 0, 0, 1)], str).endswith("the best location stays the same")
    weighty = [Trial("a", 0.1, 3, 2, 1), Trial("b", 10, 5, 4, 3), Trial("a", 10, 1, 30, 1)]
    text = verdict(slight + weighty, str)
    assert (
        text.endswith("for a (not moving could cost 30% more), b (4%)")
        and "up to 7 and the best plan has 1 to 3 DCs" in text
    )


@pytest.mark.parametrize(
    ("demand", "assumed", "words"),
    [
        ((0.4, 4000, 9), {"order_cost": 150}, "2 of 3 retailers, which would reorder less than"),
        ((9, 4000, 0.4), {"order_cost": 150}, "(Retailer 3 every 32 years)"),
        ((0.4, 4000, 9), {"holding_cost": 9}, "1 of 3 retailers"),
        ((900, 1e10, 9e8), {"order_cost": 150}, "four times a day (Retailer 2 every"),
        ((0.4, 4000, 9), {}, None),
        ((900, 4000, 300), {"order_cost": 150}, None),
    ],
)
def test_absurd_intervals_are_blamed_only_on_assumed_costs(demand, assumed, words):
    warnings = plan_of(shops(demand, assumed=assumed)).warnings
    assert [words in text for text in warnings] == [True] * bool(words)


def test_absurd_means_over_a_year_or_under_six_hours_at_one_site_in_a_hundred():
    def warned(weeks, n=3):
        instance = piimr.random_instance(n).replace(
            order_cost=1, assumed={"order_cost": 1}, period="week"
        )
        return bool(absurd_intervals(instance, np.append(weeks, np.ones(n - 1))))

    assert [warned(weeks) for weeks in (0.03, 0.04, 52, 64)] == [True, False, False, True]
    assert (warned(64, 100), warned(64, 101)) == (True, False)


@pytest.mark.parametrize(
    ("scale", "base_period", "advice"),
    [(1, 1, None), (30, 1, "week"), (3000, 1, "day"), (3000, 1 / 52, "day"), (1e6, 1 / 365, None)],
)
def test_odd_intervals_point_to_a_base_period(scale, base_period, advice):
    instance = shops(scale * np.array([900, 900, 700]), base_period=base_period)
    text = dict(plan_of(instance).facts()).get("Calendar")
    assert (text and text.split('"')[1]) == advice
    assert "Calendar" not in str(piimr.Plan(piimr.solve(instance, "relaxed")))
