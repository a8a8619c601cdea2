"""Adds, edits and withdraws one price at a time, and tells an item's history.

A stored price is never overwritten. To change one, its row is turned back into the keys of `PRICE`, the
changes are laid over those, the old row is withdrawn, and a new row is added.
"""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import partial

from sqlmodel import Session, col, select
from sqlmodel.sql.expression import SelectOfScalar

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.db.table_rows import storable
from drivesel.catalogue.spelling import loose, loosely_alike
from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.fields import Fields, FieldValue
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import folded, with_readers
from drivesel.quoting.lead_times import days_text
from drivesel.quoting.money import exact_text, read_amount, read_currency
from drivesel.quoting.pricing.item_names import ItemNames
from drivesel.quoting.pricing.price_book import usual_currency
from drivesel.quoting.pricing.price_keys import PRICE
from drivesel.quoting.pricing.price_lists import PriceJson, price_json
from drivesel.quoting.pricing.price_rows import PriceFigures, check_price
from drivesel.quoting.pricing.prices import id_of
from drivesel.quoting.records import Where, next_number
from drivesel.quoting.tables import now, utc_text
from drivesel.stock.tables import LISTED_ORDER, LIVE_LISTS, LIVE_PRICES, PriceListRow, PriceRow
from drivesel.storage import open_database

OWN_LIST = "own prices"

_AMOUNTS = ("unit_price", "price_with_tax")
# The three ways to state a price.
_STATED_AS = (*_AMOUNTS, "on_request")
# What a further price for an item copies from its other rows.
_SAME_FOR_AN_ITEM = ("item", "kind", "description", "description_zh", "stock_code", "unit")


def set_price(keys: Mapping[str, object], *, author: str, db: Where = None) -> PriceJson:
    """Change the item's price for that currency, quantity and drive, or add one. Other keys stay as they are.

    The item may be given by its stock code. A price from a later day is added beside the present one.
    """
    given = PRICE.read(keys)
    currency = given.get("currency") or _usual_currency(db)
    names = ItemNames(open_catalogue(db))
    first_day = max(given.get("valid_from", date.min), date.today())
    # The rows are read inside the write, so that simultaneous changes each replace the one before.
    with open_database(db).write() as session:
        rows = _rows_of(session, LIVE_PRICES, given["item"], names, strict=True)
        rows = _of_one_stock_item([row for row in rows if row.currency == currency], given)
        # Only the newest list that has an item counts, so its other prices must go there too.
        list_id = _newest_real_list(session, rows)
        current = _price_in_force([row for row in rows if row.list_id == list_id], given, first_day)

        if current:
            inherited = _keys_carried_on(session, current, first_day)
            # It is replaced by a price from today, or from its own first day. Otherwise it holds till then.
            if first_day in (date.today(), current.valid_from):
                _withdraw(session, current, author)
        else:
            inherited = {"currency": currency} | _keys_of_item(rows)

        new_keys = _changed(inherited, keys)
        # The item keeps its stored name, however it was typed here.
        if "item" in inherited:
            new_keys["item"] = inherited["item"]
        return _add(session, new_keys, list_id, author)


def _newest_real_list(session: Session, rows: list[PriceRow]) -> int | None:
    """Return the id of the newest list that has one of the rows and is no sample, if there is one."""
    real_lists = {source.id for source in session.exec(LIVE_LISTS) if not source.sample}
    return max((row.list_id for row in rows if row.list_id in real_lists), default=None)


def _keys_carried_on(session: Session, current: PriceRow, first_day: date) -> JsonObject:
    """Return the keys that a price from `first_day` inherits: all, but for an end before that day."""
    keys = _keys_of(session, current)
    if (current.valid_to or date.max) < first_day:
        keys["valid_to"] = None
    return keys


def _keys_of_item(rows: list[PriceRow]) -> JsonObject:
    """Return the keys that describe the item in its last row. An item with no rows has none."""
    if not rows:
        return {}
    return {key: getattr(rows[-1], key) for key in _SAME_FOR_AN_ITEM}


def _of_one_stock_item(rows: list[PriceRow], given: Mapping[str, FieldValue]) -> list[PriceRow]:
    """Keep the rows that have the given stock code or none. Refuse a name that several codes share."""
    if code := given.get("stock_code"):
        return [row for row in rows if row.stock_code in (code, "")]
    codes = sorted({row.stock_code for row in rows} - {""})
    if len(codes) > 1:
        message = tr("is needed, as several stock items have this name: {codes}.")
        raise InputError(message.format(codes=Text.join(codes)), "stock_code")
    return rows


