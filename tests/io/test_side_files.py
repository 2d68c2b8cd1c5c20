"""Files of candidate sites, existing DCs or suppliers, and the capacities and costs of sites."""

import pandas as pd
import pytest
from tabular import TABLES, has, workbook

import piimr
from piimr.io.side_files import read_places, with_supplier

STORES = piimr.read(TABLES / "stores.csv")


def places(table, role="candidates", instance=STORES):
    return read_places(table.encode(), role, instance, "yards.csv")


def test_a_depot_is_read_by_the_words_of_its_headers():
    depots = read_places(TABLES / "depots.csv", "existing", STORES)
    assert depots.points == {"Old depot": (-1.5, 52.4)} and not depots.warnings
    assert depots.notes[0].startswith("depots.csv: Read 1 existing DC, with names from 'DEPOT_N")


def test_capacities_and_costs_decide_the_plan():
    yards = read_places(TABLES / "sites-with-limits.csv", "candidates", STORES)
    assert yards.capacity == {"Small yard": 2000, "Big yard": 20_000} and not yards.warnings
    assert yards.cost == {"Small yard": 900_000, "Big yard": 50_000}


@pytest.mark.parametrize(
    ("header", "field", "value"),
    [
        ("Capacity (pallets/week)", "capacity", 5200),
        ("max_throughput", "capacity", 100),
        ("Kapazität (Tsd.)", "capacity", 100_000),
        ("Monthly rent", "cost", 1200),
        ("fixedCosts", "cost", 100),
        ("Annual operating cost (k€)", "cost", 100_000),
        ("fixed_operating_cost", "cost", 100),
        ("Fixkosten pro Quartal", "cost", 400),
        ("costo_fijo", "cost", 100),
        ("Cost", "cost", 100),
    ],
)
def test_usual_headers_in_the_demands_period(header, field, value):
    yards = places(f"name,lat,lon,{header}\nQuay,52.4,-1.5,100\nYard,52.6,-1.2,\n")
    assert getattr(yards, field) == {"Quay": value} and not yards.warnings


def test_a_weekly_demand_makes_the_limits_weekly():
    table = "name,lat,lon,capacity,Annual rent\nQuay,52.4,-1.5,100,5200\n"
    yards = places(table, instance=STORES.replace(period="week"))
    assert (yards.capacity, yards.cost) == ({"Quay": 100}, {"Quay": 100})
    assert has(yards.notes, "'capacity' is per week")


@pytest.mark.parametrize(
    "header",
    ["Capacity (sq ft)", "Rent (per m2)", "Cost per pallet", "Setup cost", "Construction cost"],
)
def test_a_limit_that_cannot_be_used_is_a_warning(header):
    yards = places(f"name,lat,lon,{header}\nQuay,52.4,-1.5,100\n")
    assert not yards.capacity and not yards.cost
    assert has(yards.warnings, repr(header)) and yards.warnings[0].startswith("yards.csv: ")


def test_two_costs_are_both_left_and_named():
    yards = places("name,lat,lon,rent,operating cost\nQuay,52.4,-1.5,100,7\n")
    assert not yards.cost and has(yards.warnings, "'rent', 'operating cost'")


def test_a_capacity_of_storage_or_in_other_units_is_a_warning():
    assert has(places("lat,lon,storage_capacity\n52.4,-1.5,100\n").warnings, "most stock")
    table = b"role,x,y,Demand (kg),Capacity (pallets)\ncandidate,0,0,,9\nshop,1,1,5,\n"
    assert has(
        piimr.read_network(table)["instance"].warnings, "is in pallet but the demand is in kg"
    )


