"""Execute notebooks for committing: python data/make/notebooks.py notebooks/04_perturb.ipynb ...

A saved widget shows as an error until its cell is run, so only the widget's picture is kept.
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

for path in map(Path, sys.argv[1:]):
    notebook, began = nbformat.read(path, as_version=4), time.monotonic()
    client = NotebookClient(notebook, store_widget_state=False, record_timing=False)
    client.execute(cwd=path.parent)
    for cell in notebook.cells:
        if "outputs" in cell:  # A line of progress is left empty.
            cell.outputs = [o for o in cell.outputs if o.get("data") != {"text/html": ""}]
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.monotonic() - began:.0f} s, {path.stat().st_size / 1e3:.0f} kB")
