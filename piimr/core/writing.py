"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
import uuid
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]


def write_whole(path: PathLike, content: bytes) -> None:
    """Write beside `path`, then swap the finished file into its place."""
    target = _resolved(path)
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        try:
            draft.write_bytes(content)
            if target.is_file():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Check that its folder exists and "
            "has room, and that no other program has the file open.",
            file=os.fspath(path),
        ) from error


def is_same_file(first: PathLike, second: PathLike) -> bool:
    """Whether two names lead to one file that exists.

    The disk is asked, so links, relative paths and a disk that ignores case are all covered.
    """
    try:
        return _resolved(first).samefile(_resolved(second))
    except (OSError, ValueError):  # One of them does not exist, or is no name of a file.
        return False


def _resolved(path: PathLike) -> Path:
    """The file that a name leads to, after ~, .. and symbolic links."""
    return Path(os.path.realpath(os.path.expanduser(path)))


def suffix_of(path: PathLike, allowed: tuple[str, ...]) -> str:
    """The file's ending, which must be one of `allowed`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is a {type(path).__name__}", "give a file's name", argument="path")
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        remedy = f"end its name in {', '.join(allowed)}"
        raise InputError(f"Cannot tell how to write {path}", remedy, file=os.fspath(path))
    return suffix
