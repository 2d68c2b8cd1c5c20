"""The errors for a field with no column or with several. They show the choices, and make none."""

from ...core.errors import InputError
from ...core.wording import by_place
from ..remedies import SUM, give, give_any_column, give_columns
from . import headers
from .dates import is_year
from .evidence import Column, columns_of, with_samples
from .layout import Layout
from .numbers import is_number
from .table import Table
from .values import NUMERIC

MOST_SHOWN = 30


def no_places(layout: Layout, columns: list[Column]) -> InputError:
    """The error for a table whose headers name neither coordinates nor towns."""
    if not any(layout.header):
        return InputError("The table is empty", "add a header, then one row for each site")
    row = layout.rows.stop
    has_numbers = any(is_number(cell) and not is_year(cell) for cell in layout.header)
    if has_numbers and len(layout.found) < 2:
        remedy = "add a first row such as name, lat, lon, demand"
        return InputError("The table has no header", remedy, row=row)
    return InputError(
        f"No coordinates or towns among the headers in row {row}. The columns are "
        f"{with_samples(columns, MOST_SHOWN)}",
        f"to name two of them, {give_any_column('lat', 'lon')}. In the same way you can name x and "
        "y, a town, or lat_lon for both in one cell",
        row=row,
    )


def several_places(header: list[str], rivals: dict[str, list[Column]]) -> InputError:
    """The error for a table with two sets of coordinates, which must be chosen together."""
    field, columns = max(rivals.items(), key=lambda item: len(item[1]))
    first = {name: among[0].index for name, among in rivals.items()}
    others = [column.index for among in rivals.values() for column in among[1:]]
    return InputError(
        f"{with_samples(columns)} could each be {field}",
        f"choose one; for the first, {give_columns(header, first, others)}",
        column=columns[0].header,
    )


def several_columns(header: list[str], field: str, rivals: list[Column]) -> InputError:
    """The error for a field that several columns could hold."""
    indices = [column.index for column in rivals]
    remedy = f"choose one; for the first, {give_columns(header, {field: indices[0]}, indices[1:])}"
    if field == "demand":
        total = give_columns(header, {field: sorted(indices)})
        remedy += f". If they are parts of one demand, for their sum, {total}"
    return InputError(
        f"{with_samples(rivals)} could each be {field}", remedy, column=rivals[0].header
    )


def no_demand(table: Table) -> InputError:
    """The error for a table in which no header names the demand."""
    same = f"the same demand at every site, {give(demand=1000)}"
    # A column of whole numbers may have been taken for the sites' names, or for years.
    taken = {index for field, index in table.columns.items() if field in NUMERIC}
    others = [c for c in columns_of(table.header, table.whole_rows) if c.index not in taken]
    numeric = [column for column in others if column.holds_numbers]
    if not numeric:
        problem = f"No column is headed demand, among {headers.shown(table.header)}"
        return InputError(problem, f"add a column of demand, or for {same}")
    summed = by_place("name a list of them", "name each in that way", f"tick “{SUM}” first")
    return InputError(
        "No column is headed demand. The columns that hold numbers are "
        + with_samples(numeric, MOST_SHOWN),
        f"to name one of them, {give_any_column('demand')}. For a sum, {summed}. For {same}",
    )
