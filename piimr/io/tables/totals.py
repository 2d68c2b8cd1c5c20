"""Totals rows that could pass for sites, told apart by their arithmetic."""

import math

import numpy as np

from .table import Table


def drop_totals(table: Table) -> None:
    """Drop each suspect row whose demand is the sum or mean of all sites', or of those above it."""
    if "demand" not in table.values or not table.suspects:
        return
    demand, names = table.values["demand"], table.column("name")
    suspect = np.isin(table.rows, list(table.suspects))
    stated = ~suspect & ~np.isnan(demand)
    sums = np.append(0, np.where(stated, demand, 0).cumsum()).tolist()
    counts = np.append(0, stated.cumsum()).tolist()

    def summaries(start: int, stop: int) -> list[float]:
        """The sum and the mean of the sites between. One number alone is no evidence."""
        total, count = sums[stop] - sums[start], counts[stop] - counts[start]
        return [total, total / count] if count > 1 else []

    everyone, totals = summaries(0, len(demand)), list[int]()
    for position in np.flatnonzero(suspect).tolist():
        block = summaries(totals[-1] if totals else 0, position)
        candidates = everyone + block if names[position] != "" else everyone[:1]
        if any(math.isclose(demand[position], each, rel_tol=1e-4) for each in candidates):
            totals.append(position)
    if totals:
        table.remarks.notes.append(
            f"Dropped {table.labels(totals)}: a totals row, since its demand adds up."
        )
    table.remove(set(totals))
