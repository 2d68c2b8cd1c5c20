"""Workbooks, GeoJSON, routing files, legacy encodings, and the formats that are refused."""

import gzip
import json
import re
import warnings

import pandas as pd
import pytest
from tabular import TABLES, XY, has, rewritten, workbook

import piimr

HEADER = ["name", "x", "y", "demand", "order_cost"]
TREES = [HEADER, ["Ash", 1, 2, 10, 7], ["Elm", 3, 4, 20, 8], ["Oak", 5, 6, 30, 9]]


@pytest.mark.parametrize(
    "name", ["line-break.xlsx", "merged.xlsx", "strict.xlsx", "old.xls", "open.ods"]
)
def test_kinds_of_workbook(name):
    instance = piimr.read(TABLES / name)
    assert instance.demand.tolist() == [1100, 2200, 3300] and instance.names[1] == "Ash"


@pytest.mark.parametrize(("name", "n"), [("side-table", 5), ("add-in", 5), ("wide", 1500)])
def test_what_stands_beside_a_table_is_no_trouble(name, n):
    with warnings.catch_warnings(action="error"):
        assert piimr.read(TABLES / f"{name}.xlsx").n == n


def test_a_merged_cost_fills_its_rows_but_a_merged_demand_is_refused():
    assert piimr.read(TABLES / "merged.xlsx").order_cost[1:].tolist() == [900] * 3
    with pytest.raises(piimr.InputError, match=r"Row 2 .* merged down to row 3"):
        piimr.read(workbook(lambda sheet: sheet.merge_cells("D2:D3"), S=TREES))


def test_formulas_need_saved_values():
    unsaved = (TABLES / "unsaved-formulas.xlsx").read_bytes()
    all_formulas = workbook(S=[HEADER, ["=A9", "=1", "=2", "=3"]])
    for content in (unsaved, rewritten(unsaved, b"<v />", b"<v>0</v>"), all_formulas):
        with pytest.raises(piimr.InputError, match=r"no saved value: open .* and save it"):
            piimr.read(content)
    assert piimr.read(rewritten(unsaved, b"<v />", b"<v>44</v>")).order_cost[1] == 44


def test_errors_and_percentages_are_not_taken_for_blanks_or_amounts():
    with pytest.raises(piimr.InputError, match="'#DIV/0!' is not a number"):
        piimr.read(workbook(S=[*TREES, ["Yew", 7, 8, 40, "#DIV/0!"]]))
    with pytest.raises(piimr.InputError, match="'700%' is not a number"):
        piimr.read(workbook(lambda sheet: setattr(sheet["E2"], "number_format", "0%"), S=TREES))


@pytest.mark.parametrize("code", ["#,##0_%", "#,##0_%_);(#,##0)_%", "0.0*%"])
def test_a_format_that_only_leaves_room_for_a_percent_sign_is_no_percentage(code):
    content = workbook(lambda sheet: setattr(sheet["E2"], "number_format", code), S=TREES)
    assert piimr.read(content).order_cost[1] == 7


def test_the_live_edition_asks_for_csv(monkeypatch):
    content = workbook(S=TREES)
    monkeypatch.setattr("sys.platform", "emscripten")
    with pytest.raises(piimr.InputError, match="save it as CSV"):
        piimr.read(content)


def test_hidden_rows_count_and_are_told():
    content = workbook(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), S=TREES)
    instance = piimr.read(content)
    assert instance.n == 3 and has(instance.notes, "hidden row 3")
    assert has(piimr.read(TABLES / "old.xls").notes, "hidden rows count")


def test_a_stray_cell_far_away_cannot_exhaust_the_memory():
    assert piimr.read(workbook(lambda sheet: sheet.cell(2, 16384, "x"), S=TREES)).n == 3
    with pytest.raises(piimr.InputError, match="stray cells"):
        piimr.read(workbook(lambda sheet: sheet.cell(1_000_000, 16384, "x"), S=TREES))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("İstanbul İzmir Eskişehir", "cp1254"),
        ("서울 부산 대구", "cp949"),
        ("ירושלים חיפה אשדוד", "cp1255"),
        ("กรุงเทพ เชียงใหม่ ภูเก็ต", "cp874"),
        ("Rīga Liepāja Šiauliai", "cp1257"),
        ("臺北 高雄 新竹", "big5"),
        ("東京 大阪 さいたま", "cp932"),
        ("Αθήνα Πάτρα Λάρισα", "cp1253"),
        ("Bäckerei Crêperie Pâtisserie", "cp1252"),
    ],
)
def test_legacy_encodings(names, encoding):
    table = XY + "".join(f"{name},1,2,3\n" for name in names.split())
    assert piimr.read(table.encode(encoding)).names[1:] == tuple(names.split())


