"""Reads a file's bytes, or records from JSON, into tables of typed rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from drivesel.core.errors import InputError, Problem
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark
from drivesel.tabular import limits
from drivesel.tabular.headers import Headers
from drivesel.tabular.laying_out import Tables, tables_of
from drivesel.tabular.layout.blocks import Block
from drivesel.tabular.layout.marks import TableLayout
from drivesel.tabular.layout.regions import Group
from drivesel.tabular.model import Column, FileCell, Table
from drivesel.tabular.sources.opening import read_sheets
from drivesel.tabular.sources.sheets import Broken, FileSheet
from drivesel.tabular.tables import ReadOptions, build_tables
from drivesel.tabular.values.remarks import Remarks

# What to do about an unknown column that holds numbers.
Unknown = Literal["refuse", "keep"]

# Records give a table for each set of keys.
_MOST_SETS_OF_KEYS = 10 * limits.MAX_SHEETS


def read_tables(
    content: bytes,
    name: str,
    columns: Sequence[Column],
    *,
    mapping: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    unknown: Unknown = "refuse",
    strict: bool = True,
    recognise: Callable[[str], Column | None] | None = None,
    constants: Mapping[str, str] | None = None,
    currency: str = "",
    harmless: Callable[[str], object] | None = None,
    answers: Mapping[str, str] | None = None,
    pages: Sequence[int] | None = None,
    layout: TableLayout | None = None,
) -> Tables:
    """Read CSV, TSV, XLSX, XLS or an HTML table, whatever `name` ends in. Return one table or more.

    A file that cannot be read raises InputError. So does a faulty header, unless `strict` is False:
    it is then in `Table.problems`. A bad cell never raises; it is in its `Row.problems`.
    Show `Table.notes` to the user: they say what was applied from titles, and what was left out.

    `mapping` takes a header, or `column D`, to a key, a key with a unit (`torque (kgf·m)`) or IGNORE.
    It also takes `row 7`, or any of `Table.doubts`, to IGNORE. `constants` give a column one value.
    `currency` is the code that money is expected in; it only helps to settle a number such as `1.250`.
    An unknown column that holds numbers is a header fault; with `unknown="keep"` it is only noted,
    as is one whose header is `harmless`.
    `recognise` makes a column for a header that no list could hold, such as `Torque at 500 rpm`.
    `answers` settle the file's questions. An open `Question` is one of `Table.problems`.
    A PDF is read only if `pages` are given, counted from 1.
    `layout` says what some cells are; the rest is proposed. The result has both, and a view of each sheet.
    """
    headers = Headers(columns, mapping, recognise)
    notes: list[Problem] = []
    try:
        sheets = read_sheets(content, headers.count, notes, sheet=sheet, encoding=encoding, pages=pages)
    except InputError as error:
        raise error.located(name) from None
    if mapping:
        sheets = [_without_ignored_rows(source, headers, notes) for source in sheets]
    options = ReadOptions(
        file=name,
        headers=headers,
        decimal=decimal,
        refuse_unknown=unknown == "refuse",
        constants=constants or {},
        currency=currency,
        harmless=harmless,
        answers=answers or {},
    )
    tables = tables_of(sheets, options, layout or TableLayout())
    tables[0].notes = [replace(note, file=name) for note in tables[0].notes + notes]
    if strict and (problems := [problem for table in tables for problem in table.problems]):
        raise InputError(problems)
    return tables


def _without_ignored_rows(sheet: FileSheet, headers: Headers, notes: list[Problem]) -> FileSheet:
    """Return a sheet without the rows that the mapping takes to IGNORE, and add a note for each."""
    skipped = {number for number, _ in sheet.rows if headers.ignores(f"row {number}")}
    for number in sorted(skipped):
        notes.append(Problem(tr("was left out, as asked."), sheet=sheet.name, row=number))
    return replace(sheet, rows=[(number, cells) for number, cells in sheet.rows if number not in skipped])


def read_records(
    records: Iterable[Mapping[str, object]],
    name: str,
    columns: Sequence[Column],
    *,
    mapping: Mapping[str, str] | None = None,
    decimal: DecimalMark | None = None,
    recognise: Callable[[str], Column | None] | None = None,
    constants: Mapping[str, str] | None = None,
) -> list[Table]:
    """Read rows from JSON or a form as a file's would be: a table for each set of keys, never strict."""
    headers = Headers(columns, mapping, recognise)
    blocks: dict[tuple[str, ...], Block] = {}
    budget = limits.Budget()
    for number, record in enumerate(records, 1):
        budget.spend(1, len(record))
        keys = tuple(sorted(record))
        if keys not in blocks:
            if len(blocks) == _MOST_SETS_OF_KEYS:
                raise limits.too_large(tr("different sets of keys"), len(blocks))
            blocks[keys] = Block(number, list(record), groups=[Group(dict(enumerate(record)))])
        block = blocks[keys]
        block.lines.append((number, [_as_cell(record[key]) for key in block.headers]))
    options = ReadOptions(file=name, headers=headers, decimal=decimal, constants=constants or {})
    tables = []
    for block in blocks.values():
        built, _ = build_tables(options, FileSheet(None, []), block, Remarks([block]))
        tables += built
    return tables


def _as_cell(value: object) -> FileCell:
    if isinstance(value, list | dict):
        return Broken("…", tr("must be one number or one piece of text."))
    if value is None:
        return ""
    return value.strip() if isinstance(value, str) else value
