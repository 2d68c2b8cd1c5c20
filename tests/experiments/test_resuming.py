"""A study's file: it resumes when nothing has changed, refuses otherwise, and loses no row."""

import errno
import importlib
import io
import os
import random
import signal
import subprocess
import sys
import threading
import time
import types
import warnings

import numpy as np
import pandas as pd
import pytest

import piimr
from piimr.experiments import journal
from piimr.experiments.fingerprint import fingerprint

SOURCE = """
import dataclasses, enum, functools, logging, typing
import numpy as np
from scipy.optimize import minimize
import piimr, shelf
from piimr.core.algorithms.algorithm import algorithm
from piimr.core.algorithms.moves import optimise_intervals
from piimr.core.algorithms.pseudocode import Line

SETTINGS, NAMES, LOG = {"shift": [1]}, {"a", "b", "c1"}, logging.getLogger("mine")
cost = 2  # Only an attribute of this name is used.

class Point(typing.NamedTuple):
    x: float = 21

    def moved(self) -> float:
        return self.x + 22

class Way(enum.Enum):
    UP = 3

@functools.cache
def helper(module):
    return 4 if helper else module.FAR

@dataclasses.dataclass
class Mover:
    shift: float = 5
    factor = 6

    def __call__(self, instance):
        return self.move(instance)

    def move(self, instance):
        return instance.locations[0] + self.shift * self.factor * self.size

    @property
    def size(self):
        return 7

def closure(shifts):
    return lambda instance: instance.locations[0] + shifts[0]

def main(instance, options, *, scale=8):
    from shelf import late
    LOG.debug("%s", (NAMES, Way.UP, instance.cost, minimize, late))
    return instance.locations[0] + SETTINGS["shift"][0] * helper(shelf) * shelf.tool() * scale

STOP = Line("stop", piimr.Event.DONE)

@algorithm("Declared", [STOP])
def declared(instance):
    yield STOP(optimise_intervals(instance, instance.locations[0] + 9))

ALL = {
    "main": functools.partial(main, options={"list": [10], "array": np.arange(11)}),
    "object": Mover(shift=12),
    "method": Mover(shift=13).move,
    "closure": closure([14]),
    "declared": declared,
    "record": lambda instance: (Point().moved(), 0),
    "ours": functools.partial(piimr.perturb, start=[15, 50]),
}
"""
SHELF = "LIMIT, late, unused, FAR = 16, 17, 18, 20\ndef tool():\n    return LIMIT"


def algorithms(monkeypatch, old="", new=""):
    """As if the cells had been run again, with one edit."""
    for name, source in (("shelf", SHELF), ("cells", SOURCE)):
        monkeypatch.setitem(sys.modules, name, module := types.ModuleType(name))
        exec(source.replace(old, new), vars(module))
    return module.ALL


def study(algorithms, out, sizes=(3,), instances=1, **options):
    return piimr.study(sizes, instances, algorithms, out=out, workers=1, progress=False, **options)


EDITS = {
    "a global dict": ("[1]", "[2]", "main"),
    "a set": ("c1", "c2", "main"),
    "an enum": ("UP = 3", "UP = 4", "main"),
    "a named tuple's default": ("= 21", "= 22", "record"),
    "a named tuple's method": ("+ 22", "+ 23", "record"),
    "a cached helper": ("return 4", "return 5", "main"),
    "a class attribute": ("factor = 6", "factor = 7", "object"),
    "a property": ("return 7", "return 8", "object"),
    "a keyword default": ("scale=8", "scale=9", "main"),
    "a declared algorithm": ("+ 9", "+ 8", "declared"),
    "a list option": ("[10]", "[11]", "main"),
    "an array option": ("(11)", "(12)", "main"),
    "an object's attribute": ("=12", "=11", "object"),
    "a method's object": ("=13", "=11", "method"),
    "a closure": ("[14]", "[15]", "closure"),
    "our list option": ("[15,", "[16,", "ours"),
    "another module's constant": ("= 16", "= 15", "main"),
    "a module that is passed on": (", 20", ", 21", "main"),
    "an import inside": (", 17", ", 16", "main"),
}


