"""Declares and reads the values that quotations, prices and parties hold, beyond those of `core.fields`."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, fields, is_dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from drivesel.core.errors import InputError, printable, quoted
from drivesel.core.fields import NUMBER_SCHEMA, TEXT_SCHEMA, Custom, Field, Fields, Schema
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES, Text, tr
from drivesel.quoting.lead_times import MAX_DAYS, days_text
from drivesel.quoting.money import decimals, exact_text, percent_text, split_number, trimmed

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

# Turns what was typed into a field's value, or raises InputError.
Reader = Callable[[object], object]

MAX_NAME = 200
MAX_TEXT = 4000
MAX_QUANTITY = 10**7
REQUIRED = tr("is required.")

_PERCENTAGES = ("discount", "tax_rate", "discount_ceiling")
_AMOUNTS = ("unit_price", "discount_amount", "cost")

_PIECE_WORDS = ("", "pcs", "台", "件", "套", "个")
_DAYS_IN = {
    **dict.fromkeys(("", "d", "day", "days", "天", "日"), 1),
    **dict.fromkeys(("week", "weeks", "wk", "周"), 7),
}
_BROKEN_CHARACTER = re.compile("[\ud800-\udfff\ufffe\uffff]")
_CONTROL_BUT_NEWLINE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z|[+-]\d\d:\d\d)?$")
_YEAR_FIRST = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y年%m月%d日")
_YEAR_LAST = ("%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y")
_NAMED_MONTH = ("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y")


@dataclass(frozen=True)
class Name(Field):
    """A name is a field that holds one line of text."""

    kind = "name"

    def _read(self, value: object) -> str:
        return read_name(value)


@dataclass(frozen=True)
class Wording(Field):
    """A wording is a field that takes one text for every language, or `{ en = "…", zh = "…" }`."""

    kind = "wording"

    _: KW_ONLY
    longest: int = MAX_TEXT
    one_line: bool = False

    def _read(self, value: object) -> Text | None:
        read = read_name if self.one_line else partial(read_text, limit=self.longest)
        if not isinstance(value, Mapping):
            return Text.of(read(value))
        languages = Fields(Custom(lang, self.label, read, optional=True) for lang in LANGUAGES)
        by_language = languages.read(value)
        if not by_language:
            raise InputError(REQUIRED)
        fallback = next(iter(by_language.values()))
        return Text.each(lambda lang: by_language.get(lang) or fallback)

    def shape(self) -> Schema:
        languages = Fields(Name(lang, Text.of(lang), optional=True) for lang in LANGUAGES)
        return {"anyOf": [TEXT_SCHEMA, languages.schema()]}


@dataclass(frozen=True)
class ExactNumber(Custom):
    """An exact number is a field for money, a share, a quantity or days. It may be typed as text."""

    def shape(self) -> Schema:
        return NUMBER_SCHEMA


def with_readers(declared: Fields, **readers: Reader) -> Fields:
    """Return the same fields, with new readers for the named keys.

    This is for readers that must know the record, as an amount's reader must know its currency.
    """
    return Fields(
        replace(field, reader=readers[key]) if key in readers and isinstance(field, Custom) else field
        for key, field in declared.items()
    )


def as_given(amount: object) -> object:
    """Return the amount unread. This stands in for its reader until the currency is known."""
    return amount


def to_mapping(record: "DataclassInstance") -> JsonObject:
    """Return the keys that would give this header, line or party, leaving out the defaults."""
    keys = {}
    for field in fields(record):
        value = getattr(record, field.name)
        is_default = value in (field.default, {})
        is_a_key = field.metadata.get("key", True)
        if is_a_key and not is_default:
            keys[field.name] = _plain(field.name, value)
    return keys


def _plain(key: str, value: object) -> object:
    """Return a key's value as a quote file would write it."""
    if isinstance(value, Text):
        return _plain_text(value)
    if isinstance(value, Decimal):
        return _plain_figure(key, value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple):
        return days_text(value) if key == "lead_time_days" else list(value)
    if isinstance(value, dict):
        return {name: _plain_entry(entry) for name, entry in value.items()}
    return _plain_entry(value)


