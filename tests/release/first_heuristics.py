"""The studies in first/, which version 0.1.0 wrote by calling each entry of STUDIES."""

from functools import partial

import numpy as np

import piimr

SHIFT = 2.0
WEIGHTS = {"shift": 2.0}


def priced(instance, location):
    return piimr.Step(location, instance.best_intervals(location), instance.cost(location))


def shifted(instance, start, times=1):
    yield priced(instance, np.add(start, times * SHIFT))


def weighted(instance, start):
    yield priced(instance, start + WEIGHTS["shift"])


def returning(instance, start):
    yield priced(instance, start + 1)
    return priced(instance, start)


OURS = [piimr.perturb, piimr.circle, partial(piimr.perturb, step=5, start=None)]
OWN = {"=shifted": partial(shifted, times=2), "weighted": weighted, "returning": returning}
quiet = partial(piimr.study, workers=1, progress=False)
STUDIES = {
    "study-built-in": partial(quiet, [3, 5], 2, algorithms=OURS),
    "study-own": partial(quiet, [3, 5], 2, algorithms=OWN),
}
