"""Notebook 13's story, and right and wrong answers to its exercises."""

import ast
import re
from functools import partial

import nbformat
import numpy as np
import pytest
from helpers import ROOT

import piimr
from piimr.lessons import check

CELLS = nbformat.read(ROOT / "notebooks/13_own_costs.ipynb", as_version=4).cells
START = 20, 40


def notebook(*changes):
    """What the notebook defines. `changes` are pairs of an old text and its replacement."""
    nodes = [node for c in CELLS if c.cell_type == "code" for node in ast.parse(c.source).body]
    source = "\n".join(ast.unparse(n) for n in nodes if not isinstance(n, ast.Expr | ast.With))
    source = re.sub(r"(?m)^ax = .*", "", source)  # The tests need no pictures.
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    names = {"__name__": "__main__"}
    exec(source, names)
    return names


def test_perturb_is_stuck_on_the_shore_and_the_edited_one_gets_round():
    names = notebook()
    instance, best = names["with_lake"], names["best"]
    for heuristic in (piimr.perturb, names["my_perturb"]):
        stuck = heuristic(instance, start=START)
        assert np.linalg.norm(stuck.location - (60, 38)) == pytest.approx(18, abs=0.01)
        assert stuck.cost > 1.02 * best.cost and np.linalg.norm(stuck.location - best.location) > 30
    assert names["our_perturb"](instance, START).cost == pytest.approx(best.cost, rel=1e-5)


@pytest.mark.parametrize(
    "changes",
    [
        ("distance += step", "distance *= 2"),
        ("np.arange(0, 360, 15)", "np.arange(0, 360, 5)"),
        ("cheaper_probes[0]", "probes[changes.argmin()]"),
        ("distance = step", "distance = 40", "< 40", "> 3", "distance += step", "distance /= 2"),
    ],
)
def test_other_ways_round_the_lakes_pass(changes):
    assert check("13.3", notebook(*changes)["our_perturb"])


@pytest.mark.parametrize("step", [5, 10, 15, 20, 25, 30, 35, 40])
def test_no_single_probe_distance_passes(step):
    assert "short and long" in check("13.3", partial(notebook()["my_perturb"], step=step)).remark


def test_the_hint_opens_the_run_that_is_stuck():
    names = notebook()
    remark = check("13.3", names["my_perturb"]).remark
    view = eval(remark.splitlines()[-1].strip("`"), names)
    assert f"ends {100 * (view.show.run.costs[-1] / view.show.best.cost - 1):.2f}% above" in remark
    view.close()


@pytest.mark.parametrize(
    ("exercise", "name", "changes", "hint"),
    [
        ("13.1", "our_hotel", ("300 / intervals", "300"), "Divide it by the interval"),
        ("13.1", "our_hotel", ("lengths > 40", "lengths >= 40"), "lengths > 40"),
        ("13.2", "our_rent", ("100 * distances, 0)", "100 * distances, -1e9)"), "below 0"),
        ("13.2", "our_rent", ("(60, 30), axis=1", "(60, 30)"), "each point"),
    ],
)
def test_a_mistake_in_a_cost_gets_its_hint(exercise, name, changes, hint):
    verdict = check(exercise, notebook(*changes)[name])
    assert not verdict and hint in verdict.remark
