"""Finds the side columns that give the unit of a column of quantities: columns of units, and notes."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Literal

from drivesel.tabular.headers import Headers, folded, unit_fits
from drivesel.tabular.model import FileCell, Heading
from drivesel.tabular.phrases.money import only_money
from drivesel.tabular.phrases.rating_limits import limits_ratings
from drivesel.tabular.phrases.statements import Statement, plain, unclear
from drivesel.tabular.phrases.units import MULTIPLIER, OTHER_SYSTEM, dimensions, find_units
from drivesel.tabular.phrases.vocabulary import is_one_of
from drivesel.tabular.values.remarks import RemarkRow
from drivesel.tabular.values.surroundings import RemarkReader, SideColumn, Surroundings

# Whether a column of units is surely for a column of quantities, or only perhaps.
Reach = Literal["sure", "perhaps"]

# The folded header of a column of notes: `remarks`, `备注`.
_NOTE_HEADER = re.compile(r"notes?|remarks?|comments?|备注|说明|注|bemerkung(?:en)?|примечание")
# A note that is worth searching for a unit: one with `in` or `unit`, or a short one with no figure.
_MAY_NAME_A_UNIT = re.compile(r"\bin\b|\bunits?\b|单位|^\D{1,30}$", re.I)
# A column of units has fewer different cells than this, or than the next if its header says what it is.
_MOST_UNITS = 20
_MOST_UNITS_UNDER_ITS_HEADER = 100
_LONGEST_UNIT_IN_BYTES = 11


def is_a_note_column(heading: Heading) -> bool:
    column = heading.column
    if not column or not column.is_text:
        return False
    return column.key == "note" or _NOTE_HEADER.fullmatch(folded(heading.text)) is not None


def _may_bear_on_figures(note: str) -> bool:
    """Return whether a note may scale or limit its row's figures, or give their unit.

    One that just gives a figure again in the maker's unit, as `20 kgf·m` does, does not.
    """
    if MULTIPLIER.search(note) or OTHER_SYSTEM.fullmatch(note) or limits_ratings(note):
        return True
    return bool(_MAY_NAME_A_UNIT.search(note)) and not all(mention.is_amount for mention in find_units(note))


def _is_no_unit(written: str) -> bool:
    """Return whether a cell beside a quantity is plainly something else: a count, a currency or a name."""
    if is_one_of("piece", written) or only_money(f"({written})"):
        return True
    is_a_name = len(written.encode()) > _LONGEST_UNIT_IN_BYTES or re.search(r"[ #]\d$", written)
    return bool(is_a_name) and not find_units(written)


class SideColumns:
    """Finds a table's columns of units and of notes, and says which bear on each column of quantities.

    A column of units that is used has its heading marked as `qualifies`.
    """

    def __init__(self, surroundings: Surroundings, headers: Headers) -> None:
        self._surroundings = surroundings
        self._headings = surroundings.table.headings
        self._headers = headers
        self._unit_columns: list[Heading] = []
        self.notes: list[Heading] = []
        self._sifted_notes: dict[int, dict[FileCell, str]] = {}
        for heading in self._headings:
            if not heading.lettered:
                continue
            if not heading.column and self._holds_units(heading):
                self._unit_columns.append(heading)
            elif is_a_note_column(heading) or not (heading.column or heading.ignored):
                self.notes.append(heading)

    def _holds_units(self, heading: Heading) -> bool:
        """Return whether an unknown column is one of units.

        Mapping such a column to IGNORE could only give wrong values, so it is still read.
        """
        texts = self._surroundings.texts(heading).values()
        if is_one_of("unit_header", folded(heading.text)) and len(texts) < _MOST_UNITS_UNDER_ITS_HEADER:
            return True
        return 0 < len(texts) < _MOST_UNITS and all(
            dimensions(text) and find_units(text) and not text.startswith("10") for text in texts
        )

    def of(self, heading: Heading, read_remarks: RemarkReader) -> Iterator[SideColumn]:
        """Yield each side column that says something of the column under `heading`."""
        for side in self._headings:
            by_cell = {}
            if side in self.notes:
                notes = self._notes_to_read(side)
                by_cell = {cell: read_remarks([RemarkRow(None, text)]) for cell, text in notes.items()}
            elif side in self._unit_columns:
                by_cell = self._said_by_units(side, heading)
            if any(by_cell.values()):
                if side in self._unit_columns:
                    side.qualifies = True
                    side.ignored = False
                yield SideColumn(side, by_cell)

    def _notes_to_read(self, side: Heading) -> dict[FileCell, str]:
        """Return a column's notes that may bear on the figures of their own rows.

        A catalogue has many notes and many columns, so the notes are sifted only once.
        """
        if side.index not in self._sifted_notes:
            self._sifted_notes[side.index] = {
                cell: text
                for cell, text in self._surroundings.texts(side).items()
                if type(cell) is str
                and _may_bear_on_figures(text)
                and not self._surroundings.is_for_all_rows(text, side)
            }
        return self._sifted_notes[side.index]

    def _said_by_units(self, side: Heading, heading: Heading) -> dict[FileCell, list[Statement]]:
        """Return what each cell of a column of units states of the column under `heading`."""
        column = heading.column
        if not column or column.dimension in (None, "number"):
            return {}
        reach = self._reach(side, heading)
        if reach is None:
            return {}
        must_be_its_unit = side.index == heading.index + 1 and not heading.unit
        by_cell = {}
        for cell, text in self._surroundings.texts(side).items():
            written = plain(text).strip("()[] ")
            if unit_fits(column, written):
                by_cell[cell] = [Statement("unit" if reach == "sure" else "mention", written, text)]
            elif must_be_its_unit and not _is_no_unit(written) and not self._headers.ignores(text):
                by_cell[cell] = [unclear(text)]
        return by_cell

    def _of_same_dimension(self, heading: Heading) -> list[Heading]:
        """Return the headings whose columns have the same dimension as this one's, itself included."""
        dimension = heading.column.dimension if heading.column else None
        return [other for other in self._headings if other.column and other.column.dimension == dimension]

    def _reach(self, side: Heading, heading: Heading) -> Reach | None:
        """Return how surely a column of units is for the column under `heading`, or None if it is not.

        This goes by the quantity that the side column's header names, or else by where it stands.
        """
        column = heading.column
        assert column
        named = self._headers.named_in(re.sub(r"(?i)units?|uom|单位", " ", side.text)).columns
        if not named:
            return self._reach_by_place(side, heading)
        if column in named or any(other.key in column.key for other in named):
            return "sure"
        if column.dimension not in {other.dimension for other in named}:
            return None
        # It names another quantity of this dimension. If the table has that column too, it may be only its.
        return (
            "perhaps" if any(other.column in named for other in self._of_same_dimension(heading)) else "sure"
        )

    def _reach_by_place(self, side: Heading, heading: Heading) -> Reach | None:
        """Judge a column of units whose header names no quantity, by the columns to its left."""
        alike = self._of_same_dimension(heading)
        leftwards = [other for other in reversed(self._headings) if other.index < side.index]
        # In `Torque | Peak torque | Unit`, it serves both.
        alike_just_before = list(takewhile(lambda other: other in alike, leftwards))
        if heading in alike_just_before:
            return "sure"
        # A column's own units stand just after it, or just after a later column of its dimension.
        places_for_its_unit = {other.index + 1 for other in alike if other.index >= heading.index}
        has_its_own = any(other.index in places_for_its_unit for other in self._unit_columns)
        if has_its_own and side.index not in places_for_its_unit:
            return None
        follows_other_figures = bool(leftwards) and self._holds_unknown_figures(leftwards[0])
        return "perhaps" if alike_just_before or follows_other_figures else "sure"

    def _holds_unknown_figures(self, heading: Heading) -> bool:
        if heading.column:
            return False
        return any(re.match(r"\d", text) for text in self._surroundings.texts(heading).values())
