"""Recording any callable: its steps, answer, locals, source and effort."""

import functools
import itertools
import random
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import case, z
from metaheuristics import Tabu, anneal, evolution, nelder_mead, random_search, swarm
from scipy import optimize

import piimr
from piimr import Event, Step
from piimr.core.model.steps import Sweep
from piimr.debugging.one_dc.probes import Cloud
from piimr.debugging.reading.option_values import option_values
from piimr.debugging.recording import recorder
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.running.copying import copier
from piimr.network.problem import Problem

FIVE = piimr.example("stops-early")
X = np.array([60.0, 50.0])
T = FIVE.best_intervals(X)


def recorded(function, instance=FIVE, stop_after=60, seed=0, **options):
    heuristic = Heuristic(function)
    return recorder.record(
        instance, heuristic, heuristic.options(instance, options, seed), stop_after
    )


def at(x, event=Event.MOVE, **more):
    return Step(x, FIVE.best_intervals(x), FIVE.cost(x), "", event, **more)


def source(run, line):
    return run.heuristic.code[line - 1].strip()


ANSWERS = {
    "array": X,
    "tuple": (60, 50),
    "pair": (X, T),
    "with its cost": (X, FIVE.cost(X)),
    "triple": [X, T, FIVE.cost(X)],
    "step": at(X),
    "scipy": optimize.OptimizeResult(x=X, fun=FIVE.cost(X)),
    "solution": piimr.Solution(FIVE, "mine", X, T, FIVE.cost(X), None, ""),
}


@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
def test_every_form_of_answer_counts_also_after_yields(answer):
    def yielding(instance):
        yield at(X + 5)
        return answer

    for function, length in ((lambda instance: answer, 1), (yielding, 2)):
        run = recorded(function)
        assert (run.error, run.flags, len(run.steps)) == (None, [], length)
        assert run.locations[-1].tolist() == [60, 50]
        assert run.costs[-1] == pytest.approx(z(FIVE, X, T))


@pytest.mark.parametrize("answer", [None, 3.5, "ab", (1, 2, 3), (X, [1, 1]), {"x": X}, [], X[None]])
def test_what_is_no_answer_is_refused(answer):
    assert "return a location" in recorded(lambda instance: answer).error


def test_a_stray_return_value_after_yields_gets_a_note():
    def counts(instance):
        yield at(X)
        return 7

    run = recorded(counts)
    assert run.error is None and len(run.steps) == 1 and "last step stands" in run.notes[0]


def test_a_bad_answer_is_flagged_and_fails_an_attempt():
    for answer, kind in (((np.nan, 0), "invalid"), ((X, 5.0), "cost is not Z")):
        heuristic = Heuristic(lambda instance, answer=answer: answer)
        assert [flag.kind for flag in recorded(heuristic.function).flags] == [kind]
        outcome = heuristic.attempt(FIVE, {})
        assert outcome.error and outcome.answer is None and np.isnan(outcome.cost)


def test_each_of_scipys_evaluations_is_a_step():
    start = FIVE.random_location(0)
    expected, run = nelder_mead(FIVE, start), recorded(nelder_mead)
    assert len(run.steps) == expected.nfev + 1 and run.evaluations[-1] == expected.nfev
    assert run.costs[-1] == expected.fun and run.locations[0].tolist() == start.tolist()
    assert run.variables["simplex"].values[-2].shape == (3, 2)
    assert "minimize" in source(run, run.steps[3].line)


