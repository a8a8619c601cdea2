"""Reads the phrases that raise or lower the printed prices. They are always asked about."""

import re
from decimal import Decimal

from drivesel.tabular.phrases.statements import Statement, unclear
from drivesel.tabular.phrases.vocabulary import mentions, regex

# A plain number: `40`, `2,5`, `.85`.
_NUMBER = r"(?:(?<![\d.,])\d{1,6}(?:[.,]\d{1,4})?|(?<![\w.,])\.\d{1,4})"
# One percentage or a chain. In `40+5%` each is taken from what the one before leaves.
_PERCENTAGES = rf"{_NUMBER}(?:\s*%?\s*\+\s*{_NUMBER}){{0,3}}\s*%"
# A date, whose figures are no part of a change: `1.3.2025`.
_DATE = re.compile(r"\b\d\d?[./]\d\d?[./]20\d\d\b")
# A change of price: `less 10%`, `5% surcharge`, `九五折`, `multiply by 1.2`, `divide by 2`.
_CHANGE = (
    r"(?:{dearer}|{cheaper})\D{0,12}"
    + _PERCENTAGES
    + f"|{_PERCENTAGES}"
    + r" ?(?:[^\W\d]+ )?(?:(?!plus|add|less){dearer}|{cheaper})"
    r"|(?P<tenths>[\d.一二三四五六七八九]{1,4})折"
    r"|(?P<times>{multiplier})\D{0,4}?" + rf"{_NUMBER}|(?P<divided>divided? by) {_NUMBER}"
)
_CHINESE_DIGITS = str.maketrans("一二三四五六七八九", "123456789")


def read_change(clause: str, rest: str) -> list[Statement]:
    """Return a doubt if a clause changes the prices. A change on a condition is only a term of trade.

    `rest` is what is left of the clause without its tax.

    >>> read_change("九五折", "九五折")[0].readings[0][0].value
    Decimal('0.95')
    """
    change = regex(_CHANGE).search(rest)
    if not change:
        return []
    others = rest.replace(change[0], " ")
    is_said_of_prices = mentions("price", clause)
    is_conditional = mentions("condition", others) or mentions("occasional", change[0])
    if is_conditional and not regex(r"\ball prices\b|所有价格").search(clause):
        return []
    # As in "10% less on 2 stages".
    may_be_of_something_else = re.search(r"\d|\b(?:in|on)\b", _DATE.sub(" ", others))
    if may_be_of_something_else and not is_said_of_prices:
        return []
    factor = _factor(change)
    if not factor or factor < 0:
        return [unclear(change[0])]
    return [unclear(change[0], [Statement("factor", factor, change[0])])]


def _factor(change: re.Match[str]) -> Decimal | None:
    """Return what a change multiplies the prices by, or None if that cannot be told."""
    if change["tenths"]:
        digits = change["tenths"].translate(_CHINESE_DIGITS).replace(".", "")
        return Decimal(f"0.{digits}") if digits and not digits.startswith("0") else None
    numbers = [Decimal(number.replace(",", ".")) for number in re.findall(_NUMBER, change[0])]
    if change["times"]:
        return numbers[-1]
    if change["divided"]:
        return 1 / numbers[-1] if numbers[-1] else None
    is_dearer = mentions("dearer", change[0])
    factor = Decimal(1)
    for number in numbers:
        share = number / 100
        factor *= (1 + share) if is_dearer else (1 - share)
    return factor
