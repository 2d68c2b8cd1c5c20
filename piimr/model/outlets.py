"""What the core leaves to the outer layers, which register their functions when piimr is imported.

So `instance.save(path)` and a notebook's tables work, yet the core knows no file and no HTML.
"""

import os
from functools import singledispatch


@singledispatch
def save(value: object, path: str | os.PathLike[str]) -> None:
    """Write `value` to a file. See `piimr.io.json_format`."""
    raise NotImplementedError(type(value))


@singledispatch
def to_html(value: object) -> str:
    """`value` as a notebook shows it. See `piimr.report.summaries`."""
    raise NotImplementedError(type(value))
