"""What a heuristic runs on: an Instance for one DC, or a network's Problem for several.

The code for several DCs is imported only where it is needed, so that one DC does without it.
"""

from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ...core.arrays import Array
from ...core.errors import whole
from ...core.model.instance import Instance, checked_instance

if TYPE_CHECKING:
    from ...network.problem import Problem

Subject = Union[Instance, "Problem"]


def subject_of(given: Any, dcs: int | None = None) -> Subject:
    """The subject that a user means by an instance or a network, and perhaps a number of DCs.

    >>> import piimr
    >>> subject_of(piimr.random_instance(8), dcs=2)
    <Problem: 8 retailers, at most 2 DCs>
    """
    if isinstance(given, Instance) and dcs is None:
        return given
    from ...network.problem import Problem
    from ...network.result import Network

    if isinstance(given, Network):
        given = given.problem
    if isinstance(given, Problem):
        return given if dcs is None or dcs == given.dcs else given.replace(dcs=dcs)
    return Problem(checked_instance(given), dcs)


def instance_of(subject: Subject) -> Instance:
    """The subject's sites and costs."""
    return subject if isinstance(subject, Instance) else subject.instance


def random_start(subject: Subject, seed: int, count: int | None = None) -> Array:
    """A start drawn at random: one point, or a point for each DC with the existing ones first.

    `count` is the number of DCs to start with, where the problem sets no limit on them.
    """
    if isinstance(subject, Instance):
        return subject.random_location(seed)
    from ...network.costs import Costs
    from ...network.starts import first_count, random_dcs

    if subject.dcs is not None:
        new_dcs = subject.new_dcs
    elif count is not None:
        new_dcs = min(count - len(subject.existing.names), subject.new_dcs)
    else:
        new_dcs = first_count(subject)
    rng = np.random.default_rng(whole("seed", seed, 0))
    return random_dcs(Costs(subject), new_dcs, rng).locations
