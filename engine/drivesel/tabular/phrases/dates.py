"""Reads dates as people write them, and the phrases that say how long prices hold."""

import calendar
import re
from collections.abc import Iterable, Sequence
from datetime import date

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.knowledge.price_words import price_words
from drivesel.tabular.phrases.statements import Parsed, Statement, other_words, unclear
from drivesel.tabular.phrases.vocabulary import mentions, regex

_MONTH = r"({month}[^\W\d]*\.?)"
_DAY = r"(\d\d?)(?:st|nd|rd|th|\.)?"
_YEAR = r"(\d{4})"
# The year, month and day, and any time: `2025-03-31`, `2025年3月31日`.
_YEAR_FIRST = r"(\d{4})\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)\s*[日号]?(?:[ T]\d\d?:\d\d\S*)?"
# The day and month in either order, the sign between them, and the year: `31.03.2025`, `3/31/2025`.
_YEAR_LAST = r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?: \d\d?:\d\d\S*(?: [AP]M)?)?"
# A day before the name of its month: `31st of March 2025`.
_DAY_MONTH = rf"{_DAY}[-\s]*(?:of )?{_MONTH}[-,\s]*{_YEAR}"
# A day after the name of its month: `March 31, 2025`.
_MONTH_DAY = rf"{_MONTH}[-\s]*{_DAY}[-,\s]+{_YEAR}"
# Eight digits: `20250331`.
_PACKED = r"(\d{4})(\d\d)(\d\d)"
# A month of a year, in three forms: `March 2025`, `2025-03`, `03/2025`.
_WHOLE_MONTH = rf"{_MONTH}\s*{_YEAR}|{_YEAR}[-/.年](\d\d?)月?底?|(\d\d?)[/.]{_YEAR}"
# A year alone: `2025`, `2025年底`.
_WHOLE_YEAR = r"(20\d\d)(?:年[底末]?)?"
_FORMS = (_YEAR_FIRST, _YEAR_LAST, _DAY_MONTH, _MONTH_DAY, _PACKED, _WHOLE_MONTH, _WHOLE_YEAR)
# Any of those in a sentence. Joining them renumbers their groups, so the back-reference is spelt out.
_ANY_DATE = r"(?<![\d./])(?:" + "|".join(_FORMS).replace(r"\2", "[-/.]") + r")(?![./]?\d)"
# The place before a span of days, which needs no word such as "valid": "2025-01-01 to 2025-06-30".
_TWO_DAYS = r"(?=(\d+[-/.年]\d+[-/.月]\d+日?)\s*(?:[-–—~至]|to|bis)\s*\d+[-/.年]\d+[-/.月]\d)"
# After a word such as "valid", a length of time or what looks like a date: `for 30 days`, `until 31/12`.
_PERIOD = r".{0,24}?(?:{period}|\b20\d\d\b|\d+[./]\d+(?:[./]\d+)?)"


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Return whether dates such as `31/03/2025` put the day first; None if they show no order, or both."""
    is_day_first = False
    is_month_first = False
    for text in texts:
        if match := regex(_YEAR_LAST).fullmatch(text):
            first, sign, second, _year = match.groups()
            is_day_first |= int(first) > 12 or sign == "."
            is_month_first |= int(second) > 12
    return is_day_first if is_day_first != is_month_first else None


def _month_number(name: str) -> int:
    return next(number for number, start in price_words().months.items() if regex(start).match(name))


def _year_month_day(text: str, day_first: bool | None) -> tuple[str | int, ...]:
    """Return a date's year, month and day, or an empty tuple if the text is no date."""
    if match := regex(_YEAR_FIRST).fullmatch(text) or regex(_PACKED).fullmatch(text):
        return match.groups()
    if match := regex(_YEAR_LAST).fullmatch(text):
        first, _sign, second, year = match.groups()
        if day_first is None and int(first) != int(second):
            message = tr("{cell} does not show which is the day and which the month; write it as 2025-03-31.")
            raise InputError(message.format(cell=quoted(text)))
        return (year, second, first) if day_first else (year, first, second)
    if match := regex(_DAY_MONTH).fullmatch(text):
        day, month_name, year = match.groups()
        return year, _month_number(month_name), day
    if match := regex(_MONTH_DAY).fullmatch(text):
        month_name, day, year = match.groups()
        return year, _month_number(month_name), day
    return ()


