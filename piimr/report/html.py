"""Tables in HTML, with every text escaped."""

from collections.abc import Iterable
from html import escape


def html_facts(title: str, facts: Iterable[tuple[str, str]]) -> str:
    """A two-column table. Everything in it is escaped."""
    left = 'style="text-align:left;vertical-align:top"'
    unbroken = 'style="text-align:left;vertical-align:top;white-space:nowrap"'
    rows = "".join(
        f"<tr><th {unbroken}>{escape(label)}</th><td {left}>{escape(value)}</td></tr>"
        for label, value in facts
    )
    head = f'<thead><tr><th colspan="2" {left}>{escape(title)}</th></tr></thead>'
    return as_typed(f"<table>{head}<tbody>{rows}</tbody></table>")


def html_warnings(texts: Iterable[str]) -> str:
    """Paragraphs that stand out on a light or a dark page. All is escaped."""
    style = "border-left:4px solid #d97706;background:#d9770622;padding:6px 10px;margin:0 0 6px"
    return "".join(
        as_typed(f'<p role="alert" style="{style}"><strong>Warning:</strong> {escape(text)}</p>')
        for text in texts
    )


def html_table(rows: list[list[str]], names: int = 1) -> str:
    """A header and rows, with columns of `names` to the left and then amounts. All is escaped."""

    def line(cells: list[str], tag: str) -> str:
        if len(cells) > 1 and not any(cells[1:]):  # A remark, which may use the whole width.
            return f'<td colspan="{len(cells)}" style="text-align:left">{escape(cells[0])}</td>'
        sides = ["left"] * names + ["right"] * len(cells)
        pairs = zip(sides, map(escape, cells), strict=False)
        return "".join(f'<{tag} style="text-align:{side}">{text}</{tag}>' for side, text in pairs)

    body = "".join(f"<tr>{line(row, 'td')}</tr>" for row in rows[1:])
    return as_typed(
        f"<table><thead><tr>{line(rows[0], 'th')}</tr></thead><tbody>{body}</tbody></table>"
    )


def as_typed(html: str) -> str:
    """Stop Jupyter from reading dollar signs in this HTML as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
