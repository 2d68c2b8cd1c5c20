"""`counterexample` confirms each find on a fresh copy, and says when code keeps state."""

import itertools
import sys
import types
from functools import partial

import numpy as np
import pandas as pd
import pytest

import piimr
from piimr.debugging.counterexamples.kept_state import KeptState

search = partial(
    piimr.counterexample,
    excess=0.01,
    time_limit=600,
    tries=12,
    metrics="sqeuclidean",
    progress=False,
)
PRELUDE = """
import collections, dataclasses, functools, random
import numpy as np
import piimr, shelf

def best(instance):
    return piimr.solve(instance).location
"""
SHELF = "SEEN = {}\ndef first(answer):\n    return SEEN.setdefault(0, answer)"
# Each is right on its first instance, and gives that first answer for every later one.
KEEPERS = {
    "a global dict": "CACHE = {}\ndef mine(i): return CACHE.setdefault(0, best(i))",
    "a default": "def mine(i, *, seen=[]):\n seen.append(best(i))\n return seen[0]",
    "a closure": """
def make():
    kept = None
    def mine(i):
        nonlocal kept
        kept = best(i) if kept is None else kept
        return kept
    return mine
mine = make()""",
    "a new global": """
def mine(i):
    global KEPT
    KEPT = globals().get("KEPT", best(i))
    return KEPT""",
    "an attribute of the function": """
def mine(i):
    mine.kept = getattr(mine, "kept", best(i))
    return mine.kept""",
    "an object with slots": """
@dataclasses.dataclass(slots=True)
class Mine:
    kept: object = None
    def run(self, i):
        self.kept = best(i) if self.kept is None else self.kept
        return self.kept
mine = Mine().run""",
    "a class": """
class Base:
    tabu = collections.deque()
class Search(Base):
    def run(self, i):
        self.tabu.append(best(i))
        return self.tabu[0]
def mine(i): return Search().run(i)""",
    "lru_cache": """
@functools.cache
def box(): return []
def mine(i):
    box().append(best(i))
    return box()[0]""",
    "an array": """
KEPT = np.full(2, np.nan)
def mine(i):
    KEPT[:] = np.where(np.isnan(KEPT), best(i), KEPT)
    return KEPT.copy()""",
    "an option": """
def run(i, memory): return memory["inner"].setdefault(0, best(i))
mine = functools.partial(run, memory={"inner": {}})""",
    "another module": "def mine(i): return shelf.first(best(i))",
    "a generator of numbers": """
RNG, FIRST = np.random.default_rng(0), np.random.default_rng(0).random()
def mine(i): return best(i) + 30 * (RNG.random() != FIRST)""",
}


@pytest.fixture
def defined(monkeypatch):
    def define(source):
        for name, text in (("shelf", SHELF), ("cells", PRELUDE + source)):
            monkeypatch.setitem(sys.modules, name, module := types.ModuleType(name))
            exec(text, vars(module))
        return module

    return define


@pytest.mark.parametrize("keeper", KEEPERS)
def test_a_failure_that_needs_earlier_runs_is_reported_as_kept_state(keeper, defined):
    mine = defined(KEEPERS[keeper]).mine
    found = search(mine, tries=4)
    assert " keeps state between runs" in found.reason and np.isnan(found.excess)
    assert "A fresh copy of it does not repeat" in found.reason and "in a file" not in found.reason
    # The search leaves it as it was, so its next run is a first run.
    assert mine(found.instance).tolist() == piimr.solve(found.instance).location.tolist()


def test_a_cache_that_was_filled_before_the_search_is_named_and_kept(defined):
    cells = defined(
        "CACHE, SETTINGS = {}, {'shift': 0}\n"
        "def mine(i): return CACHE.setdefault(0, best(i)) + SETTINGS['shift']"
    )
    cells.mine(piimr.random_instance(3))
    found = search(cells.mine)
    assert found.reason.startswith("mine keeps state between runs (they changed `CACHE`).")
    assert len(cells.CACHE) == 1 and cells.SETTINGS == {"shift": 0}


def test_a_real_bug_behind_a_bad_cache_is_found_and_repeats_in_the_printed_code(defined):
    source = """
CACHE = {}
def mine(i):
    if len(CACHE.setdefault(0, i.demand)) != i.n:
        raise ValueError("stale")
    if i.n == 2:
        raise IndexError("real")
    return best(i)"""
    found, names = search(defined(source).mine, tries=40), {}
    assert "raises IndexError" in found.reason and "keeps state" in found.notes[0]
    exec(str(found), names)
    with pytest.raises(IndexError):
        defined(source).mine(names["instance"])


def test_a_log_or_a_right_cache_is_no_fault_and_is_left_alone(defined):
    cells = defined("""
CALLS, CACHE = ["old"], {}
def mine(i):
    CALLS.append(i.n)
    return CACHE.setdefault(i, i.locations.mean(axis=0) if i.n == 2 else best(i))""")
    found = search(cells.mine, tries=30)
    assert "above the optimum" in found.reason and found.instance.n == 2 and not found.notes
    assert cells.CALLS[0] == "old" and len(cells.CALLS) > 30


def test_a_generator_with_no_seed_is_told_from_kept_state():
    found = search(lambda instance: np.random.default_rng().uniform(200, 300, 2), shrink=False)
    assert "draws random numbers without its `seed`, or keeps state" in str(found)


def test_a_stop_by_the_clock_is_not_blamed_on_kept_state_alone():
    ticks = itertools.count(1)

    def timed(instance):
        for _ in range(next(ticks)):
            instance.cost(instance.locations[0])
        return instance.locations[0]

    found = search(timed, shrink=False)
    assert "above the optimum" in found.reason and "depends on the clock" in found.notes[0]


def test_a_fresh_run_does_not_disturb_the_data_around_it(defined):
    cells = defined("RNG, LOG = random.Random(0), [1]\ndef mine(i): LOG.append(RNG.random())")
    state = KeptState(cells.mine)
    cells.mine(None)
    after_one = list(cells.LOG)
    with state.fresh():
        cells.mine(None)
        assert after_one == cells.LOG
    cells.mine(None)
    assert cells.LOG[:2] == after_one and cells.LOG[2] != after_one[1]


def test_settings_are_not_emptied_as_if_they_were_a_cache():
    settings = {"fee": 0.0}

    def at_the_supplier(instance):
        fee = settings.setdefault("fee", 1.0)
        return instance.locations[0], instance.cost(instance.locations[0]) + fee

    found = search(at_the_supplier)
    assert found.excess > 0 and settings == {"fee": 0.0}


@pytest.mark.parametrize("kind", [pd.Series, pd.DataFrame])
def test_a_cache_in_a_pandas_table_is_put_back(kind):
    table = kind(dtype=float)

    def mine(instance):
        if table.empty:
            x, y = piimr.solve(instance).location
            table["x"], table["y"] = ([x], [y]) if kind is pd.DataFrame else (x, y)
        return table.to_numpy(dtype=float).ravel()

    found = search(mine)
    assert np.isnan(found.excess) and "keeps state between runs" in found.reason
    assert table.empty


def test_a_find_is_not_called_confirmed_if_the_code_uses_an_iterator():
    used = itertools.count()

    def with_a_budget(instance):
        return [piimr.solve(instance).location][next(used) // 5]

    assert "not confirmed: the code may keep state between runs in `used`" in (
        search(with_a_budget).reason
    )
