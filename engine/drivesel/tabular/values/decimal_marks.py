"""Settles whether a comma or a point is the decimal mark, from the numbers around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from drivesel.core.units import DecimalMark
from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.number_formats import Formatted

# From the full-width form of each ASCII character to the character itself.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# Digits with any points and commas between them, and any exponent: `1,450.5`, `1,250E+03`.
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*(?:[eE][+-]?[0-9]+)?")
# A number whose one sign may group thousands or be the decimal mark: `1,450`, `12.500`.
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# A number whose sign is repeated, and so groups thousands: `1,450,000`.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})+")
# A number whose last sign is its decimal mark: `13,75`, `1.450,5`. No one groups digits before an exponent.
_DECIMAL = re.compile(r"(?:[0-9]+|[1-9][0-9]{0,2}(?:[.,][0-9]{3})+)([.,])[0-9]+(?:[eE][+-]?[0-9]+)?")
# Part of a number with two points: `1.450.000`.
_TWO_POINTS = re.compile(r"\.[0-9]+\.")
# A point that is not followed by just three digits, and so is a decimal mark: `1.5`.
_PLAIN_DECIMAL = re.compile(r"[0-9]\.(?![0-9]{3}(?![0-9]))[0-9]")
# The two readings of `1,450` are a thousand apart; this is about half-way on a log scale.
_FAR = 30


def narrow(text: str) -> str:
    """Return the text with its full-width letters, digits and signs as ASCII."""
    return text if text.isascii() else text.translate(_NARROW)


def has_two_readings(text: str) -> bool:
    """Return whether the text holds a number such as `1,450`, which may be 1450 or 1.45."""
    return any(_TWO_READINGS.fullmatch(number) for number in _NUMBER.findall(narrow(text)))


def sign_in(ambiguous: str) -> str:
    """Return the comma or point of a number that has two readings. Three digits always follow it."""
    return ambiguous[-4]


def other_mark(sign: str) -> DecimalMark:
    """Return the decimal mark of numbers in which `sign` groups the thousands."""
    return "," if sign == "." else "."


@dataclass
class Evidence:
    """Holds what one column's cells show of their decimal mark."""

    # The decimal marks that some number surely has.
    marks: set[str] = field(default_factory=set)
    # The numbers that have two readings, as written.
    ambiguous: set[str] = field(default_factory=set)
    # The least size, other than zero, among the whole numbers and those that a workbook stores as numbers.
    smallest: float | None = None


class DecimalStyle(NamedTuple):
    """Holds what the user and the rest of the table say about the decimal mark."""

    # The mark that the user named.
    named: DecimalMark | None
    # The marks that the table's columns of numbers show.
    marks: set[str]
    # What stands between the cells of a text file. Files with decimal commas mostly have `;`.
    delimiter: str | None


def _stored_sizes(cells: Sequence[FileCell]) -> list[float]:
    """Return the size of each cell that a workbook stores as a number."""
    sizes: list[float] = []
    for cell in cells:
        if type(cell) is float or type(cell) is int:
            sizes.append(abs(cell))
        elif isinstance(cell, Formatted):
            sizes.append(abs(cell.stored))
    return sizes


def gather(cells: Sequence[FileCell]) -> Evidence:
    """Return what a column's cells show of their decimal mark."""
    text = narrow("\n".join([cell for cell in cells if type(cell) is str]))
    # Most columns are settled here, without a look at each number.
    if "," not in text and not _TWO_POINTS.search(text) and _PLAIN_DECIMAL.search(text):
        return Evidence({"."})
    evidence = Evidence()
    sizes = _stored_sizes(cells)
    for number in _NUMBER.findall(text):
        if number.isdigit():
            sizes.append(float(number))
        elif _TWO_READINGS.fullmatch(number):
            evidence.ambiguous.add(number)
        elif grouped := _GROUPED.fullmatch(number):
            evidence.marks.add(other_mark(grouped[1]))
        elif decimal := _DECIMAL.fullmatch(number):
            evidence.marks.add(decimal[1])
    evidence.smallest = min(filter(None, sizes), default=None)
    return evidence


def shown_by(marks: set[str]) -> DecimalMark | None:
    """Return the one mark in a set, or None if it has neither or both."""
    if marks == {","}:
        return ","
    if marks == {"."}:
        return "."
    return None


def is_far_above(column: Evidence) -> bool:
    """Return whether a column's sure numbers are far above its ambiguous ones, taken as decimals.

    Among 720 and 960, `1,450` is not 1.45.
    """
    rounded_up = (int(number.partition(sign_in(number))[0]) + 1 for number in column.ambiguous)
    least = min(rounded_up, default=0)
    return bool(column.smallest and column.smallest > _FAR * least)


def settle(column: Evidence, style: DecimalStyle) -> DecimalMark | None:
    """Return the column's decimal mark, or None if a number such as `1,450` must be refused.

    The user's word decides first, and then the column's own sure numbers. Failing those, this goes by the
    other columns, the file's delimiter and the size of the column's other numbers.
    """
    if style.named:
        return style.named
    if column.marks:
        return shown_by(column.marks)
    signs = {sign_in(number) for number in column.ambiguous}
    are_commas_likely = "," in style.marks or (style.delimiter == ";" and not style.marks)
    if "," not in signs and not are_commas_likely:
        return "."
    if len(signs) != 1:
        return None
    # The other columns and the delimiter agree, so the ambiguous sign groups thousands.
    if signs == {","} and style.marks == {"."} and style.delimiter == ",":
        return "."
    if signs == {"."} and style.marks == {","} and style.delimiter == ";":
        return ","
    # So it does among much larger numbers, unless another column has that sign as its decimal mark.
    if is_far_above(column) and not signs & style.marks:
        return "." if signs == {","} else ","
    return None
