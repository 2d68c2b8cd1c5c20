"""Studies, and the stored results of the experiments."""

import multiprocessing
import os
import sys
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import piimr
from piimr.cli import main
from piimr.experiments import designs, summaries


def quiet(*args, **options):
    return piimr.study(*args, **{"progress": False, "workers": 1} | options).drop(columns="seconds")


def local_heuristic():
    """It cannot be imported by name, like a function defined in a cell."""

    def stay(instance, start):
        if instance.n == 3:
            raise ZeroDivisionError("line one,\nline two")
        yield piimr.Step(start, instance.best_intervals(start), instance.cost(start))

    return stay


ARGUMENTS = (
    [3, 8],
    7,
    {"=stay": local_heuristic(), "far": partial(piimr.perturb, step=5, start=None)},
)


CELL = """
import random, time
import numpy as np
from numpy.random import normal
from random import gauss

def walk(instance, start, draw):
    for _ in range(10):
        time.sleep(0.0005)  # This lets another thread run.
        start = min([start, start + [draw(0, 9), draw(0, 9)]], key=instance.cost)
    return start

WALKS = {
    "NumPy's": lambda instance, start: walk(instance, start, np.random.normal),
    "Python's": lambda instance, start: walk(instance, start, random.gauss),
    "NumPy's, imported": lambda instance, start: walk(instance, start, normal),
    "Python's, imported": lambda instance, start: walk(instance, start, gauss),
    "rng": lambda instance, start, rng: walk(instance, start, rng.normal),
}
"""
exec(CELL, cell := {"__name__": "__main__"})
RANDOM = [3], 12, {label: partial(each, start=np.zeros(2)) for label, each in cell["WALKS"].items()}


def test_rows_match_direct_calls():
    row = quiet([8], 1, [piimr.circle], seed=4, ranges={"distance_cost": (5, 9)}).iloc[0]
    instance = piimr.random_instance(8, row.instance, distance_cost=(5, 9))
    start = piimr.iterative_relaxed(instance, seed=row.seed).location
    assert row.cost == piimr.circle(instance, start=start, seed=row.seed).cost
    assert row.optimum == piimr.solve(instance).cost
    assert row.gap == pytest.approx(100 * (row.cost / piimr.solve(instance, "relaxed").cost - 1))


def test_a_failing_run_is_recorded_and_the_rest_go_on():
    results = quiet(*ARGUMENTS)
    failed = results[results.error != ""]
    assert len(results) == 28 and len(failed) == 7 == results.cost.isna().sum()
    assert set(failed.error) == {"ZeroDivisionError: line one, line two"}


def test_a_false_cost_is_an_error():
    def cheat(instance):
        yield piimr.Step((0, 0), np.ones(instance.n + 1), 1)

    assert "but Z is" in quiet([3], 1, cheat).error[0]


def test_results_do_not_depend_on_who_does_the_work():
    arguments = [3, 8], 6, ARGUMENTS[2] | RANDOM[2]
    expected = quiet(*arguments)
    assert not expected.error[expected.n == 8].any()
    pd.testing.assert_frame_equal(quiet(*arguments, workers=2), expected, check_exact=True)
    spawn = multiprocessing.get_context("spawn")
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with pool:
            pd.testing.assert_frame_equal(
                quiet(*arguments, executor=pool), expected, check_exact=True
            )


def test_with_no_threads_or_processes_a_study_runs_in_the_kernel(monkeypatch, tmp_path):
    def refuse(*args):
        raise RuntimeError("can't start new thread")

    expected = quiet(*ARGUMENTS)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setitem(sys.modules, "loky", None)
    with warnings.catch_warnings(action="error"):
        results = quiet(*ARGUMENTS, workers=None, progress=True, out=tmp_path / "a.csv")
    pd.testing.assert_frame_equal(results, expected, check_exact=True)


def test_a_dask_cluster_on_loopback():
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=4, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        for arguments in (ARGUMENTS, RANDOM):
            results = quiet(*arguments, executor=client.get_executor())
            pd.testing.assert_frame_equal(results, quiet(*arguments), check_exact=True)


@pytest.mark.parametrize("kept", [0, 10, 500, -3, None])
def test_a_file_cut_anywhere_resumes_to_the_same_result(kept, tmp_path):
    out = tmp_path / "study.csv"
    expected = quiet(*ARGUMENTS, out=out)
    out.write_bytes(out.read_bytes()[:kept])
    pd.testing.assert_frame_equal(quiet(*ARGUMENTS, out=out), expected, check_exact=True)
    assert len(pd.read_csv(out)) == len(expected) and ",=stay" not in out.read_text()


