"""Seeded changes to a random clean table. None may change the instance in silence."""

import csv
import io
import random
import re

import pytest

import piimr
from piimr.io.geography.towns import chief_towns

SEEDS = range(40)
TOWNS = chief_towns([[0, 44], [20, 54]], 60, apart=0.02)
WORDS = """total average sum mean all large small north store shop type name city demand supplier
    depot volume lat long x week cost id note open closed Total Gesamt weight region plant
    existing 2024 12 0 -""".split()  # noqa: SIM905
PLAIN_HEADERS = ["Manager", "Floors", "Colour", "Remark", "Opened", "Zone"]


class Table:
    """A header and rows that the reader takes with no warning."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        towns = rng.sample(TOWNS, rng.randint(2, 9))
        self.header = [
            rng.choice(["name", "Store", "Customer name"]),
            *rng.choice([("lat", "lon"), ("Latitude", "Longitude"), ("shop_lat", "shop_lng")]),
            rng.choice(["demand", "Volume", "Qty (cases)"]),
        ]
        self.rows = [
            [f"S{k}", town.lat, town.lon, rng.choice([10, 20, 30, rng.randint(11, 9000)])]
            for k, town in enumerate(towns)
        ]
        self.sites = sorted((lon, lat, demand) for _, lat, lon, demand in self.rows)

    def words(self):
        return " ".join(self.rng.choices(WORDS, k=self.rng.randint(1, 2)))

    def add_column(self, header, cells):
        self.header.append(header)
        for row, cell in zip(self.rows, cells, strict=False):
            row.append(cell)

    def add_any_column(self):
        header = self.words().replace("type", "note")  # A column "type" may truly give roles.
        self.add_column(header, [self.words() for _ in self.rows])

    def add_plain_column(self):
        header = self.rng.choice(PLAIN_HEADERS) + str(len(self.header))
        cells = ["average", "large", "mean", "7"]
        self.add_column(header, self.rng.choices(cells, k=len(self.rows)))

    def rename(self):
        for k, row in enumerate(self.rows):
            row[0] = self.words() + self.rng.choice(["", f" {k}", " Wine"])

    def add_total(self):
        place = self.rng.choice([["", ""], [50.5, 9.5]])
        total = sum(demand for _, _, demand in self.sites)
        row = [self.rng.choice(["Total", "SUM", "Gesamt"]), *place, total]
        self.rows.insert(self.rng.choice([0, len(self.rows)]), row + [""] * (len(self.header) - 4))

    def shuffle(self):
        order = self.rng.sample(range(len(self.header)), len(self.header))
        self.header = [self.header[index] for index in order]
        self.rows = [[row[index] for index in order] for row in self.rows]

    def add_side_table(self):
        side = self.rng.choice(
            [
                [["Depot", "lat", "lon", "Demand"], ["D1", 49.51, 8.52, 2600]],
                [["Setting", "Volume"], ["Truck", 33]],
            ]
        )
        side = [[]] * self.rng.randint(0, 2) + side
        width = len(self.header)
        while len(self.rows) + 1 < len(side):
            self.rows.append([""] * width)
        for row, cells in zip([self.header, *self.rows], side, strict=False):
            row += ["", *cells]

    def read(self, **options):
        longest = max(map(len, [self.header, *self.rows]))
        rows = [row + [""] * (longest - len(row)) for row in (self.header, *self.rows)]
        csv.writer(text := io.StringIO()).writerows(rows)
        return piimr.read(text.getvalue().encode(), **options)

    def is_read_as(self, instance):
        found = zip(*instance.locations[1:].T.tolist(), instance.demand.tolist(), strict=True)
        is_plain = not instance.has_supplier and instance.period == "year"
        return sorted(found) == self.sites and is_plain and instance.metric == "great-circle"


def changed(seed, *changes):
    table = Table(seed)
    for change in changes:
        if table.rng.random() < 0.7:
            change(table)
    return table


@pytest.mark.parametrize("seed", SEEDS)
def test_ordinary_changes_give_the_same_sites_and_no_warning(seed):
    plain = Table.add_plain_column
    table = changed(seed, plain, plain, Table.add_total, Table.shuffle)
    instance = table.read()
    assert table.is_read_as(instance) and not instance.warnings


@pytest.mark.parametrize("seed", SEEDS)
def test_a_side_table_gives_the_same_sites(seed):
    table = changed(seed, Table.add_total, Table.shuffle)
    table.add_side_table()
    assert table.is_read_as(table.read())


@pytest.mark.parametrize("seed", range(150))
def test_any_words_give_the_same_sites_or_a_warning_and_every_row_is_accounted_for(seed):
    anything = Table.add_any_column
    table = changed(seed, Table.rename, anything, anything, Table.add_total, Table.shuffle)
    try:
        instance = table.read()
    except piimr.InputError as refusal:
        assert refusal.remedy
        return
    assert table.is_read_as(instance) or instance.warnings
    total, *parts = map(int, re.findall(r"\d+", dict(instance.origin)["Rows"]))
    assert total == sum(parts) == len(table.rows)
    remarks = " ".join(instance.notes + instance.warnings)
    named = set(re.findall(r"row (\d+)", remarks))
    assert instance.n + instance.has_supplier + len(named) >= len(table.rows)


def made_up_word(rng):
    """A word that is in no list of the reader's."""
    return "".join(rng.choice("bdfgkmrvz") + rng.choice("aiou") for _ in range(4))


