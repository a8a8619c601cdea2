"""Reads the block of cells under one header into typed rows, and says what is wrong with it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from drivesel.core.errors import Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import DecimalMark
from drivesel.tabular.header_checks import check_required, report_unknown, settle_headings
from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Block, Line
from drivesel.tabular.layout.regions import Group
from drivesel.tabular.model import ColumnValue, FileCell, PriceTerms, Row, Table, first_few
from drivesel.tabular.proposers.labels import column_named
from drivesel.tabular.sources.sheets import FileSheet, Struck
from drivesel.tabular.values.cells import cell_text, is_dash
from drivesel.tabular.values.columns import NumberOptions, column_readers
from drivesel.tabular.values.remarks import Remarks
from drivesel.tabular.values.stated_columns import CARRIED_NOTE, StatedColumns
from drivesel.tabular.values.surroundings import Surroundings

_MOST_NOTES = 20
_MOST_ROWS_LISTED = 10
_TOO_MANY_CELLS = tr(
    "has {n} cells under {width} headers. Put text or numbers that hold {sign} in quotation marks."
)
_TOO_FEW_CELLS = tr("has only {n} cells under {width} headers; the rest are taken as empty.")


@dataclass(frozen=True)
class ReadOptions:
    """Holds how the caller wants one file read. `read_tables` explains each option."""

    file: str
    headers: Headers
    decimal: DecimalMark | None = None
    refuse_unknown: bool = True
    constants: Mapping[str, str] = field(default_factory=dict)
    currency: str = ""
    harmless: Callable[[str], object] | None = None
    answers: Mapping[str, str] = field(default_factory=dict)


def build_tables(
    options: ReadOptions, sheet: FileSheet, block: Block, remarks: Remarks
) -> tuple[list[Table], set[int | None]]:
    """Return a table for each group of columns in a block, and the rows whose remarks were applied."""
    tables: list[Table] = []
    applied: set[int | None] = set()
    reported: set[Problem] = set()
    for group in block.groups:
        table = Table(
            file=options.file,
            sheet=sheet.name,
            header_row=block.header_row,
            headings=[options.headers.heading(index, text) for index, text in group.headers.items()],
            remarks=block.remarks,
            asides=[aside.text for aside in remarks.asides],
            comments=[(number, text) for (number, _), text in sheet.comments.items()],
            answers=options.answers,
        )
        applied |= _fill(table, options, sheet, block, group, remarks)
        # What concerns the shared columns is reported only once.
        table.problems = [problem for problem in table.problems if problem not in reported]
        table.notes = [note for note in table.notes if note not in reported]
        reported.update(table.problems, table.notes)
        tables.append(table)
    _report_remarks(tables[0], block, applied)
    _report_unusual_rows(tables[0], sheet, block, is_first=block is remarks.blocks[0])
    return tables, applied


def _fill(
    table: Table, options: ReadOptions, sheet: FileSheet, block: Block, group: Group, remarks: Remarks
) -> set[int | None]:
    """Settle a table's headings and read its rows. Return the rows whose remarks were applied."""
    headers = options.headers
    width = len(block.headers)
    lines = _without_struck(table, sheet, _lines_of(group, block))
    row_numbers = [number for number, _ in lines]
    cells = _cells_by_column(lines, width)
    _describe_headings(table, cells, block, group, is_lettered=bool(sheet.rows))
    _carry_past_dropped_rows(table, cells, block, row_numbers)
    last_column = table.headings[-1].index if table.headings else -1
    settle_headings(table, cells, headers)

    stated = StatedColumns(table, cells, row_numbers, headers)
    stated.set_constants(options.constants)
    for label in group.labels:
        stated.set_group(column_named(label.key, headers), label.text)
    stated.set_stated(remarks)
    stated.carry_down()
    check_required(table, headers.columns)

    surroundings = Surroundings(table, row_numbers, cells, remarks, _comments_by_place(sheet, row_numbers))
    number_options = NumberOptions(options.decimal, options.currency)
    readers = column_readers(surroundings, headers, sheet, block, number_options)
    values = {key: reader.read() for key, reader in readers.items()}
    _report_unknown_columns(table, cells, options)
    _check_widths(surroundings, sheet, lines, width, last_column)
    table.rows = _rows(lines, values, surroundings, width)
    for key, reader in readers.items():
        _add_terms(table.rows, key, reader.price_terms)
    return stated.rows_used | surroundings.rows_used


