"""Finds the price that holds for an item, a quantity and a day.

`PriceBook.price` takes these steps:

1. Gather the stored rows that name the item, and those of the stock items that are linked to it.
2. Group them into *listings*, one for each stock item. Drop those whose flange does not suit.
3. Drop the sample prices, if there is a real one.
4. In each listing, find the *row in force* for the currency, quantity and day. `_Precedence` ranks the rows.
5. Of the listings' rows, take the one that was given last, by `_Recency`.
6. Put its amount on the book's tax basis. If no row is in force, say why.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from sqlmodel import col, select

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.db.table_rows import batches
from drivesel.catalogue.names import name_of_unit, unit_names
from drivesel.catalogue.spelling import loose, loosely_alike, without_standard
from drivesel.core.errors import InputError, NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import folded
from drivesel.quoting.money import minor_digits, scaled
from drivesel.quoting.parties.seller import read_profile
from drivesel.quoting.pricing.item_names import ItemNames
from drivesel.quoting.pricing.prices import Price, PriceStatus
from drivesel.quoting.records import Where
from drivesel.stock.items import (
    StockLinks,
    StockName,
    chain_length,
    figures_of,
    flanges_suit,
    is_sold_by_the_metre,
    stock_name,
)
from drivesel.stock.tables import LIVE_LISTS, LIVE_PRICES, PriceListRow, PriceRow, StockLinkRow
from drivesel.storage import open_database
from drivesel.storage.times import in_utc


def list_named(lists: Iterable[PriceListRow], name: str) -> PriceListRow:
    """Return the list of this name, whatever its case and spaces, or raise NotFoundError."""
    by_name = {row.name: row for row in lists}
    for known, row in by_name.items():
        if folded(known) == folded(name):
            return row
    message = tr("there is no price list {name}.{hint}")
    raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, by_name)), "price_list")


@dataclass(frozen=True)
class _Listing:
    """Holds the rows of one stock item, or those that name a part directly.

    Quantity breaks and dates are compared only within one listing.
    """

    rows: list[PriceRow]
    stock: StockName | None
    # The length of the part, if it is a chain.
    chain_metres: Decimal | None

    @property
    def flange(self) -> str:
        return figures_of(self.rows[-1]).flange if self.stock else ""

    def metres(self, row: PriceRow) -> Decimal | None:
        """Return the metres of chain in one part if the row is priced by the metre, or else None."""
        return self.chain_metres if self.chain_metres and is_sold_by_the_metre(row) else None

    def reaches_break(self, row: PriceRow, quantity: Decimal) -> bool:
        """Tell whether so many parts reach the row's least quantity. Less than one counts as one."""
        bought = quantity * (self.metres(row) or 1)
        return Decimal(row.min_quantity) <= max(bought, Decimal(1))

    def without_samples(self, lists: dict[int, PriceListRow]) -> "_Listing":
        return replace(self, rows=[row for row in self.rows if not lists[row.list_id].sample])


class _RowInForce(NamedTuple):
    listing: _Listing
    row: PriceRow


class _Precedence(NamedTuple):
    """Orders the rows of a listing that all hold. The greatest wins, and the first field counts most."""

    list_id: int
    closeness_to_drive: int | None
    min_quantity: Decimal
    valid_from: date
    has_exact_name: bool
    has_full_name: bool
    place: int


class _Recency(NamedTuple):
    """Orders prices by when they were given. The later fields part those of the same second."""

    given_at: datetime
    was_set_singly: bool
    list_id: int


