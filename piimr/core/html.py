"""Tables in HTML, with every text escaped."""

from collections.abc import Iterable
from html import escape


def html_facts(title: str, facts: Iterable[tuple[str, str]]) -> str:
    """A two-column table, under its title unless that is blank. Everything in it is escaped."""
    left = 'style="text-align:left;vertical-align:top"'
    unbroken = 'style="text-align:left;vertical-align:top;white-space:nowrap"'
    rows = "".join(
        f"<tr><th {unbroken}>{escape(label)}</th><td {left}>{escape(value)}</td></tr>"
        for label, value in facts
    )
    head = f'<thead><tr><th colspan="2" {left}>{escape(title)}</th></tr></thead>' if title else ""
    return as_typed(f"<table>{head}<tbody>{rows}</tbody></table>")


def html_warnings(texts: Iterable[str]) -> str:
    """Paragraphs that stand out on a light or a dark page. All is escaped."""
    style = "border-left:4px solid #d97706;background:#d9770622;padding:6px 10px;margin:0 0 6px"
    return "".join(
        as_typed(f'<p role="alert" style="{style}"><strong>Warning:</strong> {escape(text)}</p>')
        for text in texts
    )


def as_typed(html: str) -> str:
    """Stop Jupyter from reading dollar signs in this HTML as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