def with_at_least(count, seed):
    tables = (Table(1000 * seed + attempt) for attempt in range(1000))
    return next(table for table in tables if len(table.rows) >= count)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_population_does_not_win_in_silence_over_a_demand_with_any_header(seed):
    table = with_at_least(3, seed)
    table.header[3] = header = made_up_word(table.rng)
    table.rows[0][3] += 1  # So the demands differ.
    table.sites = sorted((lon, lat, demand) for _, lat, lon, demand in table.rows)
    people = table.rng.sample(range(5_000, 900_000), len(table.rows))
    table.add_column(table.rng.choice(["population", "POP", "Einwohner"]), people)
    table.shuffle()
    (warning,) = table.read().warnings
    assert f"but {header!r} could be demand" in warning
    instance = table.read(columns={"demand": header})
    assert table.is_read_as(instance) and not instance.warnings


@pytest.mark.parametrize(
    "header", ["ALAND", "area_km2", "elevation", "median income", "CBSA", "drive time", "score"]
)
def test_a_number_that_describes_a_town_is_no_rival_of_its_population(header):
    table = with_at_least(5, 0)
    table.header[3] = "population"
    table.add_column(header, table.rng.sample(range(10, 900), len(table.rows)))
    instance = table.read()
    assert table.is_read_as(instance) and not instance.warnings


@pytest.mark.parametrize("seed", SEEDS)
def test_a_supplier_that_is_marked_in_any_language_is_warned_of(seed):
    table = with_at_least(5, seed)
    rng = table.rng
    position = rng.choice([0, len(table.rows) - 1])
    kinds = [rng.choice(["Store", made_up_word(rng)])] * len(table.rows)
    kinds[position] = made_up_word(rng)
    table.add_column(rng.choice(["type", "Site category", "tipo"]), kinds)
    (warning,) = table.read().warnings
    assert kinds[position] in warning
    assert not table.read(columns={"role": None}).warnings


@pytest.mark.parametrize("seed", range(10))
def test_with_no_demands_the_only_site_of_its_kind_is_offered_as_the_supplier(seed):
    table = with_at_least(6, seed)
    rng = table.rng
    table.header[3] = made_up_word(rng)
    dc, shop, kiosk = (made_up_word(rng) for _ in range(3))
    for row, kind in zip(table.rows, [dc, *[shop, kiosk] * 9], strict=False):
        row[3] = kind
    (warning,) = table.read(demand=10).warnings
    assert 'supplier="row 2"' in warning
    instance = table.read(demand=10, supplier="Row 2")
    assert instance.has_supplier and instance.n == len(table.rows) - 1


@pytest.mark.parametrize(
    "kinds",
    [
        "large small small large small large",
        "small small large small small small",
        "flagship mall street mall street street",
        "Store Store Shop Store Store Store",
    ],
)
def test_kinds_of_shop_are_not_warned_of(kinds):
    table = with_at_least(6, 0)
    del table.rows[6:]
    table.add_column("type", kinds.split())
    assert not table.read().warnings


@pytest.mark.parametrize(
    "slip",
    [lambda lat, lon: (lon, lat), lambda lat, lon: (lat, -lon), lambda lat, lon: (-lat, lon)],
)
@pytest.mark.parametrize("seed", range(5))
def test_a_slip_in_the_coordinates_of_one_row_is_warned_of(seed, slip):
    table = with_at_least(6, seed)
    towns = table.rng.sample(chief_towns([[-88, 33], [-80, 41]], 30, apart=0.02), len(table.rows))
    for row, town in zip(table.rows, towns, strict=True):
        row[1:3] = town.lat, town.lon
    assert not table.read().warnings
    table.rows[2][1:3] = slip(*table.rows[2][1:3])
    (warning,) = table.read().warnings
    assert "row 4 (S2)" in warning and "would lie among them" in warning


def test_a_far_site_that_no_slip_explains_is_not_warned_of():
    table = with_at_least(6, 0)
    table.rows[2][1:3] = 35.68, 139.69
    assert not table.read().warnings


def test_an_index_of_costs_is_not_warned_of_as_a_cost():
    table = with_at_least(3, 0)
    table.add_column("logistics_cost_index", [1.0, 1.2, 0.9] * 3)
    assert not table.read().warnings
