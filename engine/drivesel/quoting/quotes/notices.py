"""Finds what stops a draft from being issued, and what its sender should know, each with its cure."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from typing_extensions import TypedDict

from drivesel.core.errors import Problem
from drivesel.core.text import Text, tr
from drivesel.quoting.money import money_text, percent_text, rounded, trimmed
from drivesel.quoting.pricing.scope import kind_name
from drivesel.quoting.quotes.margins import line_margin
from drivesel.quoting.quotes.model import Drive, Line, NewerPrice, Record

# With no ceiling set, a deeper discount is more often a slip than a deal.
DOUBTFUL_DISCOUNT = Decimal("0.5")

Cure = Literal[
    "price", "price-list", "reprice", "seller", "terms", "line", "scope", "duty", "choices", "new-line"
]


class NoticeJson(TypedDict):
    message: str
    blocks: bool
    cure: str
    cause: str
    line: str | None
    item: str | None


@dataclass(frozen=True)
class Notice:
    """A notice is one thing to know about a draft. One that `blocks` stops the draft from being issued.

    `cure` names the place where the user can put it right, such as "price-list" or "terms". `line`, `item`
    and `key` are the line's number, the part and the quote file's key that it is about, where it has them.
    Notices of one `cause` are merged into one message, which lists their `subjects`.
    """

    text: Text
    _: KW_ONLY
    cure: Cure
    cause: str
    line: str = ""
    item: str = ""
    key: str = ""
    subjects: tuple[Text | str, ...] = ()
    blocks: bool = False

    @property
    def problem(self) -> Problem:
        return Problem(self.text, f"lines[{self.line}]" if self.line else self.key)

    @property
    def message(self) -> Text:
        """Return the notice's message. A blocker's begins with the line or key that it is about."""
        return Text.each(self.problem.describe) if self.blocks else self.text

    def to_json(self, lang: str = "en") -> NoticeJson:
        return {
            "message": self.message.get(lang),
            "blocks": self.blocks,
            "cure": self.cure,
            "cause": self.cause,
            "line": self.line or None,
            "item": self.item or None,
        }


def notices(quotation: Record) -> list[Notice]:
    """List all of a quotation's notices, with the blockers first."""
    collected = list(_blockers(quotation))
    collected += [newer_price(price, quotation) for price in quotation.newer_prices]
    collected += _of_the_letter(quotation)
    if discount := deep_discount(quotation):
        collected.append(discount)
    for number, line in quotation.numbered_lines:
        if not line.request.optional:
            collected += _of_a_line(quotation, number, line)
    return collected


def _blockers(quotation: Record) -> Iterator[Notice]:
    """Yield the notices that stop the quotation from being issued.

    A line outside the total that has no price blocks nothing: it prints as "on request".
    """
    lacking = tr("{item} has no price: {reason}. Import a price, or give the line a unit_price.")
    for number, line in quotation.firm_lines:
        for part in line.listed_parts:
            if part.status != "priced":
                text = lacking.format(item=part.item, reason=part.reason)
                yield Notice(
                    text,
                    cure="price",
                    cause="no-price",
                    line=number,
                    item=part.item,
                    subjects=(part.item,),
                    blocks=True,
                )
    if not quotation.firm_lines:
        yield Notice(
            tr("there is no line to quote."), cure="new-line", cause="no-line", key="lines", blocks=True
        )
    if quotation.letter.valid_until < quotation.letter.dated:
        yield Notice(tr("is in the past."), cure="terms", cause="lapsed", key="valid_until", blocks=True)


def newer_price(price: NewerPrice, quotation: Record) -> Notice:
    """Return the notice that a line's list price has changed, appeared or gone."""
    if price.listed is None:
        message = tr("Line {n}: it keeps its price of {old}, though {reason}.")
    elif price.quoted is None:
        message = tr("Line {n}: it now has a list price, {new}.")
    else:
        message = tr("Line {n}: its list price has changed from {old} to {new}. The draft keeps {old}.")
    digits = quotation.header.digits
    old = "–" if price.quoted is None else money_text(price.quoted, digits, grouped=True)
    new = "–" if price.listed is None else money_text(price.listed, digits, grouped=True)
    text = message.format(n=price.line, old=old, new=new, reason=price.reason)
    change = tr("from {old} to {new}").format(old=old, new=new)
    return Notice(text, cure="reprice", cause="newer-price", line=price.line, subjects=(change,))


def deep_discount(quotation: Record) -> Notice | None:
    """Warn of a discount above the seller's ceiling, or of a doubtful one where there is no ceiling."""
    depth, number = quotation.deepest_discount
    ceiling = quotation.letter.seller.discount_ceiling
    limit = DOUBTFUL_DISCOUNT if ceiling is None else ceiling
    if depth <= Fraction(limit):
        return None
    if ceiling is None:
        message = tr(
            "Line {n}: the discount comes to {depth}, which is above {limit}. Check that it is meant."
        )
    else:
        message = tr(
            "Line {n}: the discount comes to {depth}, above the ceiling of {limit}. "
            "Only an admin may issue it."
        )
    text = message.format(n=number, depth=percent_text(rounded(depth, 4)), limit=percent_text(limit))
    discount_of_line_alone = 1 - quotation.line_at(int(number)).share_paid
    cure: Cure = "line" if discount_of_line_alone > Fraction(limit) else "terms"
    return Notice(text, cure=cure, cause="deep-discount", line=number, key="discount")


