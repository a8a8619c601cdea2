"""Prices one line from the lists, with what the seller has typed or chosen for its parts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from drivesel.quoting.money import scaled
from drivesel.quoting.pricing.part_prices import PartPrices
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.prices import sum_of
from drivesel.quoting.pricing.scope import NeededPart, PricedPart, placed, price_parts
from drivesel.quoting.quotes.model import Drive, Line
from drivesel.quoting.quotes.request import PartRequest
from drivesel.quoting.quotes.totals import line_amount

# The prices that a draft shows and the lists no longer give, by item.
KeptPrices = dict[str, PricedPart]


def price_line(line: Line, book: PriceBook, kept: KeptPrices | None = None) -> Line:
    """Return the line at today's prices. An item that is in `kept` takes its price from there instead."""
    pricer = _Pricer(line, book, kept or {})
    if line.drive:
        return pricer.drive_line(line.drive)
    return pricer.item_line()


class _Pricer:
    """Prices the parts, options and advised devices of one line."""

    def __init__(self, line: Line, book: PriceBook, kept: KeptPrices) -> None:
        self._line = line
        self._request = line.request
        self._book = book
        self._kept = kept

    def item_line(self) -> Line:
        """Price a line that has no drive: an accessory with its options, or free text, which has no parts."""
        if not self._request.designation:
            return self._with_prices(self._line, [])
        item = self._line.title.en
        price = self._item(item)
        is_unlisted = price.status == "missing" and item not in self._kept
        if is_unlisted and (by_code := self._book.price_of_code(item, self._request.quantity)):
            price = replace(PricedPart.of(by_code), item=item)
        return self._with_prices(self._line, [price, *self._options([item])])

    def drive_line(self, drive: Drive) -> Line:
        """Price a drive's parts, its options and its advised devices."""
        request = self._request
        include = list(request.include)
        exclude = list(request.exclude)
        if request.unit_price is not None:
            # A typed price is for all that the designation names, its belt or chain too, but no fitting.
            include += [part.kind for part in drive.parts if part.stage and not part.is_fitting]
            exclude += [part.kind for part in drive.parts if part.is_fitting and part.kind not in include]
        parts, left_out = price_parts(drive.bought, self._part_pricer(drive), include, exclude)
        names = _price_names(drive)
        line = self._with_prices(self._line, [*parts, *self._options(names)])
        advised = tuple(self._device(device, names) for device in line.advised)
        return replace(line, advised=advised, left_out=tuple(left_out))

    def _part_pricer(self, drive: Drive) -> Callable[[NeededPart], PricedPart]:
        """Return a function that prices one part: as typed, or else as kept, or else as listed today."""
        asked = self._request.parts
        picked_codes = {name: part.stock_code for name, part in asked.items() if part.stock_code}
        list_price_of = PartPrices(self._book, self._request.quantity).for_drive(drive.bought, picked_codes)
        stage_names = {stage.designation: stage.name for stage in drive.stages}

        def price_of(part: NeededPart) -> PricedPart:
            kept_price = self._kept.get(part.designation)
            price = placed(kept_price, part) if kept_price else list_price_of(part)
            price = _with_typed_amounts(price, asked.get(part.designation, PartRequest()), self._book.digits)
            return replace(price, specification=stage_names.get(part.designation, part.specification))

        return price_of

    def _item(self, item: str, fitted_to: Sequence[str] = ()) -> PricedPart:
        """Price an accessory, option or device. Its price may depend on the drive that it is `fitted_to`."""
        if item in self._kept:
            return self._kept[item]
        return PricedPart.of(self._book.price(item, self._request.quantity, fitted_to))

    def _options(self, fitted_to: Sequence[str]) -> list[PricedPart]:
        return [self._item(option, fitted_to) for option in self._request.options]

    def _device(self, device: Line, fitted_to: Sequence[str]) -> Line:
        price = replace(self._item(device.request.designation, fitted_to), kind="device")
        device = self._with_prices(device, [price])
        return replace(device, title=price.description or device.title)

    def _with_prices(self, line: Line, parts: list[PricedPart]) -> Line:
        """Give the line these parts and its amount. Its unit price is the typed one, or else their sum."""
        request = line.request
        price = request.unit_price
        if price is None:
            price = sum_of(parts)
        else:
            parts = [_without_sample(part) for part in parts]
        amount = None
        if price is not None:
            amount = line_amount(request.quantity, price, request.discount, self._book.digits)
        return replace(line, unit_price=price, amount=amount, parts=tuple(parts))


def _price_names(drive: Drive) -> list[str]:
    """List the names by which a price may apply only to this drive, the most exact first."""
    ratings = [stage.rating for stage in drive.stages if stage.rating]
    return [
        *(stage.designation for stage in drive.stages),
        *(rating["model"] for rating in ratings),
        *(rating["series"] for rating in ratings),
    ]


def _with_typed_amounts(part: PricedPart, asked: PartRequest, digits: int) -> PricedPart:
    """Lay the typed price and cost over the list's. For chain by the metre, they are by the metre too."""

    def for_one_piece(typed: Decimal) -> Decimal:
        return typed if part.metres is None else scaled(typed, Fraction(part.metres), digits)

    if asked.unit_price is not None:
        part = _without_sample(part)
        part = replace(
            part,
            status="priced",
            reason=None,
            valid_to=None,
            typed=True,
            list_price=part.unit_price,
            unit_price=for_one_piece(asked.unit_price),
            price_per_metre=None if part.metres is None else asked.unit_price,
        )
    if asked.cost is not None:
        part = replace(part, cost=for_one_piece(asked.cost))
    return part


def _without_sample(part: PricedPart) -> PricedPart:
    """Strip from a part all that came from a sample price list.

    Nothing of such a list may reach a document that bears no stamp, not even a lead time.
    """
    if not part.sample:
        return part
    return PricedPart(
        part.item,
        description=part.description,
        specification=part.specification,
        kind=part.kind,
        count=part.count,
        unit=part.unit,
        metres=part.metres,
    )
