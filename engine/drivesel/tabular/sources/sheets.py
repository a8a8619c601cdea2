"""Defines a sheet of cells, which is the same whatever kind of file it came from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from drivesel.core.text import Text, tr
from drivesel.tabular import limits
from drivesel.tabular.model import FileCell

# The size of a sheet in Excel.
EXCEL_ROWS = 2**20
EXCEL_COLUMNS = 16384

# Excel's codes in a page's head or foot: `&&`, a font, a colour, a size, or a letter such as `&P`.
_MARGIN_CODE = re.compile(r'&&|&"[^"]*"|&K[\w+-]{6}|&\d+|&[A-Z]')
# The left, centre and right parts become clauses. Any code not listed prints nothing that matters.
_MARGIN_CODE_TEXTS = {"&L": ";", "&C": ";", "&R": ";", "&&": "&"}


class CellExtent(NamedTuple):
    """Gives the rows and columns that a cell covers, counted from 0 and with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Broken:
    """Stands for a cell that holds no value although it is not empty, such as `#DIV/0!`."""

    shown: str
    why: Text

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True)
class Struck:
    """Stands for a cell that is struck through."""

    shown: str

    def __str__(self) -> str:
        return self.shown


class Amended(str):
    """Holds what is left of a text without its struck parts.

    `from_grid` notes its row, and makes it a plain `str`.
    """


UNCALCULATED = Broken(
    "=", tr("holds a formula that was never calculated. Open the workbook in Excel and save it.")
)


def error_cell(code: str) -> Broken:
    message = tr("holds the spreadsheet error {code}.")
    return Broken(code, message.format(code=code))


@dataclass
class FileSheet:
    """Holds the rows that are not blank, each with the number that a spreadsheet shows beside it."""

    name: str | None
    rows: list[tuple[int, list[FileCell]]]
    # Only a text file has one.
    delimiter: str | None = None
    hidden_rows: list[int] = field(default_factory=list)
    # The rows that a cell merged from the row above reaches into.
    joined: set[int] = field(default_factory=set)
    # The rows that are one merged cell across the page, as a title is.
    banners: set[int] = field(default_factory=set)
    # The rows in which something is struck through.
    amended_rows: set[int] = field(default_factory=set)
    # The rows that were left out because all of them is struck through.
    struck_rows: list[int] = field(default_factory=list)
    # By row number and column index.
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    # Text boxes and the printed page's head and foot.
    margins: list[str] = field(default_factory=list)
    # Of a PDF, the page's number, counted from 1.
    page: int | None = None

    def cells_at(self, index: int) -> list[FileCell]:
        """Return the cells at this index of `rows`. An index is not the row's number."""
        _, cells = self.rows[index]
        return cells


def from_grid(
    name: str | None,
    grid: Sequence[Sequence[FileCell]],
    merges: Iterable[CellExtent],
    has_struck: bool = False,
) -> FileSheet:
    """Make a sheet: drop blank rows, and give each merged cell's value to all the cells that it covers.

    `has_struck` says that some cell may be `Struck` or `Amended`. Without it, none is looked for.
    """
    sheet = FileSheet(name, [])
    filled = _filled_rows(sheet, grid, has_struck)
    sheet.rows = [(index + 1, cells) for index, cells in filled.items()]
    covered_cells = 0
    for top, left, bottom, right in merges:
        cells: Sequence[FileCell] = filled.get(top, [])
        if not cells and top + 1 in sheet.struck_rows:
            cells = grid[top]
        if left >= len(cells) or cells[left] == "":
            continue
        bottom = min(bottom, len(grid) - 1)
        right = min(right, len(cells) - 1)
        covered_cells += max(bottom - top + 1, 0) * max(right - left + 1, 1)
        if covered_cells > limits.MAX_CELLS:
            raise limits.too_large(tr("merged cells"), limits.MAX_CELLS, name)
        spans_page = right > left and (left == 0 or right - left >= len(cells) / 2)
        is_alone_in_its_row = cells.count("") == len(cells) - 1
        if spans_page and is_alone_in_its_row:
            sheet.banners.add(top + 1)
            continue
        for index in range(top, bottom + 1):
            if index in filled:
                filled[index][left : right + 1] = [cells[left]] * (right - left + 1)
                if index > top:
                    sheet.joined.add(index + 1)
    return sheet


def _filled_rows(
    sheet: FileSheet, grid: Sequence[Sequence[FileCell]], has_struck: bool
) -> dict[int, list[FileCell]]:
    """Return the rows that are neither blank nor wholly struck, by index. Note struck rows on the sheet."""
    filled = {}
    for index, cells in enumerate(grid):
        if has_struck and any(type(cell) in (Struck, Amended) for cell in cells):
            if all(type(cell) is Struck or not str(cell).strip() for cell in cells):
                sheet.struck_rows.append(index + 1)
                continue
            sheet.amended_rows.add(index + 1)
            cells = [str(cell) if type(cell) is Amended else cell for cell in cells]
        stripped = [cell.strip() if type(cell) is str else cell for cell in cells]
        if stripped.count("") < len(stripped):
            filled[index] = stripped
    return filled


def digits(number: float) -> str:
    """Return a number to the 15 digits that a spreadsheet keeps."""
    return f"{number:.15g}"


def printed_margin(margin: str) -> str:
    """Return a page's head or foot without Excel's codes for its parts, fonts and page numbers.

    >>> printed_margin('&L&"Arial,Bold"&12Smith && Sons&RPage &P')
    ';Smith & Sons;Page '
    """
    return _MARGIN_CODE.sub(lambda code: _MARGIN_CODE_TEXTS.get(code[0], ""), margin)
