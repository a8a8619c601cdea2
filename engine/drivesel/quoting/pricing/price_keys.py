"""Declares the keys of a price that is set by itself, rather than imported with a list."""

from decimal import Decimal

from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Custom, Fields, Flag, optional
from drivesel.core.text import tr
from drivesel.quoting.fields import ExactNumber, Name, as_given, read_date, read_quantity, read_text
from drivesel.quoting.lead_times import read_lead_time
from drivesel.quoting.parties.model import SELLER


def _read_break(value: object) -> Decimal:
    quantity = read_quantity(value)
    if quantity % 1:
        raise InputError(tr("must be a whole number."))
    return quantity


_KINDS = {
    "drive": tr("a unit of the catalogue"),
    "option": tr("an option on a drive"),
    "accessory": tr("a motor, device or other item"),
}
PRICE = Fields(
    [
        Name("item", tr("Item")),
        *optional(
            ExactNumber("unit_price", tr("Unit price without tax"), as_given),
            SELLER["currency"],
            ExactNumber(
                "lead_time_days",
                tr("Lead time (days)"),
                read_lead_time,
                note=tr("Such as 30, 4-6 weeks or in stock"),
            ),
            Choice("kind", tr("Kind"), _KINDS),
            Flag("on_request", tr("Price on request")),
            ExactNumber("price_with_tax", tr("Or the price with tax"), as_given),
            SELLER["tax_rate"],
            ExactNumber("min_quantity", tr("From qty"), _read_break),
            Custom("valid_from", tr("Valid from"), read_date),
            Custom("valid_to", tr("Valid to"), read_date),
            Name("applies_to", tr("Only for this drive, model or series")),
            Custom("description", tr("Description"), read_text),
            Custom("description_zh", tr("Description in Chinese"), read_text),
            Name("stock_code", tr("Stock code")),
            Name("unit", tr("Sold by"), note=tr("Such as ea, or m for a price by the metre")),
            ExactNumber("cost", tr("Cost without tax"), as_given),
        ),
    ]
)
