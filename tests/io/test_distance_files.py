"""Tables of distances: every shape gives the same distances, or a message that says why not."""

import numpy as np
import pandas as pd
import pytest
from tabular import workbook

import piimr
from piimr.io.distances import read_distances

MILE = 1.609344
SHOPS = piimr.Instance(
    [(-3, 40), (-3.7, 40.4), (-0.4, 39.5), (-6, 37.4)],
    [900, 700, 500],
    *(150, 200, 1.5, 9, "great-circle"),
    names=["Port", "Madrid", "Valencia", "007"],
    has_supplier=False,
)
SITES = {"North": (-3.6, 41), "Miles City": (-4, 38)}
EXPECTED = {
    ("North", "Madrid"): 80,
    ("North", "Valencia"): 400.5,
    ("North", "007"): 600,
    ("Miles City", "Madrid"): 330,
    ("Miles City", "007"): 250,
}
MATRIX = pd.Series(EXPECTED).unstack()
PAIRS = pd.DataFrame([(*pair, km) for pair, km in EXPECTED.items()], columns=["a", "b", "c"])


def usable(source, instance=SHOPS, **options):
    """The distance of each pair that can be used, whichever way round the table has it."""
    table = read_distances(source, instance, **options)
    found = {}
    for (row, column), value in np.ndenumerate(table.values):
        pair = table.rows[row], table.columns[column]
        if np.isfinite(value):
            found[pair if pair[0] in SITES else pair[::-1]] = value
    return found


def rows(frame):
    cells = frame.reset_index().astype(object).where(lambda each: each.notna(), None)
    return [[None, *frame.columns], *cells.to_numpy().tolist()]


def headed(*headers):
    return PAIRS.set_axis(headers, axis=1)


