"""A sheet of cells, whatever kind of file it came from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from drivesel.core.text import Text, tr
from drivesel.tabular import limits

# First row, first column, last row, last column, counted from 0.
Merge = tuple[int, int, int, int]


@dataclass(frozen=True)
class Broken:
    """A cell that holds no value although it is not empty."""

    shown: str
    why: Text

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True)
class Struck:
    """A cell that is struck through."""

    shown: str

    def __str__(self) -> str:
        return self.shown


class Amended(str):
    """What is left of a text without its struck parts. `from_grid` notes its row and makes it plain."""


UNCALCULATED = Broken(
    "=", tr("holds a formula that was never calculated. Open the workbook in Excel and save it.")
)


def error_cell(code: str) -> Broken:
    message = tr("holds the spreadsheet error {code}.")
    return Broken(code, message.format(code=code))


@dataclass
class FileSheet:
    """Rows that are not blank, each with the number that a spreadsheet shows beside it."""

    name: str | None
    rows: list[tuple[int, list[Any]]]
    delimiter: str | None = None
    hidden_rows: list[int] = field(default_factory=list)
    # Rows that a cell merged from the row above reaches into, and rows that are one merged cell.
    joined: set[int] = field(default_factory=set)
    banners: set[int] = field(default_factory=set)
    # Rows with something struck through, and those left out because all of them is.
    amended_rows: set[int] = field(default_factory=set)
    struck_rows: list[int] = field(default_factory=list)
    # By row number and column index.
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    # Text boxes and the printed page's head and foot.
    margins: list[str] = field(default_factory=list)
    # Of a PDF, the page's number, counted from 1.
    page: int | None = None

    def cells_at(self, index: int) -> list[Any]:
        """Return the cells at this index of `rows`. An index is not the row's number."""
        _, cells = self.rows[index]
        return cells


def from_grid(
    name: str | None, grid: list[list[Any]], merges: Iterable[Merge], has_struck: bool = False
) -> FileSheet:
    """Drop blank rows, and give each merged cell's value to all the cells it covers."""
    sheet = FileSheet(name, [])
    filled = _filled_rows(sheet, grid, has_struck)
    sheet.rows = [(index + 1, cells) for index, cells in filled.items()]
    covered = 0
    for top, left, bottom, right in merges:
        cells = filled.get(top) or (grid[top] if top + 1 in sheet.struck_rows else [])
        if left >= len(cells) or cells[left] == "":
            continue
        bottom = min(bottom, len(grid) - 1)
        right = min(right, len(cells) - 1)
        covered += max(bottom - top + 1, 0) * max(right - left + 1, 1)
        if covered > limits.MAX_CELLS:
            raise limits.too_large(tr("merged cells"), limits.MAX_CELLS, name)
        spans_page = right > left and (left == 0 or right - left >= len(cells) / 2)
        if spans_page and cells.count("") == len(cells) - 1:
            sheet.banners.add(top + 1)
            continue
        for index in range(top, bottom + 1):
            if index in filled:
                filled[index][left : right + 1] = [cells[left]] * (right - left + 1)
                if index > top:
                    sheet.joined.add(index + 1)
    return sheet


def _filled_rows(sheet: FileSheet, grid: list[list[Any]], has_struck: bool) -> dict[int, list[Any]]:
    """The rows that are neither blank nor wholly struck through, by index. The sheet notes what is struck."""
    filled = {}
    for index, cells in enumerate(grid):
        if has_struck and any(type(cell) in (Struck, Amended) for cell in cells):
            if all(type(cell) is Struck or not str(cell).strip() for cell in cells):
                sheet.struck_rows.append(index + 1)
                continue
            sheet.amended_rows.add(index + 1)
            cells = [str(cell) if type(cell) is Amended else cell for cell in cells]
        cells = [cell.strip() if type(cell) is str else cell for cell in cells]
        if cells.count("") < len(cells):
            filled[index] = cells
    return filled


def digits(number: float) -> str:
    """A number to the 15 digits that a spreadsheet keeps."""
    return f"{number:.15g}"


def printed_margin(margin: str) -> str:
    """A page's head or foot without Excel's codes for its parts, fonts and page numbers.

    >>> printed_margin('&L&"Arial,Bold"&12Smith && Sons&RPage &P')
    ';Smith & Sons;Page '
    """
    meanings = {"&L": ";", "&C": ";", "&R": ";", "&&": "&"}
    return re.sub(r'&&|&"[^"]*"|&K[\w+-]{6}|&\d+|&[A-Z]', lambda code: meanings.get(code[0], ""), margin)