@pytest.mark.parametrize(
    "function",
    [
        functools.partial(anneal, rounds=400),
        random_search,
        Tabu(),
        Tabu().__call__,
        swarm,
        evolution,
    ],
)
def test_correct_heuristics_have_true_steps_and_no_flags(function):
    run = recorded(function)
    assert (run.error, run.flags, run.notes) == (None, [], []) and len(run.steps) > 40
    for step in run.steps[::7]:
        assert step.cost == pytest.approx(z(FIVE, step.location, step.intervals))
    assert run.best.tolist() == np.minimum.accumulate(run.costs).tolist()
    assert sum(run.counts.values()) == len(run.steps) and (np.diff(run.seconds) >= 0).all()
    outcome = run.heuristic.attempt(FIVE, run.heuristic.options(FIVE, {}))
    assert outcome[1:4] == (run.costs[-1], len(run.steps), run.evaluations[-1])


def test_the_global_generator_is_seeded_for_a_run_and_put_back():
    before = np.random.get_state()[1].tolist()
    first, again, other = (recorded(evolution, seed=seed) for seed in (1, 1, 2))
    assert first.first_difference(again) is None and first.first_difference(other) == (0, 0)
    assert np.random.get_state()[1].tolist() == before


@pytest.mark.parametrize("generator", [random, np.random], ids=["Python", "NumPy"])
@pytest.mark.parametrize("subject", [FIVE, Problem(FIVE, 2)], ids=["one DC", "several"])
@pytest.mark.parametrize("fails", [False, True])
def test_each_global_generator_goes_on_as_if_there_had_been_no_run(generator, subject, fails):
    drawn = []

    def draws(instance):
        drawn.append(generator.random())
        return 1 / 0 if fails else X

    generator.seed(99)
    expected = [generator.random() for _ in range(3)]
    generator.seed(99)
    for seed, upcoming in zip((1, 1, 2), expected, strict=True):
        recorded(draws, subject, seed=seed)
        assert generator.random() == upcoming
    assert drawn[0] == drawn[1] != drawn[2]


def test_short_rows_of_numbers_are_watched():
    def breed(instance):
        genes, bits, history, long = np.arange(5), [True, False, True], [], np.zeros(65)
        for k in range(3):
            genes[k] = 9
            history.append(instance.cost(X + k))
        return X if bits and len(long) else None

    run = recorded(breed)
    assert [step.watch["genes"].tolist() for step in run.steps[:2]] == [
        [9, 1, 2, 3, 4],
        [9, 9, 2, 3, 4],
    ]
    assert run.steps[0].watch["bits"].tolist() == [1, 0, 1] and "long" not in run.variables
    kind, _, values = run.variables["history"]
    assert kind == "numbers" and values[1].tolist() == run.costs[:2].tolist()
    assert "genes" in run.changed(1) and "bits" not in run.changed(1)


def test_a_batch_is_a_cloud_and_counts_each_point():
    run = recorded(swarm, rounds=3)
    assert run.evaluations.tolist() == [20, 40, 60, 80, 80]
    for step in run.steps[:-1]:
        assert isinstance(step.geometry, Cloud) and step.cost == step.geometry.costs.min()
        assert step.watch["particles"].tolist() == step.geometry.points.tolist()


def test_finding_a_solution_and_evaluating_it_is_one_step():
    def alternate(instance):
        intervals = instance.best_intervals(X)
        instance.cost(X, intervals)
        return instance.best_location(intervals)

    run = recorded(alternate)
    assert run.evaluations_seen.tolist() == [1, 1, 1] and run.locations[0].tolist() == [60, 50]
    assert run.costs[1] == pytest.approx(z(FIVE, run.locations[1], T))


def test_built_in_algorithms_are_counted_by_the_same_rule():
    run = recorded(piimr.perturb, angle=30)
    sweeps = run.landmarks["sweep"]
    assert (np.diff(run.evaluations)[np.subtract(sweeps, 1)] == 12).all() and sweeps
    search = recorded(piimr.local_search)
    assert np.diff(search.evaluations)[search.landmarks["sweep"][0] - 1] == 2 * (FIVE.n + 1)
    proof = recorded(piimr.solve)  # Each corner of a cell is one evaluation.
    cells = [len(step.geometry.bounds) for step in proof.steps if step.event is Event.SWEEP]
    assert proof.evaluations[-1] > 4 * max(cells)
    wrapped = recorded(lambda instance: piimr.perturb(instance, angle=30))
    assert wrapped.evaluations.tolist() == run.evaluations.tolist()
    assert wrapped.first_difference(run) is None


