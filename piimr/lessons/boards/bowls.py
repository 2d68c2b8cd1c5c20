"""The cost seen from the side, between a stuck plan and the optimum."""

from __future__ import annotations

from typing import TYPE_CHECKING

from IPython.display import display

from ...core.algorithms.moves import cheaper
from ...core.algorithms.optimum import solve
from ...core.errors import InputError, bad_argument
from ...core.model.solution import Solution
from ...scene.cost_slices import bowls
from ...scene.maps.site_map import best_name
from ...scene.primitives.marks import Scene
from ...widgets.board import Board

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def show_the_bowls(stuck: Solution) -> Axes | None:
    """Draw the cost along the straight line from a heuristic's answer to the optimum.

    The picture also shows the bowl of the answer's vector, and the bowl of the optimum's vector.

    Parameters
    ----------
    stuck : Solution
        The heuristic's answer. Its location gets its best power-of-two intervals.

    Returns
    -------
    matplotlib.axes.Axes or None
        Without matplotlib there are no axes, and the picture is shown as a live view.

    Raises
    ------
    InputError
        If `stuck` is not a Solution, is already optimal, or uses great-circle distance.

    Examples
    --------
    >>> import piimr
    >>> stuck = piimr.perturb(piimr.example("stops-early"))
    >>> show_the_bowls(stuck).get_title("left")
    'From the side: the DC is stuck 1.00% above the optimum'
    """
    if not isinstance(stuck, Solution):
        raise bad_argument("stuck", stuck, "give the Solution that a heuristic returns")
    instance = stuck.instance
    if instance.space.geographic:
        raise InputError(
            "The picture needs a flat map",
            "use an instance whose metric is not great-circle",
            argument="stuck",
        )
    best = solve(instance)
    if not cheaper(best.cost, instance.cost(stuck.location)):
        raise InputError(
            f"This location is as good as the {best_name(best)}, so there is no line to draw",
            "try another start or another instance",
            argument="stuck",
        )
    panel = bowls(stuck.location, best)
    try:
        from ...plot.painter import paint
    except ImportError:
        display(Board(lambda: Scene([panel])))
        return None
    return paint(panel, size=(8, 3.6))
