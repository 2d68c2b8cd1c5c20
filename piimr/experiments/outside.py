"""Whether a heuristic may read something that no fingerprint can see, such as a settings file.

There are too many ways to read a file to list them all. So the rule lists what is safe: libraries
that only compute. Any other library raises a doubt. So do the few names by which Python itself and
the safe libraries reach files, the environment, or what is named only at run time.
"""

import re

ONLY_COMPUTE = {
    *("numpy", "scipy", "sklearn", "matplotlib", "tqdm", "piimr"),
    *("math", "cmath", "decimal", "fractions", "numbers", "random", "statistics"),
    *("array", "bisect", "collections", "heapq", "itertools", "operator", "queue", "weakref"),
    *("abc", "contextlib", "copy", "copyreg", "dataclasses", "enum", "functools", "reprlib"),
    *("builtins", "future", "sys", "types", "typing", "typing_extensions"),
    *("datetime", "hashlib", "json", "re", "string", "struct", "textwrap", "time"),
    *("logging", "pprint", "warnings"),
}
"""The safe libraries. Their compiled halves, such as `_heapq`, count as the same."""
READING_MODULES = ("scipy.io", "scipy.datasets", "sklearn.datasets")
"""The parts of those libraries that are made for reading."""
_READING_NAME = re.compile(
    r"open|input|eval|exec|globals|__import__|__builtins__|__globals__|f_globals"  # Python
    r"|getattr|attrgetter|vars|__dict__"  # These reach a value that the code does not name.
    r"|argv|orig_argv|stdin|modules|environ"  # sys
    r"|load|loadtxt|genfromtxt|fromfile|fromregex|recfromcsv|recfromtxt"  # NumPy
    r"|memmap|open_memmap|DataSource|ctypeslib|f2py"
    r"|io|datasets|load_npz|imread|rcParams"  # SciPy, scikit-learn and matplotlib
    r"|read|readlines?|read_\w*"  # files and piimr
)


def is_reading_name(name: str) -> bool:
    """Whether Python or a safe library has a function of this name that reads from outside."""
    return bool(_READING_NAME.fullmatch(name))


def may_read(module: str, name: str = "") -> bool:
    """Whether a library's module, or the function or class `name` in it, may read from outside."""
    library = module.partition(".")[0].strip("_")
    if library not in ONLY_COMPUTE:
        return True
    is_for_reading = any(f"{module}.".startswith(f"{part}.") for part in READING_MODULES)
    return is_for_reading or is_reading_name(name)
