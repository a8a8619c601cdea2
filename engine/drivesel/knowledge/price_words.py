"""Reads kb/price-words.toml: the words in which price lists speak of their prices."""

import re

from pydantic import field_validator

from drivesel.core.errors import InputError, quoted
from drivesel.core.schema import Entry
from drivesel.core.text import tr
from drivesel.knowledge.loading import kb_file

Patterns = dict[str, tuple[str, ...]]


class PriceWords(Entry):
    """Holds the whole of kb/price-words.toml, whose comments explain each list."""

    scales: dict[int, tuple[str, ...]]
    scale_letters: dict[str, int]
    counts: dict[str, int]
    trade_counts: dict[str, int]
    measures: Patterns
    words: Patterns
    months: dict[int, str]
    headers: dict[str, tuple[str, ...]]
    fallback_headers: dict[str, tuple[str, ...]]
    kinds: dict[str, tuple[str, ...]]

    @field_validator("words", "measures")
    @classmethod
    def _well_formed(cls, entries: Patterns) -> Patterns:
        """Refuse an empty pattern, or unpaired brackets. Compiling every pattern would slow each import."""
        for patterns in entries.values():
            for pattern in patterns:
                # An escaped bracket, or one in a character class, does not count.
                bare = re.sub(r"\\.|\[(?:\\.|[^\]])+\]", "", pattern)
                if not pattern or bare.count("(") != bare.count(")"):
                    message = tr("{pattern} is empty, or its brackets do not pair.")
                    raise InputError(message.format(pattern=quoted(pattern)))
        return entries


price_words = kb_file("price-words", PriceWords)
