"""Cost against the number of DCs, split by kind."""

from collections.abc import Mapping

import numpy as np

from ...core.arrays import Array
from ...core.text import gap_text, money
from ...network.result import Network
from ..primitives.marks import POINTS_IN_A_RECTANGLE, Mark, Panel, bars
from ..primitives.scales import amount_ticks
from ..primitives.styles import BLUE, GREEN, GREY, INK, ORANGE, PINK, SKY, area, line, text

KIND_COLOURS = {
    "fixed": GREY,
    "ordering": SKY,
    "DCs' holding": BLUE,
    "retailers' holding": GREEN,
    "transport": ORANGE,
    "freight": PINK,
}
"""From the bottom of a bar up. Those that rise with the number of DCs come first."""
HALF_WIDTH = 0.4


def cost_by_count(networks: Mapping[str, Network], chosen: str | None = None) -> Panel:
    """A stacked bar for each network, over its label. The `chosen` one is framed.

    Each bar says how much more expensive it is than the cheapest.
    """
    labels = list(networks)
    plans = list(networks.values())
    x = np.arange(len(plans))
    marks, heights = _stacked_bars(plans)

    least = min(plan.cost for plan in plans)
    excess = [_excess_text(100 * (plan.cost / least - 1)) for plan in plans]
    above = np.column_stack([x, heights + 0.04 * heights.max()])
    marks.append(Mark("", above, text(size=10, align="centre"), labels=excess))
    if chosen is not None:
        k = labels.index(chosen)
        marks.append(Mark("", bars(k - HALF_WIDTH, k + HALF_WIDTH, 0, heights[k]), line(INK, 2)))
    top = 1.15 * heights.max()
    return Panel(
        marks,
        [(-0.6, 0), (len(plans) - 0.4, top)],
        "Cost against the number of DCs",
        x_ticks=list(enumerate(labels)),
        y_ticks=amount_ticks(0, top),
    )


def _stacked_bars(plans: list[Network]) -> tuple[list[Mark], Array]:
    """A mark for each kind of cost that some plan has, and the height of each whole bar."""
    costs = [_by_kind(plan) for plan in plans]
    x = np.arange(len(plans))
    bottom = np.zeros(len(plans))
    marks = []
    for kind, colour in KIND_COLOURS.items():
        heights = np.array([each[kind] for each in costs])
        if not heights.any():
            continue
        tips = [
            f"{kind[0].upper()}{kind[1:]} {money(height)} of {money(plan.cost)}\n{_proof(plan)}"
            for height, plan in zip(heights, plans, strict=True)
        ]
        tip = "{0}", np.repeat(tips, POINTS_IN_A_RECTANGLE).tolist()
        marks.append(
            Mark(
                kind,
                bars(x - HALF_WIDTH, x + HALF_WIDTH, bottom, bottom + heights),
                area(colour),
                tip=tip,
            )
        )
        bottom = bottom + heights
    return marks, bottom


def _by_kind(plan: Network) -> dict[str, float]:
    """Holding is split, since more DCs hold more stock but let the retailers hold less."""
    held = {"DCs' holding": plan.dc_costs, "retailers' holding": plan.retailer_costs}
    return plan.costs | {kind: float(costs["holding"].sum()) for kind, costs in held.items()}


def _proof(plan: Network) -> str:
    if plan.lower_bound is None:
        return "Not proven"
    return f"At most {gap_text(plan.cost, plan.lower_bound)} above the best with as many DCs"


def _excess_text(excess: float) -> str:
    """A percentage that is short enough to stand over a bar."""
    if excess < 1e-7:
        return "least"
    return f"+{excess:.0f}%" if excess >= 9.95 else f"+{excess:.1f}%"
