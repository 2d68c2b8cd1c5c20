"""Starting JupyterLab on the workbook, and Voila on the explorer."""

import importlib.util
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from ..core.errors import InputError
from ..io.workbook_copy import copy_workbook

FOLDER = "piimr-workbook"


def lab(folder: str, answers: bool, extra: list[str]) -> int:
    """Copy the workbook to `folder` and open its first notebook. `extra` goes to JupyterLab."""
    for kept in copy_workbook(folder, answers):
        warning = ", with any answers in it" if kept.suffix == ".ipynb" and not answers else ""
        print(f"Kept your changed {kept}{warning}; delete it to get a fresh copy.")
    arguments = ["--LabApp.default_url=/lab/tree/notebooks/00_start.ipynb"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # As in a container.
        arguments.append("--allow-root")
    return _serve("jupyterlab", arguments + extra, Path(folder).expanduser())


def demo(extra: list[str]) -> int:
    """Serve the explorer alone, to this machine only. `extra` goes to Voila."""
    if importlib.util.find_spec("voila") is None:
        raise InputError(
            "The demo needs Voila",
            f'run "{sys.executable}" -m pip install voila (or install piimr with its demo extra)',
        )
    import nbformat

    cell = nbformat.v4.new_code_cell("from piimr.widgets.explorer.demo import demo\ndemo()")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    with tempfile.TemporaryDirectory() as folder:
        nbformat.write(notebook, Path(folder) / "piimr.ipynb")
        return _serve("voila", ["piimr.ipynb", "--Voila.ip=127.0.0.1", *extra], Path(folder))


def _serve(module: str, arguments: list[str], folder: Path) -> int:
    """Run a server until it ends. It gets Ctrl-C from the terminal itself, and may ask first."""
    server = subprocess.Popen([sys.executable, "-m", module, *arguments], cwd=folder)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    return server.wait()
