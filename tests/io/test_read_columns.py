"""Which column gives each field: by its header and its values together."""

import re

import pytest
from tabular import TABLES, has, workbook

import piimr

PLACES = ["53.55,9.99", "48.14,11.58", "50.94,6.96"]


def read(table, *args, **options):
    return piimr.read(table.encode(), *args, **options)


def with_places(header, *cells):
    """A table of three German cities, whose first two columns are latitude and longitude."""
    return "\n".join(
        [header, *(f"{place},{cell}" for place, cell in zip(PLACES, cells, strict=True))]
    )


def refusal(table, *args, **options):
    with pytest.raises(piimr.InputError) as caught:
        read(table, *args, **options)
    return caught.value


def suggested_columns(message):
    return eval(re.search(r"columns=(\{.*?\})", message)[1])


def sample(name):
    return (TABLES / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "header",
    [
        "DEPOT_LATITUDE,DEPOT_LONGITUDE",
        "geolocation_lat,geolocation_lng",
        "INTPTLAT,INTPTLONG",
        "shopLat,shopLong",
        "Latitudine,Longitudine",
        "lat_wgs,lon",
    ],
)
def test_one_word_of_a_header_names_a_coordinate(header):
    instance = read(with_places(f"{header},demand", 5, 7, 9))
    assert instance.locations[1].tolist() == [9.99, 53.55] and not instance.warnings


def test_a_hint_needs_values_that_fit_it():
    assert read("node_x,node_y,demand\n1,2,3\n4,5,6\n").locations[1].tolist() == [1, 2]
    assert read('lng_lat_text,demand\n"9.99, 53.55",3\n').locations[1].tolist() == [9.99, 53.55]
    assert read("customer_city,demand\nIngolstadt,3\n").locations[1, 0] == pytest.approx(11.4, 0.01)
    assert "No coordinates" in str(refusal("flat,salon,demand\nyes,no,3\nno,yes,4\n"))
    assert "No coordinates" in str(refusal("flat,gallon,demand\n900,700,3\n800,600,4\n"))
    for other in ("Sales X,Sales Y\n1,2", "Position,Long name\nManager,Lat 5"):
        header, cells = other.split("\n")
        instance = read(f"city,demand,{header}\nIngolstadt,3,{cells}\n")
        assert instance.locations[1].tolist() == pytest.approx([11.42, 48.76], abs=0.05)


def test_a_place_that_every_row_repeats_is_not_the_sites():
    cells = (f"52.1,7.1,{demand}" for demand in (5, 7, 9))
    instance = read(with_places("to_lat,to_lon,from_lat,from_lon,demand", *cells))
    assert instance.locations[1].tolist() == [9.99, 53.55] and has(instance.warnings, "'from_lat'")


@pytest.mark.parametrize(
    ("table", "is_turned"),
    [
        (sample("degrees-as-xy.csv"), False),
        (with_places("x,y,demand", 5, 7, 9), True),
        ("x,y,demand\n-87.63,41.88,5\n-86.16,39.77,5\n", False),
        ("x,y,demand\n-101.4312,38.2271,9\n-100.2155,39.1034,7\n-102.7719,37.6612,6\n", False),
    ],
    ids=["longitude first", "latitude first", "west", "farmland"],
)
def test_degrees_under_x_and_y_are_a_warning_whose_remedy_puts_them_at_towns(table, is_turned):
    (warning,) = read(table).warnings
    assert "look like degrees" in warning and not read(table, metric="euclidean").warnings
    if is_turned:
        (warning,) = read(table, suggested_columns(warning)).warnings
    assert not read(table, suggested_columns(warning)).warnings


@pytest.mark.parametrize("rows", ["10,50,1\n11,48,2", "-30.25,40.75,1\n-35.15,30.45,2"])
def test_whole_numbers_and_points_at_sea_are_flat_units(rows):
    assert not read(f"x,y,demand\n{rows}\n").warnings


