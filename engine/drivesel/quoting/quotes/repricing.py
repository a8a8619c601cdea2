"""Finds the list prices that have moved. A draft keeps those it shows until it is asked to take new ones."""

import json
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from drivesel.core.errors import NotFoundError
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.money import scaled
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.scope import PricedPart
from drivesel.quoting.quotes.line_prices import KeptPrices, price_line
from drivesel.quoting.quotes.model import Line, NewerPrice, Record
from drivesel.quoting.quotes.request import Header, LineRequest
from drivesel.storage import Database

_BEAR_ON_THE_PRICE = ("quantity", "unit_price", "options", "include", "exclude", "parts")


def book_for(header: Header, db: Database, lines: Iterable[Line] = ()) -> PriceBook:
    """Open today's prices on the quotation's basis. The rows that `lines` need are read at once."""
    book = PriceBook(
        header.currency,
        db,
        digits=header.digits,
        included_tax=header.tax_rate if header.tax_included else None,
        price_list=header.price_list,
    )
    book.fetch(name for line in lines for name in _item_names(line))
    return book


def _item_names(line: Line) -> Iterator[str]:
    """Yield each name under which a price for the line may be listed."""
    yield line.request.designation
    yield from line.request.options
    yield from (device.request.designation for device in line.advised)
    if line.drive:
        for part in line.drive.bought:
            yield from (part.designation, part.stage, *part.short_names)


def moved_prices(earlier: Line, book: PriceBook, request: LineRequest) -> KeptPrices:
    """Return the prices that the `earlier` line shows and the lists no longer give, by item.

    The line keeps these when it is made again for `request`. Prices that have not moved are left to be looked
    up again, so that a new quantity still finds its quantity break. An entry with no amount keeps its item
    unpriced.

    A newly picked stock item may change its neighbour's too, so the line then keeps no price.
    """
    if _picked_codes(request) != _picked_codes(earlier.request):
        return {}
    today = {part.item: part.unit_price for part in _every_price(price_line(earlier, book))}
    shown = [
        part for part in (*earlier.listed_parts, *_device_prices(earlier)) if part.unit_price is not None
    ]
    # A part that was left out takes no new price, unless the seller now includes it or had excluded it.
    looked_up_again = (*request.include, *earlier.request.exclude)
    shown += [part for part in earlier.left_out if part.kind not in looked_up_again]
    if earlier.unit_price is not None:
        # An item that only today's lists have stays without a price, so the line's price does not change.
        newly_listed = today.keys() - {part.item for part in _every_price(earlier)}
        shown += map(PricedPart, newly_listed)
    return {part.item: part for part in shown if today.get(part.item) != part.unit_price and not part.typed}


def new_fittings(earlier: Line, line: Line) -> KeptPrices:
    """Return, without prices, the fittings that the drive has gained, so that they stay out of its price."""
    if earlier.drive is None or line.drive is None or earlier.unit_price is None:
        return {}
    known = {part.designation for part in earlier.drive.bought}
    return {
        part.designation: PricedPart(part.designation)
        for part in line.drive.parts
        if part.is_fitting and part.designation not in known and part.kind not in line.request.include
    }


def _picked_codes(request: LineRequest) -> dict[str, str]:
    return {name: part.stock_code for name, part in request.parts.items() if part.stock_code}


def _device_prices(line: Line) -> list[PricedPart]:
    return [part for device in line.advised for part in device.parts]


def _every_price(line: Line) -> list[PricedPart]:
    return [*line.parts, *line.left_out, *_device_prices(line)]


def on_tax_basis(kept: KeptPrices, before: Header, after: Header) -> KeptPrices:
    """Convert kept prices from the tax that `before` includes to the tax that `after` includes."""
    factor = (1 + Fraction(after.tax_within)) / (1 + Fraction(before.tax_within))

    def converted(price: Decimal | None) -> Decimal | None:
        return None if price is None else scaled(price, factor, after.digits)

    return {
        item: replace(
            part, unit_price=converted(part.unit_price), price_per_metre=converted(part.price_per_metre)
        )
        for item, part in kept.items()
    }


def find_newer_prices(draft: Record, db: Database) -> tuple[NewerPrice, ...]:
    """List the draft's lines and devices whose list price is not today's."""
    listed = [(number, line) for number, line in draft.numbered_lines if line.listed_parts or line.advised]
    try:
        book = book_for(draft.header, db, (line for _, line in listed))
    except NotFoundError:
        # Its own price list is gone. Issuing says so.
        return ()
    newer_prices = []
    # A long quotation repeats its lines, so each kind of line is priced once.
    priced_today: dict[Hashable, Line] = {}
    for number, line in listed:
        key = _pricing_key(line)
        if key not in priced_today:
            priced_today[key] = price_line(line, book)
        newer_prices += _differences(number, line, priced_today[key])
    return tuple(newer_prices)


def _pricing_key(line: Line) -> Hashable:
    """Return a key that is equal for two lines if the lists must give them one price."""
    asked = to_mapping(line.request)
    terms = json.dumps([asked.get(key) for key in _BEAR_ON_THE_PRICE])
    parts = line.drive.bought if line.drive else ()
    devices = tuple(device.request.designation for device in line.advised)
    return line.title, terms, parts, devices


def _differences(number: str, shown: Line, today: Line) -> list[NewerPrice]:
    """List the changed prices of a line and of its advised devices, which are numbered as 2.1 and 2.2 are."""
    differences = []
    if shown.unit_price != today.unit_price:
        reason = next((part.reason for part in today.parts if part.reason), None)
        differences.append(
            NewerPrice(number, shown.title, quoted=shown.unit_price, listed=today.unit_price, reason=reason)
        )
    for place, (device, device_today) in enumerate(zip(shown.advised, today.advised, strict=True), 1):
        differences += _differences(f"{number}.{place}", device, device_today)
    return differences
