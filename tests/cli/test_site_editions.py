"""`piimr site` with the extras, with `--no-answers`, and what `--live` publishes or refuses."""

import io
import json
import sys
import zipfile

import pytest
from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION
from nbformat.v4 import new_output
from workbooks import code, files_in, text, write

from piimr.cli import main
from piimr.lessons.site import building, live
from piimr.lessons.site.pyodide import ESSENTIAL, LOCK, PACKAGES, RUNTIME, local_pyodide

ANSWER = {"tags": ["answer"]}
SECRET = "fortytwo"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Builds a site from the folder "book" with these flags, and runs no cell."""
    monkeypatch.setattr(building, "run_notebook", lambda *_: None)
    return lambda *flags: main(["site", f"{tmp_path}/site", f"--from={tmp_path}/book", *flags])


@pytest.fixture
def without_jupyterlite(monkeypatch):
    """Only the contents are published, which is much quicker."""

    def only_contents(contents, kernel):
        return {f"files/{name}": content for name, content in contents.items()}

    monkeypatch.setattr(live, "_jupyterlite", only_contents)
    monkeypatch.setattr(live, "wheels", dict)


def distribution(folder, names, python=PYODIDE_PYTHON_VERSION):
    """Shaped like Pyodide's full distribution, with the files of only these packages."""
    listed = {
        name: {"file_name": f"{name}.whl", "depends": []}
        for name in [*PACKAGES, "prompt-toolkit", "pytz", "sympy", "scipy-tests"]
    }
    listed["ipython"]["depends"] = ["prompt_toolkit"]
    listed["pandas"]["depends"] = ["numpy", "pytz"]
    folder.mkdir()
    for name in [*RUNTIME, "console.html", *(f"{each}.whl" for each in names)]:
        (folder / name).write_bytes(b"")
    (folder / LOCK).write_text(json.dumps({"info": {"python": f"{python}.2"}, "packages": listed}))
    return folder


def test_the_extras_have_pages_and_links_even_beside_an_old_copy(site, tmp_path, capsys):
    notebooks = tmp_path / "book/notebooks"
    write(notebooks / "a.ipynb", text("# A\n[more](extras/b.ipynb#B)"))
    write(notebooks / "b.ipynb", text("# The old B"))
    write(notebooks / "extras/b.ipynb", text("# B\n[back](../a.ipynb)"))
    write(notebooks / "private/c.ipynb", text("# C"))
    assert site() == 0 and "piimr:" not in capsys.readouterr().err
    pages = {name: page for name, page in files_in(tmp_path / "site").items() if ".html" in name}
    assert pages.keys() == {"index.html", "a.html", "b.html", "extras-b.html"}
    assert b'<a href="extras-b.html#B">more</a>' in pages["a.html"]
    assert b'<a href="a.html">back</a>' in pages["extras-b.html"]
    course, extras = pages["index.html"].split(b"<h2>Extras</h2>")
    assert b'"b.html"' in course and b'"extras-b.html"' in extras


def test_no_answer_is_left_anywhere_even_from_an_earlier_site(site, tmp_path, without_jupyterlite):
    notebooks = tmp_path / "book/notebooks"
    cells = [code(f"'{SECRET}'", metadata=ANSWER), text(SECRET, metadata=ANSWER)]
    tried = code("mine = ...", metadata={"tags": ["exercise"]}, execution_count=1)
    tried.outputs = [new_output("stream", text=SECRET)]
    write(notebooks / "a.ipynb", text("# A\n[sheet](sheets/c.ipynb)"), tried, *cells)
    write(notebooks / "extras/b.ipynb", text("# B"), *cells)
    write(notebooks / "sheets/c.ipynb", text("# C"), *cells)

    def holders():
        return [name for name, held in files_in(tmp_path / "site").items() if SECRET in str(held)]

    assert site("--live") == 0 and len(holders()) == 8
    assert site("--live", "--no-answers") == 0 and holders() == []
    assert b"mine = ..." in (tmp_path / "site/live/files/notebooks/a.ipynb").read_bytes()


def test_the_wheel_has_the_data_and_no_notebook():
    name, wheel = next(iter(live.wheels().items()))
    names = zipfile.ZipFile(io.BytesIO(wheel)).namelist()
    assert name.startswith("piimr-") and "piimr/workbook/data/stores.csv" in names
    assert [each for each in names if each.endswith((".ipynb", ".pyc"))] == []


def test_the_live_edition_has_only_the_files_that_are_needed(site, tmp_path, without_jupyterlite):
    book = tmp_path / "book"
    source = "read('mine.csv'), read('../data/ours.csv'), read('.hidden'), read('../../outside')"
    write(book / "notebooks/a b.ipynb", text("# A\n![map](my%20map.png)"), code(source))
    needed = ["notebooks/mine.csv", "notebooks/my map.png", "data/ours.csv", "data/stores.csv"]
    (book / "data").mkdir()
    for name in [*needed, "data/marks.csv", "notebooks/.hidden", "../outside"]:
        (book / name).write_text(name)
    assert site("--live") == 0
    assert files_in(tmp_path / "site/live/files").keys() == {"notebooks/a b.ipynb", *needed}
    link = 'href="live/notebooks/index.html?path=notebooks/a%20b.ipynb"'
    assert link in (tmp_path / "site/a b.html").read_text("utf-8")
    assert link in (tmp_path / "site/index.html").read_text("utf-8")


def test_a_full_pyodide_is_served_whole_but_for_its_tests(tmp_path, capsys):
    served = [*PACKAGES, "prompt-toolkit", "pytz", "sympy"]
    files, usable = local_pyodide(distribution(tmp_path / "full", [*served, "scipy-tests"]))
    assert files.keys() == {*RUNTIME, *(f"{name}.whl" for name in served)}
    assert usable == PACKAGES and not capsys.readouterr().err


def test_a_small_pyodide_is_told_what_it_lacks(tmp_path, capsys):
    names = [*ESSENTIAL, "prompt-toolkit", "pandas", "scipy"]
    _, usable = local_pyodide(distribution(tmp_path / "small", names))
    assert usable == [*ESSENTIAL, "scipy"]
    assert "lacks matplotlib, pillow, pandas." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--pyodide core", "add --live"),
        ("--live --pyodide nowhere", "nowhere has no pyodide-lock.json"),
        ("--live --pyodide core", "core lacks prompt-toolkit: unpack pyodide-"),
        ("--live --pyodide old", "old has Python 3.12.2, but the kernel needs"),
    ],
)
def test_a_wrong_pyodide_is_refused(site, tmp_path, monkeypatch, capsys, flags, complaint):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(live, "wheels", dict)
    write(tmp_path / "book/a.ipynb", text("# A"))
    distribution(tmp_path / "core", ESSENTIAL)
    distribution(tmp_path / "old", ESSENTIAL, python="3.12")
    assert site(*flags.split()) == 2 and complaint in capsys.readouterr().err
    assert not (tmp_path / "site").exists()


def test_the_live_edition_says_how_to_get_its_tools(site, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlite_pyodide_kernel", None)
    write(tmp_path / "book/a.ipynb", text("# A"))
    assert site("--live") == 2 and "with its live extra" in capsys.readouterr().err
