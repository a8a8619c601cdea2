"""Finds the stock item for each part of a drive, so that the motor and what it drives fit together."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from drivesel.catalogue.type_codes import TypeCode, read_type_code
from drivesel.core.errors import quoted
from drivesel.core.text import tr
from drivesel.quoting.pricing.part_finding import states_other_figures
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.prices import Price
from drivesel.quoting.pricing.scope import NeededPart, PricedPart, placed
from drivesel.stock.items import flanges_suit

_FEET = "B3"
_FLANGE_FORMS = ("B5", "B14")
_FLEXIBLE = ("belt", "chain")
_DRIVEN_BY_A_SHAFT = ("variator", "reducer", *_FLEXIBLE)


class PartPrices:
    """Finds the list prices of drives' parts, when `quantity` drives are bought."""

    def __init__(self, book: PriceBook, quantity: Decimal) -> None:
        self._book = book
        self._quantity = quantity
        self._known_prices: dict[tuple[NeededPart, str], Price] = {}

    def for_drive(
        self, parts: Sequence[NeededPart], stock_codes: Mapping[str, str] | None = None
    ) -> Callable[[NeededPart], PricedPart]:
        """Return a function that prices any of these parts.

        `stock_codes` are the items that the seller has picked, by the parts' designations.
        """
        codes = stock_codes or {}
        fitted = self._fitted_together(parts, codes)

        def price_of(part: NeededPart) -> PricedPart:
            return placed(fitted.get(part.designation) or self._price(part, codes), part)

        return price_of

    def _fitted_together(self, parts: Sequence[NeededPart], codes: Mapping[str, str]) -> dict[str, Price]:
        """Price the parts whose stock item depends on their neighbour, and return the prices by designation.

        A motor that drives a belt, a chain or the machine itself needs feet. One on a gear unit needs that
        unit's flange. A gear unit after a belt or chain needs a solid input shaft.
        """
        motor = next((part for part in parts if part.kind == "motor"), None)
        driven = [part for part in parts if part.kind in _DRIVEN_BY_A_SHAFT]
        prices = {}
        if motor and (not driven or driven[0].kind in _FLEXIBLE):
            prices[motor.designation] = self._price(motor, codes, _FEET)
        elif motor and driven[0].kind == "reducer":
            prices = self._flanged_pair(motor, driven[0], codes)
        for driver, part in pairwise(driven):
            # Behind another unit, an adapter joins the two whatever the flange.
            if part.kind == "reducer" and driver.kind in _FLEXIBLE and part.designation not in prices:
                prices[part.designation] = self._with_input_shaft(part, codes)
        return prices

    def _flanged_pair(
        self, motor: NeededPart, gear_unit: NeededPart, codes: Mapping[str, str]
    ) -> dict[str, Price]:
        """Price a motor and the gear unit that it is bolted to.

        The gear unit is chosen first, with a flange that one of the stocked motors has if possible.
        The motor is then chosen to suit that gear unit.
        """
        motor_flanges = self._motor_flanges(motor, codes)
        gear_price = _first_listed([self._price(gear_unit, codes, flange) for flange in motor_flanges])
        offered = gear_price.flange
        # A flange such as "80" gives only the frame, so the motor may then be 80B5 or 80B14.
        states_its_form = "B" in offered
        gear_flanges = [offered] if states_its_form else [offered + form for form in _FLANGE_FORMS]
        motor_price = _first_listed([self._price(motor, codes, flange) for flange in gear_flanges])
        return {gear_unit.designation: gear_price, motor.designation: motor_price}

    def _motor_flanges(self, motor: NeededPart, codes: Mapping[str, str]) -> list[str]:
        """List the flanges that the motor could have, the best first.

        A motor that the seller picked has just its own flange. Otherwise the stocked motors' flanges come
        first, and then the bare frame, such as "80", which suits every flange of that size.
        """

        def with_frame(flange: str) -> str:
            return flange if flange[:1].isdigit() else motor.frame + flange

        if motor.designation in codes:
            return [with_frame(self._price(motor, codes).flange)]
        stocked = [with_frame(price.flange) for price in self._stocked(motor)]
        return [*stocked, motor.frame]

    def _with_input_shaft(self, gear_unit: NeededPart, codes: Mapping[str, str]) -> Price:
        """Price a gear unit that a belt drives. It may have a motor flange only if the seller picks one."""
        price = self._price(gear_unit, codes)
        if not price.flange or gear_unit.designation in codes:
            return price
        reason = tr("it is stocked only with the motor flange {stocked}, and a solid input shaft is needed")
        unflanged = (offer for offer in self._stocked(gear_unit) if not offer.flange)
        return next(unflanged, Price(gear_unit.designation, reason=reason.format(stocked=price.flange)))

    def _stocked(self, part: NeededPart) -> list[Price]:
        """Return the price of each stock item that could be supplied as this part, the newest first."""
        return self._book.stock_prices(part.designation, self._quantity * part.quantity, part.short_names)

    def _price(self, part: NeededPart, codes: Mapping[str, str], flange: str = "") -> Price:
        """Price the stock item that the seller picked for the part, or else the best with this flange."""
        quantity = self._quantity * part.quantity
        if code := codes.get(part.designation):
            picked = self._book.price_of_code(code, quantity, part.designation)
            return _if_it_suits(picked, part, code, flange)
        if (part, flange) not in self._known_prices:
            self._known_prices[part, flange] = self._book.price(
                part.designation, quantity, short_names=part.short_names, flange=flange
            )
        return self._known_prices[part, flange]


def _first_listed(prices: Sequence[Price]) -> Price:
    """Return the first price that a list has, or else the last, which says why there is none."""
    return next((price for price in prices if price.status != "missing"), prices[-1])


def _if_it_suits(price: Price | None, part: NeededPart, code: str, flange: str) -> Price:
    """Return the price of a stock item that the seller picked, or why it cannot be that part."""
    if price is None:
        reason = tr("no price list has the stock code {code}").format(code=quoted(code))
        return Price(part.designation, reason=reason)
    if price.stock_item and _is_another_part(
        read_type_code(price.stock_item), read_type_code(part.designation)
    ):
        reason = tr("{item} is not the part that was checked, {part}")
        return Price(part.designation, reason=reason.format(item=price.stock_item, part=part.designation))
    if not flanges_suit(price.flange, flange):
        reason = tr("{item} is made for {stocked}, and {flange} is needed")
        return Price(
            part.designation, reason=reason.format(item=price.stock_item, stocked=price.flange, flange=flange)
        )
    return price


def _is_another_part(item: TypeCode, part: TypeCode) -> bool:
    """Tell whether a stock item's name contradicts the part. One that states nothing is taken on trust."""
    says_its_kind = item.kind != "unit" or item.ratio is not None
    if says_its_kind and item.kind != part.kind:
        return True
    return states_other_figures(item, part)
