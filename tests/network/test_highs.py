"""HiGHS prints nothing, does not hold up an interrupt, and needs no thread."""

import _thread
import os
import threading

import pytest

import piimr
from piimr.network.highs import solve_program


def test_what_highs_prints_goes_nowhere(capfd, monkeypatch):
    monkeypatch.setattr("scipy.optimize.milp", lambda *_, **__: os.write(1, b"noise"))
    assert solve_program([1]) == 5
    os.write(1, b"after")
    assert capfd.readouterr().out == "after"


def test_an_interrupt_is_heard_while_highs_runs(capfd, monkeypatch):
    may_end, has_ended = threading.Event(), threading.Event()

    def milp(*_, **__):
        _thread.interrupt_main()
        may_end.wait(30)
        has_ended.set()

    monkeypatch.setattr("scipy.optimize.milp", milp)
    with pytest.raises(KeyboardInterrupt):
        solve_program([1])
    os.write(1, b"after")
    assert not has_ended.is_set() and capfd.readouterr().out == "after"
    may_end.set()


def test_an_error_in_highs_is_raised():
    with pytest.raises(ValueError, match="finite"):
        solve_program([float("nan")])


def test_a_network_is_solved_with_no_threads(monkeypatch):
    shops = piimr.random_instance(5).replace(demand=2)
    refused = []

    def refuse(thread):
        refused.append(thread)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr("piimr.network.effort.PATIENCE", 0)  # The progress bar shows at once.
    assert len(piimr.solve_network(shops, 2).locations) <= 2 and not refused
    with pytest.raises(piimr.InputError, match="no way to fit"):
        piimr.solve_network(shops, 2, candidates="retailers", dc_capacity=5)
    assert refused