SOURCES = {
    "matrix": MATRIX.to_csv(),
    "matrix, turned": MATRIX.T.to_csv(),
    "decimal commas": MATRIX.to_csv(sep=";", decimal=","),
    "tabs and dashes": MATRIX.to_csv(sep="\t", na_rep="-"),
    "infinity": MATRIX.fillna(np.inf).to_csv(),
    "title and empty rows": "Roads from M&S yards,,,\n,,,\n"
    + MATRIX.to_csv(na_rep="n/a")
    + ",,,\n",
    "a column of regions": MATRIX.T.assign(Region="South")
    .set_index("Region", append=True)
    .swaplevel()
    .to_csv(),
    "pairs": PAIRS.to_csv(index=False),
    "pairs with no header": PAIRS.to_csv(index=False, header=False),
    "pairs, turned": headed("Site", "Store", "km")[["Store", "Site", "km"]].to_csv(index=False),
    "pairs with an index": headed("from", "to", "distance").to_csv(),
    "pairs, distance first": headed("from", "to", "km")[["km", "from", "to"]].to_csv(index=False),
    "pairs with times": headed("Origin", "Destination", "Road distance (km)")
    .assign(Minutes=[1, 2, 3, 4, 5])
    .to_csv(index=False),
    "frame": MATRIX,
    "frame, turned": MATRIX.T,
    "frame with a column of names": MATRIX.reset_index(),
    "frame of pairs": PAIRS,
    "frame of pairs in its index": headed("from", "to", "km").set_index(["from", "to"]),
    "workbook": workbook(Roads=rows(MATRIX)),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_every_shape_gives_the_same_distances(kind):
    source = SOURCES[kind]
    source = source.encode() if isinstance(source, str) else source
    assert usable(source) == pytest.approx(EXPECTED)
    assert not read_distances(source, SHOPS).warnings


@pytest.mark.parametrize(
    ("source", "kilometres"),
    [
        (MATRIX.rename_axis("miles").to_csv().encode(), MILE),
        (MATRIX.rename_axis("Site (mi)"), MILE),
        (MATRIX.add_suffix(" (miles)").to_csv().encode(), MILE),
        (b"Road distances in miles\n" + MATRIX.to_csv().encode(), MILE),
        (workbook(**{"Distances (miles)": rows(MATRIX)}), MILE),
        (headed("from", "to", "distance_miles"), MILE),
        (headed("from", "to", "Distance (m)"), 0.001),
        (headed("from", "to", "km"), 1),
    ],
)
def test_a_stated_unit_is_converted_and_noted(source, kilometres):
    assert usable(source) == pytest.approx({k: v * kilometres for k, v in EXPECTED.items()})
    notes = read_distances(source, SHOPS, name="roads.csv").notes
    assert [note[:20] for note in notes] == ([] if kilometres == 1 else ["roads.csv: Converted"])


def test_what_is_uncertain_about_the_unit_is_said():
    assert "Assumed that the distances are in km" in read_distances(MATRIX, SHOPS).notes[0]
    minutes = headed("from", "to", "Travel time (min)")
    assert "does not seem to be a distance" in read_distances(minutes, SHOPS).warnings[0]
    assert usable(minutes) == EXPECTED
    flat = SHOPS.replace(metric="euclidean")
    assert "only if x and y" in read_distances(headed("a", "b", "miles"), flat).warnings[0]


def test_a_frame_may_have_numbers_for_names_and_its_unit_on_either_axis():
    shops = SHOPS.replace(names=["P", "7", "8", "9"])
    frame = pd.DataFrame([[1, np.nan], [3, np.inf]], index=[10, 25], columns=[7, 8])
    table = read_distances(frame.rename_axis(columns="miles"), shops)
    assert (table.rows, table.columns) == (("10", "25"), ("7", "8"))
    np.testing.assert_allclose(table.values, MILE * frame.to_numpy())


def test_names_may_be_numbers():
    table = read_distances(b"site,store,km\n1,10,5\n1,11,6\n2,10,7\n", SHOPS)
    assert (table.rows, table.columns, table.is_pairs) == (("1", "2"), ("10", "11"), True)
    table = read_distances(workbook(Roads=[[None, 10, 11], [1, 5, 6], [2, 7, None]]), SHOPS)
    assert (table.rows, table.columns, table.is_pairs) == (("1", "2"), ("10", "11"), False)
    table = read_distances(
        b"Store,Depot,M\n10,5,6\n11,7,8\n", SHOPS.replace(names=["P", "10", "11", "12"])
    )
    assert table.columns == ("Depot", "M") and table.values.tolist() == [[5, 6], [7, 8]]


@pytest.mark.parametrize(
    ("text", "words", "row", "column"),
    [
        (",A,B,C\nN,1,2,3\n\nS,4,12 km,6\n", "'12 km' is not a distance", 4, "B"),
        (",A,B,C\nN,1,2,#N/A\nS,4,5,6\n", "'#N/A' is not a distance", 2, "C"),
        ("from,to,km\nN,A,1\nN,B,-2\n", "'-2' is not a distance", 3, "km"),
        ("from,to,km\nN,A,1\nN,B,2\nN,A,3\n", "a later row gives this pair another", 2, "km"),
        ("from,to,km\nN,A,1\n,B,2\n", "the name is blank", 3, "from"),
        ("from,to,km,miles\nN,A,1,2\nN,B,2,3\n", "not clear which of the columns", None, None),
        (",A (km),B (miles),C (km)\nN,1,2,3\n", "different units", None, None),
        ("1,2,3\n4,5,6\n", None, None, None),
        ("from,to,km\n", "no distances", None, None),
    ],
)
def test_a_fault_is_named_with_its_file_row_and_column(tmp_path, text, words, row, column):
    (tmp_path / "roads.csv").write_text(text)
    with pytest.raises(piimr.InputError, match=words) as caught:
        piimr.solve_network(SHOPS, candidates=SITES, distances=tmp_path / "roads.csv")
    error = caught.value
    assert "roads.csv" in str(error) and (error.row, error.column) == (row, column)


def test_a_file_gives_the_plan_of_the_same_array(tmp_path):
    PAIRS.to_csv(tmp_path / "roads.csv", index=False)
    array = MATRIX.loc[list(SITES), list(SHOPS.names[1:])].to_numpy()
    costs = [
        piimr.solve_network(SHOPS, candidates=SITES, distances=source).cost
        for source in (array, tmp_path / "roads.csv", MATRIX.T)
    ]
    assert costs == pytest.approx([costs[0]] * 3)


def test_distances_by_id_get_a_remedy_that_works():
    shops = "{},x,y,demand\nC1,Ash,0,0,500\nC2,Elm,9,0,700"
    roads = b"from,to,km\nQuay,C1,4\nQuay,C2,6"

    def solve(header):
        instance = piimr.read(shops.format(header).encode())
        return piimr.solve_network(instance, 1, candidates={"Quay": (3, 0)}, distances=roads)

    with pytest.raises(piimr.InputError, match="such as an ID, make that the only column"):
        solve("customer_id,name")
    assert solve("name,town_name").problem.distances.outbound.tolist() == [[4, 6]]


TRIANGLES = {
    "lower": "km,Madrid,Valencia,007\nMadrid,0\nValencia,350,0\n007,530,650,0\n",
    "upper": ",Madrid,Valencia,007\nMadrid,,350,530\nValencia,-,,650\n007,-,-,\n",
    "no diagonal": "km,Madrid,Valencia\nValencia,350,\n007,530,650\n",
}


@pytest.mark.parametrize("kind", TRIANGLES)
def test_a_triangle_holds_both_ways(kind):
    whole = np.array([[0, 350, 530], [350, 0, 650], [530, 650, 0]])
    plans = [
        piimr.solve_network(SHOPS, 1, candidates="retailers", distances=source)
        for source in (TRIANGLES[kind].encode(), whole)
    ]
    assert plans[0].cost == plans[1].cost
    assert (plans[0].problem.distances.outbound == whole).all()


def test_a_blank_in_a_whole_matrix_still_forbids_its_pair():
    text = b"km,Madrid,Valencia,007\nMadrid,0,350,\nValencia,350,0,650\n007,530,650,0\n"
    assert not read_distances(text, SHOPS).is_pairs


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        ("Madrid,Valencia,007,Yard\n0,350,530,9\n350,0,650,9\n530,650,0,9\n", "rows"),
        ("North,South\n80,330\n400,300\n600,250\n", "rows"),
        ("0,350,530\n350,0,650\n530,650,0\n", "rows"),
        ("Madrid,0,350,530\nValencia,350,0,650\nYard,530,650,0\n", "columns"),
    ],
)
def test_a_matrix_needs_names_along_both_edges(text, edge):
    with pytest.raises(piimr.InputError, match=f"The {edge} have no names"):
        read_distances(text.encode(), SHOPS)
