"""Makes regular expressions from the words of kb/price-words.toml, each on first use.

An *entry* is a named list of words there, such as `piece`. A pattern names one in braces: `{piece}`. That is
why the patterns of this package join f-strings to plain strings, whose braces are left for `regex`.
"""

import re
from collections.abc import Iterable
from functools import cache

from drivesel.core.currencies import WRITTEN
from drivesel.knowledge.price_words import price_words

# The name of an entry in a template: `{piece}`.
_ENTRY = re.compile(r"\{([a-z_]+)\}")


@cache
def scale_powers() -> dict[str, int]:
    """Return the power of ten that each word of scale stands for."""
    return {word: power for power, words in price_words().scales.items() for word in words}


def _as_patterns(words: Iterable[str]) -> tuple[str, ...]:
    """Escape plain words. The longest come first, so that `十万` is not taken for `万`."""
    return tuple(re.escape(word) for word in sorted(words, key=len, reverse=True))


@cache
def _entries() -> dict[str, tuple[str, ...]]:
    """Return the patterns of each entry, by the entry's name."""
    vocabulary = price_words()
    return vocabulary.words | {
        "currency_name": _as_patterns(WRITTEN),
        "scale_word": _as_patterns(scale_powers()),
        "count_word": _as_patterns(vocabulary.counts),
        "measure": tuple(name for names in vocabulary.measures.values() for name in names),
        "month": tuple(vocabulary.months.values()),
    }


def _expanded(template: str) -> str:
    """Replace each `{name}` by that entry's patterns, which may name other entries in turn."""
    return _ENTRY.sub(lambda entry: "(?:" + _expanded("|".join(_entries()[entry[1]])) + ")", template)


@cache
def regex(template: str) -> re.Pattern[str]:
    """Compile a pattern in which `{name}` stands for any word of that entry, and case does not count.

    >>> bool(regex(r"\\d+ {piece}").fullmatch("10 PCS"))
    True
    """
    return re.compile(_expanded(template), re.I)


def mentions(entry: str, text: str) -> bool:
    """Return whether a word of the entry is anywhere in the text."""
    return regex("{" + entry + "}").search(text) is not None


def is_one_of(entry: str, text: str) -> bool:
    """Return whether the whole text is a word of the entry."""
    return regex("{" + entry + "}").fullmatch(text) is not None
