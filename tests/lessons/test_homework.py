"""The sample homework, through nbgrader and back, with the commands of the teaching notes."""

import csv
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from helpers import ROOT

SOURCE = ROOT / "notebooks" / "homework"
COMMANDS = re.findall(r"^nbgrader .*", (ROOT / "docs" / "teaching.md").read_text("utf-8"), re.M)
HEAD = "def my_perturb(instance, start, step, angle):\n    "
FUNCTIONS = {
    "wrong": HEAD + "return alternation(instance, start).location",
    "endless": HEAD + "while True:\n        pass",
    "borrowing": HEAD + "return piimr.perturb(instance, step, angle, start).location",
}


def cells_of(notebook):
    return {cell.id: cell for cell in notebook.cells}


SOLVED = cells_of(nbformat.read(SOURCE / "source" / "perturb" / "perturb.ipynb", as_version=4))


def nbgrader(command, folder):
    """nbgrader starts other programs by name, so the environment must be active."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    words = [sys.executable, "-m", *command.split()]
    active = os.environ | {"PATH": path}
    run = subprocess.run(words, cwd=folder, env=active, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def submit(course, student, typed_id, function):
    notebook = nbformat.read(course / "release" / "perturb" / "perturb.ipynb", as_version=4)
    cells = cells_of(notebook)
    cells["your-id"].source = f"student_id = {typed_id!r}"
    cells["saving"].source = SOLVED["saving"].source
    cells["my-perturb"].source = function
    folder = course / "submitted" / student / "perturb"
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / "perturb.ipynb")


def test_the_round_trip_gives_the_right_marks(tmp_path):
    pytest.importorskip("nbgrader")
    course = shutil.copytree(SOURCE, tmp_path / "course")
    generate, autograde, export = COMMANDS
    nbgrader(generate, course)
    released = (course / "release" / "perturb" / "perturb.ipynb").read_text("utf-8")
    assert "hidden {k}" not in released and "is_cheaper" not in released

    submit(course, "right", "right", SOLVED["my-perturb"].source)
    submit(course, "wrong", "wrong", FUNCTIONS["wrong"])
    submit(course, "endless", "endless", FUNCTIONS["endless"])
    submit(course, "borrowing", "right", FUNCTIONS["borrowing"])  # With another student's id too.
    nbgrader(autograde, course)
    nbgrader(export, course)
    with (course / "grades.csv").open(encoding="utf-8") as file:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    assert marks == {"right": 5, "wrong": 1, "endless": 1, "borrowing": 0}


def test_each_student_gets_another_instance_on_which_the_sweep_matters():
    names = {"student_id": "example"}
    exec(SOLVED["your-instance"].source.rsplit("\n", 1)[0], names)
    savings = [names["sweep_saving"](*names["case_for"](f"s{k}")) for k in range(12)]
    assert len(set(savings)) == 12 and min(savings) > 1
    assert names["case_for"]("s1")[0] == names["case_for"]("s1")[0]
