"""An instance or a solution as the small table that a notebook shows."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..html import html_facts, html_warnings
from ..text import listed, money, place, proof_text
from .validation import COSTS

if TYPE_CHECKING:
    from .instance import Instance
    from .solution import Solution


def instance_table(instance: Instance) -> str:
    """The instance's demand and costs, as HTML."""
    facts = [("Demand", f"{_span(instance.demand)} units a {instance.period or 'period'}")]
    for field in COSTS:
        values = getattr(instance, field)
        label = field.replace("_", " ").capitalize()
        facts.append((label, f"DC {_span(values[:1])}; retailers {_span(values[1:])}"))
    facts.append(("Base period", f"{instance.base_period:.4g}"))
    for field in ("extra_cost", "location_cost"):
        if function := getattr(instance, field):
            label = field.replace("_", " ").capitalize()
            facts.append((label, getattr(function, "__name__", type(function).__name__)))
    return _table(repr(instance)[1:-1], facts, instance)


def solution_table(solution: Solution) -> str:
    """The solution's location, cost and intervals, as HTML."""
    instance = solution.instance
    intervals = solution.intervals
    values, counts = np.unique(intervals[1:], return_counts=True)
    groups = [f"{count:,} at {value:.4g}" for value, count in zip(values, counts, strict=True)]
    facts = [
        ("Location", place(solution.location, instance.space.geographic)),
        ("Cost", f"{money(solution.cost)} a {instance.period or 'period'}"),
        ("Intervals", f"DC {intervals[0]:.4g}; retailers {listed(groups, 6)}"),
    ]
    if solution.base_period not in (None, instance.base_period):
        facts.append(("Base period", f"{solution.base_period:.4g}"))
    if solution.lower_bound is not None and instance.has_own_costs:
        bound = f"no plan costs less than {money(solution.lower_bound)}"
        facts.append(("Proof", f"none for your own costs, so this is the best found; {bound}"))
    elif solution.lower_bound is not None:
        facts.append(("Proof", proof_text(solution.cost, solution.lower_bound)))
    return _table(f"Solution by {solution.algorithm}", facts, instance)


def _table(title: str, facts: list[tuple[str, str]], instance: Instance) -> str:
    notes = [("Note", note) for note in instance.notes]
    return html_warnings(instance.warnings) + html_facts(title, facts + notes)


def _span(values: Array) -> str:
    """From the least value to the greatest, or one value if they look the same."""
    low, high = _short(values.min()), _short(values.max())
    return low if low == high else f"{low} to {high}"


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
