"""Gives a column's reader the rest of its table: what side columns, comments and footnotes say of a row."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from drivesel.core.errors import InputError, Problem
from drivesel.tabular.model import FileCell, Heading, Table
from drivesel.tabular.phrases.statements import SAYS_ALL, Statement, split_mark
from drivesel.tabular.phrases.terms import Doubt
from drivesel.tabular.phrases.units import find_units
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions
from drivesel.tabular.sources.sheets import Struck
from drivesel.tabular.values.cells import cell_text, is_dash
from drivesel.tabular.values.remarks import RemarkRow, Remarks

_MOST_DOUBTS = 20
# Figures with no unit or currency: `1,450`, `2~10`, `55*`.
_BARE_NUMBER = re.compile(r"[-+\d.,~\s*]+")

# Reads what some remarks say of one column.
RemarkReader = Callable[[Iterable[RemarkRow]], list[Statement]]


class SideColumn(NamedTuple):
    """A side column qualifies another. This holds what each of its different cells says."""

    heading: Heading
    statements_by_cell: dict[FileCell, list[Statement]]


class RowGroup(NamedTuple):
    """A group is the rows of one section that make the same statements `in_row`, and so share their terms.

    A row makes them in its side columns, its comments and its marked footnotes.
    """

    section: int
    in_row: tuple[Statement, ...]
    places: Sequence[int]


@dataclass
class Surroundings:
    """Holds one table's cells and remarks for the readers of its columns, and collects what they report."""

    table: Table
    row_numbers: Sequence[int]
    # Each column's cells, by the column's index.
    cells: dict[int, Sequence[FileCell]]
    remarks: Remarks
    # The comments on each row's cells, and each row's faults, by the row's place in the table.
    comments: dict[int, list[str]]
    problems: dict[int, list[Problem]] = field(default_factory=lambda: defaultdict(list))
    # The numbers of the rows whose remarks were applied or asked about.
    rows_used: set[int | None] = field(default_factory=set)

    def refuse(self, heading: Heading, error: InputError, place: int | None = None) -> None:
        """Record a fault of one row, or without `place` of the whole column."""
        row = None if place is None else self.row_numbers[place]
        problem = self.table.about(heading, error.problems[0].message, row)
        if place is not None:
            self.problems[place].append(problem)
        elif problem not in self.table.problems:
            self.table.problems.append(problem)
        if isinstance(error, Doubt):
            for statement in error.statements:
                self.list_doubt(statement.words)

    def list_doubt(self, words: str) -> None:
        """List some words among the table's doubts, which the user may map to IGNORE."""
        if words not in self.table.doubts and len(self.table.doubts) < _MOST_DOUBTS:
            self.table.doubts.append(words)

    def texts(self, heading: Heading) -> dict[FileCell, str]:
        """Return the text of each different cell of a column that is not empty, a dash or struck through."""
        cells = dict.fromkeys(self.cells[heading.index])
        texts = {cell: cell_text(cell) for cell in cells if type(cell) is not Struck}
        return {cell: text for cell, text in texts.items() if text and not is_dash(text)}

    def is_for_all_rows(self, note: str, heading: Heading) -> bool:
        """Return whether one row's note is really a title, as `All prices in EUR` is."""
        if mentions("for_all_rows", note) or (SAYS_ALL.search(note) and find_units(note)):
            return True
        if not mentions("for_all_rows_if_alone", note):
            return False
        cells = self.cells[heading.index]
        return len(cells) - cells.count("") == 1

    def titles_beside(self, notes: Iterable[Heading]) -> Iterator[RemarkRow]:
        """Yield the titles that stand in a header with nothing under it, or in a column of `notes`."""
        for heading in self.table.headings:
            is_empty = all(cell == "" for cell in self.cells[heading.index])
            if is_empty and heading.lettered and not heading.column:
                yield RemarkRow(self.table.header_row, heading.text)
        for heading in notes:
            texts = self.texts(heading).values()
            yield from (RemarkRow(None, text) for text in texts if self.is_for_all_rows(text, heading))

    def row_groups(
        self, heading: Heading, sides: Iterable[SideColumn], read_remarks: RemarkReader
    ) -> list[RowGroup]:
        """Group the rows by their section, and by what each says of its own cell under `heading`."""
        by_place: dict[int, list[Statement]] = defaultdict(list)
        for side in sides:
            for place, statement in self._said_by_side(side):
                by_place[place].append(statement)
        for place, comments in self.comments.items():
            by_place[place] += read_remarks(RemarkRow(None, text) for text in comments)
        for place, statement in self._said_by_footnotes(heading, read_remarks):
            by_place[place].append(statement)
        if not by_place and len(self.remarks.sections) == 1:
            return [RowGroup(0, (), range(len(self.row_numbers)))]
        groups = defaultdict(list)
        for place, number in enumerate(self.row_numbers):
            in_row = tuple(by_place.get(place, ()))
            groups[self.remarks.section_of(number), in_row].append(place)
        return [RowGroup(section, in_row, places) for (section, in_row), places in groups.items()]

    def _said_by_side(self, side: SideColumn) -> Iterator[tuple[int, Statement]]:
        """Yield each statement of a side column with its row's place, and an `unsaid` for each gap.

        A gap is a row that lacks the unit or scale which the column gives to others. A ditto repeats the
        cell above it.
        """
        cells = self.cells[side.heading.index]
        needed = _needed_in_every_row(side, cells)
        dittos = {cell for cell in set(cells) if type(cell) is str and is_one_of("ditto", cell)}
        cell_meant: FileCell = ""
        for place, cell in enumerate(cells):
            if cell not in dittos:
                cell_meant = cell
            statements = side.statements_by_cell.get(cell_meant, [])
            for statement in statements:
                yield place, statement
            if not needed:
                continue
            topic = needed[0].topic
            # A row that names its currency with no scale, as `EUR` among `kEUR`, leaves no gap.
            lacks_scale = topic == "scale" and all(statement.topic != "currency" for statement in statements)
            if lacks_scale or cell_meant == "":
                yield place, Statement("unsaid", topic, side.heading.place, readings=(needed,))

    def _said_by_footnotes(
        self, heading: Heading, read_remarks: RemarkReader
    ) -> Iterator[tuple[int, Statement]]:
        """Yield each statement of a marked footnote, with the place of each row that has its mark.

        The mark may be on the cell itself, or on its row's name or note.
        """
        by_mark = {mark: read_remarks(notes) for mark, notes in self.remarks.marked.items()}
        if not any(by_mark.values()):
            return
        for other in self.table.headings:
            if other is heading or not other.column or other.column.is_text:
                for place, cell in enumerate(self.cells[other.index]):
                    mark = split_mark(cell)[1] if type(cell) is str else ""
                    yield from ((place, statement) for statement in by_mark.get(mark, []))


def _needed_in_every_row(side: SideColumn, cells: Sequence[FileCell]) -> tuple[Statement, ...]:
    """Return what a side column says of some rows that may be meant for its silent rows too.

    That is a scale with its currency, or a unit that stands in a column of units or only in the first row.
    """
    is_first_only = side.statements_by_cell.get(cells[0]) and cells.count("") == len(cells) - 1
    for statements in side.statements_by_cell.values():
        for statement in statements:
            if statement.topic == "scale" and statement.value != 1:
                return statement, *(other for other in statements if other.topic == "currency")
            if statement.topic == "unit" and statement.value:
                return (statement,) if side.heading.qualifies or is_first_only else ()
    return ()


def is_bare(cell: FileCell) -> bool:
    """Return whether a cell is a number with no unit or currency of its own."""
    return _BARE_NUMBER.fullmatch(cell_text(cell)) is not None
