"""A notebook's cells and their outputs as HTML."""

import base64
import re
import warnings
from collections.abc import Callable
from html import escape

from bs4 import BeautifulSoup
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import InvalidNotebook, IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...widgets.view import WIDGET_VIEW
from ..exercises import HEADINGS
from .formulas import typeset
from .kernel import CONTROL, MARKUP

PICTURES = {"image/svg+xml": ".svg", "image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif"}
ALT = "The picture that the code above draws"
EXERCISE = (
    '<p class="needs-python">Having your answer checked <a href="index.html#python">needs Python'
    "</a>. Here, you can try it on paper.</p>"
)
UNTRIED = (
    '<p class="needs-python">This cell runs what you wrote, so it '
    '<a href="index.html#python">needs Python</a>.</p>'
)
RUN_ALL = "Run all the cells first: choose **Run > Run All Cells** in the menu."
"""Each notebook begins with this, but a page has no such menu."""
PUNCTUATED = re.compile(r"<math>(?:(?!</math>).)*</math>[.,:;?!)]+")
"""A formula and the punctuation after it, between which a browser would break the line."""
Keep = Callable[[bytes, str], str]
"""Adds a file to the site, given its content and its ending, and returns its address."""


class Renderer(IPythonRenderer):
    """Jupyter's Markdown, with the mathematics typeset."""

    def inline_math(self, body: str) -> str:
        return typeset(body, on_its_own=False)

    def block_math(self, body: str) -> str:
        return typeset(body, on_its_own=True)

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def image(self, text: str, url: str, title: str | None = None) -> str:
        try:
            return super().image(text, url, title)
        except InvalidNotebook as error:
            warnings.warn(f"a picture is left out: {error}", stacklevel=2)
            return text


def cell_html(cell: NotebookNode, keep: Keep) -> str:
    """One cell that has been run. An answer is folded, code and result."""
    if not cell.source.strip() or cell.cell_type == "raw":
        return ""
    tags = cell.metadata.get("tags", [])
    if cell.cell_type == "markdown":
        html = prose(cell.source.replace(RUN_ALL, ""), cell.get("attachments"))
        return _folded("Show the answer", html) if "answer" in tags else html

    outputs = [_output(each, keep) for each in cell.outputs]
    if "exercise" in tags:
        outputs = [each for each in outputs if each != UNTRIED] + [EXERCISE]
    results = "".join(f'<div class="output">{each}</div>' for each in outputs if each)
    if "answer" in tags:
        return _answer(cell.source, results)
    is_hidden = cell.metadata.get("jupyter", {}).get("source_hidden")
    code = _code(cell.source)
    if is_hidden:
        code = _folded("Show the code", code)
    return code + results


def prose(markdown: str, attachments: dict | None = None) -> str:
    """Markdown as HTML."""
    renderer = Renderer(escape=False, attachments=attachments, anchor_link_text="")
    html = MarkdownWithMath(renderer).render(markdown)
    html = PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', html)
    return f'<div class="prose">{html}</div>'


def _code(source: str) -> str:
    return highlight(source, PythonLexer(), HtmlFormatter())


def _folded(summary: str, html: str) -> str:
    return f'<details class="fold"><summary>{escape(summary)}</summary>{html}</details>'


def _answer(source: str, results: str) -> str:
    """An answer's results and code in one fold. The fold that the results had is removed."""
    inside = BeautifulSoup(results, "html.parser")
    for summary in inside.select(".output > details > summary"):
        summary.find_parents("details")[0].unwrap()
        summary.decompose()
    number = re.match(r"# Answer (\S+)\n", source)
    if number is None:
        return _folded("Show the answer", f"{inside}{_code(source)}")
    return _folded(f"Show answer {number[1]}", f"{inside}{_code(source[number.end() :])}")


def _output(output: NotebookNode, keep: Keep) -> str:
    """The richest form of an output that needs no kernel."""
    if output.output_type == "stream":
        return _plain(output.text)
    if output.output_type == "error":
        return _plain(f"{output.ename}: {output.evalue}")
    data = output.data
    text = data.get("text/plain", "")
    if text.startswith(HEADINGS["untried"]):
        return UNTRIED
    html = data.get(MARKUP) or data.get("text/html")
    if html:
        return html
    markdown = data.get("text/markdown") or data.get("text/latex")
    if markdown:
        return prose(markdown)
    for kind, ending in PICTURES.items():
        if kind in data:
            is_text = kind == "image/svg+xml"
            content = data[kind].encode() if is_text else base64.b64decode(data[kind])
            return _picture(keep(content, ending), output.metadata.get(kind, {}))
    return CONTROL if WIDGET_VIEW in data else _plain(text)


def _picture(address: str, facts: dict) -> str:
    """A picture that links to its own file, so that a phone can enlarge it."""
    size = "".join(
        f' {side}="{escape(str(facts[side]))}"' for side in ("width", "height") if side in facts
    )
    alt = escape(facts.get("alt", ALT))
    return f'<a class="figure" href="{address}"><img src="{address}" alt="{alt}"{size}></a>'


def _plain(text: str) -> str:
    return f"<pre>{escape(strip_ansi(text).rstrip())}</pre>" if text.strip() else ""
