"""The errors for a field with no column or with several. They show the choices, and make none."""

from ...core.errors import InputError
from ...core.wording import by_place
from ..remedies import SUM, give, give_any_column
from . import headers
from .evidence import Column, columns_of, with_samples
from .layout import Layout, has_numbers
from .table import Table
from .values import NUMERIC

MOST_SHOWN = 30


def no_places(layout: Layout, columns: list[Column]) -> InputError:
    """The error for a table whose headers name neither coordinates nor towns."""
    if not any(layout.header):
        return InputError("The table is empty", "add a header, then one row for each site")
    row = layout.rows.stop
    if has_numbers(layout.header) and len(layout.found) < 2:
        remedy = "add a first row such as name, lat, lon, demand"
        return InputError("The table has no header", remedy, row=row)
    return InputError(
        f"No coordinates or towns among the headers in row {row}. The columns are "
        f"{with_samples(columns, MOST_SHOWN)}",
        f"to name two of them, {give_any_column('lat', 'lon')}. In the same way you can name x and "
        "y, a town, or lat_lon for both in one cell",
        row=row,
    )


def several_columns(field: str, rivals: list[Column]) -> InputError:
    """The error for a field that several columns could hold."""
    return InputError(
        f"{with_samples(rivals)} could each be {field}", _name_one(field), column=rivals[0].header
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
    return InputError(
        "No column is headed demand. The columns that hold numbers are "
        + with_samples(numeric, MOST_SHOWN),
        f"{_name_one('demand')}. For {same}",
    )


def _name_one(field: str) -> str:
    remedy = f"to name one of them by its header or its position, {give_any_column(field)}"
    summed = by_place("name a list of them", "name each in that way", f"tick “{SUM}” first")
    return f"{remedy}. For a sum, {summed}" if field == "demand" else remedy
