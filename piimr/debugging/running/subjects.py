"""What a heuristic runs on: an Instance for one DC, or a network's Problem for several."""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import whole
from ...core.model.instance import Instance, checked_instance
from ...network.costs import Costs
from ...network.problem import Problem
from ...network.result import Network
from ...network.starts import first_count, random_dcs

Subject = Instance | Problem


def subject_of(given: Any, dcs: int | None = None) -> Subject:
    """The subject that a user means by an instance or a network, and perhaps a number of DCs.

    >>> import piimr
    >>> subject_of(piimr.random_instance(8), dcs=2)
    <Problem: 8 retailers, at most 2 DCs>
    """
    if isinstance(given, Network):
        given = given.problem
    if isinstance(given, Problem):
        return given if dcs is None or dcs == given.dcs else given.replace(dcs=dcs)
    instance = checked_instance(given)
    return instance if dcs is None else Problem(instance, dcs)


def instance_of(subject: Subject) -> Instance:
    """The subject's sites and costs."""
    return subject.instance if isinstance(subject, Problem) else subject


def random_start(subject: Subject, seed: int, count: int | None = None) -> Array:
    """A start drawn at random: one point, or a point for each DC with the existing ones first.

    `count` is the number of DCs to start with, where the problem sets no limit on them.
    """
    if not isinstance(subject, Problem):
        return subject.random_location(seed)
    if subject.dcs is not None:
        new_dcs = subject.new_dcs
    elif count is not None:
        new_dcs = min(count - len(subject.existing.names), subject.new_dcs)
    else:
        new_dcs = first_count(subject)
    rng = np.random.default_rng(whole("seed", seed, 0))
    return random_dcs(Costs(subject), new_dcs, rng).locations
