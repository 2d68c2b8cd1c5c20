"""Telling a table of distances from a table of sites. `io/distances.py` reads one."""

from collections.abc import Collection

from ...core.errors import InputError
from ...core.wording import by_place
from ..remedies import give_any_column
from .evidence import Column
from .headers import has_word, key
from .layout import Layout
from .numbers import is_number
from .vocabulary import DISTANCE_WORDS, FROM_WORDS, TO_WORDS


def holds_distances(layout: Layout, names: Collection[str] = ()) -> bool:
    """Whether a table gives a number for pairs of sites, as a matrix or with a row for each pair.

    `names` are those of the sites that are known from elsewhere.
    """
    columns = [column for column in layout.columns if column.texts]
    if len(columns) < 2 or "demand" in layout.found:
        return False
    if _lists_pairs(layout, columns):
        return True
    return not layout.has_coordinates and _is_matrix(layout, columns, names)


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
    return InputError(
        "This looks like a table of distances, and not a list of sites",
        f"{remedy}. If it does list sites, {give_any_column('town')}",
    )


def _lists_pairs(layout: Layout, columns: list[Column]) -> bool:
    """Whether it has a column of distances, and two that are headed from and to or repeat names."""
    ends = [column for column in columns if not has_word(column.header, DISTANCE_WORDS)]
    if not 2 <= len(ends) < len(columns):
        return False
    titles = " ".join(column.header for column in ends)
    if has_word(titles, FROM_WORDS) and has_word(titles, TO_WORDS):
        return True
    # In a list of sites, no name comes again in its own column or in the next.
    names = ends[0].texts
    do_names_recur = len(set(names) - set(ends[1].texts)) < len(names)
    return do_names_recur and len(columns) <= 4 and not layout.has_coordinates


def _is_matrix(layout: Layout, columns: list[Column], names: Collection[str]) -> bool:
    labels, *body = columns
    if not all(column.holds_numbers for column in body):
        return False
    if is_number(labels.header):  # A matrix with no names has zeros along its diagonal.
        return not (labels.header + body[0].texts[0]).strip("0.,")
    known = set(map(key, [*names, *labels.texts]))
    if 2 * sum(key(column.header) in known for column in body) > len(body):
        return True
    corner_says_so = has_word(labels.header, FROM_WORDS | TO_WORDS | DISTANCE_WORDS)
    return len(body) > 1 and (corner_says_so or has_word(layout.sheet.name, DISTANCE_WORDS))
