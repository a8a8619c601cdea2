"""Reads one cell of money, with all that the file says about it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from drivesel.core.currencies import currencies_meant, current_digits
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark, quantity, split_quantity
from drivesel.tabular.model import FileCell, PriceTerms
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.pieces import PER_PACK
from drivesel.tabular.phrases.statements import LETTER, Statement, TopicValue, other_words, plain, split_mark
from drivesel.tabular.phrases.terms import Terms, agreed, cited, is_scaled, overlay
from drivesel.tabular.phrases.vocabulary import is_one_of
from drivesel.tabular.sources.number_formats import GENERAL, FormatPattern, Formatted
from drivesel.tabular.sources.sheets import digits
from drivesel.tabular.values import decimal_marks

# A number and the words on each side of it: `-€ 1 250,50 per 100`, `CHF 1'250.-`.
_AMOUNT = re.compile(
    r"(?P<minus>[-−]?)(?P<prefix>\D*?)(?P<minus_after>[-−]?)"
    rf"(?P<number>(?:(?<![{LETTER}])[.,])?\d(?:[.,]?\d|[ '](?=\d{{3}}(?!\d)))*(?:[eE][+-]?\d+)?)"
    r"(?:(?P<dashed>[.,])[-–]+|\.$)?(?P<suffix>.*)",
    re.S,
)
# An amount that is only digits and a point: `1250.50`.
_PLAIN = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,6})?")
# Digits grouped the Indian way: `12,50,000`.
_LAKHS = re.compile(r"\d\d?(?:,\d\d)+,\d{3}(?:\.\d+)?")
# A comma or point, and then digits that are grouped in another way: `1,250 000`.
_SIGN_BEFORE_A_GAP = re.compile(r"[.,]\d+[ ']")
# After an amount, these only say that it has no cents: `,-`, `/-`, and the 整 of 元整.
_NO_CENTS = re.compile(r"^[.,/][-–]+\s*|(?<=元)整$")
# The k of "12k EUR".
_K_FOR_THOUSAND = re.compile(r"^[kK](?= |$)")
# Lists in these currencies are not written with a decimal comma.
_POINT_CURRENCIES = {"CNY", "JPY", "HKD", "TWD", "USD", "GBP", "AUD", "NZD", "SGD", "INR", "THB", "MYR"}
# A typed price with more decimals than this is a pasted result.
_TYPED_DECIMALS = 4
_FINEST_DECIMALS = 6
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


class CellPrice(NamedTuple):
    """Holds the price of one piece, and what the file says of it. A price on request has no `amount`."""

    amount: Decimal | None
    terms: PriceTerms


class _WrittenAmount(NamedTuple):
    """Holds an amount as its cell shows it. A number stays text until its decimal mark is settled."""

    prefix: str
    number: Decimal | str
    suffix: str


def _split_amount(cell: str) -> _WrittenAmount | None:
    """Return a text's number and the words on each side of it, or None if it holds no amount."""
    if len(cell) >= _LONGEST_CELL:
        return None
    unmarked, _ = split_mark(cell)
    match = _AMOUNT.fullmatch(plain(unmarked))
    if not match:
        return None
    number = match["number"]
    if _LAKHS.fullmatch(number):
        number = number.replace(",", "")
    if match["dashed"]:  # `1,250.-` shows its decimal mark
        number += match["dashed"] + "00"
    if match["minus"] or match["minus_after"]:
        number = "-" + number
    return _WrittenAmount(match["prefix"].strip(), number, match["suffix"].strip())


def figures(cells: Iterable[FileCell]) -> list[FileCell]:
    """Return the cells without their words, so that the 100 of `per 100` is no evidence of size."""
    bare = []
    for cell in cells:
        if type(cell) is not str or _PLAIN.fullmatch(cell):
            bare.append(cell)
        elif written := _split_amount(cell):
            bare.append(written.number)
    return bare


def names_its_currency(cell: FileCell) -> bool:
    """Return whether a cell has a currency beside its amount, as `€ 12` has."""
    written = _split_amount(str(cell))
    if not written or not (written.prefix or written.suffix):
        return False
    try:
        terms = _terms_beside(written.prefix, written.suffix)
    except InputError:
        return False
    return terms is not None and "currency" in terms


