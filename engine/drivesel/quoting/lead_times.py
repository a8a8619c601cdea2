"""Reads lead times as price lists and people state them, and gives them in calendar days."""

import math
import re
import unicodedata
from fractions import Fraction

from drivesel.core.errors import InputError, printable, quoted
from drivesel.core.text import tr

# The shortest and the longest time, in days.
LeadTime = tuple[int, int]

MAX_DAYS = 3650

_IN_STOCK = re.compile(
    r"(?:(?:in|ex|from|on)[ -]?)?stock(?: item)?|immediate(?:ly)?|same day|available"
    r"|有?现货(?:供应)?|有货|有?库存|当天|即日"
    r"|(?:ab|auf) lager|sofort|lagernd|pronta consegna|в наличии|со склада"
)
_HEDGES = re.compile(
    r"approx(?:imately|\.)?|about|around|within|up to|circa|\bca\.?|max\.?|\baro\b|after order"
    r"|大?约|左右|以?内|^[~≈≤<]"
)
# The words for each unit of time, and the calendar days in one.
_DAYS_IN = {
    r"(?:working|work|business) ?days?|wd|个?工作日|(?:arbeits|werk)tage?": Fraction(7, 5),
    r"(?:calendar )?days?|d|天|个?自然日|日|tage?|giorni|дней|дня|день": Fraction(1),
    r"weeks?|wks?|w|周|个?星期|wochen?|settimane|недел[ьия]": Fraction(7),
    r"months?|mos?|个?月|monate?|mesi|месяц(?:а|ев)?": Fraction(30),
}
_UNIT = "|".join(_DAYS_IN)
_COUNT = r"\d{1,4}(?:[.,]\d)?"
# One time, as in "4 weeks", or two, as in "4-6 weeks" and "10 days to 2 weeks".
_SPAN = re.compile(rf"(?:({_COUNT}) ?({_UNIT})? ?(?:[-–—~〜]|to|bis|至|到) ?)?({_COUNT}) ?({_UNIT})?\.?")
_ENGLISH = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_CHINESE = "一二三四五六七八九"


def read_lead_time(value: object) -> LeadTime:
    """Read the shortest and longest time in days. A month is 30 days, and five working days are a week.

    >>> [read_lead_time(typed) for typed in ("4-6 weeks", "现货", "10 working days", "约两周", 30)]
    [(28, 42), (0, 0), (14, 14), (14, 14), (30, 30)]
    """
    text = " ".join(unicodedata.normalize("NFKC", printable(value)).casefold().split())
    if _IN_STOCK.fullmatch(text):
        return 0, 0
    unhedged = _HEDGES.sub("", text).strip()
    if span := _SPAN.fullmatch(_in_digits(unhedged)):
        first, first_unit, last, last_unit = span.groups()
        shortest = _days(first or last, first_unit or last_unit)
        longest = _days(last, last_unit or first_unit)
        if shortest <= longest <= MAX_DAYS:
            return shortest, longest
    message = tr('{typed} is not a lead time such as 30, "4-6 weeks" or "in stock".')
    raise InputError(message.format(typed=quoted(value)))


def days_text(lead_time: LeadTime) -> str:
    """Write a lead time as "28–42", or as "30" if its two ends are the same."""
    return "–".join(dict.fromkeys(map(str, lead_time)))


def _days(count: str, unit: str | None) -> int:
    """Return the calendar days in so many of a unit, rounded up. A bare number counts days."""
    size = next(size for names, size in _DAYS_IN.items() if re.fullmatch(names, unit or "d"))
    return math.ceil(Fraction(count.replace(",", ".")) * size)


def _in_digits(text: str) -> str:
    """Replace the English and Chinese words for numbers with digits."""
    text = text.replace("两", "二").replace("半个月", "15天")
    text = re.sub(f"([{_CHINESE}])?十([{_CHINESE}])?", _chinese_tens, text)
    text = re.sub(f"[{_CHINESE}]+", _chinese_run, text)
    return re.sub(rf"\b({'|'.join(_ENGLISH)})\b", _english_number, text)


def _chinese_digit(character: str) -> int:
    return _CHINESE.index(character) + 1


def _chinese_tens(match: re.Match[str]) -> str:
    """Write 十 as 10, 十五 as 15 and 四十五 as 45."""
    tens = _chinese_digit(match[1]) if match[1] else 1
    ones = _chinese_digit(match[2]) if match[2] else 0
    return str(10 * tens + ones)


def _chinese_run(match: re.Match[str]) -> str:
    """Write 三 as 3, and 三四 as 3-4, since 三四周 is three or four weeks."""
    return "-".join(str(_chinese_digit(character)) for character in match[0])


def _english_number(match: re.Match[str]) -> str:
    return str(_ENGLISH.index(match[0]) + 1)
