"""The relocation search: move, add or close one DC, and let the alternation fix the rest."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arrays import Array, chunks
from ..core.model.steps import Event
from ..core.text import money, place, plural
from .alternation import TOLERANCE, trial_steps
from .costs import Costs, Facilities
from .limits.moves import move_bounds, screened_moves
from .limits.opening import assigner_for
from .places import ANYWHERE
from .steps import EVALUATE_MOVES, RELOCATE, NetworkStep

TRIALS = 4
"""How many of the best moves are followed up."""
MAX_PAIRS = 1_000_000
"""Of a facility and a retailer, in evaluating the moves. Beyond that, the sites are sampled."""
NOWHERE = np.array([np.nan, np.nan])


def relocate(
    costs: Costs,
    step: NetworkStep,
    rng: np.random.Generator,
    tolerance: float = TOLERANCE,
    budget: float = math.inf,
) -> Iterator[NetworkStep]:
    """Improve the plan of `step` until no trial saves `tolerance`, or `budget` is spent."""
    limit = costs.effort.work + budget
    while costs.effort.work < limit:
        options = destinations(costs, step.working, rng)
        count, moves = _promising_moves(costs, step, options)
        costs.effort.evaluations += count
        text = f"Evaluate {plural(count, 'way')} to move, add or close one DC."
        yield step.then(Event.SWEEP, EVALUATE_MOVES, text)

        for option, dc in moves:
            leaving, coming = step.working[dc : dc + 1], options[option : option + 1]
            dcs = step.working[:dc] + coming + step.working[dc + 1 :]
            # Unless a DC closes, everyone may be able to stay with the DC that they have.
            trial = trial_steps(costs, dcs, tolerance, step.served_by if len(coming) else None)
            if not trial:
                continue
            ends = np.array([_location_of(leaving), _location_of(coming)])
            text = f"{_described(costs, leaving, coming)}: that costs {money(trial[0].cost)}"
            if trial[-1].cost < step.cost * (1 - tolerance):
                yield trial[0].then(Event.MOVE, RELOCATE, f"{text} before any alternation.", ends)
                yield from trial[1:]
                step = trial[-1]
                break
            text += f", and {money(trial[-1].cost)} after alternation. Go back."
            yield step.then(Event.LOOK, RELOCATE, text, ends)
        else:
            return


def _location_of(dc: Facilities) -> Array:
    return dc.locations[0] if len(dc) else NOWHERE


def _promising_moves(
    costs: Costs, step: NetworkStep, options: Facilities
) -> tuple[int, Iterator[tuple[int, int]]]:
    """How many moves were evaluated, and the few (option, DC) that are worth following up."""
    is_allowed = _allowed_moves(costs, step.working, options)
    if costs.problem.has_capacities:
        split = assigner_for(costs, step.working).split()
        totals = np.where(is_allowed, move_bounds(costs, step, options, split), np.inf)
        moves = screened_moves(costs, step, options, totals, split)
    else:
        totals = np.where(is_allowed, _move_costs(costs, step, options), np.inf)
        moves = _best_moves(costs, step, options, totals)
    return int(np.isfinite(totals).sum()), moves


def destinations(costs: Costs, dcs: Facilities, rng: np.random.Generator) -> Facilities:
    """The listed sites and, if allowed, the retailers' and suppliers', with likely intervals."""
    problem, menu = costs.problem, costs.menu
    places = costs.listed
    if problem.builds_anywhere:
        places += Facilities.at(costs.space.sites, 0)
    most = MAX_PAIRS // problem.instance.n
    if len(places) * len(menu) <= most:
        return places.with_each(menu)
    options = places.with_each(np.unique(dcs.intervals))
    options = options[rng.permutation(len(options))[:most]]
    return options[options.intervals.argsort(kind="stable")]


def _move_costs(costs: Costs, step: NetworkStep, options: Facilities) -> Array:
    """The cost after each option replaces each DC. Infinite if a retailer is left with no DC.

    A last row stands for no option, which closes the DC; a last column for no DC, which adds one.
    """
    dcs = step.working
    n = len(step.served_by)
    serving = costs.serving(dcs)
    own = step.served_by, np.arange(n)
    first = serving[own]  # What each retailer costs at its own DC,
    serving[own] = np.inf
    second = serving.min(axis=0)  # and at the next cheapest.
    by_dc = step.served_by.argsort(kind="stable")
    starts = np.searchsorted(step.served_by[by_dc], np.arange(len(dcs)))

    totals = np.zeros((len(options) + 1, len(dcs) + 1))
    for part in chunks(len(options), n):
        offered = costs.serving(options[part])
        if_dc_stays = np.minimum(offered, first)
        more_if_it_goes = np.minimum(offered, second) - if_dc_stays
        totals[part, :-1] = np.add.reduceat(more_if_it_goes[:, by_dc], starts, axis=1)
        totals[part] += (if_dc_stays - first).sum(axis=1, keepdims=True)
    totals[-1, :-1] = np.bincount(step.served_by, second - first)
    totals[:-1] += costs.opening(options)[:, None]
    totals[:, :-1] -= costs.opening(dcs)
    return step.cost + totals


def _allowed_moves(costs: Costs, dcs: Facilities, options: Facilities) -> Array:
    """Whether each move keeps to the number of DCs and to one DC on a site. As in `_move_costs`."""
    problem = costs.problem
    is_new = np.append(problem.is_new(dcs.sites), False)
    leaves_no_room = is_new.sum() - is_new >= problem.new_dcs
    builds_too_many = problem.is_new(options.sites)[:, None] & leaves_no_room

    holds = (options.sites[:, None] == dcs.sites) & (dcs.sites != ANYWHERE)
    is_taken = holds.any(axis=1, keepdims=True)
    frees_the_site = np.pad(holds, [(0, 0), (0, 1)])

    is_allowed = np.ones((len(options) + 1, len(dcs) + 1), dtype=bool)
    is_allowed[:-1] = ~builds_too_many & (~is_taken | frees_the_site)
    is_allowed[-1, -1] = False  # That would be no move at all.
    return is_allowed


def _best_moves(
    costs: Costs, step: NetworkStep, options: Facilities, totals: Array
) -> Iterator[tuple[int, int]]:
    """The best few (option, DC), no two of which take the same DC to the same DC's area."""
    dcs = step.working
    totals = totals.copy()
    areas = np.append(_areas(costs, step, options), len(dcs))
    at_home = areas[:, None] == np.arange(len(dcs) + 1)
    totals[at_home & (totals >= step.cost * (1 - TOLERANCE))] = np.inf  # It would only slide back.
    for _ in range(TRIALS):
        option, dc = divmod(int(totals.argmin()), len(dcs) + 1)
        if totals[option, dc] == np.inf:
            return
        yield option, dc
        totals[areas == areas[option], dc] = np.inf


def _areas(costs: Costs, step: NetworkStep, options: Facilities) -> Array:
    """The DC in whose area each option lies."""
    if costs.problem.distances is None:
        dcs = costs.space.around(step.working.locations)
        return dcs.distances(options.locations).argmin(axis=1)
    # The coordinates may say little, so take the DC of the nearest retailer.
    nearest = costs.problem.site_lengths[options.sites].argmin(axis=1)
    return step.served_by[nearest].astype(int)  # A step keeps them in 16 bits.


def _described(costs: Costs, leaving: Facilities, coming: Facilities) -> str:
    def where(dc: Facilities) -> str:
        if dc.sites[0] == ANYWHERE:
            return place(dc.locations[0], costs.space.geographic)
        return costs.problem.sites.names[dc.sites[0]]

    if not len(leaving):
        return f"Open a DC at {where(coming)}"
    if not len(coming):
        return f"Stop using the DC at {where(leaving)}"
    if (leaving.locations == coming.locations).all():
        return f"Let the DC at {where(leaving)} order every {coming.intervals[0]:.4g}"
    return f"Move the DC at {where(leaving)} to {where(coming)}"
