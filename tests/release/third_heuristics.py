"""The studies in third/, which version 0.3.0 wrote by calling each entry of STUDIES."""

from functools import partial

import numpy as np

import piimr
from piimr.lessons import cooper


def sampled(instance, start, seed, tries=20):
    points = start + np.random.default_rng(seed).normal(0, 10, (tries, 2))
    return points[instance.cost(points).argmin()]


def two_guesses(instance, dcs, cost, seed):
    rng = np.random.default_rng(seed)
    return min((rng.uniform(0, 100, (dcs, 2)) for _ in range(2)), key=cost)


SITES = {"a": (20, 20), "b": (80, 30), "c": (50, 80)}
NETWORKS = [
    piimr.solve_network(piimr.random_instance(6), 2, existing=[(5, 5)], truck_capacity=300),
    piimr.solve_network(piimr.random_instance(6, 1), candidates=SITES, dc_cost=900),
]
ONE_DC = {"sampled": partial(sampled, tries=30), "long": partial(piimr.perturb, step=5)}
SEVERAL = {"guesses": two_guesses, "Cooper": cooper}
ON_NETWORKS = {"Cooper": cooper, "stay": lambda _, start: start}
quiet = partial(piimr.study, workers=1, progress=False)
STUDIES = {
    "study": partial(
        quiet, [4], 3, algorithms=ONE_DC, metric="euclidean", ranges={"skew": 1}, seed=7
    ),
    "study-several-dcs": partial(quiet, [6], 2, algorithms=SEVERAL, dcs=2, repeats=2),
    "study-networks": partial(quiet, instances=NETWORKS, algorithms=ON_NETWORKS),
}
