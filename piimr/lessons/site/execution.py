"""Reading a notebook, and running it in this very Python."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from ...core.errors import InputError
from ...io.workbook_copy import drop_answers

# The kernel starts in the notebook's folder, from where a checkout may not be on the path.
SETUP = f"""
__import__("sys").path.append({str(Path(__file__).resolve().parents[3])!a})
%load_ext {__package__}.kernel
"""


class ThisPython(KernelSpecManager):
    """Offers the Python that is running, whatever kernels are installed or asked for."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=command, language="python")


def read_notebook(path: Path, answers: bool) -> NotebookNode:
    """The notebook without its saved outputs, and with or without its answer cells."""
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise InputError(
            f"{path} cannot be read as a notebook",
            "fix it, or move it out of that folder",
            file=str(path),
        ) from None
    if not answers:
        drop_answers(notebook)
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
    return notebook


def run_notebook(notebook: NotebookNode, path: Path, cell_done: Callable[[], object]) -> None:
    """Fill in the outputs. The notebook runs in the folder of `path`, and is not saved."""
    manager = AsyncKernelManager(kernel_spec_manager=ThisPython())
    client = NotebookClient(
        notebook, manager, allow_errors=True, coalesce_streams=True, startup_timeout=300
    )
    # The user's own IPython profile and plotting backend must not change the pages.
    env = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        client.setup_kernel(
            cwd=path.parent,
            env=env | {"IPYTHONDIR": profile},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            cleanup_kc=True,
        ),
    ):
        notebook.cells.insert(0, nbformat.v4.new_code_cell(SETUP))
        _run_cell(client, 0, path)
        for number in range(1, len(notebook.cells)):
            _run_cell(client, number, path)
            cell_done()
        del notebook.cells[0]


def _run_cell(client: NotebookClient, number: int, path: Path) -> None:
    """Run a cell, or raise an InputError that names it. Cell 0 is our own `SETUP`."""
    fault = _fault_in(client, number)
    if not fault:
        return
    first_line = client.nb.cells[number].source.strip().splitlines()[0]
    where = f'at cell {number}, which begins "{first_line}"' if number else "to start"
    raise InputError(f"{path.name} failed {where}: {fault}. No page was written.", file=str(path))


def _fault_in(client: NotebookClient, number: int) -> str:
    """Run a cell, and say what went wrong, if anything did."""
    cell = client.nb.cells[number]
    try:
        client.execute_cell(cell, number)
    except DeadKernelError:
        return "Python ended without an answer"
    errors = [each for each in cell.get("outputs", []) if each.output_type == "error"]
    if not errors or "raises-exception" in cell.metadata.get("tags", []):
        return ""
    return f"{errors[0].ename}: {errors[0].evalue}".rstrip(".: ")
