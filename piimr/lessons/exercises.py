"""Checking an answer to an exercise: it is right, or it gets a hint that fits the mistake.

Exercise "4.2" is judged by the function `exercise_2` in `checks/lesson_04.py`. That function takes
the answer. If the answer is right, it returns a remark, and if not, it raises a Hint.
"""

import importlib
import importlib.util
import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

from ..core.errors import InputError
from ..core.html import as_typed
from .answers import Hint, Untried, filled_in

COLOURS = {"right": "#009e73", "wrong": "#d55e00", "untried": "#999999"}
HEADINGS = {"right": "Right.", "wrong": "Not yet.", "untried": "Not tried yet."}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What a check found. It is true if the answer is right."""

    kind: str
    remark: str

    def __bool__(self) -> bool:
        return self.kind == "right"

    def __repr__(self) -> str:
        return f"{HEADINGS[self.kind]} {self.remark}".strip()

    def _repr_html_(self) -> str:
        style = f"border-left:4px solid {COLOURS[self.kind]};padding:4px 10px;white-space:pre-wrap"
        remark = re.sub("`(.+?)`", r"<code>\1</code>", escape(self.remark))
        words = f"<b>{HEADINGS[self.kind]}</b> {remark}"
        return as_typed(f'<div class="piimr-verdict" style="{style}">{words}</div>')


def check(exercise: str, answer: Any) -> Verdict:
    """Say whether an answer is right. If it is not, give a hint.

    Parameters
    ----------
    exercise : str
        The notebook's number and the exercise's number, as in "1.2".
    answer : object
        Whatever the exercise asks for. `...` stands for no answer yet.

    Returns
    -------
    Verdict
        It shows itself in a notebook, and is true if the answer is right.

    Raises
    ------
    InputError
        If there is no such exercise.

    Examples
    --------
    >>> check("0.2", ...)
    Not tried yet. Put your answer in place of the three dots, and run the cell again.
    """
    return verdict_on(answer, judge_of(exercise))


def verdict_on(answer: Any, judge: Callable[[Any], str]) -> Verdict:
    """What a judge says. It returns a remark for a right answer, or else raises a Hint."""
    try:
        return Verdict("right", judge(filled_in(answer)))
    except Untried:
        remark = "Put your answer in place of the three dots, and run the cell again."
        return Verdict("untried", remark)
    except Hint as hint:
        return Verdict("wrong", str(hint))


def judge_of(exercise: str) -> Callable[[Any], str]:
    """The function that judges the answers to an exercise."""
    judge = None
    match = re.fullmatch(r"(\d+)\.(\d+)", str(exercise))
    if match:
        notebook, number = match.groups()
        module = f"{__package__}.checks.lesson_{int(notebook):02}"
        if importlib.util.find_spec(module):
            judge = getattr(importlib.import_module(module), f"exercise_{number}", None)
    if judge is None:
        raise InputError(
            f"There is no exercise {exercise!r}",
            'name it as the notebook does, for example "1.2"',
            argument="exercise",
        )
    return judge