@pytest.mark.parametrize(("old", "new", "label"), EDITS.values(), ids=EDITS)
def test_any_change_is_refused_and_the_file_is_left_alone(old, new, label, tmp_path, monkeypatch):
    out = tmp_path / "a.csv"
    first = study({label: algorithms(monkeypatch)[label]}, out)
    before = out.read_bytes()
    assert first.error[0] == ""
    pd.testing.assert_frame_equal(study({label: algorithms(monkeypatch)[label]}, out), first)
    with pytest.raises(piimr.InputError, match=f"holds results for {label}"):
        study({label: algorithms(monkeypatch, old, new)[label]}, out)
    assert out.read_bytes() == before


@pytest.mark.parametrize(
    "edit", [("cost = 2", "cost = 3"), (", 18", ", 19"), ("\ndef", "\n# A\ndef")]
)
def test_an_edit_that_cannot_matter_is_no_change(edit, monkeypatch):
    before = [fingerprint(each) for each in algorithms(monkeypatch).values()]
    assert [fingerprint(each) for each in algorithms(monkeypatch, *edit).values()] == before


def test_a_new_process_resumes_without_running_anything(tmp_path):
    (tmp_path / "shelf.py").write_text(SHELF)
    call = "\nprint(piimr.study([3], 1, ALL, metric=1, out='a.csv', workers=1).seconds.tolist())"
    (tmp_path / "main.py").write_text(SOURCE + call)
    outputs = []
    for seed in "12":
        env = os.environ | {"PYTHONHASHSEED": seed}
        done = subprocess.run(
            [sys.executable, "main.py"], cwd=tmp_path, env=env, capture_output=True
        )
        assert done.returncode == 0, done.stderr
        outputs.append(done.stdout)
    assert outputs[0] == outputs[1]


