"""Keeping text as text in a spreadsheet's cells."""

import re


def guarded(text: str) -> str:
    """Text for a CSV cell, with an apostrophe first if a spreadsheet would calculate it."""
    return "'" + text if re.match(r"\s*[=+\-@]|[\t\r]", text) else text


def unguarded(text: str) -> str:
    """Text without the apostrophe or ="..." that keeps a spreadsheet from calculating it."""
    return re.sub(r"""^'(?=[=+\-@\d])|^="(.*)"$""", r"\1", text) if text[:1] in "'=" else text