@pytest.mark.parametrize(
    ("header", "is_warned"),
    [
        ("population,pallets", True),
        ("Volume,orders_2024", True),
        ("demand,Weight (kg)", True),
        ("Sales,Visitors", True),
        ("demand,population", False),
        ("demand,staff", False),
        ("Volume,Sales area", False),
    ],
)
def test_a_second_demand_is_a_warning_that_names_both(header, is_warned):
    table = with_places(f"lat,lon,{header}", "900,40", "300,70", "100,20")
    first, second = header.split(",")
    assert read(table).demand.tolist() == [900, 300, 100]
    assert has(read(table).warnings, f"Took '{first}' for demand, but '{second}'") == is_warned
    assert not read(table, {"demand": first}).warnings


def test_values_choose_between_two_headers_for_demand():
    assert read(with_places("lat,lon,Units,Quantity", "kg,5", "kg,9", "kg,7")).demand[0] == 5
    instance = read(with_places("lat,lon,order_qty,sales_rank", "50,1", "90,2", "70,3"))
    assert instance.demand.tolist() == [50, 90, 70] and not instance.warnings
    assert read("x,y,Demand,demand\n1,2,,223\n").demand.tolist() == [223]
    counter = "x,y,weight\n" + "".join(f"{k},1,{k}\n" for k in range(1, 6))
    assert has(read(counter).warnings, "running numbers")


@pytest.mark.parametrize("header", ["capacity", "Fixed cost", "Monthly rent", "freight_cost"])
def test_an_unused_capacity_or_cost_is_a_warning(header):
    table = with_places(f"lat,lon,demand,{header}", "5,100", "7,300", "9,200")
    (warning,) = read(table).warnings
    assert repr(header) in warning
    assert not read(table, {"capacity": None, "fixed_cost": None}).warnings
    assert not read(with_places(f"lat,lon,demand,{header}", "5,", "7,", "9,")).warnings


def test_with_no_demand_the_columns_of_numbers_are_listed_and_none_is_offered():
    error = refusal(with_places("lat,lon,Day,who,Affected", "3,a,900", "17,b,100", "9,c,500"))
    assert error.problem.endswith("numbers are 'Day' (3; 17), 'Affected' (900; 100)")
    assert 'columns={"demand": "HEADER"}' in error.remedy and "Day" not in error.remedy


def test_numbers_that_could_name_the_sites_are_listed_too():
    assert "'Crates2go' (40; 70)" in refusal("Crates2go,x,y\n40,1,2\n70,3,4\n").problem


@pytest.mark.parametrize(
    "header", ["需求点ID", "需求点编号", "demandid", "Demand no", "demand_node", "Bedarfsnummer"]
)
@pytest.mark.parametrize("ids", [("K1", "K2", "K3"), (105, 230, 417)])
def test_the_id_of_a_demand_point_is_not_its_demand(header, ids):
    table = with_places(f"lat,lon,{header},日均货量_kg", *(f"{id},410" for id in ids))
    assert "'日均货量_kg' (410; 410)" in refusal(table).problem


def test_with_no_places_every_column_is_listed_and_none_is_offered():
    error = refusal("name,u,v,demand\na,53.55,9.99,5\nb,48.14,11.58,7\n")
    assert "'u' (53.55; 48.14)" in error.problem and '"lat": "HEADER"' in error.remedy


def test_the_header_and_the_separator_are_found_with_no_known_word():
    assert read(sample("blank-first-header.csv"), demand=1).locations[1].tolist() == [-47.45, -23.5]
    error = refusal(sample("semicolon-addresses.csv"))
    assert "'Filial' (" in error.problem and "'Logradouro' (" in error.problem and error.row == 1
    assert "'Sitio' (Store 1;" in str(refusal("Sitio,u,v\nStore 1,53.55,9.99\nStore 2,48.14,11.58"))


def test_columns_by_position_find_the_header_below_a_title():
    table = "Our shops,,,\n" + with_places("u,v,w,who", "5,a", "7,b", "9,c")
    assert read(table, {"lat": 1, "lon": 2, "demand": 3}).names[1:] == ("a", "b", "c")


