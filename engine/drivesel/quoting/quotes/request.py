"""Reads what a quote file asks for. The result is checked and typed, but not yet selected or priced."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

from drivesel.core.documents import read_document
from drivesel.core.errors import InputError, Problem
from drivesel.core.fields import Fields, inside, is_blank
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.core.units import DecimalMark
from drivesel.quoting.fields import Reader, with_readers
from drivesel.quoting.lead_times import LeadTime
from drivesel.quoting.money import (
    decimals,
    doubtful_mark,
    mark_shown_by,
    minor_digits,
    read_amount,
    read_currency,
)
from drivesel.quoting.parties.model import Customer, Seller
from drivesel.quoting.quotes.keys import HEADER, LINE, PART, read_duty_keys, read_parts

MAX_LINES = 2000
# The `Header.digits` of a record that was stored without them.
UNRECORDED = -1


@dataclass(frozen=True)
class PartRequest:
    """Holds what the seller says of one part of a drive, in place of what the price lists say."""

    stock_code: str = ""
    description: Text | None = None
    unit_price: Decimal | None = None
    cost: Decimal | None = None


@dataclass(frozen=True)
class LineRequest:
    """Holds what one line asks for.

    `duty` holds the duty's keys, never a path. With a `designation` too, that drive is checked.
    """

    quantity: Decimal = Decimal(1)
    duty: JsonObject | None = None
    designation: str = ""
    description: Text | None = None
    unit_price: Decimal | None = None
    discount: Decimal = Decimal(0)
    unit: Text | None = None
    options: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    single_stage: bool = False
    rank: str = "fit"
    advised_devices: bool = True
    optional: bool = False
    # One number of days, or the shortest and the longest.
    lead_time_days: int | LeadTime | None = None
    # The seller's reason for quoting a drive that fails or is provisional.
    override: Text | None = None
    note: Text | None = None
    # "specification" or "inverter", to quote that drive in place of the selection's offer.
    offer: str = ""
    # The kinds of ancillary part that the price must include, and those that the buyer supplies.
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    choices: dict[str, str] = field(default_factory=dict)
    parts: dict[str, PartRequest] = field(default_factory=dict)
    cost: Decimal | None = None
    alternative_to: int | None = None

    @property
    def is_in_total(self) -> bool:
        return not self.optional and self.alternative_to is None

    @property
    def has_typed_money(self) -> bool:
        """Tell whether a selling price is typed, for the line or for any of its parts."""
        amounts = [self.unit_price, *(part.unit_price for part in self.parts.values())]
        return any(amount is not None for amount in amounts)

    @property
    def has_typed_cost(self) -> bool:
        costs = [self.cost, *(part.cost for part in self.parts.values())]
        return any(cost is not None for cost in costs)


@dataclass(frozen=True)
class Header:
    """A header is all of a quote file but its lines. Terms left out come from the seller's profile."""

    customer: Customer
    currency: str
    tax_rate: Decimal
    tax_included: bool = False
    tax_rounding: str = "total"
    discount: Decimal = Decimal(0)
    discount_amount: Decimal = Decimal(0)
    price_list: str = ""
    language: str = ""
    subject: Text | None = None
    reference: str = ""
    prepared_by: str = ""
    valid_days: int | None = None
    valid_until: date | None = None
    delivery: Text | None = None
    payment: Text | None = None
    warranty: Text | None = None
    notes: Text | None = None
    annex: bool = False
    # The answers that hold for every line that does not give its own.
    choices: dict[str, str] = field(default_factory=dict)
    # The currency's decimals when the quotation was written, which ISO 4217 may change or forget.
    digits: int = field(default=UNRECORDED, metadata={"key": False})

    @property
    def tax_within(self) -> Decimal:
        """Return the rate of the tax that the unit prices include, or 0."""
        return self.tax_rate if self.tax_included else Decimal(0)


def read_quote_file(path: str | Path) -> JsonObject:
    return read_document(path, parse_float=Decimal)