@pytest.mark.parametrize(
    ("table", "remedy", "edits"),
    [
        (
            "name,u,v\nQuay,52.41,-1.51\n",
            "change the header to lat and lon",
            {"u,v": "lat,lon"},
        ),
        ("name,town\nQuay,Xyzzyton\n", "correct the spelling", {"Xyzzyton": "Coventry"}),
        (
            'lat,lon,capacity\n52,-1,"1,234"\n',
            "for 1234, write it with no thousands mark",
            {'"1,234"': "1234.00"},
        ),
        ("name,lat,lon\nQuay,52.41,\n", "fill it in", {"52.41,": "52.41,-1.51"}),
    ],
)
def test_an_error_names_the_file_and_its_remedy_is_a_change_to_it(table, remedy, edits):
    with pytest.raises(piimr.InputError, match=r"^yards\.csv: ") as refusal:
        places(table)
    assert refusal.value.file == "yards.csv" and remedy in refusal.value.remedy
    assert "give columns" not in str(refusal.value)
    for old, new in edits.items():
        assert len(places(table.replace(old, new)).points) == 1


def test_towns_are_looked_for_where_the_retailers_are():
    assert places("town\nDerby\n").points["Derby"] == pytest.approx((-1.48, 52.92), abs=0.05)
    flat = piimr.read(b"x,y,demand\n1,2,3\n")
    with pytest.raises(piimr.InputError, match="retailers have x and y"):
        places("name,lat,lon\nQuay,52.4,-1.5\n", instance=flat)


def test_a_side_file_may_be_a_workbook_a_frame_or_the_whole_network():
    rows = [["Warehouse", "City", "lat", "lon"], ["W1", "Rugby", 52.4, -1.3]]
    content = workbook(Shops=[rows[0], ["x", "y", 1, 1]], Candidates=rows)
    for source in (content, pd.DataFrame(rows[1:], columns=rows[0])):
        assert read_places(source, "candidates", STORES).points == {"W1": (-1.3, 52.4)}
    whole = "name,role,lat,lon\nA,retailer,52,-1\nQ,candidate,52.4,-1.5\nTotal,,,\n"
    assert list(places(whole).points) == ["Q"] and not places(whole).warnings
    assert has(places(whole + "P,supplier,52,-2\n").warnings, "Left out row 5 (P)")


def test_suppliers_have_shares_and_give_an_instance_its_supplier():
    plants = places("name,lat,lon,volume\nN,55.9,-4.3,30\nS,51.5,0,10\nTotal,,,40\n", "suppliers")
    assert plants.shares == [0.75, 0.25]
    works = read_places(TABLES / "plants.csv", "suppliers", STORES)
    supplied = with_supplier(STORES, works)
    assert supplied.names[0] == "Works" and supplied.locations[0].tolist() == [-4.25, 55.86]
    assert supplied.distance_cost.tolist() == [2, 1.5, 1.5, 1.5] and supplied.has_supplier
    assert dict(supplied.assumed)["dc_distance_cost"] == 2 and not has(supplied.notes, "is free")
    assert with_supplier(STORES, works, 5).distance_cost[0] == 5
    assert with_supplier(supplied, plants) is supplied


LIMITS = [["name", "x", "y", "capacity", "Monthly rent"], ["F", 0, 0, 90, 10], ["G", 4, 4, "", 20]]
SHOPS = [["name", "x", "y", "demand"], ["a", 1, 1, 30], ["b", 5, 5, 40]]
BY_ROLE = (
    b"name,role,x,y,demand,capacity,Monthly rent\nF,candidate,0,0,,90,10\n"
    b"G,existing,4,4,,unlimited,20\na,retailer,1,1,30,0,\nb,retailer,5,5,40,,-\n"
)


@pytest.mark.parametrize("content", [BY_ROLE, workbook(Shops=SHOPS, Candidates=LIMITS)])
def test_read_network_gives_the_limits_by_name(content):
    network = piimr.read_network(content)
    assert (network["dc_capacity"], network["dc_cost"]) == ({"F": 90}, {"F": 120, "G": 240})
    assert not network["instance"].warnings


def test_a_negative_limit_is_refused_and_a_retailers_is_a_warning():
    with pytest.raises(piimr.InputError, match=r"Row 2 \(F\), column 'capacity'.* negative"):
        piimr.read_network(BY_ROLE.replace(b"90", b"-90"))
    network = piimr.read_network(BY_ROLE.replace(b"30,0", b"30,lots"))
    assert has(network["instance"].warnings, "'capacity' for row 4 (a)")
    shops = [[*SHOPS[0], "capacity"], ["a", 1, 1, 30, 0], ["b", 5, 5, 40, 1]]
    assert has(piimr.read(workbook(Shops=shops)).warnings, "'capacity' for row 3 (b), since")


