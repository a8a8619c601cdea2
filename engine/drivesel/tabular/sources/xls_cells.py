"""Reads the cells of one sheet of an XLS file, with what their formats, fonts and formulas add."""

from functools import cache
from itertools import pairwise

import xlrd

from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.number_formats import GENERAL, with_format
from drivesel.tabular.sources.rich_text import TextRun, from_runs
from drivesel.tabular.sources.sheets import UNCALCULATED, Struck, error_cell
from drivesel.tabular.sources.xls_records import formulas_with_results

# The value of a font's `escapement` that raises its text.
_SUPERSCRIPT = 1


class _CellReader:
    """Turns xlrd's cells of one sheet into the cells of a `FileSheet`."""

    def __init__(self, book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> None:
        self._book = book
        self._sheet = sheet
        formats = (book.format_map.get(style.format_key) for style in book.xf_list)
        self._format_codes = [
            getattr(number_format, "format_str", "") or GENERAL for number_format in formats
        ]
        # It has a key for each formula, and for no other cell.
        self._has_result = formulas_with_results(book, sheet)
        self._formatted = cache(with_format)

    def read(self, place: tuple[int, int], cell: xlrd.sheet.Cell) -> FileCell:
        if not self._has_result.get(place, True):
            return UNCALCULATED
        if cell.value == "":
            return ""
        font = self._book.xf_list[cell.xf_index].font_index
        if changes := self._sheet.rich_text_runlist_map.get(place):
            return from_runs(self._runs(cell.value, [(0, font), *changes]))
        if self._book.font_list[font].struck_out:
            return Struck(str(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return self._formatted(cell.value, self._format_codes[cell.xf_index], place in self._has_result)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def _runs(self, text: str, changes: list[tuple[int, int]]) -> list[TextRun]:
        """Cut a text into runs. Each of `changes` is a place in it and the font that starts there."""
        runs = []
        for (start, font_index), (end, _) in pairwise([*changes, (len(text), 0)]):
            font = self._book.font_list[font_index]
            runs.append(TextRun(text[start:end], font.struck_out, font.escapement == _SUPERSCRIPT))
        return runs


def read_grid(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> list[list[FileCell]]:
    reader = _CellReader(book, sheet)
    return [
        [reader.read((row, column), cell) for column, cell in enumerate(sheet.row(row))]
        for row in range(sheet.nrows)
    ]
