"""Columns that were not read: a note for all, and a warning for any that could change a plan."""

from ...core.text import listed
from ..remedies import give_any_column
from .evidence import AMOUNTS, Column, columns_of, with_samples
from .headers import ALIASES, LIMITS, PLACES, has_word, key, words
from .layout import Layout
from .names import is_site_code
from .roles import DC_ROLES, roles_of
from .sheets import quoted
from .table import Table
from .vocabulary import LABEL_WORDS, STAND_INS, TRAITS

LIMITS_ARE = (
    "A column headed fixed_cost is what a DC costs in a period, and one headed capacity is the "
    "most demand that it can serve in a period: an amount of goods, not a number of retailers."
)


def tell_of_unused_columns(table: Table, layout: Layout) -> None:
    """Add the remarks that the headers and the first rows are enough for."""
    beside = [text for index, text in enumerate(table.header) if index not in layout.span]
    ignored = [column.header for column in table.unused] + beside
    if any(ignored):
        names = [quoted(header) for header in ignored if header]
        table.remarks.notes.append(f"Ignored the columns {listed(names, 12)}.")
    if table.is_saved_plan:
        return
    warnings = [
        _other_table(layout),
        _other_places(table),
        _doubtful_demand(table),
        _other_demands(table),
        _unused_costs(table),
    ]
    table.remarks.warnings += filter(None, warnings)


def warn_of_unused_facts_of_dcs(table: Table) -> None:
    """Any column that describes a site for a DC, and is not a label, may bear on the plan."""
    roles = roles_of(table)
    rows = [row for row, role in zip(table.whole_rows, roles, strict=True) if role in DC_ROLES]
    # For lack of a better one, any column may have been taken for the names or the dates.
    guessed = {"name", "date"} - table.chosen.keys()
    used = {index for field, index in table.columns.items() if field not in guessed}
    unused = [c for c in columns_of(table.header, rows) if c.texts and c.index not in used]
    facts = [c for c in unused if not (_is_label(c, table) or _is_cost_or_capacity(c))]
    if facts and not table.is_saved_plan:
        table.remarks.warnings.append(
            f"Did not use {with_samples(facts)} for the DCs' sites, so the plan may not respect "
            f"it. {LIMITS_ARE} A site that must stay open has existing in a column role."
        )


def _is_label(column: Column, table: Table) -> bool:
    """Whether it plainly names the sites, numbers them or gives their addresses."""
    leads_with_names = table.columns.get("name") == 0 and column.holds_words
    if column.index == 0 and (leads_with_names or not column.header):
        return True
    if column.kind in ("state", "country"):  # A "state" may as well be open or closed.
        return column.fits(column.kind)
    last_word = "".join(words(column.header)[-1:]).rstrip("0123456789")
    is_headed_so = column.kind in ("name", "town") or last_word in LABEL_WORDS
    return is_headed_so or key(column.header) in ALIASES["town"] or is_site_code(column.header)


def _is_cost_or_capacity(column: Column) -> bool:
    """Such a column has a warning of its own, in any table."""
    return column.kind in ("cost", *LIMITS) and column.holds_numbers


def _other_table(layout: Layout) -> str | None:
    other = layout.neighbour
    if other is None:
        return None
    fields = sorted(among[0] for among in other.found.values())
    return (
        f"Did not read a second table with coordinates, headed "
        f"{listed([quoted(other.header[index]) for index in fields])} in row {other.rows.stop}. To "
        "use it, move it to a sheet or file of its own, as suppliers, candidates or existing."
    )


def _other_places(table: Table) -> str | None:
    """A second pair of coordinates may be the one meant, or that of another site."""
    others = [c for c in table.unused if c.kind in ("lat", "lon") and c.fits(c.kind)]
    if len(others) < 2 or PLACES & table.chosen.keys():
        return None
    return (
        f"Did not use {listed(others)} to place the sites. If those give a supplier or a DC, add a "
        "row for it, with its role."
    )


def _doubtful_demand(table: Table) -> str | None:
    header = table.headers.get("demand")
    if header is None or "demand" in table.chosen or key(header) == "demand":
        return None
    column = table.column_of("demand")
    if len(column.texts) < 5 or not column.holds_counter_or_years:
        return None
    return (
        f"Took the column {column.with_sample()} for demand, but its values look like running "
        "numbers or years. If it is not the demand, head the right column demand."
    )


def _other_demands(table: Table) -> str | None:
    header = table.headers.get("demand")
    if header is None or "demand" in table.chosen:
        return None
    rivals = [column for column in table.unused if column.kind in AMOUNTS and column.holds_numbers]
    if "demand" in key(header):  # Beside a demand, a population only describes the sites.
        rivals = [column for column in rivals if not has_word(column.header, STAND_INS)]
    elif has_word(header, STAND_INS):
        # A population only stands in for demand, so the real one may be under any header.
        unknown = [c for c in table.unused if c.kind is None and not has_word(c.header, TRAITS)]
        rivals += [column for column in unknown if column.holds_amounts and column.varies]
    if not rivals:
        return None
    return (
        f"Took {quoted(header)} for demand, but {listed(rivals, 4)} could be demand too. To "
        f"name the right one, {give_any_column('demand')}."
    )


def _unused_costs(table: Table) -> str | None:
    settled = {*table.chosen, *(["cost"] if "fixed_cost" in table.chosen else [])}
    unused = [c for c in table.unused if _is_cost_or_capacity(c) and c.kind not in settled]
    if not unused:
        return None
    return (
        f"Did not use {listed(unused, 4)}, although a cost or a capacity could change the plan. "
        "To use a retailer's cost, head it order_cost, trip_cost, distance_cost or holding_cost. "
        f"{LIMITS_ARE}"
    )
