"""Works out what an import has to say about a list's prices, besides how it read them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from drivesel.catalogue.spelling import fold
from drivesel.core.errors import Problem, quoted
from drivesel.core.text import tr
from drivesel.quoting.pricing.price_rows import ListedPrice
from drivesel.tabular import Table
from drivesel.tabular.phrases.vocabulary import is_one_of

_MOST_WARNINGS = 10


def withdrawn_items(table: Table) -> Iterator[Problem]:
    """Warn if a note or an unknown column marks a priced row as discontinued."""
    places = [heading.index for heading in (*table.unknown, table.heading("note")) if heading]
    rows = [
        row
        for row in table.rows
        if row.terms and any(is_one_of("discontinued", str(row.cells[place])) for place in places)
    ]
    if rows:
        message = tr("Warning: marked as discontinued, but priced all the same. Rows like this: {n}.")
        yield table.problem(message.format(n=len(rows)), rows[0])


def notes_on(prices: Sequence[ListedPrice]) -> Iterator[Problem]:
    """Yield the notes on prices that are on request, expired, below cost, or dearer for a larger quantity.

    A cost that could not be used is noted too.
    """
    if on_request := [price for price in prices if price.amount is None]:
        yield Problem(tr("Items whose price is on request: {n}.").format(n=len(on_request)))
    if expired := [price for price in prices if price.valid_to and price.valid_to < date.today()]:
        yield Problem(tr("Warning: prices that have already expired: {n}.").format(n=len(expired)))
    if lost := [price for price in prices if price.has_unusable_cost]:
        message = tr(
            "Warning: the cost was left out, as its currency, scale, pieces or tax are not clearly the "
            "price's. Say them in the cost's header. Rows like this: {n}."
        )
        yield lost[0].problem(message.format(n=len(lost)), "cost")
    if losses := [price for price in prices if _is_below_cost(price)]:
        message = tr("Warning: the price is below the cost. Rows like this: {n}.")
        yield losses[0].problem(message.format(n=len(losses)))
    yield from list(_dearer_breaks(prices))[:_MOST_WARNINGS]


def _is_below_cost(price: ListedPrice) -> bool:
    """Tell whether the price without tax is below the cost. A price of zero does not count."""
    if not price.cost or not price.unit_price:
        return False
    return price.unit_price < price.cost


def _by_item(prices: Sequence[ListedPrice]) -> list[list[ListedPrice]]:
    """Group the prices that are for the same goods in the same currency. A lone price is left out."""
    groups = defaultdict(list)
    for price in prices:
        groups[price.goods, fold(price.applies_to), price.currency].append(price)
    return [group for group in groups.values() if len(group) > 1]


def _dearer_breaks(prices: Sequence[ListedPrice]) -> Iterator[Problem]:
    """Warn where a larger quantity costs more for each piece."""
    message = tr("Warning: {item} costs {dearer} each from {n} pieces, but only {cheaper} for fewer.")
    for group in _by_item(prices):
        group.sort(key=lambda price: (price.valid_from or date.min, price.min_quantity))
        for fewer, more in pairwise(group):
            is_alike = (
                fewer.valid_from == more.valid_from and fewer.basis.included_tax == more.basis.included_tax
            )
            if is_alike and fewer.amount and more.amount and more.amount > fewer.amount:
                yield more.problem(
                    message.format(
                        item=quoted(more.item),
                        dearer=f"{more.amount:,f}",
                        n=more.min_quantity,
                        cheaper=f"{fewer.amount:,f}",
                    )
                )


def overlaps(prices: Sequence[ListedPrice]) -> Iterator[Problem]:
    """Yield a fault for each two rows that would both hold on one day, which leaves the price in doubt."""
    message = tr("{item} is also priced in row {row}, for the same quantity and overlapping dates.")
    for group in _by_item(prices):
        group.sort(key=lambda price: (price.min_quantity, price.valid_from or date.min))
        for earlier, later in pairwise(group):
            is_same_break = earlier.min_quantity == later.min_quantity
            if is_same_break and (later.valid_from or date.min) <= (earlier.valid_to or date.max):
                yield later.problem(message.format(item=quoted(later.item), row=earlier.row.number), "item")
