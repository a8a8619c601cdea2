"""Turns one cell into the kind of value its column asks for."""

import datetime
import math
import re
from collections.abc import Callable, Container
from decimal import Decimal

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import quantity, split_quantity
from drivesel.tabular import limits
from drivesel.tabular.model import ColumnValue, FileCell, Heading
from drivesel.tabular.phrases.dates import read_date
from drivesel.tabular.phrases.pieces import break_in_a_cell
from drivesel.tabular.phrases.statements import COUNTED, split_mark
from drivesel.tabular.phrases.terms import Terms, is_scaled
from drivesel.tabular.phrases.units import dimensions, in_bare_unit
from drivesel.tabular.sources.number_formats import Formatted
from drivesel.tabular.sources.sheets import Broken, Struck, digits, error_cell
from drivesel.tabular.values.amounts import AmountReader, CellPrice
from drivesel.tabular.values.decimal_marks import has_two_readings, narrow

# Dashes or strokes, which stand for an empty cell: `--`, `/`.
_DASH = re.compile(r"[-‐‑‒–—―−－─/／]{1,4}")
_WORDS_FOR_UNKNOWN = {
    "n/a",
    "na",
    "n.a.",
    "null",
    "none",
    "nan",
    "inf",
    "∞",
    "?",
    "？",
    "…",
    "...",
    "无",
    "未知",
    "不详",
}
# An error as a text file holds it: `#N/A`, `#DIV/0!`, `####`.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|##+)")
# A number that `float` reads as it stands: `-12.5`.
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?")
# One that also has no sign, and at most the 15 digits that a workbook keeps: `12.5`.
_SHORT_PLAIN = re.compile(r"[0-9]{1,8}(?:\.[0-9]{1,7})?")
# What stands between the ends of a range, as in 200~1000, "2 to 10" and 2-10. The hyphens of 1e-3 and min-1
# do not.
_RANGE_SIGN = re.compile(
    r"\s*(?:[~〜∼…至到÷]|\.{2,3}|\bto\b)\s*|(?<=[^\seE^-])(?<![mM][iI][nN]|мин)\s*[-‐‑‒–—―−]{1,2}\s*(?=[-\d])"
)
# From full-width letters, digits, hyphens and points to ASCII. Other punctuation is left alone.
_WIDE_ALPHANUMERICS = {
    code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code).isalnum() or chr(code) in "－．"
}
# A terminal's colour codes, control characters, zero-width spaces and code points that are no text.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\ufeff\ud800-\udfff\ufffe\uffff]"
)
# What a number format may put before a number, and that says nothing of it: `Ø`, `n =`.
_IDLE_PREFIX = re.compile(r"[Øø⌀φΦ≈~]|\w+ ?=")
# What may follow a whole number: nothing, `poles` or `pcs`.
_AFTER_A_WHOLE_NUMBER = re.compile(rf"(?i)|p|-?poles?|极|{COUNTED}")
# No dash and no word for unknown is longer.
_LONGEST_BLANK = 4
_LONGEST_RANGE = 100
_LARGEST = 1e15
# Larger numbers are left to `read`, which checks their size.
_LARGEST_IN_BULK = 1e9
_MOMENTS = (datetime.date, datetime.time, datetime.timedelta)
_STRUCK = tr("{cell} is struck through. Type the value that holds, or strike or delete the whole row.")
_MADE_A_DATE = tr(
    "Excel has turned this cell into the date or time {cell}. "
    "Format the column as Text and type it again; write a range as 2~10."
)
_STRANGE_FORMAT = tr(
    "holds {number} but shows {cell}, and its format is not understood. Give it an ordinary number format."
)
_RESCALED = tr(
    "holds {number} but shows {cell}, and nothing says in what unit. Name it in the header, or remove the "
    "format."
)


def is_dash(text: str) -> bool:
    return _DASH.fullmatch(text) is not None


def cell_text(cell: FileCell) -> str:
    """Return a cell as text. A number has at most 15 digits, and a date has no time at midnight."""
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    return digits(cell) if type(cell) is float else str(cell)


def _refusal(message: Text, cell: FileCell, **placeholders: object) -> InputError:
    return InputError(message.format(cell=quoted(cell_text(cell)), **placeholders))


