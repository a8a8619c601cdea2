"""Writes the quotation as an Excel sheet that prints on A4. It holds values only, so it stays as quoted."""

import io
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.format import Format

from drivesel.core.text import Text
from drivesel.reports.overrides import wording
from drivesel.reports.quotation_view import Labelled, Party, Printable, PrintedLine, QuotationView
from drivesel.reports.templating import localise

# In characters. Together they fit across A4 at about nine tenths of their size.
_COLUMNS = {
    "position": 5,
    "item": 25,
    "description": 23,
    "quantity": 7,
    "unit": 6,
    "unit_price": 13,
    "discount": 9,
    "amount": 14,
}
_LAST = len(_COLUMNS) - 1
_ALIGNED = {
    "quantity": "right",
    "unit": "center",
    "unit_price": "right",
    "discount": "right",
    "amount": "right",
}
# In points: A4 within its margins, one character of a column, one line of text, and Excel's tallest row.
_PAGE_WIDTH = 523
_PAGE_HEIGHT = 745
_CHARACTER = 5.6
_LINE_HEIGHT = 14
_TALLEST_ROW = 409
# Rows may fill this share of a page. Their heights are only estimates.
_PAGE_FILL = 0.96
# A block moves whole to the next page only if the page that it leaves is fuller than this.
_LEAST_FILL = 0.7
_ACCENT = "#17406B"
_RED = "#B3261E"
_MUTED = "#4A5561"
_RULE = "#D5DAE0"
# Columns are measured in this font's digits, so it must be one that every spreadsheet program has.
_FONT_SIZE = 10
_FONT = {"font_name": "Arial", "font_size": _FONT_SIZE}
# Excel's code for the paper.
_A4 = 9
# In characters. A longer description takes the sheet's width below its line, not a narrow column.
_LONG_DESCRIPTION = 100


class _CellStyle(NamedTuple):
    """Says how a cell looks. A `ruled` cell has a line above it."""

    bold: bool = False
    size: int = _FONT_SIZE
    colour: str = ""
    fill: str = ""
    align: str = ""
    number_format: str = ""
    ruled: bool = False

    def properties(self) -> dict[str, object]:
        """Return the style under XlsxWriter's names, without what is left at its default."""
        properties = {
            "bold": self.bold,
            "font_size": self.size,
            "font_color": self.colour,
            "bg_color": self.fill,
            "align": self.align,
            "num_format": self.number_format,
            "valign": "top",
            "text_wrap": True,
        }
        if self.ruled:
            properties |= {"top": 1, "top_color": _RULE}
        return {name: value for name, value in properties.items() if value}


_PLAIN = _CellStyle()
_LABEL = _CellStyle(colour=_MUTED)


def quotation_workbook(quotation: Printable, lang: str) -> bytes:
    """Write a quotation as an XLSX file of one sheet."""
    view = quotation.view(lang)
    phrases = wording("quotation")
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_format_properties": _FONT}) as book:
        sheet = _Sheet(book, view, lang)
        _write_heading(sheet, view, phrases)
        sheet.repeat_next_row()
        sheet.table(view.rows)
        _write_sums(sheet, view, phrases)
        for rows, title in ((view.alternatives, "alternatives"), (view.extras, "optional_items")):
            if rows:
                sheet.table(rows, phrases[title])
                sheet.gap()
        with sheet.together():
            sheet.labelled(view.terms)
        sheet.finish()
    return stream.getvalue()


def _write_heading(sheet: "_Sheet", view: QuotationView, phrases: dict[str, Text]) -> None:
    sheet.across(phrases["title"], _CellStyle(bold=True, size=18, colour=_ACCENT))
    for stamp in view.stamps:
        sheet.across(stamp, _CellStyle(bold=True, colour=_RED))
    sheet.party(phrases["seller"], view.seller)
    sheet.party(phrases["customer"], view.customer)
    subject = [(phrases["subject"], view.subject)] if view.subject else []
    sheet.labelled(view.particulars + subject)


def _write_sums(sheet: "_Sheet", view: QuotationView, phrases: dict[str, Text]) -> None:
    with sheet.together():
        for label, amount in view.sums:
            is_total = label == view.total_label
            sheet.sum_row(label, phrases["incomplete"] if amount is None else amount, bold=is_total)
        if view.capitals:
            capitals = Text.of(f"{phrases['in_capitals'].zh}：{view.capitals}")
            sheet.across(capitals, _CellStyle(bold=True, align="right"))
    sheet.gap()


