"""`piimr site`: what it says when something is wrong, and what it does to the folder."""

import json
import os
from pathlib import Path

import pytest
from workbooks import code, files_in, text, write

from piimr import InputError
from piimr.cli import main
from piimr.lessons.site import building
from piimr.lessons.site.links import Files
from piimr.lessons.site.publishing import RECORD, publish

FIRST = {"assets/one.png": b"1", "a.html": b"a", "b.html": b"b", "index.html": b"a, b"}
SECOND = {"assets/two.png": b"2", "a.html": b"A", "c.html": b"c", "index.html": b"a, c"}
UNSHOWABLE = "class Shy:\n    def _repr_html_(self):\n        return 1 / 0\nShy()"


def site(tmp_path):
    return main(["site", str(tmp_path / "site"), "--from", str(tmp_path / "book")])


def without_record(folder):
    return {name: content for name, content in files_in(folder).items() if name != RECORD}


@pytest.mark.parametrize(
    ("source", "complaint"),
    [("x = 1\n1 / 0", '"x = 1": ZeroDivisionError'), (UNSHOWABLE, '"class Shy:": ZeroDivision')],
)
def test_a_failing_cell_is_named_and_the_old_site_stays(tmp_path, capsys, source, complaint):
    publish(tmp_path / "site", FIRST)
    before = files_in(tmp_path / "site")
    write(tmp_path / "book/a.ipynb", text("# A"), code(source))
    assert site(tmp_path) == 2 and files_in(tmp_path / "site") == before
    assert f"a.ipynb failed at cell 2, which begins {complaint}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("book/b.ipynb", "b.ipynb cannot be read as a notebook"),
        ("book/index.ipynb", "is the table of contents"),
        ("site/index.html", "holds index.html, which piimr did not write"),
        ("site", "Cannot write into"),
    ],
)
def test_what_is_in_the_way_is_named_before_anything_runs(
    tmp_path, capsys, monkeypatch, name, complaint
):
    monkeypatch.delattr(building, "run_notebook")
    write(tmp_path / "book/a.ipynb", text("# A"))
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(b"mine")
    assert site(tmp_path) == 2 and complaint in capsys.readouterr().err
    assert (tmp_path / name).read_bytes() == b"mine"


def test_a_folder_with_no_notebooks_is_refused(tmp_path, capsys):
    assert site(tmp_path) == 2 and "There are no notebooks in" in capsys.readouterr().err


def test_the_bundled_workbook_has_no_broken_link_or_formula(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(building, "run_notebook", lambda *_: None)
    assert main(["site", str(tmp_path)]) == 0 and "piimr:" not in capsys.readouterr().err
    assert {"index.html", "00_start.html", "files/stores.csv"} < set(files_in(tmp_path))
    assert b"Run all the cells first" not in (tmp_path / "01_model.html").read_bytes()
    assert b'<h1 id="Glossary">' in (tmp_path / "glossary.html").read_bytes()


def test_a_link_to_the_glossary_leads_to_its_page(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(building, "run_notebook", lambda *_: None)
    write(tmp_path / "book/notebooks/a.ipynb", text("# A\n[lot](../docs/glossary.md#Big-lots)"))
    (tmp_path / "book/docs").mkdir()
    (tmp_path / "book/docs/glossary.md").write_text("# Words\n## Big lots\n$Q$")
    assert site(tmp_path) == 0 and "piimr:" not in capsys.readouterr().err
    pages = files_in(tmp_path / "site")
    assert b'<a href="glossary.html#Big-lots">lot</a>' in pages["a.html"]
    assert b'id="Big-lots"' in pages["glossary.html"] and b"<math>" in pages["glossary.html"]
    assert b'<a href="glossary.html">Words</a>' in pages["index.html"]

    write(tmp_path / "book/notebooks/Glossary.ipynb", text("# Mine"))
    assert site(tmp_path) == 2 and "glossary.html is the glossary" in capsys.readouterr().err


def test_a_new_site_replaces_the_old_and_spares_other_files(tmp_path):
    mine = {"notes.txt": b"mine", "assets/logo.png": b"mine"}
    publish(tmp_path, FIRST)
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    publish(tmp_path, SECOND)
    assert without_record(tmp_path) == SECOND | mine


def test_an_edited_page_is_neither_replaced_nor_deleted(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "b.html").write_bytes(b"edited")
    with pytest.raises(InputError, match=r"holds b\.html"):
        publish(tmp_path, FIRST)
    publish(tmp_path, SECOND)
    assert without_record(tmp_path) == SECOND | {"b.html": b"edited"}


def test_a_file_that_was_there_first_stays_its_owners(tmp_path):
    (tmp_path / "b.html").write_bytes(FIRST["b.html"])
    publish(tmp_path, FIRST)
    publish(tmp_path, SECOND)
    assert (tmp_path / "b.html").exists()


def test_a_record_cannot_reach_outside_the_folder(tmp_path):
    publish(tmp_path / "site", {"a.html": b"a"})
    [[_, digest]] = json.loads((tmp_path / "site" / RECORD).read_bytes())
    (tmp_path / "site" / RECORD).write_text(json.dumps([["../a.html", digest]]))
    (tmp_path / "a.html").write_bytes(b"a")
    publish(tmp_path / "site", {"b.html": b"b"})
    assert (tmp_path / "a.html").exists()


def test_a_full_disk_leaves_the_old_site(tmp_path, monkeypatch):
    publish(tmp_path, FIRST)
    before, write_bytes = files_in(tmp_path), Path.write_bytes

    def failing(path, content):
        if content == SECOND["index.html"]:
            raise OSError("No space left")
        write_bytes(path, content)

    monkeypatch.setattr(Path, "write_bytes", failing)
    with pytest.raises(OSError, match="No space"):
        publish(tmp_path, SECOND)
    assert files_in(tmp_path) == before


@pytest.mark.parametrize("name", [RECORD, *SECOND])
def test_a_run_that_is_stopped_can_be_run_again(tmp_path, monkeypatch, name):
    publish(tmp_path, FIRST)
    before, replace = files_in(tmp_path), os.replace

    def failing(source, target):
        if target == tmp_path / name:
            raise KeyboardInterrupt
        replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", failing)
        publish(tmp_path, SECOND)
    publish(tmp_path, FIRST)
    assert files_in(tmp_path) == before


def test_two_linked_files_of_one_name_stay_apart():
    files = Files([], read=None)
    addresses = [files.download(*each) for each in [("a.csv", b"1"), ("A.csv", b"2")] * 2]
    assert [files.contents[each] for each in addresses] == [b"1", b"2"] * 2
    assert len({name.lower() for name in files.contents}) == 2
