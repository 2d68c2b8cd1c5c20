"""Tables with several suppliers, candidate sites and existing DCs."""

import pytest
from tabular import TABLES, has, workbook

import piimr

BY_ROLE = b"""name,Layer,x,y,volume
North,Supply,0,9,300
South,Supply,0,0,100
Field,Candidate site,4,4,
Field,candidate,6,1,
Old,existing DC,9,9,
a,Customer,8,5,250
b,Customer,2,1,150
"""
HEADER = ["name", "x", "y", "volume"]
SHOPS = [HEADER, ["a", 8, 5, 250], ["b", 2, 1, 150]]
PLANTS = [HEADER, ["North", 0, 9, 300], ["South", 0, 0, 100]]
BY_SHEET = workbook(
    Plants=PLANTS,
    Shops=SHOPS,
    Candidates=[HEADER[:3], ["Field", 4, 4], ["Field", 6, 1]],
    **{"Existing DCs": [HEADER[:3], ["Old", 9, 9]]},
)


@pytest.mark.parametrize("content", [BY_ROLE, BY_SHEET], ids=["by role", "by sheet"])
def test_a_network_is_read_and_solved(content):
    network = piimr.read_network(content)
    assert network["suppliers"] == {"North": (0, 9), "South": (0, 0)}
    assert network["supplier_shares"] == [0.75, 0.25] and network["existing"] == {"Old": (9, 9)}
    assert list(network["candidates"].values()) == [(4, 4), (6, 1)]
    assert network["instance"].names == ("North", "a", "b") and not network["instance"].warnings
    assert piimr.solve_network(**network, dcs=2).locations[0].tolist() == [9, 9]
    picked = piimr.read_network(content, supplier="South")
    assert "suppliers" not in picked and picked["instance"].names[0] == "South"


def test_a_plain_table_or_a_saved_instance_gives_only_the_instance(tmp_path):
    instance = piimr.read(TABLES / "layer.csv")
    instance.save(tmp_path / "saved.json")
    for path in (TABLES / "layer.csv", tmp_path / "saved.json"):
        assert piimr.read_network(path) == {"instance": instance}


def test_volumes_are_for_every_supplier_or_none():
    assert "supplier_shares" not in piimr.read_network(
        BY_ROLE.replace(b"300", b"").replace(b"100", b"")
    )
    with pytest.raises(piimr.InputError, match=r"Row 3 \(South\).* every supplier"):
        piimr.read_network(BY_ROLE.replace(b"100", b""))


def test_doubtful_networks_get_a_warning():
    depot = piimr.read_network(BY_ROLE.replace(b"existing DC", b"Warehouse"))
    assert "Old" in depot["existing"] and has(depot["instance"].warnings, "'Warehouse'")
    costs = b"role,x,y,demand,trip_cost\nplant,0,0,,5\nplant,1,1,,6\nshop,2,2,7,\n"
    assert has(piimr.read_network(costs)["instance"].warnings, "different costs")


def test_read_refuses_such_roles_and_warns_of_such_sheets():
    with pytest.raises(piimr.InputError, match=r"Row 4 .* no candidate site.*read_network"):
        piimr.read(BY_ROLE, supplier="North")
    instance = piimr.read(BY_SHEET)
    assert instance.names == ("(no supplier)", "a", "b")
    for left_out in ("2 suppliers", "2 candidate sites", "1 existing DC"):
        assert has(instance.warnings, left_out)


def test_one_supplier_on_its_own_sheet_is_the_supplier():
    instance = piimr.read(TABLES / "other-sheet.xlsx")
    assert (instance.names[0], instance.n, instance.warnings) == ("Calais works", 5, ())


def test_every_unread_sheet_is_named():
    other = [HEADER[:3], ["c", 1, 1]]
    faulty = [HEADER[:3], ["P", "?", 1]]
    content = workbook(Shops=SHOPS, Planned=other, About=[["Made in May"]], Suppliers=faulty)
    instance = piimr.read(content)
    assert has(instance.warnings, "'Planned', which has sites") and has(instance.notes, "'About'")
    assert has(instance.warnings, "'?' is not a number") and not instance.has_supplier
    with pytest.raises(piimr.InputError, match=r"'Suppliers'.* '\?' is not a number"):
        piimr.read_network(content)


def test_a_choice_of_columns_holds_on_every_sheet():
    network = piimr.read_network(BY_SHEET, {"x": 3, "y": 2})
    assert network["suppliers"]["North"] == (9, 0)


def test_only_a_table_with_no_supplier_says_that_inbound_distance_is_free():
    assert has(piimr.read(TABLES / "stores.csv").notes, "inbound distance is free")
    assert not has(piimr.read(TABLES / "layer.csv").notes, "inbound distance is free")
