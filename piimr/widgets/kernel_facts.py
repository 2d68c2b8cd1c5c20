"""What the notebook's kernel knows: which cell is running, and the user's name for an object."""

import sys
from typing import NamedTuple

from IPython import get_ipython


class Execution(NamedTuple):
    """One run of one cell. `cell` stays the same when the cell runs again, and `run` does not."""

    cell: str
    run: str


def current_execution() -> Execution | None:
    """The cell that is running. None in a script, and while a widget answers the mouse."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None or not hasattr(kernel, "get_parent"):
        return None
    request = kernel.get_parent()
    header = request.get("header", {})
    if header.get("msg_type") != "execute_request":
        return None
    metadata = request.get("metadata", {})
    jupyter_id = metadata.get("cellId")  # VS Code uses this name too.
    colab_id = metadata.get("colab", {}).get("cell_id")
    # Some hosts send no id. There, the code is all that tells one cell from another.
    cell = jupyter_id or colab_id or request["content"]["code"]
    return Execution(cell, header["msg_id"])


def variable_for(value: object) -> str | None:
    """The name of a variable of the notebook that holds this same object, if there is one."""
    variables = getattr(get_ipython(), "user_ns", vars(sys.modules["__main__"]))
    names = (name for name, held in variables.items() if held is value and name[0] != "_")
    return next(names, None)
