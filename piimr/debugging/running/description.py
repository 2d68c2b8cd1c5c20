"""What a heuristic is, and which arguments it takes."""

import functools
import inspect
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ...core.algorithms.declaration import Control, Ring, declaration_of
from ...core.errors import InputError, choice
from ...core.model.instance import Instance
from ...heuristics.catalogue import ALGORITHMS
from ..reading.sources import Listing, is_ours
from .deadline import STOP_AFTER
from .seeding import Options
from .subjects import Subject, random_start


class Description:
    """What can be known about a heuristic without running it.

    Attributes
    ----------
    function : callable
    bound : dict
        The options that `functools.partial` has set.
    declaration : Declaration or None
        What it says about itself. A plain function has none.
    is_ours : bool
        Whether it is part of piimr, and not a copy. Its steps then need no checking.
    parameters : dict of str to inspect.Parameter
        Those after the instance.
    """

    def __init__(self, function: Any) -> None:
        if not callable(function):
            raise InputError(
                f"The algorithm is a {type(function).__name__}",
                "pass the function itself, such as piimr.perturb, without calling it",
                argument="algorithm",
            )
        self.bound: dict[str, Any] = {}
        while isinstance(function, functools.partial) and not function.args:
            self.bound = function.keywords | self.bound
            function = function.func
        self.name: str = getattr(function, "__name__", type(function).__name__)
        if getattr(function, "__module__", None) == "piimr.network.solver":
            from ...network.heuristics import as_steps

            function = as_steps(function)
        self.function: Any = function
        self.declaration = declaration_of(self.function)
        self.is_ours = is_ours(self.function)
        self.title = self.declaration.title if self.declaration else self.name
        try:
            rest = list(inspect.signature(self.function).parameters.values())[1:]
        except ValueError:  # Compiled code may have no signature.
            rest = []
        named = [p for p in rest if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
        self.parameters = {parameter.name: parameter for parameter in named}
        self._takes_any_option = any(p.kind is p.VAR_KEYWORD for p in rest)
        self.check(self.bound)

    # What it is

    @property
    def label(self) -> str:
        """The title with the bound options, as in "Perturb (step=5)".

        A pasted copy of ours is "Perturb (your copy)", or "Perturb (its_name)" if it was renamed.
        """
        details = [f"{k}={getattr(v, '__name__', v)}" for k, v in self.bound.items()]
        if not self.is_ours and any(self.title == each.title for each in ALGORITHMS.values()):
            details.insert(0, "your copy" if self.name in ALGORITHMS else self.name)
        return f"{self.title} ({', '.join(details)})" if details else self.title

    @property
    def places_several(self) -> bool:
        """Whether it is declared to place several DCs."""
        return self.declaration is not None and self.declaration.kind == "several DCs"

    @property
    def has_watched_values(self) -> bool:
        """Whether its steps may have locals or named values to keep."""
        return self.declaration is None or bool(self.declaration.watched)

    @property
    def controls(self) -> Mapping[str, Control]:
        """The controls that it declares. Any other option gets one from its default."""
        return getattr(self.declaration, "controls", None) or {}

    @property
    def rings(self) -> dict[str, type]:
        """The options that are set by dragging a ring, and the geometry that has each ring."""
        marks = self.declaration.marks if self.declaration else ()
        return {mark.option: mark.geometry for mark in marks if isinstance(mark, Ring)}

    @functools.cached_property
    def listing(self) -> Listing:
        """A user's source, and the place in it of each line that runs."""
        return Listing(self.function)

    @property
    def code(self) -> Sequence[str]:
        """The pseudocode, or the source and then that of its helpers, where it can be found."""
        return self.declaration.pseudocode if self.declaration else self.listing.lines

    def takes(self, name: str) -> bool:
        """Whether it can be given this option."""
        return name in self.parameters or self._takes_any_option

    def is_relaxed(self, options: Mapping[str, Any]) -> bool:
        """Whether its intervals are allowed to be other than powers of two."""
        return self.policy(options) != "power-of-two"

    def policy(self, options: Mapping[str, Any]) -> str:
        """The policy of `solve` whose optimum it is to be measured by."""
        usual = "relaxed" if getattr(self.function, "relaxed", False) else "power-of-two"
        # A plain function's own `policy` may mean anything.
        return options.get("policy", usual) if self.declaration else usual

    @property
    def needs_start(self) -> bool:
        """Whether it takes a start, and no bound option has settled where it begins."""
        return "start" in self.parameters and not self.bound.keys() & {"start", "random_vector"}

    # Its arguments

    def check(self, names: Iterable[str]) -> None:
        """Refuse an option that the function does not take."""
        for name in names:
            if not self.takes(name):
                choice(f"An option of {self.name}", name, self.parameters or ["(it has none)"])

    def check_kind(self, subject: Subject) -> None:
        """Refuse an algorithm for one DC where several are wanted, or the other way around."""
        if self.declaration is None or self.places_several != isinstance(subject, Instance):
            return
        if self.places_several:
            problem = f"{self.title} places several DCs"
            raise InputError(problem, "give dcs=, or a network", argument="algorithm")
        raise InputError(
            f"{self.title} places one DC",
            "for several, use piimr.lessons.cooper, or a function that gives their locations",
            argument="algorithm",
        )

    def options(
        self, subject: Subject, given: Mapping[str, Any], seed: int = 0, start: Any = None
    ) -> Options:
        """The arguments for a run: `given`, then the bound ones, then those that piimr fills in.

        Those are `seed` and `start`, and for several DCs `dcs`, if the function names them. A run
        adds `rng`, and for several DCs `cost`.
        """
        if isinstance(subject, Instance):
            offered = self._offered_for_one(subject, seed, start)
        else:
            offered = self._offered_for_several(subject, seed, start)
        if "seed" in self.parameters:
            offered["seed"] = seed
        options = Options(offered | self.bound | dict(given))
        own_seed = options.get("seed")
        options.seed = int(own_seed) if isinstance(own_seed, Integral) else seed
        return options

    def _offered_for_one(self, instance: Instance, seed: int, start: Any) -> dict[str, Any]:
        """A start is drawn only for a function that has no default for it."""
        parameter = self.parameters.get("start")
        if parameter is None:
            return {}
        if start is None and parameter.default is parameter.empty:
            start = random_start(instance, seed)
        return {} if start is None else {"start": np.array(start, dtype=float)}

    def _offered_for_several(self, problem: Any, seed: int, start: Any) -> dict[str, Any]:
        from ...network.given import allowed_locations

        if not self.parameters.keys() & {"start", "dcs"}:
            return {}
        if start is None:
            start = random_start(problem, seed)
        start = np.array(allowed_locations(problem, "start", start))
        offered = {"start": start, "dcs": problem.dcs or len(start)}
        return {name: value for name, value in offered.items() if name in self.parameters}

    def missing(self, subject: Subject, options: Mapping[str, Any]) -> list[str]:
        """The parameters that have no default, and that nobody fills in."""
        filled = {*options, "rng"} if isinstance(subject, Instance) else {*options, "rng", "cost"}
        required = [name for name, p in self.parameters.items() if p.default is p.empty]
        return [name for name in required if name not in filled]

    def to_explore(self, seed: int, start: Any, frame: int, stop_after: float) -> dict[str, Any]:
        """The keywords with which `explore` opens one run, leaving its own parameters to it."""
        wanted: dict[str, Any] = {"frame": frame}
        if stop_after != STOP_AFTER:
            wanted["stop_after"] = stop_after
        keywords = {name: value for name, value in wanted.items() if name not in self.parameters}
        if "seed" not in self.bound:
            keywords["seed"] = seed
        if start is not None:
            keywords["start"] = start
        return keywords
