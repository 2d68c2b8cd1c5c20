"""The core runs alone, a heuristic's file runs in a cell, and the first lessons need little."""

import ast
import pickle
import shutil
import subprocess
import sys
import types

import pytest
from helpers import ROOT

import piimr
from piimr.heuristics.catalogue import ALGORITHMS

HEURISTICS = sorted((ROOT / "piimr" / "heuristics").glob("[a-z]*.py"))
HEURISTICS.remove(ROOT / "piimr" / "heuristics" / "catalogue.py")


def output_of(code, folder=ROOT):
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=folder)
    assert run.returncode == 0, run.stderr
    return run.stdout


def imports_of(path):
    """Each module that a file imports, with the names that it takes from it."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from ((alias.name, []) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield "." * node.level + (node.module or ""), [alias.name for alias in node.names]


def test_the_core_imports_only_numpy_and_scipy():
    paths = (ROOT / "piimr" / "core").rglob("*.py")
    imported = {module.split(".")[0] for path in paths for module, _ in imports_of(path)}
    assert imported - sys.stdlib_module_names == {"", "numpy", "scipy"}


@pytest.mark.parametrize("path", HEURISTICS, ids=lambda path: path.stem)
def test_a_heuristic_imports_only_public_names_of_the_core(path):
    for module, names in imports_of(path):
        if module == "piimr.core":
            assert set(names) <= set(piimr.core.__all__)
        else:
            assert module.split(".")[0] in {*sys.stdlib_module_names, "numpy", "scipy"}


def test_the_core_and_the_heuristics_run_when_copied_elsewhere(tmp_path):
    for part in ("core", "heuristics"):
        shutil.copytree(ROOT / "piimr" / part, tmp_path / "piimr" / part)
    (tmp_path / "piimr" / "__init__.py").touch()
    code = """if True:
        import piimr
        from piimr.core.model.table10 import random_instance
        from piimr.heuristics.catalogue import ALGORITHMS
        assert not hasattr(piimr, "explore")
        instance = random_instance(5)
        instance.save("saved.json")
        for algorithm in ALGORITHMS.values():
            answer = algorithm(instance)
            assert "<table>" in answer._repr_html_() and "<table>" in instance._repr_html_()
            print(answer.cost, ascii([step.explanation for step in answer.steps]))
    """
    instance = piimr.random_instance(5)
    answers = [algorithm(instance) for algorithm in ALGORITHMS.values()]
    expected = [f"{a.cost} {[step.explanation for step in a.steps]!a}" for a in answers]
    assert output_of(code, tmp_path).splitlines() == expected
    assert piimr.read(tmp_path / "saved.json") == instance


@pytest.mark.parametrize("name", ["perturb", "circle", "local_search"])
def test_a_pasted_file_takes_the_same_steps(name):
    cell = {"__name__": "__main__"}
    exec((ROOT / "piimr" / "heuristics" / f"{name}.py").read_text("utf-8"), cell)
    instance = piimr.example("sweep-escapes")

    def story(algorithm):
        return [(s.line, s.event, s.cost, s.explanation) for s in algorithm.steps(instance)]

    assert cell[name] is not getattr(piimr, name)
    assert story(cell[name]) == story(getattr(piimr, name))


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_algorithm_is_a_real_function_whose_answer_can_be_pickled(name):
    algorithm = ALGORITHMS[name]
    assert type(algorithm) is types.FunctionType
    assert pickle.loads(pickle.dumps(algorithm)) is algorithm
    answer = algorithm(piimr.random_instance(3))
    assert pickle.loads(pickle.dumps(answer)).steps[-1].cost == answer.cost


def test_the_first_lessons_need_only_numpy_contourpy_and_the_widgets():
    code = """if True:
        import importlib, sys
        sys.modules.update(dict.fromkeys(["scipy", "pandas", "matplotlib", "PIL"]))
        import piimr
        from piimr import lessons
        shops = piimr.example("three-shops")
        views = [piimr.explore(shops, each) for each in
                 (piimr.perturb, piimr.circle, piimr.local_search, piimr.solve)]
        views += [piimr.race(shops), piimr.explore(shops, lambda instance: (5, 5))]
        views += [lessons.move_the_dc(shops), lessons.inside_the_disc(shops, (50, 50), 9)]
        views += [lessons.split_the_line(shops), lessons.size_the_lots(shops, (50, 50))]
        lessons.show_the_bowls(piimr.perturb(piimr.example("stops-early")))
        for view in views:
            view._ipython_display_()
        for lesson in range(1, 8):
            module = importlib.import_module(f"piimr.lessons.checks.lesson_0{lesson}")
            for name in dir(module):
                if name.startswith("exercise_"):
                    for answer in (-1, lambda *args, **named: (1, 2)):
                        assert not lessons.check(f"{lesson}.{name[9:]}", answer)
        print(*sys.modules)
    """
    loaded = output_of(code).split()
    assert "piimr.widgets.explorer.explorer" in loaded
    wide = ("piimr.network", "piimr.io.tables", "piimr.experiments")
    assert [name for name in loaded if name.startswith(wide)] == []
