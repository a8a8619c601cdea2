"""Finds the pages of a maker's PDF that hold ratings.

A *topic* is a torque, power, speed or ratio. A quick *survey* of each page's plain text finds the topics that
it mentions. Only the pages that mention the right ones have their tables read, to see whether the headers
name them.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from drivesel.catalogue.columns import file_columns
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.tabular import limits
from drivesel.tabular.headers import Headers
from drivesel.tabular.phrases.units import dimensions, find_units
from drivesel.tabular.sources.pdf.document import SCAN, open_pdf
from drivesel.tabular.sources.pdf.pages import page_numbers, table_words
from drivesel.tabular.sources.pdf.text import is_figure

# The likeliest first. Beside tables of torques and ratios, the others are of motors, flanges or heat.
_KINDS_OF_TABLE = ({"torque", "ratio"}, {"torque", "speed"}, {"power", "ratio"}, {"power", "speed"})
# A page with fewer figures than this, in lines that are mostly figures, holds no table.
_FEWEST_FIGURES = 4
# No more of a page's lines of words are searched for its topics. It bounds the time for one page.
_MOST_LINES = 400
_LETTER = re.compile(r"[^\W\d]")
_NOT_FOUND = tr(
    "has no page with a table whose headers name a torque or power and a ratio or speed. "
    "Name the pages that hold the ratings, as in 11-16."
)


@cache
def _headers() -> Headers:
    return Headers(list(file_columns().values()))


def _codes_among(texts: Sequence[str]) -> re.Pattern[str]:
    """Return a pattern for what only looks like a column's symbol.

    Among M1, M2 and M3 on a drawing, M2 is no torque; nor is a code of two capitals, such as MA.
    """
    numbered_letters = set(re.findall(r"\b([A-Za-z])3\b", " ".join(texts)))
    codes = ["[A-Z]{2}", *(rf"{letter}\d" for letter in numbered_letters)]
    return re.compile(r"\b(?:" + "|".join(codes) + r")\b")


def _topics(texts: Sequence[str]) -> set[str]:
    """Return which of `torque`, `power`, `speed` and `ratio` some words speak of."""
    topics = set()
    codes = _codes_among(texts)
    for text in dict.fromkeys(texts):
        columns, _ = _headers().named_in(codes.sub(" ", text))
        for column in columns:
            topics.add("ratio" if column.key == "ratio" else column.dimension)
        # `named_in` passes over single letters.
        if "i" in text.split():
            topics.add("ratio")
        if any("torque" in dimensions(mention.unit) for mention in find_units(text)):
            topics.add("torque")
    return {"torque", "power", "speed", "ratio"} & topics


def _has_figures(lines: Iterable[str]) -> bool:
    """Return whether a page has lines that are mostly figures."""
    count = 0
    for line in lines:
        words = line.split()
        figures = sum(map(is_figure, words))
        if 2 * figures >= len(words):
            count += figures
    return count >= _FEWEST_FIGURES


@lru_cache(maxsize=1)
def _survey(content: bytes) -> dict[int, set[str]]:
    """Return the topics of each page that has figures, by its number. Refuse a file that is mostly scans.

    This takes a small part of the time that reading the pages' tables would.
    """
    topics = {}
    with open_pdf(content) as document:
        numbers = range(1, document.page_count + 1)
        for number in numbers:
            lines = document.text(number).splitlines()
            if _has_figures(lines):
                with_words = [line for line in lines if _LETTER.search(line)]
                topics[number] = _topics(with_words[:_MOST_LINES])
        if not topics and 2 * sum(map(document.is_scan, numbers)) >= len(numbers):
            raise InputError(SCAN)
    return topics


def _pages_mentioning(survey: dict[int, set[str]], wanted: set[str]) -> list[int]:
    """Return the pages whose text speaks of all these topics, but no more than one import may read."""
    return [number for number, topics in survey.items() if wanted <= topics][: limits.MAX_PAGES_READ]


def _pages_headed(content: bytes, survey: dict[int, set[str]], wanted: set[str]) -> list[int]:
    """Return the pages whose tables are headed by these topics. A table may go on over wordless pages."""
    pages: list[int] = []
    likely = _pages_mentioning(survey, wanted)
    while likely and len(pages) <= limits.MAX_PAGES_READ:
        headed = [number for number, words in table_words(content, likely) if wanted <= _topics(words)]
        pages += headed
        # Try each next page that was passed over, since it may take its header from this one.
        likely = [
            number + 1 for number in headed if number + 1 in survey and not wanted <= survey[number + 1]
        ]
    return sorted(pages)


def likely_pages(content: bytes) -> list[int]:
    """Return the pages that `pages_with_ratings` will read first. Refuse a scan or a locked file."""
    survey = _survey(content)
    for wanted in _KINDS_OF_TABLE:
        if pages := _pages_mentioning(survey, wanted):
            return pages
    return []


def pages_with_ratings(content: bytes) -> list[int]:
    """Return the pages that hold the likeliest kind of rating table which the file has."""
    survey = _survey(content)
    for wanted in _KINDS_OF_TABLE:
        if pages := _pages_headed(content, survey, wanted):
            return pages
    return []


def chosen_pages(content: bytes, typed: str | None) -> list[int]:
    """Return the pages that the user names, or else those that hold ratings."""
    if typed and typed.strip():
        return page_numbers(typed)
    if pages := pages_with_ratings(content):
        return pages
    raise InputError(_NOT_FOUND, "pages")
