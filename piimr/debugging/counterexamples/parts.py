"""Parts of a user's own instance or network, as the cases of a search for a counterexample."""

import dataclasses
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.validation import COSTS
from ..running.subjects import Subject, instance_of, random_start
from .cases import SEEDS, draw_size, is_fair, made


@dataclasses.dataclass(frozen=True, eq=False)
class Part:
    """Some `retailers` of a subject, by their numbers from 1, with all its costs and options."""

    whole: Any
    retailers: tuple[int, ...]
    seed: int

    @classmethod
    def draw_all(cls, rng: np.random.Generator, whole: Subject) -> "Part":
        """Every retailer, with a random seed."""
        return cls(whole, tuple(range(1, instance_of(whole).n + 1)), int(rng.integers(SEEDS)))

    @classmethod
    def draw(cls, rng: np.random.Generator, whole: Any) -> "Part":
        """A few retailers of a network's problem."""
        size = min(draw_size(rng, whole.dcs or 2), whole.instance.n)
        retailers = 1 + rng.choice(whole.instance.n, size, replace=False)
        return cls(whole, tuple(sorted(retailers.tolist())), int(rng.integers(SEEDS)))

    @property
    def n(self) -> int:
        return len(self.retailers)

    @property
    def key(self) -> tuple[Any, ...]:
        return self.retailers, self.seed

    def subject(self) -> Subject | None:
        instance = instance_of(self.whole)
        if self.n == instance.n:
            return self.whole
        sites = [0, *self.retailers]
        part = made(
            instance,
            demand=instance.demand[np.subtract(self.retailers, 1)],
            names=[instance.name(site) for site in sites],
            **{name: getattr(instance, name)[sites] for name in ("locations", *COSTS)},
        )
        return part if instance is self.whole else self.whole.replace(instance=part)

    def fair_start(self, subject: Any) -> Array | None:
        """One DC keeps its start for as long as that is fair, so that a failure can remain."""
        if isinstance(subject, Instance):
            start = random_start(self.whole, self.seed)
            if is_fair(subject, start):
                return start
        return random_start(subject, self.seed)

    def varied(self, rng: np.random.Generator) -> Self:
        """With another seed, or with one retailer in place of another."""
        newcomer = int(rng.integers(instance_of(self.whole).n)) + 1
        if newcomer in self.retailers or rng.random() < 0.2:
            return dataclasses.replace(self, seed=int(rng.integers(SEEDS)))
        retailers = list(self.retailers)
        retailers[rng.integers(self.n)] = newcomer
        return dataclasses.replace(self, retailers=tuple(sorted(retailers)))

    def simpler(self) -> Iterator[Self]:
        """Without half of the retailers, then a quarter, and so on. No number is rounded."""
        size = self.n
        while size := size // 2:
            for first in reversed(range(0, self.n, size)):
                kept = self.retailers[:first] + self.retailers[first + size :]
                if len(kept) >= (getattr(self.whole, "dcs", None) or 1):
                    yield dataclasses.replace(self, retailers=kept)
        if self.seed:
            yield dataclasses.replace(self, seed=0)
