"""Words a calculation's values, alike in the terminal, on the web page and in the report."""

from drivesel.calc.calculation import Cell, Given, ResultColumn, ResultTable
from drivesel.core.fields import NO, YES, Choice, Field, Rows
from drivesel.core.text import Text, figure, tr

VERDICTS = {"pass": tr("PASS"), "fail": tr("FAIL"), "unknown": tr("UNKNOWN")}

_MISSING = Text.of("–")


def cell_text(value: Cell) -> Text:
    if value is None:
        return _MISSING
    if isinstance(value, bool):
        return YES if value else NO
    return Text.of(value if isinstance(value, str | Text) else figure(value))


def with_unit(value: Text, unit: str) -> Text:
    """Put the unit after a value, unless the value is missing."""
    if not unit or value == _MISSING:
        return value
    space = "" if unit == "°" else " "
    return Text.join((value, unit), space, space)


def column_heading(column: ResultColumn) -> Text:
    pattern = tr("{label} ({unit})") if column.unit else tr("{label}")
    return pattern.format(label=column.label, unit=column.unit)


def input_table(given: Given) -> ResultTable | None:
    """Return an input that has `Rows` as a table to print, less its empty columns. Any other gives None."""
    if not isinstance(given.input, Rows):
        return None
    filled = [
        column for column in given.input.columns if any(row[column.key] is not None for row in given.value)
    ]
    rows = [[_input_cell(column, row[column.key]) for column in filled] for row in given.value]
    columns = [ResultColumn(column.key, column.label, column.unit) for column in filled]
    return ResultTable(given.input.key, given.input.label, columns, rows)


def _input_cell(column: Field, value: Cell) -> Cell:
    return column.show(value) if isinstance(column, Choice) and value else value
