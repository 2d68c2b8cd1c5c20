"""From a folder of notebooks to a folder of pages."""

import contextlib
import copy
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from ...core.errors import InputError
from ...io.workbook_copy import copy_workbook, notebooks_in
from .execution import read_notebook, run_notebook
from .links import CONTENTS, Files, page_name
from .live import live_address, live_files
from .pages import Page, add_pages, glossary_page, lesson_page
from .publishing import check_room, publish


def write_site(
    folder: Path,
    workbook: Path | None = None,
    *,
    answers: bool = True,
    live: bool = False,
    pyodide: Path | None = None,
) -> dict[str, bytes]:
    """Run a workbook and write its pages, with progress on the standard error.

    Parameters
    ----------
    folder : Path
    workbook : Path, optional
        A folder of notebooks, or one with such a folder `notebooks` in it. By default, a fresh copy
        of the workbook that ships with the package.
    answers : bool
        Whether to keep the cells that are tagged `answer`.
    live : bool
        Whether to add the live edition.
    pyodide : Path, optional
        A distribution of Pyodide for the live edition to serve.

    Returns
    -------
    dict of str to bytes
        The site's files.

    Raises
    ------
    InputError
        If a notebook fails, or a file that piimr did not write has a page's name.
        `folder` is then unchanged.
    """
    if workbook is None:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as fresh:
            copy_workbook(fresh)
            return write_site(folder, Path(fresh), answers=answers, live=live, pyodide=pyodide)

    course = workbook / "notebooks" if (workbook / "notebooks").is_dir() else workbook
    paths = _notebooks_in(course)
    glossary = _glossary_beside(course)
    sources = [*paths, glossary] if glossary else paths
    _check_names(paths, has_glossary=glossary is not None)
    notebooks = {path: read_notebook(path, answers) for path in paths}
    check_room(folder, [CONTENTS, *map(page_name, sources)])
    read = Path.read_bytes if answers else _without_answers
    files = Files(sources, read)
    if live:
        files.contents |= live_files(notebooks, course, read, pyodide)
    lessons = []
    for number, (path, notebook) in enumerate(notebooks.items(), 1):
        page = _lesson(path, notebook, files, f"[{number}/{len(notebooks)}] {path.name}")
        address = live_address(path, course) if live else ""
        lessons.append(page._replace(live=address, is_extra=path.parent != course))
    with _reporting_faults_in("the glossary"):
        words = glossary_page(glossary, files) if glossary else None
    add_pages(lessons, words, files)
    publish(folder, files.contents)
    return files.contents


def _notebooks_in(folder: Path) -> list[Path]:
    paths = notebooks_in(folder)
    if not paths:
        raise InputError(
            f"There are no notebooks in {folder}",
            "name a copy of the workbook, such as the one that `piimr lab` makes",
            argument="workbook",
            file=str(folder),
        )
    return paths


def _without_answers(path: Path) -> bytes:
    """The content of a file that a notebook leads to. It may be a notebook itself."""
    if path.suffix == ".ipynb":
        return nbformat.writes(read_notebook(path, answers=False)).encode()
    return path.read_bytes()


def _glossary_beside(notebooks: Path) -> Path | None:
    """The workbook's glossary, where the notebooks' links expect it."""
    path = notebooks.resolve().parent / "docs" / "glossary.md"
    return path if path.is_file() else None


def _check_names(notebooks: list[Path], has_glossary: bool) -> None:
    """Refuse a notebook whose page would replace another page."""
    taken = {CONTENTS: "the table of contents"}
    if has_glossary:
        taken["glossary.html"] = "the glossary"
    for path in notebooks:
        name = page_name(path).casefold()  # Some disks ignore case.
        if name in taken:
            raise InputError(
                f"{name} is {taken[name]}", f"give {path} another name", file=str(path)
            )
        taken[name] = f"the page of {path}"


def _lesson(path: Path, blank: NotebookNode, files: Files, label: str) -> Page:
    began = time.monotonic()
    run = copy.deepcopy(blank)
    shape = "{desc} {bar:20} cell {n} of {total}, {elapsed}"
    with tqdm(desc=label, total=len(run.cells), bar_format=shape, leave=False, disable=None) as bar:
        run_notebook(run, path, bar.update)
    print(f"{label}: {time.monotonic() - began:.0f} s", file=sys.stderr)
    with _reporting_faults_in(path.name):
        return lesson_page(path, blank, run, files)


@contextlib.contextmanager
def _reporting_faults_in(name: str) -> Iterator[None]:
    """Print each warning, such as of a broken link, with the name of the file."""
    with warnings.catch_warnings(record=True) as faults:
        warnings.simplefilter("always", UserWarning)
        yield
    for fault in faults:
        print(f"piimr: in {name}, {fault.message}", file=sys.stderr)
