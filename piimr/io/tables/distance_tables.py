"""Telling a table of distances from a table of sites. `io/distances.py` reads one."""

import re
from collections.abc import Collection

from ...core.errors import InputError
from ...core.wording import by_place
from . import headers
from .evidence import Column
from .headers import has_word, key
from .layout import Layout
from .numbers import is_number
from .periods import part_of_year
from .vocabulary import DISTANCE_WORDS, FROM_WORDS, TO_WORDS


def holds_distances(layout: Layout, names: Collection[str] = ()) -> bool:
    """Whether a table gives a number for pairs of sites, as a matrix or with a row for each pair.

    `names` are those of the sites that are known from elsewhere.
    """
    columns = [column for column in layout.columns if column.texts]
    if len(columns) < 2 or "demand" in layout.found:
        return False
    if _lists_pairs(columns):
        return True
    return not layout.has_coordinates and _is_matrix(layout, columns, set(map(key, names)))


def says_distances(layout: Layout) -> bool:
    """Whether the sheet's name or a header calls the numbers distances. They could be hours."""
    titles = [cell for row in layout.sheet.head()[: layout.rows.stop] for cell in row]
    return any(has_word(str(text), DISTANCE_WORDS) for text in (layout.sheet.name, *titles))


def not_a_list_of_sites() -> InputError:
    """The error for a table of distances that was given in place of the sites."""
    remedy = by_place(
        "read a table with each site's place and demand, and give this one to solve_network as "
        "distances=",
        "solve a table with each site's place and demand, and add this one with --distances",
        "upload a table with each site's place and demand, and add this one as the distances",
    )
    return InputError("This looks like a table of distances, and not a list of sites", remedy)


def _lists_pairs(columns: list[Column]) -> bool:
    lengths = [c for c in columns if has_word(c.header, DISTANCE_WORDS) and _holds_lengths(c)]
    if not lengths:
        return False
    ends = [column for column in columns if column not in lengths and not _holds_times(column)]
    has_from = any(has_word(column.header, FROM_WORDS) for column in ends)
    has_to = any(has_word(column.header, TO_WORDS) for column in ends)
    # In a list of sites the names are distinct, but in a list of pairs both ends recur.
    recurring = [c for c in ends[:2] if 1 < len(set(c.texts)) <= len(c.texts) / 2]
    return (has_from and has_to) or (len(columns) <= 4 and _are_two_ends(ends[:2], recurring))


def _holds_times(column: Column) -> bool:
    """Whether it holds dates or times of day. A "start" and an "end" of this kind are no sites."""
    holds_clock_times = all(re.match(r"\d\d?[:h]\d\d", text) for text in column.texts[:10])
    return holds_clock_times or column.holds_dates


def _holds_lengths(column: Column) -> bool:
    return all(text[0].isdigit() for text in column.texts[:10])  # A unit may follow, as in 29 km.


def _are_two_ends(ends: list[Column], recurring: list[Column]) -> bool:
    """Whether both columns repeat their names, or they name some of the same sites."""
    if len(ends) < 2:
        return False
    first, second = ends
    crosswise = set(first.texts) & set(second.texts)
    same_row = any(a == b for a, b in zip(first.cells, second.cells, strict=True))
    return len(recurring) == 2 or (first.holds_words and bool(crosswise) and not same_row)


def _is_matrix(layout: Layout, columns: list[Column], names: set[str]) -> bool:
    labels, *body = columns
    if not all(column.holds_numbers for column in body):
        return False
    across = [column.header for column in body]
    if all(map(is_number, [labels.header, *across])):  # A matrix with no labels starts with 0.
        return _has_zero_diagonal(layout)
    if any(headers.meaning(text) and not any(map(str.isdigit, text)) for text in across):
        return False
    known = names | set(map(key, labels.texts))
    if 2 * sum(key(text) in known for text in across) > len(across):
        return True
    if len(body) < 2 or any(map(part_of_year, across)):
        return False
    corner_says_so = has_word(labels.header, FROM_WORDS | TO_WORDS | DISTANCE_WORDS)
    sheet_says_so = has_word(layout.sheet.name, DISTANCE_WORDS)
    return corner_says_so or sheet_says_so


def _has_zero_diagonal(layout: Layout) -> bool:
    rows = [layout.header, *filter(any, layout.first_rows)]
    diagonal = [row[index] for index, row in enumerate(rows) if index < len(row)]
    return len(diagonal) == len(rows) > 2 and not "".join(diagonal).strip("0.,")
