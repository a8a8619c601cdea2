"""Fills columns from titles, block headings, upper headers and the user's constants."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate, product
from typing import NamedTuple

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.tabular.headers import Headers, unit_fits
from drivesel.tabular.model import IGNORE, Column, FileCell, Heading, Table
from drivesel.tabular.phrases.statements import Statement, plain, split_mark
from drivesel.tabular.phrases.terms import cited
from drivesel.tabular.phrases.units import find_units
from drivesel.tabular.values.questions import PossibleReading, Question, ask, question_id
from drivesel.tabular.values.remarks import RemarkRow, Remarks
from drivesel.tabular.values.stated_values import (
    naming_column,
    speaks_of,
    stated_name,
    stated_values,
    unread_values,
)

_MOST_SOURCES = 3
_MOST_VALUES = 4
# A figure: `1400`, `0,75`.
_FIGURE = re.compile(r"(?<![\d.,])\d+(?:[.,]\d+)?")
# The figures just before a unit: `1400 / 900`.
_RUN_OF_FIGURES = re.compile(r"[\d.,/~\s–-]*$")
_TAKEN = tr("{words} gives {key} for the rows that it stands over.")
_NOT_ONE_VALUE = tr(
    "{words} does not give one {key}. Give it a column of its own, or one value for all rows. "
    "If it does not bear on this table, map these words to ignore."
)
_WHICH_VALUE = tr("{words} does not give one {key}. Which holds for the rows below it?")
_NO_VALUE = tr("It does not bear on them.")
_NOT_GIVEN = tr("not taken from these words")
_SET = tr("{key} is set to {value} in every row.")
CARRIED_NOTE = tr("an empty cell takes the value above it.")


class _GivenValue(NamedTuple):
    """Holds a value as a cell would hold it, and the remark that gives it."""

    text: str
    source: RemarkRow


# The value that some remarks give to each column.
Given = dict[Column, _GivenValue]


class StatedColumns:
    """Fills in the values that a table's file or user states once for many rows.

    It adds to the table's headings and to `cells`, which holds each column's cells by index.
    """

    def __init__(
        self, table: Table, cells: dict[int, Sequence[FileCell]], row_numbers: Sequence[int], headers: Headers
    ) -> None:
        self._table = table
        self._cells = cells
        self._row_numbers = row_numbers
        self._headers = headers
        naming = naming_column(headers)
        # The column of names, if the table has none and titles may give them.
        self._missing_names = naming if naming and not table.heading(naming.key) else None
        # The numbers of the rows whose remarks gave a value.
        self.rows_used: set[int | None] = set()

    def _fill(self, column: Column, values: Sequence[str], replace: bool = False) -> bool:
        """Fill a column's empty cells, adding the column if need be. Return whether any cell changed."""
        heading = self._table.heading(column.key)
        if heading is None:
            index = max(self._cells, default=-1) + 1
            self._table.headings.append(Heading(index, column.key, column, lettered=False, stated=True))
        else:
            index = heading.index
        before = self._cells.get(index) or ("",) * len(values)
        self._cells[index] = [
            new if replace or old == "" else old for old, new in zip(before, values, strict=True)
        ]
        return self._cells[index] != list(before)

    def set_constants(self, constants: Mapping[str, str]) -> None:
        """Give each column that the user named its one value, in place of any cells that it had."""
        for name, value in constants.items():
            match = self._headers.known(name)
            if not (match and match.column):
                hint = suggestion(name, (column.key for column in self._headers.columns))
                message = tr("{name} is not a column to set.{hint}")
                raise InputError(message.format(name=quoted(name), hint=hint), "set")
            if heading := self._table.heading(match.column.key):
                self._table.headings.remove(heading)
            self._fill(match.column, [f"{value} {match.unit}".strip()] * len(self._row_numbers), replace=True)
            note = _SET.format(key=match.column.key, value=quoted(value))
            self._table.notes.append(self._table.about(None, note))

    def set_group(self, column: Column, label: str) -> None:
        """Give every row the label that heads the table's group of columns, as this column's value."""
        self._fill(column, [label] * len(self._row_numbers))

    def carry_down(self) -> None:
        """Give each empty cell of a `carried` column the value above it."""
        for heading in self._table.headings:
            cells = self._cells[heading.index]
            if heading.column and heading.column.carried and heading.lettered and "" in cells:
                filled = list(accumulate(cells, _own_or_above))
                self._cells[heading.index] = filled
                if filled != list(cells):
                    self._table.notes.append(self._table.about(heading, CARRIED_NOTE))

    def _given_by(self, remarks: Iterable[RemarkRow]) -> Given:
        """Return the values that some remarks give. A later remark overrules an earlier one."""
        given: Given = {}
        for remark in remarks:
            if not self._headers.ignores(remark.text):
                for column, text in self._values_in(remark).items():
                    given[column] = _GivenValue(text, remark)
        return given

    def _values_in(self, remark: RemarkRow) -> dict[Column, str]:
        """Return the value that one remark gives to each column, and ask where it gives several."""
        values: dict[Column, str] = {}
        if self._missing_names and (name := stated_name(remark.text, self._headers)):
            values[self._missing_names] = name
        by_column: dict[Column, list[str]] = {}
        stated, _rest = stated_values(remark.text, self._headers)
        for value in stated:
            by_column.setdefault(value.column, []).append(value.text)
        for column, (first, *others) in by_column.items():
            # `0.75 kW (1 hp)` says one thing twice; `n1 = 1400, n1 = 900` does not.
            rivals = [text for text in others if text != first and _unit_of(text) == _unit_of(first)]
            if not rivals or self._table.heading(column.key):
                values[column] = first
            elif chosen := self._ask(remark, column, [first, *rivals]):
                values[column] = chosen
        for column, clause in unread_values(remark.text, self._headers):
            if self._table.heading(column.key) or self._headers.ignores(clause):
                continue
            if chosen := self._ask(RemarkRow(remark.row, clause), column, _figures_in(clause, column)):
                values[column] = chosen
        return values

    def _ask(self, remark: RemarkRow, column: Column, candidates: Sequence[str]) -> str | None:
        """Ask which of the values that a remark could give is meant. Return it, or None if none is chosen.

        For a column that takes no answers, the remark is a problem instead.
        """
        row, words = remark
        if not column.asks:
            if words not in self._table.doubts:
                message = _NOT_ONE_VALUE.format(words=quoted(words), key=column.key)
                self._table.problems.append(self._table.about(None, message, row))
                self._table.doubts.append(words)
            return None
        label = column.label or Text.of(column.key)
        by_key = {text.partition(" ")[0]: text for text in candidates[:_MOST_VALUES]}
        readings = [
            PossibleReading(key, Text.of(text), Text.join([label, text], ": ", "："))
            for key, text in by_key.items()
        ]
        readings.append(PossibleReading(IGNORE, _NO_VALUE, Text.join([label, _NOT_GIVEN], ": ", "：")))
        question = Question(
            _WHICH_VALUE.format(words=quoted(words), key=column.key),
            row=row,
            id=question_id(f"value of {column.key}", words),
            words=words,
            readings=tuple(readings),
            example_row=next((number for number in self._row_numbers if number > (row or 0)), None),
        )
        answer = ask(self._table, question)
        if answer is None and words not in self._table.doubts:
            self._table.doubts.append(words)
        return by_key.get(answer or "")

    def _is_vacant(self, column: Column) -> bool:
        """Return whether a title may give a column its value.

        A title fills no gaps: a column with values of its own, or with both its ends, is left alone.
        """
        for heading in self._table.headings:
            if heading.column is None:
                continue
            is_one_of_its_ends = column.kind == "range" and column.key in heading.column.key
            is_its_own = heading.column == column or is_one_of_its_ends
            if is_its_own and any(cell != "" for cell in self._cells[heading.index]):
                return False
        return True

    def set_stated(self, remarks: Remarks) -> None:
        """Fill columns from titles, block headings and footnotes.

        A heading holds until another gives the same column. A marked footnote holds where its mark is.
        """
        by_section = self._by_section(remarks)
        by_mark = {mark: given for mark, notes in remarks.marked.items() if (given := self._given_by(notes))}
        if not any(by_section) and not by_mark:
            return
        is_vacant = cache(self._is_vacant)
        by_section = [
            {column: value for column, value in given.items() if is_vacant(column)} for given in by_section
        ]
        by_row = [by_section[remarks.section_of(number)] for number in self._row_numbers]
        if by_mark:
            self._add_footnotes(by_row, by_mark)
        # The rows of a section share one dictionary, so few of them differ.
        distinct = list({id(given): given for given in by_row}.values())
        for column in dict.fromkeys(column for given in distinct for column in given):
            texts = [given[column].text if column in given else "" for given in by_row]
            if self._fill(column, texts):
                self._note_sources(column, [given[column].source for given in distinct if column in given])

    def _by_section(self, remarks: Remarks) -> list[Given]:
        """Return the values that hold in each section."""
        current = (
            self._given_by(remarks.sheet_name)
            | self._given_by(remarks.closing)
            | self._given_by(remarks.titles)
        )
        by_section = []
        for section in remarks.sections:
            given = self._given_by(section.headings)
            # The last block's value must not run on under a heading that was not understood.
            for column, heading in product(current.keys() - given.keys(), section.headings):
                if not self._may_replace(heading.text, column, given):
                    continue
                if chosen := self._ask(heading, column, _figures_in(heading.text, column)):
                    given[column] = _GivenValue(chosen, heading)
            current = current | given
            by_section.append(self._given_by(section.footnotes) | current)
        return by_section

    def _may_replace(self, heading: str, column: Column, given: Given) -> bool:
        """Return whether a heading holds a figure that could be this column's, and that no other took."""
        is_taken = any(other.dimension == column.dimension for other in given)
        return (
            speaks_of(heading, column)
            and not is_taken
            and self._is_vacant(column)
            and not self._headers.ignores(heading)
        )

    def _add_footnotes(self, by_row: list[Given], by_mark: Mapping[str, Given]) -> None:
        """Add each footnote's values to the rows in which some cell has its mark."""
        for cells in self._cells.values():
            for place, cell in enumerate(cells):
                if type(cell) is not str:
                    continue
                _, mark = split_mark(cell)
                if mark in by_mark:
                    by_row[place] = by_row[place] | by_mark[mark]

    def _note_sources(self, column: Column, sources: Sequence[RemarkRow]) -> None:
        """Add a note that says which remarks gave a column its values."""
        sources = list(dict.fromkeys(sources))
        self.rows_used |= {row for row, _ in sources}
        words = [
            cited(Statement("unclear", value=None, words=text, row=row))
            for row, text in sources[:_MOST_SOURCES]
        ]
        if len(sources) > _MOST_SOURCES:
            words.append(Text.of("…"))
        message = _TAKEN.format(words=Text.join(words), key=column.key)
        self._table.notes.append(self._table.about(None, message, sources[0].row))


def _own_or_above(above: FileCell, cell: FileCell) -> FileCell:
    return above if cell == "" else cell


def _unit_of(value: str) -> str:
    return value.partition(" ")[2]


def _figures_in(words: str, column: Column) -> list[str]:
    """Return the values that some words could give a column, as `n1 = 1400 / 900 rpm` could give two."""
    words = plain(words)
    fitting = [
        mention for mention in find_units(words) if mention.is_amount and unit_fits(column, mention.unit)
    ]
    if not fitting:
        _, _, after_equals = words.partition("=")
        return _FIGURE.findall(after_equals)
    values = []
    for mention in fitting:
        run = _RUN_OF_FIGURES.findall(mention.before)[0]
        values += [f"{number} {mention.unit}" for number in _FIGURE.findall(run)]
    return values
