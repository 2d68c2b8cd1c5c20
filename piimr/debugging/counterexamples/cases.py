"""Small uneven instances: drawing them, varying them, and making them simpler."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ..running.subjects import Subject, subject_of

MAX_RETAILERS = 8
SIDE = 100.0
"""Of the map. A great-circle instance has a fifth as many degrees, north-east of (0, 0)."""
RANGES = {
    "demand": (10, 10_000),
    "order_cost": (1, 1_000),
    "trip_cost": (1, 100),
    "distance_cost": (1, 300),
    "holding": (0.2, 20),
}
"""Each value is drawn on a log scale. `holding` is the DC's rate, then each retailer's extra."""
_PER_UNIT = {"sqeuclidean": 0.1, "great-circle": 0.1}
"""Distance costs are scaled for the metrics whose distances are greater."""
SEEDS = 100
"""A run's seed is less than this."""


def made(like: Instance, **changes: Any) -> Instance | None:
    """A changed copy; None if the user's own costs fail on it, as when they need a certain size."""
    try:
        instance = like.replace(**changes)
        if like.has_own_costs:
            instance.random_location()  # It raises an error if no ground is allowed.
    except InputError:
        return None
    return instance


def is_fair(instance: Instance, start: Array) -> bool:
    """Whether a start for one DC is in the hull, and on allowed ground."""
    if not instance.space.hull.contains(start):
        return False
    return not instance.has_own_costs or math.isfinite(instance.cost(start))


def draw_size(rng: np.random.Generator, dcs: int) -> int:
    """A number of retailers: more than there are DCs, and only a few."""
    return int(rng.integers(dcs + 1, max(MAX_RETAILERS, dcs + 4) + 1))


