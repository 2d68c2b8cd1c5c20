"""Dates, which tell order lines from sites and make poor names."""

import contextlib
import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](?:\d\d?|[A-Za-z]{3})[-/. ](?:\d{4}|\d\d))([ T]\d.*)?"
)
_FORMATS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%d %b %y")


def is_date(cell: Any) -> bool:
    return isinstance(cell, str) and _DATE.fullmatch(cell.strip()) is not None


def date_span(cells: Iterable[Any]) -> tuple[date, date] | None:
    """The first and last date. Where day and month could be either way round, the shorter span."""
    matches = (_DATE.fullmatch(str(cell).strip()) for cell in set(cells))
    texts = {re.sub(r"[-/.]", " ", match[1]) for match in matches if match}
    spans = []
    for form in _FORMATS:
        with contextlib.suppress(ValueError):
            days = [datetime.strptime(text, form).date() for text in texts]
            spans.append((min(days), max(days)))
    return min(spans, key=lambda span: span[1] - span[0], default=None)
