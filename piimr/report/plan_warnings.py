"""The warnings that only a finished plan can give. The reader gives those about the table."""

import numpy as np

from ..core.arrays import Array
from ..core.model.instance import Instance
from ..core.text import listed, plural
from ..core.wording import by_place
from ..io.geography.land import at_sea, in_lake
from ..io.geography.towns import nearest_town
from ..io.remedies import BLANKS, give_network
from .periods import every, periods_per_year
from .sensitivity import assumed_cells

SHORTEST = 1 / 365 / 4
LONGEST = 1.0
"""In years. Under assumed costs, a retailer's interval beyond these shows that they do not fit."""
FEW = 0.01
"""A long list has some unusual sites. Under this share of the retailers, they get no warning."""


def absurd_intervals(instance: Instance, intervals: Array) -> list[str]:
    """Warnings about retailers with an assumed cost, whose `intervals` no shop would keep."""
    assumed = {
        cost: cells[1:] for cost, cells in assumed_cells(instance).items() if cells[1:].any()
    }
    has_assumed_cost = np.any(list(assumed.values()), axis=0)
    years = intervals / (periods_per_year(instance) or 1)
    costs = ", ".join(assumed)
    flags = ", ".join("--" + cost.replace("_", "-") for cost in assumed)
    remedy = by_place(
        f"read the table with your own {costs}",
        f"add your own {flags}",
        f"fill in your own {costs} under “{BLANKS}”",
    )
    texts = []
    for how_often, is_absurd, most_extreme in [
        ("less than once a year", years > LONGEST * (1 + 1e-9), np.argmax),
        ("over four times a day", years < SHORTEST, np.argmin),
    ]:
        retailers = np.flatnonzero(is_absurd & has_assumed_cost)
        if len(retailers) >= FEW * instance.n:
            example = int(retailers[most_extreme(years[retailers])])
            texts.append(
                f"The assumed costs do not fit the demand of {len(retailers):,} of "
                f"{plural(instance.n, 'retailer')}, which would reorder {how_often} "
                f"({instance.name(example + 1)} every {every(instance, intervals[example])}). "
                f"Check the demand's unit and period, and {remedy}."
            )
    return texts


def dcs_in_water(
    instance: Instance, names: list[str], locations: Array, are_listed: bool = False
) -> list[str]:
    """A warning for the DCs at sea, and one for those in a lake. `are_listed`: by the user."""
    if not instance.space.geographic:
        return []
    texts = []
    for water, is_in in [("at sea", at_sea), ("in a lake", in_lake)]:
        wet = np.flatnonzero(is_in(locations))
        if not len(wet):
            continue
        town, km = nearest_town(locations[wet[0]])
        who = "The DC" if len(names) == 1 else listed([names[dc] for dc in wet], 3)
        where = f"lies {water}, {km:,.0f} km from {town}" if len(wet) == 1 else f"lie {water}"
        remedy = by_place(
            f"give solve_network sites on land, such as candidates=[({town.lon}, {town.lat})]",
            f"list sites on land, such as --candidates ashore={town.lat},{town.lon}",
            f"list sites on land in the table with the role candidate, and {give_network()}",
        )
        otherwise = "" if are_listed else f", or {remedy}"
        texts.append(f"{who} {where}. Check the coordinates{otherwise}.")
    return texts
