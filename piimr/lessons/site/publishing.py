"""Putting a site's files into a folder, without touching any other file.

A record in the folder holds a digest of each file that was written. A file that differs from it is
somebody's work: it is never replaced or deleted.
"""

import contextlib
import json
import os
import shutil
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...core.errors import InputError
from ...io.workbook_copy import digest_of

RECORD = ".piimr-site.json"


def check_room(folder: Path, names: Iterable[str]) -> None:
    """Raise an InputError unless files of these names can be written, with nothing lost."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        problem = f"Cannot write into {nearest}"
        raise InputError(problem, "name another folder", argument="folder", file=str(nearest))
    ours = _ours(folder)
    taken = sorted(name for name in names if name not in ours and os.path.lexists(folder / name))
    if taken:
        raise InputError(
            f"No page was written. {folder} holds {', '.join(taken)}, which piimr did not write "
            "or which somebody has changed",
            "move that away, or name another folder",
            argument="folder",
            file=str(folder / taken[0]),
        )


def publish(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write the files, and delete those of an earlier site that are no longer needed."""
    changed = {name: new for name, new in contents.items() if not _holds(folder / name, new)}
    check_room(folder, changed)
    old = _ours(folder)
    # A user's file that happens to equal ours is not put on record, so it is never deleted.
    new = [(name, digest_of(contents[name])) for name in contents if name in changed or name in old]
    # The record lists both sites until the end, so a run that is stopped can be run again.
    _swap_in(folder, {RECORD: _record([*old.items(), *new])} | changed)
    in_use = {name.casefold() for name in contents}  # Some disks ignore case.
    for name in old:
        if name.casefold() not in in_use:
            (folder / name).unlink()
    _swap_in(folder, {RECORD: _record(new)})


def _swap_in(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write everything aside, then move it into place in order. A full disk changes nothing."""
    # Not tempfile's folder: that is private, and on Windows its files would stay so.
    aside = folder / f".{uuid.uuid4().hex}.part"
    aside.mkdir(parents=True)
    try:
        for number, content in enumerate(contents.values()):
            (aside / str(number)).write_bytes(content)
        for number, name in enumerate(contents):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            os.replace(aside / str(number), folder / name)
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _ours(folder: Path) -> dict[str, str]:
    """The files on record that are still as they were written, each with its digest."""
    with contextlib.suppress(OSError, ValueError, TypeError):  # A damaged record lists nothing.
        record = json.loads((folder / RECORD).read_bytes())
        return {name: digest for name, digest in record if _is_as_written(folder, name, digest)}
    return {}


def _is_as_written(folder: Path, name: str, digest: str) -> bool:
    path = folder / name
    is_inside = folder.resolve() in path.resolve().parents
    return is_inside and path.is_file() and digest_of(path.read_bytes()) == digest


def _record(pairs: Iterable[tuple[str, str]]) -> bytes:
    return json.dumps(sorted(set(pairs)), indent=1).encode()


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content
