"""Site tables, as people save them."""

import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import ROOT

import piimr
from piimr.io.tables import sheets

PLAIN = "name,lat,lon,demand\nKöln,50.9375,6.9603,12500\n01,47.25,-6.125,950.5\nNA,47.25,-6.125,7\n"
BODY = PLAIN.split("\n", 1)[1]
GERMAN = (
    "Standort;Breitengrad;Längengrad;Menge\n"
    "Köln;50,9375;6,9603;12.500\n01;47,25;-6,125;950,5\nNA;47,25;-6,125;7\n"
)
ROWS = [line.split(",") for line in PLAIN.splitlines()]


@pytest.fixture
def read(tmp_path):
    def read(content, *args, **options):
        path = tmp_path / "sites.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return piimr.read(path, *args, **options)

    return read


def assert_plain(instance):
    assert instance.names[1:] == ("Köln", "01", "NA")
    assert instance.locations[1:].tolist() == [[6.9603, 50.9375], [-6.125, 47.25], [-6.125, 47.25]]
    assert instance.demand.tolist() == [12500, 950.5, 7] and instance.metric == "great-circle"


def noted(instance, text):
    return any(text in note for note in instance.notes)


def lines(form):
    return "\n".join(form.format(*row) for row in ROWS)


SAME = {
    **{e: PLAIN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "spaces": PLAIN.replace(",", "   "),
    "declared separator": "sep=:\n" + PLAIN.replace(",", ":"),
    "German": GERMAN.encode("cp1252"),
    "Spanish": "Nombre,Latitud,Longitud,Demanda\n" + BODY,
    "French": "Nom,Latitude,Longitude,Quantité\n" + BODY,
    "Chinese": ("名称,纬度,经度,需求量（件）\n" + BODY).encode("gb18030"),
    "units and case": " Store Name ,LAT [deg],lng (°),Annual Demand (kg)\n" + BODY,
    "reordered": lines("{3},{2},{0},{1}"),
    "thousands commas": PLAIN.replace("12500", '"12,500"'),
    "thousands spaces": PLAIN.replace("12500", "12\u202f500"),
    "Swiss": PLAIN.replace("12500", "12'500"),
    "trailing minus": PLAIN.replace("-6.125", "6.125-"),
    "typographic minus": PLAIN.replace("-", "−"),
    "degrees": PLAIN.replace("47.25,-6.125", "47°15′N,6°7′30″ W"),
    "one cell": lines('{0},"{1}, {2}",{3}'),
    "one cell, lon first": lines('{0},"({2},{1})",{3}'),
    "one cell called Location": lines('{0},"{1}, {2}",{3}').replace("lat, lon", "Location"),
    "one cell, decimal commas": "name;Koordinaten;demand\n"
    + "\n".join(f"{a};{b}, {c};{d}".replace(".", ",") for a, b, c, d in ROWS[1:]),
    "titles and gaps": "Store demand\nPrinted, 3 May\n,,,\n" + PLAIN.replace("\n01", "\n\n,,,\n01"),
    "totals": PLAIN + "Total,,,13457.5\n\nSource: sales ledger\n",
    "totals with means": PLAIN + "TOTAL,48,-2,13457.5\n",
    "unlabelled totals": PLAIN + ",,,13457.5\n",
    "units row": PLAIN.replace("demand\n", "demand\n,deg,deg,cases\n"),
    "header again": PLAIN.replace("\nNA", "\nname,lat,lon,demand\nNA"),
    "side table": PLAIN.replace("demand\n", "demand,,Region,Volume\n").replace(
        "12500", "12500,,North,9"
    )
    + ",,,,,South,4\n",
    "spacer column": lines("{0},{1},{2},,{3}"),
    "empty first column": lines(",{0},{1},{2},{3},"),
    "store types": lines("{0},{1},{2},{3},kiosk").replace("demand,kiosk", "demand,Type"),
    "sums and means": PLAIN + "Gesamtergebnis,145,-5,13457.5\nAverage,48,-2,4485.83\n",
    "unnamed sums under towns": PLAIN.replace("name", "City") + "Everywhere,,,13457.5\n",
    "nameless sums": PLAIN + ",145,-5,13457.5\n",
    "subtotal": PLAIN.replace("\nNA", "\nSubtotal,98,1,13450.5\nNA") + "North Total,,,7\n",
    "total first": PLAIN.replace("demand\n", "demand\nAll,48,-2,13457.5\n"),
    "centre below the totals": PLAIN + "Total,,,13457.5\n\nCentre of gravity,50,6,13457.5\n",
    "a setting below": PLAIN + "\nOrder cost,150\nNote: in WGS84\n",
    "numbers above": "Report,Year,2024,Week,12,Version,3\n" + PLAIN,
    "a sentence above": "# Each store has lat lon and demand\n" + PLAIN,
    "two-row header": "Store,Coordinates,,Demand\n,Lat,Lon,\n" + BODY,
    "two-row header with units": "Store,Location,,Demand\n,Lat,Lon,units\n" + BODY,
    "demand among words": "Store No.,Y (latitude),X (longitude),Jahresbedarf\n" + BODY,
    "lon first, in brackets": lines('{0},"{2}, {1}",{3}').replace(
        "lon, lat", "Location (lon, lat)"
    ),
    "well-known text": lines("{0},POINT ({2} {1}),{3}").replace("POINT (lon lat)", "geometry"),
    "hemisphere columns": lines("{0},{1},N,{2},E,{3}").replace("-6.125,E", "6.125,W"),
    "spaced degrees": PLAIN.replace("47.25", "47 15 0 N"),
    "zero demand": PLAIN + "Closed,1,2,0\n",
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_sites(form, read):
    assert_plain(read(SAME[form]))


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("cp1252", "encoding cp1252"),
        ("totals", "row 5 (Total): a totals row"),
        ("totals with means", "row 5 (TOTAL): a totals row"),
        ("zero demand", "row 5 (Closed): zero demand"),
        ("side table", "Ignored the columns 'Region', 'Volume'"),
        ("titles and gaps", "rows 1, 2 above the header"),
    ],
)
def test_whatever_is_dropped_or_guessed_is_noted(form, note, read):
    assert noted(read(SAME[form]), note)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Москва Северная", "cp1251"),
        ("北京朝阳门店", "gb18030"),
        ("Łódź", "cp1250"),
        ("Гиба Зутагу", "cp1251"),
        ("话凤厂", "gb18030"),
        ("Doña Ana’s", "cp1252"),
    ],
)
def test_legacy_encodings_keep_names(name, encoding, read):
    assert read(f"name,x,y,demand\n{name},1,2,3\n".encode(encoding)).names[1] == name