def test_locals_are_kept_with_their_changes():
    run = recorded(anneal, rounds=50, cooling=0.9)
    first = 0.02 * run.costs[0]
    np.testing.assert_allclose(run.series("temperature")[1:-1], first * 0.9 ** np.arange(50))
    assert np.isnan(run.series("temperature")[0]) and run.variables["trial"].kind == "point"
    assert {"trial", "temperature"} <= set(run.changed(5)) and "cooling" not in run.changed(5)
    assert run.first(lambda step: step.watch["temperature"] < first / 2) == 8
    assert run.first(lambda step: step.cost < 0) is None
    with pytest.raises(KeyError, match="temprature"):
        run.first(lambda step: step.watch["temprature"] < 1)
    assert recorded(Tabu(tenure=2)).steps[3].watch["self.tenure"] == 2


def test_watched_values_are_copied_as_they_were():
    def watched(instance):
        crowd = [[0, 0], [1, 1], [2, 2]]
        for k in range(2):
            crowd[0][0] = k
            yield at(X + k, watch={"crowd": crowd, "phase": f"p{k}", "k": 10 * k})

    first, second = (step.watch for step in recorded(watched).steps)
    assert (first["crowd"][0, 0], second["crowd"][0, 0]) == (0, 1)
    assert (second["phase"], second["k"]) == ("p1", 10)


@pytest.mark.parametrize("geometry", [np.zeros((3, 2)), "circle", Sweep(X, 1, [0], X, None, 0)])
def test_geometry_that_cannot_be_drawn_gets_a_message(geometry):
    run = recorded(lambda instance: [at(X, geometry=geometry)] * 2)
    assert run.steps[0].geometry is None and ["cannot be drawn" in n for n in run.remarks] == [True]


@pytest.mark.parametrize(
    "algorithm", [piimr.perturb, piimr.circle, piimr.local_search, piimr.solve]
)
def test_our_own_geometry_passes_through_a_users_generator(algorithm):
    run = recorded(lambda instance: (yield from algorithm.steps(instance)), case("table10-5"))
    assert run.remarks == () and any(step.geometry for step in run.steps) and run.flags == []


def divide(size):
    return 1 / size


class Shrinker:
    def __call__(self, instance):
        for size in (2, 1, 0):
            self.probe(instance, size)

    def probe(self, instance, size):
        return instance.cost(X * divide(size))


def test_the_source_of_an_object_and_its_helpers_has_the_lines():
    run = recorded(Shrinker())
    definitions = [line for line in run.heuristic.code if line.startswith("def ")]
    assert [line[4:9] for line in definitions] == ["__cal", "probe", "divid"]
    assert source(run, run.steps[0].line).startswith("return instance.cost")
    assert source(run, run.error_line) == "return 1 / size" and "ZeroDivision" in run.error


@pytest.mark.parametrize(
    ("shifts", "flagged"),
    [
        ([0, 0, 0, 0, 0], []),
        ([0, 0, 1, 0, 2, 3], []),
        ([5, 0, 1, 0, 1], [3]),
        ([0, 1, 0, 2] * 3, [4]),
        ([0, 0, 1, 1] * 3, [4]),
        ([0, 1] * 4 + [2], []),
    ],
)
def test_only_a_cycle_is_a_repeated_state(shifts, flagged):
    flags = recorded(lambda instance: [at(X + shift) for shift in shifts]).flags
    assert [flag[:2] for flag in flags] == [(step, "repeated state") for step in flagged]


def test_only_the_answer_must_be_in_the_hull():
    assert recorded(lambda instance: [at((-500, 0)), at(X)]).flags == []
    assert recorded(lambda instance: (-500, 0)).flags[0].kind == "outside the hull"


