"""Totals rows that could pass for sites, told apart by their arithmetic."""

import numpy as np

from ...arrays import Array
from .table import Table


def drop_totals(table: Table, columns: dict[str, Array], notes: list[str]) -> None:
    """Drop each suspect row whose demand is the sum or mean of all sites', or of those above it."""
    suspect = np.isin(table.rows, list(table.suspects))
    demand, totals, start = columns.get("demand"), set(), 0
    if demand is None or not suspect.any():
        return
    everyone = _summaries(demand[~suspect])
    for position in np.flatnonzero(suspect).tolist():
        block = _summaries(demand[start:position][~suspect[start:position]])
        name = table.cells["name"][position] if "name" in table.cells else ""
        candidates = everyone + block if name != "" else everyone[:1]
        if np.isclose(demand[position], candidates, rtol=1e-4).any():
            totals.add(position)
            start = position
            notes.append(
                f"Dropped {table.label(position)}: a totals row, since its demand adds up."
            )
    table.remove(totals)
    for field, values in columns.items():
        columns[field] = np.delete(values, list(totals))


def _summaries(demand: Array) -> list[float]:
    """The sum and the mean. One number alone is no evidence."""
    stated = demand[~np.isnan(demand)]
    return [stated.sum(), stated.mean()] if len(stated) > 1 else []
