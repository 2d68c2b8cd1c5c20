"""Rows that an earlier release judged wrongly are not kept or replayed in silence."""

import math
import warnings

import pandas as pd
import pytest
from scipy.optimize import minimize

import piimr
from piimr.core.text import money
from piimr.debugging.one_dc import answers
from piimr.experiments.old_verdicts import failed_for_rounding


def in_cents(instance, start):
    return start, round(instance.cost(start), 2)


def scaled(instance, start):
    return minimize(lambda u: instance.cost(100 * u), start / 100, options={"maxiter": 2})


def unscaled(instance):
    return minimize(instance.cost, (0, 0), method="Nelder-Mead", options={"maxiter": 2})


def run(algorithm, out):
    return piimr.study([3], 2, algorithm, out=out, workers=1, progress=False)


def test_a_rounded_cost_that_was_failed_is_run_again(tmp_path):
    out = tmp_path / "runs.csv"
    right = run(in_cents, out)
    errors = [f"The step says {money(cost)}, but Z is {money(cost)}." for cost in right.cost]
    old = right.assign(cost=math.nan, gap=math.nan, excess=math.nan, error=errors, evaluations=1)
    old.to_csv(out, index=False, na_rep="nan")
    with pytest.warns(UserWarning, match="row of the study is wrong.*rounded"):
        piimr.replay(out, 0).close()
    with pytest.warns(UserWarning, match="2 runs of in_cents will be redone.*rounded"):
        assert run(in_cents, out).cost.tolist() == right.cost.tolist()
    assert pd.read_csv(out).error.isna().all()


def test_a_scaled_x_that_was_accepted_is_run_again(tmp_path, monkeypatch):
    out = tmp_path / "runs.csv"
    with monkeypatch.context() as patch:
        patch.setattr(answers, "optimiser_cost", lambda result: None)
        patch.setattr(answers, "_is_not_a_location", lambda *_: False)
        assert (run(scaled, out).error == "").all()
    with pytest.warns(UserWarning, match="row of the study is wrong.*SciPy's x"):
        piimr.replay(out, 1).close()
    with pytest.warns(UserWarning, match="2 runs of scaled will be redone.*SciPy's x"):
        assert run(scaled, out).error.str.contains("fun =").all()


def test_a_poor_but_true_row_is_kept(tmp_path):
    first = run(unscaled, tmp_path / "runs.csv")
    assert first.excess.min() > 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pd.testing.assert_frame_equal(run(unscaled, tmp_path / "runs.csv"), first)


@pytest.mark.parametrize(
    ("said", "is_false"), [("45,281.41", True), ("45,281.00", True), ("45,279.00", False)]
)
def test_only_a_right_cost_counts_as_a_false_verdict(said, is_false):
    row = {"error": f"The step says {said}, but Z is 45,281.41."}
    assert failed_for_rounding(row) is is_false
