"""What runs inside a notebook's kernel, so that its widgets come out as HTML."""

from typing import Any

import ipywidgets as w

from ...widgets.player import Player

MARKUP = "application/vnd.piimr.html"
"""The kind of output that holds a widget as HTML."""
FORM = (
    '<p class="needs-python">In the notebook, a form here takes your own file and settings. That '
    "needs Python, so this page shows the result that it opens with.</p>"
)
CONTROL = '<p class="needs-python">A control is here in the notebook. It needs Python.</p>'


def load_ipython_extension(shell: Any) -> None:
    """Show widgets as `bundle_of` gives them, and draw figures sharply enough for a phone."""
    formatter = shell.display_formatter.mimebundle_formatter
    formatter.for_type(w.Widget, bundle_of)
    shell.display_formatter.ipython_display_formatter.enabled = False  # A view would show itself.
    shell.run_line_magic("config", 'InlineBackend.figure_formats = ["retina"]')


def bundle_of(widget: Any) -> dict[str, Any]:
    """The widget's output: HTML that needs no kernel."""
    return {MARKUP: markup_of(widget)}


def markup_of(widget: Any) -> str:
    """As much of a widget as works with no kernel, and a note for the rest."""
    if isinstance(widget, Player):
        return widget.as_html()
    if hasattr(widget, "as_html"):
        return FORM + widget.as_html()
    if isinstance(widget, w.HTML):
        return widget.value
    if isinstance(widget, w.Box):
        parts = [markup_of(child) for child in widget.children]
        content = "".join(part for part in parts if part != CONTROL)
        # One note stands for all the controls in a box.
        return CONTROL + content if CONTROL in parts else content
    return CONTROL
