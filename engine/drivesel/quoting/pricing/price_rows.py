"""Makes checked prices of one table's rows.

A row gives one price for each quantity break. Each cell of money comes with its *terms*: all that the file
says of it in a header, title or note, such as its currency, its tax, or `per 100`. The table's reader has
already applied the scale and the pieces to the amount. The other terms are applied here.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from typing_extensions import TypedDict

from drivesel.catalogue.spelling import fold
from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.fields import Choice, Custom, Fields, Flag, optional
from drivesel.core.text import Text, tr, tr_in
from drivesel.quoting.fields import read_name, read_quantity, read_text
from drivesel.quoting.lead_times import LeadTime, read_lead_time
from drivesel.quoting.money import (
    decimals,
    minor_digits,
    percent_text,
    read_amount,
    read_currency,
    read_tax_rate,
    scaled,
)
from drivesel.quoting.pricing.price_basis import RowBasis, row_basis
from drivesel.quoting.pricing.price_breaks import breaks_of
from drivesel.quoting.pricing.price_columns import AMOUNTS, COLUMNS, KIND_OF_WORD, KINDS
from drivesel.tabular import Row, Table
from drivesel.tabular.headers import Headers
from drivesel.tabular.model import COST, PriceTerms
from drivesel.tabular.phrases.money import only_money
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions
from drivesel.tabular.values.cells import cell_text

_LABELS = {column.key: column.label or Text.of(column.key) for column in COLUMNS}
_NAMES = ("item", "stock_code", "unit", "applies_to")
_FIELDS = Fields(
    optional(
        Choice("kind", _LABELS["kind"], {kind: Text.of(kind) for kind in KINDS}),
        Flag("sample", _LABELS["sample"]),
        *(Custom(key, _LABELS[key], read_name) for key in _NAMES),
        *(Custom(key, _LABELS[key], read_text) for key in ("description", "description_zh")),
        Custom("tax_rate", _LABELS["tax_rate"], read_tax_rate),
        Custom("min_quantity", _LABELS["min_quantity"], read_quantity),
    )
)
_LEAD_TIME_UNIT = re.compile(
    r"(?:lead|delivery) ?times?\D{0,12}\bin (weeks|months|working days)|[货交]期\D{0,6}(周|月|工作日)", re.I
)
# Two prices further apart than this do not differ by tax alone.
_MOST_TAX = Decimal("1.3")
_HALF_PERCENTS_IN_ONE = 200


class StoredPrice(TypedDict):
    """Holds the columns of `PriceRow` that come from the file."""

    item: str
    stock_code: str
    kind: str
    applies_to: str
    description: str
    description_zh: str
    unit: str
    currency: str
    valid_from: date | None
    valid_to: date | None
    unit_price: str | None
    price_with_tax: str | None
    tax_rate: str | None
    cost: str | None
    min_quantity: str
    lead_time_min_days: int | None
    lead_time_days: int | None


@dataclass
class PriceFigures:
    """Holds the amounts, tax rate and dates of one price, which must fit together."""

    unit_price: Decimal | None
    price_with_tax: Decimal | None
    tax_rate: Decimal | None
    valid_from: date | None
    valid_to: date | None


class _RowFields(NamedTuple):
    """Holds what a row's own cells say, apart from its money, dates and lead time."""

    item: str
    kind: str
    stock_code: str = ""
    applies_to: str = ""
    description: str = ""
    description_zh: str = ""
    unit: str = ""
    sample: bool = False
    tax_rate: Decimal | None = None
    min_quantity: Decimal | int | None = None


