"""Works out what a workbook's number format adds to a number.

xlfmt renders the format. Its text is trusted only where it is the stored number, moved by a power of ten
and rounded, with words around it. A numeric column refuses any other cell.
"""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from drivesel.core.currencies import currencies_meant
from drivesel.core.text import tr
from drivesel.tabular.sources.sheets import Broken, digits

GENERAL = "General"
# A format is tried on this number, which has digits to spare on both sides of the point.
_PROBE = 1234567891.23456
# Enough digits for the largest float in the longest format.
_EXACT = Context(prec=600)
# A format that shows a number's digits without fixing how many.
_ANY_DIGITS = "0.#########"
# The powers of ten by which a format may move a number, in the order tried: none, percent, scaling commas,
# and the literal point of the Chinese `0\.0,"万"`.
_SHIFTS = (0, 2, -3, -4, -6, -8, -9, -2, -1, -5, -7)
# A letter that only undoes the format's own shift, as in `13k`.
_ABRIDGED = {-3: re.compile(r"\s*[kK]\b"), -6: re.compile(r"\s*M\b")}
# A number in a format's text, such as `1,234.50`. A comma before the last one or two digits is no separator.
_SHOWN_NUMBER = re.compile(r"\d(?:[\d,]*,\d{3}|\d*)(?:\.(\d+))?")
# Text that a format prints as it is: `"kN"`, or one character after a backslash.
_LITERAL = r'"[^"]*"|\\.'
# Chinese Excel's `!.` for `\.`. A literal is matched first, so that it is passed over.
_CHINESE_ESCAPE = re.compile(rf"({_LITERAL})|!(.)")
# A locale with no currency, `[$-409]`, or Chinese numerals, `[DBNum1]`.
_LOCALE = re.compile(r"\[\$-[^\]]*\]|\[DBNum\d\]")
# A sign that several currencies share, with its locale: `[$¥-804]`.
_SHARED_SIGN = re.compile(r"\[\$([$¥￥]|kr\.?)-([0-9A-Fa-f]+)\]")
# What shows a number other than as plain decimals: `General`, `0.0E+00`, `# ?/?` or `@`. A literal or a
# part in brackets is matched first, so that it is passed over.
_NOT_PLAIN_DECIMALS = re.compile(
    rf"({_LITERAL}|\[[^\]]*\])|general|[#0.]+E[+-]0+|(?:[#0,]+\\? )?[?#]+/[?#\d]+|^@$", re.I
)
# A condition on the number, as in `[>=1000]0.0,"k";0`.
_CONDITION = re.compile(r"\[[<>=]")
# In characters: Excel's own limit.
_LONGEST_CODE = 255
# A formula's result with this many decimals or more has digits that nobody chose.
_CALCULATED_DECIMALS = 5

# Windows locale ids, for the signs that several currencies share.
_CURRENCY_BY_LOCALE = {
    0x804: "CNY", 0x411: "JPY", 0x409: "USD", 0xC09: "AUD", 0x1009: "CAD", 0x1409: "NZD", 0x1004: "SGD",
    0x4809: "SGD", 0xC04: "HKD", 0x404: "TWD", 0x80A: "MXN", 0x41D: "SEK", 0x414: "NOK", 0x406: "DKK",
}  # fmt: skip
_HIDDEN = tr("holds {number}, which its format hides. Give the cell an ordinary format, or empty it.")


class FormatPattern(NamedTuple):
    """Says how a format shows a number: the words around it, its scale and its decimals."""

    prefix: str = ""
    suffix: str = ""
    # The number shown is the stored one times ten to this power.
    shift: int = 0
    # None where the format does not fix them.
    decimals: int | None = None

    @property
    def only_rounds(self) -> bool:
        """Return whether the format adds no words to the number, and does not scale it."""
        return not (self.prefix or self.suffix or self.shift)


@dataclass(frozen=True, slots=True)
class Formatted:
    """Holds a number whose format adds to its meaning: `007`, `85%`, `2.5 kN`, `$5`, `1/20`.

    `layout` is None if the format could not be understood.
    """

    stored: float
    code: str
    layout: FormatPattern | None
    # Whether it is a formula's result.
    calculated: bool = False

    @property
    def number(self) -> float:
        """Return the number in the unit that is shown, with all the digits that are stored."""
        shift = self.layout.shift if self.layout else 0
        return float(Decimal(digits(self.stored)).scaleb(shift)) if shift else self.stored

    @property
    def shown(self) -> str:
        """Return the text that a spreadsheet shows, or nothing if the format cannot be rendered."""
        return " ".join((_rendered(self.stored, self.code) or "").split())

    def as_shown(self) -> Decimal:
        """Return `number` at the precision that is shown, but to a whole stored unit at least."""
        pattern = self.layout or FormatPattern()
        if pattern.decimals is None:
            return Decimal(_rendered(self.number, GENERAL) or digits(self.number))
        step = Decimal(1).scaleb(-max(pattern.decimals, -pattern.shift))
        return Decimal(digits(self.number)).quantize(step, ROUND_HALF_UP, _EXACT)

    def __str__(self) -> str:
        """Return the cell as a name or a code, such as `007` or `1.10`.

        No digit is lost to rounding, and there is no thousands separator.
        """
        if self.layout is None or "/" in self.code or float(self.as_shown()) == self.number:
            return re.sub(r"(?<=\d),(?=\d{3})", "", self.shown) or digits(self.stored)
        return (self.layout.prefix + digits(self.number) + self.layout.suffix).strip()


