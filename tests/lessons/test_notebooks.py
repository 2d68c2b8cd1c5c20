"""The form of every committed notebook. nbval checks that its outputs are what its cells give."""

import ast
import itertools
import re
from collections import defaultdict

import nbformat
import pytest
from helpers import ROOT
from nbconvert import HTMLExporter

FOLDER = ROOT / "notebooks"
COURSE = sorted(FOLDER.glob("*.ipynb"))
EXTRAS = sorted(FOLDER.glob("extras/*.ipynb"))
NOTEBOOKS = COURSE + EXTRAS
EXPORTER = HTMLExporter(template_name="basic")
OURS = {"piimr", "piimr.lessons", "piimr.core"}
VERDICT = re.compile(r"^(Right|Not yet|Not tried yet)\.", re.MULTILINE)


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.stem)
def path(request):
    return request.param


@pytest.fixture
def notebook(path):
    return nbformat.read(path, as_version=4)


def code_of(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def prose_of(path):
    cells = nbformat.read(path, as_version=4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def tagged(notebook, tag):
    return [k for k, cell in enumerate(notebook.cells) if tag in cell.metadata.get("tags", ())]


def imports(cell):
    """The modules that a cell imports."""
    lines = [line for line in cell.source.splitlines() if not line.lstrip().startswith(("%", "!"))]
    for node in ast.walk(ast.parse("\n".join(lines))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def checked(cell):
    return re.findall(r'\bcheck\(\s*"([\d.]+)"', cell.source)


def verdicts(cell):
    texts = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs)
    return VERDICT.findall("\n".join(texts))


def test_the_first_notebook_lists_all_the_others():
    text = NOTEBOOKS[0].read_text(encoding="utf-8")
    targets = [path.relative_to(FOLDER).as_posix() for path in NOTEBOOKS[1:]]
    assert [target for target in targets if f"]({target})" not in text] == []


def test_the_course_has_16000_words_at_most():
    assert sum(len(prose_of(path).split()) for path in COURSE) <= 16_000


def test_each_notebook_of_the_course_leads_to_the_next():
    for path, following in itertools.pairwise(COURSE):
        assert f"]({following.name})" in prose_of(path).split("\n\n")[-1], path.name


def test_each_extra_is_linked_from_the_lesson_that_it_continues():
    lessons = "\n".join(prose_of(path) for path in COURSE[1:])
    assert [path.name for path in EXTRAS if f"](extras/{path.name}" not in lessons] == []


def test_each_example_has_one_name():
    names = defaultdict(set)
    for path in NOTEBOOKS:
        code = "\n".join(cell.source for cell in code_of(nbformat.read(path, as_version=4)))
        for name, example in re.findall(r'(\w+) = piimr\.example\("([\w-]+)"\)(?!\.)', code):
            names[example].add(name)
    assert {example: each for example, each in names.items() if len(each) > 1} == {}


def test_it_says_at_its_top_to_run_all_cells(notebook):
    assert "choose **Run > Run All Cells** in the menu." in notebook.cells[0].source


def test_each_guess_is_followed_by_a_folded_answer(path):
    prose = prose_of(path)
    folded = re.findall(r"\*\*Guess first\.\*\* .+\n\n<details><summary>Show the answer", prose)
    assert len(folded) == prose.lower().count("guess first")


def test_it_is_executed_small_and_shows_its_pictures_with_no_kernel(path, notebook):
    code = code_of(notebook)
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert path.stat().st_size < 1e6 and "widgets" not in notebook.metadata
    shown = [output.data for cell in code for output in cell.outputs if "data" in output]
    pictures = [
        data for data in shown if re.search("to use it>|<Figure", data.get("text/plain", ""))
    ]
    html = EXPORTER.from_notebook_node(notebook)[0]
    assert html.count('src="data:image/png') == len(pictures) >= 2


def test_it_imports_from_the_project_only_the_public_modules(notebook):
    modules = {name for cell in code_of(notebook) for name in imports(cell)}
    assert {name for name in modules if name.startswith("piimr")} <= OURS


def test_each_exercise_is_blank_and_has_a_check(notebook):
    cells = [notebook.cells[k] for k in tagged(notebook, "exercise")]
    assert cells
    for cell in cells:
        assert "..." in cell.source and len(checked(cell)) == 1
        assert verdicts(cell) == ["Not tried yet"]


def test_each_exercise_has_a_folded_answer_that_passes_the_same_check(notebook):
    exercises, answers = tagged(notebook, "exercise"), tagged(notebook, "answer")
    for k, at, following in zip(exercises, answers, [*exercises[1:], 1e9], strict=True):
        exercise, answer = notebook.cells[k], notebook.cells[at]
        assert k < at < following and checked(answer) == checked(exercise)
        assert answer.source.startswith("# Answer") and answer.metadata.jupyter.source_hidden
        assert "<details>" in answer.outputs[0].data["text/html"]
        assert verdicts(answer) == ["Right"] and not list(imports(answer))


def test_each_link_leads_to_a_file(path):
    targets = re.findall(r"\]\(([\w./]+\.(?:ipynb|md))[#)]", prose_of(path))
    assert [name for name in targets if not (path.parent / name).exists()] == []


def test_each_exercise_is_labelled_with_the_id_that_it_checks(notebook):
    for k in tagged(notebook, "exercise"):
        (exercise,) = checked(notebook.cells[k])
        text = next(cell for cell in notebook.cells[k::-1] if cell.cell_type == "markdown")
        assert f"**Exercise {exercise}" in text.source
