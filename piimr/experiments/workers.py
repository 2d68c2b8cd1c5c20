"""Sharing tasks among processes, and telling whether a function is the one that ran before."""

import inspect
import pickle
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, as_completed
from typing import Any, TypeVar

import numpy as np

from ..errors import InputError

Task = TypeVar("Task")
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


def share(
    work: Callable[[Task], Any], tasks: list[Task], workers: int | None, executor: Executor | None
) -> Generator[tuple[Task, Any], None, None]:
    """Each task with its result, as it finishes. The result is None if the task kills its process.

    That holds for our own pool. If the caller's executor breaks, its error is raised.
    """
    import cloudpickle
    import loky

    try:  # By value, so that any executor can run a function defined in a notebook cell.
        packed = cloudpickle.dumps(work)
    except Exception as error:
        problem = f"An algorithm cannot be sent to a worker ({error}): use workers=1."
        raise InputError(problem) from error
    left = dict(enumerate(tasks))

    def run(indices: list[int], count: int | None) -> Iterator[tuple[Task, Any]]:
        pool: Any = executor or loky.ProcessPoolExecutor(count, env=_ONE_THREAD)
        futures = {}
        try:
            for index in indices:
                futures[pool.submit(_call, packed, left[index])] = index
            for future in as_completed(futures):
                result = future.result()
                yield left.pop(futures[future]), result
        finally:
            if executor is None:
                pool.shutdown(kill_workers=not all(future.done() for future in futures))
            for future in futures if executor else ():
                future.cancel()

    alone = False
    while left:  # After a crash, try the first unfinished task by itself, to see if it is to blame.
        try:
            yield from run([min(left)], 1) if alone else run(sorted(left), workers)
            alone = False
        except BrokenExecutor:
            if executor:
                raise
            if alone:
                yield left.pop(min(left)), None
            alone = not alone


def _call(packed: bytes, task: Any) -> Any:
    return pickle.loads(packed)(task)


def describe(value: Any, seen: tuple[Any, ...] = ()) -> Any:
    """Plain facts about a value that stay the same from one process to the next.

    For a function of the user's: its source, and the constants and own functions that it uses.
    """
    if value is None or isinstance(value, int | float | str | np.ndarray | np.generic):
        return np.asarray(value).tolist()
    if isinstance(value, tuple):
        return [describe(part, seen) for part in value]
    is_own = inspect.isfunction(value) and (not seen or value.__module__ == seen[0].__module__)
    if not is_own or value in seen:
        return getattr(value, "__name__", type(value).__name__)
    try:
        source = inspect.getsource(value)
    except OSError:
        source = value.__code__.co_code.hex()
    closure = [cell.cell_contents for cell in value.__closure__ or ()]
    used = [value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__]
    return source, describe((*closure, *used, value.__defaults__), (*seen, value))


def _names(code: Any) -> list[str]:
    inner = (name for each in code.co_consts if inspect.iscode(each) for name in _names(each))
    return [*code.co_names, *inner]
