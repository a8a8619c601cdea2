"""Judges each clause of a title, footnote or note to be a statement, a doubt or other text.

A statement is understood as a whole, and is applied. A doubt speaks of the prices and is only partly
understood, and becomes a question. Other text changes nothing.

Throughout, a clause's `phrases` are the statements that money.py finds in it, and its `rest` is the words
that they leave. In `Accessory prices per 100`, the phrase is `per 100` and the rest is `Accessory prices`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from drivesel.tabular.phrases.currency import has_an_amount
from drivesel.tabular.phrases.money import read_clause
from drivesel.tabular.phrases.pieces import read_count, together_or_each
from drivesel.tabular.phrases.statements import (
    SAYS_ALL,
    SAYS_UNLESS,
    SINGLES_OUT,
    Statement,
    clauses,
    other_words,
    unclear,
)
from drivesel.tabular.phrases.vocabulary import mentions, regex

_DATE_TOPICS = ("valid_from", "valid_to", "undated")
# A model's name: `R57`, `NMRV-040`.
_MODEL = re.compile(r"\b[A-Z]{1,6}-?\d{1,3}\b")
# The name of a series or a model: `WPA`, `R57`.
_SERIES = re.compile(r"(?<![A-Za-z])[A-Z]{1,5}(?:-?\d{1,3})?(?![A-Za-z])")
# Words in brackets, which may be left open: `(per 100)`.
_BRACKETED = re.compile(r"[(\[][^()\[\]]+(?:[)\]]|$)")
# These set out to name a currency or a unit, as `Prices in tugriks` does.
_UNKNOWN_UNIT = (
    r"^\W*{unit_label}\s*(?!{hanzi}{5})(?!{piece}{end})[^\s()]+\W*$"
    r"|\b(?:price[sd]|amounts|preise) (?:\w+ )?(?:in|per|je) (?!{no_currency})\w"
    r"|\(…\) +of \d|^1 ?= ?10+\b|{unnamed_money}"
)
# A number of pieces: `50 pcs`, `10台`.
_COUNTED = r"(?<![\dA-Za-z/.,-])(?P<count>[1-9]\d{0,5})[- ]?(?!items){piece}{end}(?! of)"
# A figure that may be a scale or a number of pieces: `100`, `dozen`, `millions`.
_ROUND_FIGURE = (
    r"(?<![\d/.,#-])\b(?P<count>10{2,6}|thousand|hundred|dozen)s?\b"
    r"(?! ?%|[-/.,]\d| +{letter})|\b(?:million|lakh|crore)s?\b(?! +{letter})"
)

# A clause that begins by naming a charge: `Freight costs`.
_COST_OF_A_CHARGE = r"^\W*(?:the |a )?{charge}\W*(?:{price}|costs?|charges?|fees?|费)"
# A clause whose one subject is a charge: `Packing`, but not "Packing and VAT".
_ABOUT_A_CHARGE = r"\W*(?:the |a )?{charge}(?! and\b|[及和])"


def said_of_prices(text: str) -> list[Statement]:
    """Return the statements and doubts about prices in words that may speak of anything.

    >>> texts = ("Prices per 100", "Price for 50 units and above", "Tel. 23125-000")
    >>> [[statement.topic for statement in said_of_prices(text)] for text in texts]
    [['per'], ['unclear'], []]
    """
    gives_way = bool(SAYS_UNLESS.search(text))
    statements = []
    follows_other_text = False
    for clause in clauses(text):
        judged = _judged(clause)
        # In `We accept USD, EUR` the second clause is no statement of its own.
        goes_on = follows_other_text and not mentions("price", clause)
        for statement in judged:
            is_weak = statement.is_weak or (goes_on and statement.topic == "currency")
            statements.append(statement._replace(gives_way=gives_way, is_weak=is_weak))
        if not judged or any(statement.is_weak for statement in judged):
            follows_other_text = follows_other_text or _speaks_of_other_money(clause)
    return statements


def _speaks_of_other_money(clause: str) -> bool:
    """Return whether a clause that says nothing sure of the prices still speaks of money or trade."""
    return mentions("other_matter", clause) or bool(read_clause(clause).statements)


@lru_cache(maxsize=4096)
def _judged(clause: str) -> tuple[Statement, ...]:
    """Return the statements and doubts of one clause. Other text has none."""
    phrases, rest = read_clause(clause)
    phrases = phrases + _doubts_about_the_rest(clause, rest, phrases)
    if not phrases or _is_other_text(clause, rest):
        return ()
    has_subject = mentions("goods", rest) or bool(other_words(regex("{companion}").sub(" ", rest)))
    is_limited = bool(SINGLES_OUT.search(rest) or _MODEL.search(rest))
    is_emphatic = bool(SAYS_ALL.search(clause))
    return tuple(
        statement._replace(has_subject=has_subject, is_limited=is_limited, is_emphatic=is_emphatic)
        for statement in _sure_and_doubtful(clause, rest, phrases)
    )


def _doubts_about_the_rest(clause: str, rest: str, phrases: Sequence[Statement]) -> list[Statement]:
    """Return a doubt if the words that no phrase accounts for may bear on the prices."""
    if any(statement.topic == "unclear" for statement in phrases):
        return []
    if mentions("price", clause) and not has_an_amount(rest):
        counted = regex(_COUNTED).search(rest)
        if counted and counted["count"] != "1":
            return [together_or_each(clause, read_count(counted["count"]))]
        without_names = regex(r"{numbered} ?\d+").sub(" ", rest)  # such as `Series 100`
        if figure := regex(_ROUND_FIGURE).search(without_names):
            if not figure["count"]:
                return [unclear(clause)]
            count = read_count(figure["count"])
            return [unclear(clause, [Statement("per", count, clause)], [Statement("scale", count, clause)])]
    return [unclear(clause)] if regex(_UNKNOWN_UNIT).search(rest) else []


def _is_other_text(clause: str, rest: str) -> bool:
    """Return whether the clause is about a bank, a freight charge, other prices or the like."""
    if regex(_COST_OF_A_CHARGE).match(clause):
        return True
    if mentions("other_prices", clause) and not SAYS_ALL.search(clause):
        return True
    if mentions("price", clause):
        return False
    is_a_charge = regex(_ABOUT_A_CHARGE).match(clause)
    return bool(is_a_charge) or mentions("other_matter", clause) or has_an_amount(rest)


def _unknown_words(rest: str) -> str:
    """Return the words that are not understood in what is left of a clause.

    What stands before the word for prices says whose they are, and is not unknown.
    """
    if price := regex("{price}").search(rest):
        rest = rest[price.start() :]
    rest = regex("{companion}").sub(" ", rest)
    # In a sentence that is all capitals, every short word would pass for a series.
    if not rest.isupper() or len(other_words(rest).split()) == 1:
        rest = _SERIES.sub(" ", rest)
    return other_words(regex("{price}").sub(" ", other_words(rest)))


def _stands_in_brackets(statement: Statement, clause: str) -> bool:
    """Return whether brackets set a statement apart as a whole, as in `Worm gears (prices per 100)`."""
    return any(
        statement.words in group and not _unknown_words(read_clause(group).rest)
        for group in _BRACKETED.findall(clause)
    )


def _may_scale_something_else(statement: Statement, clause: str, rest: str) -> bool:
    """Return whether a statement is a scale that may not be that of the prices.

    `Gearboxes (万元)` speaks of these prices, but `Sales (million EUR)` need not.
    """
    if statement.topic != "scale" or statement.value == 1:
        return False
    if mentions("offer", clause) or mentions("unit_label", clause):
        return False
    return _names_more_than_goods(rest)


def _names_more_than_goods(rest: str) -> bool:
    """Return whether some words say more than which goods, series or year they are about."""
    without_goods = regex(r"{goods}|(?:19|20)\d\d年?").sub(" ", rest)
    return bool(other_words(_SERIES.sub(" ", without_goods)))


def _changes_a_figure(statement: Statement) -> bool:
    if statement.topic in ("scale", "per", "min_quantity"):
        return statement.value != 1
    return statement.topic == "taxed" and statement.value


def _sure_and_doubtful(clause: str, rest: str, phrases: Sequence[Statement]) -> list[Statement]:
    """Keep what is sure, drop what is about something else, and make one doubt of the remainder."""
    names_prices = mentions("price", clause)
    is_hedged = mentions("hedge", rest)
    is_rest_understood = not is_hedged and not _unknown_words(rest)
    sure = []
    doubtful = []
    for statement in phrases:
        if statement.topic == "unclear":
            if _speaks_of_these_prices(statement, clause, is_rest_understood):
                sure.append(statement)
        elif statement.topic == "min_quantity" and not names_prices:
            if not _names_more_than_goods(rest):
                doubtful.append(statement)
        elif _may_scale_something_else(statement, clause, rest):
            doubtful.append(statement)
        elif is_rest_understood or _stands_in_brackets(statement, clause):
            sure.append(statement)
        elif _changes_a_figure(statement):
            doubtful.append(statement)
        elif names_prices and not is_hedged:
            sure.append(statement)
        else:
            sure += _with_unknown_words(statement, clause)
    return sure + _one_doubt(clause, doubtful, phrases)


def _speaks_of_these_prices(doubt: Statement, clause: str, is_rest_understood: bool) -> bool:
    """Return whether a doubt is about this list's prices, and so must be asked."""
    if mentions("price", clause):
        return True
    topics = {statement.topic for reading in doubt.readings for statement in reading}
    if "taxed" in topics:  # `VAT invoices can be issued`
        return not other_words(read_clause(clause).rest)
    is_plainly_of_prices = not topics or bool(topics & {"min_quantity", "factor"})
    return is_rest_understood or is_plainly_of_prices or mentions("offer", clause)


