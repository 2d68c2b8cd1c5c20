"""Each remedy is followed to the letter: in Python, in the terminal and in the form."""

import argparse
import re
import shlex

import pytest
from tabular import TABLES, XY, workbook

import piimr
from piimr.cli import main
from piimr.cli import table as flags
from piimr.core.wording import worded_for
from piimr.widgets.planner.table_form import TableForm


class Python:
    REMEDY = r'give (\w+=(?:\{.*?\}|"(?:[^"\\]|\\.)*"|[\d.]*\d))'

    def __init__(self, path):
        self.path, self.options = path, {}

    def read(self):
        return piimr.read(self.path, **self.options)

    def follow(self, remedy):
        self.options |= eval(f"dict({remedy})")


class Terminal:
    REMEDY = r"""add (--[\w-]+(?: (?:"[^"]*"|'.*'|[\w=./-]*[\w=]))+)"""

    def __init__(self, path):
        self.parser, self.words = argparse.ArgumentParser(), [str(path)]
        self.parser.add_argument("file")
        flags.add_flags(self.parser)

    def read(self):
        with worded_for("terminal"):
            return flags.read_table(self.parser.parse_args(self.words))

    def follow(self, remedy):
        self.words += shlex.split(remedy)


class Form:
    REMEDY = r"((?:tick|set) “.*?”(?:(?:,| to| and| and set) “.*?”)*)"

    def __init__(self, path):
        self.form = TableForm(self.refresh)
        self.form.load(path.name, path.read_bytes())

    def refresh(self):
        try:
            self.result = self.form.instance()
        except piimr.InputError as error:
            self.result = error

    def read(self):
        if isinstance(self.result, Exception):
            raise self.result
        return self.result

    def controls(self, box):
        if box.layout.display != "none":
            yield box
            for child in getattr(box, "children", ()):
                yield from self.controls(child)

    def follow(self, remedy):
        for label, value in re.findall(r"(?<!to )“([^”]*)”(?=(?:, “[^”]*”)* to “(.*?)”|)", remedy):
            visible = self.controls(self.form)
            (control,) = (each for each in visible if getattr(each, "description", "") == label)
            setattr(control, "label" if hasattr(control, "options") else "value", value or True)


def demand(*values):
    return lambda instance: instance.demand.tolist() == list(values)


def first_at(x, y):
    return lambda instance: instance.locations[1].tolist() == pytest.approx([x, y], abs=0.06)


def supplied_by(name):
    return lambda instance: instance.names[0] == name


def is_on_the_globe(instance):
    return instance.metric == "great-circle" and not instance.warnings


def is_calm(period):
    return lambda instance: instance.period == period and not instance.warnings


