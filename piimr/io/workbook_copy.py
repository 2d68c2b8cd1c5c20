"""Copying the notebooks and data to a folder of the user's."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.writing import PathLike, write_whole
from .bundled import DATA, WORKBOOK

RECORD = ".piimr-copies.json"
EXTRAS = "extras"
"""The folder, among the notebooks, of those that the course can do without."""
LEFT_OUT = re.compile(r"^make/|(^|/)\.")


def copy_workbook(folder: PathLike, answers: bool = True) -> list[Path]:
    """Copy the notebooks and data to `folder`, and return the changed files that were left alone.

    A record of what was copied tells an old copy from a user's work. An old copy is updated, or
    deleted if the workbook no longer has that file.
    """
    target = Path(folder).expanduser()
    try:
        record = dict(json.loads((target / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):  # With no record, whatever differs is the user's.
        record = {}
    contents = _bundled(answers)
    kept = []
    for name, content in contents.items():
        present = _digest_of_copy(target, name)
        is_up_to_date = present == digest_of(content)
        is_users_work = not is_up_to_date and present not in (None, record.get(name))
        if is_users_work:
            kept.append(target / name)
            continue
        if not is_up_to_date:
            write_whole(target / name, content)
        record[name] = digest_of(content)
    for path in [*notebooks_in(target / "notebooks"), *data_in(target / "data")]:
        name = path.relative_to(target).as_posix()
        if name in record and name not in contents:
            if _digest_of_copy(target, name) == record[name]:
                path.unlink()
            else:
                kept.append(path)
    write_whole(target / RECORD, json.dumps(record, indent=1, sort_keys=True).encode())
    return sorted(kept)


def notebooks_in(folder: Path) -> list[Path]:
    """The notebooks of the course in order, and then the extras."""
    paths = [*sorted(folder.glob("*.ipynb")), *sorted((folder / EXTRAS).glob("*.ipynb"))]
    return [path for path in paths if not path.name.startswith(".")]


def data_in(folder: Path) -> list[Path]:
    """The data files, without hidden files and the scripts that make the data."""
    paths = filter(Path.is_file, sorted(folder.rglob("*")))
    return [path for path in paths if not LEFT_OUT.search(path.relative_to(folder).as_posix())]


def drop_answers(notebook: dict[str, Any]) -> None:
    """Remove each cell that is tagged `answer`, with its outputs."""
    cells = notebook["cells"]
    notebook["cells"] = [cell for cell in cells if "answer" not in cell["metadata"].get("tags", [])]


def _bundled(answers: bool) -> dict[str, bytes]:
    """The content of each of the workbook's files, by its name."""
    glossary = WORKBOOK / "docs" / "glossary.md"  # The notebooks link to it.
    contents = {}
    for path in [*notebooks_in(WORKBOOK / "notebooks"), *data_in(DATA), glossary]:
        content = path.read_bytes()
        if path.suffix == ".ipynb" and not answers:
            notebook = json.loads(content)
            drop_answers(notebook)
            content = json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"
        contents[path.relative_to(WORKBOOK).as_posix()] = content
    return contents


def _digest_of_copy(folder: Path, name: str) -> str | None:
    """The digest of the file that is there, if any is. It also makes the file's folder."""
    copy = folder / name
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        return digest_of(copy.read_bytes()) if copy.exists() else None
    except OSError as error:
        problem = f"Cannot use {folder} ({error.strerror})"
        raise InputError(problem, "name another folder", file=str(folder)) from None


def digest_of(content: bytes) -> str:
    """A fingerprint of a file's content."""
    return hashlib.sha256(content).hexdigest()
