"""piimr against Pyodide: the core on 32-bit integers, and the packages that a browser gets."""

import ast
import json
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions, requires
from pathlib import Path

import lite
import pytest
from helpers import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from piimr.io.workbook_copy import notebooks_in
from piimr.lessons.site.pyodide import PACKAGES, with_dependencies
from piimr.lessons.site.wheels import REPACKED, wheels

NOT_IN_A_BROWSER = {"filelock", "loky", "pyscipopt", "python_calamine"}
"""Two are for processes, one is an optional solver, and Pyodide's copy of the last is too old."""
SUPPLIED_BY_THE_SITE = {"widgetsnbextension", "jupyterlab-widgets"}
"""These hold only JavaScript."""


@pytest.fixture
def listed():
    """The packages of Pyodide's own distribution."""
    return json.loads((lite.pyodide_folder() / "pyodide-lock.json").read_bytes())["packages"]


@pytest.fixture
def loaded(listed):
    """The names of the packages that the kernel has when it starts."""
    return with_dependencies(PACKAGES, listed) | set(map(canonicalize_name, REPACKED))


def sources():
    """The code that can run in a browser."""
    for path in (ROOT / "piimr").rglob("*.py"):
        if path.parent.name not in ("cli", "site"):
            yield path.read_text("utf-8")
    for path in notebooks_in(ROOT / "notebooks"):
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                yield "".join(line for line in cell["source"] if not line.startswith("%"))


def imports_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_the_cores_tests_pass_in_pyodide(tmp_path):
    for name, wheel in wheels().items():
        (tmp_path / name).write_bytes(wheel)
    script = Path(__file__).with_name("pytest_in_pyodide.mjs")
    command = ["node", script, lite.pyodide_folder(), tmp_path, "-q", "--tb=short", "tests/core"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "An integer has 32 bits." in done.stdout
    print(done.stdout)


def test_the_kernel_starts_with_all_that_piimr_and_the_notebooks_import(listed, loaded):
    modules = {name.split(".")[0] for source in sources() for name in imports_in(source)}
    modules -= {*sys.stdlib_module_names, *NOT_IN_A_BROWSER, "piimr"}
    providers = packages_distributions()
    assert {canonicalize_name(providers[name][0]) for name in modules} - loaded == set()
    assert set(PACKAGES) <= listed.keys()


def test_the_kernel_starts_with_all_that_the_repacked_wheels_need(loaded):
    needs = [Requirement(line) for name in REPACKED for line in requires(name) or []]
    browser = {"python_version": "3.14", "python_full_version": "3.14.0", "extra": ""}
    browser |= {"sys_platform": "emscripten", "platform_system": "Emscripten"}
    names = {each.name for each in needs if not each.marker or each.marker.evaluate(browser)}
    assert set(map(canonicalize_name, names)) - loaded == SUPPLIED_BY_THE_SITE


def test_pyodides_versions_are_within_our_bounds(listed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    bounds = {each.name: each.specifier for each in map(Requirement, project["dependencies"])}
    versions = {name: listed[name]["version"] for name in with_dependencies(PACKAGES, listed)}
    both = bounds.keys() & versions.keys()
    assert {"numpy", "scipy", "pandas", "matplotlib"} <= both
    assert [name for name in both if versions[name] not in bounds[name]] == []