@lru_cache(maxsize=256)
def _terms_beside(prefix: str, suffix: str) -> Terms | None:
    """Return what the words around an amount say, or None if they are not all understood."""
    suffix = _K_FOR_THOUSAND.sub("thousand", _NO_CENTS.sub("", suffix))
    statements: list[Statement] = []
    if suffix:
        # After a bracket, a lone currency or scale is taken as meant.
        statements, rest = read_money(f"({suffix}")
        if not statements or other_words(rest) or re.search(r"[-+%~]", rest):
            return None
    if not prefix:
        return agreed(statements)
    codes = currencies_meant(prefix)
    return agreed([Statement("currency", codes, prefix), *statements]) if codes else None


class AmountReader:
    """Reads the cells of one column of money, and collects what the column's notes must tell of them."""

    def __init__(
        self, evidence: decimal_marks.Evidence, style: decimal_marks.DecimalStyle, expected_currency: str
    ) -> None:
        self._evidence = evidence
        self._style = style
        self._sure_mark = style.named or decimal_marks.shown_by(evidence.marks)
        self.expected_currency = expected_currency
        # The scales and numbers of pieces that cells state of themselves, by topic and value.
        self.applied: dict[tuple[str, TopicValue], Statement] = {}
        # The currencies that the cells' own signs can mean.
        self.signs: set[tuple[str, ...]] = set()
        # The typed prices that have more digits than their format shows.
        self.hidden_digits: list[str] = []
        # What each number with two readings, such as `1.250`, was taken to be.
        self.settled: dict[str, Decimal] = {}

    def fresh(self) -> "AmountReader":
        """Return a reader for the same column, with which to try a cell and leave no trace in this one."""
        return AmountReader(self._evidence, self._style, self.expected_currency)

    def read(self, cell: FileCell, terms: Terms) -> CellPrice:
        """Read a cell on the terms of its row, and on any that it states itself."""
        written = self._as_written(cell)
        if written is None:
            return CellPrice(None, _price_terms(terms)._replace(on_request=True))
        if written.prefix or written.suffix:
            terms = self._with_own_words(cell, written, terms)
        number = written.number
        if isinstance(number, str):
            number, _ = split_quantity(number, mark=self._decimal_mark(number, terms, cell))
        if abs(number) > _LARGEST:
            raise InputError(tr("{cell} is too large.").format(cell=quoted(cell)))
        without_exponent = Decimal(f"{_for_one_piece(number, terms):f}")
        return CellPrice(without_exponent, _price_terms(terms))

    def _as_written(self, cell: FileCell) -> _WrittenAmount | None:
        """Return a cell's number and words, or None if it says that the price is on request."""
        if type(cell) is float and round(cell, _FINEST_DECIMALS) != cell:  # a result pasted as a value
            cell = Formatted(cell, GENERAL, FormatPattern(), calculated=True)
        if isinstance(cell, Formatted) and cell.layout:
            return _WrittenAmount(
                cell.layout.prefix.strip(), self._shown_or_typed(cell), cell.layout.suffix.strip()
            )
        if type(cell) is not str:
            return _WrittenAmount("", Decimal(digits(quantity(cell, "number"))), "")
        if _PLAIN.fullmatch(cell):
            is_settled = "." not in cell or self._sure_mark == "."
            return _WrittenAmount("", Decimal(cell) if is_settled else cell, "")
        if is_one_of("on_request", plain(split_mark(cell)[0]).strip("() ")):
            return None
        if written := _split_amount(cell):
            return written
        raise InputError(_NOT_MONEY.format(cell=quoted(cell)))

    def _with_own_words(self, cell: FileCell, written: _WrittenAmount, terms: Terms) -> Terms:
        """Lay what a cell says beside its number, such as `€` or `per 100`, over the terms of its row."""
        own = _terms_beside(written.prefix, written.suffix)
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

    def _shown_or_typed(self, cell: Formatted) -> Decimal:
        """Return a calculated price rounded as it is shown, and a typed one with all its digits."""
        exact = Decimal(digits(cell.number))
        if abs(exact) > _LARGEST:
            return exact
        shown = cell.as_shown()
        if shown == exact:
            return exact
        _, _, decimals = digits(cell.stored).partition(".")
        if cell.calculated or len(decimals) > _TYPED_DECIMALS:
            return shown.quantize(_FINEST).normalize()
        self.hidden_digits.append(digits(cell.number))
        return exact

    def _decimal_mark(self, number: str, terms: Terms, cell: FileCell) -> DecimalMark | None:
        """Return the mark by which to read a number. Refuse one with two readings that nothing settles."""
        if self._sure_mark or not decimal_marks.has_two_readings(number):
            return self._sure_mark
        if _SIGN_BEFORE_A_GAP.search(number):
            raise InputError(_NOT_MONEY.format(cell=quoted(cell)))
        if not self._evidence.marks and (mark := self._mark_of_three_digits(number, terms)):
            self.settled[number] = split_quantity(number, mark=mark)[0]
            return mark
        unspaced = re.sub("[ ']", "", number)
        whole = re.sub("[.,]", "", unspaced)
        part = f"{Decimal(unspaced.replace(',', '.')).normalize():f}"
        raise InputError(_TWO_READINGS.format(cell=quoted(cell), whole=whole, part=part))

    def _possible_currencies(self, terms: Terms) -> list[str]:
        stated = list(terms["currency"].value) if "currency" in terms else []
        if self.expected_currency and (not stated or self.expected_currency in stated):
            return [self.expected_currency]
        return stated

    def _mark_of_three_digits(self, number: str, terms: Terms) -> DecimalMark | None:
        """Settle `1.250` or `1,250` in a column that shows no decimal mark. Return None if nothing does."""
        if len({decimal_marks.sign_in(other) for other in self._evidence.ambiguous}) > 1:
            return None
        sign = decimal_marks.sign_in(number)
        mark_if_grouped = decimal_marks.other_mark(sign)
        marks_elsewhere = self._style.marks
        delimiter = self._style.delimiter
        codes = self._possible_currencies(terms)
        decimals = {current_digits(code) for code in codes}
        has_point_currency = bool(codes) and codes[0] in _POINT_CURRENCIES
        writes_points = has_point_currency and "," not in marks_elsewhere and delimiter != ";"
        if is_scaled(terms):  # an amount in thousands may have any number of decimals
            if mark := decimal_marks.shown_by(marks_elsewhere):
                return mark
            return "." if writes_points else None
        if decimals == {3}:  # a currency such as the Kuwaiti dinar
            return "." if sign == "." and "," not in marks_elsewhere else None
        if decimals == {0} or marks_elsewhere == {mark_if_grouped} or (sign == "," and writes_points):
            return mark_if_grouped
        # Among 720 and 960, three digits are not cents. A file with commas between its cells has points.
        may_be_decimal = sign in marks_elsewhere or (sign == "." and delimiter == ",")
        return mark_if_grouped if not may_be_decimal and decimal_marks.is_far_above(self._evidence) else None


