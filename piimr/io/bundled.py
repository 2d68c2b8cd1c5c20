"""The notebooks and data that ship with the package."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import InputError, choice
from ..model.instance import Instance
from .reading import read
from .writing import PathLike, write_whole

_PACKAGE = Path(__file__).parent.parent
# A wheel holds them inside the package; a checkout, beside it.
WORKBOOK = _PACKAGE / "workbook" if (_PACKAGE / "workbook").is_dir() else _PACKAGE.parent
DATA = WORKBOOK / "data"
RECORD = ".piimr-copies.json"


def example_names() -> list[str]:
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
        return read(DATA / "stores.csv", base_period=1 / 52)
    return read(DATA / "instances" / f"{name}.json")


@cache
def lessons() -> list[dict[str, Any]]:
    """The teaching menu: a title, an example, an algorithm and its options for each entry."""
    return json.loads((DATA / "lessons.json").read_text(encoding="utf-8"))


def copy_workbook(folder: PathLike) -> list[Path]:
    """Copy the notebooks and data to `folder`, and return the changed files that were left alone.

    A record of what was copied tells an old copy, which is updated, from a user's work.
    """
    target = Path(folder).expanduser()
    try:
        record = dict(json.loads((target / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):  # With no record, whatever differs is the user's.
        record = {}
    kept = []
    for source in [*(WORKBOOK / "notebooks").glob("*.ipynb"), *DATA.rglob("*.*")]:
        name = source.relative_to(WORKBOOK)
        if not source.is_file() or "make" in name.parts or any(p[0] == "." for p in name.parts):
            continue
        copy, content = target / name, source.read_bytes()
        try:
            copy.parent.mkdir(parents=True, exist_ok=True)
            present = _digest(copy.read_bytes()) if copy.exists() else None
        except OSError as error:
            raise InputError(
                f"Cannot use {target}: {error.strerror}. Name another folder."
            ) from None
        if present != _digest(content):
            if present not in (None, record.get(name.as_posix())):
                kept.append(copy)
                continue
            write_whole(copy, content)
        record[name.as_posix()] = _digest(content)
    write_whole(target / RECORD, json.dumps(record, indent=1, sort_keys=True).encode())
    return sorted(kept)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
