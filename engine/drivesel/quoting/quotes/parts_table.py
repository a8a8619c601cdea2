"""Lists a line's parts as the seller sees them: each with its stock item, price and cost."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from drivesel.core.text import Text
from drivesel.quoting.money import rounded, written_decimals
from drivesel.quoting.pricing.scope import PricedPart, ancillaries
from drivesel.quoting.quotes.customer_words import CustomerWords, Phrases
from drivesel.quoting.quotes.model import Line
from drivesel.quoting.quotes.rows import kind_label, unit_name


@dataclass(frozen=True)
class PartRow:
    """Holds one part. `number` counts down the line's table, and `name` is what the customer reads."""

    number: int
    kind: Text
    name: Text
    unit: Text
    price: PricedPart
    is_included: bool
    # An option is priced as a whole from a list, so nothing of it is typed here.
    is_option: bool

    @property
    def may_be_left_out(self) -> bool:
        return self.price.kind in ancillaries()

    @property
    def cost_rate(self) -> Decimal | None:
        """Return the cost of one piece or one metre."""
        cost = self.price.cost
        if cost is None or self.price.metres is None:
            return cost
        return rounded(Fraction(cost) / Fraction(self.price.metres), written_decimals(cost))


def part_rows(line: Line, phrases: Phrases) -> list[PartRow]:
    """List the parts of the line's drive, and its options. A line without a drive has no such table."""
    if line.drive is None:
        return []
    words = CustomerWords(line, phrases)
    left_out = {part.item for part in line.left_out}
    rows = []
    for number, part in enumerate(line.every_part, 1):
        is_option = not part.kind and part.item in line.request.options
        row = PartRow(
            number=number,
            kind=phrases["options"] if is_option else kind_label(part.kind, phrases),
            name=words.name(part.item),
            unit=unit_name(part, phrases),
            price=part,
            is_included=part.item not in left_out,
            is_option=is_option,
        )
        rows.append(row)
    return rows
