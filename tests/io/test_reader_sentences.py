"""The numbers, directions and names in what the reader says."""

import pytest
from tabular import has, workbook

import piimr

CITIES = [("Hamburg", 53.55, 9.99), ("Munich", 48.14, 11.58), ("Cologne", 50.94, 6.96)]


def read(table, **options):
    return piimr.read(table.encode(), **options)


def network(table):
    return piimr.read_network(table.encode())["instance"]


def refusal(table, **options):
    with pytest.raises(piimr.InputError) as caught:
        read(table, **options)
    return str(caught.value)


def test_the_account_counts_each_role_and_names_the_unused_columns():
    instance = network(
        "name,role,x,y,demand,colour\na,retailer,0,0,5,red\nb,candidate,1,0,,\n"
        "c,candidate,2,0,,\nd,existing,3,0,,\ne,retailer,4,0,9,blue"
    )
    origin = dict(instance.origin)
    assert origin["Rows"] == "5 read, which give 2 retailers, 2 candidate sites, 1 existing DC"
    assert origin["Columns"].endswith("demand from 'demand'; not used: 'colour'")


def test_a_column_with_no_header_is_named_by_its_place():
    instance = read("x,y,,colour\n1,2,30,red\n3,4,50,blue", columns={"demand": 3})
    assert "demand from column 3" in dict(instance.origin)["Columns"]


def test_the_demand_that_is_left_out_is_a_share_of_all_demand():
    instance = network(
        "name,role,x,y,demand\na,retailer,0,0,500\nb,retailer,1,0,250\n"
        "c,candidate,2,0,150\nd,candidate,3,0,100"
    )
    assert has(instance.warnings, "a demand of 250, which is 25% of the total")


def test_order_lines_are_counted_and_their_dates_are_read_the_shorter_way():
    instance = read(
        "name,x,y,demand,date\na,0,0,5,01/02/2024\na,0,0,7,01/03/2024\na,0,0,2,01/04/2024\n"
        "b,1,1,4,01/02/2024"
    )
    assert has(instance.notes, "Summed the demand of 3 rows into 1 site")
    assert has(instance.notes, "from 2024-01-02 to 2024-01-04, which is 3 days")


@pytest.mark.parametrize(
    ("header", "sign"),
    [
        ("lat (south),lon", (1, -1)),
        ("lat,lon (west)", (-1, 1)),
        ("lat (S),lon (W)", (-1, -1)),
        ("lat (N),lon (E)", (1, 1)),
    ],
)
def test_a_header_may_give_the_hemisphere(header, sign):
    instance = read(f"{header},demand\n33.5,70.5,10")
    assert instance.locations[1].tolist() == [70.5 * sign[0], 33.5 * sign[1]]


def test_signs_in_the_cells_outweigh_a_hemisphere_in_the_header():
    instance = read("lat,lon (west),demand\n51.5,-0.12,10\n48.86,2.35,20")
    assert instance.locations[1:, 0].tolist() == [-0.12, 2.35]


def test_a_column_of_hemispheres_is_used_and_not_called_ignored():
    instance = read("colour,lat,NS,lon,demand,name\nred,33.45,S,-70.67,10,a")
    assert instance.locations[1].tolist() == [-70.67, -33.45]
    assert dict(instance.origin)["Columns"].endswith("not used: 'colour'")


@pytest.mark.parametrize("order", [1, -1])
def test_flat_pairs_that_are_degrees_are_a_warning_in_either_order(order):
    rows = ['"{}, {}",25'.format(*place[::order]) for _, *place in CITIES]
    assert has(read("\n".join(["x_y,demand", *rows])).warnings, '{"lon_lat": "x_y"}')


def test_only_a_site_at_zero_zero_is_said_to_be_in_the_atlantic():
    assert not read("lat,lon,demand\n51.48,0,10\n52.2,0.12,20").warnings
    assert has(read("lat,lon,demand\n0,0,10\n52.2,0.12,20\n51.5,-0.1,5").warnings, "Atlantic")


def test_one_angle_out_of_range_is_refused():
    message = refusal("lat,lon,demand\n53.55,9.99,1\n4814,11.58,5\n50.94,6.96,9")
    assert "Row 3" in message and "lacks a decimal mark" in message


@pytest.mark.parametrize(
    ("header", "options", "note"),
    [
        ("x,y", {}, "Assumed euclidean distance."),
        ("lat,lon", {}, "Assumed great-circle distance."),
        ("lat,lon", {"metric": "manhattan"}, "Distances are in degrees, not km"),
        ("lat,lon", {"metric": "great-circle"}, None),
        ("x,y", {"metric": "manhattan"}, None),
    ],
)
def test_the_note_on_the_metric(header, options, note):
    notes = read(f"{header},demand\n50,8,10", **options).notes
    on_distance = [each for each in notes if "distance." in each or "degrees" in each]
    assert [each[: len(note)] for each in on_distance] == ([note] if note else [])


@pytest.mark.parametrize(
    ("header", "cells", "note"),
    [
        ("volume,demand", "5,7", "took 'demand'"),
        ("volume,weight", "high,7", "took 'weight'"),
    ],
)
def test_the_choice_between_two_columns_is_noted(header, cells, note):
    instance = read(f"x,y,{header}\n1,2,{cells}")
    assert instance.demand.tolist() == [7] and has(instance.notes, note)


