"""A report as it is printed, and as a notebook shows it."""

from ..core.html import html_facts, html_warnings
from .html import html_table
from .report import Facts, Report

PRINTED = 60
DISPLAYED = 8
"""How many sites a plan lists in print, and in a notebook."""
LABEL_WIDTH = 13


def printed(report: Report) -> str:
    """The whole report as plain text."""
    summary = _lines(report.what_was_read() + report.findings(report.compare))
    blocks = [f"{report.title()}\n{summary}", *map(str, report.tables(PRINTED))]
    if warnings := report.warnings():
        blocks.insert(0, _lines([("Warning", text) for text in warnings]))
    return "\n\n".join(blocks)


def html(report: Report) -> str:
    """The whole report as HTML."""
    facts = report.what_was_read() + report.findings(report.compare)
    return html_warnings(report.warnings()) + html_facts(report.title(), facts) + _tables(report)


def html_opening(report: Report) -> str:
    """The title and what was read. The planner shows these above its map."""
    return html_facts(report.title(), report.what_was_read())


def html_findings(report: Report, compare: bool) -> str:
    """The rest of the report. Only with `compare` does it have the savings and the trials."""
    return html_facts("", report.findings(compare)) + _tables(report)


def _tables(report: Report) -> str:
    return "".join(map(html_table, report.tables(DISPLAYED)))


def _lines(facts: Facts) -> str:
    return "\n".join(f"{label + ': ':<{LABEL_WIDTH}}{text}" for label, text in facts)
