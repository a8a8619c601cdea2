"""Holds what a quotation prints, already worded and priced. Templates see it as `view`."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from drivesel.core.text import Text, tr

# Values, each after its label.
Labelled = list[tuple[Text, Text]]


def counted(name: Text, count: int, length: Text | None = None) -> Text:
    """Write a part's name after its length or, if there are several, their number.

    >>> counted(Text.of("SPA 1250"), 2).en, counted(Text.of("08B-1"), 1, Text.of("1.5 m")).en
    ('2 × SPA 1250', '1.5 m × 08B-1')
    """
    if length is None and count == 1:
        return name
    return Text.of("{quantity} × {name}").format(quantity=length or count, name=name)


@dataclass(frozen=True)
class Supplied:
    """Holds one part of a drive. `status` says in words whether it is included. Chain has a `length`."""

    kind: Text
    name: Text
    count: int
    specification: Text | None
    included: bool
    status: Text
    stock_code: str = ""
    length: Text | None = None

    @property
    def counted(self) -> Text:
        """Give the part's name with its quantity, and the stock code to order it by."""
        name = counted(self.name, self.count, self.length)
        if not self.stock_code or not self.included:
            return name
        return Text.of("{name} [{code}]").format(name=name, code=self.stock_code)

    @property
    def heading(self) -> Text:
        """Give the part's kind with its status, as in "Motor (included)"."""
        status = self.status._replace(en=self.status.en.lower())
        return tr("{label} ({known})").format(label=self.kind, known=status)

    @property
    def described(self) -> Text:
        """Give the counted name, and the specification if there is one."""
        return Text.join(filter(None, (self.counted, self.specification)), "; ", "；")


@dataclass(frozen=True)
class PrintedLine:
    """Holds one line as it is printed.

    `data` and `scope` are a drive's data block. `no_price` is printed in place of a missing amount.
    """

    number: str
    title: Text
    description: Text | None
    data: Labelled
    scope: list[Supplied]
    remarks: list[Text]
    warning: Text | None
    quantity: Decimal
    unit: Text | None
    unit_price: Decimal | None
    discount: Decimal
    amount: Decimal | None
    no_price: Text
    is_alternative: bool = False

    @property
    def details(self) -> list[Text]:
        """List the data block and the remarks as plain lines."""
        pair = tr("{label}: {value}")
        pairs = [pair.format(label=label, value=value) for label, value in self.data]
        figures = [Text.join(pairs, "; ", "；")] if pairs else []
        scope = [pair.format(label=part.heading, value=part.described) for part in self.scope]
        return figures + scope + self.remarks


@dataclass(frozen=True)
class Party:
    name: Text | None
    address: Text | None
    contacts: Labelled


@dataclass(frozen=True)
class QuotationView:
    """Holds the whole document. `money` and `percentage` give a figure as it is printed.

    `logo` is a PNG. `stamps` are the warnings at the head, such as that of a draft or of sample prices.
    `optional_rows` are all the rows outside the total: the `alternatives` and the `extras`.
    `sums` are the labelled amounts at the foot, and the total is the one with the `total_label`.
    `capitals` is the total in Chinese financial capitals, where that is printed.
    """

    number: str
    logo: bytes | None
    stamps: list[Text]
    seller: Party
    customer: Party
    particulars: Labelled
    subject: Text | None
    rows: list[PrintedLine]
    optional_rows: list[PrintedLine]
    sums: list[tuple[Text, Decimal | None]]
    total_label: Text
    capitals: str | None
    terms: Labelled
    money: Callable[[Decimal], str]
    percentage: Callable[[Decimal], str]

    @property
    def seller_contacts(self) -> Labelled:
        return self.seller.contacts

    @property
    def customer_contacts(self) -> Labelled:
        return self.customer.contacts

    @property
    def alternatives(self) -> list[PrintedLine]:
        return [row for row in self.optional_rows if row.is_alternative]

    @property
    def extras(self) -> list[PrintedLine]:
        return [row for row in self.optional_rows if not row.is_alternative]

    @cached_property
    def has_discounts(self) -> bool:
        return any(row.discount for row in self.rows + self.optional_rows)

    @cached_property
    def widest_amount(self) -> int:
        """Return the length of the longest amount in characters, for sizing the money columns."""
        amounts = [amount for _, amount in self.sums]
        for row in self.rows + self.optional_rows:
            amounts += [row.unit_price, row.amount]
        return max((len(self.money(amount)) for amount in amounts if amount is not None), default=0)


class Printable(Protocol):
    """Stands for a quotation, whose class is in a layer that this package may not import."""

    def view(self, lang: str) -> QuotationView: ...
