"""Remedies in the words of where the user is: Python, the terminal or the form.

A message states its remedy as settings, and this module words them.

>>> from piimr.core.wording import worded_for
>>> give(decimal=",")
'give decimal=","'
>>> with worded_for("terminal"):
...     give(base_period="week")
'add --base-period week'
>>> with worded_for("form"):
...     give(base_period="week")
'set “Base period” to “a week”'
>>> with by_editing():
...     give(country="GB")
'add a column country, with GB in each row'
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..core.wording import by_place

LABELS = {
    "sheet": "Sheet",
    "supplier": "Supplier",
    "decimal": "Decimal mark",
    "period": "Demand is per",
    "base_period": "Base period",
    "encoding": "Encoding",
    "country": "Country",
}
"""The form's control for each argument. The boxes for amounts have the arguments' own names."""
DECIMALS = {".": "1.5", ",": "1,5"}
IGNORED = "(ignored)"
SUM = "Sum the demand columns"
BLANKS = "Values for blank or missing cells"
SEVERAL = "Plan several DCs"
EDITS = {
    "sheet": "save the sheet {value!r} as a file of its own",
    "decimal": "write it with no thousands mark and with two decimals, as in 1234{value}50",
    "encoding": "open it as {value} and save it as UTF-8",
    "period": "add 'per {value}' to the header",
}
"""The change to a file that does what an argument would."""

_is_by_editing: ContextVar[bool] = ContextVar("by_editing", default=False)


@contextmanager
def by_editing() -> Iterator[None]:
    """Word the remedies as changes to the file, for a table that no argument applies to."""
    token = _is_by_editing.set(True)
    try:
        yield
    finally:
        _is_by_editing.reset(token)


def give(**settings: Any) -> str:
    """A clause that tells the user to make these settings, which are arguments of `read`."""
    pairs = settings.items()
    if _is_by_editing.get():
        add = "add a column {name}, with {value} in each row"
        return " and ".join(EDITS.get(name, add).format(name=name, value=v) for name, v in pairs)
    return by_place(
        "give " + ", ".join(f"{name}={_literal(value)}" for name, value in pairs),
        "add " + " ".join(f"--{name.replace('_', '-')} {_quoted(value)}" for name, value in pairs),
        "set " + " and ".join(_control(name, value) for name, value in pairs),
    )


def give_columns(header: Sequence[str], **columns: int) -> str:
    """A clause that tells the user to read each field from a column, counted from 0."""
    names = {field: _name(header, index) for field, index in columns.items()}
    menus = [f"“{menu_label(header, index)}” to “{field}”" for field, index in columns.items()]
    edits = [f"change the header of column {name!r} to {field}" for field, name in names.items()]
    return _choosing(names, f"set {' and '.join(menus)}", " and ".join(edits))


def give_no_column(header: Sequence[str], field: str, index: int) -> str:
    """A clause that tells the user not to read a field from this column, or from any other."""
    menu = f"set “{menu_label(header, index)}” to “{IGNORED}”"
    return _choosing({field: None}, menu, f"delete column {_name(header, index)!r}")


def give_any_column(*fields: str) -> str:
    """A clause that shows how to name the column of each field, and does not suggest which.

    >>> give_any_column("demand")
    'give columns={"demand": "HEADER"}'
    """
    named = " and ".join(fields)
    menus = f"set the menus so that only your choice is read as {named}"
    return _choosing(dict.fromkeys(fields, "HEADER"), menus, f"change the header to {named}")


def give_network() -> str:
    """A clause that tells the user to plan with every supplier, candidate site and existing DC."""
    return by_place(
        "call piimr.solve_network(**piimr.read_network(...))",
        "add --dcs auto",
        f"tick “{SEVERAL}”",
    )


def menu_label(header: Sequence[str], index: int) -> str:
    """What the form calls the menu of a column."""
    text = header[index][:24]
    is_distinct = text and sum(other[:24] == text for other in header) == 1
    return f"{' '.join(text.split())} is" if is_distinct else f"column {index + 1} is"


def _name(header: Sequence[str], index: int) -> str | int:
    """A column's header, or its position where the header is repeated or is hard to type."""
    text = header[index]
    is_plain = re.fullmatch(r'[^"\\$`!%\r\n]{1,60}', text) and not text.isdecimal()
    return text if is_plain and header.count(text) == 1 else index + 1


def _choosing(columns: Mapping[str, str | int | None], in_form: str, by_edit: str) -> str:
    """A choice of columns, as an argument or as flags. The other two wordings are given."""
    if _is_by_editing.get():
        return by_edit
    entries = ", ".join(f'"{field}": {_literal(name)}' for field, name in columns.items())
    flags = " ".join(_quoted(f"{field}={name or ''}") for field, name in columns.items())
    return by_place(f"give columns={{{entries}}}", f"add --columns {flags}", in_form)


def _control(name: str, value: Any) -> str:
    if name == "decimal":
        value = DECIMALS[value]
    elif name == "base_period":
        value = f"a {value}"
    return f"“{LABELS.get(name, name)}” to “{value}”"


def _literal(value: Any) -> str:
    return "None" if value is None else json.dumps(value, ensure_ascii=False)


def _quoted(value: Any) -> str:
    """One word for a shell. Double quotes work on Windows too, but do not protect every sign."""
    text = str(value)
    if re.fullmatch(r"\w([\w=./-]*[\w=])?", text):
        return text
    if re.search(r'["\\$`!]', text):
        return "'" + text.replace("'", "'\\''") + "'"
    return f'"{text}"'
