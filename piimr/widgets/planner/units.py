"""The unit of each number that is typed into the planner."""

from typing import NamedTuple

from ...core.model.instance import Instance
from ...io.lengths import length_unit

UNITS = {
    "demand": "units a {period}",
    "order_cost": "per order",
    "trip_cost": "per trip",
    "distance_cost": "per trip and {distance}",
    "holding_cost": "per unit and {year}",
    "cost": "per {year}",
    "capacity": "units a {period}",
    "time_limit": "seconds",
    "max_distance": "{length}",
    "truck_capacity": "units",
    "freight_cost": "per unit and {distance}",
    "road_factor": "× the straight line",
}
"""By the name of the argument, without "dc_". Money is by the year, whatever the table's period."""


class Units(NamedTuple):
    """What the units depend on. None is a period or a length that the file does not name."""

    period: str | None
    length: str | None = "km"
    metric: str | float | None = None

    @staticmethod
    def of(instance: Instance) -> "Units":
        """Those of an instance."""
        return Units(instance.period, length_unit(instance), instance.metric)

    def label(self, text: str, argument: str) -> str:
        """The text beside the box for an argument.

        >>> Units("week").label("Capacity", "dc_capacity")
        'Capacity (units a week)'
        """
        length = self.length or "map unit"
        unit = UNITS[argument.removeprefix("dc_")].format(
            period=self.period or "period",
            year="year" if self.period else "period",
            length=length,
            distance=f"{length}²" if self.metric == "sqeuclidean" else length,
        )
        return f"{text} ({unit})"
