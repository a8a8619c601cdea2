"""Shows what each cell of a sheet was taken to be, for a person to check."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from drivesel.core.text import Text, tr
from drivesel.tabular.layout.areas import Area
from drivesel.tabular.layout.placing import SheetMarks
from drivesel.tabular.layout.regions import Label, Region
from drivesel.tabular.model import Heading, Table, column_letter, first_few
from drivesel.tabular.sources.sheets import FileSheet

_MOST_LISTED = 6


@dataclass
class SheetView:
    """Shows how one sheet was read. `sheet` is as the file has it.

    Rows are given by their numbers, and columns by their index from 0.
    """

    sheet: FileSheet
    marks: SheetMarks
    regions: list[Region] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    # The titles and headings that gave a value or a unit.
    applied_rows: set[int | None] = field(default_factory=set)

    def role(self, row: int, column: int) -> str:
        """Return one of `marks.ROLES`, or "" for a cell that belongs to no table."""
        for placed in self.marks.placed:
            is_here = placed.area.has_row(row) and placed.area.has_column(column)
            if is_here and placed.role in ("ignore", "value"):
                return placed.role
        for region, row_roles in zip(self.regions, self._row_roles_by_region, strict=True):
            if region.columns and column not in region.columns:
                continue
            if role := self._role_in(region, row_roles, row, column - region.first_column):
                return role
        return ""

    @cached_property
    def _row_roles_by_region(self) -> list[dict[int, str]]:
        """Return, for each region, the role of each row that holds no data."""
        by_region = []
        for region in self.regions:
            given = {row for row, _ in region.constants} | self.applied_rows
            roles = {row: "heading" if row in given else "note" for row, _ in region.remarks}
            roles |= dict.fromkeys(region.header_rows, "header")
            roles |= dict.fromkeys(region.across_rows, "across")
            by_region.append(roles)
        return by_region

    def _role_in(self, region: Region, row_roles: dict[int, str], row: int, index: int) -> str:
        """Return a cell's role in one region. `index` counts from the region's first column."""
        role = row_roles.get(row)
        if role == "across" and not any(index in group.own for group in region.groups):
            return "header" if row in region.header_rows else ""
        if role:
            return role
        if row not in region.rows:
            return ""
        return "labels" if index == region.row_labels else "data"

    def heading(self, row: int, column: int) -> Heading | None:
        """Return how the column over a cell was understood. Its `key` is None if it is unknown or ignored."""
        above = [table for table in self.tables if (table.header_row or 0) <= row]
        for table in reversed(above):
            for heading in table.headings:
                if heading.index == column and heading.lettered:
                    return heading
        return None

    def header(self, row: int, column: int) -> str:
        """Return the name by which a mapping says what this cell's column means."""
        heading = self.heading(row, column)
        if heading and heading.text and not self._is_repeated(heading):
            return heading.text
        return f"column {column_letter(column)}"

    def _is_repeated(self, heading: Heading) -> bool:
        table = next(table for table in self.tables if any(other is heading for other in table.headings))
        return sum(other.text == heading.text for other in table.headings) > 1

    @property
    def is_plain(self) -> bool:
        """Return whether the sheet is one list under one row of headers, which needs no description."""
        if len(self.regions) != 1 or self.marks.placed:
            return False
        [region] = self.regions
        return len(region.header_rows) == 1 and len(region.groups) == 1 and not region.carried

    def describe(self) -> list[Text]:
        """Return a sentence for each region, which says how it was laid out."""
        return [_describe(region) for region in self.regions]


def _describe(region: Region) -> Text:
    """Say in words how a region was read, as in "header in row 2; 3 lists side by side"."""
    parts = []
    if region.columns:
        parts.append(tr("a list in columns {columns}").format(columns=str(Area(columns=region.columns))))
    header = tr("header in rows {rows}") if len(region.header_rows) > 1 else tr("header in row {rows}")
    parts.append(header.format(rows=_spans(region.header_rows)))
    labels = [label for group in region.groups for label in group.labels]
    if len(region.groups) > 1 and not labels:
        parts.append(tr("{n} lists side by side").format(n=len(region.groups)))
    for key, texts in _by_key(labels).items():
        parts.append(tr("{key} across: {values}").format(key=key, values=_list_of(texts)))
    for key, texts in _by_key(label for _, label in region.constants).items():
        parts.append(tr("{key} as marked: {values}").format(key=key, values=_list_of(texts)))
    if region.row_labels is not None:
        letter = column_letter(region.first_column + region.row_labels)
        parts.append(tr("column {letter} says what each row holds").format(letter=letter))
    if region.carried:
        letters = [column_letter(region.first_column + index) for index in region.carried]
        parts.append(tr("empty cells of {letters} repeat the one above").format(letters=Text.join(letters)))
    return Text.join(parts, "; ", "；")


def _by_key(labels: Iterable[Label]) -> dict[str, list[str]]:
    texts: dict[str, list[str]] = {}
    for label in dict.fromkeys(labels):
        texts.setdefault(label.key, []).append(label.text)
    return texts


def _list_of(texts: Sequence[str]) -> Text:
    return Text.join(first_few(texts, _MOST_LISTED))


def _spans(numbers: Sequence[int]) -> Text:
    """List row numbers, with those that follow one another as `2-4`."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return _list_of([f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])