def test_a_look_is_a_probe_and_never_the_answer():
    run = recorded(lambda instance: [at(X), at(X + 1, Event.LOOK), at(X + 2), at(X, Event.LOOK)])
    assert run.is_probe.tolist() == [False, True, False, True, False]
    assert run.locations[-1].tolist() == (X + 2).tolist() and run.steps[-1].event is Event.DONE
    assert not recorded(piimr.perturb).is_probe.any()  # Its looks carry the DC's own state.


@pytest.mark.parametrize("copied", [lambda function: function, lambda f: copier(f)()])
def test_a_comprehension_hides_no_local(copied):
    def shadowed(instance, y=3):
        costs = []
        for x in (7, 8):
            costs += [instance.cost(X + x + y) for x in range(2) for y in [0]]
            costs += [instance.cost(X + k) for k in [x]]
        return X + y

    run = recorded(copied(shadowed))
    assert run.series("x")[:6].tolist() == [7, 7, 7, 8, 8, 8] and (run.series("y")[:6] == 3).all()
    assert run.series("<listcomp>.x")[:2].tolist() == [0, 1] and run.series("k")[2] == 7


def test_a_librarys_attributes_of_self_are_left_out():
    class Mine(optimize.Bounds):
        def __call__(self, instance):
            self.tries = 3
            return min(instance.locations, key=instance.cost) + 0 * self.lb

    assert set(recorded(Mine([0, 0], [9, 9])).variables) == {"self.tries", "self.lb"}


def test_a_package_is_a_library_wherever_it_is_installed(tmp_path, monkeypatch):
    (tmp_path / "climber-1.0.dist-info").mkdir()
    (tmp_path / "climber.py").write_text("def climb(f, x):\n    sigma = 3\n    return f(x)\n")
    monkeypatch.syspath_prepend(tmp_path)
    from climber import climb

    def mine(instance, reach=2):
        return X, climb(instance.cost, X)

    assert list(recorded(mine).variables) == ["reach"]


def test_a_parameter_called_rng_gets_a_new_seeded_generator_for_each_run():
    def numpys(instance, rng):
        return X + rng.normal(size=2)

    def pythons(instance, rng=random):
        return X + rng.gauss(0, 1)

    for function in (numpys, pythons):
        heuristic = Heuristic(function)
        same, other = (heuristic.options(FIVE, {}, seed) for seed in (1, 2))
        costs = [heuristic.attempt(FIVE, options).cost for options in (same, same, other)]
        assert costs[0] == costs[1] != costs[2] and heuristic.missing(FIVE, same) == []


def test_runs_in_threads_draw_what_they_would_alone():
    def draws(instance):
        point = X.copy()
        for _ in range(5):
            time.sleep(0.001)
            point += np.random.random(2) + random.random()
        return point

    def cost(seed):
        return recorded(draws, seed=seed).costs[-1]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cost, range(8))) == list(map(cost, range(8)))


def test_another_thread_that_draws_does_not_change_a_run():
    def draws(instance, disturbed):
        if disturbed:
            with ThreadPoolExecutor(1) as pool:
                pool.submit(lambda: random.sample(range(9), 3)).result()
        return X + random.random()

    alone, disturbed = (recorded(draws, disturbed=each).costs[-1] for each in (False, True))
    assert alone == disturbed and type(random) is type(sys)


def test_an_answer_worse_than_a_feasible_step_is_pointed_out():
    good = piimr.solve(FIVE).location

    def forgetful(instance, points):
        instance.cost(good, instance.best_intervals(good, "relaxed"))
        for point in points:
            instance.cost(point)
        return X

    run = recorded(forgetful, points=[X, good])
    assert run.better_step == 2 and "worse than step 2" in run.notes[0]
    assert recorded(forgetful, points=[X]).better_step is None