@dataclass(frozen=True)
class ListedPrice:
    """Holds one price of a file, and where it stands. With neither amount it is on request."""

    table: Table
    row: Row
    basis: RowBasis
    item: str
    stock_code: str
    kind: str
    applies_to: str
    description: str
    description_zh: str
    unit: str
    currency: str
    unit_price: Decimal | None
    price_with_tax: Decimal | None
    tax_rate: Decimal | None
    min_quantity: int
    valid_from: date | None
    valid_to: date | None
    lead_time: LeadTime | None
    sample: bool
    cost: Decimal | None = None
    has_unusable_cost: bool = False

    @property
    def amount(self) -> Decimal | None:
        return self.price_with_tax if self.unit_price is None else self.unit_price

    @property
    def goods(self) -> tuple[str, ...]:
        """Return a key that is the same for two rows only if they price the same thing."""
        return self.stock_code, fold(self.item), *re.findall(r"\d+", self.item)

    def problem(self, message: Text, key: str | None = None) -> Problem:
        return self.table.problem(message, self.row, key)

    def stored(self) -> StoredPrice:
        shortest, longest = self.lead_time or (None, None)
        return {
            "item": self.item,
            "stock_code": self.stock_code,
            "kind": self.kind,
            "applies_to": self.applies_to,
            "description": self.description,
            "description_zh": self.description_zh,
            "unit": self.unit,
            "currency": self.currency,
            "valid_from": self.valid_from,
            "valid_to": self.valid_to,
            "unit_price": _stored_figure(self.unit_price),
            "price_with_tax": _stored_figure(self.price_with_tax),
            "tax_rate": _stored_figure(self.tax_rate),
            "cost": _stored_figure(self.cost),
            "min_quantity": str(self.min_quantity),
            "lead_time_min_days": shortest,
            "lead_time_days": longest,
        }


def _stored_figure(figure: Decimal | None) -> str | None:
    return None if figure is None else f"{figure:f}"


