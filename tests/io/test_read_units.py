"""Every unit that a header may state: it is understood whole, or it is refused or warned of."""

import pytest
from tabular import TABLES, has

import piimr


def read(table, *args, **options):
    return piimr.read(table.encode(), *args, **options)


def with_demand(header, **options):
    return read(f'x,y,"{header}"\n1,2,3\n', {"demand": 3}, **options)


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("Demand (hundreds)", 100),
        ("Demand x100", 100),
        ("Demand (000s)", 1000),
        ("Demand (1,000 units)", 1000),
        ("Demand in thousands", 1000),
        ("Demand (k)", 1000),
        ("Menge (Tsd.)", 1000),
        ("需求量(千件)", 1000),
        ("Demand (10,000 t)", 10_000),
        ("需求量(万件)", 10_000),
        ("Demand (lakh)", 100_000),
        ("Demand (millions)", 1_000_000),
        ("Menge (Mio.)", 1_000_000),
        ("Demand (1,000,000)", 1_000_000),
        ("需求量(百万)", 1_000_000),
        ("Demand (crore)", 10_000_000),
        ("需求量(亿)", 100_000_000),
        ("Demand (bn)", 1_000_000_000),
        ("Demand 2000", 1),
        ("需求量(千克)", 1),
        ("Demand (m3)", 1),
        ("Demand per store", 1),
    ],
)
def test_multiples(header, factor):
    instance = with_demand(header)
    assert instance.demand[0] == 3 * factor and not instance.warnings
    assert has(instance.notes, "to single units") == (factor != 1)


@pytest.mark.parametrize(
    "header",
    [
        "Demand (M)",
        "Demand (dozens)",
        "Demand (thousand million)",
        "Demand per 1000",
        "Sales per head",
    ],
)
def test_an_unclear_unit_is_a_warning_and_changes_nothing(header):
    instance = with_demand(header)
    assert instance.demand[0] == 3 and has(instance.warnings, f"{header!r} was not understood")


@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("demand_week", "week"),
        ("Demand (month)", "month"),
        ("Demand/d", "day"),
        ("Demand p.a.", "year"),
        ("Quarterly demand", "quarter"),
        ("Demanda por semana", "week"),
        ("Tagesbedarf", "day"),
        ("Demand (12 months)", "year"),
        ("Demand per 3 months", "quarter"),
        ("Demand (13 weeks)", "quarter"),
        ("Demand (7 days)", "week"),
        ("2024 weekly demand", "week"),
        ("Weekly demand (000)", "week"),
        ("月需求量", "month"),
    ],
)
def test_periods(header, period):
    instance = with_demand(header)
    assert instance.period == period and not instance.warnings
    assert not has(instance.notes, "that the demand is per")


@pytest.mark.parametrize(
    "header",
    [
        "Bi-weekly demand",
        "Biweekly demand",
        "Semi-annual demand",
        "Half-yearly demand",
        "Fortnightly demand",
        "Demand per 2 weeks",
        "Demand (4wk)",
        "6-month demand",
        "Demand every other day",
        "Demand per working day",
        "Demand per hour",
        "Demand YTD",
        "Halbjahresbedarf",
        "Demanda quincenal",
        "Weekly demand per year",
        "半年需求量",
    ],
)
def test_a_period_that_is_not_understood_whole_is_refused(header):
    with pytest.raises(piimr.InputError, match="was not understood") as refusal:
        with_demand(header)
    assert refusal.value.column == header
    declared = with_demand(header, period="week")
    assert declared.demand[0] == 3 and has(declared.warnings, "was not understood")


def test_the_sample_of_two_weeks_is_refused():
    with pytest.raises(piimr.InputError, match="'Bi-weekly demand' was not understood"):
        piimr.read(TABLES / "two-weeks.csv")


@pytest.mark.parametrize(
    ("stated", "wanted", "factor"),
    [
        ("day", "week", 7),
        ("week", "day", 1 / 7),
        ("day", "year", 365),
        ("week", "year", 52),
        ("month", "year", 12),
        ("quarter", "year", 4),
        ("quarter", "month", 1 / 3),
        ("year", "week", 1 / 52),
    ],
)
def test_conversions_between_periods(stated, wanted, factor):
    table = f"x,y,demand per {stated},holding cost per {stated}\n1,2,3,5\n"
    instance = read(table, period=wanted, base_period=stated)
    assert instance.demand[0] == pytest.approx(3 * factor, rel=1e-12)
    assert instance.holding_cost[1] == pytest.approx(5 * factor, rel=1e-12)
    assert instance.base_period == pytest.approx(1 / factor, rel=1e-12)


