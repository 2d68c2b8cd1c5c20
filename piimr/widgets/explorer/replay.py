"""`replay`: a row of a study, in the explorer."""

from typing import Any

from ...core.errors import InputError, whole
from ...debugging.recording.heuristic import Heuristic
from ...experiments.fingerprint import running
from ...experiments.rerun import rerun
from ...scene.primitives.marks import Layers
from .explore import open_explorer


def replay(
    results: Any,
    index: Any,
    algorithms: Any = None,
    instances: Any = None,
    dcs: int | None = None,
    *,
    layers: Layers = None,
) -> Any:
    """Open the explorer on one run of a study, with the same instance, start, seed and budget.

    If another version of piimr made the row, a run that ends differently gives only a warning.

    Parameters
    ----------
    results : pandas.DataFrame or path
        From `study`, for one DC or several, or a CSV file of it.
    index : int
        The row's label in the index, such as `results.excess.idxmax()`. A file's rows count
        from 0.
    algorithms, instances : optional
        Your own, as the study was given them. They are needed only if it ran in another session.
    dcs : int, optional
        As the study was given it. The row knows this number, so it is only checked.
    layers : list of str, or dict of str to bool, optional
        The only layers on show at first, or those to switch, as in `explore`.

    Returns
    -------
    The explorer.

    Raises
    ------
    InputError
        If the algorithm or the instance is missing or differs, or the run ends differently.

    Examples
    --------
    >>> import piimr
    >>> results = piimr.study([5], 3, piimr.perturb, workers=1, progress=False)
    >>> view = replay(results, 2)
    >>> bool(view.show.run.costs[-1] == results.cost[2])
    True
    >>> view.close()
    """
    again = rerun(results, index, algorithms, instances)
    if dcs is not None:
        again.check_dcs(whole("dcs", dcs, 1))
    options = {} if again.start is None else {"start": again.start}
    if "seed" not in Heuristic(again.algorithm).bound:
        options["seed"] = again.row["seed"]
    with running([again.algorithm]):
        view = open_explorer(
            again.instance,
            again.algorithm,
            options,
            layers=layers,
            stop_after=again.stop_after,
            max_evaluations=again.max_evaluations,
        )
    try:
        again.verify(view.show.run)
    except InputError:
        view.close()
        raise
    return view
