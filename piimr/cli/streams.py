"""Standard output and error that keep every name readable, and end quietly at a closed pipe."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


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
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes the output once more when it exits, and would report that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
