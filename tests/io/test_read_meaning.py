"""Tables that are easy to misread in silence: shifted, repeated, unmarked or turned about."""

import inspect

import pytest
from tabular import TABLES, XY, has

import piimr


def read(table, *args, **options):
    return piimr.read(table.encode(), *args, **options)


def test_a_header_of_two_words_does_not_shift_aligned_columns():
    instance = piimr.read(TABLES / "spaced-header.txt")
    assert instance.demand.tolist() == [900, 350, 1400, 620, 210, 780]
    assert instance.locations[1].tolist() == [12, 71]


@pytest.mark.parametrize(
    "table",
    [
        "SITE NO. X Y DEMAND OPENS\n1 12 71 900 6\n2 55 14 350 7\n",
        "name x y demand opens\nA 1 2 900 6\nShop 7 3 4 350 7\n",
        "name  x  y  demand  opens\nA  1  2  900  6\nB  3  4       7\n",
        "Site,no.,x,y,demand,opens\n1,12,71,900,6\n2,55,14,350,7\n",
    ],
)
def test_a_header_and_rows_of_different_widths_are_refused(table):
    with pytest.raises(piimr.InputError, match=r"header has \d cells .* but row \d has \d"):
        read(table)


def test_rows_may_leave_off_their_last_blank_cells():
    assert read("name,x,y,demand,order_cost\na,1,2,3\n").demand.tolist() == [3]


def test_order_lines_are_summed_and_their_dates_are_told():
    instance = piimr.read(TABLES / "order-lines.csv")
    assert instance.demand.tolist() == [2500, 6000, 3500] and not instance.warnings
    assert has(instance.notes, "Summed") and has(instance.notes, "2025-01-09 to 2025-11-30")


@pytest.mark.parametrize(
    ("table", "demand"),
    [
        (XY + "a,1,2,3\nb,1,2,4\na,5,6,7\n", [3, 4, 7]),
        ("x,y,demand\n1,2,3\n1,2,4\n", [3, 4]),
        ("day,x,y,demand\n3/1/25,1,2,3\n28/12/25,1,2,4\n", [7]),
        ("name,x,y,demand,order_cost\na,1,2,3,10\na,1,2,4,20\na,1,2,5,10\n", [8, 4]),
        ("order no,who,x,y,qty\n1,Al,1,2,3\n2,Al,1,2,4\n3,Bo,5,6,7\n", [7, 7]),
        (XY + "a,1,2,30\na,1,2,-4\n", [26]),
    ],
    ids=["other names or points", "no names", "dated", "other costs", "numbered", "a return"],
)
def test_which_rows_are_one_site(table, demand):
    assert read(table).demand.tolist() == demand


def test_a_role_column_is_known_by_its_values():
    layer, types = (piimr.read(TABLES / name) for name in ("layer.csv", "store-type.csv"))
    assert (layer.names[0], layer.n, layer.has_supplier) == ("Valley Dairy", 4, True)
    assert (types.n, types.has_supplier, types.warnings) == (5, False, ())
    assert read("x,y,demand,Status\n1,2,3,existing\n4,5,6,potential\n").n == 2
    mixed = read("name,x,y,demand,Type\nP,0,0,,Plant\na,1,2,3,Express\n")
    assert mixed.names == ("P", "a") and has(mixed.warnings, "'Express' for retailers")


def test_names_tell_the_sites_apart_and_are_no_dates():
    assert piimr.read(TABLES / "names.csv").names[1:4] == ("11", "12", "15")
    assert read("zone,who,x,y,demand\nup,Al,1,2,3\nup,Bo,4,5,6\n").names[1:] == ("Al", "Bo")
    assert read("x,y,demand,staff\n1,2,3,7\n4,5,6,8\n").names[1:] == ("Row 2", "Row 3")


def test_columns_of_demand_are_summed_when_asked():
    months = {"demand": ["Demand Jan", "Demand Feb", 6]}
    instance = piimr.read(TABLES / "split-demand.csv", months)
    assert instance.demand.tolist() == [940, 440, 600, 195, 425]
    assert has(instance.warnings, "that of 91 days")
    assert read("x,y,a,b\n1,2,3,\n", {"demand": ["a", "b", "a"]}).demand.tolist() == [3]
    with pytest.raises(piimr.InputError, match="differ in their units"):
        read("x,y,Weekly sales,Monthly sales\n1,2,3,4\n", {"demand": [3, 4]})
    with pytest.raises(piimr.InputError, match="only demand"):
        read(XY + "a,1,2,3\n", {"x": [2, 3]})


def test_unlikely_coordinates_get_a_warning_and_real_ones_none():
    assert has(piimr.read(TABLES / "swapped.csv").warnings, "look swapped")
    west = "lat,lon,demand\n41.88,87.63,5\n39.77,86.16,5\n38.63,90.2,5\n"
    assert has(read(west).warnings, "degrees west")
    assert not read(west.replace("lon", "lon (W)")).warnings
    assert has(read("lat,lon,demand\n0,0,5\n48.1,11.6,5\n").warnings, "row 2 at 0, 0")
    assert not piimr.example("stores").warnings


