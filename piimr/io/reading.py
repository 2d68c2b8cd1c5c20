"""`read` and `read_network`: from a file or a DataFrame to the problem that it holds."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.errors import InputError, bad_argument, choice, number
from ..core.geometry.metrics import LARGEST
from ..core.model.instance import PER_YEAR, Instance
from .source import Source
from .tables.costs import DEFAULTS
from .tables.headers import FIELDS, parts_of

AMOUNTS = ("demand", *DEFAULTS, "base_period")
SETTINGS = ("metric", "period", "decimal", "encoding", "country")

Columns = Mapping[str, str | int | Sequence[str | int] | None]


def read(
    path: Any, columns: Columns | None = None, supplier: str | None = None,
    sheet: str | int | None = None, *, demand: float | None = None,
    order_cost: float | None = None, trip_cost: float | None = None,
    distance_cost: float | None = None, holding_cost: float | None = None,
    dc_order_cost: float | None = None, dc_trip_cost: float | None = None,
    dc_distance_cost: float | None = None, dc_holding_cost: float | None = None,
    base_period: float | str | None = None, metric: str | float | None = None,
    period: str | None = None, decimal: str | None = None, encoding: str | None = None,
    country: str | None = None,
) -> Instance:  # fmt: skip
    """Read a table of sites, or an instance that was saved as JSON.

    A table has one row for each site, and needs only coordinates (or towns) and demand.

    Parameters
    ----------
    path : str, path, bytes or DataFrame
        CSV, TSV, XLSX, XLS, ODS, GeoJSON, VRPLIB, TSPLIB, Solomon or piimr's JSON.
    columns : dict, optional
        Settles what the headers leave open, as in ``{"demand": "Pallets"}``. A number counts
        columns from 1, None ignores the column, and a list of demand columns is summed.
    supplier : str, optional
        The name of the supplier's row, if the table has several or marks none.
    sheet : str or int, optional
        The name of the retailers' sheet, or its position counted from 0.
    demand, order_cost, trip_cost, distance_cost, holding_cost : float, optional
        For the retailers' blank or missing cells. Demand and holding cost are per `period`, and
        distance cost is per km, or per unit of x and y. The costs default to 150, 200, 1.5 per km
        and 9 per year, converted to the table's units.
    dc_order_cost, dc_trip_cost, dc_distance_cost, dc_holding_cost : float, optional
        The same for the DC, whose costs stand in the supplier's row: 800, 850, 2 and 2.
    base_period : float or {"day", "week", "month", "quarter", "year"}, optional
        T_b. A number counts in periods. By default a week, or 1 if no period is stated.
    metric : str or float, optional
        As in `Instance`. Great-circle for latitude and longitude, and Euclidean for x and y.
    period : {"year", "quarter", "month", "week", "day"}, optional
        What demand and holding cost are per. As the headers say, else a year.
    decimal : {".", ","}, optional
        The decimal mark, where the numbers leave it open.
    encoding : str, optional
        Of a text file that is not Unicode, such as "cp1252". Otherwise it is guessed.
    country : str, optional
        The country, by name or code, of the towns that rows with no coordinates are placed at.

    Returns
    -------
    Instance
        Its `notes` list all that was assumed or dropped, its `warnings` what could make a plan
        wrong, `assumed` the default costs that were used, and `origin` which column gave each
        field and what became of the rows.

    Raises
    ------
    InputError
        If the file is faulty or ambiguous. The message names the place and the remedy.

    Examples
    --------
    >>> table = b"Shop,Lat,Lng,Pallets\\nParis,48.9,2.4,70\\nBerlin,52.5,13.4,90"
    >>> shops = read(table, {"demand": "Pallets"}, order_cost=40, base_period="week")
    >>> shops
    <Instance: 2 retailers, great-circle distance>
    >>> shops.order_cost
    array([800.,  40.,  40.])
    """
    given = checked(locals())
    return Source(path, encoding).instance(given)


def read_network(
    path: Any, columns: Columns | None = None, supplier: str | None = None,
    sheet: str | int | None = None, *, demand: float | None = None,
    order_cost: float | None = None, trip_cost: float | None = None,
    distance_cost: float | None = None, holding_cost: float | None = None,
    dc_order_cost: float | None = None, dc_trip_cost: float | None = None,
    dc_distance_cost: float | None = None, dc_holding_cost: float | None = None,
    base_period: float | str | None = None, metric: str | float | None = None,
    period: str | None = None, decimal: str | None = None, encoding: str | None = None,
    country: str | None = None,
) -> dict[str, Any]:  # fmt: skip
    """Read a table that may also hold several suppliers, candidate sites and existing DCs.

    They are marked by a role (supplier, candidate, existing), or stand on sheets of those names.

    Parameters
    ----------
    path, columns, supplier, sheet, demand, order_cost, ..., country
        As in `read`. Naming a `supplier` leaves out the others.

    Returns
    -------
    dict
        Keyword arguments for `solve_network`. It has `instance` and, where the table has them,
        `suppliers` (if several), `candidates` and `existing`, each a dict from name to point,
        and `supplier_shares`: the suppliers' volumes as fractions, in their order. The columns
        capacity and fixed_cost of candidates and existing DCs give `dc_capacity` and `dc_cost`, as
        dicts by name and per the demand's period. The retailers' own give `retailer_limits`, for
        ``candidates="retailers"``. A sheet of distances gives `distances`.

    Raises
    ------
    InputError
        As in `read`.

    Examples
    --------
    >>> table = b'''name,role,x,y,volume
    ... North,supplier,0,9,300
    ... South,supplier,0,0,100
    ... Field,candidate,4,4,
    ... Shop,retailer,8,5,400'''
    >>> network = read_network(table)
    >>> network["supplier_shares"], network["candidates"]
    ([0.75, 0.25], {'Field': (4.0, 4.0)})
    """
    given = checked(locals())
    return Source(path, encoding).network(given)


def checked(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `read` that were given, as a `Source` takes them."""
    given = {name: value for name, value in arguments.items() if value is not None}
    given.pop("path", None)
    for name, value in given.items():
        if name == "period" or (name == "base_period" and isinstance(value, str)):
            choice(name, value, PER_YEAR)
        elif name in AMOUNTS:
            given[name] = number(name, value, 0, LARGEST)
        elif name == "decimal":
            choice(name, value, (".", ","))
        elif name == "country":
            given[name] = str(value)
        elif name == "columns":
            given[name] = _checked_columns(value)
    return given


def _checked_columns(columns: Any) -> dict[str, Any]:
    if not isinstance(columns, Mapping):
        raise bad_argument("columns", columns, 'give a dict such as {"demand": "Pallets"}')
    for field, headers in columns.items():
        choice("A key of columns", field, FIELDS)
        if field != "demand" and len(parts_of(headers)) > 1:
            problem = f"columns names several for {field}, but only demand can be a sum"
            raise InputError(problem, "name one", argument="columns")
    return dict(columns)
