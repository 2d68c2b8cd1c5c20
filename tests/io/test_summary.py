"""The lines on what was read."""

import pickle

from tabular import TABLES

import piimr
from piimr.io.summary import what_was_read


def lines(table, *args, **options):
    return dict(what_was_read(piimr.read(table.encode(), *args, **options)))


def test_demand_and_area_leave_out_the_supplier():
    table = "role,x,y,Weekly demand\nsupplier,-50,90,7\n,1,20,1200.5\n,3.5,20,250000\n"
    assert lines(table)["Demand"] == "2 retailers, with a total demand of 251,200 a week"
    assert lines(table)["Area"] == "x from 1 to 3.5, y from 20 to 20"


def test_the_area_runs_between_the_two_ends_from_north_to_south():
    instance = piimr.read(TABLES / "degrees-as-xy.csv", {"lat": "Y", "lon": "X"})
    assert dict(what_was_read(instance))["Area"] == "from Kiel (DE) to Munich (DE), 695 km apart"
    assert (
        lines("lat,lon,demand\n48.12,11.55,1\n48.15,11.6,1\n")["Area"] == "at or near Munich (DE)"
    )
    assert "a place 2" in lines("lat,lon,demand\n56,3,1\n")["Area"]


def test_the_columns_tell_a_sum_and_a_given_demand():
    summed = lines("x,y,Jan,Feb\n1,2,3,4\n", {"demand": ["Jan", "Feb"]})
    assert summed["Columns"] == "x from 'x', y from 'y', demand from the sum of 'Jan', 'Feb'"
    assert lines("x,y\n1,2\n", demand=5)["Columns"].endswith("the same demand for all")


def test_the_account_is_saved_and_copied_but_not_compared(tmp_path):
    instance = piimr.read(TABLES / "stores.csv")
    instance.save(tmp_path / "saved.json")
    copies = [piimr.read(tmp_path / "saved.json"), pickle.loads(pickle.dumps(instance))]
    for copy in (*copies, instance.replace(demand=5)):
        assert copy.origin == instance.origin != ()
    assert instance.replace(origin=()) == instance
