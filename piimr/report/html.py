"""A table of text as HTML."""

from html import escape

from ..core.html import as_typed
from .tables import Table


def html_table(table: Table) -> str:
    """A table with its names to the left and its amounts to the right. All is escaped."""

    def line(cells: list[str], tag: str) -> str:
        html = ""
        for column, text in enumerate(cells):
            side = "left" if column < table.names else "right"
            html += f'<{tag} style="text-align:{side}">{escape(text)}</{tag}>'
        return f"<tr>{html}</tr>"

    header, *rows = table.rows
    body = "".join(line(row, "td") for row in rows)
    if table.remark:
        whole_width = f'colspan="{len(header)}" style="text-align:left"'
        body += f"<tr><td {whole_width}>{escape(table.remark)}</td></tr>"
    return as_typed(f"<table><thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>")