def test_two_versions_differ_first_where_they_part():
    short, long, hot = (
        recorded(anneal, **options)
        for options in ({"rounds": 50}, {"rounds": 60}, {"rounds": 50, "cooling": 0.5})
    )
    assert short.first_difference(long) == (51, 51)
    parted = np.flatnonzero(short.costs != hot.costs)[0]
    assert short.first_difference(hot) == (parted, parted) and parted > 1


def spin():
    while True:
        pass


class Spinner:
    def __call__(self, instance):
        instance.cost(X)
        spin()


def stubborn(instance):
    while True:
        try:
            spin()
        except BaseException:
            continue


def endless(instance):
    yield from itertools.repeat(at(X))


@pytest.mark.parametrize(
    "function",
    [
        Spinner(),
        stubborn,
        endless,
        lambda instance: optimize.brute(lambda x: 0, [(0, 1)] * 4, Ns=25),
    ],
)
def test_any_loop_is_stopped_also_off_the_main_thread(function):
    runs, tracer = [recorded(function, stop_after=0.05)], sys.gettrace()
    thread = threading.Thread(target=lambda: runs.append(recorded(function, stop_after=0.05)))
    thread.daemon = True
    thread.start()
    thread.join(60)
    assert [run.ending for run in runs] == ["time limit"] * 2 and "0.05 s" in runs[0].error
    assert sys.gettrace() is tracer


def test_a_long_record_is_thinned_but_keeps_what_matters(monkeypatch):
    def noisy(instance):
        rng = np.random.default_rng(0)
        for k in range(3000):
            x = X + rng.normal(0, 3, 2)
            yield Step(x, T, instance.cost(x, T) + (k == 777))

    whole = recorded(noisy)
    monkeypatch.setattr(recorder, "MAX_BYTES", 400_000)
    thin = recorded(noisy)
    assert len(thin.steps) < 500 and thin.counts == whole.counts == {Event.MOVE: 3000}
    assert "of 3,000 steps were kept" in thin.notes[0] and "sample" not in thin.notes[0]
    for kind in ("improvement", "flag"):
        assert thin.numbers[thin.landmarks[kind]].tolist() == whole.landmarks[kind] != []
    assert thin.numbers[[0, -1]].tolist() == [0, 2999]
    assert thin.costs.tolist() == whole.costs[thin.numbers].tolist()
    assert thin.first_difference(whole) is None


def test_memory_is_bounded_even_if_every_step_is_flagged(monkeypatch):
    monkeypatch.setattr(recorder, "MAX_BYTES", 100_000)
    run = recorded(lambda instance: (Step(X + k / 1e3, T, 1) for k in range(1000)))
    assert len(run.steps) < 150 and "a sample of" in run.notes[0]


def test_progress_is_reported(monkeypatch):
    monkeypatch.setattr(recorder, "REPORT_EVERY", -1)
    reports = []
    run = recorder.record(FIVE, Heuristic(swarm), {"rounds": 2}, progress=reports.append)
    assert [report[:2] for report in reports] == [(1, 20), (2, 40), (3, 60), (4, 60)]
    assert reports[-1].best == run.best[-1]


@pytest.mark.parametrize(
    ("name", "default", "low", "high"),
    [
        ("cooling", 0.9995, 0.95, 0.999995),
        ("cooling", 0.95, 0.5, 0.9995),
        ("inertia", 0.72, 0, 1),
        ("growth", 1.01, 1.0001, 2),
        ("reach", 15.0, 0.15, 1500),
        ("rounds", 20_000, 200, 200_000),
        ("shift", -2.0, -200, 200),
        ("offset", -3, -12, 12),
    ],
)
def test_options_get_sensible_ranges(name, default, low, high):
    values = option_values(name, default)
    assert (values[0], values[-1]) == (low, high) and default in values and len(values) > 15
    assert values == sorted(set(values)) and {type(value) for value in values} == {type(default)}