def test_a_detected_encoding_is_noted_and_another_can_be_named(read):
    content = PLAIN.encode("cp850")
    assert noted(read(content), "Assumed the encoding") and not noted(read(PLAIN), "encoding")
    assert_plain(read(content, encoding="cp850"))


XY = "name,x,y,demand\n"
ROLES = "name,role,x,y,demand,holding_cost\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (XY, "no sites"),
        (BODY, "no header"),
        ("name,where,demand\na,b,1\n", r"No coordinates .* 'where' \(b\)"),
        ("name,x,y,Pallets\na,1,2,3\n", 'columns={"demand"'),
        ("x,y,Volume,Weight\n1,2,3,4\n", "'Volume' .* 'Weight' .* columns="),
        ("x,y,demand,demand\n1,2,3,4\n", r"'demand' \(3\), 'demand' \(4\) .* or its position"),
        ("x,y,Demand (2023),Demand (2024)\n1,2,3,4\n", "could each be demand"),
        (XY + 'a,1,2,"1,234"\nb,3,4,700\n', "Row 2 .* 1,234 is ambiguous.*decimal="),
        ("x;y;demand\n1;2;1.234\n", "1.234 is ambiguous"),
        ("x;y;demand\n1;2;1.5\n1;2;2,5\n", "Row 3.* another decimal mark"),
        (XY + "a,1,2,1,234\n", "Row 2 has more cells"),
        (XY + 'a,1,2,3\n"b,4,5,6\nc,7,8,9\n', "Row 3"),
        (XY + 'a,1,2,3\nz,1,2,3\n"Big shop in town,4,5,6\nc,7,8,9\n', "Row 4"),
        (XY + "a,1,2,\nb,1,2,3\n", r"Row 2 \(a\).* blank"),
        (XY + "a,1,2,3\nb,1,2,-3\n", r"Row 3 \(b\).* negative"),
        (XY + "a,1,2,(3)\n", "negative"),
        (XY + "a,1,2,3\nb,,,4\n", r"Row 3 \(b\).* x is blank"),
        (XY + "a,1,2,lots\n", "'lots' is not a number"),
        (XY + "a,1,2,1e999\n", "not a number"),
        (XY + "a,1,2,0\n", "no retailer"),
        ("x,y,demand,order_cost,trip_cost\n1,2,3,1,0\n1,2,3,0,0\n", "Row 3.* are both 0"),
        ("x,y,demand,holding_cost\n1,2,3,1\n1,2,3,0\n", "Row 3.* holding_cost is 0"),
        ("lat;lon;Bedarf\n52.52;13.40;1.200\n48.14;11.58;950\n", "1.200 is ambiguous"),
        ("x,y,demand,comment\n5,1,1,200,\n5,2,950,a\n", "Row 2 has more cells"),
        ("x,y,demand,\n5,1,1,200\n", "Row 2 has more cells"),
        (XY + "101,1,2,10\n102,3,4,20\n103,,,500\n", r"Row 4 \(103\).* blank"),
        (XY + "A,TBD,TBD,TBD\nB,1,2,3\n", "'TBD' is not a number"),
        ("x,y,Demand cases,Population\n1,2,3,4\n", "'Demand cases' .* could each be demand"),
        ("x,y,demand,Type\n1,2,3,Store\n1,2,3,Warehouse\n", "'Warehouse' is unknown"),
        ("x,y,demand,Holding cost (%)\n1,2,3,25\n", "percentage"),
        ("lat,lon,demand\n-122.4,37.8,5\n", "Row 2.* lat is past 90 .* swapped"),
        (
            ROLES + "A,Supply,0,0,,\nB,supplier,1,1,,\nc,,2,2,5,\n",
            r'\(A\), row 3 \(B\), .* supplier="row 2"',
        ),
        (ROLES + "A,depot,0,0,1,\n", "role 'depot' is unknown"),
        (ROLES + "A,supplier,0,0,,5\nb,retailer,1,1,9,4\n", r"Row 3 \(b\).* below the DC's 5"),
        (b"\xd0\xcf\x11\xe0 old", "xls"),
        (b"PK\x03\x04 cut short", "not a whole XLSX"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
    ],
)
def test_faults_name_their_place_and_remedy(content, cause, read):
    with pytest.raises(piimr.InputError, match=cause):
        read(content)


