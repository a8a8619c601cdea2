"""Holds a layout as it lies on one sheet: where each table stands, and what its rows and columns are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

# The header of a matrix's cells, until a title or the user says what they are.
CELLS = "cells"


class Label(NamedTuple):
    """A label is a value over or beside some cells, such as the input speed over a group of columns."""

    key: str
    text: str


@dataclass(frozen=True)
class Group:
    """A group is the columns that make one table, where several stand side by side.

    Most headers have one group.
    """

    # By column index, the shared columns included.
    headers: Mapping[int, str]
    # The columns that it does not share with the other groups.
    own: tuple[int, ...] = ()
    labels: tuple[Label, ...] = ()
    # The row numbers for which the labels hold, where other labels follow further down.
    rows: range | None = None


@dataclass
class Region:
    """A region is the cells under one header. Its column indexes count from the first of `columns`."""

    # Row numbers, from the header's first to the last before another header.
    rows: range
    # None where it takes the sheet's whole width.
    columns: range | None
    # One for each column: the header's rows, joined.
    headers: list[str]
    groups: list[Group]
    # The header's rows and those that repeat it.
    header_rows: list[int]
    # The rows whose cells head groups of columns, in the header or further down.
    across_rows: list[int] = field(default_factory=list)
    # Titles, block headings, footnotes and totals, by row number.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    # Values that hold from a row on, until another is given for the same key.
    constants: list[tuple[int, Label]] = field(default_factory=list)
    # The columns in which an empty cell repeats the one above.
    carried: tuple[int, ...] = ()
    # The column that says which quantity each row holds.
    row_labels: int | None = None

    @property
    def first_column(self) -> int:
        return self.columns.start if self.columns else 0

    @property
    def other_rows(self) -> set[int]:
        """Return the rows that hold no data. A row that heads some groups may hold the data of others."""
        return {*self.header_rows, *(number for number, _ in self.remarks)}