class PriceBook:
    """Finds prices in one currency on one day.

    They are without tax, or with it when `included_tax` gives the rate. A price that must be converted is
    rounded to `digits` decimals, which are by default the currency's. `price_list` limits the book to the
    list of that name.
    """

    def __init__(
        self,
        currency: str,
        db: Where = None,
        *,
        digits: int | None = None,
        day: date | None = None,
        included_tax: Decimal | None = None,
        price_list: str = "",
    ) -> None:
        self.currency = currency
        self.digits = minor_digits(currency) if digits is None else digits
        self._db = open_database(db)
        self._day = day or date.today()
        self._included_tax = included_tax
        # The rows that have been fetched: by their lookup key, and by the part that they are linked to.
        self._by_key: dict[str, list[PriceRow]] = {}
        self._linked_to: dict[str, list[PriceRow]] = {}
        with self._db.read() as session:
            lists = list(session.exec(LIVE_LISTS))
        if price_list:
            lists = [list_named(lists, price_list)]
        self._lists = {row.id: row for row in lists}

    @property
    def has_lists(self) -> bool:
        return bool(self._lists)

    @cached_property
    def listed_series(self) -> set[str]:
        """Return the ids of the series that have a unit in the price lists, by its name or through a link."""
        query = LIVE_PRICES.where(col(PriceRow.list_id).in_(self._lists), PriceRow.kind != "option")
        with self._db.read() as session:
            items = set(session.connection().execute(query.with_only_columns(col(PriceRow.item))).scalars())
            listed_parts = set(session.exec(select(StockLinkRow.part)))
        catalogue = open_catalogue(self._db)
        names = unit_names(catalogue)
        for item in items:
            units = names.units(item)
            if len(units) == 1:
                listed_parts.add(units[0])
        return {
            series
            for rows in catalogue.scan(("series", "designation", "model", "variant"))
            for _, series, designation, model, variant in rows
            if name_of_unit(designation, model, variant) in listed_parts
        }

    def fetch(self, items: Iterable[str]) -> None:
        """Read many items' rows at once, ahead of `price`."""
        names = set(items)
        names |= {chain.part for chain in map(chain_length, names) if chain}
        keys = {loose(spelling) for name in names for spelling in _spellings(name)}
        new_keys = {key for key in keys if key not in self._by_key}
        self._by_key |= {key: [] for key in new_keys}
        for row in self._read_rows(PriceRow.lookup, new_keys):
            self._by_key[row.lookup].append(row)
        self._fetch_linked({name for name in names if name not in self._linked_to})

    def _fetch_linked(self, parts: set[str]) -> None:
        """Read the rows of the stock items that are linked to these parts."""
        self._linked_to |= {part: [] for part in parts}
        if not self._lists:
            return
        stored: list[StockLinkRow] = []
        for batch in batches(parts):
            with self._db.read() as session:
                stored += session.exec(select(StockLinkRow).where(col(StockLinkRow.part).in_(batch)))
        codes = {link.stock_code for link in stored} - {""}
        names = codes | {link.item for link in stored}
        rows = self._read_rows(PriceRow.lookup, set(map(loose, names)))
        rows += self._read_rows(PriceRow.stock_code, codes)
        links = StockLinks(stored)
        for row in _in_listed_order(rows):
            if link := links.of(row):
                self._linked_to[link.part].append(row)

    def _read_rows(self, column: str, values: set[str]) -> list[PriceRow]:
        """Read the rows of this book's lists that have one of the values in a column of `PriceRow`."""
        if not self._lists:
            return []
        rows: list[PriceRow] = []
        for batch in batches(values):
            with self._db.read() as session:
                rows += session.exec(LIVE_PRICES.where(col(column).in_(batch)))
        return _in_listed_order(row for row in rows if row.list_id in self._lists)

    def rows(self, item: str, short_names: Sequence[str] = ()) -> list[PriceRow]:
        """Return the rows that name this item. A bare model counts if no other unit has it."""
        self.fetch([item, *short_names])
        keys = {loose(name) for full in (item, *short_names) for name in _spellings(full)}
        filed = _in_listed_order(row for key in keys for row in self._by_key[key])
        return self._names.rows_meaning(item, filed) if filed else []

    @cached_property
    def _names(self) -> ItemNames:
        return ItemNames(open_catalogue(self._db))

    def stock_rows(self, part: str) -> list[PriceRow]:
        """Return the rows of the stock items that are linked to this part, or that it is cut from."""
        self.fetch([part])
        rows = list(self._linked_to[part])
        if chain := chain_length(part):
            rows += filter(is_sold_by_the_metre, [*self.rows(chain.part), *self._linked_to[chain.part]])
        return _in_listed_order(rows)

    def price(
        self,
        item: str,
        quantity: Decimal = Decimal(1),
        fitted_to: Sequence[str] = (),
        short_names: Sequence[str] = (),
        flange: str = "",
    ) -> Price:
        """Return the item's price. Of several stock items, the newest price wins, then the first listed.

        `fitted_to` names the drive that an option goes on: designation, model, series. A stock item that
        states a flange must suit `flange`, such as "80B14", "80" or "B3".
        """
        listings = self._listings(item, short_names)
        suiting = [listing for listing in listings if not flange or flanges_suit(listing.flange, flange)]
        if listings and not suiting:
            stocked = Text.join(sorted({listing.flange for listing in listings}))
            reason = tr("it is stocked only as {stocked}, and {flange} is needed")
            return Price(item, reason=reason.format(stocked=stocked, flange=flange))
        return self._best_price(item, suiting, quantity, fitted_to)

    def stock_prices(
        self, item: str, quantity: Decimal = Decimal(1), short_names: Sequence[str] = ()
    ) -> list[Price]:
        """Return the price of each stock item that could be supplied as this part, in `price`'s order."""
        in_force = self._rows_in_force(item, self._listings(item, short_names), quantity, fitted_to=())
        return [self._priced(item, listing, row) for listing, row in in_force]

    def price_of_code(self, stock_code: str, quantity: Decimal = Decimal(1), part: str = "") -> Price | None:
        """Return the price of the item with this stock code, linked or not, or None if no list has it.

        `part` is what it is supplied as, which gives a chain its length.
        """
        rows = self._read_rows(PriceRow.stock_code, {stock_code.strip()} - {""})
        if part and not rows:
            filed = self._read_rows(PriceRow.lookup, {loose(stock_code)})
            rows = [row for row in filed if stock_name(row).code == stock_code.strip()]
        if not rows:
            return None
        # A later list may have given the code to other goods.
        rows = [row for row in rows if row.lookup == rows[-1].lookup]
        chain = chain_length(part)
        listing = _Listing(rows, stock_name(rows[-1]), chain_metres=chain.metres if chain else None)
        return self._best_price(part or rows[-1].item, [listing], quantity, fitted_to=())

    def _best_price(
        self, item: str, listings: list[_Listing], quantity: Decimal, fitted_to: Sequence[str]
    ) -> Price:
        in_force = self._rows_in_force(item, listings, quantity, fitted_to)
        if not in_force:
            return self._unpriced(item, self._without_samples(listings, fitted_to), quantity, fitted_to)
        newest = in_force[0]
        return self._priced(item, newest.listing, newest.row)

    def _without_samples(self, listings: list[_Listing], fitted_to: Sequence[str]) -> list[_Listing]:
        """Leave out sample prices where there is a real one, even one that has expired."""
        if any(self._is_real(row) for listing in listings for row in _fitting(listing.rows, fitted_to)):
            return [listing.without_samples(self._lists) for listing in listings]
        return listings

    def _rows_in_force(
        self, item: str, listings: list[_Listing], quantity: Decimal, fitted_to: Sequence[str]
    ) -> list[_RowInForce]:
        """Return the row that holds in each listing that has one, the newest first."""
        in_force = []
        for listing in self._without_samples(listings, fitted_to):
            if row := self._row_in_force(item, listing, quantity, fitted_to):
                in_force.append(_RowInForce(listing, row))
        return sorted(in_force, key=lambda entry: self._recency(entry.row), reverse=True)

    def _listings(self, item: str, short_names: Sequence[str]) -> list[_Listing]:
        """Group the item's rows by the goods that they price: first those that name it, then the linked."""
        linked = self.stock_rows(item)
        linked_places = {(row.list_id, row.place) for row in linked}
        # The key is the stock code, and for a linked item its name too.
        by_goods: dict[tuple[str, str], list[PriceRow]] = defaultdict(list)
        for row in self.rows(item, short_names):
            if (row.list_id, row.place) not in linked_places:
                by_goods[row.stock_code, ""].append(row)
        for row in linked:
            by_goods[row.stock_code, loose(row.item)].append(row)
        chain = chain_length(item)
        metres = chain.metres if chain else None
        return [
            _Listing(rows, _as_stock(rows[-1], is_linked=bool(linked_name)), metres)
            for (_, linked_name), rows in by_goods.items()
        ]

    def _is_real(self, row: PriceRow) -> bool:
        """Tell whether the row is in the book's currency, and not from a sample list."""
        return row.currency == self.currency and not self._lists[row.list_id].sample

    def _recency(self, row: PriceRow) -> _Recency:
        source = self._lists[row.list_id]
        return _Recency(
            given_at=in_utc(row.set_at or source.imported_at),
            was_set_singly=row.set_at is not None,
            list_id=row.list_id,
        )

    def _rows_for_order(
        self, listing: _Listing, quantity: Decimal, fitted_to: Sequence[str]
    ) -> list[PriceRow]:
        """Return the rows that are for this drive, currency and quantity, whatever their dates."""
        return [
            row
            for row in _fitting(listing.rows, fitted_to)
            if row.currency == self.currency and listing.reaches_break(row, quantity)
        ]

    def _row_in_force(
        self, item: str, listing: _Listing, quantity: Decimal, fitted_to: Sequence[str]
    ) -> PriceRow | None:
        """Return the row that prices this order on the book's day. `_Precedence` decides between several."""
        valid = [
            row
            for row in self._rows_for_order(listing, quantity, fitted_to)
            if (row.valid_from or date.min) <= self._day <= (row.valid_to or date.max)
        ]

        def precedence(row: PriceRow) -> _Precedence:
            return _Precedence(
                list_id=row.list_id,
                closeness_to_drive=_closeness(row, fitted_to),
                min_quantity=Decimal(row.min_quantity),
                valid_from=row.valid_from or date.min,
                has_exact_name=row.item == item,
                has_full_name=row.lookup == loose(item),
                place=row.place,
            )

        return max(valid, key=precedence, default=None)

    def _priced(self, item: str, listing: _Listing, row: PriceRow) -> Price:
        """Turn a row into a price on the book's tax basis. A price by the metre is given for the length."""
        source = self._lists[row.list_id]
        listed_amount = self._on_tax_basis(row)
        metres = listing.metres(row)
        return Price(
            item=item,
            status="on-request" if listed_amount is None else "priced",
            unit_price=self._for_length(listed_amount, metres),
            reason=tr("its price is on request") if listed_amount is None else None,
            description=_latest_description([*listing.rows, row]),
            lead_time_days=row.lead_time_days,
            lead_time_min_days=row.lead_time_min_days,
            valid_to=row.valid_to,
            price_list=source.name,
            sample=source.sample,
            stock_code=listing.stock.code if listing.stock else "",
            stock_item=listing.stock.name if listing.stock else "",
            unit=row.unit,
            cost=self._for_length(Decimal(row.cost) if row.cost else None, metres),
            metres=metres,
            price_per_metre=None if metres is None else listed_amount,
            flange=listing.flange,
        )

    def _for_length(self, amount: Decimal | None, metres: Decimal | None) -> Decimal | None:
        if amount is None or metres is None:
            return amount
        return scaled(amount, Fraction(metres), self.digits)

    def _on_tax_basis(self, row: PriceRow) -> Decimal | None:
        """Return the row's price with the tax that this book includes, or None if it is on request.

        A figure that is listed on that basis is taken as it is. Any other is converted and rounded.
        """
        wanted_rate = self._included_tax
        if row.price_with_tax and row.tax_rate and Decimal(row.tax_rate) == wanted_rate:
            return Decimal(row.price_with_tax)
        if row.unit_price and not wanted_rate:
            return Decimal(row.unit_price)
        listed = row.unit_price or row.price_with_tax
        if listed is None:
            return None
        listed_rate = Fraction(0) if row.unit_price else Fraction(row.tax_rate or 0)
        factor = (1 + Fraction(wanted_rate or 0)) / (1 + listed_rate)
        return scaled(Decimal(listed), factor, self.digits)

    def _unpriced(
        self, item: str, listings: list[_Listing], quantity: Decimal, fitted_to: Sequence[str]
    ) -> Price:
        """Return a price with no amount. Its `reason` says why even the nearest row does not hold."""
        listed = [row for listing in listings for row in listing.rows]
        fitting = _fitting(listed, fitted_to)
        in_currency = [row for row in fitting if row.currency == self.currency]
        for_order = [
            row for listing in listings for row in self._rows_for_order(listing, quantity, fitted_to)
        ]
        past_ends = [row.valid_to for row in for_order if row.valid_to and row.valid_to < self._day]
        ended = max(past_ends, default=None)
        if ended:
            reason = tr("its price expired on {day}").format(day=ended)
        elif for_order:
            first_day = min(row.valid_from or date.min for row in for_order)
            reason = tr("its price holds only from {day}").format(day=first_day)
        elif in_currency:
            least = min(Decimal(row.min_quantity) for row in in_currency)
            reason = tr("it is priced only from a quantity of {n}").format(n=least)
        elif fitting:
            others = Text.join(sorted({row.currency for row in fitting}))
            reason = tr("it is priced in {others}, not in {currency}")
            reason = reason.format(others=others, currency=self.currency)
        elif listed:
            reason = tr("it is priced only for other drives")
        else:
            reason = tr("no price list has it")
        status: PriceStatus = "expired" if ended else "missing"
        return Price(item, status, reason=reason, description=_latest_description(listed), valid_to=ended)


