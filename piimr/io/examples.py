"""The instances that ship with the package."""

import json
from functools import cache
from typing import Any

from ..core.errors import choice
from ..core.model.instance import Instance
from .bundled import DATA
from .json_format import instance_from_json


def example_names() -> list[str]:
    """The names that `example` takes."""
    return sorted([path.stem for path in (DATA / "instances").glob("*.json")] + ["stores"])


def example(name: str = "us-cities") -> Instance:
    """An instance that ships with the package.

    Parameters
    ----------
    name : str, default "us-cities"
        "us-cities", "europe-cities", "stores", or one from the lessons, such as "three-shops".

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If there is none of that name. The message lists them all.

    Examples
    --------
    >>> example("us-cities")
    <Instance: 50 retailers, great-circle distance>
    """
    if choice("The example's name", name, example_names()) == "stores":
        from .reading import read  # Only this example needs the reader of tables.

        return read(DATA / "stores.csv", base_period=1 / 52)
    path = DATA / "instances" / f"{name}.json"
    return instance_from_json(json.loads(path.read_bytes()), {})


@cache
def lessons() -> list[dict[str, Any]]:
    """The teaching menu: a title, an example, an algorithm and its options for each entry."""
    return json.loads((DATA / "lessons.json").read_text(encoding="utf-8"))
