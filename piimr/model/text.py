"""Numbers and tables as people read them."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from .arrays import Array


def money(value: float) -> str:
    return f"{value:,.2f}" if 1 <= abs(value) < 1e15 or value == 0 else f"{value:.4g}"


def percent(value: float, reference: float) -> str:
    """How far `value` is above `reference`. Differences that are only rounding read as 0."""
    excess = 100 * (value / reference - 1)
    if abs(excess) < 2e-7:
        return "0%"
    return f"{excess:,.2f}%" if abs(excess) >= 0.01 else f"{excess:.7f}".rstrip("0") + "%"


def proof_text(cost: float, bound: float) -> str:
    above = percent(cost, bound)
    verdict = "optimal" if above == "0%" else f"at most {above} above the optimum"
    return f"{verdict}, since no plan costs less than the lower bound {money(bound)}"


def place(point: Array, geographic: bool = False) -> str:
    x, y = point.tolist()
    if geographic:
        return f"{abs(y):.4f}°{'S' if y < 0 else 'N'}, {abs(x):.4f}°{'W' if x < 0 else 'E'}"
    return f"({x:z.2f}, {y:z.2f})" if max(abs(x), abs(y)) >= 1 else f"({x:z.4g}, {y:z.4g})"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def guarded(text: str) -> str:
    """Text for a CSV cell, with an apostrophe first if a spreadsheet would calculate it."""
    return "'" + text if re.match(r"\s*[=+\-@]|[\t\r]", text) else text


def unguarded(text: str) -> str:
    """Text without the apostrophe or ="..." that keeps a spreadsheet from calculating it."""
    return re.sub(r"""^'(?=[=+\-@\d])|^="(.*)"$""", r"\1", text) if text[:1] in "'=" else text


def html_facts(title: str, facts: Iterable[tuple[str, str]]) -> str:
    """A two-column table. Everything in it is escaped."""
    left = 'style="text-align:left;vertical-align:top"'
    rows = "".join(
        f"<tr><th {left}>{escape(label)}</th><td {left}>{escape(value)}</td></tr>"
        for label, value in facts
    )
    head = f'<thead><tr><th colspan="2" {left}>{escape(title)}</th></tr></thead>'
    return as_typed(f"<table>{head}<tbody>{rows}</tbody></table>")


def html_table(rows: list[list[str]]) -> str:
    """A header and rows, with names to the left and amounts to the right. All is escaped."""

    def line(cells: list[str], tag: str) -> str:
        sides = ["left"] + ["right"] * len(cells)
        pairs = zip(sides, map(escape, cells), strict=False)
        return "".join(f'<{tag} style="text-align:{side}">{text}</{tag}>' for side, text in pairs)

    body = "".join(f"<tr>{line(row, 'td')}</tr>" for row in rows[1:])
    return as_typed(
        f"<table><thead><tr>{line(rows[0], 'th')}</tr></thead><tbody>{body}</tbody></table>"
    )


def as_typed(html: str) -> str:
    """Stop Jupyter from reading dollar signs in this HTML as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
