"""Reads numbers and quantities as people type them, into the bare unit of each dimension."""

import math
import numbers
import re
from decimal import Decimal
from typing import Literal

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.unit_table import CASE_TRAPS, DIMENSIONS, TEMPERATURE_OFFSETS, compact
from drivesel.core.unit_table import GRAVITY as GRAVITY

# Torque in N·m is TORQUE_CONSTANT × power in kW / speed in r/min.
TORQUE_CONSTANT = 60000 / (2 * math.pi)

# This turns the full-width characters of Chinese keyboards, and the minus sign, into ASCII.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: "-", 0x3000: " "}
# Besides a point or a comma, these spaces and apostrophes may stand between thousands.
_GROUPING = "[ \u00a0\u202f\u2009'’]"
_NUMBER = re.compile(
    rf"[+-]?(?:[0-9]{{1,3}}(?:{_GROUPING}[0-9]{{3}})+(?![0-9])(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    r"(?:[eE][+-]?[0-9]+)?"
)

_LONGEST_TEXT = 100
_LONGEST_EXPONENT = 4

DecimalMark = Literal[".", ","]


def bare_unit(dimension: str) -> str:
    return DIMENSIONS[dimension].bare


def dimensions_of(unit: str) -> list[str]:
    """Return the dimensions that this spelling is a unit of, or none when it is unknown."""
    spelling = compact(unit)
    if spelling in CASE_TRAPS:
        return []
    folded = spelling.casefold()
    return [name for name, dimension in DIMENSIONS.items() if folded in dimension.sizes]


def convert(value: float, unit: str, dimension: str, field: str | None = None) -> float:
    """Convert from a spelt unit to the dimension's bare unit.

    >>> round(convert(20, "kgf·m", "torque"), 3), convert(60, "rpm", "speed")
    (196.133, 60.0)
    """
    if dimension in dimensions_of(unit):
        key = compact(unit).casefold()
        offset = TEMPERATURE_OFFSETS.get(key, 0.0) if dimension == "temperature" else 0.0
        return (value + offset) * DIMENSIONS[dimension].sizes[key]
    raise InputError(_wrong_unit(unit, dimension), field)


def _wrong_unit(unit: str, dimension: str) -> Text:
    """Say that a unit is of another dimension than the one that is expected, or is unknown."""
    bare, name, _ = DIMENSIONS[dimension]
    wanted = tr("{name} ({bare})").format(name=name, bare=bare) if bare else name
    if others := dimensions_of(unit):
        message = tr("{unit} is a unit of {other}; expected {wanted}.")
        return message.format(unit=quoted(unit), other=DIMENSIONS[others[0]].name, wanted=wanted)
    return tr("unknown unit {unit}; expected {wanted}.").format(unit=quoted(unit), wanted=wanted)


def _not_a_number(typed: object, field: str | None) -> InputError:
    message = tr("{typed} is not a finite number.")
    return InputError(message.format(typed=quoted(typed)), field)


def _likely_mark(digits: str) -> DecimalMark:
    """Take the last point or comma for the decimal mark, unless it is repeated and so groups thousands.

    >>> _likely_mark("1.450,5"), _likely_mark("1,450,000")
    (',', '.')
    """
    if digits.rfind(",") > digits.rfind("."):
        return "." if digits.count(",") > 1 else ","
    return "," if digits.count(".") > 1 else "."


def _plain_digits(digits: str, mark: DecimalMark | None, typed: str, field: str | None) -> str:
    """Drop thousands separators and make the decimal mark a point. `typed` and `field` are for errors.

    >>> _plain_digits("1.450,5", mark=None, typed="1.450,5 N", field="force")
    '1450.5'
    """
    is_spaced = re.search(_GROUPING, digits) is not None
    digits = re.sub(_GROUPING, "", digits)
    if mark is None:
        if not is_spaced and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
            message = tr("{typed} could mean {whole} or {part}; write one of those.").format(
                typed=quoted(typed), whole=digits.replace(",", ""), part=digits.replace(",", ".")
            )
            raise InputError(message, field)
        mark = _likely_mark(digits)
    separator = "," if mark == "." else "."
    whole, _, fraction = digits.partition(mark)
    if separator in whole and not re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:\{separator}[0-9]{{3}})+", whole):
        raise _not_a_number(typed, field)
    if fraction and not fraction.isdigit():
        raise _not_a_number(typed, field)
    whole = whole.replace(separator, "") or "0"
    return f"{whole}.{fraction}" if fraction else whole


def split_quantity(
    typed: str, field: str | None = None, mark: DecimalMark | None = None
) -> tuple[Decimal, str]:
    """Split text into its exact number and whatever follows it.

    Without a known decimal `mark`, `13,75` is 13.75 and the ambiguous `1,450` is refused.

    >>> split_quantity("１３,７５ kgf·m")
    (Decimal('13.75'), 'kgf·m')
    """
    text = typed.translate(_FULL_WIDTH).strip()
    match = _NUMBER.match(text) if len(text) <= _LONGEST_TEXT else None
    if match is None:
        raise _not_a_number(typed, field)
    digits, _, exponent = match[0].lower().partition("e")
    if len(exponent) > _LONGEST_EXPONENT:
        raise _not_a_number(typed, field)
    sign = "-" if digits[0] == "-" else ""
    plain = _plain_digits(digits.lstrip("+-"), mark, typed, field)
    return Decimal(f"{sign}{plain}e{exponent or 0}"), text[match.end() :].strip()


def quantity(
    value: object, dimension: str, field: str | None = None, mark: DecimalMark | None = None
) -> float:
    """Read a bare number, or text with an optional unit, as a finite float in the bare unit.

    >>> quantity("900 转/分", "speed"), round(quantity("3 hp", "power"), 3), quantity("85%", "number")
    (900.0, 2.237, 0.85)
    """
    if isinstance(value, str):
        number, unit = split_quantity(value, field, mark)
        result = convert(float(number), unit, dimension, field) if unit else float(number)
    elif isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        try:
            result = float(value)
        except (OverflowError, ValueError):
            raise _not_a_number(value, field) from None
    else:
        raise _not_a_number(value, field)
    if not math.isfinite(result):
        raise _not_a_number(value, field)
    return result
