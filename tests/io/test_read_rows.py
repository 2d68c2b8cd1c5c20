"""Which rows are sites: every row is used, or is named with what became of it."""

import pytest
from tabular import TABLES, XY, has

import piimr

SHOPS = XY + "a,1,7,10\nb,3,2,25\nc,8,6,45\n"


def read(table, *args, **options):
    return piimr.read(table.encode(), *args, **options)


def test_a_word_in_an_unused_column_does_not_make_a_totals_row():
    instance = piimr.read(TABLES / "average-size.csv")
    assert instance.demand.tolist() == [9000, 400, 3000, 600] and not instance.warnings


@pytest.mark.parametrize(
    "table",
    [
        "name,city,demand\nTotal Wine Denver,Lubbock,900\nb,Amarillo,40\nc,El Paso,70\n",
        XY + "Mean Bean,1,2,50\nb,3,4,50\nAverage Joe's,5,6,50\n",
        "name,x,y,demand,size\na,1,2,10,small\nb,3,4,30,large\nc,5,6,20,average\n",
        "x,y,size,demand\n1,2,small,10\n3,4,large,30\n5,6,average,25\n",
        XY + "a,1,2,10\nb,3,4,20\nc,5,6,30\n",
        XY + "a,1,2,10\nTotal Wine,3,4,10\nc,5,6,70\n",
    ],
    ids=["a name", "the mean", "a size", "no names", "a sum alone", "one number alone"],
)
def test_a_label_or_a_sum_alone_leaves_a_site(table):
    instance = read(table)
    assert instance.n == 3 and not instance.warnings


@pytest.mark.parametrize(
    "rows",
    [
        "Total,,,80\n",
        "Grand total:,4,5,80\n",
        "Total demand (2024),n/a,3 shops,80\n",
        ",,,80\n",
        "Total North,,,80\n",
        "Average,,,26.67\n",
        "Total,,,80\nAverage,,,26.667\n",
        "Total,,,\n",
    ],
)
def test_a_true_totals_row_is_dropped_with_no_warning(rows):
    instance = read(SHOPS + rows)
    assert instance.demand.tolist() == [10, 25, 45] and not instance.warnings
    assert has(instance.notes, "row 5") and "dropped (a totals row" in dict(instance.origin)["Rows"]


def test_subtotals_may_stand_above_or_below_their_rows():
    below = XY + "a,1,2,10\nb,3,4,25\nWest total,,,35\nc,5,6,45\nd,1,1,5\nEast total,,,50\nAll,,,85"
    above = XY + "West total,,,35\na,1,2,10\nb,3,4,25\nEast total,,,50\nc,5,6,45\nd,1,1,5\n"
    for table in (below, above):
        assert read(table).demand.tolist() == [10, 25, 45, 5] and not read(table).warnings


def test_a_total_may_count_a_shop_called_total_or_leave_out_the_supplier():
    assert read(SHOPS + "Total Wine,2,2,7\nTotal,4,4,87\n").demand.tolist() == [10, 25, 45, 7]
    roles = "name,role,x,y,demand\nP,supplier,0,0,30\na,,1,2,10\nb,,3,4,20\nTotal,,2,2,30\n"
    assert read(roles).names == ("P", "a", "b") and not read(roles).warnings


@pytest.mark.parametrize(
    ("row", "share"),
    [
        ("Total,,,20\n", "a demand of 20, which is 20% of the total"),
        ("\nLargest,,,45\n", "a demand of 45, which is 36% of the total"),
        ("Everywhere,,,80\n", "a demand of 80, which is 50% of the total"),
        ("Total Wine,4,4,80\n", "a demand of 80, which is 50% of the total"),
        (",12,15,80\n", "a demand of 80, which is 50% of the total"),
        ("Average,4,5,26.67\n", "a demand of 26.67, which is 25% of the total"),
    ],
    ids=["no sum", "below the table", "no label", "a shop's name", "no name", "a mean"],
)
def test_a_doubtful_row_that_is_dropped_is_a_warning_with_its_share(row, share):
    instance = read(SHOPS + row)
    assert instance.n == 3 and has(instance.warnings, f"left out {share}")


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("Total,4,4,20\n", "Kept row 5 (Total) as a site"),
        ("d,2,2,7\nToplam,4,4,87\n", "Kept row 6 (Toplam) as a site"),
    ],
    ids=["no sum", "an unknown label"],
)
def test_a_doubtful_row_that_is_kept_is_a_warning_too(rows, warning):
    instance = read(SHOPS + rows)
    assert instance.n == 3 + rows.count("\n") and has(instance.warnings, warning)


def test_a_site_with_demand_and_no_place_is_refused():
    for name in ("d", "Total Wine"):
        with pytest.raises(piimr.InputError, match="x is blank") as refusal:
            read(SHOPS + f"{name},,,7\n")
        assert (refusal.value.row, refusal.value.column) == (5, "x")
        assert refusal.value.remedy == "fill it in, or delete the row"


def test_a_heading_among_the_sites_is_dropped_unless_it_could_be_a_site():
    table = XY + "North,,,\na,1,2,10\n---,---,---,---\nb,3,4,20\n"
    assert read(table).n == 2 and has(read(table).notes, "row 2 (North): no place and no demand")
    with pytest.raises(piimr.InputError, match=r"Row 2 \(North\).* x is blank"):
        read(table, demand=5)
    with pytest.raises(piimr.InputError, match=r"Row 2 \(P\).* x is blank"):
        read("name,role,x,y,demand\nP,supplier,,,\na,,1,2,10\n")


