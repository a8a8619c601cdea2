"""Holds one item's price, and sums up the prices of a drive's parts."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from typing_extensions import TypedDict

from drivesel.core.text import Text
from drivesel.quoting.lead_times import LeadTime
from drivesel.stock.tables import PriceListRow, PriceRow

PriceStatus = Literal["priced", "missing", "expired", "on-request"]


@dataclass(frozen=True)
class Price:
    """Holds one item's price, or in `reason` why it has none.

    `kind` and `count` are for a part of a drive: what kind of part it is, and how many one drive takes.
    `stock_item` is the office's own name for the goods, where a link or a stock code says that it has one.
    A chain that is sold by the metre has `unit_price` and `cost` for its whole length of `metres`.
    """

    item: str
    status: PriceStatus = "missing"
    unit_price: Decimal | None = None
    reason: Text | None = None
    description: Text | None = None
    lead_time_days: int | None = None
    valid_to: date | None = None
    price_list: str = ""
    sample: bool = False
    lead_time_min_days: int | None = None
    kind: str = ""
    count: int = 1
    stock_code: str = ""
    stock_item: str = ""
    unit: str = ""
    # Without tax. It is for the seller alone, so `PricedPart.to_json` leaves it out.
    cost: Decimal | None = None
    metres: Decimal | None = None
    price_per_metre: Decimal | None = None
    # The motor frame and flange form that the stock item's name states, such as "80B14".
    flange: str = ""


def sum_of(prices: Sequence[Price]) -> Decimal | None:
    """Return the total, or None unless every part has a price."""
    amounts = [price.unit_price * price.count for price in prices if price.unit_price is not None]
    if not amounts or len(amounts) < len(prices):
        return None
    return sum(amounts, Decimal(0))


def status_of(prices: Sequence[Price]) -> PriceStatus:
    """Return the status of a whole: "priced", the one reason why some parts are not, or else "missing"."""
    lacking = {price.status for price in prices} - {"priced"}
    if not prices or len(lacking) > 1:
        return "missing"
    return lacking.pop() if lacking else "priced"


def lead_time_of(prices: Sequence[Price]) -> LeadTime | None:
    """Return the lead time of the slowest part, or None unless every part has one."""
    longest = [price.lead_time_days for price in prices if price.lead_time_days is not None]
    if not longest or len(longest) < len(prices):
        return None
    shortest = [
        days if price.lead_time_min_days is None else price.lead_time_min_days
        for price, days in zip(prices, longest, strict=True)
    ]
    return max(shortest), max(longest)


class LeadTimeJson(TypedDict):
    lead_time_days: int | None
    lead_time_min_days: int | None


def lead_time_json(lead_time: LeadTime | None) -> LeadTimeJson:
    shortest, longest = lead_time or (None, None)
    return {"lead_time_days": longest, "lead_time_min_days": shortest}


def id_of(row: PriceRow, source: PriceListRow) -> str:
    """Return a price's place in its list with a checksum, so that a stale id finds no other price."""
    priced = (source.name, row.item, row.currency, row.min_quantity, row.unit_price, row.price_with_tax)
    return f"{row.place}-{zlib.crc32(repr(priced).encode()):08x}"
