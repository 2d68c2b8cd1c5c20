"""A study's CSV file, which grows a few rows at a time and never loses one.

One study at a time may use it. While it cannot be written, as when a spreadsheet holds it, rows go
to a spare file beside it. They are merged in as soon as a study can write to the file again.
"""

import codecs
import contextlib
import csv
import io
import sys
import warnings
from collections import UserString
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.writing import PathLike, suffix_of, write_whole
from ..io.spreadsheet_text import guarded
from .columns import COLUMNS, Key, Row, key, upgraded

OPENING = b"n,seed,algorithm,cost,bound,optimum,gap,excess,steps,seconds,error,"
"""How the file of every release begins."""


@contextlib.contextmanager
def opened(out: PathLike) -> Iterator["Journal"]:
    """The file, which no other study can open until the block ends."""
    suffix_of(out, (".csv",))  # It refuses any other kind of file.
    path = Path(out).expanduser()
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(_lock(path.resolve()))
            journal = Journal(path)
        except TimeoutError:
            problem = f"Another study is writing to {path}"
            remedy = "wait until it ends, or name another file"
            raise InputError(problem, remedy, argument="out", file=str(path)) from None
        except OSError as error:
            raise _unusable(path, error) from None
        yield journal


def _lock(path: Path) -> contextlib.AbstractContextManager:
    path.parent.stat()  # A folder that is missing is a mistake, and filelock would make it.
    if sys.platform == "emscripten":  # A browser has no locks, and no second process.
        return contextlib.nullcontext()
    from filelock import FileLock

    return FileLock(path.with_name(f".{path.name}.lock"), timeout=0)


class Journal:
    """`rows` is what the file and its spare hold. Nothing is written until `begin`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.spare = path.with_suffix(".unsaved" + path.suffix)
        saved = [*_parsed(path), *_parsed(self.spare)]
        self.rows = list({(key(row), row["recipe"], row["setting"]): row for row in saved}.values())
        self._columns = dict.fromkeys(name for row in [COLUMNS, *saved] for name in row)
        self._target: Path | None = None
        """The file that holds every row so far."""
        self._fault: Any = None
        """Why `path` could not be written."""

    def begin(self, columns: Iterable[str]) -> None:
        """Make room for these columns."""
        self._columns |= dict.fromkeys(columns)
        self._save()
        if self._target is None:
            raise _unusable(self.path, self._fault)

    def append(self, rows: list[Row]) -> None:
        self.rows += rows
        if self._target:
            # Unlike "ab", this mode fails if the file has vanished.
            with contextlib.suppress(OSError), self._target.open("r+b") as file:
                file.seek(0, io.SEEK_END)
                file.write(self._lines(rows))
                file.flush()
                return
        self._save()

    def end(self, final: dict[Key, Row]) -> None:
        """Save the `final` row of each of the study's runs, and then all other rows."""
        self.rows = [*final.values(), *(row for row in self.rows if key(row) not in final)]
        self._save()
        if self._target != self.path:
            where = f"are in {self.spare}" if self._target else "are not all saved"
            warnings.warn(f"{_unusable(self.path, self._fault)} The rows {where}.", stacklevel=7)

    def _save(self) -> None:
        """Write every row to the file, or else to the spare."""
        content = self._lines([{name: name for name in self._columns}, *self.rows])
        try:
            if content != _read(self.path):
                write_whole(self.path, content)
            self._target = self.path
            self.spare.unlink(missing_ok=True)
        except (InputError, OSError) as error:
            self._fault = error.__cause__ or error
            self._target = None
            with contextlib.suppress(InputError):
                write_whole(self.spare, content)
                self._target = self.spare

    def _lines(self, rows: Iterable[Row]) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for row in rows:
            values = map(row.get, self._columns)
            writer.writerow(guarded(each) if isinstance(each, str) else each for each in values)
        return text.getvalue().encode("utf-8", "replace")


def _unusable(path: Path, error: OSError) -> InputError:
    problem = f"Cannot write {path} ({error.strerror})"
    remedy = "check its folder and its disk, and repeat the call"
    if isinstance(error, PermissionError):
        remedy = "if it is open in another program, close it and repeat the call"
    return InputError(problem, remedy, argument="out", file=str(path))


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def _parsed(path: Path) -> list[Row]:
    """The whole rows, in any release's format. A half-written last line is left out."""
    content = _read(path).removeprefix(codecs.BOM_UTF8)
    try:
        if not OPENING.startswith(content[: len(OPENING)]):
            raise ValueError("its header differs")
        text = content[: content.rfind(b"\n") + 1].decode()
        lines = list(filter(None, csv.reader(io.StringIO(text, newline=""))))
        return [_row(lines[0], line) for line in lines[1:]]
    except (ValueError, csv.Error) as error:
        problem = f"{path} is not a study's results ({error})"
        raise InputError(problem, "name another file", argument="out", file=str(path)) from None


def _row(header: list[str], cells: list[str]) -> Row:
    """The cell of an option becomes a UserString, which is written back just as it was read."""
    named = zip(header, cells, strict=True)
    return upgraded({name: COLUMNS.get(name, UserString)(cell) for name, cell in named})
