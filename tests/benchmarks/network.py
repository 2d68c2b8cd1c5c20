"""`solve_network` against its speed targets, in CPU seconds.

    python tests/benchmarks/network.py [--large] [--spopt] [--files FOLDER] [--only PART ...]

--large adds n = 10,000, the first plan at the largest sizes, and two minutes. --spopt needs the
spopt extra and adds several minutes.
--files adds the rows for listed sites and for the bound. The folder, or any below it, holds the
OR-Library's cap71, cap131, cap134, capa and pmedcap* as .txt files, TSPLIB's u1060.tsp, and
us_counties_2020.csv with the columns LAT, LON and POP. --only runs just the parts named.
"""

import argparse
import os
import time
import tracemalloc
from pathlib import Path

import network_listed
import numpy as np

import piimr
from piimr.network.given import evaluate
from piimr.network.heuristics import relocation_search
from piimr.network.problem import Problem
from piimr.network.solver import solve_problem

KINDS = {
    "Table 10": {},
    "uneven, great-circle": {"metric": "great-circle", "skew": 1, "distance_cost": 30},
}


def timed(function, *args, **options):
    """CPU seconds, with those of any program that it runs, and the result."""
    began = time.process_time()
    children = sum(os.times()[2:4])
    result = function(*args, **options)
    return time.process_time() - began + sum(os.times()[2:4]) - children, result


def solved(problem, **options):
    return timed(solve_problem, problem, progress=False, **options)


def small(kind):
    rows = []
    for dcs in range(2, 11):
        for seed in range(3):
            problem = Problem(piimr.random_instance(50, seed, **KINDS[kind]), dcs)
            seconds, network = solved(problem)
            quick, steps = timed(list, relocation_search(problem))
            rows.append((quick, steps[-1].cost / network.cost - 1, seconds, network.gap))
    (quick, excess, seconds, gap), worst = np.median(rows, axis=0), np.max(rows, axis=0)
    print(f"n = 50, 2 to 10 DCs, {kind}; median (worst) of {len(rows)}")
    print(f"  a plan by relocation in {quick:.3f} s ({worst[0]:.3f}), target 0.1 s;", end=" ")
    print(f"{excess:.3%} ({worst[1]:.3%}) above the final one")
    print(
        f"  gap {gap:.4%} ({worst[3]:.4%}) in {seconds:.2f} s ({worst[2]:.2f}), target 0.01% in 1 s"
    )


def medium(kind):
    problem = Problem(piimr.random_instance(1_000, **KINDS[kind]), 10)
    seconds, network = solved(problem, tolerance=1e-3)
    print(f"n = 1,000, {kind}: {len(network.locations)} DCs, gap {network.gap:.3%}", end=" ")
    print(f"in {seconds:.1f} s, target 0.1% in 10 s")
    dragged = network.locations + np.eye(len(network.locations), 2) * network.locations.std() / 50
    seconds = timed(evaluate, problem, dragged, network.dc_intervals)[0]
    print(f"  evaluating a dragged DC: {1000 * seconds:.0f} ms")


def large(kind):
    problem = Problem(piimr.random_instance(10_000, **KINDS[kind]), 10)
    early = solve_problem(problem, 1e-2, time_limit=10, progress=False)
    tracemalloc.start()
    seconds, network = solved(problem, tolerance=1e-2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"n = 10,000, {kind}: {len(network.locations)} DCs, gap {network.gap:.2%}", end=" ")
    print(f"in {seconds:.0f} s, target 1% in 60 s; {peak / 1e6:.0f} MB allocated, target 1,000 MB")
    print(
        f"  with a time limit of 10 s, a plan {early.cost / network.lower_bound - 1:.2%}", end=" "
    )
    print("above that bound; target: a plan")


def first_plans():
    """The first plan is finished whatever the time limit, so these are the longest waits."""
    print("The first plan, with time_limit=0")
    for n, sites, dcs in [
        (20_000, 0, 20),
        (3_162, 3_162, 20),
        (20_000, 500, 20),
        (20_000, 500, 400),
    ]:
        instance = piimr.random_instance(n, **KINDS["uneven, great-circle"])
        problem = Problem(instance, dcs)
        if sites:
            capacity = 1.01 * instance.demand.sum() / dcs
            candidates = instance.locations[1 : sites + 1] if sites < n else "retailers"
            problem = Problem(instance, dcs, candidates=candidates, dc_capacity=capacity)
        where = f"{sites:,} sites with 1% to spare" if sites else "anywhere"
        print(f"  n = {n:,}, {dcs} DCs, {where}: {solved(problem, time_limit=0)[0]:.1f} s")


def against_spopt(n=500, dcs=10, seconds=600):
    """The p-median on the points themselves, which spopt hands to CBC for at most `seconds`."""
    import pulp
    from scipy.spatial.distance import cdist
    from spopt.locate import PMedian

    rng = np.random.default_rng(0)
    points, weights = rng.uniform(0, 100, (n, 2)), rng.uniform(1, 10, n)

    def rival():
        model = PMedian.from_cost_matrix(cdist(points, points), weights, dcs)
        model.problem.solve(pulp.PULP_CBC_CMD(msg=False, timeLimit=seconds))
        found = model.problem.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
        return model.problem.objective.value() if found else np.inf

    theirs, their_cost = timed(rival)
    print(f"spopt, {n} points, {dcs} DCs: {their_cost:,.2f} in {theirs:.0f} s")
    nothing = 1e-30  # With this and intervals of 1, the cost is the weighted distance alone.
    instance = piimr.Instance([(0, 0), *points], 1, nothing, 0, [0, *weights], nothing)
    for where, candidates in (("on the same points", points), ("anywhere", None)):
        problem = Problem(instance, dcs, candidates=candidates, min_interval=1, max_interval=1)
        ours, network = solved(problem, tolerance=1e-6)
        print(
            f"  DCs {where}: {network.cost:,.2f} (gap {network.gap:.3%}) in {ours:.1f} s,", end=" "
        )
        print(f"{theirs / ours:.0f} times faster; target no more expensive, 10 times")


RANDOM_PARTS = {"small": small, "medium": medium, "large": large}


def chosen_parts(wanted):
    if wanted.only:
        return wanted.only
    parts = ["small", "medium"]
    if wanted.large:
        parts += ["large", "first-plan"]
    if wanted.files:
        parts += network_listed.PARTS
    if wanted.spopt:
        parts.append("spopt")
    return parts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--spopt", action="store_true")
    parser.add_argument("--files", type=Path)
    parser.add_argument(
        "--only", nargs="+", choices=[*RANDOM_PARTS, *network_listed.PARTS, "first-plan", "spopt"]
    )
    wanted = parser.parse_args()
    parts = chosen_parts(wanted)
    if not wanted.files and set(parts) & set(network_listed.PARTS):
        parser.error("those parts need --files")
    piimr.solve_network(piimr.random_instance(5), 2)  # Loads SciPy.
    for part in parts:
        if part == "spopt":
            against_spopt()
        elif part == "first-plan":
            first_plans()
        elif part in network_listed.PARTS:
            network_listed.PARTS[part](wanted.files)
        else:
            for kind in KINDS:
                RANDOM_PARTS[part](kind)


if __name__ == "__main__":
    main()