def _lines_of(group: Group, block: Block) -> list[Line]:
    """Return the block's rows that have something in the group's own columns."""
    if not group.own:
        return block.lines
    lines = []
    for number, cells in block.lines:
        own = (cells[index] for index in group.own if index < len(cells))
        is_under_labels = group.rows is None or number in group.rows
        if is_under_labels and any(cell != "" and not is_dash(cell_text(cell)) for cell in own):
            lines.append((number, cells))
    return lines


def _without_struck(table: Table, sheet: FileSheet, lines: list[Line]) -> list[Line]:
    """Leave out the rows whose name, or all of whose figures, are struck through. The sheet lists them."""
    if not sheet.amended_rows:
        return lines
    known = [(heading.index, heading.column) for heading in table.headings if heading.column]
    name_columns = [index for index, column in known if column.required and column.kind == "text"]
    figure_columns = [index for index, column in known if not column.is_text]
    standing = []
    for number, cells in lines:
        figures = [cells[index] for index in figure_columns if cells[index] != ""]
        are_figures_struck = len(figures) > 1 and all(type(cell) is Struck for cell in figures)
        is_name_struck = any(type(cells[index]) is Struck for index in name_columns)
        if is_name_struck or are_figures_struck:
            sheet.struck_rows.append(number)
        else:
            standing.append((number, cells))
    return standing


def _cells_by_column(lines: Sequence[Line], width: int) -> dict[int, Sequence[FileCell]]:
    """Return each column's cells by index. Cells past the header's end are a slipped row, not a column."""
    cells: dict[int, Sequence[FileCell]] = dict.fromkeys(range(width), ("",) * len(lines))
    columns = zip_longest(*(line for _, line in lines), fillvalue="")
    cells.update(zip(range(width), columns, strict=False))
    return cells


def _describe_headings(
    table: Table, cells: Mapping[int, Sequence[FileCell]], block: Block, group: Group, is_lettered: bool
) -> None:
    """Drop the columns that hold nothing, and record for the rest what the layout did with them."""
    table.headings = [
        heading
        for heading in table.headings
        if heading.text or any(cell != "" for cell in cells[heading.index])
    ]
    for heading in table.headings:
        heading.stated = heading.index in block.constant_columns
        heading.lettered = is_lettered and not heading.stated
        heading.shared = bool(group.labels) and heading.index not in group.own
        if heading.index in block.carried:
            table.notes.append(table.about(heading, CARRIED_NOTE))


def _carry_past_dropped_rows(
    table: Table, cells: dict[int, Sequence[FileCell]], block: Block, row_numbers: Sequence[int]
) -> None:
    """Fill a shared column's empty cells from above, counting the rows that this group dropped.

    A model's name may stand on a row that is empty in this group, and still heads the rows below.
    """
    for heading in table.headings:
        is_carried = heading.shared and heading.column and heading.column.carried
        if not is_carried or "" not in cells[heading.index]:
            continue
        by_row = {}
        above: FileCell = ""
        for number, line in block.lines:
            if heading.index < len(line) and line[heading.index] != "":
                above = line[heading.index]
            by_row[number] = above
        cells[heading.index] = [by_row[number] for number in row_numbers]
        table.notes.append(table.about(heading, CARRIED_NOTE))


def _report_unknown_columns(
    table: Table, cells: Mapping[int, Sequence[FileCell]], options: ReadOptions
) -> None:
    for heading in table.unknown:
        if options.harmless and options.harmless(heading.text):
            heading.suggestions = ()
            table.notes.append(table.about(heading, tr("is not needed and was left out.")))
        else:
            report_unknown(table, heading, cells[heading.index], options.refuse_unknown)