def _of_the_letter(quotation: Record) -> Iterator[Notice]:
    """Warn of sample prices, and of a missing letterhead or missing terms."""
    if quotation.uses_sample_prices:
        yield Notice(
            tr("It uses sample prices, and is stamped so."), cure="price-list", cause="sample-prices"
        )
    if quotation.letter.seller.name is None:
        yield Notice(
            tr("It has no letterhead: the seller's profile has no name."),
            cure="seller",
            cause="no-letterhead",
        )
    if quotation.term("delivery") is None:
        text = tr("It states no delivery terms.")
        yield Notice(text, cure="terms", cause="no-terms", key="delivery", subjects=(tr("Delivery"),))
    if quotation.term("payment") is None:
        text = tr("It states no payment terms.")
        yield Notice(text, cure="terms", cause="no-terms", key="payment", subjects=(tr("Payment"),))


def _of_a_line(quotation: Record, number: str, line: Line) -> Iterator[Notice]:
    if line.drive:
        yield from _of_the_drive(number, line, line.drive)
        yield from _of_parts_left_out(number, line)
    yield from _of_the_price(quotation, number, line)
    yield from _of_typed_prices(quotation, number, line)
    if open_choices := [choice for choice in line.choices if not choice.chosen]:
        message = tr("Line {n}: the buyer is asked to state with the order: {choices}.")
        labels = tuple(choice.label for choice in open_choices)
        text = message.format(n=number, choices=Text.join(labels))
        yield Notice(
            text, cure="choices", cause="open-choices", line=number, key=open_choices[0].id, subjects=labels
        )


def _of_the_drive(number: str, line: Line, drive: Drive) -> Iterator[Notice]:
    """Warn of a better drive that was passed over, and of each unit that is not in production."""
    if drive.passed_over:
        message = tr(
            "Line {n}: {item} ranks first, but has no list price. This is the best drive that has one."
        )
        text = message.format(n=number, item=drive.passed_over)
        yield Notice(
            text,
            cure="line",
            cause="passed-over",
            line=number,
            key="designation",
            subjects=(drive.passed_over,),
        )
    for stage in drive.stages:
        if stage.status not in ("production", "specified"):
            item = stage.designation
            message = tr("Line {n}: {item} is not a production unit; check that it can be supplied.")
            text = message.format(n=number, item=item)
            cure: Cure = "line" if line.request.duty is None else "duty"
            yield Notice(
                text,
                cure=cure,
                cause="not-production",
                line=number,
                item=item,
                key="designation",
                subjects=(item,),
            )


def _of_parts_left_out(number: str, line: Line) -> Iterator[Notice]:
    """Warn of each part that is left out for want of a price, and not because the seller excluded it."""
    cure: Cure = "price" if line.request.unit_price is None else "scope"
    for part in line.left_out:
        if part.kind in line.request.exclude or part.unit_price is not None:
            continue
        text = tr("Line {n}: {item} has no price, and prints as not included.").format(
            n=number, item=part.item
        )
        yield Notice(
            text,
            cure=cure,
            cause="not-included",
            line=number,
            item=part.item,
            key=part.kind,
            subjects=(kind_name(part.kind),),
        )


def _of_the_price(quotation: Record, number: str, line: Line) -> Iterator[Notice]:
    """Warn of a list price that ends early, an alternative with no price, and a price below cost."""
    for part in line.listed_parts:
        if part.status == "priced" and part.valid_to and part.valid_to < quotation.letter.valid_until:
            message = tr("Line {n}: the list price of {item} ends on {day}, before the quotation does.")
            text = message.format(n=number, item=part.item, day=part.valid_to)
            subjects = (part.valid_to.isoformat(),)
            yield Notice(
                text,
                cure="terms",
                cause="price-ends",
                line=number,
                item=part.item,
                key="valid_days",
                subjects=subjects,
            )
    if line.request.alternative_to and line.unit_price is None:
        text = tr("Line {n}: this alternative has no price, and prints as on request.").format(n=number)
        yield Notice(text, cure="line", cause="on-request", line=number, key="unit_price")
    margin = line_margin(quotation, line)
    if margin and margin.amount < 0:
        text = tr("Line {n}: it is priced below its cost.").format(n=number)
        yield Notice(text, cure="line", cause="below-cost", line=number, key="unit_price")


def _of_typed_prices(quotation: Record, number: str, line: Line) -> Iterator[Notice]:
    """Warn of each typed price whose decimal mark may have been meant to group thousands."""
    for typed in (line.request.unit_price, *(part.unit_price for part in line.request.parts.values())):
        if typed and _could_be_thousands(typed, quotation.header.digits):
            message = tr("Line {n}: the unit price is taken as {part}, not {whole}.")
            text = message.format(n=number, part=trimmed(typed), whole=int(typed * 1000))
            yield Notice(
                text,
                cure="line",
                cause="decimal-mark",
                line=number,
                key="unit_price",
                subjects=(f"{trimmed(typed)}",),
            )


def _could_be_thousands(price: Decimal, digits: int) -> bool:
    """Tell whether a price such as 1.250 may have been meant as 1250.

    `request` keeps the three written decimals of such a price, and they are what is looked for here.
    """
    return price.as_tuple().exponent == -3 and 1 <= price < 1000 and digits < 3