def test_each_remedy_works(read):
    assert read("x,y,Volume,Weight\n1,2,3,4\n", {"demand": "weight"}).demand.tolist() == [4]
    assert read("x,y,demand,demand\n1,2,3,4\n", {"demand": 4}).demand.tolist() == [4]
    assert read("a,b,c\n1,2,3\n", {"x": "b", "y": "a", "demand": "c"}).locations[1].tolist() == [
        2,
        1,
    ]
    assert read(XY + 'a,1,2,"1,234"\n', decimal=".").demand.tolist() == [1234]
    assert read(XY + 'a,1,2,"1,234"\n', decimal=",").demand.tolist() == [1.234]
    assert read(XY + "a,1,2,\nb,1,2,3\n", demand=9).demand.tolist() == [9, 3]
    picked = read(ROLES + "A,Supply,0,0,,\nB,supplier,1,1,,\nc,,2,2,5,\n", supplier="B")
    assert picked.names == ("B", "c") and noted(picked, "row 2 (A)")
    assert read(XY + "a,1,2,\nb,3,4,5\n", supplier="a").names == ("a", "b")


def test_padding_shows_a_thousands_mark(read):
    assert read(XY + 'a,1,2,"12,500"\nb,3,4,950\n').demand.tolist() == [12500, 950]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"order_cost": -1}, "order_cost is -1"),
        ({"columns": {"demnad": "x"}}, "demand"),
        ({"columns": {"demand": "Pallets"}}, "'Pallets' .* headers are name"),
        ({"supplier": "Nobody"}, "names 0 of"),
        ({"sheet": "Sites"}, "only a workbook"),
        ({"encoding": "klingon"}, "encoding"),
    ],
)
def test_bad_arguments_are_named(options, cause, read):
    with pytest.raises(piimr.InputError, match=cause):
        read(PLAIN, **options)


