"""Whole pages: a lesson with its neighbours, the contents, and the style and script they share."""

import base64
import os
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import NamedTuple

import nbformat
from bs4 import BeautifulSoup
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from ...widgets import scripts
from .cell_html import cell_html, prose
from .formulas import font_for
from .links import CONTENTS, Files, address_of, page_name

HERE = Path(__file__).parent
TITLE = "The piimr workbook"
TO_CONTENTS = f'<a href="{CONTENTS}">Contents</a>'
MANUAL_LINK = re.compile(r"\[([^]]*)\]\([\w-]+\.md(#[^)]*)?\)")
TO_PYTHON = f"{CONTENTS}#python"
LIVE_NOTE = (
    '<p>For those, <a href="{}">open the live edition</a>. It runs Python in your browser, with '
    "nothing to install, and each lesson links to its own notebook there. Your work is saved in "
    "that browser only, so download a notebook that you want to keep.</p>"
)
LIGHT_CODE = "default"
DARK_CODE = "github-dark"


class Page(NamedTuple):
    """A page's file name, title and content. A lesson's also has the addresses of its notebook."""

    name: str
    title: str
    body: BeautifulSoup
    notebook: str = ""
    live: str = ""
    is_extra: bool = False

    def link(self, words: str = "", rel: str = "") -> str:
        relation = f' rel="{rel}"' if rel else ""
        return f'<a href="{address_of(self.name)}"{relation}>{escape(words or self.title)}</a>'


def lesson_page(path: Path, blank: NotebookNode, run: NotebookNode, files: Files) -> Page:
    """The page of a notebook, which is given before and after it was run."""
    page = _page(path, "".join(cell_html(cell, files.asset) for cell in run.cells), files)
    return page._replace(notebook=files.download(path.name, nbformat.writes(blank).encode()))


def glossary_page(path: Path, files: Files) -> Page:
    """The page of the glossary, which is a Markdown file."""
    markdown = path.read_text(encoding="utf-8-sig", errors="replace")
    # The other pages of the manual are not in the site, so a link to one becomes plain text.
    return _page(path, prose(MANUAL_LINK.sub(r"\1", markdown)), files)


def _page(path: Path, html: str, files: Files) -> Page:
    body = BeautifulSoup(html, "html.parser")
    for still in body.select("img.piimr-still[src^='data:']"):  # So that the text loads first.
        _, encoded = str(still["src"]).split(",")
        still["src"] = files.asset(base64.b64decode(encoded), ".png")
    for output in body.select(".output:has(> .piimr-player)"):
        output["class"] = "output wide"
    files.relink(body, path.parent)
    for table in body.select("table"):
        table.wrap(body.new_tag("div", attrs={"class": "scrolls"}))
    for anchor in body.select(".anchor-link"):
        anchor.decompose()
    title = body.h1.get_text() if body.h1 else os.fsencode(path.stem).decode(errors="replace")
    return Page(page_name(path), title, body)


def add_pages(lessons: Sequence[Page], glossary: Page | None, files: Files) -> None:
    """Add each lesson's page, the glossary, the contents, and what they share."""
    pages = [*lessons, glossary] if glossary else list(lessons)
    formulas = "".join(math.get_text() for page in pages for math in page.body("math"))
    font = Path(files.asset(font_for(formulas), ".woff")).name
    # A page that is opened from a file may not load a module, so this is a plain script.
    script = f'(async () => {{\n"use strict";\n{scripts.script()}}})();\n'
    shared = {
        "style": files.asset(_style(font).encode(), ".css"),
        "script": files.asset(script.encode(), ".js"),
    }

    def add(name: str, title: str, header: str, main: str, footer: str) -> None:
        parts = {"title": escape(title), "header": header, "main": main, "footer": footer}
        files.contents[name] = _filled("page.html", shared | parts).encode("utf-8", "replace")

    befores = [None, *lessons[:-1]]
    afters = [*lessons[1:], None]
    for before, lesson, after in zip(befores, lessons, afters, strict=True):
        header, footer = _navigation(before, lesson, after, glossary)
        for link in lesson.body("a", href=TO_PYTHON):
            link["href"] = lesson.live or TO_PYTHON
        add(lesson.name, lesson.title, header, str(lesson.body), footer)
    if glossary:
        add(glossary.name, glossary.title, f"<nav>{TO_CONTENTS}</nav>", str(glossary.body), "")
    add(CONTENTS, TITLE, "", _contents(pages), "")


def _navigation(
    before: Page | None, lesson: Page, after: Page | None, glossary: Page | None
) -> tuple[str, str]:
    """What stands above a lesson, and below it."""
    above = TO_CONTENTS
    below = ""
    if glossary:
        above += glossary.link("Glossary")
    if before:
        above += before.link("← Previous", "prev")
        below += before.link(f"← {before.title}", "prev")
    if after:
        above += after.link("Next →", "next")
        below += after.link(f"{after.title} →", "next")
    note = f'This page is a recording of <a href="{lesson.notebook}" download>a notebook</a>. '
    if lesson.live:
        note += (
            f'<a class="live" href="{lesson.live}">Open it live</a> to run its cells, drag and '
            "change settings, with nothing to install."
        )
    else:
        note += (
            f'Running cells, dragging and changing settings <a href="{TO_PYTHON}">need Python</a>.'
        )
    return f"<nav>{above}</nav><p>{note}</p>", f"<nav>{below}</nav>"


def _contents(pages: Sequence[Page]) -> str:
    """The table of contents, and what a reader can do about what needs Python."""
    course = "".join(_entry(page) for page in pages if not page.is_extra)
    extras = "".join(_entry(page) for page in pages if page.is_extra)
    parts = {
        "title": TITLE,
        "lessons": course,
        "extras": f'<h2>Extras</h2><ol class="contents">{extras}</ol>' if extras else "",
        "live": LIVE_NOTE.format(pages[0].live) if pages[0].live else "",
    }
    return _filled("contents.html", parts)


def _entry(page: Page) -> str:
    """A page in the table of contents, with its sections."""
    sections = " · ".join(
        f'<a href="{address_of(page.name)}#{escape(str(heading["id"]))}">'
        f"{escape(heading.get_text())}</a>"
        for heading in page.body.select(".prose > h2[id]")
    )
    return f"<li>{page.link()}<p>{sections}</p></li>"


def _style(font: str) -> str:
    light, dark = (
        "\n".join(HtmlFormatter(style=name).get_token_style_defs(".highlight"))
        for name in (LIGHT_CODE, DARK_CODE)
    )
    return scripts.CSS + _filled("site.css", {"font": font, "light": light, "dark": dark})


def _filled(template: str, parts: dict[str, str]) -> str:
    return Template((HERE / template).read_text(encoding="utf-8")).substitute(parts)
