"""A file that any release saved opens whole. A study also compares, plots, replays and resumes."""

import json
import shutil
from pathlib import Path

import first_heuristics
import numpy as np
import pandas as pd
import pytest
import second_heuristics
import third_heuristics
from matplotlib.figure import Figure

import piimr
from piimr.cli import main
from piimr.heuristics.alternation import alternation

HERE = Path(__file__).parent
RELEASES = {"first": first_heuristics, "second": second_heuristics, "third": third_heuristics}
STUDIES = {
    f"{folder}/{name}.csv": study
    for folder, module in RELEASES.items()
    for name, study in module.STUDIES.items()
}


@pytest.mark.parametrize(
    ("name", "has_supplier", "cost", "saving"),
    [
        ("first/with-supplier", True, 52998.093424792896, 339.7132684869939),
        ("first/no-supplier", False, 10507.932337201073, 20.69402589830861),
        ("first/bare", True, 4417.143649144609, 862.9244654001977),
        ("second/assumed-costs", False, 8886.834966347402, 55.8565873751395),
        ("third/with-origin", False, 8846.834966347402, 57.433645152224926),
    ],
)
def test_a_saved_instance_opens_whole(name, has_supplier, cost, saving, tmp_path):
    instance = piimr.read(HERE / f"{name}.json")
    for field, value in json.loads((HERE / f"{name}.json").read_text("utf-8")).items():
        if isinstance(value, dict):
            assert dict(getattr(instance, field)) == value, field
        elif field != "format":
            assert np.array_equal(getattr(instance, field), value), field
    instance.replace(names=None).save(tmp_path / "again.json")
    for each in (instance, piimr.read(tmp_path / "again.json")):
        best = piimr.solve(each)
        assert each.has_supplier is has_supplier
        assert (best.cost, piimr.Plan(best).saving) == pytest.approx((cost, saving), rel=1e-6)


@pytest.mark.parametrize(("name", "facts"), json.loads((HERE / "runs.json").read_text()).items())
def test_each_algorithm_takes_the_steps_that_it_did(name, facts):
    method = alternation if name == "alternation" else getattr(piimr, name)
    solution = method(piimr.example(facts["example"]), **facts["options"])
    assert solution.algorithm == facts["title"]
    assert solution.cost == pytest.approx(facts["cost"], rel=1e-12)
    taken = [[step.event.name, step.line] for step in solution.steps]
    assert taken[: facts["sure"]] == [step[:2] for step in facts["steps"][: facts["sure"]]]


@pytest.mark.parametrize("name", STUDIES)
def test_a_saved_study_compares_and_plots(name):
    saved = pd.read_csv(HERE / name)
    means = saved.groupby("algorithm").excess.mean()
    found = piimr.compare(saved, *means.index[:2])
    assert found.difference == pytest.approx(means.iloc[0] - means.iloc[1], abs=1e-6)
    assert piimr.plot.gaps(saved, Figure().subplots()).has_data()
    ax = piimr.plot.effort(saved, 1000, "seconds", Figure().subplots())
    assert [line.get_ydata()[-1] for line in ax.lines] == [100] * len(means)
    ax = piimr.plot.convergence(saved, Figure().subplots())
    assert not ax.lines and all("no curve" in each.get_text() for each in ax.get_legend().texts)


@pytest.mark.parametrize("name", STUDIES)
def test_a_saved_study_replays(name):
    given = STUDIES[name].keywords
    rows = pd.read_csv(HERE / name).drop_duplicates("algorithm", keep="last")
    for row in rows[rows.algorithm != "returning"].itertuples():
        view = piimr.replay(HERE / name, row.Index, given["algorithms"], given.get("instances"))
        view.close()
        assert view.show.run.costs[-1] == pytest.approx(row.cost, rel=1e-9)


def test_a_saved_row_that_ends_differently_today_replays_with_a_warning():
    """The first release took no notice of what a generator returned."""
    with pytest.warns(UserWarning, match="Another version of piimr made this row"):
        piimr.replay(HERE / "first/study-own.csv", 2, first_heuristics.OWN).close()


@pytest.mark.parametrize("name", STUDIES)
def test_a_saved_study_resumes_only_on_trust(name, tmp_path):
    out = Path(shutil.copy(HERE / name, tmp_path))
    saved = pd.read_csv(out).replace("'=shifted", "=shifted")
    kept = b"".join(out.read_bytes().splitlines(keepends=True)[:-2])
    out.write_bytes(kept)
    for changes in ({}, {"algorithms": {"another label": lambda instance: (0, 0)}}):
        with pytest.raises(piimr.InputError, match=r"another version of piimr.*trust=True"):
            STUDIES[name](out=out, **changes)
    assert out.read_bytes() == kept

    resumed = STUDIES[name](out=out, trust=True)
    assert STUDIES[name](out=out).equals(resumed)
    assert len(resumed) == len(saved) == len(pd.read_csv(out))
    resumed = saved[["n", "seed", "algorithm"]].merge(resumed)
    assert resumed.seconds[:-2].tolist() == pytest.approx(saved.seconds[:-2].tolist(), rel=1e-9)
    is_same = saved.algorithm != "returning"
    assert resumed.cost[is_same].tolist() == pytest.approx(saved.cost[is_same].tolist(), rel=1e-9)


def test_trust_does_not_put_a_first_release_row_on_another_instance(tmp_path):
    out = shutil.copy(HERE / "first/study-built-in.csv", tmp_path)
    with pytest.raises(piimr.InputError, match="another metric"):
        STUDIES["first/study-built-in.csv"](out=out, trust=True, metric="manhattan")


def test_the_command_resumes_on_trust(tmp_path, capsys):
    out = shutil.copy(HERE / "first/study-built-in.csv", tmp_path)
    command = ["study", "--sizes", "3", "--instances", "1", "--workers", "1", "--out", out]
    assert main(command) == 2 and "add --trust" in capsys.readouterr().err
    assert main([*command, "--trust"]) == 0 and len(pd.read_csv(out)) == 12 + 2
