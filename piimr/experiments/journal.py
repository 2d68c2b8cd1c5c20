"""A CSV file that grows a few rows at a time and survives being cut off."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..io.cells import guarded, unguarded
from ..io.writing import PathLike


class Journal:
    """`columns` maps each column's name to its type. Each row is one line."""

    def __init__(self, path: PathLike, columns: dict[str, type]) -> None:
        self.path, self.columns = Path(path).expanduser(), columns

    def load(self) -> list[dict[str, Any]]:
        """The whole rows so far. A half-written last line is removed, and a new file is begun."""
        header = self._encoded([self.columns])
        try:
            with self.path.open("a+b") as file:
                file.seek(0)
                content = file.read()
                if header.startswith(content):
                    file.write(header[len(content) :])
                    return []
                whole = content[: content.rfind(b"\n") + 1]
                rows = self._parsed(whole)
                file.truncate(len(whole))
                return rows
        except OSError as error:
            raise InputError(
                f"Cannot use {self.path}: {error.strerror}. Name another file."
            ) from None

    def append(self, rows: Iterable[dict[str, Any]]) -> None:
        with self.path.open("ab") as file:
            file.write(self._encoded([row[name] for name in self.columns] for row in rows))

    def _parsed(self, content: bytes) -> list[dict[str, Any]]:
        try:
            header, *lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
            if header != list(self.columns):
                raise ValueError("its header differs")
            kinds = [unguarded if kind is str else kind for kind in self.columns.values()]
            cells = (
                [kind(cell) for kind, cell in zip(kinds, line, strict=True)]
                for line in lines
                if line
            )
            return [dict(zip(self.columns, row, strict=True)) for row in cells]
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{self.path} is not a study's results ({error}): name another file."
            ) from None

    def _encoded(self, rows: Iterable[Iterable[Any]]) -> bytes:
        text = io.StringIO()
        cells = ([guarded(c) if isinstance(c, str) else c for c in row] for row in rows)
        csv.writer(text, lineterminator="\n").writerows(cells)
        return text.getvalue().encode("utf-8", "replace")