SHEET = [["name", "x", "y", "demand"], ["a", 1, 2, 3]]
ROLES = "name,role,x,y,demand\n"
CASES = {
    # A table, the words after which to follow the remedies of one sentence, and the result.
    "one month": ("x,y,Demand May\n1,2,3\n", "30 days", is_calm("month")),
    "a month of orders": (
        "day,x,y,qty\n2025-05-02,1,2,3\n2025-05-30,1,2,3\n",
        "29 days, but",
        is_calm("month"),
    ),
    "repeated rows": (XY + "a,1,2,3\na,1,2,4\n", "If they are separate", demand(3, 4)),
    "no demand": ("x,y\n1,2\n", "for the same", demand(1000)),
    "blank demand": (XY + "a,1,2,\nb,1,2,3\n", "leave such rows out", demand(3)),
    "thousands": (XY + 'a,1,2,"1,234"\n', "for 1234", demand(1234)),
    "a decimal comma": (XY + 'a,1,2,"1,234"\n', "for 1.234", demand(1.234)),
    "a guessed mark": (XY + 'a,1,2,"12,500"\nb,3,4,950\n', "decimal mark", demand(12.5, 950)),
    "namesakes": (TABLES / "no-coordinates.csv", "If all are in", first_at(-1.48, 52.92)),
    "swapped in a cell": (TABLES / "swapped.csv", "If they are", first_at(9.99, 53.55)),
    "an awkward header": (
        '"lat (US$ ""net"", 5%)",lon,demand\n9.99,53.55,5\n11.58,48.14,7\n',
        "If they are",
        first_at(9.99, 53.55),
    ),
    "a percentage": ("x,y,demand,Holding cost (%)\n1,2,3,25\n", "multiply it", demand(3)),
    "no roles": (TABLES / "layer.csv", "by its values", lambda i: i.n == 5),
    "an unknown role": (ROLES + "a,big,1,2,3\n", "make every row", demand(3)),
    "two suppliers": (
        ROLES + '"Al\'s, ""$A""",plant,0,0,\nB,plant,1,1,\nc,,2,2,5\n',
        "for the first",
        supplied_by('Al\'s, "$A"'),
    ),
    "suppliers of one name": (
        ROLES + "A,plant,0,0,\nA,plant,1,1,\nc,,2,2,5\n",
        "for the first",
        supplied_by("A"),
    ),
    "suppliers on a sheet": (
        workbook(S=SHEET, Plants=[SHEET[0], ["P", 0, 0], ["P", 1, 1]]),
        "first alone",
        supplied_by("P"),
    ),
    "two sheets": (workbook(**{"May 2025": SHEET, "B": SHEET}), "for the first", demand(3)),
    "an unread sheet": (
        workbook(
            lambda s: setattr(s, "sheet_state", "hidden"), Old=[SHEET[0], ["b", 1, 2, 9]], S=SHEET
        ),
        "instead",
        demand(9),
    ),
    "an encoding": (
        (XY + "Dońa Ana,1,2,3\n").encode("cp1250"),
        "for example",
        lambda i: i.names[1] == "Dońa Ana",
    ),
    "degrees as x and y": (TABLES / "degrees-as-xy.csv", "If x is", is_on_the_globe),
    "a depot by name": (
        XY + "Depot,1,2,0\nb,1,2,3\nc,4,5,6\n",
        "If the first",
        supplied_by("Depot"),
    ),
    "the period": (XY + "a,1,2,3\n", "if it is a week", is_calm("week")),
    "a default cost": (XY + "a,1,2,3\n", "your own", lambda i: i.order_cost[1] == 300),
}


@pytest.mark.parametrize("place", [Python, Terminal])
@pytest.mark.parametrize(
    ("headers", "choice"),
    [("Day,Pallets", "Pallets"), ("Volume,Weight", "Weight")],
    ids=["no demand", "two demands"],
)
def test_the_way_to_name_a_column_works(place, headers, choice, tmp_path):
    (path := tmp_path / "sites.csv").write_text(f"x,y,{headers}\n1,2,3,40\n")
    user = place(path)
    with pytest.raises(piimr.InputError) as refusal:
        user.read()
    user.follow(re.search(user.REMEDY, refusal.value.remedy)[1].replace("HEADER", choice))
    assert user.read().demand.tolist() == [40]


def test_of_two_demands_the_form_reads_the_one_that_its_menus_keep(tmp_path):
    (path := tmp_path / "sites.csv").write_text("x,y,Volume,Weight\n1,2,3,40\n")
    user = Form(path)
    assert "only your choice is read as demand" in user.result.remedy
    user.follow("set “Volume is” to “(ignored)”")
    assert user.read().demand.tolist() == [40]


@pytest.mark.parametrize("place", [Python, Terminal, Form])
@pytest.mark.parametrize("case", CASES)
def test_following_a_remedy_works(case, place, tmp_path):
    path, cue, is_right = CASES[case]
    if isinstance(path, str | bytes):
        content, path = path.encode() if isinstance(path, str) else path, tmp_path / "sites"
        path.write_bytes(content)
    user = place(path)
    try:
        before = user.read()
    except piimr.InputError as error:
        message = str(error)
    else:
        assert not is_right(before)
        message = next(text for text in before.warnings + before.notes if cue in text)
    sentence = re.split(r"\. (?=[A-Z])|; (?=for \d)", message[message.index(cue) :])[0]
    for remedy in re.findall(user.REMEDY, sentence):
        user.follow(remedy)
    assert is_right(user.read()), message


def test_the_remedy_for_several_suppliers_plans_with_all(tmp_path, capsys):
    (path := tmp_path / "sites.csv").write_text(ROLES + "A,plant,0,0,\nB,plant,9,9,\nc,,8,8,5\n")
    with pytest.raises(piimr.InputError) as refusal:
        piimr.read(path)
    call = re.search(r"call (.*\))", str(refusal.value))[1].replace("...", "path")
    assert eval(call).nearest_suppliers.tolist() == [1]
    assert main(["solve", str(path)]) == 2
    remedy = re.findall(Terminal.REMEDY, capsys.readouterr().err)[-1]
    assert main(["solve", str(path), *remedy.split()]) == 0