def read_header(table: Mapping[str, object], seller: Seller, earlier: Header | None = None) -> Header:
    """Read all of a quote file but its lines.

    The seller's profile may supply the currency and the tax rate; neither is ever assumed. The currency of
    an `earlier` header stays valid, with its decimals, even if it has since been withdrawn.
    """
    defaults = {"currency": seller.currency, "tax_rate": seller.tax_rate}
    declared = with_readers(HEADER, currency=partial(read_currency, kept=earlier.currency if earlier else ""))
    given = {key: value for key, value in table.items() if key != "lines" and not is_blank(value)}
    values = declared.read(defaults | given)
    currency = values["currency"]
    digits = earlier.digits if earlier and earlier.currency == currency else minor_digits(currency)
    # A sum of money can be read only now that its currency is known.
    if "discount_amount" in values:
        read_sum = partial(_read_sum, currency=currency, digits=digits, mark=_decimal_mark(table))
        sum_field = with_readers(HEADER, discount_amount=read_sum)["discount_amount"]
        values["discount_amount"] = sum_field.read(values["discount_amount"])
    for key, other in (("discount", "discount_amount"), ("valid_days", "valid_until")):
        if values.get(key) and values.get(other):
            raise InputError(tr("cannot be given together with {other}.").format(other=other), key)
    return Header(**values, digits=digits)


def read_lines(table: Mapping[str, object], currency: str, folder: Path | None) -> list[LineRequest]:
    """Read a quote file's lines, and report the faults of all of them together.

    Duty files are looked for in `folder`. Without one, a line may not name a file.
    """
    tables = table.get("lines", [])
    if not isinstance(tables, list | tuple) or len(tables) > MAX_LINES:
        message = tr("must be a list of at most {n} lines, each under [[lines]].")
        raise InputError(message.format(n=MAX_LINES), "lines")
    read_price = partial(_read_written_price, currency=currency, mark=_decimal_mark(table))
    declared = with_readers(_line_fields(read_price), duty=partial(read_duty_keys, folder=folder))
    lines = []
    problems: list[Problem] = []
    for number, line in enumerate(tables, 1):
        try:
            lines.append(_read_request(line, declared))
        except InputError as error:
            problems += inside(f"lines[{number}]", error)
    if problems:
        raise InputError(problems)
    return lines


def read_line(table: object, currency: str) -> LineRequest:
    """Read one line by itself, as a form sends it."""
    return _read_request(table, _line_fields(partial(read_amount, currency=currency)))


def _line_fields(read_money: Reader) -> Fields:
    """Return the keys of a line, with `read_money` as the reader of each amount."""
    part_fields = with_readers(PART, unit_price=read_money, cost=read_money)

    def read_part_requests(value: object) -> dict[str, PartRequest]:
        return {name: PartRequest(**keys) for name, keys in read_parts(value, part_fields).items()}

    return with_readers(LINE, unit_price=read_money, cost=read_money, parts=read_part_requests)


def _read_request(table: object, declared: Fields) -> LineRequest:
    """Read one line's keys, and refuse those that do not go together."""
    line = LineRequest(**declared.read(table))
    if line.duty is None and not line.designation and not line.description:
        raise InputError(tr("needs a duty, a designation, or a description with its unit_price."))
    if line.offer and (line.duty is None or line.designation):
        raise InputError(tr("needs a duty, and no designation."), "offer")
    if set(line.include) & set(line.exclude):
        raise InputError(tr("names a part that include also names."), "exclude")
    if line.optional and line.alternative_to:
        raise InputError(
            tr("cannot be given together with {other}.").format(other="optional"), "alternative_to"
        )
    return line


def _decimal_mark(table: Mapping[str, object]) -> DecimalMark | None:
    """Return the decimal mark that the file's amounts show, if they agree on one."""
    lines = table.get("lines")
    if not isinstance(lines, list | tuple):
        lines = []
    prices = [line.get("unit_price") for line in lines if isinstance(line, Mapping)]
    return mark_shown_by([table.get("discount_amount"), *prices])


def _read_written_price(value: object, currency: str, mark: DecimalMark | None) -> Decimal:
    """Read a price in a quote file, whose other amounts show the decimal `mark`.

    Where they show none, "1.005" with no sign or code is a decimal, as drivesel's own files and JSON have
    always written it. A price that could have meant thousands is returned with exactly three decimals, as
    1.250 and not 1.25. `notices` knows it by those, and warns of it.
    """
    is_bare = isinstance(value, str) and re.fullmatch(r"\d+\.\d\d[1-9]", value) is not None
    if mark is None and is_bare and minor_digits(currency) > 0:
        mark = "."
    price = read_amount(value, currency, mark)
    if isinstance(value, str | Decimal) and price < 1000 and doubtful_mark(str(value)):
        return price.quantize(Decimal("0.001"))
    return price


def _read_sum(value: object, currency: str, digits: int, mark: DecimalMark | None) -> Decimal:
    """Read a sum of money. Unlike a unit price, it may not be finer than the currency's minor unit."""
    amount = read_amount(value, currency, mark)
    if decimals(amount) > digits:
        raise InputError(tr("has more decimals than {currency} has.").format(currency=currency))
    return amount
