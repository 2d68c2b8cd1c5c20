"""Whole maps of an instance or a solution."""

from __future__ import annotations

from typing import TYPE_CHECKING

from matplotlib.axes import Axes

from ..core.algorithms.optimum import solve
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.text import money
from ..scene.maps.site_map import FEW, Map, best_name, landscape_map, near_optimal_map
from ..scene.primitives.marks import Layers
from .painter import paint

if TYPE_CHECKING:
    from ..network.result import Network


def landscape(
    instance: Instance,
    ax: Axes | None = None,
    policy: str = "power-of-two",
    *,
    layers: Layers = None,
) -> Axes:
    """The cost of a DC at every point, with the best intervals for that point.

    Parameters
    ----------
    instance : Instance
    policy : str
        Which intervals are allowed, as in `solve`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.
    layers : list of str, or dict of str to bool, optional
        The only layers to show, or those to switch on or off, as in `explore`.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `policy` is unknown.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = landscape(shops)
    >>> ax.get_title("left")[:15]
    'What a DC costs'
    """
    best = solve(instance, policy)
    page = landscape_map(best, policy)
    page.grounds.append(
        lambda land: land.figures(page.chart.xy([best.location, *instance.locations]))
    )
    return paint(page.panel("What a DC costs at each point"), ax, layers=layers)


def solution(solution: Solution | Network, ax: Axes | None = None) -> Axes:
    """The DC and the sites that it serves, coloured by how often they order.

    In a network, each retailer has the colour of its DC.

    Parameters
    ----------
    solution : Solution or Network
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = solution(piimr.solve(shops))
    >>> ax.get_title("left")[:11]
    'The DC goes'
    """
    if not isinstance(solution, Solution):
        from . import networks  # A picture of one DC does not load the networks.

        return paint(networks.solution_panel(solution), ax)
    instance = solution.instance
    page = Map(instance, margin=0.13 if instance.n <= FEW else 0.08, also=solution.location)
    page.add("DC", solution.location)
    page.add_deliveries(solution.location)
    heading = solution.algorithm
    if instance.names:
        lengths = instance.space.lengths(solution.location)
        first = 0 if instance.has_supplier else 1
        site = first + int(lengths[first:].argmin())
        page.named.append(site)
        near_or_to = "near" if lengths[site] > 1e-9 else "to"
        heading = f"The DC goes {near_or_to} {instance.name(site)[:30]}"
    title = f"{heading}: cost {money(solution.cost)} a {instance.period or 'period'}"
    return paint(page.panel(title, solution.intervals, hull=False), ax)


def near_optimal(solution: Solution | Network, ax: Axes | None = None) -> Axes:
    """The areas in which a DC costs at most 1% and 5% more than the optimum.

    In a network, each DC keeps its retailers, and is measured by its cost with theirs.

    Parameters
    ----------
    solution : Solution or Network
        If it comes from a `solve` that was cut short, the areas are measured from its cost.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> ax = near_optimal(piimr.solve(shops))
    >>> ax.get_title("left")[:48]
    'Where a DC costs within 1% and 5% of the optimum'
    """
    if not isinstance(solution, Solution):
        from . import networks  # A picture of one DC does not load the networks.

        return paint(networks.near_optimal_panel(solution), ax)
    page, best = near_optimal_map(solution)
    page.add("DC", solution.location)
    title = f"Where a DC costs within 1% and 5% of the {best_name(best)}"
    return paint(page.panel(title, solution.intervals, hull=False), ax)
