"""Ties each mark to the words of a row, and finds it again on every sheet that has a row like that one."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import tr
from drivesel.tabular.layout.areas import Area
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.marks import MOST_MARKS, ROW_ROLES, Mark, TableLayout
from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.sheets import FileSheet, digits

_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
# A row with one of these roles is known again by its `_shape`, and any other by its very words.
_KNOWN_BY_SHAPE = ("header", "across", "heading", "note")
_NO_SHEET = tr("the file has no sheet or page {sheet}.{hint}")
_TOO_MANY_MARKS = tr("at most {n} rows can be marked. Mark their columns instead.")
_NOTHING_THERE = tr("{mark} marks only empty cells.")


class Placed(NamedTuple):
    """Holds a mark with the area in which it stands on one sheet."""

    role: str
    key: str
    area: Area
    mark: Mark


@dataclass
class SheetMarks:
    """Holds the marks that stand on one sheet, in the order in which they were made."""

    placed: list[Placed] = field(default_factory=list)

    def with_role(self, role: str) -> list[Placed]:
        return [placed for placed in self.placed if placed.role == role]

    def columns(self, role: str) -> list[int]:
        """Return the indexes of the columns that are marked with a role."""
        return sorted({index for placed in self.with_role(role) for index in placed.area.columns or ()})

    def by_row(self) -> dict[int, Placed]:
        """Return the last mark that says what each row is, by the row's number."""
        return {
            number: placed
            for placed in self.placed
            if placed.role in ROW_ROLES
            for number in placed.area.rows or ()
        }

    def within(self, columns: range) -> "SheetMarks":
        """Return the marks that touch these columns, with their columns counted from the first of them."""
        touching = []
        for placed in self.placed:
            marked = placed.area.columns
            if marked is None:
                touching.append(placed)
                continue
            start = max(marked.start, columns.start) - columns.start
            stop = min(marked.stop, columns.stop) - columns.start
            if start < stop:
                touching.append(placed._replace(area=Area(placed.area.rows, range(start, stop))))
        return SheetMarks(touching)

    def cleared(self, sheet: FileSheet) -> FileSheet:
        """Return the sheet without the cells that are to be left out."""
        areas = [placed.area for placed in self.with_role("ignore")]
        if not areas:
            return sheet
        rows = []
        for number, cells in sheet.rows:
            for area in areas:
                if area.has_row(number):
                    cells = ["" if area.has_column(index) else cell for index, cell in enumerate(cells)]
            if cells.count("") < len(cells):
                rows.append((number, cells))
        return replace(sheet, rows=rows)


def words_of(cells: Sequence[FileCell], columns: range | None = None) -> tuple[str, ...]:
    """Return a row's cells as a mark keeps them: as text, and without the empty ones at the end."""
    chosen = cells[columns.start : columns.stop] if columns else cells
    words = [digits(cell) if type(cell) is float else " ".join(str(cell).split()) for cell in chosen]
    while words and not words[-1]:
        words.pop()
    return tuple(words)


def wordiest(lines: Sequence[Line]) -> Line:
    """Return the row by which a header is best known again: the one with the most letters, less repeats."""
    return max(lines, key=_count_letters)


def _count_letters(line: Line) -> int:
    _, cells = line
    return sum(character.isalpha() for word in _shape(words_of(cells)) for character in word)


def _shape(words: Sequence[str]) -> frozenset[str]:
    """Return a row's different words without their figures.

    That stays the same from page to page, where the frames, speeds and number of groups do not.
    """
    return frozenset(_NUMBER.sub("#", word.casefold()).replace(" ", "") for word in words if word)


def _is_about_whole_rows(mark: Mark) -> bool:
    return mark.role in ROW_ROLES or (mark.role == "ignore" and mark.area.columns is None)


def _own_columns(mark: Mark) -> range | None:
    """Return the columns whose words a mark is tied to, or None for the whole row.

    A heading may stand in one of two lists, beside the other's figures.
    """
    return mark.area.columns if mark.role in ("heading", "note", "data") else None


def anchored(
    layout: TableLayout, sheets: Sequence[FileSheet], header_of: Callable[[FileSheet], list[Line]]
) -> TableLayout:
    """Return the layout with each new mark tied to a row.

    That is the mark's own row or, for a mark of columns or cells, the row of the sheet's header.
    """
    marks = []
    for mark in layout.marks:
        if mark.is_anchored:
            marks.append(mark)
        else:
            marks += _anchor(mark, sheets, header_of)
    if len(marks) > MOST_MARKS:
        raise InputError(_TOO_MANY_MARKS.format(n=MOST_MARKS), "mark")
    return TableLayout(tuple(marks))