@pytest.mark.parametrize(
    ("table", "names"),
    [
        (sample("repeated-names.csv"), ("Backhaus Ost", "Backhaus West")),
        (with_places("lat,lon,town,who,demand", "A,u,1", "A,v,2", "B,w,3"), ("A", "A")),
        (with_places("lat,lon,admin_name,city,demand", "N,A,1", "S,A,2", "W,B,3"), ("A", "A")),
        (with_places("lat,lon,Region name,city,demand", "N,A,1", "S,B,2", "W,C,3"), ("A", "B")),
        (with_places("lat,lon,town,who,demand", "A,u,1", "B,v,2", "C,w,3"), ("A", "B")),
        (with_places("lat,lon,name,who,demand", "A,u,1", "A,v,2", "B,w,3"), ("A", "A")),
        (with_places("lat,lon,name,id,demand", "Aldi,7,1", "Aldi,8,2", "Aldi,9,3"), ("7", "8")),
        (with_places("lat,lon,town,remark,demand", "A,new,1", "A,,2", "B,,3"), ("A", "A")),
        ("nom_client,ville,demand\nA,Grenoble,1\nB,Grenoble,2\n", ("A", "B")),
    ],
    ids=[
        "a hint",
        "any text",
        "namesakes",
        "a region",
        "distinct towns",
        "declared",
        "a chain",
        "sparse",
        "in one town",
    ],
)
def test_names_tell_the_sites_apart(table, names):
    assert read(table).names[1:3] == names


SIDE_BY_SIDE = {
    "lower header": sample("side-table.csv"),
    "one header": "lat,lon,Qty,,lat,lon\n50.1,8.7,700,,49.5,8.5\n48.8,9.2,1900,,,\n",
    "longer, on the left": "depot,lat,lon,,lat,lon,Qty\nA,49.5,8.5,,50.1,8.7,700\n"
    "B,49.1,8.1,,48.8,9.2,1900\nC,49.3,8.3,,,,\n",
}


@pytest.mark.parametrize("kind", SIDE_BY_SIDE)
def test_of_two_tables_on_a_sheet_the_sites_are_read_and_the_other_is_named(kind):
    instance = read(SIDE_BY_SIDE[kind])
    assert instance.demand.tolist()[:2] == [700, 1900] and instance.locations[1, 1] == 50.1
    assert has(instance.warnings, "a second table")


def test_notes_beside_a_table_of_towns_or_to_its_left_are_left_out():
    assert read("city,qty,,Truck,Volume\nIngolstadt,5,,Van,9\nRegensburg,7,,,\n").n == 2
    table = "Inputs,,x,y,demand\nRate,,1,2,3\n,,4,5,6\n,,7,7,8\n,,,,\nMargin,,,,\n"
    assert read(table).demand.tolist() == [3, 6, 8]


DISTANCES = {
    "square": [["City", "Lyon", "Dijon"], ["Lyon", 0, 190], ["Dijon", 190, 0]],
    "corner": [["From / to", "Ash", "Elm"], ["Quay", 5, 9], ["Yard", 7, 3]],
    "pairs": [["Origin", "Destination", "Distance (km)"], ["Quay", "Ash", 5], ["Quay", "Elm", 9]],
    "pairs by name": [["Depot", "City", "km"], *([d, c, 5] for d in "PQ" for c in ("Ash", "Elm"))],
    "pairs with units": [["a", "b", "distance"], ["Ash", "Elm", "9 km"], ["Elm", "Oak", "4 km"]],
    "bare": [[0, 5, 9], [5, 0, 4], [9, 4, 0]],
}
SHOPS = [["name", "x", "y", "Pallets"], ["Ash", 1, 2, 30], ["Elm", 3, 4, 70]]


@pytest.mark.parametrize("kind", DISTANCES)
def test_a_table_of_distances_is_not_taken_for_the_sites(kind):
    rows = DISTANCES[kind]
    error = refusal("\n".join(",".join(map(str, row)) for row in rows))
    assert "table of distances" in error.problem and "distances=" in error.remedy
    instance = piimr.read(workbook(Roads=rows, Shops=SHOPS), {"demand": "Pallets"})
    assert instance.names[1:] == ("Ash", "Elm") and has(instance.warnings, "table of distances")


