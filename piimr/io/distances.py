"""The user's own distances, from a file, a sheet or a DataFrame: a matrix, or a row for each pair.

This module opens the source, and `distance_cells` finds the names and the numbers in it. Then
`piimr.network.distances` matches those names with the sites and the retailers.
"""

import os
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.model.instance import Instance
from ..network.distances import DistanceTable, check_size
from .distance_cells import converted, distances_in, name_in, names_and_unit
from .distance_headers import names_a_distance
from .grids import sheet_of
from .remedies import by_editing
from .tables.other_sheets import LIKE_DISTANCES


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
        if _is_numeric_matrix(source):
            return _from_frame(source, instance, name)
        with by_editing():
            return distances_in(sheet_of(source, sheet, name), instance, name)
    except InputError as error:
        raise error.in_file(name) from None


def with_own_distances(instance: Instance) -> Instance:
    """The instance without the warning of an unused sheet of distances, once the user names one."""
    return instance.replace(warnings=[w for w in instance.warnings if LIKE_DISTANCES not in w])


def _is_numeric_matrix(source: Any) -> bool:
    """Whether it is a DataFrame with names in its index and only numbers in its cells."""
    if not hasattr(source, "itertuples") or source.index.nlevels + source.columns.nlevels > 2:
        return False
    has_default_index = source.index.name is None and type(source.index).__name__ == "RangeIndex"
    if has_default_index or not source.index.is_unique:
        return False
    if any(names_a_distance(str(header)) for header in source.columns):  # Pairs, by numbers.
        return False
    return all(kind.kind in "iuf" for kind in source.dtypes)


def _from_frame(frame: Any, instance: Instance, name: str) -> DistanceTable:
    """Take the numbers as they are, which is much quicker than going through them cell by cell."""
    check_size(*frame.shape)
    titles = [str(axis.name) for axis in frame.axes if axis.name is not None]
    columns, unit = names_and_unit([name_in(header) for header in frame.columns], titles)
    rows = tuple(name_in(label) for label in frame.index)
    table = DistanceTable(rows, columns, frame.to_numpy(float, na_value=np.nan))
    return converted(table, unit, instance, name)