def test_a_turkish_file():
    assert piimr.read(TABLES / "turkish.csv").names[1::3] == ("İstanbul", "Şanlıurfa")


def collection(geometry, **more):
    feature = {"type": "Feature", "properties": {"demand": 5, "lat": 0}, "geometry": geometry}
    return json.dumps({"type": "FeatureCollection", "features": [feature], **more}).encode()


def test_geojson_points():
    instance = piimr.read(TABLES / "points.geojson")
    assert (instance.n, instance.names[1], instance.demand[0]) == (5, "Tartu", 2400)
    assert instance.locations[1].tolist() == [26.72, 58.38] and instance.metric == "great-circle"
    point = {"type": "Point", "coordinates": [530_000, 180_000, 12]}
    projected = piimr.read(collection(point, crs={"properties": {"name": "EPSG:27700"}}))
    assert projected.metric == "euclidean" and projected.locations[1].tolist() == [530e3, 180e3]
    with pytest.raises(piimr.InputError, match="Feature 1 is a 'Polygon'"):
        piimr.read(collection({"type": "Polygon", "coordinates": []}))


@pytest.mark.parametrize("suffix", [".geojson", ".csv", ".xlsx"])
def test_a_saved_plan_gives_its_retailers_back(suffix, tmp_path):
    stores = piimr.example("stores")
    piimr.Plan(piimr.solve(stores)).save(tmp_path / f"plan{suffix}")
    again = piimr.read(tmp_path / f"plan{suffix}")
    assert again.names[1:] == stores.names[1:] and (again.demand == stores.demand).all()


NODES = (
    "NAME : t\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n1 5 6\n2 1.30 2\n3 3 4\n"
)
SOLOMON = """T1

VEHICLE
NUMBER     CAPACITY
  25         200

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      1.30       2          0          0       1236          0
    1      5          6         10        912        967         90
    2      3          4         30        825        870         90
"""


@pytest.mark.parametrize(
    "text",
    [
        NODES.format("EUC_2D") + "DEMAND_SECTION\n1 10\n2 0\n3 30\nDEPOT_SECTION\n2\n-1\nEOF",
        SOLOMON,
    ],
    ids=["VRPLIB", "Solomon"],
)
def test_a_routing_files_depot_is_the_supplier(text):
    instance = piimr.read(text.encode())
    assert instance.locations.tolist() == [[1.3, 2], [5, 6], [3, 4]] and instance.has_supplier
    assert instance.demand.tolist() == [10, 30]


def routing_file(nodes, demands, depot, more=""):
    return (
        f"NAME : t\nDIMENSION : 3\n{more}NODE_COORD_SECTION\n{nodes}\n"
        f"DEMAND_SECTION\n{demands}\nDEPOT_SECTION\n {depot}\n -1\nEOF\n"
    ).encode()


@pytest.mark.parametrize(
    ("nodes", "demands", "depot"),
    [
        ("1 0 0\n2 10 0\n3 0 50", "3 700\n1 0\n2 500", 1),
        ("0 0 0\n1 10 0\n2 0 50", "0 0\n1 500\n2 700", 0),
        ("30 10 0\n10 0 0\n020 0 50", "10 0\n20 700\n30 500", 10),
    ],
)
def test_nodes_are_matched_by_their_numbers(nodes, demands, depot):
    instance = piimr.read(routing_file(nodes, demands, depot))
    assert instance.locations.tolist() == [[0, 0], [10, 0], [0, 50]] and instance.has_supplier
    assert instance.demand.tolist() == [500, 700] and not instance.warnings


@pytest.mark.parametrize(
    ("demands", "depot"), [("0 0\n1 5\n2 7", 1), ("1 0\n2 5\n3 7", 0), ("1 0\n2 5\n2 7", 1)]
)
def test_node_numbers_that_do_not_agree_are_refused(demands, depot):
    with pytest.raises(piimr.InputError, match="node"):
        piimr.read(routing_file("1 0 0\n2 10 0\n3 0 50", demands, depot))


def test_a_routing_files_own_distances_are_a_warning():
    weights = "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_SECTION\n64 75 71\n"
    instance = piimr.read(routing_file("1 0 0\n2 10 0\n3 0 50", "1 0\n2 5\n3 7", 1, weights))
    assert has(instance.warnings, "Did not use the file's own distances")


