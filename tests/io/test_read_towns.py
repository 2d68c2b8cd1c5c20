"""Rows with no coordinates, placed by the names of their towns."""

import numpy as np
import pytest
from tabular import TABLES, has

import piimr

PEORIA, MUNICH = (-89.59, 40.69), (11.58, 48.14)


def read(table, *args, **options):
    return piimr.read(table.encode(), *args, **options)


def assert_near(points, expected):
    np.testing.assert_allclose(points, expected, atol=0.06)


def test_namesakes_are_told_apart_by_their_states():
    instance = piimr.read(TABLES / "cities.csv")
    assert_near(instance.locations[1:4], [(-89.65, 39.8), (-93.3, 37.21), PEORIA])
    assert instance.n == 4 and has(instance.notes, "GeoNames") and not instance.warnings


def test_unclear_towns_are_listed_with_their_namesakes():
    with pytest.raises(
        piimr.InputError, match=r"'Derby' in row 2 is .*GB .* or Derby, Kansas.*'Ely'"
    ):
        piimr.read(TABLES / "no-coordinates.csv")
    with pytest.raises(
        piimr.InputError, match=r"'Xyzzyton' in row 3 is .* not found.* lat and lon"
    ):
        read("town,demand\nMünchen,1\nXyzzyton,2\n")


def test_a_far_larger_namesake_is_taken_aloud_unless_the_others_are_elsewhere():
    instance = read("city,demand\nParis,1\nMünchen,2\n")
    assert_near(instance.locations[1:], [(2.35, 48.85), MUNICH])
    assert has(instance.warnings, "Paris, Texas")
    with pytest.raises(piimr.InputError, match="Paris, Texas"):
        read("city,demand\nParis,1\nLubbock,2\nTexarkana,3\nWichita Falls,4\n")


def test_a_lone_town_abroad_gets_a_warning():
    instance = read("city,demand\nLubbock,2\nWichita Falls,4\nIngolstadt,1\n")
    assert has(instance.warnings, "Ingolstadt, Bavaria, DE, but most towns are in US")


@pytest.mark.parametrize(
    ("table", "point"),
    [
        ('name,address,demand\na,"4 Oak St, Peoria, IL 61602",5\n', PEORIA),
        ("Kunde;Anschrift;Menge\na;Hauptstr. 5, 80331 München;5\n", MUNICH),
        (
            "Stores\n\ncity,state,demand\nPeoria,Illinois,5\nTotal,,5\n\nSource: sales ledger\n",
            PEORIA,
        ),
        ("name,city,lat,lon,demand\nb,Xyzzyton,48,11,5\na,München,,,5\n", MUNICH),
    ],
    ids=["an address", "a postcode first", "titles and totals", "only where blank"],
)
def test_forms_of_a_place(table, point):
    assert_near(read(table).locations[-1], point)


def test_only_a_street_is_left_out_of_an_address():
    with pytest.raises(piimr.InputError, match="not found"):
        read('address,demand\n"4 Oak St, Xyzzyton, Washington",5\n')


@pytest.mark.parametrize(
    "table",
    [
        (TABLES / "big-cities.csv").read_text(),
        "city,country,demand\nDallas,US,1\nPhiladelphia,US,1\nBoston,US,1\nLondon,UK,1\n",
        "city,demand\nMünchen,1\nKöln,1\nDuesseldorf,1\nHamburg,1\nLübeck,1\n",
        'location,demand\n"Lubbock, TX",1\n"Amarillo, TX",1\n"Lyon, France",1\n',
        (TABLES / "house-number.csv").read_text(),
        'address,demand\n"12, rue Haute, 59000 Lille, France",1\n',
    ],
    ids=[
        "New York",
        "namesakes",
        "local names",
        "a country in the cell",
        "house numbers",
        "French",
    ],
)
def test_well_known_towns_get_no_warning(table):
    assert not read(table).warnings


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ((TABLES / "village.csv").read_text(encoding="utf-8"), "'Miranda' in row 2 at Miranda de"),
        ("city,country,demand\nJerez,ES,1\n", "at Jerez de la Frontera"),
        ("city,state,demand\nIngolstadt,Nowhereshire,1\n", "without using 'Nowhereshire'"),
        ('address,demand\n"Via Alta 3, Xyzzy, Parma, Italy",1\n', "without using 'Xyzzy'"),
        ('location,demand\n"Carthage, TN",1\n"Knoxville, TN",1\n', "TN is also a state of US"),
        (
            "city,demand\nNaperville,1\nSchaumburg,1\nSkokie,1\nSpringfield,1\n",
            "at Springfield, Illinois, US, and not at Springfield, M",
        ),
    ],
    ids=["a village", "half a name", "a county", "a district", "a code", "a shared state"],
)
def test_a_loose_match_is_listed(table, warning):
    assert has(read(table).warnings, warning)