def _pieces(terms: Terms) -> Decimal | None:
    """Return how many pieces the printed price is for, if the file says."""
    per = terms.get("per")
    if per is None:
        return Decimal(1) if "piece" in terms or "measure" in terms else None
    if per.value != PER_PACK:
        return per.value
    if "pack" not in terms:
        raise InputError(_NO_PACK_SIZE.format(words=cited(per)))
    return terms["pack"].value


def _for_one_piece(number: Decimal, terms: Terms) -> Decimal:
    """Apply the scale, any discount or surcharge, and the number of pieces to a printed amount."""
    if "scale" in terms:
        number *= terms["scale"].value
    pieces = _pieces(terms) or 1
    factor = terms["factor"].value if "factor" in terms else 1
    if pieces == 1 and factor == 1:
        return number
    if number >= _LARGEST:  # too long to be rounded
        return number
    return (number * factor / pieces).quantize(_FINEST).normalize()


def _price_terms(terms: Terms) -> PriceTerms:
    """Return the terms as callers get them. Most fields of `PriceTerms` are named after a topic."""
    stated = {topic: terms[topic].value for topic in PriceTerms._fields if topic in terms}
    if currency := terms.get("currency"):
        stated |= {"currencies": currency.value, "currency_words": currency.words}
    per = terms.get("per")
    if not per or per.value != PER_PACK or "pack" in terms:
        stated["per"] = _pieces(terms)
    return PriceTerms(**stated)