class _Sheet:
    """Writes the worksheet from the top down, and keeps each row's height for the page breaks.

    Columns go by their place in `_COLUMNS`: 0 is the position, 1 the item, 2 the description, and so on.
    `_cell` writes into the current row, and `_next_row` closes that row and fixes its height.
    """

    def __init__(self, book: xlsxwriter.Workbook, view: QuotationView, lang: str) -> None:
        self._book = book
        self._view = view
        self._lang = lang
        self._formats: dict[_CellStyle, Format] = {}
        self._row_height = 0.0
        self._heights: list[float] = []
        self._repeated_row = 0
        # The rows before which a page should not break.
        self._joined: set[int] = set()
        self._widths = [
            max(width, view.widest_amount + 2) if key in ("unit_price", "amount") else width
            for key, width in _COLUMNS.items()
        ]
        self.page = book.add_worksheet(view.number)
        self.page.set_paper(_A4)
        self.page.set_portrait()
        self.page.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.75)
        self.page.fit_to_pages(width=1, height=0)
        self.page.hide_gridlines(2)
        self.page.set_footer(f"&L{view.number}&R&P / &N")
        for column, width in enumerate(self._widths):
            self.page.set_column(column, column, width)

    @property
    def row(self) -> int:
        """Return the index of the row that is being written."""
        return len(self._heights)

    def repeat_next_row(self) -> None:
        """Have the next row printed again at the top of each later page."""
        self._repeated_row = self.row
        self.page.repeat_rows(self.row)

    @contextmanager
    def together(self) -> Iterator[None]:
        """Keep the rows that are written inside the `with` block on one page, if that can be done."""
        first = self.row
        yield
        self._joined.update(range(first + 1, self.row))

    def gap(self) -> None:
        self._row_height = _LINE_HEIGHT / 2
        self._next_row()

    def finish(self) -> None:
        """Set the page breaks and the area to print."""
        self.page.set_h_pagebreaks(self._page_breaks())
        self.page.print_area(0, 0, self.row - 1, _LAST)

    def _page_breaks(self) -> list[int]:
        """List the rows that begin a new page.

        A page breaks before the block that overflows it, unless that would leave much of the page empty.
        A block is a run of rows that were written `together`.
        """
        # A sheet that is shrunk to fit the page's width gets more rows on a page.
        shrinkage = max(1.0, sum(self._widths) * _CHARACTER / _PAGE_WIDTH)
        room = _PAGE_FILL * _PAGE_HEIGHT * shrinkage
        breaks: list[int] = []
        page_top = 0
        for row in range(self.row):
            header_height = self._heights[self._repeated_row] if page_top > self._repeated_row else 0
            if header_height + sum(self._heights[page_top : row + 1]) > room:
                block_start = self._block_start(row, page_top)
                is_full_enough = sum(self._heights[page_top:block_start]) > _LEAST_FILL * room
                page_top = block_start if is_full_enough else row
                breaks.append(page_top)
        return breaks

    def _block_start(self, row: int, page_top: int) -> int:
        """Return the first row of this row's block, or the row itself if the block fills the whole page."""
        return next((start for start in range(row, page_top, -1) if start not in self._joined), row)

    def across(self, text: Text, style: _CellStyle) -> None:
        """Write a row of one cell, as wide as the sheet."""
        self._cell(0, text, style, last=_LAST)
        self._next_row()

    def party(self, role: Text, party: Party) -> None:
        addressed = [(wording("quotation")["address"], party.address)] if party.address else []
        if party.name:
            self.labelled([(role, party.name), *addressed, *party.contacts])

    def labelled(self, entries: Labelled) -> None:
        """Write a row for each label and its value, and then a gap."""
        for label, value in entries:
            self._cell(0, localise(label, self._lang), _LABEL, last=1)
            self._cell(2, value, last=_LAST)
            self._next_row()
        self.gap()

    def table(self, rows: list[PrintedLine], title: Text | None = None) -> None:
        """Write a header row and the lines. The header stays on one page with the first line."""
        labels = wording("quotation")
        with self.together():
            if title:
                self.across(title, _CellStyle(bold=True, colour=_ACCENT))
            for column, key in enumerate(_COLUMNS):
                align = _ALIGNED.get(key, "left")
                style = _CellStyle(bold=True, colour="#FFFFFF", fill=_ACCENT, align=align)
                self._cell(column, labels[key], style)
            self._next_row()
        self._joined.add(self.row)
        for row in rows:
            with self.together():
                self._line(row)

    def _line(self, row: PrintedLine) -> None:
        """Write one line of the quotation, and below it the drive's figures, its parts and the remarks."""
        is_long = row.description is not None and len(row.description.en) >= _LONG_DESCRIPTION
        self._priced_row(row, None if is_long else row.description)
        self._figures(row.data)
        for part in row.scope:
            self._cell(1, part.heading, _LABEL)
            self._cell(2, part.described, last=_LAST)
            self._next_row()
        if row.description and is_long:
            self._remark(row.description, _MUTED)
        for remark in row.remarks:
            self._remark(remark, _MUTED)
        if row.warning:
            self._remark(row.warning, _RED)

    def _priced_row(self, row: PrintedLine, description: Text | None) -> None:
        """Fill the table's columns. Without a description, the title takes that column too."""
        ruled = _CellStyle(ruled=True)
        bold = ruled._replace(bold=True)
        right = ruled._replace(align="right")
        percentage = ruled._replace(number_format=_format_like(self._view.percentage(row.discount)))
        self._cell(0, row.number, ruled)
        if description is None:
            self._cell(1, row.title, bold, last=2)
        else:
            self._cell(1, row.title, bold)
            self._cell(2, description, ruled)
        self._cell(3, row.quantity, right._replace(number_format="General"))
        self._cell(4, row.unit or "", ruled._replace(align="center"))
        self._cell(5, row.no_price if row.unit_price is None else row.unit_price, right)
        self._cell(6, row.discount or "", percentage)
        self._cell(7, row.no_price if row.amount is None else row.amount, right)
        self._next_row()

    def _remark(self, remark: Text, colour: str) -> None:
        self._cell(1, remark, _CellStyle(colour=colour), last=_LAST)
        self._next_row()

    def _figures(self, data: Labelled) -> None:
        """Write a drive's figures, two to a row."""
        for index, (label, value) in enumerate(data):
            is_on_the_left = index % 2 == 0
            if is_on_the_left:
                self._cell(1, localise(label, self._lang), _LABEL)
                self._cell(2, value)
            else:
                self._cell(3, localise(label, self._lang), _LABEL, last=5)
                self._cell(6, value, last=_LAST)
            if not is_on_the_left or index == len(data) - 1:
                self._next_row()

    def sum_row(self, label: Text, amount: Decimal | Text, bold: bool) -> None:
        style = _CellStyle(align="right", bold=bold)
        self._cell(2, localise(label, self._lang), style, last=_LAST - 1)
        self._cell(_LAST, amount, style._replace(ruled=True))
        self._next_row()

    def _words(self, text: Text) -> str:
        return "\n".join(dict.fromkeys(text)) if self._lang == "both" else text.get(self._lang)

    def _cell(self, column: int, value: object, style: _CellStyle = _PLAIN, last: int | None = None) -> None:
        """Write a cell of the current row, merged up to column `last`. A Decimal is money by default."""
        if isinstance(value, Decimal) and not style.number_format:
            style = style._replace(number_format="#,##" + _format_like(self._view.money(value)))
        if style not in self._formats:
            self._formats[style] = self._book.add_format(style.properties())
        cell_format = self._formats[style]
        if last is not None:
            self.page.merge_range(self.row, column, self.row, last, "", cell_format)
        if isinstance(value, Decimal):
            self.page.write_number(self.row, column, value, cell_format)
            return
        text = self._words(value) if isinstance(value, Text) else str(value)
        # XlsxWriter takes text between these tags for its own markup.
        self.page.write_string(self.row, column, f"{text} " if text.endswith("</r>") else text, cell_format)
        # Excel does not grow a row to fit a merged cell.
        width = sum(self._widths[column : (last or column) + 1])
        self._row_height = max(self._row_height, _text_height(text, style.size, width))

    def _next_row(self) -> None:
        height = min(self._row_height + 3, _TALLEST_ROW)
        self._row_height = 0.0
        self.page.set_row(self.row, height)
        self._heights.append(height)


def _text_height(text: str, font_size: int, width: int) -> float:
    """Estimate, in points, the height of a text that wraps in a cell of `width` characters."""
    lines = 0
    for paragraph in text.split("\n"):
        # In GB 18030 a Chinese character has two bytes, and it is about as wide as two Latin ones.
        length = len(paragraph.encode("gb18030"))
        lines += max(1, math.ceil(length * font_size / 10.5 / width))
    return lines * _LINE_HEIGHT * font_size / _FONT_SIZE


def _format_like(printed: str) -> str:
    """Return the number format that shows as many decimals as a printed figure has.

    >>> _format_like("1,234.50"), _format_like("4%")
    ('0.00', '0%')
    """
    with_one_whole_digit = re.sub(r"^[-\d,]*", "0", printed)
    return re.sub(r"\d", "0", with_one_whole_digit)
