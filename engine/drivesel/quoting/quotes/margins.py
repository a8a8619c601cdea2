"""Works out what the seller earns on a quotation. No customer's document is made from this."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from drivesel.quoting.money import rounded
from drivesel.quoting.quotes.model import Line, Record


@dataclass(frozen=True)
class Margin:
    """Holds the sales after every discount, and their cost. Both are without tax."""

    sales: Decimal
    cost: Decimal

    @property
    def amount(self) -> Decimal:
        return self.sales - self.cost

    @property
    def share(self) -> Decimal | None:
        """Return the margin as a share of the sales, to a tenth of a percent.

        >>> Margin(Decimal(200), Decimal(125)).share
        Decimal('0.375')
        """
        return rounded(Fraction(self.amount) / Fraction(self.sales), 3) if self.sales else None


def line_margin(quotation: Record, line: Line) -> Margin | None:
    """Return the line's margin, or None while its price or the cost of any of its parts is not known."""
    unit_cost = line.unit_cost
    if line.amount is None or unit_cost is None:
        return None
    header = quotation.header
    sales = Fraction(line.amount) / (1 + Fraction(header.tax_within))
    if not line.request.optional:
        sales *= 1 - quotation.overall_discount
    cost = Fraction(unit_cost) * Fraction(line.request.quantity)
    return Margin(rounded(sales, header.digits), rounded(cost, header.digits))


def total_margin(quotation: Record) -> tuple[Margin | None, list[str]]:
    """Add up the margins of the lines in the total. Also return the numbers of those that have none."""
    known = []
    lacking = []
    for number, line in quotation.firm_lines:
        if margin := line_margin(quotation, line):
            known.append(margin)
        else:
            lacking.append(number)
    if not known:
        return None, lacking
    sales = sum((margin.sales for margin in known), Decimal(0))
    cost = sum((margin.cost for margin in known), Decimal(0))
    return Margin(sales, cost), lacking
