"""Holds a quotation as plain values.

`Content` is stored as JSON, and users' templates read a `Record`, so fields may be added but never renamed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from drivesel.core.errors import ConflictError, NotFoundError
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.lead_times import LeadTime
from drivesel.quoting.parties.model import Customer, Seller
from drivesel.quoting.pricing.prices import PriceStatus, lead_time_of, status_of
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.request import Header, LineRequest
from drivesel.quoting.quotes.totals import Totals

STATUSES = {
    "draft": tr("draft"),
    "issued": tr("issued"),
    "accepted": tr("accepted"),
    "lost": tr("lost"),
    "expired": tr("expired"),
    "superseded": tr("superseded"),
    "cancelled": tr("cancelled"),
}

# What a quotation's history can say was done to it.
ACTIONS = STATUSES | {
    "created": tr("created"),
    "edited": tr("edited"),
    "line added": tr("line added"),
    "line edited": tr("line edited"),
    "line removed": tr("line removed"),
    "alternative picked": tr("alternative picked"),
    "refreshed": tr("refreshed"),
    "repriced": tr("repriced"),
    "customer changed": tr("customer changed"),
    "reopened": tr("reopened"),
}


class NotQuotableError(ConflictError):
    """The request is well formed and the answer is no: nothing fits, or a price is lacking."""


class DriveUnfitError(NotQuotableError):
    """A line's drive does not fit its changed duty. The first problem says why."""


