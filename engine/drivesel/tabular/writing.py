"""Writes CSV and XLSX that open cleanly in Excel, and in which no cell becomes a formula."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.worksheet import Worksheet

# Text that a spreadsheet would run: `=1+1`, `@SUM(A1)`.
_RUNS_AS_FORMULA = re.compile(r"\s*'*[=+\-@＝＋－＠]|[\t\r]")
_LIST_SHEET = "choices"
_ROWS_WITH_CHOICES = 5000
# Excel's number for this size of paper.
_A4 = 9
# What a page holds, in characters, and the percentage below which print is hard to read.
_PORTRAIT_WIDTH = 95
_LANDSCAPE_WIDTH = 140
_LEAST_SCALE = 75
# A column's width, in characters, follows its first rows.
_ROWS_MEASURED = 200
_NARROWEST = 9
_WIDEST = 60
# Excel allows a sheet's name 31 characters. This leaves room for a number after it.
_LONGEST_NAME = 26
_LONGEST_HINT = 255


@dataclass(frozen=True)
class OutputSheet:
    """Holds one sheet to write. Cells are str, int, float, Decimal, bool, date or None."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]] = ()
    # By header: the drop-down list of the column's cells.
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # By header: what is shown when a cell of the column is selected.
    hints: Mapping[str, str] = field(default_factory=dict)
    # Formatted as Text, so that Excel leaves `007` and `2-10` as typed.
    text_columns: Sequence[str] = ()


def _csv_cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if _RUNS_AS_FORMULA.match(value) else value
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return f"{value:f}" if isinstance(value, Decimal) else value


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    """Return CSV in UTF-8, with the byte-order mark that Excel needs.

    An apostrophe guards text that would run as a formula. `read_tables` takes it off again.

    >>> write_csv(["note", "n"], [["=1+1", -2.0]]).decode("utf-8-sig").split()
    ['note,n', "'=1+1,-2"]
    """
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig", "replace")


def write_xlsx(sheets: Sequence[OutputSheet]) -> bytes:
    """Return a workbook with these sheets, and a hidden one for their drop-down lists."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        names = _sheet_names(sheet.name for sheet in sheets)
        pages = [book.add_worksheet(name) for name in names]
        lists: list[Sequence[str]] = []
        for page, sheet in zip(pages, sheets, strict=True):
            _write_cells(book, page, sheet)
            _add_choices_and_hints(page, sheet, lists)
        if lists:
            # A list written into the rule itself may not pass 255 characters.
            page = book.add_worksheet(_LIST_SHEET)
            page.hide()
            for column, choices in enumerate(lists):
                for row, choice in enumerate(choices):
                    page.write_string(row, column, choice)
    return stream.getvalue()


def _sheet_names(wanted: Iterable[str]) -> list[str]:
    """Return names that Excel accepts: short, distinct and without its forbidden signs."""
    names: list[str] = []
    for name in wanted:
        name = re.sub(r"[\[\]:*?/\\]", " ", name)[:_LONGEST_NAME].strip("' ") or "Sheet"
        if name.casefold() in (_LIST_SHEET, *map(str.casefold, names)):
            name = f"{name} {len(names) + 1}"
        names.append(name)
    return names


def _width(text: str) -> int:
    """Return a text's width in characters, counting each Chinese one as two."""
    return len(text) + sum(char > "\u2e7f" for char in text)


def _write_cells(book: "Workbook", page: "Worksheet", sheet: OutputSheet) -> None:
    """Write the header and each cell by its type, and fit the columns to what they hold."""
    bold = book.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
    as_text = book.add_format({"num_format": "@"})
    as_date = book.add_format({"num_format": "yyyy-mm-dd"})
    widths = dict(enumerate(map(_width, sheet.header)))
    for column, header in enumerate(sheet.header):
        page.write_string(0, column, header, bold)
    for row, cells in enumerate(sheet.rows, 1):
        for column, value in enumerate(cells):
            if value is None or value == "":
                continue
            if isinstance(value, bool):
                page.write_boolean(row, column, value)
            elif isinstance(value, int | float | Decimal):
                page.write_number(row, column, value)
            elif isinstance(value, datetime.date):
                page.write_datetime(row, column, value, as_date)
            else:
                _write_text(page, row, column, str(value))
            if row <= _ROWS_MEASURED:
                widths[column] = max(widths.get(column, 0), _width(str(value)[:_WIDEST]))
    column_widths = [min(max(widths[column] + 2, _NARROWEST), _WIDEST) for column in range(len(sheet.header))]
    for column, header in enumerate(sheet.header):
        page.set_column(
            column, column, column_widths[column], as_text if header in sheet.text_columns else None
        )
    page.freeze_panes(1, 0)
    _set_up_printing(page, column_widths)


def _set_up_printing(page: "Worksheet", widths: Sequence[int]) -> None:
    """Print one page wide where that stays readable, and otherwise repeat the first column on each page."""
    page.set_paper(_A4)
    page.set_margins(0.4, 0.4, 0.6, 0.6)
    page.set_footer("&C&P / &N")
    page.repeat_rows(0)
    page.hide_gridlines(0)
    if sum(widths) > _PORTRAIT_WIDTH:
        page.set_landscape()
    if sum(widths) * _LEAST_SCALE <= _LANDSCAPE_WIDTH * 100:
        page.fit_to_pages(1, 0)
    else:
        page.set_print_scale(_LEAST_SCALE)
        page.repeat_columns(0)


def _write_text(page: "Worksheet", row: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        text += " "
    page.write_string(row, column, text)


def _add_choices_and_hints(page: "Worksheet", sheet: OutputSheet, lists: list[Sequence[str]]) -> None:
    """Give columns their drop-down lists and hints. Each list is added to `lists`, for the hidden sheet."""
    from xlsxwriter.utility import xl_range_abs

    for column, header in enumerate(sheet.header):
        rule: dict[str, object] = {"validate": "any"}
        if choices := sheet.choices.get(header):
            cells = xl_range_abs(0, len(lists), len(choices) - 1, len(lists))
            rule = {"validate": "list", "source": f"={_LIST_SHEET}!{cells}", "error_type": "warning"}
            lists.append(choices)
        if hint := sheet.hints.get(header):
            rule["input_message"] = hint[:_LONGEST_HINT]
        if choices or hint:
            page.data_validation(1, column, _ROWS_WITH_CHOICES, column, rule)
