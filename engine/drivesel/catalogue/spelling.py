"""Compares names that people spell in different ways, without ever taking one number for another."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_DASHES = re.compile("[\u2010-\u2015\u2212\u2e3a\u2e3b]")
_UNSEEN = re.compile("[\\s\x00-\x1f\u00ad\u200b-\u200f\u2060\ufeff]+")
_TIMES_SIGNS_AND_HYPHENS = str.maketrans("×✕*х", "xxxx", "-_")
_NUMBER = re.compile(r"\d+")
# A dash after a space and before a digit is a minus sign, as in "Oil -20 °C".
_SIGNED_NUMBER = re.compile(r"(?:(?<!\S)-)?\d+")
_STANDARD_AT_THE_END = re.compile(
    r"(?P<name>.*\S) (?P<standard>(?:jb|gb|iso|din|iec|gost)(?:/?[tz])? ?\d{3,}(?:\.\d+)?)(?:[-:]\d{2,4})?",
    re.IGNORECASE,
)


def plain_characters(text: str) -> str:
    """Return the text with one kind of dash and no full-width forms."""
    if text.isascii():
        return text
    return _DASHES.sub("-", unicodedata.normalize("NFKC", text))


def fold(text: str) -> str:
    """Return the text as the catalogue looks it up: plain characters, with no case and no spaces.

    >>> fold("Ｄ 075 Ⅰ A 7.5–G")
    'd075ia7.5-g'
    """
    return _UNSEEN.sub("", plain_characters(text)).casefold()


@lru_cache(maxsize=8192)
def loose(name: str) -> str:
    """Return the key under which a price is filed. The database stores it, so a change needs a migration.

    Names with one key are only candidates for each other: `best_matches` has the last word.

    >>> loose("PB2R-3×1/6") == loose("pb2r 3 x 1/6")
    True
    """
    return fold(name).translate(_TIMES_SIGNS_AND_HYPHENS)


def spelt_alike(first: str, second: str) -> bool:
    """Tell whether two names differ only in case, and in spaces that neither join nor split a number.

    >>> spelt_alike("K1 10", "k1  10"), spelt_alike("K1 10", "K11 0")
    (True, False)
    """
    if first == second:
        return True
    return fold(first) == fold(second) and _same_numbers(_NUMBER, first, second)


def loosely_alike(first: str, second: str) -> bool:
    """Tell whether two names hold the same letters and numbers, whatever their hyphens and times signs.

    >>> loosely_alike("GMWB-1", "gmwb 1"), loosely_alike("VX1-5", "VX15"), loosely_alike("Oil -20", "Oil 20")
    (True, False, False)
    """
    if spelt_alike(first, second):
        return True
    return loose(first) == loose(second) and _same_numbers(_SIGNED_NUMBER, first, second)


def _same_numbers(number: re.Pattern[str], first: str, second: str) -> bool:
    return number.findall(plain_characters(first)) == number.findall(plain_characters(second))


def best_matches(typed: str, names: Iterable[str]) -> list[str]:
    """Return the names that are spelt like `typed`, or failing those, the ones that are loosely like it."""
    names = list(names)
    alike = [name for name in names if spelt_alike(typed, name)]
    return alike or [name for name in names if loosely_alike(typed, name)]


def without_standard(designation: str) -> list[str]:
    """Return a unit's designation without the year of its standard, and without the standard.

    Only a catalogue unit may be shortened so. In "Motor flange IEC 100" the number is the size.

    >>> without_standard("P0R-6 JB/T 6952-93"), without_standard("GMWB-1")
    (['P0R-6 JB/T 6952', 'P0R-6'], [])
    """
    match = _STANDARD_AT_THE_END.fullmatch(" ".join(plain_characters(designation).split()))
    if not match:
        return []
    return [f"{match['name']} {match['standard']}", match["name"]]
