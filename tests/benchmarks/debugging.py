"""What recording costs. Run `python tests/benchmarks/debugging.py`; it takes about a minute."""

import math
import sys
import time
import tracemalloc
from collections import deque
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))
from metaheuristics import Tabu, anneal, nelder_mead, random_search, swarm

import piimr
from piimr.debugging.recording import recorder
from piimr.debugging.recording.heuristic import Heuristic
from piimr.network.given import evaluate
from piimr.network.heuristics import relocation_search
from piimr.network.problem import Problem

REPEATS = 5
SECONDS = 1.0
"""A short run is repeated for this long, since a few repeats of it are mostly noise."""


def bare_loop(instance, start):
    for _ in range(5_000):
        instance.cost(start)
    return start


def fixed_intervals(instance, start):
    intervals = instance.best_intervals(start)
    for k in range(5_000):
        instance.cost(start + k / 1e3, intervals)
    return start


def yielding_walk(instance, start):
    rng = np.random.default_rng(0)
    for _ in range(5_000):
        point = start + rng.normal(0, 10, 2)
        intervals = instance.best_intervals(point)
        yield piimr.Step(point, intervals, instance.cost(point, intervals))


def nudging(instance, start, cost):
    """For several DCs."""
    rng = np.random.default_rng(0)
    plan, least = start, cost(start)
    for _ in range(200):
        trial = plan + rng.normal(0, 3, plan.shape)
        if (trial_cost := cost(trial)) < least:
            plan, least = trial, trial_cost
    return plan


CASES = {
    "cost in a bare loop": bare_loop,
    "cost with given intervals": fixed_intervals,
    "annealing": partial(anneal, rounds=5_000),
    "tabu search": Tabu(rounds=5),
    "particle swarm": partial(swarm, rounds=500),
    "SciPy's Nelder-Mead": nelder_mead,
    "yielding the best so far": partial(random_search, rounds=5_000),
    "yielding each point": yielding_walk,
}
SEVERAL = {"3 DCs, cost in a loop": nudging, "3 DCs, relocation search": relocation_search}


def cpu_seconds(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def compare(subject, function):
    """The least CPU time of a plain run, a recording, and the checks that come after it."""
    heuristic = Heuristic(function)
    options = heuristic.options(subject, {})

    def plain():
        if heuristic.places_several or not isinstance(subject, Problem):
            result = heuristic.function(subject, **options)
        else:
            result = function(subject.instance, cost=lambda x: evaluate(subject, x).cost, **options)
        if hasattr(result, "send"):
            deque(result, maxlen=0)

    least = np.full(3, math.inf)
    until = time.monotonic() + SECONDS
    repeats = 0
    while repeats < REPEATS or time.monotonic() < until:
        repeats += 1
        runs = []
        times = [
            cpu_seconds(plain),
            cpu_seconds(
                lambda runs=runs: runs.append(recorder.record(subject, heuristic, options))
            ),
            cpu_seconds(lambda runs=runs: runs[0].flags),
        ]
        least = np.minimum(least, times)
    assert runs[0].error is None, runs[0].error
    return len(runs[0].steps), *least


def main():
    print(f"{'':28}{'n':>4}{'steps':>8}{'plain, ms':>11}{'recorded':>10}{'checked':>9}  target")
    for n in (5, 50):
        instance = piimr.random_instance(n)
        cases = [(name, function, instance) for name, function in CASES.items()]
        cases += [(name, function, Problem(instance, 3)) for name, function in SEVERAL.items()]
        for name, function, subject in cases:
            steps, plain, recorded, checked = compare(subject, function)
            ratios = f"{recorded / plain:9.2f}x{(recorded + checked) / plain:8.2f}x"
            print(f"{name:28}{n:4}{steps:8,}{1000 * plain:11.1f}{ratios}  recorded <= 2x")

    recorder.MAX_BYTES //= 5  # Tracing memory is slow, so try a fifth of the bound.
    heuristic, instance = Heuristic(partial(anneal, rounds=40_000)), piimr.random_instance(50)
    tracemalloc.start()
    run = recorder.record(instance, heuristic, heuristic.options(instance, {}), None)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    print(f"\n40,000 rounds of annealing: {peak:.0f} MB at the peak", end=" ")
    print(f"(with a bound of {recorder.MAX_BYTES / 1e6:.0f}).", *run.notes)


if __name__ == "__main__":
    main()