@dataclass(frozen=True)
class QuotedStage:
    """A quoted stage is a copy of one stage of a drive, which later changes to the catalogue cannot reach."""

    designation: str
    name: Text
    status: str
    # The catalogue's `Rating`, as it was; empty for a stage that is made to order.
    rating: JsonObject
    # The figures at its own output shaft, which replace the drive's if the stages after it are not supplied.
    data: dict[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class QuotedDevice:
    """A quoted device is a protective device that the rules advise. Price lists know it by its `id`."""

    id: str
    name: Text
    setting: Text | None
    advice: Text | None


@dataclass(frozen=True)
class Drive:
    """Holds the drive on a line, with its ratings and the reasoning that chose it."""

    designation: str
    stages: tuple[QuotedStage, ...]
    specification: Text
    catalogue_revision: int
    verdict: Literal["pass", "fail", "unknown", "unchecked"] = "unchecked"
    duty: Text | None = None
    # What fails or is unknown.
    concerns: tuple[Text, ...] = ()
    # The selection's JSON, by language. It is `packed`, as it is most of a record and seldom read.
    reasoning: JsonObject = field(default_factory=dict)
    # What the buyer must know, by the key of its label in the wording.
    data: dict[str, Text] = field(default_factory=dict)
    parts: tuple[NeededPart, ...] = ()
    devices: tuple[QuotedDevice, ...] = ()
    motor_fitted: bool = False
    # Its verdict is unknown only because its gear unit is specified, and has no maker yet.
    only_specified: bool = False
    # A drive that ranks higher, but that the price lists do not cover.
    passed_over: str = ""
    motor_kw: float | None = None
    # A sentence that gives its speed, if that is further from the duty's than is usual.
    off_speed: Text | None = None

    @property
    def is_specified(self) -> bool:
        """Tell whether the drive's gear unit is a set of ratings, and has no maker yet."""
        return any(stage.status == "specified" for stage in self.stages)

    @property
    def needs_override(self) -> bool:
        """Tell whether the seller must give a reason before this drive is quoted."""
        return self.verdict == "fail" or (self.verdict == "unknown" and not self.only_specified)

    @property
    def bought(self) -> tuple[NeededPart, ...]:
        """Return the drive's parts. In a record of the first release, its stages stand for them."""
        return self.parts or tuple(NeededPart("", stage.designation) for stage in self.stages)


@dataclass(frozen=True)
class OrderingChoice:
    """An ordering choice is something that the buyer must state, such as the motor's voltage.

    `chosen` is empty until there is an answer. A choice that is answered in free text has no `options`.
    """

    id: str
    label: Text
    options: dict[str, Text]
    chosen: str
    # The option that the designation is written for.
    shown: str = ""

    @property
    def answer(self) -> Text | None:
        """Return the chosen option's label, or the text that was typed."""
        if not self.chosen:
            return None
        return self.options.get(self.chosen, Text.of(self.chosen))

    @property
    def differs_from_designation(self) -> bool:
        """Tell whether the buyer chose another option than the designation is written for."""
        return bool(self.chosen and self.shown) and self.chosen != self.shown


@dataclass(frozen=True)
class Line:
    """A line is one item of a quotation, with its price.

    `parts` make up the unit price, unless the request gives one; those `left_out` are not included.
    The `advised` devices are offered beside it.
    """

    request: LineRequest
    title: Text
    unit_price: Decimal | None
    amount: Decimal | None
    description: Text | None = None
    drive: Drive | None = None
    parts: tuple[PricedPart, ...] = ()
    advised: tuple["Line", ...] = ()
    left_out: tuple[PricedPart, ...] = ()
    choices: tuple[OrderingChoice, ...] = ()

    @property
    def listed_parts(self) -> tuple[PricedPart, ...]:
        """Return the parts whose prices make up the unit price. A typed unit price has none."""
        return self.parts if self.request.unit_price is None else ()

    @property
    def price_status(self) -> PriceStatus:
        return "priced" if self.unit_price is not None else status_of(self.parts)

    @property
    def lead_time(self) -> LeadTime | None:
        """Return the lead time that was typed, or else that of the parts."""
        typed = self.request.lead_time_days
        if isinstance(typed, int):
            return typed, typed
        return typed or lead_time_of(self.parts)

    @property
    def share_paid(self) -> Fraction:
        """Return the share of the list price that the customer pays, before any discount on the whole.

        A lower typed price is a discount too: 90 typed for a list price of 100, less 10%, gives 0.81.
        """
        listed = sum(part.list_amount or Decimal(0) for part in self.parts)
        asked = self.request.unit_price
        if asked is None:
            asked = sum((part.amount for part in self.parts if part.amount), Decimal(0))
        share = Fraction(asked) / Fraction(listed) if listed else Fraction(1)
        return share * (1 - Fraction(self.request.discount))

    @property
    def unit_cost(self) -> Decimal | None:
        """Return the seller's cost of one, or None unless that is known of every part in the price."""
        if self.request.cost is not None:
            return self.request.cost
        costs = [part.cost_amount for part in self.parts if part.cost_amount is not None]
        return sum(costs, Decimal(0)) if costs and len(costs) == len(self.parts) else None

    @property
    def every_part(self) -> list[PricedPart]:
        """List the line's parts in the order of the train, included or not, and then its options."""
        places: dict[str, int] = {}
        for place, part in enumerate(self.drive.bought if self.drive else ()):
            places.setdefault(part.designation, place)
            places.setdefault(part.stage, place)
        after_the_train = max(places.values(), default=0) + 1
        return sorted((*self.parts, *self.left_out), key=lambda part: places.get(part.item, after_the_train))

    @property
    def supplies_motor(self) -> bool:
        is_fitted = self.drive is not None and self.drive.motor_fitted
        return is_fitted or any(part.kind == "motor" for part in self.parts)

    @property
    def overridden(self) -> bool:
        """Tell whether the drive is quoted only because the seller gave a reason."""
        return self.drive is not None and self.drive.needs_override


@dataclass(frozen=True)
class Letter:
    """Holds a quotation's dates and parties.

    A draft takes them afresh from the calendar, the address book and the profile. Issuing fixes them.
    """

    dated: date
    valid_until: date
    customer: Customer
    seller: Seller
    seller_version: int
    salesperson: str = ""


@dataclass(frozen=True)
class Content:
    """Holds what is stored of a quotation.

    `totals` is None while a price is lacking, and `letter` is None until the quotation is issued.
    """

    header: Header
    lines: tuple[Line, ...]
    totals: Totals | None
    letter: Letter | None = None


@dataclass(frozen=True)
class NewerPrice:
    """Says that the list price of a draft's line has moved. If `listed` is None, `reason` says why."""

    line: str
    title: Text
    quoted: Decimal | None
    listed: Decimal | None
    reason: Text | None = None


class LineDiscount(NamedTuple):
    """Holds the share by which a line is below its list price, and that line's number."""

    share: Fraction
    line: str


@dataclass(frozen=True)
class Record:
    """A record is a quotation as it is kept.

    `version` rises with every change. A revision `replaces` the quotation of that number.
    """

    number: str
    revision: int
    status: str
    version: int
    header: Header
    lines: tuple[Line, ...]
    totals: Totals | None
    letter: Letter
    author: str
    replaces: str | None = None
    logo: bytes | None = field(default=None, repr=False)
    newer_prices: tuple[NewerPrice, ...] = ()

    @property
    def is_issued(self) -> bool:
        """Tell whether the quotation was ever issued, whatever has become of it since."""
        return self.status not in ("draft", "cancelled")

    @property
    def numbered_lines(self) -> list[tuple[str, Line]]:
        return [(str(number), line) for number, line in enumerate(self.lines, 1)]

    @property
    def firm_lines(self) -> list[tuple[str, Line]]:
        """List the lines in the total, each with its printed number."""
        return [(number, line) for number, line in self.numbered_lines if line.request.is_in_total]

    @property
    def optional_lines(self) -> list[tuple[str, Line]]:
        """List the lines outside the total, each with its printed number.

        They are the optional lines, the alternatives and the advised devices. Line 2's devices are 2.1, 2.2.
        """
        numbered = []
        for number, line in self.numbered_lines:
            if not line.request.is_in_total:
                numbered.append((number, line))
            numbered += [(f"{number}.{place}", device) for place, device in enumerate(line.advised, 1)]
        return numbered

    def line_at(self, position: int) -> Line:
        return line_at(self.lines, position)

    @property
    def uses_sample_prices(self) -> bool:
        lines = self.firm_lines + self.optional_lines
        return any(part.sample for _, line in lines for part in line.listed_parts)

    def term(self, name: str) -> Text | None:
        """Return the `delivery`, `payment` or `warranty` term: this quotation's, or else the seller's."""
        return getattr(self.header, name) or getattr(self.letter.seller, name)

    @property
    def overall_discount(self) -> Fraction:
        """Return the share taken off the sum of the lines, whether it was given as a share or a sum."""
        if self.header.discount_amount and self.totals and self.totals.subtotal:
            return Fraction(self.totals.discount) / Fraction(self.totals.subtotal)
        return Fraction(self.header.discount)

    @property
    def deepest_discount(self) -> LineDiscount:
        """Find the line that is furthest below its list price, once every discount is counted.

        The discount on the whole does not reach an optional line.
        """
        overall = self.overall_discount
        discounts = []
        for number, line in self.numbered_lines:
            paid = line.share_paid if line.request.optional else line.share_paid * (1 - overall)
            discounts.append(LineDiscount(1 - paid, number))
        return max(discounts, key=lambda discount: discount.share, default=LineDiscount(Fraction(0), ""))

    def source(self) -> JsonObject:
        """Return the keys of a quote file that asks for this quotation, with its duties written in."""
        return to_mapping(self.header) | {"lines": [to_mapping(line.request) for line in self.lines]}


def line_at(lines: Sequence[Line], position: int) -> Line:
    """Return the line with this number, counted from 1, or raise NotFoundError."""
    if not 1 <= position <= len(lines):
        raise NotFoundError(tr("there is no line {n}.").format(n=position), "lines")
    return lines[position - 1]
