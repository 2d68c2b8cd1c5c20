"""Theorem 6 of the source: bounds on the best intervals."""

from ..arrays import Array
from ..model.instance import Instance


def interval_bounds(instance: Instance) -> tuple[Array, Array]:
    """Theorem 6: two vectors between which the best intervals lie, anywhere in the hull.

    Parameters
    ----------
    instance : Instance
        The problem.

    Returns
    -------
    lower, upper : ndarray, shape (n + 1,)
        The best intervals if every distance were 0, and if each were as long as it can be.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> lower, upper = interval_bounds(shops)
    >>> bool((lower <= piimr.solve(shops).intervals).all())
    True
    """
    instance.refuse_own_costs("Theorem 6", "its bounds hold only for the published model")
    longest_distances = instance.space.distance_for(instance.space.reach)
    lower = instance.lots.power_of_two(instance.fixed_cost)
    upper = instance.lots.power_of_two(instance.setup_for(longest_distances))
    return lower, upper