def _anchor(
    mark: Mark, sheets: Sequence[FileSheet], header_of: Callable[[FileSheet], list[Line]]
) -> list[Mark]:
    """Tie a mark to a row of the first sheet on which its cells are filled.

    A mark of a header, of columns or of cells is tied to a row of the header. A mark of other rows becomes
    one mark for each, tied to that row.
    """
    area = mark.area
    for sheet in _sheets_named(mark, sheets):
        lines = [
            (number, cells)
            for number, cells in sheet.rows
            if area.has_row(number) and words_of(cells, area.columns)
        ]
        if not lines:
            continue
        mark = replace(mark, sheet=sheet.name)
        if mark.role == "header":
            return [_tied(mark, wordiest(lines))]
        if mark.role == "across" and (names := _header_beside(lines, header_of(sheet))):
            return [_tied(mark, wordiest(names))]
        if not _is_about_whole_rows(mark):
            return [_tied(mark, wordiest(header_of(sheet) or sheet.rows[:1]))]
        return [_tied_to_one_row(mark, line) for line in lines]
    raise InputError(_NOTHING_THERE.format(mark=quoted(mark)), "mark")


def _header_beside(labels: Sequence[Line], header: Sequence[Line]) -> list[Line]:
    """Return the rest of the header that these labels are part of. It stays the same where they do not."""
    is_part = any(line in header for line in labels)
    return [line for line in header if line not in labels] if is_part else []


def _sheets_named(mark: Mark, sheets: Sequence[FileSheet]) -> Sequence[FileSheet]:
    if mark.sheet is None:
        return sheets
    named = [sheet for sheet in sheets if (sheet.name or "").casefold() == mark.sheet.casefold()]
    if not named:
        hint = suggestion(mark.sheet, [sheet.name for sheet in sheets if sheet.name])
        raise InputError(_NO_SHEET.format(sheet=quoted(mark.sheet), hint=hint), "mark")
    return named


def _tied(mark: Mark, line: Line) -> Mark:
    number, cells = line
    return replace(mark, row=number, words=words_of(cells, _own_columns(mark)))


def _tied_to_one_row(mark: Mark, line: Line) -> Mark:
    number, _ = line
    area = Area(range(number, number + 1), mark.area.columns)
    return _tied(replace(mark, cells=str(area)), line)


def place(layout: TableLayout, sheet: FileSheet) -> SheetMarks:
    """Return where the marks of an anchored layout stand on this sheet."""
    placed = []
    # The sheet's rows are indexed once for each way of comparing them.
    indexes: dict[tuple[range | None, bool], dict[Hashable, list[int]]] = {}
    for mark in layout.marks:
        if mark.row is None:
            continue
        by_shape = mark.role in _KNOWN_BY_SHAPE
        columns = _own_columns(mark)
        if (columns, by_shape) not in indexes:
            indexes[columns, by_shape] = _rows_by_words(sheet, columns, by_shape)
        numbers = indexes[columns, by_shape].get(_match_key(mark.words, by_shape), [])
        for area in _areas(mark, [number - mark.row for number in numbers]):
            placed.append(Placed(mark.role, mark.key, area, mark))
    return SheetMarks(placed)


def are_alike(first: Mark, second: Mark) -> bool:
    """Return whether two anchored marks say the same of the same cells, on whichever sheets."""
    by_shape = first.role in _KNOWN_BY_SHAPE
    return (
        first.role == second.role
        and _area_from_its_row(first) == _area_from_its_row(second)
        and _match_key(first.words, by_shape) == _match_key(second.words, by_shape)
    )


def _area_from_its_row(mark: Mark) -> Area:
    """Return a mark's area, with its rows counted from the one that it is tied to."""
    return mark.area.moved_down(-(mark.row or 0))


def _match_key(words: Sequence[str], by_shape: bool) -> Hashable:
    """Return what two rows must share for a mark on one to hold on the other.

    A mark that leaves cells out or counts columns needs the same words in the same places.
    """
    return _shape(words) if by_shape else tuple(word.casefold() for word in words)


def _rows_by_words(sheet: FileSheet, columns: range | None, by_shape: bool) -> dict[Hashable, list[int]]:
    numbers: dict[Hashable, list[int]] = {}
    for number, cells in sheet.rows:
        numbers.setdefault(_match_key(words_of(cells, columns), by_shape), []).append(number)
    return numbers


def _areas(mark: Mark, distances: Sequence[int]) -> Iterator[Area]:
    """Yield a mark's area moved down by each distance. A mark of whole columns is placed only once."""
    area = mark.area
    if not area.rows:
        distances = distances[:1]
    for distance in distances:
        yield area.moved_down(distance)
