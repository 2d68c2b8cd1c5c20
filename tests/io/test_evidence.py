"""The judgement of a column by its values, on each side of every rule."""

import pytest

from piimr.io.tables.evidence import Column


def column(cells, header="foo"):
    return Column(0, header, [[cell] for cell in cells.split()])


@pytest.mark.parametrize("cells", ["1 2", "0 1 2 3", "103 101 102", "1999 2000 2013"])
def test_running_numbers_and_years_are_no_amounts(cells):
    assert not column(cells).holds_amounts


@pytest.mark.parametrize(
    "cells",
    [
        "7",
        "7 8",
        "1 2 4",
        "1 2 3.5",
        "1.5 2.5 3.5",
        "1900 1950 2000",
        "1999 2013 2051",
        "0 25 40",
        "0.5 25 40",
        "80331 20095 50667",
        "10 20 30 40 50 -5",
    ],
)
def test_other_numbers_are_amounts(cells):
    assert column(cells).holds_amounts


@pytest.mark.parametrize("cells", ["0 0 0", "10 -20 -30", "a b 3"])
def test_zeros_signed_numbers_and_words_are_no_amounts(cells):
    assert not column(cells).holds_amounts


def test_states_and_countries_are_told_apart():
    states, countries = column("Texas Ohio Utah"), column("France Spain Japan")
    assert states.fits("state") and not states.fits("country")
    assert countries.fits("country") and not countries.fits("state")