def test_demand_in_a_row_that_is_not_a_retailer_is_a_warning_with_its_share():
    table = b"name,role,x,y,demand\nF,candidate,0,0,25\na,,1,2,75\nb,retailer,1,2,0\n"
    warnings = piimr.read_network(table)["instance"].warnings
    assert has(warnings, "row 2 (F)") and has(warnings, "a demand of 25, which is 25% of the total")
    assert has(read(SHOPS, supplier="a").warnings, "a demand of 10, which is 12.5% of the total")


def test_a_closed_shop_needs_no_known_town():
    assert read("city,demand\nIngolstadt,5\nXyzzyton,0\n").n == 1


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ((TABLES / "unknown-roles.csv").read_text(), "'type'"),
        ("id,x,y,Funktion,demand\n1,0,0,Quelle,0\n2,1,1,Senke,5\n3,2,2,Senke,6\n", "'Funktion'"),
        ("id,x,y,is_depot,demand\n1,0,0,1,9\n2,1,1,0,5\n3,2,2,0,6\n", "'is_depot'"),
        ("id,x,y,demand\n0,0,0,0\n1,1,1,5\n2,2,2,6\n", 'supplier="row 2"'),
        (SHOPS + "Warehouse 1,0,0,0\n", "row 5 (Warehouse 1)"),
    ],
)
def test_roles_that_were_not_read_are_a_warning(table, column):
    assert has(read(table).warnings, column)
    assert not read(table, {"role": None}).warnings


def test_a_blank_demand_says_how_to_give_a_role():
    with pytest.raises(piimr.InputError, match="If such a row is no retailer"):
        read("Type,x,y,demand\nBuyer,1,2,5\nBuyer,4,2,5\nFacility,2,2,\nFacility,3,3,\n")


@pytest.mark.parametrize("mark", ["closed", "open"])
def test_a_shop_with_zero_demand_is_no_warning(mark):
    table = f"name,x,y,status,demand\na,0,0,{mark},0\nb,1,1,open,5\nc,2,2,open,6\n"
    assert read(table).n == 2 and not read(table).warnings


def test_the_account_adds_up_to_the_rows_of_the_file():
    table = (
        "name,role,x,y,demand,floor\nP,supplier,0,0,,\nF,candidate,1,1,,\nE,existing,1,2,,\n"
        "a,,1,7,10,1\na,,1,7,5,2\nb,,3,2,0,1\nc,,8,6,45,1\nTotal,,,,60,\n"
    )
    assert dict(piimr.read_network(table.encode())["instance"].origin) == {
        "Columns": "names from 'name', roles from 'role', x from 'x', y from 'y', demand from "
        "'demand'; not used: 'floor'",
        "Rows": "8 read, which give 2 retailers, 1 supplier, 1 candidate site, 1 existing DC; 1 "
        "added to an earlier row of the same site; 1 dropped (a totals row, since its demand adds "
        "up); 1 dropped (zero demand)",
    }


@pytest.mark.parametrize("name", ["Shop", "Total Energies"])
def test_a_long_table_keeps_its_shops_and_loses_its_totals(name):
    shops = "".join(f"{name} {k},{k},{k % 7},10\n" for k in range(60))
    instance = read(f"{XY}{shops}Total,1,1,600\n")
    assert instance.n == 60 and not instance.warnings


def test_subtotals_with_a_place_are_found_in_a_long_table():
    shops = "".join(f"Shop {k},{k},{k % 7},10\n" for k in range(60))
    assert read(f"{XY}{shops}Subtotal,1,1,600\nLast,2,2,35\n").n == 61


@pytest.mark.parametrize("mark", ["候选仓", "Potential new site"])
def test_a_role_within_a_longer_word_is_a_warning(mark):
    table = f"id,node type,x,y\nA,buyer,1,2\nB,buyer,3,4\nC,{mark},5,6\n"
    (warning,) = read(table, demand=5).warnings
    # Naming the column would not help, since the word itself is no role.
    assert repr(mark) in warning and "write supplier, candidate" in warning


def test_true_and_false_may_be_roles_but_are_not_names():
    instance = read("Depósito,x,y,demand\nTrue,0,0,0\nFalse,1,1,40\nFalse,1,1,30\n")
    assert instance.names[1:] == ("Row 3", "Row 4") and has(instance.warnings, "'Depósito'")


def test_a_second_table_below_the_first_is_named_as_one():
    with pytest.raises(piimr.InputError, match="Row 7 is the header of a second table"):
        read(SHOPS + ",,,\nWarehouses,,,\nname,x,y,capacity\nQuay,4,8,2600\n")


def test_faulty_rows_are_counted_once():
    with pytest.raises(piimr.InputError, match="and so in 2 more of the rows"):
        read("lat,lon,demand\n5000,700,1\n5100,710,2\n5200,720,4\n")


def test_a_known_town_is_a_place_even_if_its_demand_is_the_sum_of_the_others():
    instance = read("city,demand\nIngolstadt,10\nRegensburg,20\nAugsburg,30\n")
    assert instance.demand.tolist() == [10, 20, 30] and not instance.warnings
