"""Copying the workbook: what is updated, what is kept, and what `--no-answers` leaves out."""

import builtins
import json
import symtable

import pytest
from IPython.core.inputtransformer2 import TransformerManager
from workbooks import files_in

from piimr.cli import launch, main
from piimr.io import workbook_copy
from piimr.io.bundled import WORKBOOK
from piimr.io.workbook_copy import RECORD, copy_workbook, notebooks_in

NOTEBOOKS = notebooks_in(WORKBOOK / "notebooks")


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Copies a made-up workbook, whose notebooks hold one text, to the folder "mine"."""

    def copy(text, *names):
        source = tmp_path / text
        for name in ["docs/glossary.md", *(f"notebooks/{each}.ipynb" for each in names)]:
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_text(text)
        monkeypatch.setattr(workbook_copy, "WORKBOOK", source)
        monkeypatch.setattr(workbook_copy, "DATA", source / "data")
        return copy_workbook(tmp_path / "mine")

    return copy


def cells_of(path):
    return json.loads(path.read_bytes())["cells"]


def is_answer(cell):
    return "answer" in cell["metadata"].get("tags", []) or "# Answer" in "".join(cell["source"])


def global_names(cells):
    """The names that the cells' code defines, and those that it reads."""
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    code = "\n".join(map(TransformerManager().transform_cell, sources))
    tables = [symtable.symtable(code, "cells", "exec")]
    defined = {each.get_name() for each in tables[0].get_symbols() if each.is_local()}
    for table in tables:
        tables += table.get_children()
    symbols = [each for table in tables for each in table.get_symbols() if each.is_global()]
    return defined, {each.get_name() for each in symbols if each.is_referenced()}


def test_old_copies_are_updated_and_changed_ones_are_kept(release, tmp_path):
    a, b, c = (tmp_path / f"mine/notebooks/{name}.ipynb" for name in "abc")
    assert release("one", *"abc") == []
    b.write_text("my work")
    c.unlink()
    assert release("two", *"abc") == [b] == release("three", *"abc")
    assert [path.read_text() for path in (a, b, c)] == ["three", "my work", "three"]
    (tmp_path / "mine" / RECORD).write_text("damaged")
    assert release("four", *"abc")[-3:] == [a, b, c] and b.read_text() == "my work"


def test_a_notebook_that_moved_leaves_its_old_place_unless_it_was_changed(release, tmp_path):
    notebooks = tmp_path / "mine/notebooks"
    release("one", *"abc")
    (notebooks / "b.ipynb").write_text("my work")
    (notebooks / "own.ipynb").write_text("one")
    assert release("two", "a", "extras/b", "extras/c") == [notebooks / "b.ipynb"]
    assert files_in(notebooks) == {
        "a.ipynb": b"two",
        "b.ipynb": b"my work",
        "own.ipynb": b"one",
        "extras/b.ipynb": b"two",
        "extras/c.ipynb": b"two",
    }


def test_no_answers_leaves_out_just_the_answers_and_loses_no_work(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(launch, "_serve", lambda *_: 0)
    copies = [tmp_path / path.relative_to(WORKBOOK) for path in NOTEBOOKS]
    assert main(["lab", str(tmp_path)]) == 0
    with_answers = files_in(tmp_path)
    work = copies[0].read_bytes() + b"\n"
    copies[0].write_bytes(work)

    assert main(["lab", str(tmp_path), "--no-answers"]) == 0
    assert f"{copies[0]}, with any answers in it" in capsys.readouterr().out
    assert copies[0].read_bytes() == work and copies[-1].parent.name == "extras"
    for original, copy in zip(NOTEBOOKS[1:], copies[1:], strict=True):
        others = [cell for cell in cells_of(original) if not is_answer(cell)]
        assert cells_of(copy) == others != cells_of(original)

    copies[0].unlink()
    assert main(["lab", str(tmp_path)]) == 0 and files_in(tmp_path) == with_answers


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_cell_needs_a_name_from_an_answer(path):
    defined, read = global_names([cell for cell in cells_of(path) if not is_answer(cell)])
    from_answers, _ = global_names(filter(is_answer, cells_of(path)))
    assert (read - defined - set(dir(builtins))) & from_answers == set()
