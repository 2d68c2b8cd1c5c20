"""Each public name is listed, documented, and shows its real parameters."""

import inspect
import pydoc
import re
from operator import attrgetter

import jedi
import pytest
from helpers import ROOT

import piimr

API = (ROOT / "docs" / "api.md").read_text("utf-8")
FIRST_COLUMN = " ".join(re.findall(r"^\| (`.*?`) \|", API, re.MULTILINE))
CALLS = re.findall(r"`([\w.]+)\((.*?)\)`", FIRST_COLUMN)
NAMES = [name for name in piimr.__all__ if name not in ("plot", "lessons")]
NAMES += [f"plot.{name}" for name in piimr.plot.__all__]
NAMES += [f"lessons.{name}" for name in piimr.lessons.__all__]


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_is_listed_and_has_a_full_docstring(name):
    value = attrgetter(name)(piimr)
    assert re.search(rf"`{re.escape(name)}\b", API)
    sections = {"Examples"} if inspect.isclass(value) else {"Examples", "Returns"}
    found = set(re.findall(r"^(\w+)\n-+$", text := inspect.getdoc(value), re.MULTILINE))
    assert sections <= {section.replace("Yields", "Returns") for section in found}
    if name not in ("Event", "InputError"):
        for parameter in inspect.signature(value).parameters:
            described = re.search(rf"^(\w+, )*\**{parameter}\b", text, re.MULTILINE)
            assert described or parameter[0] == "_" or name == "read_network", parameter


@pytest.mark.parametrize(("name", "listed"), CALLS, ids=[name for name, _ in CALLS])
def test_a_documented_signature_is_the_real_one(name, listed):
    listed = listed.replace(", ...,", ", *,").removesuffix(", ...")
    names = {key: getattr(piimr, key) for key in piimr.__all__}
    documented = inspect.signature(eval(f"lambda {listed}: None", names)).parameters
    real = dict(inspect.signature(attrgetter(name)(piimr)).parameters)
    real.pop("self", None)
    for place, parameter in enumerate(documented.values()):
        assert real[parameter.name].kind is parameter.kind
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            assert list(real)[place] == parameter.name
        if parameter.default not in (parameter.empty, ...):
            assert real[parameter.name].default == parameter.default
    assert {key for key, p in real.items() if p.default is p.empty} <= {*documented, "options"}


@pytest.mark.parametrize(
    ("name", "parameter"),
    [("solve", "time_limit"), ("perturb", "angle"), ("circle", "radius"), ("read", "dc_trip_cost")],
)
def test_help_and_an_editor_show_the_real_parameters(name, parameter):
    shown = pydoc.render_doc(getattr(piimr, name), renderer=pydoc.plaintext)
    assert re.search(rf"^{name}\([^)]*\b{parameter}\b", shown, re.MULTILINE)
    script = jedi.Script(
        f"import piimr\npiimr.{name}(",
        environment=jedi.InterpreterEnvironment(),
        project=jedi.Project(ROOT),
    )
    assert parameter in [each.name for each in script.get_signatures()[0].params]


@pytest.mark.parametrize("name", piimr.core.__all__)
def test_a_name_of_the_core_is_on_its_page(name):
    assert re.search(
        rf"`[^`\n]*\b{name}\b", (ROOT / "docs" / "own-heuristic.md").read_text("utf-8")
    )
