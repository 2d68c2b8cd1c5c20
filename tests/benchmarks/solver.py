"""The solver, the heuristics and the study, timed in one run.

    python tests/benchmarks/solver.py [--scip] [--study]

--scip needs the scip extra. It and --study each add a few minutes.
"""

import argparse
import functools
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

import piimr
from piimr.core import interval_bounds
from piimr.core.model.lots import doublings

PEAK = """
import piimr, tracemalloc
tracemalloc.start()
piimr.solve(piimr.random_instance(100_000, metric={!r}))
print(tracemalloc.get_traced_memory()[1] / 1e6)
"""


def timed(function, *args, **options):
    began = time.perf_counter()
    result = function(*args, **options)
    return time.perf_counter() - began, result


def median_time(function, n, count, metric="sqeuclidean"):
    """Each call gets a new instance, so that nothing is cached."""
    function(piimr.random_instance(5))
    return statistics.median(
        timed(function, piimr.random_instance(n, s, metric))[0] for s in range(count)
    )


def evolve(instance, **options):
    """Differential evolution over X, with piimr's lot sizing and no input checks."""

    def cost(x):
        setup = instance.setup_for(instance.space.distances(x))
        return instance.lots.cost(setup, instance.lots.power_of_two(setup))

    return differential_evolution(cost, instance.space.box.T, rng=0, **options).fun


def scip(instance):
    """The mixed-integer cone formulation: one binary for each interval that Theorem 6 allows."""
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    x, y = (model.addVar(lb=low, ub=high) for low, high in instance.space.box.T)
    intervals, terms = [], []
    for i, (lower, upper) in enumerate(zip(*interval_bounds(instance), strict=True)):
        picks = {t: model.addVar(vtype="B") for t in doublings(lower, upper)}
        interval, travel, covered = model.addVar(lb=lower, ub=upper), model.addVar(), model.addVar()
        dx, dy = model.addVar(lb=None), model.addVar(lb=None)
        intervals.append(interval)
        model.addCons(quicksum(picks.values()) == 1)
        model.addCons(interval == quicksum(t * pick for t, pick in picks.items()))
        model.addCons(dx == x - instance.locations[i, 0])
        model.addCons(dy == y - instance.locations[i, 1])
        model.addCons(dx * dx + dy * dy <= travel * interval)
        model.addCons(covered >= interval)
        model.addCons(covered >= intervals[0])
        terms += [instance.fixed_cost[i] / t * pick for t, pick in picks.items()]
        terms += [instance.distance_cost[i] * travel, instance.lots.echelon[i] * interval]
        terms.append(instance.lots.central[i] * covered)
    model.setObjective(quicksum(terms))
    model.setParam("limits/gap", 1e-9)
    model.setParam("limits/time", 120)
    model.optimize()
    print(f"  SCIP ends with status {model.getStatus()}")
    return model.getObjVal()


def against(name, rival, count):
    ours, theirs, errors = [], [], []
    for seed in range(count):
        runs = [timed(piimr.solve, piimr.random_instance(50, seed)) for _ in range(3)]
        seconds, cost = timed(rival, piimr.random_instance(50, seed))
        ours.append(statistics.median(run[0] for run in runs))
        theirs.append(seconds)
        errors.append(abs(cost / runs[0][1].cost - 1))
    ratios = np.divide(theirs, ours)
    print(f"{name}: {1000 * np.median(theirs):,.0f} ms against {1000 * np.median(ours):.1f} ms")
    print(f"  ratio {np.median(ratios):,.0f}, least {ratios.min():,.0f}", end="; ")
    print(f"costs differ by at most {max(errors):.0e}")


def scaling():
    for metric in ("sqeuclidean", "euclidean", "great-circle"):
        small, large = (median_time(piimr.solve, n, 5, metric) for n in (10_000, 100_000))
        peak = subprocess.check_output(
            [sys.executable, "-c", PEAK.format(metric)], stderr=subprocess.DEVNULL
        )
        print(f"{metric}: n = 10,000 {small:.2f} s; n = 100,000 {large:.2f} s", end=" ")
        print(f"({large / small:.1f} times), {float(peak):.0f} MB allocated at the peak")


def cases():
    paths = sorted((Path(__file__).parent.parent / "cases").glob("*.json"))
    slowest = max(timed(piimr.solve, piimr.read(path))[0] for path in paths)
    print(f"the slowest of the {len(paths)} reference cases: {1000 * slowest:.0f} ms")


def exponents():
    """Each p against p = 1.5, on uneven instances."""
    for algorithm, n in ((piimr.local_search, 150), (piimr.circle, 20)):
        times = {}
        for p in (1.5, 1.001, 1.01, 1.05, 1.1, 1.19, 1.3, 3, 20, 200, 1e3, 1e6):
            instances = [
                piimr.random_instance(n, seed, p, skew=1, distance_cost=(10, 80)) for seed in (0, 1)
            ]
            times[p] = statistics.mean(timed(algorithm, each)[0] for each in instances)
        worst = max(times, key=times.get)
        print(f"{algorithm.name}, n = {n}: {times[1.5]:.2f} s at p = 1.5,", end=" ")
        print(f"{times[1.01]:.2f} s at 1.01; the slowest is p = {worst:g},", end=" ")
        print(f"{times[worst] / times[1.5]:.1f} times that at 1.5")


def safety_stock(instance, lengths, intervals):
    spread = 0.3 * np.append(np.linalg.norm(instance.demand), instance.demand)
    return 1.65 * instance.holding_cost * spread * np.sqrt(intervals + lengths / 500)


def own_costs():
    for algorithm, count in ((piimr.solve, 20), (piimr.perturb, 20), (piimr.local_search, 3)):
        for n in (10, 50):
            instances = [piimr.random_instance(n, seed) for seed in range(count)]
            times = [
                timed(algorithm, each.replace(extra_cost=safety_stock))[0] for each in instances
            ]
            print(f"with safety stock, n = {n}, {algorithm.name}: {1000 * np.median(times):.0f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scip", action="store_true")
    parser.add_argument("--study", action="store_true")
    wanted = parser.parse_args()
    for algorithm in (piimr.solve, piimr.perturb, piimr.local_search, piimr.circle):
        print(f"n = 50, {algorithm.name}: {1000 * median_time(algorithm, 50, 100):.2f} ms")
    against("differential evolution, tol=1e-9", functools.partial(evolve, tol=1e-9), 20)
    against("differential evolution, defaults", evolve, 20)
    if wanted.scip:
        against("SCIP", scip, 3)
    own_costs()
    cases()
    scaling()
    exponents()
    if wanted.study:
        seconds = timed(piimr.study, workers=2, progress=False)[0]
        print(f"Table 11 with optima, two workers: {seconds:.0f} s")