class RowReader:
    """Reads the prices of a table's rows. It raises a fault without its row, which the caller adds.

    `currency` and `tax_rate` are for a file that does not say.
    """

    def __init__(self, table: Table, currency: str, tax_rate: Decimal | None) -> None:
        self._table = table
        self._given_currency = currency
        self._given_rate = tax_rate
        self._break_quantities = {column.heading.key or "": column.first for column in breaks_of(table)}
        self._price_headings = [
            heading for heading in table.headings if heading.key in (*AMOUNTS, *self._break_quantities)
        ]
        self._says_unit_price = any(mentions("unit_price", heading.text) for heading in self._price_headings)
        self._lead_time_units = _lead_time_units(table)
        self.has_other_types = _has_other_types(table)
        item = table.heading("item")
        stock_code = [column for column in COLUMNS if column.key == "stock_code"]
        self._items_are_codes = bool(item and Headers(stock_code).listed(item.text))

    def prices(self, row: Row) -> list[ListedPrice]:
        """Return the row's price for each quantity break, or none if its prices are blank."""
        terms = row.terms or {}
        plain_columns = {key: key for key in AMOUNTS if key in terms}
        if not plain_columns and not any(key in terms for key in self._break_quantities):
            return []
        fields = self._fields(row)
        by_quantity = {}
        if plain_columns:
            price = self._price(row, fields, plain_columns)
            by_quantity[price.min_quantity] = price
        for key, first in self._break_quantities.items():
            if key in terms:
                least = max(first, int(fields.min_quantity or 1))
                by_quantity[least] = self._price(
                    row, fields._replace(min_quantity=least), {"unit_price": key}
                )
        return list(by_quantity.values())

    def _fields(self, row: Row) -> _RowFields:
        """Read the row's plain cells. In a stock list, the description or code serves as the item."""
        typed = {key: row.values.get(key) for key in _FIELDS}
        kind = None if self.has_other_types else typed["kind"]
        typed["kind"] = KIND_OF_WORD.get((kind or "").casefold(), kind)
        if self._items_are_codes:
            typed["stock_code"] = typed["stock_code"] or typed["item"]
        if not self._table.heading("item"):
            typed["item"] = " ".join((typed["description"] or "").split()) or typed["stock_code"]
            if not typed["item"]:
                raise InputError(tr("is empty, and is needed."), "description")
        elif not typed["item"]:
            # The reader lets this pass in a file that has a stock list on another sheet.
            raise InputError(tr("is empty, and is needed."), "item")
        fields = _FIELDS.read({key: value for key, value in typed.items() if value is not None})
        fields.setdefault("kind", "option" if fields.get("applies_to") else "drive")
        return _RowFields(**fields)

    def _price(self, row: Row, fields: _RowFields, columns: dict[str, str]) -> ListedPrice:
        """Make one price of the row.

        `columns` gives the file's column for each of AMOUNTS that the price has. For a quantity break it may
        be `{"unit_price": "price_from_10"}`.
        """
        all_terms = {key: (row.terms or {})[column] for key, column in columns.items()}
        stated_currencies = self._stated_currencies(row, list(all_terms.values()))
        currency = self._currency(stated_currencies)

        amounts = {key: row.values[column] for key, column in columns.items()}
        figures = PriceFigures(
            unit_price=amounts.get("unit_price"),
            price_with_tax=amounts.get("price_with_tax"),
            tax_rate=fields.tax_rate,
            valid_from=row.values.get("valid_from"),
            valid_to=row.values.get("valid_to"),
        )
        for key, terms in all_terms.items():
            _apply_terms(figures, key, terms, fields, currency)
        if self._given_rate is not None and figures.price_with_tax is not None:
            _agree_on_rate(figures, self._given_rate)
        _infer_rate(figures)
        check_price(figures, fields.kind, currency)

        # With both amounts, the one without tax comes first and gives the basis.
        terms = next(iter(all_terms.values()))._replace(tax_rate=figures.tax_rate)
        if len(all_terms) > 1:
            terms = terms._replace(taxed=False)
        price = ListedPrice(
            table=self._table,
            row=row,
            basis=row_basis(terms, currency, bool(stated_currencies), self._says_unit_price),
            item=fields.item,
            stock_code=fields.stock_code,
            kind=fields.kind,
            applies_to=fields.applies_to,
            description=fields.description,
            description_zh=fields.description_zh,
            unit=_unit(fields.unit, terms),
            currency=currency,
            unit_price=figures.unit_price,
            price_with_tax=figures.price_with_tax,
            tax_rate=figures.tax_rate,
            min_quantity=int(fields.min_quantity or terms.min_quantity or 1),
            valid_from=figures.valid_from,
            valid_to=figures.valid_to,
            lead_time=self._lead_time(row),
            sample=fields.sample,
        )
        return _with_cost(price, terms)

    def _stated_currencies(self, row: Row, all_terms: Sequence[PriceTerms]) -> dict[str, tuple[str, ...]]:
        """Return the codes that each of the file's words for this row's currency can mean."""
        if stated := {terms.currency_words: terms.currencies for terms in all_terms if terms.currencies}:
            return stated
        if cell := row.values.get("currency"):
            try:
                return {cell: (read_currency(cell),)}
            except InputError as error:
                raise InputError(error.problems[0].message, "currency") from None
        if self._table.heading("currency"):
            return {}
        # A sign written in some cells of a column holds for the others, and for the other breaks.
        return {heading.unit: (heading.unit,) for heading in self._price_headings if heading.unit}

    def _currency(self, stated: dict[str, tuple[str, ...]]) -> str:
        """Return the one currency on which the file's words and the user agree, or refuse the row."""
        given = self._given_currency
        if stated:
            codes = set.intersection(*map(set, stated.values()))
            if not codes:
                raise InputError(_both([quoted(words) for words in stated]), "currency")
        else:
            codes = {given} if given else set()
        if given and given not in codes:
            message = tr(
                "is {words} in the file, but {code} was asked for. Prices are never converted: "
                "leave out --currency, or correct the file."
            )
            raise InputError(message.format(words=Text.join(map(quoted, stated)), code=given), "currency")
        if not given and len(codes) != 1:
            message = tr("is not given. Add a currency column, or name it with --currency.")
            raise InputError(message, "currency")
        return given or codes.pop()

    def _lead_time(self, row: Row) -> LeadTime | None:
        """Return a row's first stated lead time. A bare number is in the unit that its column stands for."""
        for key, unit in self._lead_time_units.items():
            heading = self._table.heading(key)
            cell = row.values.get(key)
            if heading is None or cell is None:
                continue
            text = cell_text(cell)
            if is_one_of("no_lead_time", text):
                continue
            try:
                if heading.unit:
                    raise InputError(tr("must be in days or weeks."))
                return read_lead_time(f"{text} {unit}" if text[-1].isdigit() else text)
            except InputError as error:
                # What a title or the like states for every row may be no lead time at all.
                if not heading.stated:
                    raise InputError(error.problems[0].message, key) from None
        return None