def _rows(
    lines: Sequence[Line], values: Mapping[str, Sequence[ColumnValue]], surroundings: Surroundings, width: int
) -> list[Row]:
    """Turn each column's values into rows, with their cells and their problems."""
    keys = list(values)
    by_row = zip(*values.values(), strict=True) if values else [()] * len(lines)
    rows = [
        Row(number, dict(zip(keys, row_values, strict=True)), cells)
        for (number, cells), row_values in zip(lines, by_row, strict=True)
    ]
    # The columns that titles or the user gave follow those of the file.
    added = [surroundings.cells[index] for index in range(width, len(surroundings.cells))]
    if added:
        for place, row in enumerate(rows):
            row.cells = [*row.cells[:width], *(column[place] for column in added)]
    for place, problems in surroundings.problems.items():
        rows[place].problems = tuple(problems)
    return rows


def _add_terms(rows: Sequence[Row], key: str, terms_by_row: Sequence[PriceTerms | None]) -> None:
    """Give each row the terms of its price under `key`. A column that is not money has none to give."""
    for row, terms in zip(rows, terms_by_row, strict=False):
        earlier = row.terms or {}
        row.terms = {**earlier, key: terms} if terms else earlier


def _comments_by_place(sheet: FileSheet, row_numbers: Sequence[int]) -> dict[int, list[str]]:
    by_place: dict[int, list[str]] = defaultdict(list)
    places = {number: place for place, number in enumerate(row_numbers)} if sheet.comments else {}
    for (number, _), text in sheet.comments.items():
        if number in places:
            by_place[places[number]].append(text)
    return by_place


def _check_widths(
    surroundings: Surroundings, sheet: FileSheet, lines: Sequence[Line], width: int, last_column: int
) -> None:
    """Refuse the rows that are too long for their header, and fill up those that are too short."""
    table = surroundings.table
    for place, (number, cells) in enumerate(lines):
        if len(cells) == width:
            continue
        if any(cell != "" for cell in cells[width:]):
            message = _TOO_MANY_CELLS.format(n=len(cells), width=width, sign=repr(sheet.delimiter))
            surroundings.problems[place] = [table.about(None, message, number)]
            continue
        if len(cells) <= last_column and len(table.notes) < _MOST_NOTES:
            table.notes.append(table.about(None, _TOO_FEW_CELLS.format(n=len(cells), width=width), number))
        cells += [""] * (width - len(cells))


def _report_remarks(table: Table, block: Block, applied: set[int | None]) -> None:
    """List the titles and footnotes that were not applied, so that a person can see what was passed over."""
    unused = [(number, text) for number, text in block.remarks if text and number not in applied]
    for number, remark in unused[:_MOST_NOTES]:
        message = tr("{text} was taken as a title or footnote.")
        table.notes.append(table.about(None, message.format(text=quoted(remark)), number))
    if len(unused) > _MOST_NOTES:
        message = tr("{n} more rows were taken as titles or footnotes.")
        table.notes.append(table.problem(message.format(n=len(unused) - _MOST_NOTES)))


def _report_unusual_rows(table: Table, sheet: FileSheet, block: Block, is_first: bool) -> None:
    """Note the rows that are hidden or struck through. A sheet's first table lists all those left out."""
    if not (sheet.hidden_rows or sheet.struck_rows or sheet.amended_rows):
        return
    in_block = {number for number, _ in block.lines}
    hidden = in_block.intersection(sheet.hidden_rows)
    struck = set(sheet.struck_rows) if is_first else in_block.intersection(sheet.struck_rows)
    amended = (in_block & sheet.amended_rows) - struck
    for numbers, message in (
        (hidden, tr("hidden rows were read like the rest: {rows}.")),
        (struck, tr("rows that are struck through were left out as withdrawn: {rows}.")),
        (amended, tr("text that is struck through was left out of rows {rows}.")),
    ):
        listed = [str(number) for number in sorted(numbers)]
        if listed:
            rows = Text.join(first_few(listed, _MOST_ROWS_LISTED))
            table.notes.append(Problem(message.format(rows=rows), file=table.file, sheet=table.sheet))
