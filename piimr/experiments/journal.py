"""A study's CSV file, which grows a few rows at a time and survives being cut off or locked.

While another program holds the file, rows go to a spare file beside it. They are merged in as
soon as a study can write to the file again.
"""

import contextlib
import csv
import io
import warnings
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError
from ..core.writing import PathLike, write_whole
from ..io.spreadsheet_text import guarded
from .columns import COLUMNS, FIRST_HEADER, HEADER, Key, Row, key, upgraded


class Journal:
    """`rows` is what the file holds, by `key`. Nothing is written until `begin`."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path).expanduser()
        self.spare = self.path.with_suffix(".unsaved" + self.path.suffix)
        self._content = _read(self.path)
        rows = _parsed(self.path, self._content) + _parsed(self.spare, _read(self.spare))
        self.rows = {key(row): row for row in rows}
        self._is_behind = False

    def begin(self, rows: dict[Key, Row]) -> None:
        """Make the file hold just these rows, which the study has checked."""
        self.rows = dict(rows)
        try:
            self._save()
        except InputError:
            if not self.path.is_file():  # A bad name, as opposed to a file that is in use.
                raise
            self._fall_behind()

    def append(self, rows: list[Row]) -> None:
        self.rows |= {key(row): row for row in rows}
        lines = _lines(rows)
        target = self.spare if self._is_behind else self.path
        try:
            with target.open("r+b") as file:  # Unlike "ab", this fails if the file has vanished.
                file.seek(0, io.SEEK_END)
                file.write(lines)
        except OSError:
            self._fall_behind()
        if not self._is_behind:
            self._content += lines

    def end(self, final: dict[Key, Row]) -> None:
        """Save the study's `final` rows, then any others, and warn if the file is still held."""
        self.rows = final | {each: row for each, row in self.rows.items() if each not in final}
        try:
            if self._is_behind or _read(self.path) == self._content:  # Else it has another writer.
                self._save()
        except InputError:
            if self._is_behind:
                where = f"are in {self.spare}" if self._fall_behind() else "could not be saved"
                warnings.warn(
                    f"{self.path} cannot be written: is it open in another program? The study's "
                    f"rows {where}. Close it and repeat the call to bring it up to date.",
                    stacklevel=4,
                )

    def _whole(self) -> bytes:
        return f"{HEADER}\n".encode() + _lines(self.rows.values())

    def _save(self) -> None:
        content = self._whole()
        if content != self._content or self._is_behind:
            write_whole(self.path, content)
        self._content = bytearray(content)
        self._is_behind = False
        with contextlib.suppress(OSError):
            self.spare.unlink(missing_ok=True)

    def _fall_behind(self) -> bool:
        """Put every row in the spare file, and say whether that worked."""
        self._is_behind = True
        try:
            write_whole(self.spare, self._whole())
        except InputError:
            return False
        return True


def _read(path: Path) -> bytearray:
    try:
        return bytearray(path.read_bytes())
    except FileNotFoundError:
        return bytearray()
    except OSError as error:
        problem = f"Cannot use {path} ({error.strerror})"
        remedy = "close it in any other program, or name another file"
        raise InputError(problem, remedy, argument="out", file=str(path)) from None


def _parsed(path: Path, content: bytearray) -> list[Row]:
    """The whole rows, in either format. A half-written last line is left out."""
    headers = HEADER, FIRST_HEADER
    if any(header.encode().startswith(content) for header in headers):
        return []  # It is empty, or was cut off within its header.
    try:
        text = content[: content.rfind(b"\n") + 1].decode("utf-8-sig")
        header, *lines = csv.reader(io.StringIO(text, newline=""))
        if ",".join(header) not in headers:
            raise ValueError("its header differs")
        return [_row(header, line) for line in lines if line]
    except (ValueError, csv.Error) as error:
        problem = f"{path} is not a study's results ({error})"
        raise InputError(problem, "name another file", argument="out", file=str(path)) from None


def _row(header: list[str], cells: list[str]) -> Row:
    return upgraded({name: COLUMNS[name](cell) for name, cell in zip(header, cells, strict=True)})


def _lines(rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        values = (row[name] for name in COLUMNS)
        writer.writerow(guarded(each) if isinstance(each, str) else each for each in values)
    return text.getvalue().encode("utf-8", "replace")
