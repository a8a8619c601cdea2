"""Reads one page as its tables and the text around them, and writes these as a sheet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from drivesel.tabular.sources.pdf.cells import read_grid
from drivesel.tabular.sources.pdf.grid import Grid
from drivesel.tabular.sources.pdf.printed import Printed, RuledLine
from drivesel.tabular.sources.pdf.regions import find_regions
from drivesel.tabular.sources.pdf.text import TextPiece, has_type_of, joined, lines_of
from drivesel.tabular.sources.sheets import CellExtent, FileSheet, from_grid

# The share of a page's height, at its top and at its foot, that holds running heads.
_MARGIN = 0.05
# In ems: the widest gap between the words of a justified line.
_WIDEST_SPACE = 1.7
# In ems: the lines of one paragraph are closer together than this.
_LINE_PITCH = 1.7
# How many paragraphs back a line may belong, where columns of text stand side by side.
_OPEN_PARAGRAPHS = 8
# In points: tables whose tops are this close in height stand side by side.
_SIDE_BY_SIDE = 20
# `12` or `– 12 –`.
_PAGE_NUMBER = re.compile(r"[-–— ]*\d{1,4}[-–— ]*")
# A line that goes on with a sentence begins with a small letter, and is no formula such as `n1 = 1400`.
_GOES_ON = re.compile(r"(?![\w ]{1,5}=)[a-zà-ÿа-я]")
# Chinese has no small letters, so a long line that ends without a full stop is taken to go on.
_LONG_CHINESE_LINE = re.compile(r".{10,}[\u4e00-\u9fff，]")


class Paragraph(NamedTuple):
    """Holds running text outside the tables. `last` is its last line, under which it may go on."""

    text: str
    top: float
    last: TextPiece


@dataclass(frozen=True)
class PdfPage:
    """Holds one page's tables, in the order in which they are read, and the text around them."""

    number: int
    grids: list[Grid]
    paragraphs: list[Paragraph]
    # The running heads and feet.
    margins: list[str]
    # The horizontal rules that are in colour.
    coloured: list[RuledLine]

    @property
    def titles(self) -> list[Paragraph]:
        """Return the paragraphs above the first table."""
        top = self.grids[0].top if self.grids else 0.0
        return [paragraph for paragraph in self.paragraphs if paragraph.top < top]

    @property
    def titles_of_last(self) -> list[Paragraph]:
        """Return the paragraphs between the last table and the one before it."""
        last = len(self.grids) - 1
        return [paragraph for paragraph in self.paragraphs if _table_after(paragraph, self.grids) == last]

    def with_titles(self, titles: Iterable[Paragraph]) -> "PdfPage":
        """Return the page with further titles, which are placed above all that is on it."""
        return replace(self, paragraphs=[*(title._replace(top=-1.0) for title in titles), *self.paragraphs])


def _text_lines(pieces: Iterable[TextPiece]) -> list[TextPiece]:
    """Return each line of running text as one piece. Two languages side by side stay apart."""
    lines = []
    for first, *others in lines_of(pieces):
        lines.append(first)
        for piece in others:
            if piece.left - lines[-1].right <= _WIDEST_SPACE * piece.size:
                lines[-1] = joined(lines[-1], piece)
            else:
                lines.append(piece)
    return lines


def _goes_on(paragraph: Paragraph, line: TextPiece) -> bool:
    """Return whether a line is the next of this paragraph."""
    last = paragraph.last
    is_next_below = 0 < line.middle - last.middle < _LINE_PITCH * last.size
    is_in_its_column = line.left < last.right and last.left < line.right
    if not (is_next_below and is_in_its_column and has_type_of(last, line)):
        return False
    return bool(_GOES_ON.match(line.text) or _LONG_CHINESE_LINE.fullmatch(last.text))


