"""The packages of debugging/ come in an order, and one DC needs no code for several."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

from piimr import debugging

FOLDER = Path(debugging.__file__).parent


def imports():
    """Each module's imports from debugging/, also those in functions or only for types."""
    graph = {}
    for path in FOLDER.glob("*/*.py"):
        package = f"piimr.debugging.{path.parent.name}"
        nodes = [n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.ImportFrom)]
        names = [importlib.util.resolve_name("." * n.level + n.module, package) for n in nodes]
        graph[f"{package}.{path.stem}"] = [name for name in names if ".debugging." in name]
    return graph


def test_imports_follow_the_order_in_the_docstring_and_have_no_cycle():
    order = re.findall(r"^\d\. `(\w+)`", debugging.__doc__, re.MULTILINE)
    graph = imports()
    assert {name.split(".")[2] for name in graph} == set(order)
    for module, imported in graph.items():
        place = order.index(module.split(".")[2])
        assert all(order.index(name.split(".")[2]) <= place for name in imported), module
    graphlib.TopologicalSorter(graph).prepare()


def test_one_dc_needs_only_numpy():
    code = """
import functools, site, sys
site.getusersitepackages = lambda: None
sys.modules.update(dict.fromkeys(["scipy", "pandas", "piimr.network", "piimr.experiments"]))
import piimr
search = functools.partial(piimr.counterexample, tries=2, metrics="euclidean", progress=False)
print(search(lambda instance, start: start), search(piimr.perturb, 50))
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "above the optimum" in result.stdout, result.stderr