@pytest.mark.parametrize(
    ("headers", "span", "remedy"),
    [
        (["Week 1"], "7 days", 'period="week"'),
        (["Week 1", "Week 2"], "14 days", "scale it to a year"),
        (["Day 1", "Day 2", "Day 3"], "3 days", "scale it to a year"),
        (["Demand Oct-Mar"], "182 days", "scale it to a year"),
        (["Mon", "Tue", "Wed", "Thu", "Fri"], "5 days", 'period="week"'),
        (["Jan", "Feb", "Mar"], "91 days", 'period="quarter"'),
    ],
)
def test_some_weeks_or_months_are_not_a_year(headers, span, remedy):
    table = f"x,y,{','.join(headers)}\n1,2{',3' * len(headers)}\n"
    (warning,) = read(table, {"demand": headers}).warnings
    assert f"that of {span}, but" in warning and remedy in warning


@pytest.mark.parametrize(
    ("axes", "header", "rate"),
    [
        ("lat,lon", "Cost per mile", 3 / 1.609344),
        ("lat,lon", "Cost/km", 3),
        ("lat,lon", "Distance cost (per 100 miles)", 3 / 160.9344),
        ("lat,lon", "Distance cost (per 1000 km)", 0.003),
        ("lat,lon", "Distance cost (per m)", 3000),
        ("x (miles),y (miles)", "Cost per km", 3 * 1.609344),
        ("x (ft),y (ft)", "Cost per mile", 3 / 5280),
        ("x (metres),y (metres)", "Distance cost", 3),
    ],
)
def test_lengths(axes, header, rate):
    assert read(f"{axes},demand,{header}\n1,2,5,3\n").distance_cost[1] == pytest.approx(rate)


def test_lengths_that_do_not_agree_are_not_taken_in_silence():
    with pytest.raises(piimr.InputError, match="differ in units"):
        read("x (m),y (km),demand\n1,2,3\n")
    for header in ("Distance cost (per tonne km)", "Distance cost (cents)"):
        assert has(read(f"x,y,demand,{header}\n1,2,5,3\n").warnings, "was not understood")


def test_costs_in_thousands_but_not_the_symbol_k():
    assert read("x,y,demand,Order cost ($000),Trip cost (k€)\n1,2,5,3,4\n").fixed_cost[1] == 7000
    assert read("x,y,demand,Order cost (K)\n1,2,5,3\n").order_cost[1] == 3


@pytest.mark.parametrize(
    ("lat", "lon", "point"),
    [
        ("40°30′N", "74°15′W", [-74.25, 40.5]),
        ("S 33°0′36″", "E 151°59′24″", [151.99, -33.01]),
        ("-0°30′", "10°59′59.9″", [11 - 0.1 / 3600, -0.5]),
        ("4.05e1", "1", [1, 40.5]),
    ],
)
def test_angles(lat, lon, point):
    assert read(f"lat,lon,demand\n{lat},{lon},3\n").locations[1].tolist() == pytest.approx(point)


@pytest.mark.parametrize("lat", ["40°60′N", "40°61′N", "40°5′60″N", "40°5′E", "-40°5′S", "N40°S"])
def test_impossible_angles_are_refused(lat):
    with pytest.raises(piimr.InputError, match="is not a number"):
        read(f"lat,lon,demand\n{lat},2,3\n")


@pytest.mark.parametrize(("lat", "lon", "cause"), [(90.1, 100, "past 90"), (10, 360.1, "past 360")])
def test_the_edges_of_the_globe(lat, lon, cause):
    assert read("lat,lon,demand\n90,360,3\n").n == 1
    with pytest.raises(piimr.InputError, match=cause):
        read(f"lat,lon,demand\n{lat},{lon},3\n")


def test_degrees_south_and_west_in_a_header():
    assert read("lat (S),lon (W),demand\n23.5,46.6,3\n").locations[1].tolist() == [-46.6, -23.5]
    assert read("lat (S),lon (E/W),demand\n-23.5,46.6,3\n").locations[1].tolist() == [46.6, -23.5]
