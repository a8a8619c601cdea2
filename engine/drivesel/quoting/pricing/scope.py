"""Prices a drive's parts, and settles which of them the price includes.

A part is either a *unit*, such as a gear unit, without which the drive cannot be quoted, or an *ancillary*,
such as a motor or chain, which the buyer may be left to supply. A *fitting* is a part that only joins or
guards the stages, as a coupling does.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING, Self

from typing_extensions import TypedDict

from drivesel.catalogue.names import short_names
from drivesel.core.text import Text, tr
from drivesel.quoting.money import money_text
from drivesel.quoting.pricing.prices import Price, PriceStatus, lead_time_json, lead_time_of
from drivesel.stock.items import chain_length, means_metres

if TYPE_CHECKING:
    from drivesel.selection import Candidate
    from drivesel.selection.records import Part as SelectedPart
    from drivesel.selection.records import PartKind
    from drivesel.selection.train import Fitted


def _part_kinds() -> "dict[str, PartKind]":
    """Return the kinds of part that the stages declare. Selection is imported on use, as it loads slowly."""
    from drivesel.selection.parts import part_kinds

    return part_kinds()


def ancillaries() -> dict[str, Text]:
    """Return the kinds of part that a line may include or leave to the buyer, with their names."""
    return {key: kind.ancillary for key, kind in _part_kinds().items() if kind.ancillary}


@dataclass(frozen=True)
class NeededPart:
    """A needed part is something to buy for a drive.

    A price list may know it by one of its `short_names`. If the part belongs to a belt or chain drive,
    `stage` is that drive's designation, under which a list may price the whole set. Otherwise it is empty.
    """

    kind: str
    designation: str
    quantity: int = 1
    specification: Text | None = None
    short_names: tuple[str, ...] = ()
    stage: str = ""
    # A motor's IEC frame, such as "80".
    frame: str = ""

    @property
    def carries_power(self) -> bool:
        """Tell whether the power passes through this part.

        A record of the first release gives its parts no kind, and they are all units.
        """
        kind = _part_kinds().get(self.kind)
        return kind is None or kind.carries_power

    @property
    def is_unit(self) -> bool:
        """Tell whether it is a unit, without which a drive cannot be quoted, rather than an ancillary."""
        return self.kind not in ancillaries()

    @property
    def is_fitting(self) -> bool:
        """Tell whether it is a coupling, bush, guard or the like.

        A price that is typed for the line, or listed for a whole stage, does not by itself cover a fitting.
        """
        return not self.carries_power and self.kind != "device"

    @property
    def metres(self) -> Decimal | None:
        """Return a chain's length, or None for any other part."""
        chain = chain_length(self.designation)
        return chain.metres if chain else None


class PricedPartJson(TypedDict):
    item: str
    kind: str | None
    quantity: int
    description: str | None
    price_status: PriceStatus
    unit_price: str | None
    reason: str | None
    lead_time_days: int | None
    lead_time_min_days: int | None
    valid_to: str | None
    price_list: str | None
    sample: bool
    stock_code: str | None
    stock_item: str | None
    unit: str | None
    metres: float | None
    price_per_metre: str | None
    typed: bool


@dataclass(frozen=True)
class PricedPart(Price):
    """Holds the price of one part of a drive, or of an option or accessory.

    `typed` is true where the seller gave the price by hand. `list_price` then keeps what the list asked.
    """

    specification: Text | None = None
    typed: bool = False
    list_price: Decimal | None = None

    @classmethod
    def of(cls, price: Price) -> Self:
        if isinstance(price, cls):
            return price
        return cls(**{field.name: getattr(price, field.name) for field in fields(price)})

    @property
    def is_by_the_metre(self) -> bool:
        return self.metres is not None or means_metres(self.unit)

    @property
    def quantity(self) -> Decimal:
        """Return the pieces or metres that one drive takes."""
        return Decimal(self.count) if self.metres is None else self.metres * self.count

    @property
    def rate(self) -> Decimal | None:
        """Return the price of one piece or one metre."""
        return self.unit_price if self.metres is None else self.price_per_metre

    @property
    def amount(self) -> Decimal | None:
        """Return the price of what one drive takes."""
        return None if self.unit_price is None else self.unit_price * self.count

    @property
    def list_amount(self) -> Decimal | None:
        """Return the amount at the list's price. A part that no list has is worth what was typed."""
        return self.amount if self.list_price is None else self.list_price * self.count

    @property
    def cost_amount(self) -> Decimal | None:
        return None if self.cost is None else self.cost * self.count

    def to_json(self, digits: int, lang: str = "en") -> PricedPartJson:
        def money(amount: Decimal | None) -> str | None:
            return None if amount is None else money_text(amount, digits)

        description = self.specification or self.description
        return {
            "item": self.item,
            "kind": self.kind or None,
            "quantity": self.count,
            "description": description.get(lang) if description else None,
            "price_status": self.status,
            "unit_price": money(self.unit_price),
            "reason": self.reason.get(lang) if self.reason else None,
            **lead_time_json(lead_time_of([self])),
            "valid_to": self.valid_to.isoformat() if self.valid_to else None,
            "price_list": self.price_list or None,
            "sample": self.sample,
            "stock_code": self.stock_code or None,
            "stock_item": self.stock_item or None,
            "unit": self.unit or None,
            "metres": None if self.metres is None else float(self.metres),
            "price_per_metre": money(self.price_per_metre),
            "typed": self.typed,
        }


