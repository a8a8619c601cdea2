"""Reads one cell of money, with all that the file says about it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from drivesel.core.currencies import currencies_meant, current_digits
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark, quantity, split_quantity
from drivesel.tabular.model import PriceTerms
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.pieces import PER_PACK
from drivesel.tabular.phrases.statements import LETTER, Statement, other_words, plain, split_mark
from drivesel.tabular.phrases.terms import Terms, agreed, cited, overlay
from drivesel.tabular.phrases.vocabulary import is_one_of
from drivesel.tabular.sources.number_formats import GENERAL, FormatPattern, Formatted
from drivesel.tabular.sources.sheets import digits
from drivesel.tabular.values import marks

_AMOUNT = re.compile(
    r"(?P<minus>[-−]?)(?P<prefix>\D*?)(?P<minus_after>[-−]?)"
    rf"(?P<number>(?:(?<![{LETTER}])[.,])?\d(?:[.,]?\d|[ '](?=\d{{3}}(?!\d)))*(?:[eE][+-]?\d+)?)"
    r"(?:(?P<dashed>[.,])[-–]+|\.$)?(?P<suffix>.*)",
    re.S,
)
_PLAIN = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,6})?")
_LAKHS = re.compile(r"\d\d?(?:,\d\d)+,\d{3}(?:\.\d+)?")
# Lists in these currencies are not written with a decimal comma.
_POINT_CURRENCIES = {"CNY", "JPY", "HKD", "TWD", "USD", "GBP", "AUD", "NZD", "SGD", "INR", "THB", "MYR"}
# A typed price with more decimals than this is a pasted result.
_TYPED_DECIMALS = 4
_FINEST = Decimal("0.000001")
_LARGEST = 10**15
_LONGEST_CELL = 100
_NOT_MONEY = tr("{cell} is not an amount of money.")
_OTHER_CURRENCY = tr(
    "{cell} is not a plain amount in {code}. Prices are never converted: "
    "correct this cell, or the currency that its row, header or title gives."
)
_TWO_READINGS = tr(
    "{cell} could be {whole} or {part}, and neither its currency nor its column shows which. "
    "Leave out the separator, write two decimals, or name the decimal mark with --decimal."
)
_NO_PACK_SIZE = tr(
    "{words} does not say how many a pack holds. Add a 'Pack size' column, or give the price of one piece."
)


class _Written(NamedTuple):
    """An amount as its cell shows it. A number that is text has yet to have its decimal mark settled."""

    prefix: str
    number: Decimal | str
    suffix: str


def _written(cell: str) -> _Written | None:
    found = _AMOUNT.fullmatch(plain(split_mark(cell)[0])) if len(cell) < _LONGEST_CELL else None
    if not found:
        return None
    number = found["number"]
    if _LAKHS.fullmatch(number):
        number = number.replace(",", "")
    if found["dashed"]:  # `1,250.-` shows its decimal mark
        number += found["dashed"] + "00"
    if found["minus"] or found["minus_after"]:
        number = "-" + number
    return _Written(found["prefix"].strip(), number, found["suffix"].strip())


def figures(cells: Iterable[Any]) -> list[Any]:
    """The cells without their words, so that the 100 of `per 100` is no evidence of size."""
    bare = []
    for cell in cells:
        if type(cell) is not str or _PLAIN.fullmatch(cell):
            bare.append(cell)
        elif written := _written(cell):
            bare.append(written.number)
    return bare


def names_its_currency(cell: Any) -> bool:
    written = _written(str(cell))
    if not written or not (written.prefix or written.suffix):
        return False
    try:
        return "currency" in (_said_by(written.prefix, written.suffix) or {})
    except InputError:
        return False


@lru_cache(maxsize=256)
def _said_by(prefix: str, suffix: str) -> Terms | None:
    """What the words around an amount say; None if they are not all understood."""
    suffix = re.sub(r"^[.,/][-–]+\s*|(?<=元)整$", "", suffix)
    suffix = re.sub(r"^[kK](?= |$)", "thousand", suffix)
    found, rest = read_money(f"({suffix}") if suffix else ([], "")
    if (suffix and not found) or other_words(rest) or re.search(r"[-+%~]", rest):
        return None
    if not prefix:
        return agreed(found)
    codes = currencies_meant(prefix)
    return agreed([Statement("currency", codes, prefix), *found]) if codes else None


class AmountReader:
    """Reads the cells of one column. `applied` collects what they say of themselves."""

    def __init__(self, evidence: marks.Evidence, style: marks.DecimalStyle, expected_currency: str) -> None:
        self._evidence = evidence
        self._style = style
        self.expected_currency = expected_currency
        self.applied: dict[tuple[str, Any], Statement] = {}
        # The currencies that the cells' own signs can mean.
        self.signs: set[tuple[str, ...]] = set()
        self.hidden_digits: list[str] = []
        self.settled: dict[str, Decimal] = {}

    def fresh(self) -> "AmountReader":
        """A reader for the same column, with which to try a cell and leave no trace in this one."""
        return AmountReader(self._evidence, self._style, self.expected_currency)

    def read(self, cell: Any, terms: Terms) -> tuple[Decimal | None, PriceTerms]:
        """Gives the price of one piece, or None if it is on request."""
        written = self._as_written(cell)
        if written is None:
            return None, _price_terms(terms)._replace(on_request=True)
        if written.prefix or written.suffix:
            terms = self._with_own_words(cell, written, terms)
        number = written.number
        if isinstance(number, str):
            number = split_quantity(number, mark=self._mark(number, terms, cell))[0]
        if abs(number) > _LARGEST:
            raise InputError(tr("{cell} is too large.").format(cell=quoted(cell)))
        return Decimal(f"{_for_one_piece(number, terms):f}"), _price_terms(terms)

    def _as_written(self, cell: Any) -> _Written | None:
        if type(cell) is float and round(cell, 6) != cell:  # a result pasted as a value
            cell = Formatted(cell, GENERAL, FormatPattern(), calculated=True)
        if isinstance(cell, Formatted) and cell.layout:
            return _Written(cell.layout.prefix.strip(), self._shown(cell), cell.layout.suffix.strip())
        if type(cell) is not str:
            return _Written("", Decimal(digits(quantity(cell, "number"))), "")
        if _PLAIN.fullmatch(cell):
            is_settled = "." not in cell or (self._style.named or marks.shown_by(self._evidence.marks)) == "."
            return _Written("", Decimal(cell) if is_settled else cell, "")
        if is_one_of("on_request", plain(split_mark(cell)[0]).strip("() ")):
            return None
        if written := _written(cell):
            return written
        raise InputError(_NOT_MONEY.format(cell=quoted(cell)))

    def _with_own_words(self, cell: Any, written: _Written, terms: Terms) -> Terms:
        own = _said_by(written.prefix, written.suffix)
        if own is None:
            raise InputError(_NOT_MONEY.format(cell=quoted(cell)))
        if sign := own.get("currency"):
            stated = terms.get("currency")
            if stated and not stated.gives_way and set(stated.value).isdisjoint(sign.value):
                raise InputError(_OTHER_CURRENCY.format(cell=quoted(cell), code="/".join(stated.value[:3])))
            self.signs.add(sign.value)
        self.applied |= {
            (statement.topic, statement.value): statement
            for statement in own.values()
            if statement.topic in ("scale", "per")
        }
        return overlay(terms, own)

    def _shown(self, cell: Formatted) -> Decimal:
        """A calculated price is rounded as it is shown, and a typed one keeps its digits."""
        exact = Decimal(digits(cell.number))
        if abs(exact) > _LARGEST or (shown := cell.as_shown()) == exact:
            return exact
        if cell.calculated or len(digits(cell.stored).partition(".")[2]) > _TYPED_DECIMALS:
            return shown.quantize(_FINEST).normalize()
        self.hidden_digits.append(digits(cell.number))
        return exact

    def _mark(self, number: str, terms: Terms, cell: Any) -> DecimalMark | None:
        mark = self._style.named or marks.shown_by(self._evidence.marks)
        if mark or not marks.has_two_readings(number):
            return mark
        if not self._evidence.marks and (mark := self._mark_of_three_digits(number, terms)):
            self.settled[number] = split_quantity(number, mark=mark)[0]
            return mark
        whole = re.sub("[.,]", "", number)
        part = f"{Decimal(number.replace(',', '.')).normalize():f}"
        raise InputError(_TWO_READINGS.format(cell=quoted(cell), whole=whole, part=part))

    def _possible_currencies(self, terms: Terms) -> list[str]:
        stated = list(terms["currency"].value) if "currency" in terms else []
        if self.expected_currency and (not stated or self.expected_currency in stated):
            return [self.expected_currency]
        return stated

    def _mark_of_three_digits(self, number: str, terms: Terms) -> DecimalMark | None:
        """Settles `1.250` or `1,250` in a column that shows no decimal mark."""
        if len({doubtful[-4] for doubtful in self._evidence.doubtful}) > 1:
            return None
        sign = number[-4]
        if_grouped: DecimalMark = "," if sign == "." else "."
        other_columns = self._style.marks
        delimiter = self._style.delimiter
        codes = self._possible_currencies(terms)
        decimals = {current_digits(code) for code in codes}
        has_point_currency = bool(codes) and codes[0] in _POINT_CURRENCIES
        writes_points = has_point_currency and "," not in other_columns and delimiter != ";"
        if "scale" in terms and terms["scale"].value != 1:
            return marks.shown_by(other_columns) or ("." if writes_points else None)
        if decimals == {3}:
            return "." if sign == "." and "," not in other_columns else None
        if decimals == {0} or other_columns == {if_grouped} or (sign == "," and writes_points):
            return if_grouped
        # Among 720 and 960, three digits are not cents. A file with commas between its cells has points.
        may_be_decimal = sign in other_columns or (sign == "." and delimiter == ",")
        return if_grouped if not may_be_decimal and marks.is_far_above(self._evidence) else None


def _pieces(terms: Terms) -> Decimal | None:
    """How many pieces the printed price is for, if the file says."""
    per = terms.get("per")
    if per is None:
        return Decimal(1) if "piece" in terms or "measure" in terms else None
    if per.value != PER_PACK:
        return per.value
    if "pack" not in terms:
        raise InputError(_NO_PACK_SIZE.format(words=cited(per)))
    return terms["pack"].value


def _for_one_piece(number: Decimal, terms: Terms) -> Decimal:
    if "scale" in terms:
        number *= terms["scale"].value
    pieces = _pieces(terms) or 1
    factor = terms["factor"].value if "factor" in terms else 1
    if pieces == 1 and factor == 1:
        return number
    return (number * factor / pieces).quantize(_FINEST).normalize() if number < _LARGEST else number


def _price_terms(terms: Terms) -> PriceTerms:
    stated = {topic: terms[topic].value for topic in PriceTerms._fields if topic in terms}
    if currency := terms.get("currency"):
        stated |= {"currencies": currency.value, "currency_words": currency.words}
    per = terms.get("per")
    if not per or per.value != PER_PACK or "pack" in terms:
        stated["per"] = _pieces(terms)
    return PriceTerms(**stated)
