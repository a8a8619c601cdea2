"""Puts prices beside a selection, and ranks its drives by them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from typing_extensions import TypedDict

from drivesel.core.fields import is_blank
from drivesel.core.text import Text, tr
from drivesel.quoting.money import money_text
from drivesel.quoting.parties.model import SELLER
from drivesel.quoting.pricing.part_prices import PartPrices
from drivesel.quoting.pricing.price_book import PriceBook, usual_currency
from drivesel.quoting.pricing.prices import PriceStatus, lead_time_json, lead_time_of, status_of, sum_of
from drivesel.quoting.pricing.scope import PricedPart, PricedPartJson, kind_name, parts_of, price_parts
from drivesel.quoting.records import Where
from drivesel.reports.choices import ListedCost
from drivesel.selection import Candidate, Selection


class PricedCandidateJson(TypedDict):
    currency: str
    unit_price: str | None
    price_status: PriceStatus
    sample: bool
    lead_time_days: int | None
    lead_time_min_days: int | None
    parts: list[PricedPartJson]
    not_included: list[PricedPartJson]


@dataclass(frozen=True)
class PricedCandidate:
    """Holds a drive with the prices of its parts.

    The drive has a price only if all its `parts` do. That price does not include those `left_out`.
    """

    candidate: Candidate
    parts: tuple[PricedPart, ...]
    left_out: tuple[PricedPart, ...]
    currency: str
    digits: int

    @property
    def unit_price(self) -> Decimal | None:
        return sum_of(self.parts)

    @property
    def status(self) -> PriceStatus:
        return status_of(self.parts)

    @property
    def sample(self) -> bool:
        return any(part.sample for part in self.parts)

    @property
    def shown(self) -> Text:
        """Return the price as a table's cell shows it, with what it leaves out."""
        if self.unit_price is None:
            reasons = {"expired": tr("price expired"), "on-request": tr("on request")}
            return reasons.get(self.status, tr("no price"))
        amount = money_text(self.unit_price, self.digits, grouped=True)
        wording = tr("{price} (sample)") if self.sample else Text.of("{price}")
        price = wording.format(price=f"{self.currency} {amount}")
        if not self.left_out:
            return price
        kinds = Text.join(dict.fromkeys(kind_name(part.kind) for part in self.left_out))
        return tr("{price}, without {parts}").format(price=price, parts=kinds)

    def to_json(self, lang: str = "en") -> PricedCandidateJson:
        return {
            "currency": self.currency,
            "unit_price": None if self.unit_price is None else money_text(self.unit_price, self.digits),
            "price_status": self.status,
            "sample": self.sample,
            **lead_time_json(lead_time_of(self.parts)),
            "parts": [part.to_json(self.digits, lang) for part in self.parts],
            "not_included": [part.to_json(self.digits, lang) for part in self.left_out],
        }


@dataclass(frozen=True)
class PricedSelection:
    currency: str
    candidates: tuple[PricedCandidate, ...]
    provisional: tuple[PricedCandidate, ...]


def price_book(db: Where = None, currency: str | None = None) -> PriceBook:
    """Open today's prices without tax, in the currency that was typed, or else in the usual one."""
    code = usual_currency(db) if is_blank(currency) else SELLER["currency"].read(currency)
    return PriceBook(code, db)


def price_selection(
    selection: Selection, db: Where = None, currency: str | None = None, by_price: bool = False
) -> PricedSelection:
    """Price one of each drive, as of today and without tax. To rank `by_price`, select with `limit=0`.

    The cheapest then comes first and drives without a price last; ties keep their order, ranks are
    renumbered, and a provisional drive stays provisional however cheap it is.
    """
    book = price_book(db, currency)
    return PricedSelection(
        book.currency,
        price_candidates(selection.candidates, book, by_price),
        price_candidates(selection.provisional, book, by_price),
    )


def price_candidates(
    candidates: Sequence[Candidate], book: PriceBook, by_price: bool, quantity: Decimal = Decimal(1)
) -> tuple[PricedCandidate, ...]:
    """Price each drive, for an order of `quantity` drives. `by_price` is as for `price_selection`."""
    parts_lists = [parts_of(candidate) for candidate in candidates]
    all_parts = [part for parts in parts_lists for part in parts]
    book.fetch({name for part in all_parts for name in (part.designation, *part.short_names)})
    prices = PartPrices(book, quantity)
    priced = []
    for candidate, parts in zip(candidates, parts_lists, strict=True):
        included, left_out = price_parts(parts, prices.for_drive(parts))
        priced.append(
            PricedCandidate(candidate, tuple(included), tuple(left_out), book.currency, book.digits)
        )
    if not by_price:
        return tuple(priced)
    priced.sort(key=_cheapest_first)
    return tuple(
        replace(drive, candidate=replace(drive.candidate, rank=rank)) for rank, drive in enumerate(priced, 1)
    )


def costs_of(priced: Iterable[PricedCandidate]) -> dict[str, ListedCost]:
    """Return the drives' prices by designation, for a report to compare. Sample prices are left out."""
    return {
        drive.candidate.designation: ListedCost(
            drive.unit_price, frozenset(part.kind for part in drive.left_out)
        )
        for drive in priced
        if drive.unit_price and not drive.sample
    }


def _cheapest_first(drive: PricedCandidate) -> tuple[int, Decimal]:
    """Return a sort key that puts real prices first, then sample ones, and drives without a price last."""
    if drive.unit_price is None:
        return 2, Decimal(0)
    group = 1 if drive.sample else 0
    return group, drive.unit_price
