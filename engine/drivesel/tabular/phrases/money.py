"""Finds every phrase about prices in words that are known to speak of them, such as a price's header.

A title or a note may speak of anything, and is judged by sentences.py.
"""

from functools import lru_cache

from drivesel.tabular.phrases.changes import read_change
from drivesel.tabular.phrases.currency import read_currency_and_scale
from drivesel.tabular.phrases.dates import read_validity
from drivesel.tabular.phrases.pieces import read_pack_size, read_per, read_quantity_break
from drivesel.tabular.phrases.statements import SAYS_UNLESS, Parsed, Statement, clauses, other_words
from drivesel.tabular.phrases.tax import read_tax

# Each takes its phrases out before the next looks, so that the 100 of `per 100 EUR` is no amount.
_READERS = (read_validity, read_tax, read_quantity_break, read_pack_size, read_per, read_currency_and_scale)


@lru_cache(maxsize=4096)
def read_clause(clause: str) -> Parsed:
    """Return what one clause says about prices. The result is cached and shared: do not change it."""
    statements: list[Statement] = []
    rest = clause
    for read in _READERS:
        new_statements, rest = read(rest)
        statements += new_statements
    return Parsed(statements + read_change(clause, rest), rest)


def read_money(text: str) -> Parsed:
    """Return what some words say about prices, and the words that are left.

    >>> [(s.topic, s.value) for s in read_money("单价（万元/百件，不含税）").statements]
    [('per', Decimal('100')), ('currency', ('CNY',)), ('scale', Decimal('10000')), ('taxed', False)]
    >>> read_money("Minimum order 1000 EUR").statements
    []
    """
    by_clause = [read_clause(clause) for clause in clauses(text)]
    gives_way = bool(SAYS_UNLESS.search(text))
    statements = [
        statement._replace(gives_way=gives_way) for parsed in by_clause for statement in parsed.statements
    ]
    return Parsed(statements, " ".join(parsed.rest for parsed in by_clause))


def only_money(text: str) -> list[Statement]:
    """Return the statements of words that say nothing else, as `EUR/100` does. Other words give none."""
    statements, rest = read_money(text)
    is_unclear = any(statement.topic == "unclear" for statement in statements)
    return [] if is_unclear or other_words(rest) else statements