def test_cells_beat_arguments_which_beat_defaults(read):
    instance = read("x,y,demand,order cost\n0,0,5,11\n3,4,5,\n", order_cost=22, dc_trip_cost=33)
    assert instance.order_cost.tolist() == [800, 11, 22] and instance.trip_cost.tolist() == [
        33,
        200,
        200,
    ]
    assert instance.metric == "euclidean" and instance.distance_cost[0] == 0
    for text in ("order_cost = 22 for row 3", "dc_order_cost = 800", "no supplier", "base period"):
        assert noted(instance, text)


def test_default_holding_costs_give_way_to_stated_ones(read):
    assert read(PLAIN, holding_cost=0.5).holding_cost.tolist() == [0.5] * 4
    assert read(PLAIN, dc_holding_cost=20).holding_cost.tolist() == [20] * 4


def test_units_in_headers_are_reconciled(read):
    instance = read(
        "lat,lon,Demand (per week),Holding cost ($/year),Cost per mile\n1,2,3,$104,1.609344\n"
    )
    assert (instance.period, instance.holding_cost[1], instance.distance_cost[1]) == ("week", 2, 1)


@pytest.mark.parametrize(
    ("header", "period", "demand"),
    [
        ("Sales (52 week)", "year", 3),
        ("Demand (units/mo)", "month", 3),
        ("Bedarf (monatlich)", "month", 3),
        ("Daily demand (year 2024)", "day", 3),
        ("Demand ('000 units)", "year", 3000),
        ("需求量(万件/月)", "month", 30_000),
        ("2024年需求量", "year", 3),
    ],
)
def test_demands_own_units(header, period, demand, read):
    instance = read(f"x,y,{header}\n1,2,3\n")
    assert (instance.period, instance.demand[0]) == (period, demand)


@pytest.mark.parametrize(
    ("table", "field", "value"),
    [
        ("x,y,Annual demand,Holding cost ($/unit/mo)\n1,2,3,2", "holding_cost", 24),
        ("x,y,demand,holding cost\n,,pcs/wk,p.a.\n1,2,3,104", "holding_cost", 2),
        ("lat,lon,demand,Distance cost (per 100 km)\n1,2,3,150", "distance_cost", 1.5),
        ("X (m),Y (m),demand,Cost per km\n1,2,3,2", "distance_cost", 0.002),
        ("x,y,demand,Cost per mile\n1,2,3,2", "distance_cost", 2),
        ("x,y,demand,distance_cost\n1,2,3,1.250\n3,4,5,2", "distance_cost", 1.25),
        ("x,y,demand,Annual ordering cost\n1,2,3,9000", "order_cost", 150),
        ('x,y,demand,Order cost\n1,2,3,"120,- €"', "order_cost", 120),
        ("x,y,demand,,Vehicle,Trip cost\n1,2,3,,Van,50\n4,5,6,,,", "trip_cost", 200),
        ("lat,Longitude (W),demand\n40.7,74,1", "locations", [-74, 40.7]),
        ("x,y,demand,Type,Category\n1,2,3,big,Store\n0,0,,big,Manufacturer", "distance_cost", 1.5),
    ],
)
def test_the_first_retailers_value(table, field, value, read):
    assert getattr(read(table), field)[1] == pytest.approx(value)


