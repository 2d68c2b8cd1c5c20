"""Maps of what a DC would earn if each retailer paid a price: the lower bound as a picture."""

from functools import cache, cached_property

import numpy as np

from ...core.arrays import Array
from ...core.text import gap_text, money, plural
from ...network.certificate import bound_at, customers_at, loss_at
from ...network.problem import Problem
from ...network.result import Network
from ..maps.landscape import FIELD, Landscape
from ..maps.projection import Chart
from ..maps.site_map import diameters
from ..primitives.marks import Mark, Scene, joined
from ..primitives.words import Words
from .network_map import RINGED, NetworkMap

SIDE = 56
"""Points along each side of a grid. Each is evaluated with every interval that a DC might have."""


class Losses(Landscape):
    """What a new DC would lose at each point of a window, if the retailers paid `prices`."""

    def __init__(self, problem: Problem, prices: Array, window: Array, side: int = SIDE) -> None:
        super().__init__(Chart(problem.instance), window, side=side)
        self._problem = problem
        self._prices = prices

    @cached_property
    def costs(self) -> Array:
        return loss_at(self._problem, self._prices, self.points)


def bills(network: Network) -> Array:
    """Prices that add up to a plan's cost: each retailer's own cost, and a share of its DC's.

    A DC's cost is shared among its retailers in proportion to their demand.
    """
    dcs = network.assignment
    own_costs = np.sum(list(network.retailer_costs.values()), axis=0)
    dc_costs = np.sum(list(network.dc_costs.values()), axis=0)
    return own_costs + dc_costs[dcs] * network.instance.demand / network.flows[dcs]


class Market:
    """A plan with a price for each retailer, and the bound that these prove."""

    def __init__(self, network: Network, prices: Array) -> None:
        self.network = network
        self.prices = prices
        self.bound = bound_at(network.problem, prices)
        self._ground = cache(self._shading)  # It stays the same while the rival is dragged.

    def scene(self, rival: Array) -> Scene:
        """The profit everywhere, with a handle "rival" and the retailers that it would take."""
        network = self.network
        problem = network.problem
        paid = self.prices.sum()
        page = NetworkMap(problem, [network])
        page.marks = [m for m in page.marks if m.layer not in ("service areas", "deliveries")]
        taken = np.flatnonzero(customers_at(problem, self.prices, rival))
        sizes = diameters(network.instance)[taken] + 5
        style = RINGED.but(label="worth serving from your site")
        page.add("customers", network.instance.locations[taken + 1], style, sizes=sizes)
        page.add("your site", rival, drag="rival")
        page.grounds.append(lambda land: self._ground(tuple(land.window.flat), len(land.points)))
        fields = {
            "profit": money(-float(loss_at(problem, self.prices, rival))),
            "taken": plural(len(taken), "retailer"),
            "paid": money(paid),
            "most": money((paid - self.bound) / problem.new_dcs),
            "dcs": str(problem.new_dcs),
            "bound": money(self.bound),
            "gap": gap_text(network.cost, self.bound),
        }
        template = (
            "<p>The prices add up to <b>{paid}</b>, and no DC anywhere makes a profit of more than "
            "<b>{most}</b>. So no plan costs less than {paid} − {dcs} × {most} = <b>{bound}</b>, "
            "and this one is at most <b>{gap}</b> above the optimum.</p>"
            "<p>A DC at your site would serve {taken}, for a profit of <b>{profit}</b>.</p>"
        )
        return Scene(
            [page.finished()], [Words(template, fields)], hint="Drag the cross, or click the map."
        )

    def _shading(self, corners: tuple[float, ...], side: int) -> list[Mark]:
        """The shading of the profit in a window."""
        land = Losses(
            self.network.problem, self.prices, np.reshape(corners, (2, 2)), min(side, SIDE)
        )
        for band in land.bands:
            opacity = 2 * band.style.opacity
            band.style = band.style.but(opacity=opacity, label="shaded where profit is lower")
        field = Mark("", land.window, FIELD, tip=("A DC here earns about {0}", -land.costs))
        return [*land.bands, field]


def add_leeway(page: NetworkMap, network: Network) -> None:
    """Around each new DC, where it could stand for 1% and 5% more on its service area's cost."""
    problem = network.problem
    area_costs = network.per_dc(bills(network))
    room = np.ptp(page.window, axis=0) / 5
    lines: dict[int, list[Array]] = {1: [], 5: []}
    for dc in np.flatnonzero(~network.is_existing & (network.flows > 0)):
        is_served = network.assignment == dc
        # Its own retailers pay so much that it keeps them all. The others pay nothing.
        prices = np.where(is_served, 100 * network.cost, 0.0)
        points = np.vstack([page.chart.sites[1:][is_served], page.chart.xy(network.locations[dc])])
        land = Losses(problem, prices, np.array([points.min(0) - room, points.max(0) + room]))
        extra = (land.costs - loss_at(problem, prices, network.locations[dc])) / area_costs[dc]
        for share, found in lines.items():
            found.append(land.contour(extra, share / 100))
    page.marks += [Mark(f"within {share}%", joined(found)) for share, found in lines.items()]