@dataclasses.dataclass(frozen=True, eq=False)
class DrawnCase:
    """A made-up instance, as a table with a row for each site.

    `start` is one point, or a point for each DC if `dcs` is set. If it is `like` a user's
    instance, it has the same own costs and base period, and its sites lie in the same box.
    """

    columns: dict[str, Array]
    metric: str | float
    base_period: float
    start: Array
    seed: int
    dcs: int | None
    like: Instance | None
    box: Array
    """The least x and y of a site, then the greatest."""

    @classmethod
    def draw(
        cls,
        rng: np.random.Generator,
        metrics: Sequence[str | float],
        dcs: int | None = None,
        like: Instance | None = None,
    ) -> "DrawnCase":
        """A case whose demands and costs differ by orders of magnitude."""
        metric = metrics[int(rng.integers(len(metrics)))]
        sites = draw_size(rng, dcs or 1) + 1
        columns = {}
        for name in RANGES:
            logarithms = np.interp(rng.random(sites), [0, 1], np.log(_limits(name, metric)))
            columns[name] = significant(np.exp(logarithms), 3)
        base_period = 1.0 if rng.random() < 0.7 else 0.1
        seed = int(rng.integers(SEEDS))
        side = SIDE / 5 if metric == "great-circle" else SIDE
        box = np.array([[0, 0], [side, side]])
        if like is not None:
            base_period = like.base_period
            box = np.array([like.locations.min(axis=0), like.locations.max(axis=0)])
        columns["locations"] = rng.uniform(box[0], box[1], (sites, 2)).round(1)
        case = cls(columns, metric, base_period, np.zeros(2), seed, dcs, like, box)
        return case._with(start=case._random_start(rng))

    @property
    def n(self) -> int:
        return len(self.columns["locations"]) - 1

    @property
    def key(self) -> tuple[Any, ...]:
        """Equal for equal cases."""
        arrays = self.start, *self.columns.values()
        return self.metric, self.base_period, self.seed, *(each.tobytes() for each in arrays)

    def subject(self) -> Subject | None:
        """None if the user's own costs do not work for it."""
        fields: dict[str, Any] = dict(
            self.columns, metric=self.metric, base_period=self.base_period
        )
        holding = fields.pop("holding")
        fields["holding_cost"] = (holding[0] + np.append(0, holding[1:])).round(6)
        fields["demand"] = fields["demand"][1:]
        if self.like is None:
            return subject_of(Instance(**fields), self.dcs)
        instance = made(self.like, **fields, names=None, has_supplier=True)
        return instance and subject_of(instance, self.dcs)

    def fair_start(self, subject: Any) -> Array | None:
        """One DC starts in the hull. Each of several starts at a retailer of its own.

        It is None if the start would be unfair to the algorithm.
        """
        if self.dcs is None:
            return self.start if is_fair(subject, self.start) else None
        free = list(self.columns["locations"][1:])
        nearest = []
        for point in self.start:
            nearest.append(free.pop(abs(np.array(free) - point).sum(axis=1).argmin()))
        return np.array(nearest)

    def _random_start(self, rng: np.random.Generator) -> Array:
        locations = self.columns["locations"]
        if self.dcs is not None:
            return rng.choice(locations[1:], self.dcs, replace=False)
        # A random mix of the sites, which is often close to one of them.
        return (rng.dirichlet(np.full(self.n + 1, 0.5)) @ locations).round(1)

    # Changing it

    def _with(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    def _changed(self, name: str, sites: Any, value: Any) -> Self:
        column = self.columns[name].copy()
        column[sites] = value
        return self._with(columns=self.columns | {name: column})

    def _without(self, site: int) -> Self:
        columns = {name: np.delete(column, site, 0) for name, column in self.columns.items()}
        return self._with(columns=columns)

    def varied(self, rng: np.random.Generator) -> Self:
        """A case much like this one."""
        case = self
        for _ in range(rng.integers(1, 4)):
            case = case._varied_once(rng)
        return case

    def _varied_once(self, rng: np.random.Generator) -> Self:
        site = int(rng.integers(self.n + 1))
        roll = rng.random()
        if roll < 0.1:
            return self._with(start=self._random_start(rng), seed=int(rng.integers(SEEDS)))
        can_drop_it = site > 0 and self.n > (self.dcs or 1) + 1
        if roll < 0.2 and can_drop_it:
            return self._without(site)
        if roll < 0.4:
            low, high = self.box
            moved = self.columns["locations"][site] + rng.normal(0, (high - low) / 5)
            return self._changed("locations", site, moved.clip(low, high).round(1))
        name = list(RANGES)[rng.integers(len(RANGES))]
        value = self.columns[name][site] * rng.lognormal(0, 1)
        return self._changed(name, site, significant(value.clip(*_limits(name, self.metric)), 3))

    def simpler(self) -> Iterator[Self]:
        """The greatest simplifications come first."""
        if self.n > (self.dcs or 1):
            yield from (self._without(site) for site in range(self.n, 0, -1))
        if self.base_period != 1:
            yield self._with(base_period=1.0)
        if self.seed:
            yield self._with(seed=0)
        if self.columns["trip_cost"].any():
            yield self._changed("trip_cost", slice(None), 0)
        if self.dcs is None:
            locations = self.columns["locations"]
            yield self._with(start=locations[abs(locations - self.start).sum(axis=1).argmin()])
        yield from self._with_rounder_costs()
        yield from self._with_rounder_locations()

    def _with_rounder_costs(self) -> Iterator[Self]:
        for digits in (1, 2):
            for name in RANGES:
                rounded = significant(self.columns[name], digits)
                for sites in _to_change(self.columns[name], rounded):
                    yield self._changed(name, sites, rounded[sites])

    def _with_rounder_locations(self) -> Iterator[Self]:
        locations = self.columns["locations"]
        for unit in (10, 1):
            rounded = unit * (locations / unit).round()
            with_round_start = self._with(start=unit * (self.start / unit).round())
            for sites in _to_change(locations, rounded):
                yield with_round_start._changed("locations", sites, rounded[sites])
                yield self._changed("locations", sites, rounded[sites])
            yield with_round_start


def _to_change(column: Array, rounded: Array) -> list[Any]:
    """The sites that rounding would change: all of them at once, and then each alone."""
    sites = np.flatnonzero((column != rounded).reshape(len(column), -1).any(axis=1)).tolist()
    return [sites, *sites] if len(sites) > 1 else sites


def significant(values: Any, digits: int) -> Array:
    """The values, rounded to so many significant digits."""
    rounded = [float(f"{value:.{digits}g}") for value in np.ravel(values)]
    return np.reshape(rounded, np.shape(values))


def _limits(name: str, metric: str | float) -> Array:
    scale = _PER_UNIT.get(str(metric), 1) if name == "distance_cost" else 1
    return np.array(RANGES[name]) * scale