def test_a_sheet_of_distances_is_used_only_if_it_says_that_it_is_one():
    matrix = [["", "a", "b"], ["F", 9, 2], ["G", 3, 8]]
    network = piimr.read_network(workbook(Shops=SHOPS, Distances=matrix, Candidates=LIMITS))
    assert not network["instance"].warnings
    del network["dc_capacity"], network["dc_cost"]
    # By the map, a is nearer to F. By the table, it is nearer to G.
    plan = piimr.solve_network(**network, dcs=1, max_distance=8.5)
    assert plan.locations.tolist() == [[4, 4]]
    with pytest.raises(piimr.InputError):
        piimr.solve_network(**network, dcs=1, max_distance=7)
    for sheets in ({"Hours": matrix, "Candidates": LIMITS}, {"Distances": matrix}):
        network = piimr.read_network(workbook(Shops=SHOPS, **sheets))
        assert "distances" not in network and has(network["instance"].warnings, "Did not use the")


def test_a_site_with_a_long_name_and_no_place_is_not_a_remark():
    with pytest.raises(piimr.InputError, match=r"Row 3 \(Old mill by the river\).* is blank"):
        places("name,lat,lon\n# Checked in May\nOld mill by the river,,\nQuay,52.4,-1.5\n")


def test_the_retailers_sheet_is_not_taken_for_the_candidates():
    shops = [["name", "lat", "lon", "demand"], ["a", 52, -1, 5]]
    yards = [["name", "lat", "lon"], ["Quay", 52.4, -1.5]]
    found = read_places(workbook(Shops=shops, Warehouses=yards), "candidates", STORES)
    assert list(found.points) == ["Quay"] and has(found.notes, "Read the sheet 'Warehouses'")
    with pytest.raises(piimr.InputError, match=r"each hold sites.* as a file of its own"):
        read_places(workbook(Shops=shops, Plots=yards), "candidates", STORES)


def test_amounts_under_an_unknown_header_may_be_a_limit():
    yards = places("site,lat,lon,max_units,zip\nS,52.63,-1.2,2000,10115\nB,52.41,-1.51,900,20095\n")
    (warning,) = yards.warnings
    assert "Did not use 'max_units' (2000; 900) for" in warning and "not a number of ret" in warning


def test_a_column_of_names_wins_over_a_column_of_locations():
    table = b"dc_id,dc_name,location,x,y\nD1,North yard,Quay,1,2\nD2,South yard,Hill,3,4"
    places = read_places(table, "candidates", piimr.example("three-shops"))
    assert list(places.points) == ["North yard", "South yard"]
    assert "names from 'dc_name'" in places.notes[0]


def test_only_the_rows_with_the_files_role_are_read():
    table = b"name,role,x,y\nQuay,candidate,1,2\nShop,retailer,3,4\nHill,candidate,5,6"
    places = read_places(table, "candidates", piimr.example("three-shops"))
    assert list(places.points) == ["Quay", "Hill"] and places.shares is None
    assert not any("suppliers" in note for note in places.notes)


def from_a_file_and_from_a_sheet(rows, role="candidates"):
    """The open sites, the other sites and the warnings, which must agree between the two."""
    file = read_places(workbook(Sheet1=rows), role, piimr.read(workbook(Shops=SHOPS)), "f")
    network = piimr.read_network(workbook(Shops=SHOPS, **{role: rows}))
    existing, candidates = network.get("existing", {}), network.get("candidates", {})
    assert file.points == existing | candidates and file.existing == set(existing)
    assert (file.capacity, file.cost) == (
        network.get("dc_capacity", {}),
        network.get("dc_cost", {}),
    )
    warnings = [text.split(": ", 1)[1] for text in network["instance"].warnings]
    assert [text.removeprefix("f: ") for text in file.warnings] == warnings
    return list(existing), list(candidates), warnings