def _shown_as_one_over(cell: Formatted) -> str | None:
    """Return the text of a cell that is formatted as a fraction and truly is one such as `1/20`."""
    if "/" not in cell.code:
        return None
    fraction = re.fullmatch(r"1/(\d+)", cell.shown)
    if fraction and math.isclose(cell.number * int(fraction[1]), 1, rel_tol=1e-3):
        return fraction[0]
    return None


class CellReader:
    """Reads the cells under one heading, on one set of terms. Its InputErrors name no row or column.

    `day_first` is for a column of dates, and `amounts` for one of money. `footnotes` holds the marks that the
    sheet's footnotes explain.
    """

    def __init__(
        self,
        heading: Heading,
        terms: Terms,
        day_first: bool | None = None,
        amounts: AmountReader | None = None,
        footnotes: Container[str] = (),
    ) -> None:
        assert heading.column
        self._heading = heading
        column = heading.column
        self._column = column
        self._terms = terms
        self._unit = terms["unit"].value if "unit" in terms else ""
        self._dimension = column.dimension or "number"
        self._day_first = day_first
        self._amounts = amounts
        self._footnotes = footnotes
        readers: dict[str, Callable[[FileCell], ColumnValue]] = {
            "text": self._text,
            "prose": self._prose,
            "quantity": self._quantity,
            "range": self._range,
            "integer": self._integer,
            "money": self._money,
            "date": self._date,
            "raw": self._raw,
        }
        self._read_as_its_kind = readers[column.kind]
        self._is_numeric = not column.is_text and (column.kind != "raw" or bool(column.dimension))
        # The cells that had each footnote mark.
        self.marked: dict[str, list[str]] = {}
        # The cells that began with a sign such as `>`.
        self.bounded: list[str] = []
        # Units that cells name where nothing else names one.
        self.own_units: set[str] = set()

    def read_plain(self, cells: list[FileCell]) -> dict[FileCell, ColumnValue]:
        """Return what `read` would give for the plainest numbers, in bulk. Every other cell is left out."""
        column = self._column
        if column.kind != "quantity" or column.minimum is not None or column.maximum is not None:
            return {}
        if self._unit and self._dimension == "temperature":  # a scale with an offset has no one factor
            return {}
        numbers = self._plain_numbers(cells)
        # The format is that of `digits`, written out because a call for each cell costs time.
        if not self._unit:
            return {
                cell: number if type(cell) is str else float(f"{number:.15g}")
                for cell, number in numbers.items()
            }
        factor = in_bare_unit(1, self._unit, self._dimension)
        return {cell: float(f"{number * factor:.15g}") for cell, number in numbers.items()}

    def _plain_numbers(self, cells: list[FileCell]) -> dict[FileCell, float]:
        """Return the number in each cell that holds a modest one, with no sign and no words."""
        numbers: dict[FileCell, float] = {
            cell: cell for cell in cells if type(cell) is float and 0 < cell < _LARGEST_IN_BULK
        }
        if self._heading.mark == ".":
            texts = (cell for cell in cells if type(cell) is str)
            numbers.update({text: float(text) for text in texts if _SHORT_PLAIN.fullmatch(text)})
        if Formatted in set(map(type, cells)):
            for cell in cells:
                if type(cell) is not Formatted or not cell.layout:
                    continue
                if cell.layout.only_rounds and 0 < cell.stored < _LARGEST_IN_BULK:
                    numbers[cell] = cell.stored
        return numbers

    def read(self, cell: FileCell) -> ColumnValue:
        """Return the cell's value, or None if it is empty."""
        if type(cell) is str:
            cell = self._clean_text(cell)
        if cell is not None and type(cell) not in (str, float):
            cell = self._usable(cell)
        value = None if cell is None else self._read_as_its_kind(cell)
        if value is None and self._column.required:
            raise InputError(tr("is empty, and is needed."))
        return value

    def _clean_text(self, text: str) -> str | Broken | None:
        """Return the text without its footnote mark, bound or `approx`, or None if it stands for nothing."""
        if len(text) > limits.MAX_CELL_CHARACTERS:
            raise limits.too_large(tr("characters"), limits.MAX_CELL_CHARACTERS)
        if self._is_numeric or (self._footnotes and self._column.kind == "text"):
            unmarked, mark = split_mark(text)
            # A name keeps its star unless a footnote explains it.
            if mark and (self._is_numeric or mark in self._footnotes):
                self.marked.setdefault(mark, []).append(text)
                text = unmarked
        begins_with_a_bound = text and narrow(text[0]) in self._column.bounds
        if begins_with_a_bound and text[1:].strip("= "):
            self.bounded.append(text)
            text = text[1:].lstrip("= ")
        if self._column.approximation:
            text = re.sub(self._column.approximation, "", text, flags=re.I).strip() or text
        if self._is_empty(text):
            return None
        return error_cell(text) if text[0] == "#" and _SPREADSHEET_ERROR.fullmatch(text) else text

    def _usable(self, cell: FileCell) -> FileCell:
        """Return a workbook's cell, or refuse it if it holds no usable value. Struck prose is None."""
        if isinstance(cell, Struck):
            if self._column.kind != "prose" or self._column.is_choice:
                raise _refusal(_STRUCK, cell)
            return None
        if isinstance(cell, Formatted) and self._is_numeric:
            self._check_format(cell)
        if isinstance(cell, Broken):
            raise InputError(cell.why)
        if isinstance(cell, _MOMENTS) and self._column.kind not in ("date", "prose", "raw"):
            raise _refusal(_MADE_A_DATE, cell)
        return cell

    def _is_empty(self, cell: str) -> bool:
        """Return whether a text stands for no value, as a dash does, or `n/a` among numbers."""
        if not cell:
            return True
        if self._column.kind == "prose" or len(cell) > _LONGEST_BLANK or cell[0].isdigit():
            return False
        return is_dash(cell) or (self._is_numeric and cell.casefold() in _WORDS_FOR_UNKNOWN)

    def _prose(self, cell: FileCell) -> str | None:
        text = _INVISIBLE.sub("", cell_text(cell)).replace("\xa0", " ")
        return re.sub("\r\n?", "\n", text).strip() or None

    def _text(self, cell: FileCell) -> str | None:
        if type(cell) is str and cell.isascii() and cell.isprintable():
            return " ".join(cell.split())
        visible = _INVISIBLE.sub("", cell_text(cell))
        return " ".join(visible.translate(_WIDE_ALPHANUMERICS).split()) or None

    def _raw(self, cell: FileCell) -> FileCell:
        """Return the cell for its field to read, with any unit that its format or a title gives it."""
        if isinstance(cell, _MOMENTS):
            return cell_text(cell)
        if not self._column.dimension:
            return cell_text(cell) if isinstance(cell, Formatted) else cell
        if isinstance(cell, Formatted) and cell.layout:
            if fraction := _shown_as_one_over(cell):
                return fraction
            prefix = cell.layout.prefix
            suffix = cell.layout.suffix
            if prefix or suffix:
                return f"{prefix}{self._as_typed(cell.number)} {suffix.strip()}".strip()
            cell = cell.number
        if type(cell) is str:
            self._refuse_two_readings(cell)
        # The caller knows only the heading's unit.
        has_another_unit = self._unit != self._heading.unit
        if has_another_unit and re.fullmatch(r"[-\d.,]+", cell_text(cell)):
            return f"{self._as_typed(cell)} {self._unit}"
        return cell

    def _as_typed(self, number: FileCell) -> str:
        """Return a number as it would be typed in this column, with the column's decimal mark."""
        if type(number) is str:
            return number
        return f"{number:.15g}".replace(".", self._heading.mark or ".")

    def _check_format(self, cell: Formatted) -> None:
        """Refuse a format that is not understood, or that rescales its number and names no unit."""
        if cell.layout is None:
            raise _refusal(_STRANGE_FORMAT, cell, number=digits(cell.stored))
        is_explained = cell.layout.suffix or self._unit or is_scaled(self._terms)
        if cell.layout.shift and not is_explained:
            raise _refusal(_RESCALED, cell, number=digits(cell.stored))

    def _refuse_two_readings(self, text: str) -> None:
        if self._heading.mark is None and has_two_readings(text):
            raise _refusal(
                tr(
                    "{cell} could have a thousands separator or a decimal mark, and its column does not show "
                    "which. Leave out the separator, add a decimal place, or name the mark with --decimal."
                ),
                text,
            )

    def _number_and_unit(self, cell: FileCell) -> tuple[Decimal, str]:
        """Return a cell's exact number, and the unit or other words beside it."""
        if isinstance(cell, Formatted) and cell.layout:
            prefix = cell.layout.prefix.strip()
            if not dimensions(prefix) and _IDLE_PREFIX.fullmatch(prefix):
                prefix = ""
            return Decimal(digits(cell.number)), f"{prefix} {cell.layout.suffix}".strip()
        if type(cell) is not str:
            return Decimal(digits(quantity(cell, "number"))), ""
        self._refuse_two_readings(cell)
        return split_quantity(cell, mark=self._heading.mark)

    def _check_limits(self, value: float | Decimal) -> None:
        low = self._column.minimum
        high = self._column.maximum
        if not math.isfinite(value) or not -_LARGEST <= value <= _LARGEST:
            raise _refusal(tr("{cell} is too large."), value)
        if low is not None and value < low:
            raise _refusal(tr("{cell} is below the least value, {n}."), value, n=low)
        if high is not None and value > high:
            raise _refusal(tr("{cell} is above the greatest value, {n}."), value, n=high)

    def _in_bare_unit(self, number: float, own_unit: str) -> float:
        """Convert a number from its cell's own unit, or failing that from the one that its terms give."""
        if own_unit and not self._unit:
            self.own_units.add(own_unit)
        unit = own_unit or self._unit
        if unit:
            number = in_bare_unit(number, unit, self._dimension)
        # No more digits than a workbook keeps, so that a value survives being written to one.
        # Adding zero turns -0.0 into 0.0.
        value = float(digits(number)) + 0.0
        self._check_limits(value)
        return value

    def _quantity(self, cell: FileCell) -> float:
        if type(cell) is float:
            return self._in_bare_unit(cell, "")
        if type(cell) is str:
            if self._heading.mark == "." and _PLAIN.fullmatch(cell):
                return self._in_bare_unit(float(cell), "")
            if len(cell) < _LONGEST_RANGE and _RANGE_SIGN.search(narrow(cell)):
                raise _refusal(tr("{cell} is not one number."), cell)
        number, unit = self._number_and_unit(cell)
        return self._in_bare_unit(float(number), unit)

    def _range(self, cell: FileCell) -> tuple[float, ...]:
        """Read one figure or two. A unit at only one end, as in `200~1000 rpm`, holds for both."""
        ends = []
        if type(cell) is str and len(cell) < _LONGEST_RANGE:
            ends = _RANGE_SIGN.split(narrow(cell), maxsplit=1)
        if len(ends) < 2:
            return (self._quantity(cell),)
        if not all(ends):
            raise _refusal(tr("{cell} lacks one end of its range."), cell)
        first, first_unit = self._number_and_unit(ends[0])
        second, second_unit = self._number_and_unit(ends[1])
        return (
            self._in_bare_unit(float(first), first_unit or second_unit),
            self._in_bare_unit(float(second), second_unit or first_unit),
        )

    def _integer(self, cell: FileCell) -> int:
        if self._column.key == "min_quantity" and type(cell) is str and (span := break_in_a_cell(cell)):
            first, _last = span
            return first
        number, unit = self._number_and_unit(cell)
        if number != number.to_integral_value() or not _AFTER_A_WHOLE_NUMBER.fullmatch(unit):
            raise _refusal(tr("{cell} is not a whole number."), cell)
        self._check_limits(number)
        return int(number)

    def _money(self, cell: FileCell) -> CellPrice:
        assert self._amounts
        price = self._amounts.read(cell, self._terms)
        if price.amount:
            self._check_limits(price.amount)
        return price

    def _date(self, cell: FileCell) -> datetime.date:
        if isinstance(cell, datetime.date):
            return cell.date() if isinstance(cell, datetime.datetime) else cell
        return read_date(narrow(cell_text(cell)), self._day_first)
