"""Short texts as HTML, for a message under a view. Every text is escaped."""

from html import escape

from ..core.html import as_typed


def panel(*parts: str) -> str:
    """Parts that are already HTML, in the style of a view's text."""
    return as_typed(f'<div class="piimr-side">{"".join(parts)}</div>')


def hint(text: str) -> str:
    """A quiet message."""
    return panel(f'<p class="piimr-hint">{escape(text)}</p>')


def alert(text: str) -> str:
    """A message that stands out."""
    return panel(f'<p class="piimr-alert">{escape(text)}</p>')


def code(line: str) -> str:
    """A line of Python, which a click selects."""
    return panel(f"<code>{escape(line)}</code>")


def code_to_copy(advice: str, source: str) -> str:
    """Code under a sentence, with a button that copies it."""
    copy = "navigator.clipboard.writeText(this.parentElement.nextElementSibling.textContent)"
    button = f"<button onclick=\"{copy}.then(() => this.textContent = 'Copied')\">Copy</button>"
    return panel(f"<p>{button} {escape(advice)}</p>", f"<pre><code>{escape(source)}</code></pre>")
