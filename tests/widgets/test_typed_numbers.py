"""A number typed beside a slider of round numbers."""

import pytest
from gestures import send

import piimr


@pytest.mark.parametrize(
    ("name", "typed", "value", "is_refused"),
    [
        ("step", " 0.9908\n", 0.9908, False),
        ("size", "7.8", 8, False),
        ("angle", "1e3", 360, True),
        ("step", "nan", 5, True),
        ("step", "<half>", 5, True),
        ("step", "", 5, True),
    ],
)
def test_a_typed_number_is_taken_or_the_view_says_why_not(name, typed, value, is_refused):
    view = piimr.explore(step=5)
    send(view, "typed", name=view.controls[name].model_id, text=typed)
    assert view.controls[name].value == value
    assert ("type a number from" in view.message.value) == is_refused
    assert "<half>" not in view.message.value
    view.close()
