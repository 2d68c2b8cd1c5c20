"""Short texts as HTML, for a message under a view. Every text is escaped."""

from html import escape

from ..core.html import as_typed


def panel(*parts: str) -> str:
    """Parts that are already HTML, in the style of a view's text."""
    return as_typed(f'<div class="piimr-side">{"".join(parts)}</div>')


def paragraph(text: str, kind: str = "") -> str:
    """Plain text as a paragraph. `kind` is "hint" or "alert"."""
    if kind:
        return f'<p class="piimr-{kind}">{escape(text)}</p>'
    return f"<p>{escape(text)}</p>"


def hint(text: str) -> str:
    """A quiet message."""
    return panel(paragraph(text, "hint"))


def alert(text: str) -> str:
    """A message that stands out."""
    return panel(paragraph(text, "alert"))


def code_to_copy(advice: str, code: str) -> str:
    """Code under a sentence, with a button that copies it."""
    copy = "navigator.clipboard.writeText(this.parentElement.nextElementSibling.textContent)"
    button = f"<button onclick=\"{copy}.then(() => this.textContent = 'Copied')\">Copy</button>"
    return panel(f"<p>{button} {escape(advice)}</p>", f"<pre><code>{escape(code)}</code></pre>")
