"""From bytes to text."""

import chardet

from ...core.errors import InputError, bad_argument
from ..remedies import give

ENCODINGS = """utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1250 cp1251 cp1252 cp1253 cp1254
    cp1255 cp1256 cp1257 cp874 gb18030 big5hkscs cp932 cp949 mac-roman cp850""".split()  # noqa: SIM905
"""What spreadsheet programs write."""


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """The file's text. If its encoding was detected and is not UTF-8, `notes` gets which it is."""
    used = encoding or _detected(content)
    example = "cp1250" if used == "cp1252" else "cp1252"
    remedy = f"use the right one; for example, {give(encoding=example)}"
    try:
        text = content.decode(used)
    except (LookupError, TypeError):
        raise bad_argument("encoding", encoding, "give one such as utf-8 or cp1252") from None
    except UnicodeError as error:
        problem = f"The file is damaged or has another encoding than {used} ({error})"
        raise InputError(problem, remedy, argument="encoding") from None
    if not (encoding or content.isascii() or used.startswith("utf-8")):
        notes.append(f"Assumed the encoding {used}. If names look wrong, {remedy}.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # The marks that begin and end some files.
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        problem = f"Line {line} has a NUL byte, so the file is not text"
        raise InputError(problem, "save it as CSV or XLSX", row=line)
    return text


def _detected(content: bytes) -> str:
    found = chardet.detect(
        content.rstrip(b"\x1a"),
        max_bytes=len(content) + 1,
        include_encodings=ENCODINGS,
        prefer_superset=True,
        compat_names=False,
    )
    return found["encoding"] or "latin-1"  # This lets a binary file reach the NUL check.
