"""Reading an instance from its JSON."""

import json
from collections import Counter
from typing import Any

from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.model.saving import FORMAT, OPTIONAL, REQUIRED
from ..core.model.validation import COSTS, NO_SUPPLIER
from ..core.text import listed

MAX_DIGITS = 300
"""A float holds 308."""
DEEPEST = 30


def parse_json(text: str) -> Any:
    """The file's value, if it is of a size and depth that the rest of the reader can handle."""
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
        too_deep = _is_too_deep(value)
    except json.JSONDecodeError as error:
        problem = f"The file is not valid JSON ({error})"
        raise InputError(problem, "fix it or save it again", row=error.lineno) from None
    except RecursionError:
        too_deep = True
    if too_deep:
        problem = f"The file is not valid JSON for piimr, since it nests more than {DEEPEST} deep"
        raise InputError(problem, "flatten it")
    return value


def _whole_number(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        problem = f"The JSON has a number of {len(digits):,} digits, {digits[:12]}…"
        raise InputError(problem, "correct it")
    return int(digits)


def _is_too_deep(value: Any) -> bool:
    """Go down one level of nesting at a time, since recursion could overflow the stack."""
    level = [value] if isinstance(value, list | dict) else []
    for _ in range(DEEPEST + 1):
        groups = (each.values() if isinstance(each, dict) else each for each in level)
        level = [part for group in groups for part in group if isinstance(part, list | dict)]
    return bool(level)


def instance_from_json(fields: Any, changes: dict[str, Any]) -> Instance:
    """`changes` replace the file's values, under the names that `read` gives them."""
    _check_format(fields)
    instance = Instance(**{key: fields[key] for key in REQUIRED + OPTIONAL if key in fields})
    # A file with no such entry marks a missing supplier by the name of site 0.
    has_supplier = fields.get("has_supplier", instance.name(0) != NO_SUPPLIER)
    if has_supplier is not True:
        instance = instance.replace(has_supplier=has_supplier)
    known = ("format", "has_supplier", *REQUIRED, *OPTIONAL)
    if unknown := [key for key in fields if key not in known]:
        note = f"Ignored the unknown JSON entries {listed(unknown)}."
        instance = instance.replace(notes=[*instance.notes, note])
    return _changed(instance, changes) if changes else instance


def _check_format(fields: Any) -> None:
    if not isinstance(fields, dict) or "format" not in fields:
        raise InputError(
            f'The JSON has no "format": {FORMAT} entry, so it is not a piimr instance, nor is it '
            "GeoJSON",
            "save its sites as CSV",
        )
    if fields["format"] != FORMAT:
        problem = f"The file has format {fields['format']!r}, not {FORMAT}"
        raise InputError(problem, "upgrade piimr to read it")
    if missing := [key for key in REQUIRED if key not in fields]:
        raise InputError(f"The JSON lacks {listed(missing)}", "add it")


def _changed(instance: Instance, changes: dict[str, Any]) -> Instance:
    replaced: dict[str, Any] = {}
    for argument, value in changes.items():
        field = argument.removeprefix("dc_")
        if field not in COSTS:
            replaced[argument] = value
            continue
        column = replaced.setdefault(field, getattr(instance, field).copy())
        if argument.startswith("dc_"):
            column[0] = value
        else:
            column[1:] = value
    if "base_period" in changes:
        from .tables.periods import in_periods

        period = changes.get("period", instance.period) or "year"
        replaced["base_period"] = in_periods(changes["base_period"], period)
    notes = [f"Replaced the file's {argument} with {value}." for argument, value in changes.items()]
    assumed = {cost: value for cost, value in instance.assumed if cost not in changes}
    return instance.replace(**replaced, notes=[*instance.notes, *notes], assumed=assumed)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = [key for key, _ in pairs]
    if len(set(keys)) < len(keys):
        repeated, _ = Counter(keys).most_common(1)[0]
        raise InputError(f"The JSON gives {repeated!r} twice", "keep one")
    return dict(pairs)