def _as_stock(row: PriceRow, is_linked: bool) -> StockName | None:
    """Return the office's code and name for a row's goods. A row that only names a part has none."""
    if is_linked:
        return stock_name(row)
    return StockName(row.stock_code, row.item) if row.stock_code else None


def _spellings(name: str) -> list[str]:
    """Return the ways in which a list may shorten a designation: without its standard, or its series."""
    _, _, without_series = name.partition(" ")
    return [name, *without_standard(name), without_series or name]


def _in_listed_order(rows: Iterable[PriceRow]) -> list[PriceRow]:
    by_place = {(row.list_id, row.place): row for row in rows}
    return [by_place[place] for place in sorted(by_place)]


def _closeness(row: PriceRow, fitted_to: Sequence[str]) -> int | None:
    """Rate how exactly a row's `applies_to` names the drive, whose names are `fitted_to`, most exact first.

    The first name rates 0, the second -1, and so on. A row for any drive rates below them all.
    A row for another drive gives None.
    """
    if not row.applies_to:
        return -len(fitted_to)
    for place, name in enumerate(fitted_to):
        if any(loosely_alike(row.applies_to, spelling) for spelling in (name, *without_standard(name))):
            return -place
    return None


def _fitting(rows: Iterable[PriceRow], fitted_to: Sequence[str]) -> list[PriceRow]:
    """Return the rows that apply to the drive whose names are `fitted_to`, or to any drive."""
    return [row for row in rows if _closeness(row, fitted_to) is not None]


def _latest_description(rows: Sequence[PriceRow]) -> Text | None:
    for row in reversed(rows):
        if row.description or row.description_zh:
            return Text(row.description or row.description_zh, row.description_zh or row.description)
    return None


def usual_currency(db: Where) -> str:
    """Return the seller's currency, or else the only one that the price lists use."""
    with open_database(db).read() as session:
        sellers_currency = read_profile(session).seller.currency
        listed = sorted({code for row in session.exec(LIVE_LISTS) for code in row.currencies.split()})
    if sellers_currency or len(listed) == 1:
        return sellers_currency or listed[0]
    if listed:
        message = tr("must be given, as the price lists use {codes}.")
        raise InputError(message.format(codes=Text.join(listed)), "currency")
    raise InputError(tr("There are no prices yet. Import a list with `drivesel price import`."))
