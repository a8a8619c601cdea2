"""Does the arithmetic of a quotation, in whole minor units so that the printed figures add up."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.quoting.money import from_minor, half_up, rounded
from drivesel.quoting.quotes.request import Header


@dataclass(frozen=True)
class Totals:
    """Holds the sums at the foot of a quotation.

    `subtotal` is the sum of the printed lines. Taking `discount` from it leaves `net`, or leaves `total` if
    the prices include tax.
    """

    subtotal: Decimal
    discount: Decimal
    net: Decimal
    tax: Decimal
    total: Decimal
    # Each line without tax, before the overall discount.
    line_nets: tuple[Decimal, ...]


def line_amount(quantity: Decimal, unit_price: Decimal, discount: Decimal, digits: int) -> Decimal:
    return rounded(Fraction(quantity) * Fraction(unit_price) * (1 - Fraction(discount)), digits)


def totals_of(header: Header, amounts: Sequence[Decimal | None]) -> Totals | None:
    """Add up the lines' amounts on the header's terms. There are no totals while one is lacking."""
    known = [amount for amount in amounts if amount is not None]
    if not known or len(known) < len(amounts):
        return None
    return add_up(
        known,
        header.digits,
        header.tax_rate,
        tax_included=header.tax_included,
        tax_by_line=header.tax_rounding == "line",
        discount=header.discount,
        discount_amount=header.discount_amount,
    )


def add_up(
    amounts: Sequence[Decimal],
    digits: int,
    tax_rate: Decimal,
    *,
    tax_included: bool = False,
    tax_by_line: bool = False,
    discount: Decimal = Decimal(0),
    discount_amount: Decimal = Decimal(0),
) -> Totals:
    """Take the discount off the lines' amounts, and work out the tax. `digits` are the currency's.

    `discount` is a share of the subtotal, and `discount_amount` is a sum. Either is spread over the lines in
    proportion to their amounts. The tax is rounded once on their sum, or with `tax_by_line` on each of them.
    """
    lines = [half_up(Fraction(amount) * 10**digits) for amount in amounts]
    subtotal = sum(lines)
    taken_off = half_up(subtotal * Fraction(discount) + Fraction(discount_amount) * 10**digits)
    if taken_off > subtotal:
        raise InputError(tr("is more than the sum of the lines."), "discount_amount")
    tax_share = Fraction(tax_rate)
    if tax_included:
        # Of an amount that includes 13% tax, the tax is 13/113.
        tax_share /= 1 + tax_share

    def taxes(bases: list[int]) -> list[int]:
        """Return the tax on each of these amounts."""
        if tax_by_line:
            return [half_up(base * tax_share) for base in bases]
        return _split(half_up(sum(bases) * tax_share), bases)

    discounted_lines = _split(subtotal - taken_off, lines)
    tax = sum(taxes(discounted_lines))
    net = subtotal - taken_off
    line_nets = lines
    if tax_included:
        net -= tax
        line_nets = [line - line_tax for line, line_tax in zip(lines, taxes(lines), strict=True)]
    return Totals(
        subtotal=from_minor(subtotal, digits),
        discount=from_minor(taken_off, digits),
        net=from_minor(net, digits),
        tax=from_minor(tax, digits),
        total=from_minor(net + tax, digits),
        line_nets=tuple(from_minor(units, digits) for units in line_nets),
    )


def _split(amount: int, weights: list[int]) -> list[int]:
    """Split in proportion, giving the odd units to the largest remainders.

    >>> _split(10, [1, 1, 1])
    [4, 3, 3]
    """
    whole = sum(weights) or 1
    shares = [amount * weight // whole for weight in weights]
    remainders = [amount * weight % whole for weight in weights]
    odd_units = amount - sum(shares)
    largest_first = sorted(range(len(weights)), key=lambda index: -remainders[index])
    for index in largest_first[:odd_units]:
        shares[index] += 1
    return shares
