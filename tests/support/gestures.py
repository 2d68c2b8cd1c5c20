"""What the browser sends to a view, for tests that have no browser."""

from unittest import mock

import ipywidgets as w


def send(view, kind, **request):
    view.canvas._receive(None, {"kind": kind, "slot": 0, "id": 1} | request, [])


def click(view, point, item=None):
    send(view, "click", point=list(point), item=item)


def drag(view, name, *points, item=0):
    step = view.slider.value
    for k, point in enumerate(points, 1):
        send(
            view, "drag", name=name, item=item, point=list(point), done=k == len(points), step=step
        )


def outputs(view):
    """What a notebook gets when it shows the view: the data and the metadata of each output."""
    with mock.patch("piimr.widgets.view.display") as display:
        view._ipython_display_()
    return [(call.args[0], call.kwargs["metadata"]) for call in display.call_args_list]


def shown(view, layer, step=None, slot=0):
    """The points of a layer's first mark that are on show in full."""
    step = view.slider.value if step is None else step
    mark = next(m for m in view.scene.on_show(step)[slot].marks if m.layer == layer)
    parts = [mark.points[a:b] for a, b, opacity in mark.pieces(step) if opacity == 1]
    return parts[0] if parts else mark.points[:0]


def ends(control):
    if hasattr(control, "options"):
        values = [option[1] if isinstance(option, tuple) else option for option in control.options]
        return values[0], values[-1]
    if isinstance(control, w.FloatLogSlider):
        return control.base**control.min, control.base**control.max
    return (control.min, control.max) if hasattr(control, "min") else (True, False)
