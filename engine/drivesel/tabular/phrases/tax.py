"""Reads the phrases that say whether prices include tax, and at what rate.

The *basis* is whether they include it.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from drivesel.tabular.phrases.statements import Parsed, Statement, unclear
from drivesel.tabular.phrases.vocabulary import regex

# A rate: `19%`, `(7,7 %)`, `13个点`.
_RATE = r"\(?(?P<rate>\d\d?(?:[.,]\d{1,4})?)\s*(?:%|个点)\)?"
# The basis before the word for tax: `excl.`, `including`, `不含`.
_BASIS_BEFORE = r"(?P<without>{without_before_tax})|{with_before_tax}"
# The basis after the word for tax: `is extra`, `at 20% included`.
_BASIS_AFTER = (
    rf"[-\s:]*(?:(?:at|of|@|rate)\s*)?(?:{_RATE})?[-\s:]*(?:is |are |ist |will be |to be )?"
    r"(?:(?P<without>{without_after_tax})|{with_after_tax})(?!\w)"
)
# Chinese and Japanese run on without a space, as in 税前 and 税込.
_BASIS_RIGHT_AFTER = r"(?P<without>前|另[计算加付]|抜|別)|后|合计|込"
# The rate after or before the phrase, as in "VAT at 20%" and "13%的增值税".
_RATE_AFTER = rf"[-\s:]*(?:(?:at|of|@|rate|is|为)[\s:]*)*{_RATE}"
_RATE_BEFORE = rf"{_RATE}\s*的?$"
# What may stand between the basis and the tax and leave them one phrase: `19%`, `the`, `gesetzl.`.
_FILLER = rf"{_RATE}|[-\s()]|gesetzl\w*\.?|der|the|any"
# French lists write `TTC` for with tax, and `HT` for without.
_FRENCH = re.compile(r"(?<![A-Za-z])(?:(?P<with>TTC)|HT)(?![A-Za-z\d-])(?! \d)")
# How far back a word such as `including` may stand.
_REACH = 60


class _TaxPhrase(NamedTuple):
    """Holds where a phrase about tax stands in its clause, and what basis it gives."""

    # None if it names a tax, and does not say whether the prices include it.
    taxed: bool | None
    start: int
    end: int
    # Other words inside the phrase, such as "packing and" in `including packing and VAT`.
    unread: str = ""


def read_tax(clause: str) -> Parsed:
    """Return the tax basis and rate that a clause states.

    >>> [[s.value for s in read_tax(c)[0]] for c in ("含13%增值税", "incl. oil, not VAT", "VAT No. 12")]
    [[True, Decimal('0.13')], [False], []]
    """
    statements: list[Statement] = []
    rest = ""
    read_up_to = 0
    for tax in regex("{tax}").finditer(clause):
        if tax.start() < read_up_to or _is_a_firms_number(tax):
            continue
        phrase = _with_its_basis(tax, read_up_to)
        phrase = _with_its_rate(clause, phrase, read_up_to)
        statements += _statements(clause, phrase)
        rest += f"{clause[read_up_to : phrase.start]} {phrase.unread} "
        read_up_to = phrase.end
    implied, rest = _without_a_word_for_tax(clause, rest + clause[read_up_to:])
    return Parsed(statements + implied, rest)


def _is_a_firms_number(tax: re.Match[str]) -> bool:
    """Return whether the word for tax begins a registration number, as in `VAT No. 12`."""
    names_a_number = regex(r"[-.\s]*{tax_number}").match(tax.string, tax.end())
    return bool(names_a_number) and not regex(_BASIS_AFTER).match(tax.string, tax.end())


def _with_its_basis(tax: re.Match[str], read_up_to: int) -> _TaxPhrase:
    """Return the phrase made of a word for tax and the word that gives its basis.

    A word just before the tax decides; then one just after; then the nearest further back.
    """
    clause = tax.string
    earlier = list(regex(_BASIS_BEFORE).finditer(clause, max(read_up_to, tax.start() - _REACH), tax.start()))
    before = earlier[-1] if earlier else None
    between = clause[before.end() : tax.start()] if before else ""
    is_just_before = before is not None and not regex(_FILLER).sub("", between)
    after = regex(_BASIS_RIGHT_AFTER).match(clause, tax.end()) or regex(_BASIS_AFTER).match(clause, tax.end())
    if after and not is_just_before:
        return _TaxPhrase(not after["without"], tax.start(), after.end())
    if before:
        unread = "" if is_just_before else regex(_RATE).sub(" ", between)
        return _TaxPhrase(not before["without"], before.start(), tax.end(), unread)
    return _TaxPhrase(taxed=None, start=tax.start(), end=tax.end())


def _with_its_rate(clause: str, phrase: _TaxPhrase, read_up_to: int) -> _TaxPhrase:
    """Extend a phrase over a rate that stands just after it or just before it."""
    if rate := regex(_RATE_AFTER).match(clause, phrase.end):
        return phrase._replace(end=rate.end())
    if rate := regex(_RATE_BEFORE).search(clause[read_up_to : phrase.start]):
        return phrase._replace(start=read_up_to + rate.start())
    return phrase


def _statements(clause: str, phrase: _TaxPhrase) -> list[Statement]:
    """Return a phrase's basis and rate. One that gives neither is a weak doubt."""
    words = clause[phrase.start : phrase.end].strip(" .")
    statements = []
    if phrase.taxed is not None:
        statements.append(Statement("taxed", phrase.taxed, words))
    # In `incl. 5% discount and 19% VAT`, the rate is the one nearest the tax.
    if rates := regex(_RATE).findall(words):
        statements.append(Statement("tax_rate", Decimal(rates[-1].replace(",", ".")) / 100, words))
    if statements:
        return statements
    return [unclear(clause, [Statement("taxed", value=True, words=words)])._replace(is_weak=True)]


def _without_a_word_for_tax(clause: str, rest: str) -> Parsed:
    """Read the phrases that give a basis and name no tax: `TTC`, `HT` and `gross prices`."""
    statements = []
    french = _FRENCH.search(rest)
    if french and (french["with"] or re.search(r"pri[cx]|€|EUR", clause, re.I)):
        statements.append(Statement("taxed", bool(french["with"]), french[0]))
        rest = rest.replace(french[0], " ")
    if gross := regex("{gross}").search(rest):
        statements.append(Statement("taxed", value=True, words=gross[0]))
        rest = rest.replace(gross[0], " ")
    return Parsed(statements, rest)
