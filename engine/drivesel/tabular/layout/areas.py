"""Names rows, columns and cells as a spreadsheet names them."""

import re
from typing import NamedTuple

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.tabular.model import column_letter

# A column, a row or a cell: `F`, `7`, `A2`.
_CORNER = r"([A-Z]{1,2})?([1-9]\d{0,6})?"
_AREA = re.compile(rf"{_CORNER}(?:[:-]{_CORNER})?")
_NO_AREA = tr("{cells} names no cells. Write rows as 2:3, columns as F:J, or a cell as A2.")


class Area(NamedTuple):
    """An area is some row numbers in some column indexes, which count from 0. None stands for all."""

    rows: range | None = None
    columns: range | None = None

    def __str__(self) -> str:
        first = self._corner(0)
        last = self._corner(-1)
        return first if first == last else f"{first}:{last}"

    def _corner(self, end: int) -> str:
        """Return the name of the first corner, for an `end` of 0, or of the last, for -1."""
        letter = column_letter(self.columns[end]) if self.columns else ""
        number = str(self.rows[end]) if self.rows else ""
        return letter + number

    def has_row(self, number: int) -> bool:
        return self.rows is None or number in self.rows

    def has_column(self, index: int) -> bool:
        return self.columns is None or index in self.columns

    def moved_down(self, distance: int) -> "Area":
        if self.rows is None:
            return self
        return self._replace(rows=range(self.rows.start + distance, self.rows.stop + distance))


def read_area(written: str) -> Area:
    """Read `7`, `2:3`, `F`, `F:J`, `A2` or `S1:T5`.

    >>> read_area("b2:C3")
    Area(rows=range(2, 4), columns=range(1, 3))
    """
    match = _AREA.fullmatch(written.strip().upper())
    if match is None:
        raise InputError(_NO_AREA.format(cells=quoted(written)))
    first_letter, first_row, last_letter, last_row = match.groups()
    has_two_corners = bool(last_letter or last_row)
    are_alike = bool(first_letter) == bool(last_letter) and bool(first_row) == bool(last_row)
    if not (first_letter or first_row) or (has_two_corners and not are_alike):
        raise InputError(_NO_AREA.format(cells=quoted(written)))
    rows = None
    if first_row:
        rows = _span(int(first_row), int(last_row or first_row))
    columns = None
    if first_letter:
        columns = _span(_column_index(first_letter), _column_index(last_letter or first_letter))
    return Area(rows, columns)


def _span(first: int, last: int) -> range:
    return range(min(first, last), max(first, last) + 1)


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
