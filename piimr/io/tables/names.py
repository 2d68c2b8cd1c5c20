"""Which column names the sites: the likeliest one that tells them apart."""

import re

from . import headers
from .evidence import Column
from .sheets import text_of
from .vocabulary import ORDER_WORDS

_CODE_ENDING = re.compile(r"(num|number|nummer|no|nr|id|code|key)$")


def name_column(
    headed: list[Column], others: list[Column], places: list[Column], is_dated: bool
) -> Column | None:
    """The column of names, if any will do.

    Parameters
    ----------
    headed : list of Column
        Those whose headers can mean a name, the surest first.
    others : list of Column
        The other unused columns.
    places : list of Column
        Those that place the sites.
    is_dated : bool
        Whether the rows have dates, so that several may be orders of one site.
    """
    if headed and headers.says_name(headed[0].header) and _is_mostly_distinct(headed[0]):
        return headed[0]
    texts = [column for column in others if column.holds_words]
    hinted = [column for column in texts if column.kind == "name"]
    if headed and not is_dated and not headed[0].is_distinct:
        # Two shops in one town share its name, and its place too if the town places them.
        for column in hinted:
            if column.is_distinct:
                return column
    points = list(zip(*(column.cells for column in places), strict=True))
    rivals = [*headed[1:], *hinted, *([] if headed else texts), *filter(_holds_codes, others)]
    if headed:  # An order's number is distinct, but is no better name than a customer's.
        rivals = [column for column in rivals if not headers.has_word(column.header, ORDER_WORDS)]
    for column in [*headed[:1], *(rival for rival in rivals if rival.is_mostly_filled)]:
        if _tells_apart(column, points):
            return column
    return max(headed or texts, key=lambda column: len(set(column.texts)), default=None)


def is_site_code(header: str) -> bool:
    """Whether it numbers the sites, as "Store no" does. "Order ID" and a bare "ID" may not."""
    nouns = (headers.meaning(word) for word in headers.words(header) if word != "id")
    is_about_sites = any(noun and noun.field == "name" for noun in nouns)
    return is_about_sites and bool(_CODE_ENDING.search(headers.key(header)))


def _is_mostly_distinct(column: Column) -> bool:
    """Whether the names are those of single sites, and not mostly one chain's."""
    return 2 * len(set(column.texts)) >= len(column.texts)


def _holds_codes(column: Column) -> bool:
    is_headed_so = bool(_CODE_ENDING.search(headers.key(column.header)))
    is_first = column.index == 0 and column.header != "" and column.kind is None
    return (is_headed_so or is_first) and all(map(str.isdecimal, column.texts))


def _tells_apart(column: Column, points: list[tuple[object, ...]]) -> bool:
    """Whether no name stands at two places."""
    place_of: dict[str, tuple[object, ...]] = {}
    for cell, point in zip(column.cells, points, strict=True):
        name = text_of(cell)
        if name and point[0] != "" and place_of.setdefault(name, point) != point:
            return False
    return True
