"""The instances or networks that a user hands to a study."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.model.instance import Instance
from ..debugging.running.subjects import Subject, subject_of
from ..network.problem import Problem
from ..network.result import Network
from .fingerprint import Fingerprint, subject_fingerprint
from .yardsticks import Yardsticks, yardsticks, yardsticks_of

SUBJECTS = (Instance, Network, Problem)


class Own(NamedTuple):
    """One of the user's instances or networks. It is `solved` if its yardsticks are known."""

    subject: Subject
    solved: Yardsticks | None = None

    def fingerprint(self) -> Fingerprint:
        digest, doubt = subject_fingerprint(self.subject)
        if _has_no_limit_on_dcs(self.subject) and self.solved:
            digest += f"-{self.solved.dcs}"  # Each start has as many DCs as the solver's plan.
        return Fingerprint(digest, doubt)


def own_subjects(instances: Any, dcs: int | None) -> list[Own]:
    """The user's instances or networks; none if `instances` is a count."""
    if isinstance(instances, SUBJECTS):
        instances = [instances]
    elif isinstance(instances, Mapping):
        instances = instances.values()
    elif isinstance(instances, str) or not np.iterable(instances):
        return []
    own = [_own(each, dcs) for each in instances]
    if not own:
        remedy = "give a list of instances, or how many to draw"
        raise InputError("instances is empty", remedy, argument="instances")
    if len({isinstance(each.subject, Problem) for each in own}) > 1:
        remedy = "give only one kind, or add dcs= to place several DCs in all of them"
        raise InputError("instances holds networks and instances", remedy, argument="instances")
    return own


def _own(given: Any, dcs: int | None) -> Own:
    is_solved = isinstance(given, Network) and given.lower_bound is not None
    if is_solved and dcs in (None, given.problem.dcs):
        return Own(given.problem, yardsticks_of(given))
    subject = subject_of(given, dcs)
    if _has_no_limit_on_dcs(subject):
        return Own(subject, yardsticks(subject, 0))
    return Own(subject)


def _has_no_limit_on_dcs(subject: Subject) -> bool:
    return isinstance(subject, Problem) and subject.dcs is None
