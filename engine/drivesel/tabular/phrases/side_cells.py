"""Reads what one cell of a price list's side column says of the price in its row.

Each public function reads the cells of one kind of column.
"""

import re
from decimal import Decimal

from drivesel.core.currencies import currencies_meant
from drivesel.core.errors import InputError
from drivesel.core.fields import read_flag
from drivesel.knowledge.price_words import price_words
from drivesel.tabular.phrases.money import only_money, read_money
from drivesel.tabular.phrases.pieces import PER_PACK, metre_or_thousand, read_count
from drivesel.tabular.phrases.sentences import said_of_prices
from drivesel.tabular.phrases.statements import Statement, plain, unclear
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions, regex

# A number of pieces: `100`, `10 pcs`.
_COUNT = r"(?P<count>[1-9]\d{0,5}|1,000)\s*(?P<piece>{piece})?"
_IS_GROSS = {"net": False, "netto": False, "gross": True, "brutto": True}
# Most descriptions have none of these, and need not be read.
_MAY_SPEAK_OF_PRICE = r"{price}|per \d|/\s?100|每|\b(?:vat|tax)\b|含税|(?:\bper |/){measure}\W*$"


def currency(text: str) -> list[Statement]:
    """Read a currency. An unknown one gives nothing, since the importer refuses it in words of its own."""
    codes = currencies_meant(text)
    return [Statement("currency", codes, text)] if codes else only_money(f"({text})")


def said_by_yes(header: str) -> list[Statement]:
    """Return what a yes says under a header such as `VAT included?` or `是否含税`."""
    statements = only_money(header.removeprefix("是否").rstrip("?？"))
    return statements if statements and statements[0].topic == "taxed" else []


def tax_basis(text: str, header: str = "") -> list[Statement]:
    """Read whether a price includes tax, from `net`, `excl.`, or a yes or no to the `header`."""
    if text.casefold() in _IS_GROSS:
        return [Statement("taxed", _IS_GROSS[text.casefold()], text)]
    doubt = [unclear(text, [Statement("taxed", value=True, words=text)])]
    try:
        is_yes = read_flag(text)
    except InputError:
        return only_money(text) or only_money(f"{text} tax") or only_money(f"tax {text}") or doubt
    if statements := said_by_yes(header):
        basis = statements[0]
        return [basis._replace(value=basis.value == is_yes), *statements[1:]]
    return doubt if is_yes else []


def pack_size(text: str) -> list[Statement]:
    """Read how many pieces a pack holds, from `10`, `10 pcs` or `box of 10`."""
    if count := regex(_COUNT).fullmatch(plain(text)):
        return [Statement("pack", read_count(count["count"]), text, is_emphatic=True)]
    return [
        statement._replace(is_emphatic=True) for statement in only_money(text) if statement.topic == "pack"
    ]


def price_unit(text: str, is_a_count: bool = False) -> list[Statement]:
    """Read what a price is for, or is in: `100 pcs`, `box of 10` or `万元`.

    A bare 100 is clear only if the header says that the cell `is_a_count`, as `Price per` does.
    """
    text = plain(text)
    if count := regex(_COUNT).fullmatch(text):
        per = Statement("per", read_count(count["count"]), text)
        return [per] if is_a_count or count["piece"] or per.value == 1 else [unclear(text, [per])]
    if pieces := price_words().trade_counts.get(text):
        return [Statement("per", Decimal(pieces), text)]
    if text == "M":
        return [metre_or_thousand(text)]
    if text.upper() == "MT":  # a metre in Italy and Turkey, and a metric ton elsewhere
        return [unclear(text, [Statement("measure", "m", text)], [Statement("measure", "t", text)])]
    if is_one_of("count_or_measure", text):
        return [unclear(text)]
    if is_one_of("piece", text):
        return [Statement("piece", value=None, words=text)]
    if text.casefold() in _IS_GROSS:
        return tax_basis(text)
    return _unit_in_words(text, is_a_count)


def _unit_in_words(text: str, is_a_count: bool) -> list[Statement]:
    """Read a price's unit that is no plain count, such as `EUR/100` or `box of 10`."""
    statements = only_money(f"({text})") or only_money(f"per {text}")
    if any(statement.topic == "pack" for statement in statements):
        return [*statements, Statement("per", PER_PACK, text)]
    if statements:
        return statements
    # A kit or a roll is one item.
    is_a_word = not is_a_count and not re.search(r"\d|[百千万]", text) and not read_money(text).statements
    return [] if is_a_word else [unclear(text)]


def note(text: str) -> list[Statement]:
    """Read a note, which may speak of anything."""
    statements = said_of_prices(text)
    if mentions("price", text):
        return statements
    return [
        unclear(text, [statement]) if _may_count_something_else(statement) else statement
        for statement in statements
    ]


def _may_count_something_else(statement: Statement) -> bool:
    """Return whether a count may not be the price's, as the 100 of "Motor parts per 100" may not."""
    return statement.topic == "per" and statement.has_subject and statement.value != 1


def description(text: str) -> list[Statement]:
    """Read an item's description as a note, if it may speak of the price."""
    return note(text) if regex(_MAY_SPEAK_OF_PRICE).search(text) else []
