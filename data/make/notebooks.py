"""Execute notebooks for committing: python data/make/notebooks.py notebooks/04_perturb.ipynb ...

A saved widget shows as an error until its cell is run, so only the widget's picture is kept.
"""

import itertools
import re
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"
FINISHED_PROGRESS = {"text/html": ""}
"""What a line of progress leaves behind when its work is done."""


def keep_the_picture(view: nbformat.NotebookNode, still: nbformat.NotebookNode) -> None:
    """Put a view's still picture in the widget's place, where every viewer shows it."""
    view.data["image/png"] = still.data.pop("image/png")
    view.metadata = still.metadata
    still.metadata = {}
    still.data["text/html"] = re.sub("(?s)<style>.*</style>|<img.*?>", "", still.data["text/html"])


def execute(path: Path) -> None:
    """Run all the cells of a notebook, and save it with their outputs."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, store_widget_state=False, record_timing=False)
    client.execute(cwd=path.parent)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [each for each in cell.outputs if each.get("data") != FINISHED_PROGRESS]
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)
            for view, still in itertools.pairwise(cell.outputs):
                if "piimr-asleep" in still.get("data", {}).get("text/html", ""):
                    keep_the_picture(view, still)
    notebook.metadata.language_info = {"name": "python"}  # Without this machine's version.
    nbformat.write(notebook, path)


for path in map(Path, sys.argv[1:]):
    began = time.monotonic()
    execute(path)
    print(f"{path.name}: {time.monotonic() - began:.0f} s, {path.stat().st_size / 1e3:.0f} kB")
