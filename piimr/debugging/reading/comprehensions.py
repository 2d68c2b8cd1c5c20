"""The locals that a comprehension's variable hides.

From Python 3.12, `[cost(x) for x in points]` runs in the function's own frame. If the function has
an `x` too, that one cannot be read until the comprehension ends. So it is read just before.
"""

import dis
import functools
import sys
from types import CodeType, FrameType
from typing import Any

MONITORING: Any = getattr(sys, "monitoring", None)
TOOL = 4
"""A number for `sys.monitoring` that Python has not given to debuggers or profilers."""
_before: dict[tuple[CodeType, str], Any] = {}
"""The value that each name had when a comprehension last hid it."""


@functools.lru_cache
def hiding_spans(code: CodeType) -> dict[int, tuple[str, int]]:
    """Where each comprehension's variable begins, with its name and where it ends."""
    steps = list(dis.get_instructions(code))
    spans = {}
    for k, step in enumerate(steps):
        if step.opname == "LOAD_FAST_AND_CLEAR":
            loop = next(each for each in steps[k:] if each.opname == "FOR_ITER")
            spans[step.offset] = step.argval, loop.argval
    return spans


def keep_hidden(code: CodeType) -> bool:
    """From now on, keep each local that this code hides. Returns whether it may hide any."""
    if not hiding_spans(code):
        return False
    if MONITORING.get_tool(TOOL) is None:
        MONITORING.use_tool_id(TOOL, "piimr")
    MONITORING.register_callback(TOOL, MONITORING.events.INSTRUCTION, _keep)
    MONITORING.set_local_events(TOOL, code, MONITORING.events.INSTRUCTION)
    return True


def _keep(code: CodeType, offset: int) -> Any:
    """Python calls this before each instruction, until it is told that one is of no interest."""
    if offset not in hiding_spans(code):
        return MONITORING.DISABLE
    name, _ = hiding_spans(code)[offset]
    _before[code, name] = sys._getframe(1).f_locals.get(name)
    return None


def unhidden(frame: FrameType) -> dict[str, Any]:
    """The frame's locals. A comprehension's variable that hides one is called `<listcomp>.name`."""
    values = dict(frame.f_locals)
    for start, (name, end) in hiding_spans(frame.f_code).items():
        hidden = _before.get((frame.f_code, name))
        if start < frame.f_lasti < end and hidden is not None:
            values[f"<listcomp>.{name}"] = values.get(name)
            values[name] = hidden
    return values
