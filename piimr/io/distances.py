"""The user's own distances, from a file, a sheet or a DataFrame: a matrix, or a row for each pair.

This module opens the source, and `distance_cells` finds the names and the numbers in it. Then
`piimr.network.distances` matches those names with the sites and the retailers.
"""

import os
from typing import Any

from ..core.errors import InputError
from ..core.model.instance import Instance
from ..network.distances import DistanceTable
from .distance_cells import distances_in
from .remedies import by_editing
from .source import Source
from .tables.distance_tables import holds_distances, says_distances
from .tables.layout import find_layout
from .tables.other_sheets import LIKE_DISTANCES
from .tables.sheets import SPACES, Sheet

NO_NAMES = ("RangeIndex", "MultiIndex")
"""The kinds of index that only count the rows of a DataFrame, or that hold its pairs."""


def read_distances(
    source: Any, instance: Instance, sheet: str | int | None = None, name: str = ""
) -> DistanceTable:
    """Read a table of distances. A blank cell means that the site cannot serve the retailer.

    Parameters
    ----------
    source : str, path, bytes or DataFrame
    instance : Instance
        Its names help to find the column of names, and its unit is the unit of the result.
    sheet : str or int, optional
        By default, a workbook's sheet of distances, or else its first.
    name : str, optional
        What messages call the source. By default, the name of its file.

    Returns
    -------
    DistanceTable

    Raises
    ------
    InputError
        If the table is too large, has neither shape, or holds a cell that is no distance.

    Examples
    --------
    >>> import piimr
    >>> table = read_distances(b"from,to,miles\\nYard,Madrid,100", piimr.example("stores"))
    >>> table.rows, table.columns, table.values.round(1).tolist()
    (('Yard',), ('Madrid',), [[160.9]])
    """
    if not name and isinstance(source, str | os.PathLike):
        name = os.path.basename(source)
    name = name or "The table of distances"
    try:
        with by_editing():
            return distances_in(_sheet_of(source, sheet, name), instance, name)
    except InputError as error:
        raise error.in_file(name) from None


def with_own_distances(instance: Instance) -> Instance:
    """The instance without the warning of an unused sheet of distances, once the user names one."""
    return instance.replace(warnings=[w for w in instance.warnings if LIKE_DISTANCES not in w])


def _sheet_of(source: Any, sheet: str | int | None, name: str) -> Sheet:
    """The cells. With no `sheet`, a workbook gives its sheet of distances, or else its first."""
    if _is_numeric_matrix(source):  # An index with a name is read as a column, even of numbers.
        source = source.rename_axis(" ".join(str(axis.name or "") for axis in source.axes))
    sheets = Source(source, name=name).wanted_sheets(sheet)
    if not sheets:
        raise InputError("The file is JSON, and not a table", "save the table as CSV")
    return max(sheets, key=_likeness_to_distances if sheets[0].name else _evenness)


def _is_numeric_matrix(source: Any) -> bool:
    """Whether it is a DataFrame with names in its index and only numbers in its cells."""
    if not hasattr(source, "itertuples") or type(source.index).__name__ in NO_NAMES:
        return False
    return all(kind.kind in "iuf" for kind in source.dtypes)


def _likeness_to_distances(sheet: Sheet) -> tuple[bool, bool]:
    layout = find_layout(sheet, {})
    return holds_distances(layout), says_distances(layout)


def _evenness(sheet: Sheet) -> tuple[bool, float, int]:
    """How well a separator fits: whether it splits most rows into the same number of cells."""
    widths = [len(row) for row in sheet.head() if row] or [0]
    usual = max(widths, key=widths.count)
    is_split = usual > 1 and sheet.separator not in SPACES
    return is_split, widths.count(usual) / len(widths) if usual > 1 else 0, usual
