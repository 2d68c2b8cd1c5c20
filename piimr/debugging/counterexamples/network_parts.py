"""Small parts of a user's network, as the cases of a search for a counterexample."""

import dataclasses
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from ...core.arrays import Array
from ...core.model.validation import COSTS
from ...network.problem import Problem
from ..running.subjects import random_start
from .cases import SEEDS, draw_size


@dataclasses.dataclass(frozen=True, eq=False)
class NetworkPart:
    """A few `retailers` of a problem, by their numbers from 1, with all its sites and options."""

    whole: Problem
    retailers: tuple[int, ...]
    seed: int

    @classmethod
    def draw(cls, rng: np.random.Generator, whole: Problem) -> "NetworkPart":
        size = min(draw_size(rng, whole.dcs or 2), whole.instance.n)
        retailers = 1 + rng.choice(whole.instance.n, size, replace=False)
        return cls(whole, tuple(sorted(retailers.tolist())), int(rng.integers(SEEDS)))

    @property
    def n(self) -> int:
        return len(self.retailers)

    @property
    def key(self) -> tuple[Any, ...]:
        return self.retailers, self.seed

    def subject(self) -> Problem:
        instance = self.whole.instance
        sites = [0, *self.retailers]
        changes = {name: getattr(instance, name)[sites] for name in ("locations", *COSTS)}
        part = instance.replace(
            demand=instance.demand[np.subtract(self.retailers, 1)],
            names=[instance.name(site) for site in sites],
            **changes,
        )
        return self.whole.replace(instance=part)

    def fair_start(self, subject: Any) -> Array:
        return random_start(subject, self.seed)

    def varied(self, rng: np.random.Generator) -> Self:
        """With another seed, or with one retailer in place of another."""
        newcomer = int(rng.integers(self.whole.instance.n)) + 1
        if newcomer in self.retailers or rng.random() < 0.2:
            return dataclasses.replace(self, seed=int(rng.integers(SEEDS)))
        retailers = list(self.retailers)
        retailers[rng.integers(self.n)] = newcomer
        return dataclasses.replace(self, retailers=tuple(sorted(retailers)))

    def smaller(self) -> Iterator[Self]:
        if self.n > (self.whole.dcs or 1):
            for dropped in reversed(self.retailers):
                kept = tuple(each for each in self.retailers if each != dropped)
                yield dataclasses.replace(self, retailers=kept)

    def simpler(self) -> Iterator[Self]:
        """The numbers are the user's own, so they are not rounded."""
        yield from self.smaller()
        if self.seed:
            yield dataclasses.replace(self, seed=0)
