"""Reads, rounds and writes currencies and exact amounts. Nothing here passes through a float."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from drivesel.core.currencies import currencies_meant, current_digits
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark, split_quantity

MAX_PRICE = 10**12
MAX_DECIMALS = 6

_CURRENCY_PREFIX = re.compile(r"[^\d\s+\-−.,(]+")
# One mark before three digits: it may group thousands or begin the decimals.
_DOUBTFUL = re.compile(r"\D*[1-9]\d{0,2}([.,])\d{3}\D*")
# For a discount in 折. 对折 is half price.
_TENTHS = str.maketrans("一二三四五六七八九对點点", "1234567895..")


def minor_digits(currency: str) -> int:
    """Return the decimals of the currency's minor unit, by ISO 4217.

    A withdrawn currency, which the standard no longer lists, has two.
    """
    digits = current_digits(currency)
    return 2 if digits is None else digits


def read_currency(value: object, kept: str = "") -> str:
    """Read a currency's code or name.

    `kept` is the code that the record being edited already has. It is accepted even if ISO 4217 has since
    withdrawn it.

    >>> read_currency("rmb"), read_currency("欧元"), read_currency("DEM", kept="DEM")
    ('CNY', 'EUR', 'DEM')
    """
    typed = value.strip().upper() if isinstance(value, str) else ""
    codes = (kept,) if kept and typed == kept else currencies_meant(typed)
    if len(codes) != 1:
        message = tr("{typed} is not a currency code such as CNY, EUR or USD.")
        raise InputError(message.format(typed=quoted(value)))
    return codes[0]


def split_number(value: object, mark: DecimalMark | None = None) -> tuple[Decimal, str]:
    """Return an exact number and the text after it. A float is read as a spreadsheet shows it."""
    if isinstance(value, str):
        return split_quantity(value, field=None, mark=mark)
    if isinstance(value, float | int | Decimal) and not isinstance(value, bool):
        number = Decimal(f"{value:.15g}") if isinstance(value, float) else Decimal(value)
        if number.is_finite() and abs(number.adjusted()) < 100:
            return number, ""
    raise InputError(tr("{typed} is not a number.").format(typed=quoted(value)))


def trimmed(number: Decimal) -> Decimal:
    """Drop trailing zeros and any exponent, so that equal numbers print alike."""
    if not number:
        return Decimal(0)
    digits = f"{number:f}"
    return Decimal(digits.rstrip("0").rstrip(".") if "." in digits else digits)


def decimals(number: Decimal) -> int:
    """Count a number's decimals, without trailing zeros."""
    return len(f"{trimmed(number):f}".partition(".")[2])


def written_decimals(number: Decimal) -> int:
    """Count a number's decimals as it is written, with its trailing zeros: 1.50 has two."""
    return len(f"{number:f}".partition(".")[2])


def doubtful_mark(value: object) -> DecimalMark | None:
    """Return the mark in text that can be read in two ways, such as 1.250. Return None for anything else."""
    if not isinstance(value, str):
        return None
    match = _DOUBTFUL.fullmatch(unicodedata.normalize("NFKC", value))
    if match is None:
        return None
    return "." if match[1] == "." else ","


def _other_mark(mark: DecimalMark) -> DecimalMark:
    return "," if mark == "." else "."


def mark_shown_by(amounts: Iterable[object]) -> DecimalMark | None:
    """Return the decimal mark of a column of amounts, if those that show one agree.

    >>> mark_shown_by(["1.250 €", "980,50 €", 12.5]), mark_shown_by(["1,5", "2.5"])
    (',', None)
    """
    marks: set[DecimalMark] = set()
    for amount in amounts:
        text = unicodedata.normalize("NFKC", amount) if isinstance(amount, str) else ""
        separators = re.findall(r"(?<=\d)[.,](?=\d)", text)
        if separators and not doubtful_mark(text):
            last = separators[-1]
            # A mark that is repeated, as in 1.250.000, groups the thousands.
            is_grouping = separators.count(last) > 1
            marks.add(_other_mark(last) if is_grouping else last)
    return marks.pop() if len(marks) == 1 else None


def exact_text(amount: Decimal) -> str:
    """Write an amount so that it reads back as itself. Three decimals get a fourth, lest they be thousands.

    >>> exact_text(Decimal("1.005")), exact_text(Decimal("1.250"))
    ('1.0050', '1.25')
    """
    text = f"{trimmed(amount):f}"
    return f"{text}0" if doubtful_mark(text) else text


def read_amount(value: object, currency: str, mark: DecimalMark | None = None) -> Decimal:
    """Read a price. A sign or code beside it must be the currency's own.

    `mark` is the decimal mark, if that is known. It is needed only for text with two readings, as 1.250 has.

    >>> read_amount("￥1,450.50", "CNY"), read_amount("1.250", "JPY"), read_amount("1.250", "KWD")
    (Decimal('1450.5'), Decimal('1250'), Decimal('1.25'))
    """
    sign_before, figure = _split_currency_prefix(value)
    decimal_mark = None
    if written_mark := doubtful_mark(value):
        decimal_mark = mark or _mark_by_currency(str(value), written_mark, currency)
    number, sign_after = split_number(figure, decimal_mark)
    for sign in filter(None, (sign_before, sign_after)):
        if sign.upper() != currency and currency not in currencies_meant(sign):
            message = tr("{typed} is not a plain amount in {currency}. Currencies are never converted.")
            raise InputError(message.format(typed=quoted(value), currency=currency))
    if number < 0:
        message = tr(
            "{typed} is negative, and a price cannot be. In a quotation, take a credit or a trade-in "
            "off with discount_amount, and describe it in the notes."
        )
        raise InputError(message.format(typed=quoted(value)))
    if number >= MAX_PRICE or decimals(number) > MAX_DECIMALS:
        message = tr("{typed} must be from 0 to below a million million, with at most {n} decimals.")
        raise InputError(message.format(typed=quoted(value), n=MAX_DECIMALS))
    return trimmed(number)