def _plain_entry(entry: object) -> object:
    """Return a value as a quote file would write it, where its key does not decide the form.

    That holds inside a line's `parts`, `choices` or `duty`. A duty's values are plain already.
    """
    if isinstance(entry, Text):
        return _plain_text(entry)
    if is_dataclass(entry) and not isinstance(entry, type):
        return to_mapping(entry)
    return entry


def _plain_text(text: Text) -> str | dict[str, str]:
    is_same_in_every_language = len(set(text)) == 1
    if is_same_in_every_language:
        return text.en
    return {lang: words for lang, words in text._asdict().items() if words}


def _plain_figure(key: str, figure: Decimal) -> str:
    if key in _PERCENTAGES:
        return percent_text(figure)
    return exact_text(figure) if key in _AMOUNTS else f"{figure:f}"


def read_text(value: object, limit: int = MAX_TEXT) -> str:
    """Read text that may have several lines. Any other control character becomes a space."""
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(tr("must be text."))
    text = unicodedata.normalize("NFC", value if isinstance(value, str) else str(Decimal(value)))
    text = re.sub(r"\r\n?", "\n", text).strip()
    if len(text) > limit:
        raise InputError(tr("is longer than {n} characters.").format(n=limit))
    if _BROKEN_CHARACTER.search(text):
        raise InputError(tr("holds a broken character."))
    return _CONTROL_BUT_NEWLINE.sub(" ", text)


def read_name(value: object) -> str:
    """Read text as one line with single spaces. It must not be empty."""
    name = re.sub("[ \n\u00a0]+", " ", read_text(value, MAX_NAME)).strip()
    if not name:
        raise InputError(REQUIRED)
    return name


def read_quantity(value: object) -> Decimal:
    number, unit = split_number(value)
    if unit not in _PIECE_WORDS or not 0 < number <= MAX_QUANTITY or decimals(number) > 3:
        message = tr("{typed} must be a number above 0 and up to {most}, with at most 3 decimals.")
        raise InputError(message.format(typed=quoted(value), most=MAX_QUANTITY))
    return trimmed(number)


def read_days(value: object) -> int:
    """Read whole days or weeks, as days.

    >>> read_days("4 weeks"), read_days("30天")
    (28, 30)
    """
    number, unit = split_number(value)
    unit_days = _DAYS_IN.get(unit.casefold())
    days = None if unit_days is None else number * unit_days
    if days is None or not 0 <= days <= MAX_DAYS or days % 1 != 0:
        message = tr("{typed} must be whole days or weeks, up to ten years.")
        raise InputError(message.format(typed=quoted(value)))
    return int(days)


def read_date(value: object) -> date:
    """Read a date with the year first, or last when the day and the month cannot be mistaken.

    >>> read_date("2027年3月1日") == read_date("2027/03/01") == read_date("01.03.2027")
    True
    """
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    text = unicodedata.normalize("NFKC", printable(value)).strip()
    readings = _possible_dates(_TIME_OF_DAY.sub("", text))
    if len(readings) == 1:
        return readings.pop()
    if readings:
        message = tr("{typed} could mean {dates}; write one of those.")
    else:
        message = tr("{typed} is not a date such as 2027-03-31.")
    dates = Text.join(sorted(map(str, readings)), tr(" or "))
    raise InputError(message.format(typed=quoted(value), dates=dates))


def _possible_dates(text: str) -> set[date]:
    forms = [*_YEAR_FIRST, *_YEAR_LAST, *_NAMED_MONTH]
    # With fewer digits, as in 2027111, the month and the day cannot be told apart.
    if len(text) == len("YYYYMMDD"):
        forms.append("%Y%m%d")
    dates = set()
    for form in forms:
        try:
            dates.add(datetime.strptime(text, form).date())
        except ValueError:
            continue
    return dates


def folded(text: str) -> str:
    """Return text as searches and name matches compare it, which is the same on every database."""
    normal = unicodedata.normalize("NFKC", text)
    plain = "".join(character for character in normal if character.isprintable() or character.isspace())
    return " ".join(plain.casefold().split())
