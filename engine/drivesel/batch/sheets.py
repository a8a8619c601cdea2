"""Reads an enquiry sheet, which has a duty in each row."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from drivesel.batch.columns import QUANTITY, enquiry_columns, is_expected
from drivesel.batch.enquiries import Enquiry
from drivesel.batch.rows import enquiry_of
from drivesel.batch.titles import SheetRemarks
from drivesel.core.errors import InputError, Problem
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark
from drivesel.duty import Duty
from drivesel.duty.keys import Points, duty_keys
from drivesel.tabular import IGNORE, Sample, Table, TableLayout, Tables, read_tables, sample
from drivesel.tabular.phrases.units import dimensions, find_units, same_size

MAX_ENQUIRIES = 20_000

_MISSPELT = tr("is not a duty key. Did you mean {key}? Rename it, or map it to 'ignore'.")
_CURVE_UNIT = tr("holds bare numbers, but row {row} speaks of {unit}. Write the unit after each figure.")
_ENDS_IN_A_BARE_NUMBER = re.compile(r"\d\s*(?:[;；\]]|$)")


@dataclass(frozen=True, kw_only=True)
class SheetOptions:
    """Holds what the user says of how a sheet is to be read. Each is as `tabular.read_tables` takes it."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    constants: Mapping[str, str] = field(default_factory=dict)
    decimal: DecimalMark | None = None
    layout: TableLayout | None = None


def enquiry_tables(content: bytes, name: str, options: SheetOptions) -> Tables:
    """Return the sheet's tables. Only a file that cannot be read at all raises an error."""
    return read_tables(
        content,
        name,
        enquiry_columns(),
        mapping=options.mapping,
        sheet=options.sheet,
        encoding=options.encoding,
        constants=options.constants,
        decimal=options.decimal,
        harmless=is_expected,
        layout=options.layout,
        strict=False,
    )


def read_enquiries(
    content: bytes, name: str, options: SheetOptions | None = None
) -> tuple[list[Enquiry], list[Problem]]:
    """Return the sheet's rows, and notes on how it was read. A header fault raises; a bad row does not."""
    options = options or SheetOptions()
    return enquiries_in(enquiry_tables(content, name, options), name, options.mapping)


def enquiries_in(
    tables: Sequence[Table], name: str, mapping: Mapping[str, str]
) -> tuple[list[Enquiry], list[Problem]]:
    """Do what `read_enquiries` does, for tables that have already been read with this `mapping`."""
    if faults := [problem for table in tables for problem in table.problems]:
        raise InputError(faults)
    ignored = {words.strip() for words, key in mapping.items() if key.strip() == IGNORE}
    problems = []
    for table in tables:
        problems += _misspelt_headers(table) + _curves_without_units(table, ignored)
    if problems:
        raise InputError(problems)
    row_count = sum(len(table.rows) for table in tables)
    if row_count > MAX_ENQUIRIES:
        raise InputError(tr("has more than {n} rows.").format(n=MAX_ENQUIRIES), file=name)
    if not row_count:
        raise InputError(tr("has no rows under its header."), file=name)
    enquiries = _enquiries(tables, ignored)
    notes = [note for table in tables for note in _notes(table)]
    return enquiries, notes


def _enquiries(tables: Sequence[Table], ignored: Collection[str]) -> list[Enquiry]:
    by_sheet: dict[str | None, list[Table]] = defaultdict(list)
    for table in tables:
        by_sheet[table.sheet].append(table)
    remarks = {sheet: SheetRemarks(its_tables, ignored) for sheet, its_tables in by_sheet.items()}
    enquiries = []
    for table in tables:
        for row in table.rows:
            place = f"{table.sheet}!{row.number}" if len(by_sheet) > 1 else row.number
            enquiries.append(enquiry_of(table, row, place, remarks[table.sheet].over(row.number)))
    return enquiries


def _notes(table: Table) -> list[Problem]:
    """Leave out the reader's note that a column was not used, where it is a usual one such as `Voltage`."""
    expected = {heading.place for heading in table.unknown if is_expected(heading.text)}
    return [note for note in table.notes if note.field not in expected]


def _misspelt_headers(table: Table) -> list[Problem]:
    """Refuse a misspelt column of words, such as the load, which would silently fall back to a default."""
    return [
        table.problem(_MISSPELT.format(key=heading.suggestions[0]), key=heading.place)
        for heading in table.unknown
        if heading.suggestions
    ]


def _curves_without_units(table: Table, ignored: Collection[str]) -> list[Problem]:
    """Refuse a curve of bare numbers under a title in another unit, which the reader cannot apply to it."""
    curves = [key for key, declared in duty_keys().items() if isinstance(declared, Points)]
    problems = []
    for key in curves:
        if not any(_ENDS_IN_A_BARE_NUMBER.search(row.values.get(key) or "") for row in table.rows):
            continue
        for number, text in table.remarks:
            units = [] if text.strip() in ignored else _foreign_units(text)
            problems += [table.problem(_CURVE_UNIT.format(row=number, unit=unit), key=key) for unit in units]
    return problems


def _foreign_units(text: str) -> list[str]:
    """List the units in a text that could be a curve's, but are not those in which bare numbers are read."""
    units = []
    for mention in find_units(text):
        for dimension in dimensions(mention.unit):
            if dimension in Points.dimensions and not same_size(mention.unit, "", dimension):
                units.append(mention.unit)
    return units


def understood(enquiries: Iterable[Enquiry]) -> Sample:
    """Show a few of the good rows in bare units, so that a misread unit or word can be seen."""
    rows = [
        (enquiry.place, _shown_values(enquiry.duty) | {QUANTITY.key: enquiry.quantity})
        for enquiry in enquiries
        if enquiry.duty
    ]
    return sample(enquiry_columns(), rows)


def _shown_values(duty: Duty) -> dict[str, object]:
    return {key: value if isinstance(value, float) else duty.shown(key) for key, value in duty.given.items()}