def kind_name(kind: str) -> Text:
    return ancillaries().get(kind, Text.of(kind))


def parts_of(candidate: "Candidate") -> tuple[NeededPart, ...]:
    """Return the drive's parts, without the protective devices, which are offered beside it."""
    from drivesel.selection.parts import parts_of_train

    return tuple(_as_sold(part, fitted) for fitted, part in parts_of_train(candidate.train))


def _as_sold(part: "SelectedPart", fitted: "Fitted") -> NeededPart:
    """Return a selected part as a quotation keeps it, with the other names that may price it."""
    component = fitted.component
    specification = part.for_buyer or part.specification
    frame = ""
    if part.kind == "motor" and component.record:
        frame = str(component.record.shaft_height or "")
        # An efficiency class is a promise, which only the seller may make.
        specification = replace(component.record, efficiency_class=None).specification
    names: list[str] = []
    if component.rating and part.designation == fitted.stage.designation:
        names = short_names(fitted.stage.series, fitted.stage.model, fitted.stage.variant)
    return NeededPart(
        kind=part.kind,
        designation=part.designation,
        quantity=part.quantity,
        specification=specification,
        short_names=tuple(names),
        # A belt or chain is made up for its ratio, and a list may price the whole set.
        stage=fitted.stage.designation if component.any_ratio else "",
        frame=frame,
    )


def placed(price: Price, part: NeededPart) -> PricedPart:
    """Return the price with the part's kind and count filled in.

    A chain with no price gets its length, so that a price typed for it is by the metre. A price by the metre
    is no price for a part that is counted in pieces.
    """
    priced = replace(PricedPart.of(price), kind=part.kind, count=part.quantity)
    if priced.unit_price is None:
        return replace(priced, metres=part.metres)
    if priced.is_by_the_metre and priced.metres is None:
        reason = tr("it is priced by the metre, and this part is counted in pieces")
        return PricedPart(part.designation, reason=reason, kind=part.kind, count=part.quantity)
    return priced


def price_parts(
    parts: Sequence[NeededPart],
    price_of: Callable[[NeededPart], PricedPart],
    include: Collection[str] = (),
    exclude: Collection[str] = (),
) -> tuple[list[PricedPart], list[PricedPart]]:
    """Return the parts that the price includes, and those that it leaves out.

    An ancillary is left out if it is excluded, or if it has no price and is not among those to `include`.
    `include` and `exclude` hold kinds of part, such as "chain".
    """
    # A drive with no unit is a motor with a belt or chain, and then those are the goods.
    has_unit = any(part.is_unit for part in parts)
    included = []
    left_out = []
    for part in _with_whole_stages(parts, price_of, exclude):
        price = price_of(part)
        is_required = part.is_unit if has_unit else part.carries_power
        is_wanted = is_required or part.kind in include or price.unit_price is not None
        if is_wanted and part.kind not in exclude:
            included.append(price)
        else:
            left_out.append(price)
    return included, left_out


def _with_whole_stages(
    parts: Sequence[NeededPart], price_of: Callable[[NeededPart], PricedPart], exclude: Collection[str]
) -> Iterator[NeededPart]:
    """Yield the parts, joining those of a stage that is priced as one.

    Such a stage is a belt with its pulleys, or a chain with its sprockets. Its fittings stay apart.
    """
    for stage, group in groupby(parts, key=lambda part: part.stage):
        members = list(group)
        covered = [part for part in members if not part.is_fitting]
        if not stage or not covered or any(part.kind in exclude for part in covered):
            yield from members
            continue
        whole = NeededPart(covered[0].kind, stage)
        if price_of(whole).unit_price is None:
            yield from members
        else:
            yield whole
            yield from (part for part in members if part.is_fitting)