def _split_currency_prefix(value: object) -> tuple[str, object]:
    """Split "￥1,450" into its sign and its figure. The sign is empty where there is none."""
    if isinstance(value, str) and re.search(r"\d", value):
        text = value.strip()
        if prefix := _CURRENCY_PREFIX.match(text):
            return prefix[0], text[prefix.end() :]
    return "", value


def _mark_by_currency(typed: str, written_mark: DecimalMark, currency: str) -> DecimalMark:
    """Return the decimal mark of an amount such as 1.250, where its currency settles it, or else refuse it.

    Yen have no decimals, so 1.250 is over a thousand. Dinars have three, so it is one and a quarter.
    """
    digits = minor_digits(currency)
    if digits == 0:
        return _other_mark(written_mark)
    if digits == 3 and written_mark == ".":
        return written_mark
    whole = int(re.sub(r"\D", "", typed))
    message = tr("{typed} could mean {whole} or {part}; write one of those.")
    raise InputError(message.format(typed=quoted(typed), whole=whole, part=exact_text(from_minor(whole, 3))))


def read_percentage(value: object, bare_fraction: bool = False) -> Decimal:
    """Read a percentage, such as "13%", as a share from 0 to 1.

    With `bare_fraction`, 0.13 is accepted too. That is for tax rates alone: a discount of 0.95 means 5% off
    in China and 95% elsewhere.
    """
    number, unit = split_number(value)
    may_be_bare = number == 0 or (bare_fraction and number < 1)
    if unit == "%":
        number /= 100
    elif unit or not may_be_bare:
        message = tr('write {typed} with a percent sign, as in "4%" off or "13%" tax.')
        raise InputError(message.format(typed=quoted(value)))
    if not 0 <= number <= 1 or decimals(number) > MAX_DECIMALS:
        message = tr("{typed} must be from 0% to 100%, with at most 4 decimals.")
        raise InputError(message.format(typed=quoted(value)))
    return trimmed(number)


def read_tax_rate(value: object) -> Decimal:
    """Read a tax rate. No tax is 100% or more, so a bare 13 can only be a percentage.

    >>> read_tax_rate("13%") == read_tax_rate(13) == read_tax_rate("0.13")
    True
    """
    number, unit = split_number(value)
    if number >= 1 and not unit:
        value = f"{number}%"
    return read_percentage(value, bare_fraction=True)


def read_discount(value: object) -> Decimal:
    """Read a discount as the share taken off. It is written as "5%", or in 折 as the tenths that are paid.

    >>> [str(read_discount(typed)) for typed in ("九五折", "9.5折", "95折", "打八折", "对折")]
    ['0.05', '0.05', '0.05', '0.2', '0.5']
    """
    typed = "".join(unicodedata.normalize("NFKC", value).split()) if isinstance(value, str) else ""
    if not typed.endswith("折"):
        return read_percentage(value)
    tenths = typed[:-1].removeprefix("打").translate(_TENTHS)
    if tenths in ("10", "十"):
        return Decimal(0)
    if not re.fullmatch(r"[1-9](\.?[0-9]{1,2})?", tenths) or tenths == "100":
        message = tr(
            '{typed} is not clear. Write the share taken off, as in "5%", or the share paid, as in "9.5折".'
        )
        raise InputError(message.format(typed=quoted(value)))
    return trimmed(1 - Decimal("0." + tenths.replace(".", "")))


def half_up(value: Fraction) -> int:
    """Round to a whole number, taking a half upwards."""
    return math.floor(value + Fraction(1, 2))


def from_minor(units: int, digits: int) -> Decimal:
    """Return the amount that so many minor units make: 1250 with two digits is 12.50."""
    return Decimal(f"{units}e-{digits}")


def rounded(value: Fraction, digits: int) -> Decimal:
    """Round half up to so many decimals.

    >>> rounded(Fraction("2.665"), 2), rounded(Fraction("2.5"), 0)
    (Decimal('2.67'), Decimal('3'))
    """
    return from_minor(half_up(value * 10**digits), digits)


def scaled(price: Decimal, factor: Fraction, digits: int) -> Decimal:
    """Return a price times a factor, such as for another tax basis, rounded half up.

    It is rounded to `digits` decimals, but a price that is listed finer than that stays as fine.
    """
    return rounded(Fraction(price) * factor, max(digits, decimals(price)))


def money_text(amount: Decimal, digits: int, grouped: bool = False) -> str:
    """Write an amount with the currency's `digits`, and any more decimals that a unit price has.

    >>> money_text(Decimal("1234.5"), 3, grouped=True), money_text(Decimal("0.125"), 2)
    ('1,234.500', '0.125')
    """
    places = max(digits, decimals(amount))
    separator = "," if grouped else ""
    return f"{amount:{separator}.{places}f}"


def percent_text(share: Decimal) -> str:
    return f"{trimmed(share * 100):f}%"
