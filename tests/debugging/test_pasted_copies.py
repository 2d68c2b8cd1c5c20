"""The file of one of our heuristics, run in a cell, is recorded as ours is."""

import functools
import inspect
import linecache
import sys

import pytest

import piimr
from piimr.debugging.recording.heuristic import Heuristic, labelled
from piimr.debugging.recording.recorder import record

SHOPS = piimr.example("sweep-escapes")
HEURISTICS = [piimr.perturb, piimr.circle, piimr.local_search]


def pasted(algorithm, old="", new=""):
    source = inspect.getsource(sys.modules[algorithm.__module__]).replace(old, new)
    cell = f"/cells/{abs(hash(source))}.py"
    linecache.cache[cell] = len(source), None, source.splitlines(True), cell
    names = {"__name__": "__main__"}
    exec(compile(source, cell, "exec"), names)
    return names.get("mine", names.get(algorithm.name))


def facts(run):
    steps = [(s.line, s.event, s.explanation, s.cost, type(s.geometry), s.watch) for s in run.steps]
    arrays = run.evaluations.tolist(), run.is_probe.tolist()
    return steps, arrays, run.flags, run.notes, run.code, run.heuristic.has_watched_values


@pytest.mark.parametrize("algorithm", HEURISTICS)
def test_its_record_is_the_same(algorithm):
    ours, copy = (record(SHOPS, Heuristic(each), {}) for each in (algorithm, pasted(algorithm)))
    assert facts(ours) == facts(copy) and not copy.heuristic.is_ours


@pytest.mark.parametrize("algorithm", HEURISTICS)
def test_its_counterexample_is_the_same(algorithm):
    search = functools.partial(piimr.counterexample, tries=8, time_limit=600, shrink=False)
    ours, copy = (search(each, progress=False) for each in (algorithm, pasted(algorithm)))
    assert str(ours) == str(copy).replace(" (your copy)", "")


def test_its_label_differs():
    copy = pasted(piimr.perturb)
    renamed = pasted(piimr.perturb, "def perturb", "def mine")
    assert list(labelled([piimr.perturb, copy, renamed, functools.partial(copy, step=5)])) == [
        "Perturb",
        "Perturb (your copy)",
        "Perturb (mine)",
        "Perturb (your copy, step=5)",
    ]


def test_a_bad_option_is_the_callers_error_and_a_bug_shows_its_line():
    with pytest.raises(piimr.InputError, match="step"):
        Heuristic(pasted(piimr.perturb)).check_options(SHOPS, {"step": -1})
    broken = Heuristic(pasted(piimr.perturb, "yield START(now)", "yield START(1 / 0)"))
    broken.check_options(SHOPS, {})
    assert "yield START(1 / 0)" in record(SHOPS, broken, {}).error