def _price_in_force(rows: list[PriceRow], given: Mapping[str, FieldValue], day: date) -> PriceRow | None:
    """Return the row that a price for the given drive and quantity replaces on that day."""
    begun = [
        row
        for row in rows
        if loosely_alike(row.applies_to, given.get("applies_to", ""))
        and Decimal(row.min_quantity) == given.get("min_quantity", 1)
        and (row.valid_from or date.min) <= day
    ]

    def precedence(row: PriceRow) -> tuple[date, bool, int]:
        return row.valid_from or date.min, row.item == given["item"], row.place

    return max(begun, key=precedence, default=None)


def edit_price(price_id: str, changes: Mapping[str, object], *, author: str, db: Where = None) -> PriceJson:
    """Change the price with this id. Keys that are left out stay as they are, and an empty value clears one.

    A sample price is not changed: a real one is added to the office's own list, and wins over it.
    """
    with open_database(db).write() as session:
        row = _live_row(session, price_id)
        keys = _changed(_keys_of(session, row), changes)
        if _list_of(session, row).sample:
            return _add(session, keys, list_id=None, author=author)
        _withdraw(session, row, author)
        return _add(session, keys, row.list_id, author)


def withdraw_price(price_id: str, *, author: str, db: Where = None) -> PriceJson:
    with open_database(db).write() as session:
        row = _live_row(session, price_id)
        _withdraw(session, row, author)
        return price_json(row, _list_of(session, row))


def price_keys(price_id: str, db: Where = None) -> JsonObject:
    """Return the keys that would give this price."""
    with open_database(db).read() as session:
        return _keys_of(session, _live_row(session, price_id))


class PastPriceJson(PriceJson):
    set_by: str
    set_at: str
    removed_by: str | None
    removed_at: str | None


def price_history(item: str, db: Where = None) -> list[PastPriceJson]:
    """Return every price that the item has had, newest first, with who set it and who withdrew it."""
    names = ItemNames(open_catalogue(db))
    history: list[PastPriceJson] = []
    with open_database(db).read() as session:
        for row in _rows_of(session, select(PriceRow), item, names, strict=False):
            source = _list_of(session, row)
            ended = row if row.removed_at else source
            past: PastPriceJson = {
                **price_json(row, source),
                "set_by": row.set_by or source.author,
                "set_at": utc_text(row.set_at or source.imported_at),
                "removed_by": ended.removed_by,
                "removed_at": utc_text(ended.removed_at) if ended.removed_at else None,
            }
            history.append(past)
    # Sorted and then reversed, so that the later row of the same second comes first.
    history.sort(key=lambda price: price["set_at"])
    history.reverse()
    return history


def _rows_of(
    session: Session, prices: SelectOfScalar[PriceRow], item: str, names: ItemNames, strict: bool
) -> list[PriceRow]:
    """Return the item's rows among `prices`, oldest first: those of its name, or else of that stock code.

    Unless `strict`, the name may differ in its hyphens.
    """
    prices = prices.order_by(*LISTED_ORDER)
    filed = list(session.exec(prices.where(col(PriceRow.lookup).in_(names.keys_for(item)))))
    if rows := names.rows_meaning(item, filed, strict):
        return rows
    if not (item and storable(item)):
        return []
    return list(session.exec(prices.where(PriceRow.stock_code == item)))


def _usual_currency(db: Where) -> str:
    try:
        return usual_currency(db)
    except InputError:
        raise InputError(tr("is required."), "currency") from None


def _live_row(session: Session, price_id: str) -> PriceRow:
    """Return the price in force that `id_of` gives this id, or raise NotFoundError."""
    if match := re.fullmatch(r"(?P<place>[0-9]{1,9})-[0-9a-f]{8}", price_id):
        at_that_place = LIVE_PRICES.where(PriceRow.place == int(match["place"]))
        for row in session.exec(at_that_place).all():
            if id_of(row, _list_of(session, row)) == price_id:
                return row
    message = tr("no price in force has the id {id}. It may have been changed meanwhile: look it up again.")
    raise NotFoundError(message.format(id=quoted(price_id)))


def _list_of(session: Session, row: PriceRow) -> PriceListRow:
    return session.get_one(PriceListRow, row.list_id)


