"""The whole search: alternate, relocate, prove a bound, and restart where the prices point."""

import dataclasses
from collections.abc import Iterator

import numpy as np

from .alternation import alternate
from .costs import Costs
from .relocation import relocate
from .starts import random_dcs
from .steps import NetworkStep


def search(costs: Costs, tolerance: float, seed: int, budget: float) -> Iterator[NetworkStep]:
    """Every step of the search, each with the bound proven so far."""
    rng, bound = np.random.default_rng(seed), float(costs.sunk + costs.floor.sum())
    for stuck in alternate(costs, random_dcs(costs, min(costs.problem.new_dcs, 8), rng)):
        yield dataclasses.replace(stuck, lower_bound=bound, prices=costs.floor)
    for step in relocate(costs, stuck, rng, 1e-6, budget / 10):
        yield dataclasses.replace(step, lower_bound=bound)