def _has_other_types(table: Table) -> bool:
    """Tell whether a column headed `Type` or `类别` holds the maker's own words, such as worm and helical."""
    heading = table.heading("kind")
    if not heading or heading.text.casefold() == "kind":
        return False
    words = {(row.values["kind"] or "").casefold() for row in table.rows} - {""}
    return bool(words) and words.isdisjoint(KIND_OF_WORD)


def _lead_time_units(table: Table) -> dict[str, str]:
    """Return what a bare number counts in each column of lead times. Empty means days."""
    units = {}
    for key in ("lead_time_days", "lead_time_weeks"):
        heading = table.heading(key)
        if heading is None:
            continue
        if re.search(r"work|business|工作日", heading.text, re.I):
            units[key] = "working days"
        elif key == "lead_time_weeks":
            units[key] = "weeks"
        elif re.search("days|天", heading.text, re.I):
            units[key] = ""
        else:
            units[key] = _lead_time_unit_in_titles(table)
    return units


def _lead_time_unit_in_titles(table: Table) -> str:
    """Return the unit that a title or footnote gives, as "Lead times in weeks" does, or else nothing."""
    for _, text in table.remarks[:3] + table.remarks[-3:]:
        if match := _LEAD_TIME_UNIT.search(text):
            in_english, in_chinese = match.groups()
            return in_english or in_chinese
    return ""


def _apply_terms(
    figures: PriceFigures, key: str, terms: PriceTerms, fields: _RowFields, currency: str
) -> None:
    """Check the amount that `key` names, and fill in `figures` from that amount's terms.

    The terms give the dates that the row lacks, and the tax rate. If they say that a `unit_price` includes
    tax, it becomes the `price_with_tax`.
    """
    figures.valid_from = figures.valid_from or terms.valid_from
    figures.valid_to = figures.valid_to or terms.valid_to
    if terms.on_request:
        return
    if key == "unit_price":
        figures.unit_price = _amount(figures.unit_price, key, currency)
    else:
        figures.price_with_tax = _amount(figures.price_with_tax, key, currency)
    if terms.measure not in (None, "m") and fields.kind == "drive" and not fields.unit:
        message = tr(
            "is for one {measure}, but a drive is priced by the piece. If the item is an accessory, give "
            "its kind."
        )
        raise InputError(message.format(measure=terms.measure), key)
    if terms.taxed and key == "unit_price" and figures.price_with_tax is None:
        figures.price_with_tax = figures.unit_price
        figures.unit_price = None
    if terms.tax_rate is not None and (terms.taxed or figures.tax_rate is None):
        _agree_on_rate(figures, read_tax_rate(terms.tax_rate))


def _amount(figure: Decimal | None, key: str, currency: str) -> Decimal:
    """Check an amount, and name its column in any fault."""
    try:
        return read_amount(figure, currency)
    except InputError as error:
        raise InputError(error.problems[0].message, key) from None