def _keys_of(session: Session, row: PriceRow) -> JsonObject:
    """Return a stored price as the keys of PRICE, written so that they read back unchanged."""
    price: JsonObject = dict(price_json(row, _list_of(session, row)))
    keys = {key: price[key] for key in PRICE}
    for key in (*_AMOUNTS, "cost"):
        if price[key]:
            keys[key] = exact_text(Decimal(price[key]))
    if row.lead_time_days is not None:
        keys["lead_time_days"] = days_text((price["lead_time_min_days"], price["lead_time_days"]))
    return keys


def _changed(before: JsonObject, changes: Mapping[str, object]) -> JsonObject:
    """Lay the changes over a price's keys.

    A price is stated without tax, with tax, or as on request. Newly stating it in one way clears the others.
    """
    after = before | dict(changes)
    restated = [key for key in _STATED_AS if changes.get(key) and changes[key] != before.get(key)]
    if restated:
        after |= {key: None for key in _STATED_AS if key not in restated}
    return after


def _add(session: Session, keys: Mapping[str, object], list_id: int | None, author: str) -> PriceJson:
    """Add a price at the end of a list, or with no `list_id` at the end of the office's own list."""
    source = session.get_one(PriceListRow, list_id) if list_id else _own_list(session, author)
    row = _new_row(keys, source.currencies.split())
    row.list_id = source.id
    row.place = next_number(session, PriceRow.place, PriceRow.list_id == source.id)
    row.set_by = author
    row.set_at = now()
    source.prices += 1
    source.currencies = " ".join(sorted({*source.currencies.split(), row.currency}))
    session.add_all([source, row])
    return price_json(row, source)


def _new_row(keys: Mapping[str, object], known_currencies: list[str]) -> PriceRow:
    """Check a price's keys and make its row, which has no place in a list yet."""
    values = _fields_for(keys.get("currency"), known_currencies).read(keys)
    is_on_request = values.pop("on_request", False)
    has_amount = any(key in values for key in _AMOUNTS)
    if is_on_request == has_amount:
        message = tr("give a price, or else mark it as on request.")
        raise InputError(message, "unit_price")
    values.setdefault("kind", "option" if "applies_to" in values else "drive")
    figures = PriceFigures(
        unit_price=values.get("unit_price"),
        price_with_tax=values.get("price_with_tax"),
        tax_rate=values.get("tax_rate"),
        valid_from=values.get("valid_from"),
        valid_to=values.get("valid_to"),
    )
    check_price(figures, values["kind"], values["currency"])
    shortest, longest = values.pop("lead_time_days", (None, None))
    columns: dict[str, FieldValue] = {
        "applies_to": "",
        "description": "",
        "description_zh": "",
        "min_quantity": "1",
    }
    for key, value in values.items():
        columns[key] = f"{value:f}" if isinstance(value, Decimal) else value
    return PriceRow(
        **columns, lookup=loose(values["item"]), lead_time_days=longest, lead_time_min_days=shortest
    )


def _fields_for(typed_currency: object, known_currencies: list[str]) -> Fields:
    """Return PRICE with readers for amounts in the typed currency.

    One of the list's `known_currencies` is accepted even if ISO 4217 has withdrawn it.
    """
    kept = str(typed_currency) if typed_currency in known_currencies else ""
    declared = with_readers(PRICE, currency=partial(read_currency, kept=kept))
    currency = declared["currency"].read(typed_currency)
    amount = partial(read_amount, currency=currency)
    return with_readers(declared, unit_price=amount, price_with_tax=amount, cost=amount)


def _own_list(session: Session, author: str) -> PriceListRow:
    """Return the office's own list, for prices that belong to no imported one. Make it if need be."""
    for known in session.exec(LIVE_LISTS).all():
        if folded(known.name) == OWN_LIST and not known.sample:
            return known
    number = next_number(session, PriceListRow.id)
    added = PriceListRow(
        id=number,
        name=OWN_LIST,
        file="",
        sample=False,
        currencies="",
        prices=0,
        author=author,
        imported_at=now(),
    )
    session.add(added)
    session.flush()
    return added


def _withdraw(session: Session, row: PriceRow, author: str) -> None:
    source = _list_of(session, row)
    row.removed_by = author
    row.removed_at = now()
    source.prices -= 1
    session.add_all([source, row])
