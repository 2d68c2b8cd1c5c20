"""Wheels for a browser, packed from what is installed here. So the build needs no network."""

import io
import zipfile
from importlib.metadata import distribution
from pathlib import Path

from ... import __version__
from ...io.bundled import DATA
from ...io.workbook_copy import data_in

PACKAGE = Path(__file__).parents[2]
REPACKED = [
    "anywidget",
    "chardet",
    "cloudpickle",
    "comm",
    "et_xmlfile",
    "ipywidgets",
    "openpyxl",
    "psygnal",
    "tqdm",
    "typing_extensions",
]
"""What piimr needs in a browser besides Pyodide's packages. Each can run as plain Python."""
COMPILED = {".pyc", ".pyd", ".so"}


def wheels() -> dict[str, bytes]:
    """piimr's wheel and those of `REPACKED`, by file name."""
    return dict([_own_wheel(), *map(_repacked, REPACKED)])


def _own_wheel() -> tuple[str, bytes]:
    """The code and the data. It has no notebook, so it holds no answer cell."""
    files = {}
    for path in sorted(PACKAGE.rglob("*")):
        name = path.relative_to(PACKAGE).as_posix()
        if path.is_file() and path.suffix not in COMPILED and not name.startswith("workbook/"):
            files[f"piimr/{name}"] = path.read_bytes()
    for path in data_in(DATA):
        files[f"piimr/workbook/data/{path.relative_to(DATA).as_posix()}"] = path.read_bytes()
    metadata = f"Metadata-Version: 2.1\nName: piimr\nVersion: {__version__}\n"
    files[f"piimr-{__version__}.dist-info/METADATA"] = metadata.encode()
    return _wheel("piimr", __version__, files)


def _repacked(name: str) -> tuple[str, bytes]:
    """An installed package with its licence, but not what it put elsewhere, such as commands."""
    package = distribution(name)
    files = {
        path.as_posix(): path.read_binary()
        for path in package.files or []
        if path.suffix not in COMPILED and ".." not in path.parts
    }
    return _wheel(name, package.version, files)


def _wheel(name: str, version: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    """A wheel's file name and content. It has no dates, so the same files give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path, data in files.items():
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)
    return f"{name}-{version}-py3-none-any.whl", content.getvalue()
