"""The studies in second/, which version 0.2.0 wrote by calling each entry of STUDIES."""

from functools import partial

import piimr
from piimr.core.algorithms.moves import optimise_intervals
from piimr.lessons import alternation

SHIFT = 3.0


def twice(instance, start, step=5):
    first = piimr.perturb(instance, step=step, start=start)
    return piimr.local_search(instance, start=first.location)


def shifted(instance, start):
    here = optimise_intervals(instance, start)
    yield piimr.Step(*here)
    there = optimise_intervals(instance, here.location + SHIFT)
    yield piimr.Step(*there)
    return alternation(instance, start=there.location)


ALGORITHMS = {
    "twice": partial(twice, step=2),
    "shifted": shifted,
    "long": partial(piimr.perturb, step=5),
}
OWN = [piimr.example("stops-early"), piimr.example("three-shops")]
quiet = partial(piimr.study, algorithms=ALGORITHMS, repeats=2, workers=1, progress=False)
STUDIES = {
    "study": partial(quiet, [4], 2, warm_start=False),
    "study-own-instances": partial(quiet, instances=OWN),
}
