"""The live edition: JupyterLite, which is JupyterLab as static files with Python in the browser."""

import copy
import importlib.util
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import nbformat
from jupyter_core.paths import jupyter_path
from nbformat import NotebookNode

from ...core.errors import InputError
from ...io.bundled import DATA
from ...io.workbook_copy import data_in
from .links import address_of, short_digest
from .pyodide import PACKAGES, local_pyodide
from .wheels import wheels

LIVE = "live"
"""Its folder in the site."""
KERNEL = "@jupyterlite/pyodide-kernel-extension"
EXTENSIONS = [KERNEL, "@jupyter-widgets/jupyterlab-manager", "anywidget"]
FROM_KERNEL = "../../../.."
"""The way to `LIVE` from the kernel's script, which is in extensions/`KERNEL`/static."""
KERNELSPEC = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
SETTINGS = {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 4}}
"""Seconds. With the usual 120 a reload loses edits, and with 1 a slow device's saves collide."""
MENTION = re.compile(r"""(?<=["'(])[^"'()#\n]+(?=["')#])""")
"""Text in quotes or brackets, as a file's path is in code and in a link."""


def live_address(notebook: Path, folder: Path) -> str:
    """The link that opens a notebook of `folder` in the live edition.

    It opens alone. JupyterLab would reopen the earlier notebooks too, each with its own Python.
    """
    return f"{LIVE}/notebooks/index.html?path={address_of(_name_of(notebook, folder))}"


def live_files(
    notebooks: Mapping[Path, NotebookNode],
    folder: Path,
    read: Callable[[Path], bytes],
    pyodide: Path | None,
) -> dict[str, bytes]:
    """The live edition of the notebooks of `folder`, by each file's name in the site."""
    if importlib.util.find_spec("jupyterlite_pyodide_kernel") is None:
        raise InputError("The live edition needs JupyterLite", "install piimr with its live extra")
    # A wheel's folder is named by its content, so that no browser keeps a stale copy.
    files = {f"wheels/{short_digest(wheel)}/{name}": wheel for name, wheel in wheels().items()}
    addresses = [f"{FROM_KERNEL}/{name}" for name in files]
    kernel: dict[str, Any] = {}
    packages = PACKAGES
    if pyodide:
        local, packages = local_pyodide(pyodide)
        files |= {f"pyodide/{name}": content for name, content in local.items()}
        kernel = {"pyodideUrl": "./pyodide/pyodide.mjs", "disablePyPIFallback": True}
    kernel["loadPyodideOptions"] = {"packages": packages + addresses}

    contents = {name: read(path) for name, path in _needed(notebooks, folder).items()}
    for path, notebook in notebooks.items():
        own = copy.deepcopy(notebook)
        own.metadata.kernelspec = KERNELSPEC
        contents[_name_of(path, folder)] = nbformat.writes(own).encode()
    files |= _jupyterlite(contents, kernel)
    return {f"{LIVE}/{name}": content for name, content in files.items()}


def _needed(notebooks: Mapping[Path, NotebookNode], folder: Path) -> dict[str, Path]:
    """The workbook's data, and each file whose path a notebook gives. Others may be private."""
    paths = [folder / "../data" / path.relative_to(DATA) for path in data_in(DATA)]
    for path, notebook in notebooks.items():
        text = "\n".join(cell.source for cell in notebook.cells)
        mentions = [unquote(each) for each in MENTION.findall(text) if not os.path.isabs(each)]
        paths += [path.parent / each for each in mentions]
    files = {_name_of(path, folder): path for path in paths if os.path.isfile(path)}
    # A part that begins with a dot is hidden, or leads out of the workbook.
    return {name: path for name, path in files.items() if "/." not in f"/{name}"}


def _name_of(path: Path, folder: Path) -> str:
    """A file's name in the file browser, where `folder` is called notebooks."""
    return Path(os.path.normpath(Path("notebooks", os.path.relpath(path, folder)))).as_posix()


def _jupyterlite(contents: Mapping[str, bytes], kernel: dict[str, Any]) -> dict[str, bytes]:
    """What `jupyter lite build` makes of these contents and these settings of the kernel."""
    app = {
        "appName": "piimr",
        "litePluginSettings": {f"{KERNEL}:kernel": kernel},
        "settingsOverrides": SETTINGS,
    }
    build = {
        "apps": ["notebooks", "tree", "edit", "lab"],
        "federated_extensions": [_extension(name) for name in EXTENSIONS],
        "ignore_sys_prefix": True,  # Other extensions that are installed may need a server.
        "ignore_contents": [],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": "built",
    }
    sources = {f"files/{name}": content for name, content in contents.items()}
    sources["jupyter-lite.json"] = json.dumps({"jupyter-config-data": app}).encode()
    sources["jupyter_lite_config.json"] = json.dumps({"LiteBuildConfig": build}).encode()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        for name, content in sources.items():
            Path(work, name).parent.mkdir(parents=True, exist_ok=True)
            Path(work, name).write_bytes(content)
        command = [sys.executable, "-X", "utf8", "-m", "jupyterlite_core", "build"]
        done = subprocess.run(command, cwd=work, capture_output=True)
        if done.returncode:
            raise InputError(f"JupyterLite failed: {done.stderr.decode(errors='replace')[-1000:]}")
        built = Path(work, "built")
        paths = filter(Path.is_file, built.rglob("*"))
        return {path.relative_to(built).as_posix(): path.read_bytes() for path in paths}


def _extension(name: str) -> str:
    """The folder of an installed extension of JupyterLab."""
    return next(filter(os.path.isdir, jupyter_path("labextensions", name)))
