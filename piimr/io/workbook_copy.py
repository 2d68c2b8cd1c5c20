"""Copying the notebooks and data to a folder of the user's."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import InputError
from ..core.writing import PathLike, write_whole
from .bundled import DATA, WORKBOOK

RECORD = ".piimr-copies.json"


def copy_workbook(folder: PathLike) -> list[Path]:
    """Copy the notebooks and data to `folder`, and return the changed files that were left alone.

    A record of what was copied tells an old copy, which is updated, from a user's work.
    """
    target = Path(folder).expanduser()
    try:
        record = dict(json.loads((target / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):  # With no record, whatever differs is the user's.
        record = {}
    kept = []
    for source in _bundled_files():
        name = source.relative_to(WORKBOOK).as_posix()
        content = source.read_bytes()
        present = _digest_of_copy(target, name)
        is_up_to_date = present == _digest(content)
        is_users_work = not is_up_to_date and present not in (None, record.get(name))
        if is_users_work:
            kept.append(target / name)
            continue
        if not is_up_to_date:
            write_whole(target / name, content)
        record[name] = _digest(content)
    write_whole(target / RECORD, json.dumps(record, indent=1, sort_keys=True).encode())
    return sorted(kept)


def _bundled_files() -> Iterator[Path]:
    """The notebooks and data, without hidden files and the scripts that make the data."""
    glossary = WORKBOOK / "docs" / "glossary.md"  # The notebooks link to it.
    for path in [*(WORKBOOK / "notebooks").glob("*.ipynb"), *DATA.rglob("*.*"), glossary]:
        parts = path.relative_to(WORKBOOK).parts
        is_hidden = any(part.startswith(".") for part in parts)
        if path.is_file() and "make" not in parts and not is_hidden:
            yield path


def _digest_of_copy(folder: Path, name: str) -> str | None:
    """The digest of the file that is there, if any is. It also makes the file's folder."""
    copy = folder / name
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        return _digest(copy.read_bytes()) if copy.exists() else None
    except OSError as error:
        problem = f"Cannot use {folder} ({error.strerror})"
        raise InputError(problem, "name another folder", file=str(folder)) from None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