def test_a_code_is_a_state_where_the_other_rows_give_states():
    with pytest.raises(
        piimr.InputError, match=r"'Carthage, TN' in row 2 is .* not found .* US"
    ) as error:
        piimr.read(TABLES / "state-codes.csv")
    assert (error.value.row, error.value.column) == (2, "location")
    cities = 'location,demand\n"Fresno, CA",1\n"Modesto, CA",1\n"Richmond, CA",1\n'
    assert_near(read(cities).locations[3], (-122.35, 37.94))


@pytest.mark.parametrize(
    ("address", "point"),
    [
        ("Via Alta, 3, Verona, Italy", (10.99, 45.43)),
        ("Calle Alcalá, 21, 28014 Madrid, Spain", (-3.7, 40.42)),
        ("Rua Um, 10 - Centro, Sorocaba - SP, 18010-000", (-47.46, -23.5)),
        ("Unit 4, 12 Mill Road, Peoria, IL", PEORIA),
    ],
)
def test_house_numbers_stand_anywhere_before_the_town(address, point):
    assert_near(read(f'address,demand\n"{address}",1\n').locations[1], point)


def test_the_column_of_towns_is_the_one_that_holds_towns():
    table = 'Location,Address,demand\nShop 1,"4 Oak St, Peoria, IL",5\n'
    assert_near(read(table).locations[1], PEORIA)


def test_a_small_namesake_at_home_is_not_taken_for_a_large_city_abroad():
    with pytest.raises(piimr.InputError, match="'Athens' in row 5 is Athens, Attica"):
        read("city,demand\nLubbock,1\nAmarillo,1\nWichita Falls,1\nAthens,1\n")


def test_an_error_for_one_town_lists_the_guessed_ones_too():
    with pytest.raises(piimr.InputError) as caught:
        read("city,country,demand\nXyzzy,Spain,5\nMiranda,Spain,9\nOviedo,Spain,2\n")
    problem = caught.value.problem
    assert "'Xyzzy' in row 2" in problem and "'Miranda' in row 3 at Miranda de Ebro" in problem
    assert "Oviedo" not in problem


@pytest.mark.parametrize(
    ("towns", "is_warned"),
    [
        (["Lyon"] * 2, True),
        (["Lyon"] * 6 + ["Grenoble"] * 2, True),
        (["Lyon"] * 5 + ["Grenoble"] * 2, False),
        (["Lyon"], False),
    ],
)
def test_rows_that_mostly_fall_on_one_towns_centre_are_warned_of(towns, is_warned):
    rows = [f"Shop {k},{k} Rue Neuve,{town},France,{10 + k * k}" for k, town in enumerate(towns)]
    instance = piimr.read("\n".join(["name,street,city,country,demand", *rows]).encode())
    assert (
        any("at one point, the centre of Lyon" in each for each in instance.warnings) == is_warned
    )


def test_a_name_in_brackets_is_a_state_or_is_left_out_with_a_warning():
    instance = piimr.read(b"city,country,demand\nMenden (Sauerland),DE,7\nSpringfield (MO),US,9")
    assert instance.locations[1:].round(1).tolist() == [[7.8, 51.4], [-93.3, 37.2]]
    (warning,) = instance.warnings
    assert "without using 'Sauerland'" in warning


def test_namesakes_in_one_state_are_told_apart_and_no_state_is_asked_for():
    with pytest.raises(piimr.InputError) as refusal:
        piimr.read(b"city,state,country,demand\nUdaipur,Rajasthan,India,900")
    assert refusal.value.problem.count(" people, at 2") == 2 and "state" not in refusal.value.remedy
