"""Standard output and error that keep every name readable, and end quietly at a closed pipe."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO


def choose_encodings() -> None:
    """Write UTF-8 to a pipe or a file, unless the user asked for another encoding.

    On Windows, Python gives a pipe the local code page, such as cp1252, which cannot hold Łódź.
    """
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        keeps_encoding = stream.isatty() or bool(os.environ.get("PYTHONIOENCODING"))
        encoding = stream.encoding if keeps_encoding else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace")


@contextmanager
def quiet_at_a_closed_pipe() -> Iterator[None]:
    """End the block without an error if the program that reads the output, such as head, stops."""
    try:
        with redirect_stdout(_Output(sys.stdout)):  # type: ignore[type-var]
            yield
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes the output once more when it exits, and would report that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Output:
    """Standard output, on which a closed pipe always raises BrokenPipeError.

    Windows reports a closed pipe as EINVAL. From any other file, that is a real error.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with _einval_as_broken_pipe():
            return self._stream.write(text)

    def flush(self) -> None:
        with _einval_as_broken_pipe():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def _einval_as_broken_pipe() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        raise