def test_an_interrupt_keeps_finished_runs_and_none_is_repeated(tmp_path):
    calls = []

    def counted(instance):
        calls.append(instance)
        if len(calls) == 4:
            raise KeyboardInterrupt
        return piimr.perturb(instance)

    with pytest.raises(KeyboardInterrupt):
        quiet([5], 6, counted, out=tmp_path / "a.csv")
    assert len(pd.read_csv(tmp_path / "a.csv")) == 3
    assert len(quiet([5], 6, counted, out=tmp_path / "a.csv")) == 6 == len(calls) - 1


def test_a_run_that_kills_its_worker_is_recorded():
    def fatal(instance, seed):
        if seed == 1:
            os._exit(1)
        return piimr.perturb(instance)

    results = quiet([3], 3, [piimr.perturb, fatal], workers=2)
    assert ["died" in error for error in results.error] == [False, False, False, True, False, False]


def test_a_changed_closure_cannot_resume(tmp_path):
    def with_step(step):
        return lambda instance: piimr.perturb(instance, step)

    for _ in range(2):
        quiet([3], 1, with_step(1), out=tmp_path / "a.csv")
    with pytest.raises(piimr.InputError, match="code"):
        quiet([3], 1, with_step(2), out=tmp_path / "a.csv")


@pytest.mark.parametrize(
    "options",
    [{"algorithms": partial(piimr.perturb, lamda=3)}, {"ranges": {"metric": 1}}, {"out": "a.xlsx"}],
)
def test_a_bad_design_is_refused_at_once(options):
    with pytest.raises(piimr.InputError, match=r"lamda|metric|\.csv"):
        quiet([3], 1, **options)


def test_another_studys_file_is_refused_and_left_alone(tmp_path):
    quiet([3], 1, piimr.perturb, out=tmp_path / "a.csv")
    (tmp_path / "b.csv").write_text("my,own\ndata,here")
    for name, cause in (("a.csv", "another metric"), ("b.csv", "not a study")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(piimr.InputError, match=cause):
            quiet([3], 1, piimr.perturb, metric="manhattan", out=tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize("name", designs.EXPERIMENTS)
def test_a_sample_of_the_stored_rows_recomputes(name):
    stored, rng = designs.stored(name), np.random.default_rng(0)
    assert not stored.error.any()
    for labels, arguments in designs.EXPERIMENTS[name]:
        part = stored[(stored[list(labels)] == pd.Series(labels, dtype=object)).all(axis=1)]
        assert part.seed.nunique() == arguments.get("instances", 500)
        seed = int(rng.choice(part.seed))
        old = part[part.seed == seed]
        drawn = partial(
            piimr.random_instance, seed=seed, metric=labels.get("metric", "sqeuclidean")
        )
        fresh = pd.concat(
            quiet(
                instances=drawn(n, **arguments.get("ranges", {})),
                algorithms=arguments["algorithms"],
                seed=seed,
            )
            for n in old.n.unique()
        )
        assert fresh.algorithm.tolist() == old.algorithm.tolist()
        columns = ["n", "cost", "bound", "optimum"]
        np.testing.assert_allclose(fresh[columns], old[columns], rtol=1e-8)


def test_the_heuristics_means_are_near_the_published_ones():
    table = summaries.gaps(designs.stored("table11")).loc[designs.HEURISTICS]
    assert (
        len(table) == 12 and (table.measured["mean"] - table.published["mean"]).abs().max() < 0.25
    )


def test_the_command_prints_table_11_and_writes_every_experiment(capsys, tmp_path):
    small = ["study", "--sizes", "5", "--instances", "1", "--workers", "1"]
    assert main(small) == 0
    (line,) = (row for row in capsys.readouterr().out.splitlines()[:9] if row.startswith("Perturb"))
    measured = f"{quiet([5], 1, piimr.perturb).gap[0]:.2f}"
    assert line.split()[1:] == ["5", *[measured] * 3, "0.02", "1.69", "4.14"]
    assert main([*small, "--all", str(tmp_path)]) == 0
    assert {path.name for path in tmp_path.iterdir()} == {
        f"{n}.csv.gz" for n in designs.EXPERIMENTS
    }


def test_the_command_names_its_flags_and_leaves_a_foreign_file_alone(capsys, tmp_path):
    assert main(["study", "--workers", "0"]) == 2
    assert "--workers is 0" in capsys.readouterr().err
    (tmp_path / "stores.csv").write_text("name,x,y")
    assert main(["study", "--out", str(tmp_path / "stores.csv")]) == 2
    assert (tmp_path / "stores.csv").read_text() == "name,x,y"


def test_a_mean_over_sizes_is_rounded_only_once():
    gaps = {"n": [5, 20, 35], "gap": [1.0004, 1.0004, 1.0009], "algorithm": "Perturb"}
    rows = pd.DataFrame(gaps).assign(metric="euclidean", optimum=1.0, bound=1.0, excess=0.0)
    assert summaries.by_metric(rows).gap.item() == 1.001
