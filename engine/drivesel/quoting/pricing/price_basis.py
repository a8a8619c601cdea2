"""Tells the basis on which a list's prices were read, and how much of it was assumed.

The *basis* has four topics: the `currency`; the `scale`, which is 1000 for prices in thousands; `per`, the
number of pieces that a price is for; and whether `tax` is included. No list of words covers every language,
so each import ends by saying these four things.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from typing_extensions import TypedDict

from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.quoting.money import MAX_DECIMALS, percent_text
from drivesel.tabular import PossibleReading, Question
from drivesel.tabular.model import PriceTerms

# What is assumed of each topic if the file does not state it. An answer such as `scale=1000` overrules this.
USUAL_BASIS = {"scale": "1", "per": "1", "tax": "excluded"}

_ALLOWED = {"scale": r"10{0,8}|0\.01", "per": r"[1-9][0-9]{0,5}", "tax": "included|excluded"}
_EXAMPLES = {"scale": "1000", "per": "100", "tax": "included"}


class RowBasis(NamedTuple):
    """Holds the basis on which one price was read.

    `assumed` has those of `currency`, `scale`, `per` and `tax` that nothing in the file states.
    """

    currency: str
    scale: Decimal
    per: Decimal
    measure: str
    # The rate of the tax that the price includes; None for a price without tax.
    included_tax: Decimal | None
    assumed: frozenset[str]

    @property
    def tax(self) -> str:
        """Return the tax basis as a user would answer it: "included" or "excluded"."""
        return "excluded" if self.included_tax is None else "included"


class BasisJson(TypedDict):
    line: str
    currencies: list[str]
    scales: list[str]
    per: list[str]
    tax: list[str]
    assumed: list[str]


@dataclass(frozen=True)
class Basis:
    """Holds the different bases of a list's prices. Most lists have only one."""

    rows: Sequence[RowBasis] = ()

    @property
    def assumed(self) -> list[str]:
        topics = ("currency", *USUAL_BASIS)
        return [topic for topic in topics if any(topic in row.assumed for row in self.rows)]

    @property
    def line(self) -> Text:
        """Say the basis in the one sentence with which an import ends."""
        return tr("Read as: currency {currency}; scale {scale}; price for {per}; {tax}.").format(
            currency=self._in_words("currency", [Text.of(row.currency) for row in self.rows]),
            scale=self._in_words("scale", [Text.of(f"×{row.scale:,f}") for row in self.rows]),
            per=self._in_words("per", [_what_is_priced(row) for row in self.rows]),
            tax=self._in_words("tax", [_tax_basis(row) for row in self.rows]),
        )

    def _in_words(self, topic: str, values: Sequence[Text]) -> Text:
        """Join a topic's values, and mark them if they were assumed."""
        words = Text.join(dict.fromkeys(values), " or ", "或")
        is_assumed = [topic in row.assumed for row in self.rows]
        if not any(is_assumed):
            return words
        if topic == "currency":
            return tr("{words} (as you gave it)").format(words=words)
        wording = tr("{words} (assumed)") if all(is_assumed) else tr("{words} (partly assumed)")
        return wording.format(words=words)

    def overruled(self, answers: Mapping[str, str]) -> list[Problem]:
        """Warn of what the user said of the basis, where the file says otherwise of every price."""
        as_read = {
            "scale": {f"{row.scale:f}" for row in self.rows},
            "per": {f"{row.per:f}" for row in self.rows},
            "tax": {row.tax for row in self.rows},
        }
        message = tr("Warning: the file itself says otherwise, so the answer {answer} was not used.")
        return [
            Problem(message.format(answer=f"{topic}={answers[topic]}"))
            for topic, values in as_read.items()
            if topic in answers and answers[topic] not in values
        ]

    def to_json(self, lang: str = "en") -> BasisJson:
        return {
            "line": self.line.get(lang),
            "currencies": sorted({row.currency for row in self.rows}),
            "scales": sorted({f"{row.scale:f}" for row in self.rows}),
            "per": sorted({f"{row.per:f} {row.measure}".strip() for row in self.rows}),
            "tax": sorted({row.tax for row in self.rows}),
            "assumed": self.assumed,
        }


def _what_is_priced(row: RowBasis) -> Text:
    if row.measure:
        return Text.of(f"{row.per:,f} {row.measure}")
    return tr("1 piece") if row.per == 1 else tr("{n} pieces").format(n=f"{row.per:,f}")


def _tax_basis(row: RowBasis) -> Text:
    if row.included_tax is None:
        return tr("without tax")
    return tr("with {rate} tax").format(rate=percent_text(row.included_tax))


def row_basis(terms: PriceTerms, currency: str, states_currency: bool, says_unit_price: bool) -> RowBasis:
    """Return the basis of one price. What the file does not state is assumed, and marked so.

    `states_currency` is false if only the user gave the currency. `says_unit_price` is true if a header such
    as "Unit price" shows that the price is for one piece.
    """
    is_stated = {
        "currency": states_currency,
        "scale": terms.scale is not None,
        "per": terms.per is not None or says_unit_price,
        "tax": terms.taxed is not None,
    }
    assumed = frozenset(topic for topic, stated in is_stated.items() if not stated)
    return RowBasis(
        currency=currency,
        scale=terms.scale or Decimal(1),
        per=terms.per or Decimal(1),
        measure=terms.measure or "",
        included_tax=terms.tax_rate if terms.taxed else None,
        assumed=assumed,
    )


def check_basis_answers(answers: Mapping[str, str]) -> None:
    """Refuse an answer on the scale, pieces or tax that is not of the allowed form."""
    for topic, allowed in _ALLOWED.items():
        if topic in answers and not re.fullmatch(allowed, answers[topic]):
            message = tr("{typed} is not an answer such as {example}.")
            typed = quoted(f"{topic}={answers[topic]}")
            raise InputError(message.format(typed=typed, example=f"{topic}={_EXAMPLES[topic]}"), "answer")


def _possible_reading(topic: str, answer: str, amount: Decimal) -> PossibleReading:
    """Say what an answer means, with what it would make of this printed amount."""
    if topic == "tax":
        meaning = tr("prices include tax") if answer == "included" else tr("prices are without tax")
        basis = tr("with tax") if answer == "included" else tr("without tax")
        return PossibleReading(answer, meaning, Text.join((f"{amount:,f}", basis), en=" ", zh=" "))
    if topic == "scale":
        meaning = tr("a printed 1 stands for {n}")
        each = amount * Decimal(answer)
    else:
        meaning = tr("prices are for {n} pieces together")
        each = round(amount / Decimal(answer), MAX_DECIMALS)
    if answer == USUAL_BASIS[topic]:
        meaning = tr("the prices hold as printed")
    example = tr("{money} each").format(money=f"{each.normalize():,f}")
    return PossibleReading(answer, meaning.format(n=answer), example)


def question_on_earlier_answer(topic: str, earlier: str, row: int, amount: Decimal) -> Question:
    """Return the question whether an earlier answer on the basis holds for this file too.

    What was said of a silent file may not hold for the next, which could be the list's own export.
    `earlier` is that answer. The `amount` printed in `row` serves as the example.
    """
    as_before = _possible_reading(topic, earlier, amount)
    as_usual = _possible_reading(topic, USUAL_BASIS[topic], amount)
    message = tr("You said of this list's last file that {meaning}. This file does not say. Which is meant?")
    return Question(
        message.format(meaning=as_before.meaning),
        id=topic,
        words="",
        readings=(as_before, as_usual),
        example_row=row,
    )
