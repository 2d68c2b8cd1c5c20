"""The bundled geography: towns by name and by place, land, and the sea."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.path import Path

import piimr
from piimr.io.bundled import DATA
from piimr.io.geography.land import at_sea, borders, in_lake, land
from piimr.io.geography.towns import (
    chief_towns,
    find_towns,
    is_country,
    is_state,
    nearest_town,
    town_distances,
)


@pytest.mark.parametrize(
    ("asked", "lon", "lat"),
    [
        (("Springfield", "IL", "US"), -89.6, 39.8),
        (("springfield", "Missouri", "United States of America"), -93.3, 37.2),
        (("New York", "N.Y.", "U.S.A."), -74.0, 40.7),
        (("Saint Louis, MO",), -90.2, 38.6),
        (("Hull", "", "UK"), -0.3, 53.7),
        (("Derby", "", "England"), -1.5, 52.9),
        (("München", "Bayern", "DEU"), 11.6, 48.1),
        (("Duesseldorf", "NRW"), 6.8, 51.2),
        (("Milano", "Lombardia", "Italia"), 9.2, 45.5),
        (("London", "ON", "CA"), -81.2, 43.0),
        (("Newcastle", "NSW"), 151.8, -32.9),
        (("San Juan", "PR", "US"), -66.1, 18.5),
        (("İSTANBUL", "", "Türkiye"), 28.9, 41.0),
        ((" lodz\n",), 19.5, 51.8),
        (("Москва",), 37.6, 55.8),
        (("서울",), 127.0, 37.6),
        (("北京",), 116.4, 39.9),
    ],
)
def test_a_town_is_found_however_it_is_written(asked, lon, lat):
    (town,) = find_towns(*asked)
    assert (town.lon, town.lat) == pytest.approx((lon, lat), abs=0.1)


def test_every_namesake_is_returned_with_the_largest_first():
    towns = find_towns("Springfield", country="US")
    assert {"Illinois", "Missouri", "Massachusetts", "Ohio", "Oregon"} <= {t.state for t in towns}
    assert [t.population for t in towns] == sorted((t.population for t in towns), reverse=True)
    assert [town.country for town in find_towns("Cologne")] == ["DE", "IT"]


def test_a_state_is_not_taken_for_a_country_and_nothing_is_guessed():
    assert {town.country for town in find_towns("Richmond", country="CA")} == {"CA"}
    assert {town.state for town in find_towns("Richmond", state="CA")} == {"California"}
    for asked in [("Paris", "Narnia"), ("Paris", "", "Narnia"), ("Paris, Narnia",), ("",), ("?",)]:
        assert find_towns(*asked) == ()
    assert (is_state("Tex."), is_country("Tex."), is_country("España")) == (True, False, True)


def test_the_nearest_town_is_measured_on_the_globe():
    town, distance = nearest_town(point := (-179.9, -16.4))
    assert town.country == "FJ"
    space = piimr.example("us-cities").space
    assert distance == pytest.approx(space.between(np.array(point), np.array(town[3:5])))
    assert town_distances([point, town[3:5]]) == pytest.approx([distance, 0])


def test_labels_lie_apart_in_a_window_across_the_antimeridian():
    points = np.array([(t.lon, t.lat) for t in chief_towns([[170, -45], [200, -10]], 6)])
    assert len(points) == 6
    assert 170 <= points[:, 0].min() < 180 < points[:, 0].max() <= 200
    gaps = (abs(points[:, None] - points) / [30, 35]).max(axis=2) + np.eye(6)
    assert gaps.min() > 0.1


def test_no_town_is_at_sea_and_open_water_is():
    with np.load(DATA / "towns.npz") as file:
        towns = file["steps"].T.cumsum(axis=0)[::23] / 1000
    assert not at_sea(towns).any()
    assert not at_sea(
        [(7.885, 54.183), (-130.1, -25.07), (179.9, 67), (-179.9, 67), (0, -89)]
    ).any()
    assert at_sea([(0, 0), (3, 55), (53.55, 9.99), (51, 42), (180, 0), (0, 90), (-90, 25)]).all()


def test_open_lakes_are_water_but_their_towns_and_islands_are_not():
    michigan, erie, victoria, baikal = (-87, 43.5), (-81, 42.2), (33, -1), (108, 53.3)
    assert in_lake([michigan, erie, victoria, baikal]).all() and not at_sea(michigan)
    chicago, toronto, ometepe, atlantic = (-87.63, 41.88), (-79.38, 43.65), (-85.58, 11.57), (0, 0)
    assert not in_lake([chicago, toronto, ometepe, atlantic]).any()


@pytest.mark.parametrize("window", [[[-10, 35], [30, 60]], [[160, 50], [200, 75]]])
def test_the_shaded_land_agrees_with_the_test_for_sea(window):
    points = np.random.default_rng(0).uniform(*window, (300, 2))
    shaded = sum(Path(ring).contains_points(points) for ring in land(window)) % 2 == 1
    sea = at_sea(points)
    assert not (shaded & sea).any()
    assert (shaded | sea).mean() > 0.85


def test_borders_are_between_countries_only():
    assert borders([[120, -30], [150, -20]]) == []
    assert len(borders([[5, 45], [11, 48]])) > 4


def test_the_table_of_towns_is_small():
    assert (DATA / "towns.npz").stat().st_size < 2_000_000


def test_the_coasts_load_without_the_table_reader():
    code = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["scipy", "pandas", "piimr.io.tables", "piimr.network"]))
        from piimr.io.geography import land, towns
        window = [[5, 45], [11, 48]]
        assert land.land(window) and land.borders(window) and towns.chief_towns(window)
    """
    subprocess.run([sys.executable, "-c", code], check=True)