@pytest.mark.parametrize(("second_cost", "is_warned"), [(800, False), (900, True)])
def test_suppliers_are_warned_of_only_if_their_costs_differ(second_cost, is_warned):
    instance = network(
        "name,role,x,y,demand,order_cost\nP,supplier,0,0,,800\n"
        f"Q,supplier,9,0,,{second_cost}\na,retailer,4,4,50,100"
    )
    assert has(instance.warnings, "different costs") == is_warned


@pytest.mark.parametrize(("mark", "has_supplier"), [("supplier", True), ("large", False)])
def test_one_marked_row_among_blanks_gives_roles_only_with_a_word_for_a_role(mark, has_supplier):
    instance = read(f"name,x,y,demand,remark\nP,0,0,5,{mark}\na,4,4,50,\nb,8,1,20,")
    assert instance.has_supplier == has_supplier


def test_a_long_list_of_unknown_towns_says_how_many_more_there_are():
    rows = [f"Xyzzy{'q' * k},{10 + k * k}" for k in range(11)]
    message = refusal("\n".join(["city,demand", *rows]))
    assert message.startswith("11 towns") and "; and 3 more" in message
    assert "; and " not in refusal("\n".join(["city,demand", *rows[:8]]))


def test_a_nul_byte_is_reported_on_its_line():
    assert refusal("x,y,demand\n1,2,3\n4,\x005,6\n" + "7,8,9\n" * 30).startswith("Line 3 ")


def test_a_site_above_the_header_is_reported_with_both_rows():
    message = refusal("a,1,2,3\n\nname,x,y,demand\nb,4,5,6\nc,7,8,9")
    assert "Row 1 has coordinates but is above the header in row 3" in message


@pytest.mark.parametrize(
    ("state", "words"), [("visible", "the sheet"), ("hidden", "the hidden sheet")]
)
def test_another_sheet_is_called_hidden_only_if_it_is(state, words):
    def edit(sheet):
        sheet.parent["Old"].sheet_state = state

    sites = [["x", "y", "demand"], [1, 2, 30]]
    instance = piimr.read(workbook(edit, Stores=sites, Old=sites), sheet="Stores")
    assert has(instance.warnings, f"Did not read {words} 'Old'")


def test_a_sheet_with_no_sites_is_a_note_and_not_a_warning():
    sheets = {"Stores": [["x", "y", "demand"], [1, 2, 30]], "Notes": [["Topic"], ["Rent is due"]]}
    instance = piimr.read(workbook(**sheets), sheet="Stores")
    assert has(instance.notes, "'Notes', which has no sites") and not instance.warnings


def test_two_doubtful_totals_are_left_out_with_their_share_together():
    instance = read("name,x,y,demand\na,0,0,500\nb,1,0,250\nTotal,,,150\nSum,,,100")
    assert has(instance.warnings, "left out a demand of 250, which is 25% of the total")


def test_two_sites_that_look_like_totals_are_kept_with_a_warning():
    instance = read("name,x,y,demand\na,0,0,500\nTotal,4,4,150\nb,1,0,250\nSum,5,5,100")
    assert instance.n == 4 and has(instance.warnings, "Kept row 3 (Total), row 5 (Sum)")


@pytest.mark.parametrize(
    ("cells", "demands"),
    [
        (["12,500", "950"], [12_500, 950]),
        (["12,500", "1,234", "950"], [12_500, 1_234, 950]),
        (["12,501", "950"], None),
        (["12,500", "1950"], None),
        (["12,500", "950", "1950"], None),
        (["12,500", "13,500"], None),
        (["12,500", "0"], None),
    ],
)
def test_a_comma_marks_thousands_only_beside_smaller_whole_numbers(cells, demands):
    table = "\n".join(["x\ty\tdemand", *(f"{k}\t2\t{cell}" for k, cell in enumerate(cells))])
    if demands:
        instance = read(table)
        assert instance.demand.tolist() == demands and has(instance.notes, "decimal mark of 12,500")
    else:
        assert "is ambiguous" in refusal(table)


@pytest.mark.parametrize(
    ("header", "kinds", "is_warned"),
    [
        ("type", "Store Store Dock Store Store Store", True),
        ("colour", "Store Store Dock Store Store Store", False),
        ("type", "Store Mall Dock Mall Street Street", False),
        ("colour", "red blue blue blue blue blue", False),
        ("type", "1 2 2 2 2 2", False),
    ],
)
def test_an_unknown_word_is_a_role_only_under_a_header_for_kinds(header, kinds, is_warned):
    rows = [f"S{k},{k},0,{10 + k * k},{kind}" for k, kind in enumerate(kinds.split())]
    warnings = read("\n".join([f"name,x,y,demand,{header}", *rows])).warnings
    assert len(warnings) == is_warned
    assert all("has 'Dock' in row 4" in warning for warning in warnings)


def test_json_that_gives_a_field_twice_is_refused():
    assert "gives 'demand' twice" in refusal('{"format": 1, "demand": [1], "demand": [2]}')