def _with_unknown_words(statement: Statement, clause: str) -> list[Statement]:
    """Weigh a phrase that changes no figure, in a clause that may be about something else.

    It is kept, made weak or dropped.
    """
    if statement.topic in _DATE_TOPICS:
        return [statement] if mentions("offer", clause) or mentions("firm", clause) else []
    if statement.topic == "currency":
        return [unclear(clause, [statement])._replace(is_weak=True)]
    if statement.topic in ("pack", "measure"):
        return [statement]
    return [statement._replace(is_weak=True)]


def _one_doubt(clause: str, doubtful: Sequence[Statement], phrases: Sequence[Statement]) -> list[Statement]:
    """Join the doubtful statements of a clause into one doubt, whose reading is that they all hold."""
    if not doubtful:
        return []
    topics = {statement.topic for statement in doubtful}
    has_currency = any(statement.topic == "currency" for statement in phrases)
    if topics == {"scale"} and not has_currency and not mentions("price", clause):
        return []  # `Employees (thousands)`
    # A scale brings its currency along, and a tax basis its rate.
    along = [
        statement
        for statement in phrases
        if statement.topic in ("currency", "tax_rate")
        and any(statement.words == other.words for other in doubtful)
    ]
    is_weak = topics == {"taxed"} and not mentions("price", clause)
    return [unclear(clause, [*doubtful, *along])._replace(is_weak=is_weak)]
