"""Sharing tasks among processes."""

import contextlib
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Collection, Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, as_completed
from typing import Any, NamedTuple, TypeVar

from ..core.errors import InputError
from ..debugging.running.copying import pickled

Task = TypeVar("Task")
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


class Workers(NamedTuple):
    """Who does the work: the caller's `executor`, or else `processes` of our own."""

    processes: int | None
    executor: Executor | None
    modules: Collection[str] = ()
    """The user's modules to send as they are loaded here. A worker imports any others itself."""


def has_threads() -> bool:
    """Whether a thread can start. None can in a browser, and then no worker can either."""
    try:
        threading.Thread().start()
    except RuntimeError:
        return False
    return True


def share(
    work: Callable[[Task], Any], tasks: list[Task], workers: Workers
) -> Generator[tuple[Task, Any], None, None]:
    """Each task with its result, as it finishes. The result is None if the task kills its process.

    That holds for our own pool. If the caller's executor breaks, its error is raised.
    """
    packed = _packed(work, workers.modules)
    left = {index: _packed(task, workers.modules) for index, task in enumerate(tasks)}
    # After a crash, the first unfinished task runs alone, to see whether it was the cause.
    runs_alone = False
    while left:
        chosen = {min(left): left[min(left)]} if runs_alone else dict(left)
        results = _results(packed, chosen, 1 if runs_alone else workers.processes, workers.executor)
        try:
            with contextlib.closing(results):
                for index, result in results:
                    del left[index]
                    yield tasks[index], result
            runs_alone = False
        except BrokenExecutor:
            if workers.executor:
                raise
            if runs_alone:
                (index,) = chosen
                del left[index]
                yield tasks[index], None
            runs_alone = not runs_alone


def _packed(value: Any, modules: Collection[str]) -> bytes:
    """Pickled by value, so that any executor can run a function from a notebook's cell."""
    if modules:
        # A module may hold something that cannot be sent. Then the workers import them all.
        with contextlib.suppress(Exception), _by_value(modules):
            return pickled(value)
    try:
        return pickled(value)
    except Exception as error:
        problem = f"An algorithm or a cost cannot be sent to a worker ({error})"
        raise InputError(problem, "use workers=1", argument="algorithms") from error


@contextlib.contextmanager
def _by_value(names: Collection[str]) -> Iterator[None]:
    """Within the block, cloudpickle saves what these modules hold, and not only their names."""
    import cloudpickle

    with contextlib.ExitStack() as stack:
        for name in set(names) - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
        yield


def _results(
    packed: bytes, tasks: dict[int, bytes], workers: int | None, executor: Executor | None
) -> Generator[tuple[int, Any], None, None]:
    """The index and result of each task, from the caller's executor or from a pool of our own."""
    import loky

    pool: Any = executor or loky.ProcessPoolExecutor(
        workers, initializer=_ignore_interrupts, env=_ONE_THREAD
    )
    futures = {}
    older_threads = set(threading.enumerate())
    try:
        with contextlib.nullcontext() if executor else _interrupts_held():
            for index, task in tasks.items():
                futures[pool.submit(_call, packed, task)] = index
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        if executor:
            for future in futures:
                future.cancel()
        else:
            pool.shutdown(kill_workers=not all(future.done() for future in futures))
            _wait_for_feeders(set(threading.enumerate()) - older_threads)


def _wait_for_feeders(threads: set[threading.Thread]) -> None:
    """Let the thread that fed the pool's queue end. It frees the queue's locks as it does.

    After Ctrl-C, loky sometimes warns of a leaked lock. The likely cause is that Python exits while
    that thread is still at work.
    """
    for thread in threads:
        if thread.name == "QueueFeederThread":
            thread.join(timeout=1)


def _call(packed: bytes, task: bytes) -> Any:
    return pickle.loads(packed)(pickle.loads(task))


def _ignore_interrupts() -> None:
    """Ctrl-C reaches every process of a terminal. Only the main one is to act on it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Delay Ctrl-C while workers start. They inherit the block, which covers their imports."""
    if threading.current_thread() is not threading.main_thread() or sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # Starting it would lift the block.
    caught: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, frame: caught.append(number))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)
        if caught:
            signal.raise_signal(signal.SIGINT)