def test_workers_run_the_code_that_is_loaded_even_if_its_files_have_changed(tmp_path, monkeypatch):
    (tmp_path / "shift.txt").write_text("5")
    read = f"SHIFT = float(Path({str(tmp_path / 'shift.txt')!r}).read_text())"
    (tmp_path / "my_settings.py").write_text(f"from pathlib import Path\n{read}")
    source = "import my_settings\ndef mine(i): return i.locations[0] + 1 * my_settings.SHIFT"
    (tmp_path / "my_code.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    mine = importlib.import_module("my_code").mine
    expected = study(mine, None, instances=2)
    study(mine, tmp_path / "a.csv")
    (tmp_path / "shift.txt").write_text("50")
    (tmp_path / "my_code.py").write_text(source.replace("1 *", "0.5 *"))
    resumed = piimr.study([3], 2, mine, out=tmp_path / "a.csv", workers=2, progress=False)
    assert resumed.cost.tolist() == expected.cost.tolist()


LOCK = threading.Lock()


def locking(instance):
    with LOCK:
        return instance.locations[0]


def reading(instance):
    return instance.locations[int(os.environ.get("SITE", "0"))]


@pytest.mark.parametrize(("heuristic", "cause"), [(locking, "a lock"), (reading, "environ")])
def test_what_cannot_be_seen_resumes_only_on_trust(heuristic, cause, tmp_path):
    first = study(heuristic, tmp_path / "a.csv")
    with pytest.raises(piimr.InputError, match=f"{cause}.*trust=True"):
        study(heuristic, tmp_path / "a.csv")
    assert study(heuristic, tmp_path / "a.csv", instances=2, trust=True)[:1].equals(first)
    with pytest.raises(piimr.InputError, match="another metric"):
        study(heuristic, tmp_path / "a.csv", metric="manhattan", trust=True)


WAYS_TO_READ = {
    "open, with a key that looks like a mode": ("import json", "json.loads(next(open(P)))['w']"),
    "open, beside a log": ("", "(open(P + '.log', 'a').close(), list(open(P)))"),
    "open under another name": ("get = open", "list(get(P))"),
    "open as a default": ("def get(f=open): return list(f(P))", "get()"),
    "a path": ("from pathlib import Path", "Path(P).stat().st_size"),
    "a path's method": ("import pathlib; get = pathlib.Path(P).read_text", "get()"),
    "loadtxt under another name": ("from numpy import loadtxt as get", "get(P, str)"),
    "a partial": ("import functools; get = functools.partial(np.fromfile, P)", "get()"),
    "a cached helper": ("import functools; get = functools.cache(lambda: list(open(P)))", "get()"),
    "a memory map": ("", "np.memmap(P, mode='r')[0]"),
    "a pattern": ("", "np.fromregex(P, '(1)', [('a', int)])"),
    "a name that is worked out": ("", "getattr(np, 'load' + 'txt')(P, str)"),
    "pandas": ("from pandas import read_csv as get", "get(P)"),
    "a pandas reader by its format": ("import pandas", "getattr(pandas, f'read_{P[-3:]}')"),
    "a query": ("import pandas; T = pandas.DataFrame({'a': [1]})", "T.query('a == @P')"),
    "a workbook": ("import pandas", "pandas.ExcelFile"),
    "MATLAB": ("from scipy.io import whosmat as get", "get"),
    "MATLAB, through SciPy": ("import scipy.io", "scipy.io.mmread"),
    "an import inside": ("def get():\n import linecache; return linecache.getline(P, 1)", "get()"),
    "fileinput": ("from fileinput import FileInput", "list(FileInput(P))"),
    "a raw file": ("from io import FileIO", "FileIO(P).close()"),
    "a database": ("from sqlite3 import connect", "connect(':memory:').close()"),
    "a shelf": ("from shelve import DbfilenameShelf", "DbfilenameShelf"),
    "a script": ("import runpy", "runpy.run_path(P)"),
    "another program": ("from subprocess import check_output", "check_output"),
    "a file's presence": ("from os.path import exists", "exists(P)"),
    "a folder": ("from os import listdir", "listdir('.')"),
    "the environment": ("from os import environ as values", "values.get('SITE')"),
    "the command line": ("import sys", "sys.argv"),
    "piimr's reader": ("from piimr import read as get", "get"),
    "a class": ("class Get:\n def __call__(self): return list(open(P))", "Get()()"),
    "a table of helpers": ("GET = {'a': lambda: np.genfromtxt(P)}", "GET['a']()"),
    "any other library": ("import cloudpickle", "cloudpickle.dumps(1)"),
}
ONLY_COMPUTING = {
    "modes that open nothing": ("", "{'w': 1, 'a': 2}['w']"),
    "mathematics": ("import math, statistics; from math import hypot", "hypot(math.pi, 1)"),
    "containers": ("from heapq import heapify; from collections import deque", "heapify([deque])"),
    "a clock and a log": ("import time, logging", "logging.debug(time.perf_counter())"),
    "random numbers": ("from random import Random; rng = np.random.default_rng", "Random, rng"),
    "SciPy": ("from scipy.special import expit; from scipy.spatial import KDTree", "expit, KDTree"),
    "a record": ("import typing\nclass R(typing.NamedTuple): a: int", "R(1).a"),
    "a data class": (
        "from dataclasses import dataclass\n@dataclass(frozen=True)\nclass R: a: int",
        "R(1).a",
    ),
}


def heuristic_that_uses(setup, expression, path):
    scope = {"__name__": "__main__", "P": str(path), "np": np}
    exec(f"{setup}\ndef mine(instance):\n {expression}\n return instance.locations[0]", scope)
    return scope["mine"]


@pytest.mark.parametrize("way", WAYS_TO_READ)
def test_code_that_may_read_a_settings_file_never_resumes_by_itself(way, tmp_path):
    settings = tmp_path / "settings.csv"
    settings.write_text('{"w":1}')
    mine = heuristic_that_uses(*WAYS_TO_READ[way], settings)
    with warnings.catch_warnings(action="ignore", category=ResourceWarning):
        assert study(mine, tmp_path / "a.csv").error[0] == ""
    with pytest.raises(piimr.InputError, match=r"out of date.*trust=True") as refusal:
        study(mine, tmp_path / "a.csv")
    assert refusal.value.file == str(tmp_path / "a.csv")


@pytest.mark.parametrize("way", ONLY_COMPUTING)
def test_code_that_only_computes_resumes(way, tmp_path):
    mine = heuristic_that_uses(*ONLY_COMPUTING[way], "")
    first = study(mine, tmp_path / "a.csv")
    assert first.error[0] == "" and study(mine, tmp_path / "a.csv").equals(first)


def test_an_instance_with_another_attribute_is_another_instance(tmp_path):
    class Tolled(piimr.Instance):
        pass

    instance = Tolled([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
    options = {"instances": [instance], "out": tmp_path / "a.csv", "workers": 1}
    first = piimr.study(algorithms=piimr.perturb, **options)
    assert piimr.study(algorithms=piimr.perturb, **options).equals(first)
    instance.toll = 5
    with pytest.raises(piimr.InputError, match="another instance"):
        piimr.study(algorithms=piimr.perturb, **options)


def test_own_instances_may_be_added_to_but_not_changed(tmp_path):
    a, b = piimr.random_instance(3), piimr.random_instance(3, 1)
    options = {"algorithms": piimr.perturb, "out": tmp_path / "a.csv", "workers": 1}
    first = piimr.study(instances=[a], **options)
    assert piimr.study(instances=[a, b], repeats=2, **options)[:1].equals(first)
    assert piimr.study(instances=[a], **options).equals(first)
    with pytest.raises(piimr.InputError, match=r"instances\[1\]"):
        piimr.study(instances=[a, b.replace(demand=5)], **options)
    assert len(pd.read_csv(options["out"])) == 4


def test_a_run_that_was_stopped_is_run_again_under_another_limit(tmp_path):
    def slow(instance):
        time.sleep(0.2)
        instance.cost((0, 0))
        return instance.locations[0]

    assert "time limit of 0.01 s" in study(slow, tmp_path / "a.csv", stop_after=0.01).error[0]
    assert study(slow, tmp_path / "a.csv").error.tolist() == [""]
    assert len(pd.read_csv(tmp_path / "a.csv")) == 1


@pytest.fixture
def held(monkeypatch):
    """The paths that another program holds, as on Windows: they can be read but not written."""
    paths, real_open, real_replace = set(), io.open, os.replace

    def guarded_open(path, mode="r", *args, **options):
        if path in paths and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *args, **options)

    def guarded_replace(source, target):
        if target in paths:
            raise PermissionError(13, "Permission denied")
        real_replace(source, target)

    monkeypatch.setattr(io, "open", guarded_open)
    monkeypatch.setattr(os, "replace", guarded_replace)
    return paths


def test_a_file_that_is_held_open_loses_nothing(held, tmp_path, monkeypatch):
    out, append = tmp_path.resolve() / "a.csv", journal.Journal.append
    monkeypatch.setattr(journal.Journal, "append", lambda *args: (append(*args), held.add(out)))
    for count in (3, 4):
        with pytest.warns(UserWarning, match="a.unsaved.csv"):
            results = study(piimr.perturb, out, instances=count)
        assert len(pd.read_csv(out)) == 1 and len(pd.read_csv(tmp_path / "a.unsaved.csv")) == count
    held.clear()
    assert study(piimr.perturb, out, instances=4).equals(results) and len(pd.read_csv(out)) == 4
    assert [path.name for path in tmp_path.glob("*.csv")] == ["a.csv"]


def test_a_file_that_vanishes_is_written_again_and_a_bad_folder_is_refused(tmp_path, monkeypatch):
    out, append = tmp_path / "a.csv", journal.Journal.append
    monkeypatch.setattr(journal.Journal, "append", lambda *args: (out.unlink(True), append(*args)))
    assert len(study(piimr.perturb, out, instances=3)) == len(pd.read_csv(out)) == 3
    with pytest.raises(piimr.InputError, match="folder"):
        study(piimr.perturb, tmp_path / "nowhere" / "a.csv")


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize("lines", [1, 2], ids=["as workers start", "as they work"])
def test_ctrl_c_shows_no_traceback(lines, tmp_path):
    out = tmp_path / "a.csv"
    command = [sys.executable, "-m", "piimr", "study", "--workers", "2", "--out", out]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and (
            not out.exists() or out.read_bytes().count(b"\n") < lines
        ):
            time.sleep(0.02)
        time.sleep(0.2)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate()[1].decode(errors="replace")
    assert process.returncode == 130 and errors.endswith("piimr: interrupted.\n"), errors
    assert "Traceback" not in errors and "Warning" not in errors
    assert len(pd.read_csv(out)) >= lines - 1


def test_a_library_outside_site_packages_is_named_and_its_state_is_no_change(tmp_path, monkeypatch):
    """That is where `pip install --target` puts it."""
    (tmp_path / "optimiser").mkdir()
    (tmp_path / "optimiser-1.0.dist-info").mkdir()
    source = "STATE = [0]\ndef run(instance): return instance.locations[STATE[0]]"
    (tmp_path / "optimiser" / "__init__.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    optimiser = importlib.import_module("optimiser")

    def mine(instance):
        return optimiser.run(instance)

    study(mine, tmp_path / "a.csv")
    optimiser.STATE.append("a time stamp")
    with pytest.raises(piimr.InputError, match="out of date, since it uses `optimiser`"):
        study(mine, tmp_path / "a.csv")


def test_the_state_of_the_global_generators_is_no_change(tmp_path):
    setup = "from numpy.random import randn; from random import choice, random"
    mine = heuristic_that_uses(setup, "randn(), choice([1]), random()", "")
    first = study(mine, tmp_path / "a.csv")
    np.random.random(), random.random()
    assert study(mine, tmp_path / "a.csv").equals(first)


def test_a_second_study_cannot_use_the_file_until_the_first_has_ended(tmp_path):
    out, messages = tmp_path / "a.csv", []
    command = [sys.executable, "-m", "piimr", "study", "--sizes", "3", "--instances", "1"]

    def starts_another(instance):
        other = subprocess.run([*command, "--out", out], capture_output=True, text=True)
        messages.append(other.stderr)
        return instance.locations[0]

    study(starts_another, out)
    assert "Another study is writing to" in messages[0] and len(pd.read_csv(out)) == 1
    study(piimr.perturb, out)
    assert len(pd.read_csv(out)) == 2


def test_the_rows_of_two_studies_that_once_shared_a_file_are_all_kept(tmp_path):
    out = tmp_path / "a.csv"
    both = [study(piimr.perturb, None, metric=metric) for metric in ("euclidean", "manhattan")]
    pd.concat(both).to_csv(out, index=False)
    for metric in ("euclidean", "manhattan"):
        with pytest.raises(piimr.InputError, match="another metric"):
            study(piimr.perturb, out, metric=metric, trust=True)
    other = study(piimr.circle, out)
    assert sorted(pd.read_csv(out).cost) == pytest.approx(sorted(pd.concat([*both, other]).cost))


def test_a_stopped_row_stays_until_its_new_run_has_ended(tmp_path):
    def endless(instance):
        while not interrupts:
            instance.cost((0, 0))
        raise KeyboardInterrupt

    interrupts = []
    study(endless, tmp_path / "a.csv", stop_after=0.01)
    interrupts.append(True)
    with pytest.raises(KeyboardInterrupt):
        study(endless, tmp_path / "a.csv", trust=True)
    assert len(pd.read_csv(tmp_path / "a.csv")) == 1


def test_a_full_disk_is_called_that_and_the_rows_are_still_returned(tmp_path, monkeypatch):
    out, begin = tmp_path / "a.csv", journal.Journal.begin
    real_open = io.open

    def full(path, mode="r", *args, **options):
        if mode not in ("r", "rb"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real_open(path, mode, *args, **options)

    def begin_and_fill(*args):
        begin(*args)
        monkeypatch.setattr(io, "open", full)

    monkeypatch.setattr(journal.Journal, "begin", begin_and_fill)
    with pytest.warns(UserWarning, match="No space left.*not all saved") as caught:
        assert len(study(piimr.perturb, out, instances=2)) == 2
    with pytest.raises(piimr.InputError, match="No space left") as refusal:
        study(piimr.perturb, tmp_path / "b.csv")
    assert "program" not in f"{caught[0].message} {refusal.value}"
    assert caught[0].filename == __file__
