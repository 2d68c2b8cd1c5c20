"""What was read of a network's sites and distances, so that a user can see a misreading."""

from collections.abc import Mapping

import numpy as np

from ..core.arrays import Array
from ..core.text import listed, plural
from ..network.problem import Problem
from ..network.refusals import amount_text


def sites_as_read(problem: Problem, unit: str) -> list[tuple[str, str]]:
    """A line on the sites, if there are any, and one on the user's distances."""
    parts = _lists_of_sites(problem) + _figures_by_site(problem)
    facts = [("Sites", "; ".join(parts))] if parts else []
    if problem.distances is not None:
        lengths = problem.distances.outbound
        usable = lengths[np.isfinite(lengths)]
        text = f"{_span(usable)} {unit}"
        text += f", for {len(usable):,} of {plural(lengths.size, 'pair')} of a site and a retailer"
        if problem.distances.file:
            text = f"{problem.distances.file} has {text}"
        facts.append(("Distances", text))
    return facts


def _lists_of_sites(problem: Problem) -> list[str]:
    kinds = {
        "existing DC": problem.existing.names,
        "candidate site": problem.candidates.names,
        "supplier": problem.suppliers.names,
    }
    return [
        f"{plural(len(names), noun)} ({listed(names, 3)})" for noun, names in kinds.items() if names
    ]


def _figures_by_site(problem: Problem) -> list[str]:
    sites = np.arange(len(problem.sites.names))
    period = problem.instance.period or "period"
    parts = []
    capacities = problem.capacities(sites)
    if np.isfinite(capacities).any():
        parts.append(f"capacity {_span(capacities[np.isfinite(capacities)])} a {period}")
    if isinstance(problem.dc_cost, Mapping):
        parts.append(f"fixed cost {_span(problem.fixed_costs(sites))} a {period}")
    return parts


def _span(values: Array) -> str:
    least, most = amount_text(values.min()), amount_text(values.max())
    return least if least == most else f"{least} to {most}"
