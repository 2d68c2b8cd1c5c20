"""The live edition on a plain web server of this machine, for the tests and the benchmark."""

import contextlib
import json
import os
import re
import sys
from pathlib import Path

import pages
import pytest
from browsers import free_port

OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1:)")
BOOK = "window.jupyterapp.shell.currentWidget"
RUN_CELL = f"""async (source) => {{
    const {{ content, model }} = {BOOK};
    model.sharedModel.addCell({{ cell_type: "code", source, metadata: {{ trusted: true }} }});
    content.activeCellIndex = model.cells.length - 1;
    await window.jupyterapp.commands.execute("notebook:run-cell");
    return model.cells.get(model.cells.length - 1).toJSON().outputs;
}}"""


def pyodide_folder():
    """The folder that .ci/pyodide made. Without it a test is skipped, as without a browser."""
    if not os.environ.get("PIIMR_PYODIDE"):
        stop = pytest.fail if os.environ.get("PIIMR_REQUIRE_BROWSER") else pytest.skip
        stop("no Pyodide: run `.ci/pyodide FOLDER`, and set PIIMR_PYODIDE to that folder")
    return Path(os.environ["PIIMR_PYODIDE"]).resolve()


@contextlib.contextmanager
def served(site):
    """Serve a site under a sub-path, with no special header, and give its address."""
    settings = site / "live" / "jupyter-lite.json"
    app = json.loads(settings.read_bytes())
    app["jupyter-config-data"]["exposeAppInBrowser"] = True
    settings.write_text(json.dumps(app), encoding="utf-8")
    port = free_port()
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", str(port)]
    with pages.serving(command, port, site.parent, os.environ) as address:
        yield f"{address}/{site.name}"


def block_outside(context):
    """Refuse each request that would leave this machine, and give a list that collects them."""
    refused = []

    def refuse(route):
        refused.append(route.request.url)
        route.abort()

    context.route(OUTSIDE, refuse)
    return refused


def run_all(page):
    """Choose Run All Cells in the menu, as soon as a kernel has begun to start."""
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()


def run_cell(page, source):
    """Run a new last cell, and give the text of its outputs."""
    texts = []
    for output in page.evaluate(RUN_CELL, source):
        plain = output.get("data", {}).get("text/plain", "")
        texts.append("\n".join(output.get("traceback", [])) + output.get("text", plain))
    return "".join(texts)