def test_default_costs_are_recorded_and_have_one_note():
    instance = read("x,y,demand,order_cost\n1,2,3,7\n4,5,6,\n", trip_cost=5, holding_cost=1)
    assert dict(instance.assumed) == {
        "order_cost": 150, "distance_cost": 1.5,
        "dc_order_cost": 800, "dc_trip_cost": 850, "dc_holding_cost": 1,
    }  # fmt: skip
    assert sum("default" in note for note in instance.notes) == 1


def test_replacing_a_saved_cost_ends_its_being_assumed(tmp_path):
    read(XY + "a,1,2,3\n", period="month").save(tmp_path / "saved.json")
    again = piimr.read(tmp_path / "saved.json", order_cost=150, base_period="week")
    assert "order_cost" not in dict(again.assumed) and "trip_cost" in dict(again.assumed)
    assert again.base_period == 12 / 52


@pytest.mark.parametrize(
    ("header", "word", "base"),
    [("demand", "week", 1 / 52), ("weekly demand", "week", 1), ("monthly demand", "day", 12 / 365)],
)
def test_a_base_period_in_words_counts_in_the_tables_period(header, word, base):
    assert read(f"x,y,{header}\n1,2,3\n", base_period=word).base_period == base


def test_long_lists_are_cut():
    rows = (f"{'n' * 500}{k},{k},1,{k % 2},,\nTotal,,,,,\n" for k in range(500))
    instance = read("name,x,y,demand,order_cost,role\n" + "".join(rows))
    assert has(instance.notes, "and 245 more: zero demand") and max(map(len, instance.notes)) < 600


def test_the_signatures_show_every_argument():
    parameters = inspect.signature(piimr.read).parameters
    assert parameters == inspect.signature(piimr.read_network).parameters
    assert {"dc_holding_cost", "encoding"} < set(parameters)
    assert all(name in piimr.read.__doc__ for name in parameters)


@pytest.mark.parametrize("mark", ["Supplier", "Lieferant", "candidate"])
def test_a_role_among_other_words_is_not_ignored_in_silence(mark):
    table = f"name,layer,x,y,demand\nU,{mark},0,0,9\nA,Superstore,1,2,4\nB,Express,5,5,5"
    assert has(read(table).warnings, f"The column 'layer' has '{mark}'")
    assert piimr.read_network(table.encode(), columns={"role": "layer"})["instance"].n == 2
    assert not read(table, columns={"role": None}).warnings


def test_a_factory_taken_for_the_supplier_by_guess_is_a_warning():
    table = "name,industry,x,y,demand\nA,Factory,0,0,9\nB,Shop,1,2,4"
    assert has(read(table).warnings, "by its values")


@pytest.mark.parametrize(
    ("code", "demands"),
    [("Store ID", [1, 2]), ("store no", [1, 2]), ("Order ID", [3]), ("id", [3])],
)
def test_store_numbers_keep_namesakes_at_one_point_apart(code, demands):
    assert read(f"{code},name,x,y,demand\n7,Aldi,1,2,1\n8,Aldi,1,2,2").demand.tolist() == demands


def test_the_sum_of_several_years_is_not_one_years_in_silence():
    instance = read("name,Year,x,y,demand\nA,2022,1,2,100\nA,2023,1,2,110")
    assert has(instance.warnings, "that of 730 days")


@pytest.mark.parametrize("address", ["Paris TX", "1 Austin Road, Paris TX 75460", "Paris TX, USA"])
def test_a_state_needs_no_comma_before_it(address):
    lon, lat = read(f'address,demand\n"{address}",1').locations[1]
    assert (round(lon), round(lat)) == (-96, 34)


@pytest.mark.parametrize("header", ["Order ID", "Invoice no"])
def test_the_numbers_of_orders_do_not_make_each_a_retailer(header):
    assert read(f"{header},x,y,demand\n7,1,2,1\n8,1,2,2\n9,5,5,4").demand.tolist() == [3, 4]


@pytest.mark.parametrize("quarters", [1, 2, 4])
def test_some_quarters_are_not_a_year_in_silence(quarters):
    columns = {"demand": ["Q1", "Q2", "Q3", "Q4"][:quarters]}
    warnings = read("x,y,Q1,Q2,Q3,Q4\n1,2,5,6,7,8", columns=columns).warnings
    assert has(warnings, f"that of {round(365 * quarters / 4)} days") == (quarters < 4)


def test_a_thousands_comma_cannot_spill_into_an_unused_column():
    table = "name,x,y,demand,remark\nA,0,0,900\nB,5,5,1,200\nC,9,0,700\n"
    with pytest.raises(piimr.InputError, match="Row 3 has more cells"):
        piimr.read(table.encode())
    assert piimr.read(table.replace("1,200", '"1,200"').encode(), decimal=".").demand[1] == 1200
    assert piimr.read(table.replace("900", "900,").replace("700", "700,").encode()).demand[1] == 1
    assert piimr.read(table.replace("remark", "order_cost").encode()).order_cost[2] == 200
