"""Calling HiGHS for a mixed-integer program, so that it prints nothing and Ctrl-C is heard."""

import os
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

import scipy

STDOUT = 1
_one_at_a_time = threading.Lock()
"""Every thread has the same standard output, so only one of them may put it aside."""


def solve_program(objective: Any, **arguments: Any) -> Any:
    """`scipy.optimize.milp`, with every variable from 0 to 1.

    Python hears no interrupt while HiGHS runs, so HiGHS gets a thread of its own. After an
    interrupt, that thread runs on to its limit, and its result is not used.
    """
    milp = scipy.optimize.milp
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(milp(objective, bounds=(0, 1), **arguments))
        except Exception as error:
            result.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    with _one_at_a_time, _without_output():
        try:
            thread.start()
        except RuntimeError:  # In a browser, Python has no threads.
            run()
        while thread.is_alive():
            thread.join(0.1)  # On Windows, a wait with no end cannot be interrupted.
    return result.result()


@contextmanager
def _without_output() -> Iterator[None]:
    """HiGHS has a line that no option turns off, and it does not write through `sys.stdout`."""
    with open(os.devnull, "wb") as nowhere, open(os.dup(STDOUT), "wb") as real:
        try:
            os.dup2(nowhere.fileno(), STDOUT)
            yield
        finally:
            os.dup2(real.fileno(), STDOUT)