def _unit(written: str, terms: PriceTerms) -> str:
    """Return what the stored price is for, such as "ea" or "m". `written` is the row's own word for that.

    The word is dropped if the price has already been converted by it, as by `100 pcs` or `万元`.
    """
    if terms.measure:
        return terms.measure
    was_applied = terms.per not in (None, 1) or _says_more_than_a_unit(written)
    return "" if was_applied else written


@lru_cache(maxsize=256)
def _says_more_than_a_unit(written: str) -> bool:
    names_money = any(statement.topic != "per" for statement in only_money(f"({written})"))
    return names_money or re.search(r"\d", written) is not None


def _with_cost(price: ListedPrice, price_terms: PriceTerms) -> ListedPrice:
    """Return the price with the row's cost, without tax.

    A cost is left out, and marked unusable, if it cannot be compared with the price. That is so where the
    price is `per 100`, for example, and the file does not say whether the cost is too.
    """
    figure = price.row.values.get(COST)
    if figure is None:
        return price
    terms = (price.row.terms or {})[COST]
    rate = terms.tax_rate if terms.tax_rate is not None else price.tax_rate
    has_other_currency = terms.currencies and price.currency not in terms.currencies
    lacks_scale = terms.scale is None and price_terms.scale not in (None, 1)
    lacks_pieces = terms.per is None and price_terms.per not in (None, 1)
    lacks_rate = terms.taxed and rate is None
    if has_other_currency or lacks_scale or lacks_pieces or lacks_rate:
        return replace(price, has_unusable_cost=True)
    cost = _amount(figure, COST, price.currency)
    if terms.taxed and rate:
        cost = scaled(cost, 1 / (1 + Fraction(rate)), minor_digits(price.currency))
    return replace(price, cost=cost)


def _infer_rate(figures: PriceFigures) -> None:
    """Work out a missing rate from the two prices, to half a percent. `check_price` holds them to it."""
    net = figures.unit_price
    gross = figures.price_with_tax
    if figures.tax_rate is None and net and gross and net <= gross <= net * _MOST_TAX:
        half_percents = round((gross / net - 1) * _HALF_PERCENTS_IN_ONE)
        figures.tax_rate = Decimal(half_percents) / _HALF_PERCENTS_IN_ONE


def _agree_on_rate(figures: PriceFigures, rate: Decimal) -> None:
    """Set the tax rate, or refuse the price if it already has another."""
    if figures.tax_rate is not None and figures.tax_rate != rate:
        raise InputError(_both([percent_text(figures.tax_rate), percent_text(rate)]), "tax_rate")
    figures.tax_rate = rate


def _both(given: Sequence[str]) -> Text:
    return tr("is given as both {codes}.").format(codes=Text.join(given, tr_in("price table", " and ")))


def check_price(figures: PriceFigures, kind: str, currency: str) -> None:
    """Refuse amounts, a tax rate and dates that do not fit together."""
    net = figures.unit_price
    gross = figures.price_with_tax
    rate = figures.tax_rate
    if kind == "drive" and 0 in (net, gross):
        message = tr("is zero. Leave the cell empty for a drive that has no price.")
        raise InputError(message, "unit_price" if net == 0 else "price_with_tax")
    if gross is not None and rate is None:
        message = tr(
            "is needed, to say how much tax the price includes. A list may give it in a column or a title, "
            "or take it from --tax-rate."
        )
        raise InputError(message, "tax_rate")
    if net is not None and gross is not None and rate is not None:
        # Both prices may be rounded, so they may be two out in the last place of the coarser one.
        places = min(minor_digits(currency), decimals(net), decimals(gross))
        slack = Fraction(2, 10**places)
        if abs(Fraction(net) * (1 + Fraction(rate)) - Fraction(gross)) > slack:
            message = tr("is not {net} plus tax.")
            raise InputError(message.format(net=net), "price_with_tax")
    if (figures.valid_to or date.max) < (figures.valid_from or date.min):
        raise InputError(tr("is before valid_from."), "valid_to")