@pytest.mark.parametrize(
    "table",
    [
        "city,Jan,Feb,Mar\nIngolstadt,5,9,4\n",
        "city,staff,floors\nIngolstadt,5,9\n",
        "city,2022,2023,2024\nIngolstadt,5,9,4\n",
        "city,region,distance_km\nIngolstadt,S,5\nRegensburg,S,9\n",
    ],
)
def test_a_list_of_towns_with_numbers_is_not_a_table_of_distances(table):
    assert read(table, demand=1).names[1] == "Ingolstadt"
    assert "distances" not in refusal(table).problem


def test_pairs_with_other_columns_are_distances_by_their_two_ends():
    table = "départ;arrivée;durée;distance;péage\nLyon;Metz;5 h;460 km;30\nNice;Pau;7 h;750 km;60\n"
    assert "table of distances" in refusal(table).problem


def test_sites_that_look_like_distances_are_read_once_their_towns_are_named():
    table = "city,start,end,distance\nLyon,8:00,9:30,40\nMetz,9:00,13:00,65\n"
    assert '{"town": "HEADER"}' in refusal(table, demand=5).remedy
    assert read(table, {"town": "city"}, demand=5).n == 2


def test_one_header_about_a_distance_does_not_make_a_list_of_pairs():
    assert read("city,staff,km from port to shop\nLyon,4,300\nMetz,9,650\n", demand=5).n == 2


def test_the_rows_of_a_longer_side_table_are_not_counted_as_the_sites():
    instance = read("x,y,demand,,Truck,Size\n1,2,3,,Van,9\n,,,,Lorry,33\n")
    assert dict(instance.origin)["Rows"] == "1 read, which give 1 retailer"


@pytest.mark.parametrize("header", ["rice_needed", "Trays required"])
def test_a_population_does_not_hide_what_is_needed(header):
    instance = read(f"name,x,y,population,{header}\nAsh,1,2,900,30\nElm,3,4,700,80\n")
    assert has(instance.warnings, repr(header))


def test_a_rate_per_pallet_is_no_second_demand():
    assert not read("x,y,demand,penalty per pallet\n1,2,900,30\n3,4,700,80\n").warnings


@pytest.mark.parametrize("header", ["nome", "Naam", "nazwa"])
def test_a_column_of_names_comes_before_a_running_number(header):
    assert read(f"id,{header},x,y,demand\n1,Sol,1,2,9\n2,Lua,3,4,7\n").names[1:] == ("Sol", "Lua")


@pytest.mark.parametrize("mark", ["Centro de Distribuição", "Verteilzentrum", "配送中心"])
def test_a_dc_in_another_language_is_not_taken_for_a_retailer(mark):
    table = f"name,type,x,y,demand\nA,{mark},0,0,5\nB,Store,1,2,9\nC,Store,3,4,7\n"
    assert mark in refusal(table).problem


@pytest.mark.parametrize(
    "header", ["x_coord_sdu,y_coord_sdu", "Grid coordinate X,Grid coordinate Y"]
)
def test_x_and_y_may_have_other_words_beside_the_word_coordinate(header):
    instance = piimr.read(f"name,{header},demand\na,8,82,60\nb,22,88,75".encode())
    assert instance.locations[1:].tolist() == [[8, 82], [22, 88]]


@pytest.mark.parametrize(
    "points",
    [[(3, 6), (4, 2), (6, 7), (11, 9), (12, 3)], [(30.5, -40.2), (25.1, -35.5), (20.3, -45.1)] * 2],
)
def test_flat_units_under_the_headers_lat_and_lon_are_warned_of(points):
    rows = [f"S{k},{lat},{lon},{10 + k * k}" for k, (lat, lon) in enumerate(points)]
    table = "\n".join(["name,lat,lon,demand", *rows]).encode()
    (warning,) = piimr.read(table).warnings
    assert 'columns={"x": "lon", "y": "lat"}' in warning
    flat = piimr.read(table, columns={"x": "lon", "y": "lat"})
    assert flat.metric == "euclidean" and not flat.warnings
