"""The package as a whole: its layers, its imports, the copied workbook and the docs' examples."""

import ast
import doctest
import importlib.util
import re
import shlex
import sys
import warnings

import pytest
from helpers import ROOT

import piimr
from piimr.cli import main
from piimr.io import workbook_copy

LAYERS = """core heuristics network io report debugging experiments scene plot widgets
    lessons cli""".split()  # noqa: SIM905
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_each_layer_imports_only_from_those_before_it():
    crossings = set()
    for path in (ROOT / "piimr").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_bytes())) if parts[1][0] != "_" else ():
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom):
                relative = "." * node.level + (node.module or "")
                module = importlib.util.resolve_name(relative, ".".join(parts[:-1]))
                names = [f"{module}.{alias.name}" for alias in node.names]
            crossings |= {
                (parts[1], [*n.split("."), ""][1]) for n in names if n.split(".")[0] == "piimr"
            }
    crossings = {(a, b) for a, b in crossings if b not in ("", "__version__")}
    assert ("widgets", "plot") in crossings
    outwards = {(a, b) for a, b in crossings if LAYERS.index(b) > LAYERS.index(a)}
    assert outwards == {("network", "io"), ("network", "report")}  # Both are inside functions.


@pytest.mark.parametrize("kind", [DeprecationWarning, PendingDeprecationWarning, FutureWarning])
def test_a_deprecation_in_our_code_fails_the_tests(kind):
    with pytest.raises(kind):
        warnings.warn_explicit("old", kind, "lots.py", 1, module="piimr.core.model.lots")


def test_the_demo_says_how_to_get_voila(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "voila", None)
    assert main(["demo"]) == 2 and "pip install voila" in capsys.readouterr().err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_docs_examples_run_and_their_links_lead_somewhere(page, tmp_path, monkeypatch):
    text, names = page.read_text("utf-8"), {}
    workbook_copy.copy_workbook(tmp_path)
    monkeypatch.chdir(tmp_path)
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if kind == "python":
            exec(block, names)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names |= example.globs
        elif kind == "json":
            assert piimr.read(block.encode()).n
        for line in re.findall(r"^piimr (solve .*)", block, re.MULTILINE):
            assert main(shlex.split(line)) == 0
    links = re.findall(r"\]\((?!https:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_architecture_page_gives_the_cores_size_and_names_real_files():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    files = (ROOT / "piimr" / "core").rglob("*.py")
    lines = sum(len(path.read_text("utf-8").splitlines()) for path in files)
    stated = re.search(r"about\s([\d,]+) lines", page)[1]
    assert int(stated.replace(",", "")) == pytest.approx(lines, rel=0.1)
    for name in re.findall(r"`([\w/]+\.py)`", page):
        assert any((ROOT / "piimr").rglob(name)) or (ROOT / name).exists(), name


def test_the_readme_lists_every_notebook_and_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    notebooks = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/extras/*.ipynb")]
    for path in [*notebooks, *(ROOT / "docs").glob("*.md")]:
        assert f"({path.relative_to(ROOT).as_posix()})" in readme
