import csv
import io
from itertools import chain
from typing import NamedTuple

import xlsxwriter
import xlwt

from drivesel.tabular import Column, read_tables

COLUMNS = [
    Column("model", aliases=("型号",), required=True),
    Column("torque", "quantity", ("转矩",), "torque"),
    Column("speed", "range", ("转速",), "speed"),
    Column("speed_min", "quantity", (), "speed"),
    Column("speed_max", "quantity", (), "speed"),
    Column("share", "quantity"),
    Column("poles", "integer", minimum=2, maximum=12),
    Column("price", "money"),
    Column("day", "date"),
    Column("power", "raw", (), "power"),
    Column("note", "prose"),
]


def tables(content, **options):
    return read_tables(content.encode() if isinstance(content, str) else content, "f", COLUMNS, **options)


def column(content, key, **options):
    [table] = tables(content, **options)
    assert not table.all_problems()
    return [row.values[key] for row in table.rows]


def complaints(content, **options):
    return [p.describe() for table in tables(content, strict=False, **options) for p in table.all_problems()]


class Cell(NamedTuple):
    """A workbook cell with a number format or a font. With a formula, `value` is its stored result."""

    value: object
    code: str = "General"
    struck: bool = False
    formula: str = ""


class Rich(tuple):
    """A cell's runs of text. One that starts with `~` is struck through, and one with `^` raised."""


def _fonts(runs):
    return [(run.lstrip("~^"), run[0] == "~", run[0] == "^") for run in runs]


def workbook(rows, finish=None, name="data"):
    """An XLSX file of these rows; `finish(book, sheet)` adds what rows cannot say."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet(name)
        for at, cell in (((r, c), cell) for r, row in enumerate(rows) for c, cell in enumerate(row)):
            if isinstance(cell, Cell):
                style = book.add_format({"num_format": cell.code, "font_strikeout": cell.struck})
                sheet.write(*at, cell.formula or cell.value, style, *[cell.value] * bool(cell.formula))
            elif isinstance(cell, Rich):
                fonts = [
                    (book.add_format({"font_strikeout": s, "font_script": int(r)}), t)
                    for t, s, r in _fonts(cell)
                ]
                sheet.write_rich_string(*at, *chain(*fonts))
            else:
                sheet.write(*at, cell)
        if finish:
            finish(book, sheet)
    return stream.getvalue()


def old_workbook(rows, name="data"):
    """The same as XLS. A formula is left uncalculated."""
    book = xlwt.Workbook()
    stream = io.BytesIO()
    sheet = book.add_sheet(name)
    for at, cell in (((r, c), cell) for r, row in enumerate(rows) for c, cell in enumerate(row)):
        if isinstance(cell, Cell):
            value = xlwt.Formula(cell.formula[1:]) if cell.formula else cell.value
            sheet.write(*at, value, xlwt.easyxf(f"font: struck_out {int(cell.struck)}", cell.code))
        elif isinstance(cell, Rich):
            fonts = [
                (t, xlwt.easyfont(f"struck_out {int(s)}, escapement {'superscript' if r else 'none'}"))
                for t, s, r in _fonts(cell)
            ]
            sheet.write_rich_text(*at, fonts)
        else:
            sheet.write(*at, cell)
    book.save(stream)
    return stream.getvalue()


def text_file(rows, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode()
