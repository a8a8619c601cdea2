"""Declares the customer and the seller, as a quotation prints them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from drivesel.core.errors import InputError
from drivesel.core.fields import Custom, Fields, optional
from drivesel.core.text import LANGUAGES, Text, tr
from drivesel.quoting.fields import ExactNumber, Name, Wording, read_days, read_name
from drivesel.quoting.money import read_currency, read_discount, read_tax_rate


@dataclass(frozen=True)
class Customer:
    name: Text
    address: Text | None = None
    contact: str = ""
    phone: str = ""
    email: str = ""
    tax_id: str = ""


@dataclass(frozen=True)
class Seller:
    """Holds the letterhead, and the defaults of every quotation."""

    name: Text | None = None
    address: Text | None = None
    phone: str = ""
    email: str = ""
    website: str = ""
    tax_id: str = ""
    bank: Text | None = None
    delivery: Text | None = None
    payment: Text | None = None
    warranty: Text | None = None
    terms: Text | None = None
    currency: str = ""
    tax_rate: Decimal | None = None
    valid_days: int = 30
    number_prefix: str = "Q"
    salesperson: str = ""
    discount_ceiling: Decimal | None = None


def _read_prefix(value: object) -> str:
    prefix = read_name(value).upper()
    if not re.fullmatch("[A-Z][A-Z0-9-]{0,11}", prefix):
        raise InputError(tr("must be a letter, then up to 11 letters, digits or hyphens."))
    return prefix


_NAME = Wording("name", tr("Name"), one_line=True)
_DETAILS = optional(
    Wording("address", tr("Address"), longest=500),
    Name("phone", tr("Telephone")),
    Name("email", tr("Email")),
    Name("tax_id", tr("Tax number")),
)
CUSTOMER = Fields([_NAME, *_DETAILS, Name("contact", tr("Contact"), optional=True)])
SELLER = Fields(
    optional(
        _NAME,
        *_DETAILS,
        Name("website", tr("Website")),
        Wording("bank", tr("Bank details")),
        Custom("currency", tr("Currency"), read_currency),
        ExactNumber("tax_rate", tr("Tax rate"), read_tax_rate, note=tr("Such as 13%")),
        ExactNumber("valid_days", tr("Valid for (days)"), read_days),
        Custom("number_prefix", tr("Number prefix"), _read_prefix),
        Wording("delivery", tr("Delivery")),
        Wording("payment", tr("Payment")),
        Wording("warranty", tr("Warranty")),
        Wording("terms", tr("Other terms")),
        Name(
            "salesperson", tr("Salesperson"), note=tr("Without one, whoever writes the quotation is named.")
        ),
        ExactNumber(
            "discount_ceiling",
            tr("Discount ceiling"),
            read_discount,
            note=tr("Only an admin may issue a deeper discount."),
        ),
    )
)


def read_customer(value: object) -> Customer:
    """Read a customer from a table of details, or from a name alone, in one language or both."""
    is_only_a_name = not isinstance(value, Mapping) or set(value) <= set(LANGUAGES)
    return Customer(**CUSTOMER.read({"name": value} if is_only_a_name else value))