@pytest.mark.parametrize(
    ("own_id", "properties", "name"),
    [("Quay", {"colour": "red"}, "Quay"), (0, {}, "0"), (7, {"name": "Yard"}, "Yard")],
)
def test_a_features_id_names_it(own_id, properties, name):
    feature = {"type": "Feature", "id": own_id, "properties": {"demand": 5, **properties}}
    feature["geometry"] = {"type": "Point", "coordinates": [9.99, 53.55]}
    assert piimr.read(json.dumps(feature).encode()).names[1] == name


def test_tsplib():
    plain, geo, blocks = (piimr.read(NODES.format(k).encode()) for k in ("EUC_2D", "GEO", "MAN_2D"))
    assert plain.demand.tolist() == [1, 1, 1] and not plain.has_supplier
    assert geo.locations[2] == pytest.approx([2, 1.5]) and blocks.metric == "manhattan"
    for text in ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1\n1 0\nEOF", NODES[:-6]):
        with pytest.raises(piimr.InputError, match="two coordinates"):
            piimr.read(text.encode())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PAR1\x15\x04", "Parquet.* pandas.read_parquet"),
        (b"\0\0\x27\x0a" + bytes(96), "shapefile.* geopandas.read_file"),
        (b'<?xml version="1.0"?>\n<kml>', "KML"),
        (b"<html><table>", "HTML.* pandas.read_html"),
        (b"%PDF-1.7", "a PDF"),
    ],
)
def test_other_formats_are_named(content, cause):
    with pytest.raises(piimr.InputError, match=cause):
        piimr.read(content)


FRAME = pd.DataFrame(TREES[1:], columns=HEADER)
WRITERS = {
    "a.csv.gz": lambda path: path.write_bytes(gzip.compress(FRAME.to_csv().encode())),
    "a.zip": lambda path: FRAME.to_csv(
        path, compression={"method": "zip", "archive_name": "a.csv"}
    ),
    "a.dta": FRAME.to_stata,
    "a.pkl": FRAME.to_pickle,
    "a.jsonl": lambda path: FRAME.to_json(path, orient="records", lines=True),
    "a.json": lambda path: FRAME.to_json(path, orient="records"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_the_line_that_converts_a_format_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    WRITERS[name](tmp_path / name)
    with pytest.raises(piimr.InputError) as refusal:
        piimr.read(tmp_path / name)
    exec(re.search(r"pandas\..*\)", str(refusal.value))[0], {"pandas": pd})
    assert piimr.read("sites.csv").demand.tolist() == [10, 20, 30]


HUGE = "9" * 5000
SAVED = (
    '{"format": 1, "locations": [[0, 0], [3, 4]], "demand": [7], "order_cost": 8, "trip_cost": 1, '
    '"distance_cost": 2, "holding_cost": 2, "base_period": 5, "names": ["a", "b"]}'
)
OUTSIZE = {
    "JSON integer": SAVED.replace("7", HUGE),
    "JSON integer past a float": SAVED.replace("5", "9" * 400),
    "JSON exponent": SAVED.replace("7", "1e99999"),
    "JSON deep": SAVED.replace('"b"', "[" * 500 + "]" * 500),
    "JSON deeper": SAVED.replace("7", "[" * 100_000),
    "GeoJSON": collection({"type": "Point", "coordinates": [1, 7]}).decode().replace("7", HUGE),
    "CSV demand": XY + f"a,1,2,{HUGE}\n",
    "CSV angle": f"lat,lon,demand\n{HUGE}°N,2,3\n",
    "CSV header": f"x,y,Cost per km ({HUGE} km)\n1,2,3\n",
    "CSV long cell": XY + f"a,1,2,{'1,' * 50_000}\n".replace("1,1", '"1,1', 1) + '"',
    "VRPLIB": NODES.replace("1.30", HUGE),
    "VRPLIB past a float": NODES.replace("1.30", "9" * 400),
    "Solomon": SOLOMON.replace("1.30", HUGE),
}


@pytest.mark.parametrize("kind", [*OUTSIZE, "DataFrame", "XLSX"])
def test_huge_numbers_and_deep_nesting_get_a_short_message(kind):
    others = {
        "DataFrame": FRAME.assign(demand=pd.Series([1, 2, 10**5000], dtype=object)),
        "XLSX": rewritten(workbook(S=TREES), b"<v>30</v>", f"<v>{HUGE}</v>".encode()),
    }
    with pytest.raises(piimr.InputError) as refusal:
        piimr.read(others[kind] if kind in others else OUTSIZE[kind].encode())
    assert len(str(refusal.value)) < 500