def test_sites_that_only_look_like_totals_are_kept(read):
    assert read(XY + "a,1,2,10\nb,3,4,20\nc,5,6,30\n").n == 3
    assert read(XY + "a,1,2,10\nb,3,4,20\nTotal Energies,5,6,70\n").n == 3


def test_columns_by_position_need_no_header_and_years_are_headers(read):
    assert_plain(read(BODY, {"name": 1, "lat": 2, "lon": 3, "demand": 4}))
    assert read("x,y,2023,2024\n1,2,3,4\n", {"demand": 2024}).demand.tolist() == [4]


def test_dataframes():
    frame = pd.DataFrame([[a, *map(float, rest)] for a, *rest in ROWS[1:]], columns=ROWS[0])
    assert_plain(piimr.read(frame))
    assert_plain(piimr.read(frame.set_index("name").convert_dtypes()))
    assert_plain(piimr.read(frame.groupby(["name", "lat", "lon"], sort=False).agg(["sum"])))
    pairs = frame.drop(columns=["lat", "lon"]).assign(coords=list(frame[["lat", "lon"]].values))
    assert_plain(piimr.read(pairs.assign(demand=[Decimal(row[3]) for row in ROWS[1:]])))
    with pytest.raises(piimr.InputError, match=r"Row 3 .* blank"):
        piimr.read(frame.assign(demand=[1, np.nan, 2]))


def workbook(path, **tables):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if sheet["B5"].value == 1:
            sheet["B5"].number_format = "00"
    book.save(path)
    return path


def test_workbooks(tmp_path):
    names = ["Köln", 1, "NA"]
    body = [[None, name, *map(float, row[1:])] for name, row in zip(names, ROWS[1:], strict=True)]
    rows = [["Stores"], [], [None, *ROWS[0]], *body, [None, "Total", None, None, "=SUM(E4:E6)"]]
    assert_plain(piimr.read(workbook(tmp_path / "one.xlsx", Data=rows)))
    two = workbook(tmp_path / "two.xlsx", Old=[["x", "y", "demand"], [1, 2, 3]], New=rows)
    with pytest.raises(piimr.InputError, match=r"'Old', 'New' .* sheet="):
        piimr.read(two)
    assert_plain(piimr.read(two, sheet="New"))
    assert piimr.read(two, sheet=1).n == 1


def test_the_templates_agree_and_assume_no_cost():
    csv, xlsx = (piimr.read(ROOT / "data" / f"site-template.{kind}") for kind in ("csv", "xlsx"))
    assert csv == xlsx and csv.holding_cost.tolist() == [2.25, 9.5, 8.75, 9.5, 7]
    assert not noted(csv, "default")


def test_limits_are_refused_before_reading(read, tmp_path):
    with pytest.raises(piimr.InputError, match="1,000,000 rows"):
        read("x,y,demand\n" + "1,2,3\n" * (sheets.MAX_ROWS + 1))
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(sheets.MAX_BYTES + 1)
    with pytest.raises(piimr.InputError, match="200 MB"):
        piimr.read(tmp_path / "large.csv")
    with zipfile.ZipFile(
        tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.write(tmp_path / "large.csv", "sheet.xml")
    with pytest.raises(piimr.InputError, match="Unzipped"):
        piimr.read(tmp_path / "a.xlsx")
