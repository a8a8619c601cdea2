"""Reads quantity breaks, such as `1-9`, `10-29` and `30+`, across the headers or down an item's rows."""

import re
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from drivesel.core.errors import Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.quoting.pricing.price_columns import AMOUNTS
from drivesel.tabular import IGNORE, Column, Heading, PossibleReading, Question, Row, Table, ask, question_id
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.pieces import split_break
from drivesel.tabular.phrases.vocabulary import mentions, regex
from drivesel.tabular.values.cells import cell_text

# The words that a break's header may have besides its quantities, for `vocabulary.regex`.
_BESIDE_A_BREAK = r"{unit_price}|价格|{price}|{orders_of}|{piece}{end}|\b(?:for|in|list|net)\b|[售报]"
_KEY_PREFIX = "price_from_"
# By engineering judgement, figures that fall further than this from one break to the next may be discounts.
_STEEPEST_FALL = 3
_NAMES = ("item", "stock_code", "description")
# What a further break shares with the row above, where its own cell is empty.
_OF_THE_ITEM = (
    *_NAMES, "description_zh", "kind", "applies_to", "unit", "currency", "tax_rate", "valid_from", "valid_to",
)  # fmt: skip


class Break(NamedTuple):
    """A break is a column of prices for `first` to `last` pieces. An open one, as `30+`, has no `last`."""

    first: int
    last: int | None
    heading: Heading


@lru_cache(maxsize=1024)
def break_column(header: str) -> Column | None:
    """Return the column for a header that states a break, if its other words are all about prices.

    >>> break_column("Price (EUR) 10-29").key, break_column("Ratio 10-29")
    ('price_from_10', None)
    """
    split = split_break(header.replace("_", " "))
    if split is None:
        return None
    without_money_words = read_money(split.rest).rest
    unexplained = regex(_BESIDE_A_BREAK).sub(" ", without_money_words)
    if re.search(r"\w", unexplained):
        return None
    label = tr("Price from {n}").format(n=split.first)
    return Column(f"{_KEY_PREFIX}{split.first}", "money", label=label)


def breaks_of(table: Table) -> list[Break]:
    """Return the table's columns of breaks, from the smallest quantity up."""
    breaks = []
    for heading in table.headings:
        if heading.key and heading.key.startswith(_KEY_PREFIX):
            split = split_break(heading.text)  # None where the user mapped another header to a break
            first = int(heading.key.removeprefix(_KEY_PREFIX))
            breaks.append(Break(first, split.last if split else None, heading))
    return sorted(breaks, key=lambda column: column.first)


def are_breaks_meant(table: Table) -> bool:
    """Ask about ranges that may as well be ratios or frames. Return False only if the user said so."""
    breaks = breaks_of(table)
    if not breaks or not table.rows:
        return True
    if _is_a_ladder(table, breaks) and not _may_be_discounts(table, breaks):
        return True
    headers = " | ".join(column.heading.text for column in breaks)
    last = breaks[-1]
    row = next((row for row in table.rows if row.cells[last.heading.index] != ""), table.rows[0])
    cell = cell_text(row.cells[last.heading.index])
    as_a_break = tr("{cell} is the price of one, when {n} or more are bought").format(cell=cell, n=last.first)
    question = Question(
        tr("the headers {words} may be quantities. Which is meant?").format(words=quoted(headers)),
        row=table.header_row,
        id=question_id("price breaks", headers),
        words=headers,
        example_row=row.number,
        readings=(
            PossibleReading("each", tr("they head the prices for those quantities"), as_a_break),
            PossibleReading(IGNORE, tr("leave these columns out"), left_out(cell)),
        ),
    )
    return ask(table, question) != IGNORE


def left_out(cell: str) -> Text:
    """Return the words by which a question's example says that a cell would be ignored."""
    return tr("{cell} is not used").format(cell=cell)


def _is_a_ladder(table: Table, breaks: list[Break]) -> bool:
    """Tell whether the headers can only be quantities: they say so, or run on from one without a gap."""
    if all(_speaks_of_quantity(column.heading.text) for column in breaks):
        return True
    has_no_gap = all(low.last in (None, high.first - 1, high.first) for low, high in pairwise(breaks))
    if not has_no_gap:
        return False
    if breaks[0].first == 1:
        return True
    # A ladder that starts higher must end open. Its first rung is then a plain price, or is open too.
    has_plain_price = any(table.heading(key) for key in AMOUNTS)
    return breaks[-1].last is None and (has_plain_price or breaks[0].last is None)


def _speaks_of_quantity(header: str) -> bool:
    return mentions("orders_of", header) or regex(r"\d\+?\s*{piece}{end}").search(header) is not None


def _may_be_discounts(table: Table, breaks: list[Break]) -> bool:
    """Tell whether some row's figures fall steeply from one break to the next, or have a percent sign."""
    keys = [*AMOUNTS, *(column.heading.key or "" for column in breaks)]
    for row in table.rows:
        amounts = [row.values[key] for key in keys if row.values.get(key)]
        if any(earlier > later * _STEEPEST_FALL for earlier, later in pairwise(amounts)):
            return True
    return any("%" in cell_text(row.cells[column.heading.index]) for row in table.rows for column in breaks)


def _first_quantity(row: Row) -> Decimal | int:
    """Return the quantity from which the row's price holds."""
    stated = (terms.min_quantity for terms in (row.terms or {}).values() if terms.min_quantity)
    return row.values.get("min_quantity") or next(stated, 1)


def _has_the_terms_of(row: Row, above: Row) -> bool:
    """Tell whether the row's prices have the scale, pieces and tax basis of those in the row above.

    A `per 100` or `with tax` that stands only on the item's first row leaves its other rows in doubt.
    """
    return _bases(row) <= _bases(above)


def _bases(row: Row) -> set[tuple[Decimal | int, Decimal | int, bool]]:
    return {(terms.scale or 1, terms.per or 1, bool(terms.taxed)) for terms in (row.terms or {}).values()}


def _is_a_further_break(table: Table, row: Row, above: Row) -> bool:
    """Tell whether the row has no name and no other fault, and is for more pieces than the row above."""
    if any(row.values.get(key) for key in _NAMES) or not any(above.values.get(key) for key in _NAMES):
        return False
    item = table.heading("item")
    if item and cell_text(row.cells[item.index]):
        return False
    # The empty item cell is itself a fault of the row, and the only one that is forgiven.
    has_other_faults = any(not item or problem.field != item.place for problem in row.problems)
    follows = row.number == above.number + 1
    return (
        follows
        and not has_other_faults
        and _has_the_terms_of(row, above)
        and _first_quantity(row) > _first_quantity(above)
    )


def name_further_breaks(table: Table) -> list[Problem]:
    """Copy an item's name down to the rows that give only a larger quantity and its price.

    The table's rows are changed in place. Return one note if any was, and otherwise none.
    """
    named = []
    for above, row in pairwise(table.rows):
        if _is_a_further_break(table, row, above):
            empty_keys = [key for key in _OF_THE_ITEM if key in row.values and row.values[key] is None]
            row.values |= {key: above.values[key] for key in empty_keys}
            row.problems = ()
            named.append(row)
    message = tr(
        "has no name, and is taken as a further quantity break of the item above. Rows like this: {n}."
    )
    return [table.problem(message.format(n=len(named)), named[0])] if named else []