def _paragraphs(lines: Iterable[TextPiece]) -> list[Paragraph]:
    """Join lines of running text into paragraphs, so that a wrapped sentence is read whole."""
    paragraphs: list[Paragraph] = []
    for line in lines:
        recent = reversed(range(len(paragraphs))[-_OPEN_PARAGRAPHS:])
        index = next((index for index in recent if _goes_on(paragraphs[index], line)), None)
        if index is None:
            paragraphs.append(Paragraph(line.text, line.top, line))
        else:
            space = " " if _GOES_ON.match(line.text) else ""
            paragraph = paragraphs[index]
            paragraphs[index] = paragraph._replace(text=paragraph.text + space + line.text, last=line)
    return paragraphs


def read_page(number: int, printed: Printed) -> PdfPage:
    """Sort what is printed on a page into tables, paragraphs and running heads. Page numbers are dropped."""
    regions, outside = find_regions(printed)
    # Tables that stand side by side are read from left to right.
    regions.sort(key=lambda region: (round(region.box.top / _SIDE_BY_SIDE), region.box.left))
    lines = [line for line in _text_lines(outside) if not _PAGE_NUMBER.fullmatch(line.text)]
    in_margins = {line for line in lines if not _MARGIN < line.middle / printed.height < 1 - _MARGIN}
    return PdfPage(
        number,
        grids=[read_grid(region, printed) for region in regions],
        paragraphs=_paragraphs(line for line in lines if line not in in_margins),
        margins=[line.text for line in lines if line in in_margins],
        coloured=printed.coloured,
    )


def _table_after(paragraph: Paragraph, grids: list[Grid]) -> int:
    """Return the index of the table that a paragraph stands before, or one past the last if there is none.

    Of tables that stand side by side, it is the one under the paragraph.
    """
    below = [index for index, grid in enumerate(grids) if paragraph.top < grid.top]
    if not below:
        return len(grids)
    for index in below:
        grid = grids[index]
        is_beside_the_first = abs(grid.top - grids[below[0]].top) < _SIDE_BY_SIDE
        if is_beside_the_first and grid.columns[0].start <= paragraph.last.centre <= grid.columns[-1].end:
            return index
    return below[0]


def _texts_and_merges(grid: Grid, first_row: int) -> tuple[list[list[str]], list[CellExtent]]:
    """Return a table's rows, and its merges in a sheet where it begins at `first_row`.

    A group's name is written into each of its columns, as alone in a row it would pass for a title.
    """
    texts = [list(cells) for cells in grid.texts]
    merges = []
    for cell in grid.cells:
        columns = range(cell.left, cell.right + 1)
        if not cell.is_merged_down and columns in grid.groups:
            texts[cell.top][cell.left : cell.right + 1] = [cell.text] * len(columns)
        elif cell.is_merged:
            merges.append(CellExtent(first_row + cell.top, cell.left, first_row + cell.bottom, cell.right))
    return texts, merges


def as_sheet(page: PdfPage) -> FileSheet:
    """Write a page as a sheet. The tables stand one under another, and each paragraph has a row to itself."""
    # A paragraph is merged over two columns at least, which marks it as no row of data.
    width = max([2, *(len(grid.columns) for grid in page.grids)])
    rows: list[list[str]] = []
    merges: list[CellExtent] = []
    tables_after = [_table_after(paragraph, page.grids) for paragraph in page.paragraphs]
    # The last round has no table, and writes the paragraphs below all the tables.
    for index, grid in enumerate([*page.grids, None]):
        for paragraph, table_after in zip(page.paragraphs, tables_after, strict=True):
            if table_after == index:
                merges.append(CellExtent(top=len(rows), left=0, bottom=len(rows), right=width - 1))
                rows.append([paragraph.text] + [""] * (width - 1))
        if grid:
            texts, table_merges = _texts_and_merges(grid, len(rows))
            rows += [cells + [""] * (width - len(cells)) for cells in texts]
            merges += table_merges
    sheet = from_grid(f"page {page.number}", rows, merges)
    sheet.page = page.number
    sheet.margins = page.margins
    return sheet
