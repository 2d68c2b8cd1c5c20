"""Pyodide, which is Python for a browser: the packages to take from it, and a local copy of it."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...core.errors import InputError

ESSENTIAL = ["micropip", "ipython", "jedi", "numpy", "contourpy"]
"""Enough for the kernel and the explorer."""
PACKAGES = [*ESSENTIAL, "matplotlib", "pillow", "pandas", "scipy"]
"""All are loaded as the kernel starts. Later it would see a cell's imports, but not piimr's."""
LOCK = "pyodide-lock.json"
RUNTIME = [LOCK, "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]


def local_pyodide(folder: Path) -> tuple[dict[str, bytes], list[str]]:
    """The files to serve from a distribution of Pyodide, and those of `PACKAGES` that it has."""
    from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION

    def refusal(problem: str) -> InputError:
        remedy = f"unpack pyodide-{PYODIDE_VERSION}.tar.bz2, and name the folder that has {LOCK}"
        return InputError(f"{folder} {problem}", remedy, argument="pyodide", file=str(folder))

    try:
        lock = json.loads((folder / LOCK).read_bytes())
        python, listed = lock["info"]["python"], lock["packages"]
    except (OSError, ValueError, KeyError, TypeError):
        raise refusal(f"has no {LOCK} that can be read") from None
    if not python.startswith(f"{PYODIDE_PYTHON_VERSION}."):
        raise refusal(f"has Python {python}, but the kernel needs {PYODIDE_PYTHON_VERSION}")

    files = {
        name: package["file_name"]
        for name, package in listed.items()
        if (folder / package["file_name"]).is_file() and not name.endswith("-tests")
    }
    usable = [name for name in PACKAGES if with_dependencies([name], listed) <= files.keys()]
    lacking = [name for name in RUNTIME if not (folder / name).is_file()]
    lacking += sorted(with_dependencies(ESSENTIAL, listed) - files.keys())
    if lacking:
        raise refusal(f"lacks {', '.join(lacking)}")
    if usable != PACKAGES:
        missing = ", ".join(name for name in PACKAGES if name not in usable)
        print(f"piimr: {folder} lacks {missing}. Cells that need them will fail.", file=sys.stderr)
    return {name: (folder / name).read_bytes() for name in [*RUNTIME, *files.values()]}, usable


def with_dependencies(names: Iterable[str], listed: dict[str, Any]) -> set[str]:
    """These packages, and all that they need according to a lock file's list."""
    found = set()
    waiting = list(names)
    while waiting:
        name = waiting.pop().lower().replace("_", "-").replace(".", "-")
        if name not in found:
            found.add(name)
            waiting += listed.get(name, {}).get("depends", [])
    return found
