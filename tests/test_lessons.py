"""Each teaching instance still shows its point, and the committed notebooks are whole."""

import nbformat
import pytest
from helpers import ROOT
from nbconvert import HTMLExporter

import piimr
from piimr.algorithms.alternation import alternation

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def excess(algorithm, name, **options):
    instance = piimr.example(name)
    return 100 * (algorithm(instance, **options).cost / piimr.solve(instance).cost - 1)


@pytest.mark.parametrize(
    ("name", "algorithm", "misses", "finds"),
    [
        ("sweep-escapes", piimr.perturb, {"step": 1, "angle": 15}, {"step": 5, "angle": 15}),
        ("overshoot", piimr.perturb, {"step": 20, "angle": 15}, {"step": 5, "angle": 15}),
        ("coarse-sweep", piimr.perturb, {"step": 5, "angle": 90}, {"step": 5, "angle": 30}),
        (
            "larger-radius",
            piimr.circle,
            {"radius": 4, "max_iter": 6},
            {"radius": 20, "max_iter": 6},
        ),
    ],
)
def test_one_setting_misses_and_another_finds(name, algorithm, misses, finds):
    assert excess(algorithm, name, **misses) > 0.4 and excess(algorithm, name, **finds) < 1e-7


def test_alternation_stops_early_and_local_search_goes_on():
    assert excess(alternation, "stops-early") > 1
    assert (
        excess(piimr.perturb, "one-at-a-time")
        > 0.4
        > 1e-7
        > excess(piimr.local_search, "one-at-a-time")
    )


def test_a_short_sweep_stays_in_its_region():
    changes = piimr.perturb(piimr.example("sweep-escapes"), 0.5, 15).steps[-2].geometry.changes
    assert changes.max() == pytest.approx(changes.min())


def test_there_are_eleven_notebooks():
    assert [path.name[:2] for path in NOTEBOOKS] == [f"{k:02}" for k in range(11)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_executed_small_and_shows_its_pictures_with_no_kernel(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert path.stat().st_size < 1e6 and "widgets" not in notebook.metadata
    answers = [cell for cell in code if cell.source.startswith("# Answer")]
    assert len(answers) >= 2 and all(cell.metadata.jupyter.source_hidden for cell in answers)
    assert all("<details>" in cell.outputs[0].data["text/html"] for cell in answers)

    shown = [output.data for cell in code for output in cell.outputs if "data" in output]
    pictures = [
        data
        for data in shown
        if "run this cell" in data["text/plain"] or "Figure" in data["text/plain"]
    ]
    html = HTMLExporter().from_notebook_node(notebook)[0]
    assert html.count('src="data:image/png') == len(pictures) >= 2