def _rendered(number: float, code: str) -> str | None:
    from xlfmt import format_value

    try:
        return str(format_value(number, code))
    except Exception:  # the library raises errors of several kinds on a code that it cannot read
        return None


def _pattern_for(number: float, code: str) -> FormatPattern | None:
    """Return how a format shows this number, or None if no figure in its text is the number."""
    shown = _rendered(number, code) or ""
    for figure in sorted(_SHOWN_NUMBER.finditer(shown), key=lambda match: -len(match[0])):
        decimals = len(figure[1] or "")
        shift = _shift_between(number, float(figure[0].replace(",", "")), decimals)
        if shift is None:
            continue
        prefix = shown[: figure.start()].lstrip()
        suffix = shown[figure.end() :].rstrip()
        if shift in _ABRIDGED and (letter := _ABRIDGED[shift].match(suffix)):
            return FormatPattern(prefix, suffix[letter.end() :], shift=0, decimals=max(decimals + shift, 0))
        return FormatPattern(prefix, suffix, shift, None if _ANY_DIGITS in code else decimals)
    return None


def _shift_between(stored: float, shown: float, decimals: int) -> int | None:
    """Return the power of ten that takes the stored number to the one shown, within its rounding."""
    # A little over half of the last digit shown, and the float's own error.
    tolerance = 0.51 * 10.0**-decimals + shown * 1e-14
    return next((shift for shift in _SHIFTS if abs(stored * 10.0**shift - shown) <= tolerance), None)


def _as_currency_code(match: re.Match[str]) -> str:
    """Spell out a shared currency sign: `[$¥-411]` is the yen of Japan, and `[$¥-804]` the yuan of China."""
    sign, locale = match.groups()
    currency = _CURRENCY_BY_LOCALE.get(int(locale, 16), "")
    return f'"{currency} "' if currency in currencies_meant(sign) else match[0]


@lru_cache(maxsize=1024)
def _codes_to_render(code: str) -> tuple[str, str]:
    """Return the code as xlfmt takes it, and a twin that shows plain decimals for a fraction or exponent."""
    code = _CHINESE_ESCAPE.sub(lambda match: match[1] or "\\" + match[2], code[:_LONGEST_CODE])
    code = code.replace("G/通用格式", GENERAL)
    code = _LOCALE.sub("", code)
    code = _SHARED_SIGN.sub(_as_currency_code, code)
    return code, _NOT_PLAIN_DECIMALS.sub(lambda match: match[1] or _ANY_DIGITS, code)


@lru_cache(maxsize=1024)
def _usual_pattern(code: str) -> FormatPattern | None:
    """Return the pattern of a format with no condition, which is the same for every number."""
    return _pattern_for(_PROBE, code)


def with_format(number: float, code: str, calculated: bool = False) -> float | str | Formatted | Broken:
    """Return the cell that a number makes under a format. It stays a float if the format adds nothing.

    >>> [str(with_format(*cell)) for cell in ((7, "000"), (0.855, "0%"), (2500, '0.0," kN"'))]
    ['007', '85.5%', '2.5 kN']
    """
    code, decimal_code = _codes_to_render(code)
    if number == 0 and ";" in code:
        # A format may show words in the place of zero, such as `POA` or `面议`, or a dash, or nothing.
        zero = _rendered(0, code)
        if zero is not None and "0" not in zero:
            is_words = re.search(r"[^\W\d]{2}|面", zero) and "-" not in zero
            return zero.strip() if is_words else ""
    has_condition = _CONDITION.search(code)
    pattern = _pattern_for(abs(number), decimal_code) if has_condition else _usual_pattern(decimal_code)
    if pattern is None:
        # The format may show only words, or nothing, in the number's place.
        shown = _rendered(number, code)
        if shown is not None and not re.search(r"\d", shown):
            return shown.strip() or Broken(digits(number), _HIDDEN.format(number=digits(number)))
    elif pattern.only_rounds and "/" not in code and not code.startswith("00"):  # not `1/20` or `007`
        # Most formats only round, and most numbers have just the digits that are shown.
        places = len(digits(number).partition(".")[2])
        has_stray_digits = calculated and places >= _CALCULATED_DECIMALS
        if places == pattern.decimals or (pattern.decimals is None and not has_stray_digits):
            return number
    return Formatted(number, code, pattern, calculated)
