"""Small helpers that make, hide and close ipywidgets, the same way in versions 7 and 8."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import ipywidgets as w

Control = TypeVar("Control")


def row(*children: Any, kind: str = "piimr-row") -> w.HBox:
    """Widgets side by side. They go on in a second line if there is no room."""
    return w.HBox(children).add_class(kind)


def button(text: str, tooltip: str, action: Callable[[], Any]) -> w.Button:
    """A button that calls `action` with no arguments."""
    made = w.Button(description=text, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made


def set_visible(widget: Any, visible: bool) -> None:
    """Show a widget, or hide it so that it takes no room."""
    widget.layout.display = None if visible else "none"


def tipped(control: Control, tooltip: str) -> Control:
    """The control with a tooltip, which ipywidgets 7 and 8 call by different names."""
    name = "tooltip" if hasattr(type(control), "tooltip") else "description_tooltip"
    setattr(control, name, tooltip)
    return control


def settings_text(controls: Iterable[Any]) -> str:
    """Each control's name with what it shows, such as "Retailers: 5; Seed: 0"."""
    shown = ((each.description, getattr(each, "label", each.value)) for each in controls)
    return "; ".join(f"{name}: {value}" for name, value in shown)


def discard(widget: Any) -> None:
    """Close a widget and everything in it. ipywidgets never frees a widget that is still open."""
    children = getattr(widget, "children", ())
    layout = getattr(widget, "layout", None)
    style = getattr(widget, "style", None)
    for part in (*children, layout, style):
        if isinstance(part, w.Widget):
            discard(part)
    widget.close()
