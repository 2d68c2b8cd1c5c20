"""Execute notebooks for committing: python data/make/notebooks.py notebooks/04_perturb.ipynb ...

A saved widget shows as an error until its cell is run, so only the widget's picture is kept.
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

WIDGET = "application/vnd.jupyter.widget-view+json"
FINISHED_PROGRESS = {"text/html": ""}
"""What a line of progress leaves behind when its work is done."""


def with_pictures_for_widgets(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """A view gives its widget, and then its still picture. They become one output."""
    kept: list[NotebookNode] = []
    for output in outputs:
        if "piimr-asleep" in output.get("data", {}).get("text/html", ""):
            kept[-1].data["image/png"] = output.data["image/png"]
            kept[-1].metadata = output.metadata
        else:
            output.get("data", {}).pop(WIDGET, None)
            kept.append(output)
    return kept


def execute(path: Path) -> None:
    """Run all the cells of a notebook, and save it with their outputs."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, store_widget_state=False, record_timing=False)
    client.execute(cwd=path.parent)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [each for each in cell.outputs if each.get("data") != FINISHED_PROGRESS]
            cell.outputs = with_pictures_for_widgets(cell.outputs)
    notebook.metadata.language_info = {"name": "python"}  # Without this machine's version.
    nbformat.write(notebook, path)


for path in map(Path, sys.argv[1:]):
    began = time.monotonic()
    execute(path)
    print(f"{path.name}: {time.monotonic() - began:.0f} s, {path.stat().st_size / 1e3:.0f} kB")
