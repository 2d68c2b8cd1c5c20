"""What `solution`, `path` and `near_optimal` draw for a network."""

import numpy as np

from ..core.errors import InputError, bad_argument
from ..core.text import plural
from ..network.result import Network
from ..scene.networks.network_map import NetworkMap, network_title
from ..scene.networks.network_runs import START
from ..scene.networks.prices import add_leeway
from ..scene.primitives.marks import Panel
from ..scene.primitives.styles import STYLES


def solution_panel(network: Network) -> Panel:
    """The DCs with their service areas."""
    return NetworkMap(network.problem, [network]).finished(network_title(network))


def path_panel(network: Network) -> Panel:
    """The plan, with every place at which the search had a DC."""
    if not isinstance(network, Network):
        raise bad_argument("solution", network, "give a Solution, a Network or an Instance")
    places = [step.locations for step in network.steps] or [network.locations]
    page = NetworkMap(network.problem, [network], also=np.vstack(places[::-1]))
    page.add("start", places[0], START)
    tried = np.unique(np.vstack(places), axis=0)
    page.add("cloud", tried, STYLES["cloud"].but(label="a DC on the way"))
    return page.finished(f"{network_title(network)}, after {plural(len(network.steps), 'step')}")


def near_optimal_panel(network: Network) -> Panel:
    """Where each new DC could stand for a little more."""
    if network.problem.needs_sites:
        raise InputError(
            "The areas of near_optimal need the cost at every point. With your own distances, "
            "capacities, a longest distance or costs by site, DCs stand only on listed sites",
            "draw piimr.plot.solution(network), or compare sites with Plan(network).cost_at",
            argument="solution",
        )
    page = NetworkMap(network.problem, [network])
    page.marks = [mark for mark in page.marks if mark.layer != "deliveries"]
    add_leeway(page, network)
    return page.finished("Where each DC serves its retailers for at most 1% and 5% more")