def sites_with(header, first, second):
    return [["name", "x", "y", header], ["F", 0, 0, first], ["G", 4, 4, second]]


@pytest.mark.parametrize("role", ["candidates", "existing"])
@pytest.mark.parametrize("header", ["status", "role", "Type", "state"])
def test_each_site_keeps_the_role_that_its_row_gives(header, role):
    rows = sites_with(header, "Existing", "candidate")
    assert from_a_file_and_from_a_sheet(rows, role) == (["F"], ["G"], [])


@pytest.mark.parametrize(("mark", "is_doubtful"), [("", False), ("new", True)])
def test_beside_an_existing_site_the_others_are_candidates(mark, is_doubtful):
    existing, candidates, warnings = from_a_file_and_from_a_sheet(sites_with("?", "existing", mark))
    assert (existing, candidates, bool(warnings)) == (["F"], ["G"], is_doubtful)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("required", "yes", "no"),
        ("must_open", 1, 0),
        ("keep", "x", ""),
        ("state", "open", "closed"),
        ("Max pallets per week", 120, 150),
        ("max_stores", 3, 3),
        ("Capacity (stores)", 3, 3),
        ("Capacity (pcm)", 300, 400),
        ("Number of docks", 1, 2),
        ("Available from", "2025-01-01", "2027-06-01"),
        ("demand", 5, 6),
        ("holding_cost", 1.25, 2.75),
        ("Notes", "lease ends in May", ""),
    ],
)
def test_an_unused_column_of_sites_is_one_warning(header, first, second):
    (warning,) = from_a_file_and_from_a_sheet(sites_with(header, first, second))[2]
    assert repr(header) in warning


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Site ID", 7, 9),
        ("Address", "4 Oak St", "1 Elm Rd"),
        ("Post code", "CV1 2AB", "LE1 1AA"),
        ("City", "Derby", "Rugby"),
        ("Country", "GB", "GB"),
        ("required", "", ""),
    ],
)
def test_a_label_or_an_address_is_no_warning(header, first, second):
    assert not from_a_file_and_from_a_sheet(sites_with(header, first, second))[2]


@pytest.mark.parametrize(
    ("table", "is_warned"),
    [
        ("lat,lon,status\n52.4,-1.5,open\n52.6,-1.2,new", True),
        ("max_stores,lat,lon\n3,52.4,-1.5\n4,52.6,-1.2", True),
        ("Option,lat,lon\nQuay,52.4,-1.5\nHill,52.6,-1.2", False),
        (",name,lat,lon\n0,Quay,52.4,-1.5\n1,Hill,52.6,-1.2", False),
    ],
)
def test_a_fact_is_not_hidden_by_giving_the_sites_their_names(table, is_warned):
    assert bool(places(table).warnings) == is_warned


def test_an_unused_fact_of_a_candidate_among_the_retailers_is_a_warning():
    table = b"name,role,x,y,demand,required,Manager\nF,candidate,0,0,,yes,\na,shop,1,1,5,,Ada\n"
    (warning,) = piimr.read_network(table)["instance"].warnings
    assert "'required' (yes) for" in warning and "Manager" not in warning


OWN_COSTS = b"""name,x,y,demand,fixed_cost,Capacity per week
Ash,0,0,5200,90000,
Shut,9,9,0,1,1
Beech,40,10,4100,2000,500
Cork,10,50,3900,85000,
"""


def test_retailers_as_candidates_have_their_own_costs_and_capacities():
    network = piimr.read_network(OWN_COSTS)
    limits = network["retailer_limits"]
    assert limits["dc_cost"] == [90_000, 2000, 85_000] and limits["dc_capacity"][1] == 26_000
    plan = piimr.solve_network(**network, candidates="retailers", dcs=None)
    assert plan.locations.tolist() == [[40, 10]] and not network["instance"].warnings
    assert has(piimr.read(OWN_COSTS).warnings, 'candidates="retailers"')
