"""Makes a reader for each known column of a table."""

from dataclasses import dataclass

from drivesel.core.units import DecimalMark
from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Block
from drivesel.tabular.model import Column, Heading
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.values import decimal_marks
from drivesel.tabular.values.amounts import AmountReader, figures
from drivesel.tabular.values.column_reading import ColumnReader
from drivesel.tabular.values.column_terms import ColumnContext
from drivesel.tabular.values.prices.reader import PriceReader
from drivesel.tabular.values.prices.side_columns import PriceSides
from drivesel.tabular.values.quantity_reading import QuantityReader
from drivesel.tabular.values.remarks import RemarkRow
from drivesel.tabular.values.side_columns import SideColumns
from drivesel.tabular.values.surroundings import Surroundings
from drivesel.tabular.values.unit_terms import UnitTerms


@dataclass(frozen=True)
class NumberOptions:
    """Holds the decimal mark and the currency that the user named, if any."""

    decimal: DecimalMark | None
    currency: str


def column_readers(
    surroundings: Surroundings, headers: Headers, sheet: FileSheet, block: Block, options: NumberOptions
) -> dict[str, ColumnReader]:
    """Return a reader for each known column, by its key, and settle each heading's decimal mark.

    Money gets a `PriceReader`, and other numbers a `QuantityReader`. Text, dates and raw cells with no
    dimension get the plain `ColumnReader`, since no title or side column changes their meaning.
    """
    table = surroundings.table
    has_money = any(heading.column and heading.column.kind == "money" for heading in table.headings)
    price_sides = PriceSides(surroundings) if has_money else None
    unit_sides = SideColumns(surroundings, headers)
    note_columns = price_sides.notes if price_sides else unit_sides.notes
    titles_beside = list(surroundings.titles_beside(note_columns))
    known = [(heading, heading.column) for heading in table.headings if heading.column]
    # Every column's numbers are looked at first, since one may show the decimal mark for another.
    evidence = {
        column: _evidence(surroundings, heading, column)
        for heading, column in known
        if column.kind not in ("text", "prose", "date")
    }
    numeric = [column for column in evidence if column.kind != "raw" or column.dimension]
    marks_shown = {mark for column in numeric for mark in evidence[column].marks}
    style = decimal_marks.DecimalStyle(options.decimal, marks_shown, sheet.delimiter)
    readers: dict[str, ColumnReader] = {}
    for heading, column in known:
        if column in evidence:
            heading.mark = _decimal_mark(heading, evidence[column], style)
        if column not in numeric:
            readers[column.key] = ColumnReader(heading, surroundings)
            continue
        comments = _comments_on_header(heading, surroundings, sheet, block)
        context = ColumnContext(
            heading=heading,
            table=table,
            block=block,
            remarks=surroundings.remarks,
            headers=headers,
            beside=titles_beside,
            comments=comments,
        )
        if price_sides and column.kind == "money":
            amounts = AmountReader(evidence[column], style, options.currency)
            readers[column.key] = PriceReader(context, surroundings, price_sides, amounts)
        else:
            readers[column.key] = QuantityReader(heading, surroundings, UnitTerms(context), unit_sides)
    return readers


def _evidence(surroundings: Surroundings, heading: Heading, column: Column) -> decimal_marks.Evidence:
    """Gather what a column's different cells show of their decimal mark."""
    distinct = list(dict.fromkeys(surroundings.cells[heading.index]))
    return decimal_marks.gather(figures(distinct) if column.kind == "money" else distinct)


def _decimal_mark(
    heading: Heading, evidence: decimal_marks.Evidence, style: decimal_marks.DecimalStyle
) -> DecimalMark | None:
    """Return a column's decimal mark, or None if nothing settles it.

    A column that was filled from a title, such as `P1 = 1.100 kW`, has too few numbers to go by. Where they
    are ambiguous, it takes the mark that the table's columns show.
    """
    is_ambiguous_in_a_title = heading.stated and bool(evidence.ambiguous)
    if style.named or not is_ambiguous_in_a_title:
        return decimal_marks.settle(evidence, style)
    # One `1.400` in a title shows nothing, except that no speed has three decimals.
    if heading.column and heading.column.dimension == "speed":
        return decimal_marks.shown_by(
            {decimal_marks.other_mark(decimal_marks.sign_in(number)) for number in evidence.ambiguous}
        )
    return decimal_marks.shown_by(style.marks)


def _comments_on_header(
    heading: Heading, surroundings: Surroundings, sheet: FileSheet, block: Block
) -> list[RemarkRow]:
    first_row = surroundings.row_numbers[0] if surroundings.row_numbers else 0
    return [
        RemarkRow(number, text)
        for (number, index), text in sheet.comments.items()
        if index == heading.index and block.header_row <= number < first_row
    ]