def read_date(text: str, day_first: bool | None = None) -> date:
    """Read one day. `day_first` settles `01/03/2025`.

    >>> read_date("2025年3月1日") == read_date("March 1st, 2025") == read_date("1. März 2025")
    True
    """
    parts = _year_month_day(text, day_first)
    try:
        year, month, day = map(int, parts)
        return date(year, month, day)
    except ValueError:
        raise InputError(tr("{cell} is not a date such as 2025-03-31.").format(cell=quoted(text))) from None


def _first_and_last_day(text: str, day_first: bool | None) -> tuple[date, date]:
    """Return the first and last day of a year, a month or a single date."""
    if match := regex(_WHOLE_YEAR).fullmatch(text):
        return date(int(match[1]), 1, 1), date(int(match[1]), 12, 31)
    if match := regex(_WHOLE_MONTH).fullmatch(text):
        name, year_after_name, leading_year, trailing_month, leading_month, trailing_year = match.groups()
        year = int(year_after_name or leading_year or trailing_year)
        month = _month_number(name) if name else int(trailing_month or leading_month)
        _weekday, days_in_month = calendar.monthrange(year, month)
        return date(year, month, 1), date(year, month, days_in_month)
    day = read_date(text, day_first)
    return day, day


def _without_dates(words: str) -> str:
    """Take out the dates, and the words that go with them, such as `valid` and `until`."""
    for template in ("{validity}", _ANY_DATE, "{last_day}", "{first_day}", "{date_link}"):
        words = regex(template).sub(" ", words)
    return words


def _belongs_to_cue(day: re.Match[str], cue: re.Match[str]) -> bool:
    """Return whether a date is one that the `cue`, a word such as "valid", speaks of.

    A year alone must follow the cue. It does not in "Price list 2025 valid…" or "effective length 2050".
    """
    if not regex(_WHOLE_YEAR).fullmatch(day[0]):
        return True
    between = day.string[cue.start() : day.start()]
    return day.start() >= cue.start() and not other_words(_without_dates(between))


def read_validity(clause: str) -> Parsed:
    """Return what a clause says of the first and the last day on which prices hold.

    >>> [(s.topic, str(s.value)) for s in read_validity("有效期：2025年1月1日至2025年6月")[0]]
    [('valid_from', '2025-01-01'), ('valid_to', '2025-06-30')]
    """
    cue = regex("{validity}").search(clause) or regex(_TWO_DAYS).search(clause)
    if not cue or mentions("dated_but_no_price", clause[: cue.start()]):
        return Parsed([], clause)
    days = [day for day in regex(_ANY_DATE).finditer(clause) if _belongs_to_cue(day, cue)][-2:]
    # 执行 ("in force") is too common a word to count without a date.
    period = None if cue[0] == "执行" else regex(_PERIOD).match(clause, cue.end())
    # In "Date 2025-03-01 valid for 30 days", the date is not the last day.
    if period and all(day.end() <= cue.start() for day in days):
        words = clause[cue.start() : period.end()]
        return Parsed([Statement("undated", value=None, words=words)], clause.replace(words, " "))
    if not days:
        return Parsed([], clause)
    start = min(cue.start(), days[0].start())
    end = max(cue.end(), days[-1].end())
    if clause[:start].endswith(("自", "从")):
        start -= 1
    if clause[end:].startswith(("止", "起")):
        end += 1
    words = clause[start:end]
    rest = f"{clause[:start]} {_without_dates(words)}{clause[end:]}"
    return Parsed(_stated_or_unclear(words, [day[0].strip() for day in days]), rest)


def _stated_or_unclear(words: str, days: Sequence[str]) -> list[Statement]:
    """Return the validity that the days give, or a doubt with a reading for each order of day and month."""
    if statements := _validity(words, days, day_comes_first(days)):
        return statements
    readings = [_validity(words, days, day_first) for day_first in (True, False)]
    return [unclear(words, *filter(None, readings))]


def _validity(words: str, days: Sequence[str], day_first: bool | None) -> list[Statement]:
    """Return the first day, the last day or both. Return nothing where the days cannot be read."""
    try:
        spans = [_first_and_last_day(day, day_first) for day in days]
    except ValueError:
        return []
    first_day, _ = spans[0]
    _, last_day = spans[-1]
    first = Statement("valid_from", first_day, words)
    last = Statement("valid_to", last_day, words)
    if len(spans) == 2:
        return [first, last]
    if re.search(r"\d", regex(_ANY_DATE).sub("", words)):  # "from 1 January to 30 June 2025"
        return []
    if mentions("last_day", words):
        return [last]
    if mentions("first_day", words):
        return [first]
    # With no word such as "from" or "until", one day is the last, and a month or a year is the whole span.
    return [last] if first_day == last_day else [first, last]
