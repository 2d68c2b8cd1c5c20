"""The lessons' charts: what the cost is made of, and how it depends on T0 and on the location."""

from __future__ import annotations

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..core.algorithms.optimum import solve
from ..core.model.instance import Instance, checked_instance
from ..scene import cost_charts, cost_slices
from ..scene.primitives.marks import Layers
from .painter import paint


def breakdown(instance: Instance, location: ArrayLike, ax: Axes | None = None) -> Axes:
    """What each site pays for ordering, transport and holding, with its best interval.

    Parameters
    ----------
    instance : Instance
    location : (x, y)
        Where the DC is.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `location` is not a point of the map.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = breakdown(shops, (40, 50))
    >>> ax.get_title("left")[:4]
    'Cost'
    """
    return paint(cost_charts.breakdown(checked_instance(instance), location), ax, size=(7, 2.4))


def stock(instance: Instance, intervals: ArrayLike, ax: Axes | None = None) -> Axes:
    """The stock at the DC and at the first few retailers, for twice the longest interval.

    Parameters
    ----------
    instance : Instance
    intervals : n + 1 floats
        The vector T, with the DC's interval first.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If the intervals are not power-of-two multiples of each other.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = stock(shops, [1, 0.5, 1, 2])
    >>> ax.get_title("left")[:15]
    'Stock over time'
    """
    return paint(cost_charts.stock(checked_instance(instance), intervals), ax, size=(7, 2.6))


def dc_interval(
    instance: Instance, location: ArrayLike, ax: Axes | None = None, *, layers: Layers = None
) -> Axes:
    """The cost for each interval T0 of the DC, above bars for each retailer's sets G, E and L.

    Parameters
    ----------
    instance : Instance
    location : (x, y)
        Where the DC is.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.
    layers : list of str, or dict of str to bool, optional
        A list names the only layers to show. A dict switches some layers on or off.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `location` is not a point of the map.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = dc_interval(shops, (40, 50))
    >>> ax.get_title("left")[:19]
    'Cost against the DC'
    """
    panel = cost_charts.dc_interval(checked_instance(instance), location)
    return paint(panel, ax, size=(7, 3.8), layers=layers)


def bound_slice(
    instance: Instance,
    cells: int = 4,
    ax: Axes | None = None,
    *,
    cell: int | None = None,
    layers: Layers = None,
) -> Axes:
    """Branch and bound in one dimension: along the line from west to east through the optimum.

    Parameters
    ----------
    instance : Instance
    cells : int
        How many equal cells the line is cut into.
    cell : int, optional
        Enlarge this cell, counted from 1 in the west, and draw the straight line of each vector.
    layers : list of str, or dict of str to bool, optional
        A list names the only layers to show. A dict switches some layers on or off.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `cells` is not a whole number of at least 1, or there is no such `cell`.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = bound_slice(shops, 1)
    >>> ax.get_title("left")[:12]
    '0 of 1 cells'
    """
    best = solve(instance)
    if cell is None:
        panel = cost_slices.bound_slice(best, cells)
    else:
        panel = cost_slices.one_cell(best, cells, cell)
    return paint(panel, ax, size=(7, 3.4), layers=layers)
