"""Holds a layout as it is corrected and saved: as marks that say what some rows, columns or cells are."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import Text, tr, tr_in
from drivesel.tabular.layout.areas import Area, read_area

# What a mark may say of its cells. docs/how-to/layout.md has an example of each.
ROLES = {
    "header": tr_in("layout", "Header"),
    "across": tr_in("layout", "Heads groups of columns"),
    "heading": tr_in("layout", "Heads the rows below"),
    "note": tr_in("layout", "Title or footnote"),
    "data": tr_in("layout", "Data"),
    "value": tr_in("layout", "One value for the table"),
    "labels": tr_in("layout", "Says what each row holds"),
    "carried": tr_in("layout", "An empty cell repeats the one above"),
    "list": tr_in("layout", "Another list begins here"),
    "ignore": tr_in("layout", "Left out"),
}
ROW_ROLES = ("header", "across", "heading", "note", "data")
COLUMN_ROLES = ("labels", "carried", "list")
# These give a value, so they say to which column. A heading may.
KEYED_ROLES = ("across", "value")

MOST_MARKS = 2000
_MOST_ROWS = 20
# The type of each attribute of a mark, in JSON or TOML.
_TYPES = {"sheet": str, "cells": str, "role": str, "key": str, "row": int, "words": list}
_TOO_MANY_ROWS = tr("'{role}' is said of at most {n} rows.")
_NO_ROLE = tr("{role} is not one of {known}.{hint}")
_NEEDS_ROWS = tr("'{role}' is said of rows, such as 2:3.")
_NEEDS_COLUMNS = tr("'{role}' is said of columns, such as F.")
_NEEDS_A_CELL = tr("'{role}' is said of one cell, such as A2.")
_NEEDS_KEY = tr("'{role}' needs the column that it gives, as in '{role} model'.")
_TAKES_NO_KEY = tr("'{role}' gives no column.")
_NO_MARKS = tr("must be a list of marks, each with its cells and role.")
_NOT_A_MARK = tr("{pair} is not CELLS=ROLE, as in 2:3=header.")


@dataclass(frozen=True)
class Mark:
    """A mark says that `cells` of `sheet` play a role.

    With no `sheet`, it means the first that has those cells.

    Once a file has been read, `words` holds the cells of its row numbered `row`. The mark then holds
    wherever a row like that one stands: on other sheets, on other pages, and in the next edition.
    """

    sheet: str | None
    cells: str
    role: str
    # The column that the marked cells give a value to.
    key: str = ""
    row: int | None = None
    words: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            hint = suggestion(self.role, ROLES)
            raise InputError(_NO_ROLE.format(role=quoted(self.role), known=Text.join(ROLES), hint=hint))
        if fault := self._fault():
            raise InputError(fault.format(role=self.role, n=_MOST_ROWS))

    def _fault(self) -> Text | None:
        """Return what is wrong with the mark, if its cells or its key do not suit its role."""
        rows, columns = self.area
        if self.role in ROW_ROLES and rows is None:
            return _NEEDS_ROWS
        height = len(rows) if rows else 0
        width = len(columns) if columns else 0
        # The height of a header is limited, and so is that of a mark already tied to a row. A new mark of
        # other rows may be taller, since it is split into one mark for each row.
        is_band = self.role == "header" or (self.role in (*ROW_ROLES, "value") and self.row is not None)
        if is_band and height > _MOST_ROWS:
            return _TOO_MANY_ROWS
        if self.role in COLUMN_ROLES and columns is None:
            return _NEEDS_COLUMNS
        if self.role == "value" and (height != 1 or width != 1):
            return _NEEDS_A_CELL
        if self.role in KEYED_ROLES and not self.key:
            return _NEEDS_KEY
        if self.key and self.role not in (*KEYED_ROLES, "heading"):
            return _TAKES_NO_KEY
        return None

    @property
    def area(self) -> Area:
        return read_area(self.cells)

    @property
    def is_anchored(self) -> bool:
        """Return whether the mark has been tied to the words of a row."""
        return self.row is not None and any(self.words)

    def __str__(self) -> str:
        """Return the mark as `read_mark` takes it."""
        place = f"{self.sheet}!{self.cells}" if self.sheet else self.cells
        return f"{place}={self.role} {self.key}".strip()

    def to_json(self) -> dict[str, object]:
        """Return the mark's attributes without the empty ones, since TOML has no null."""
        fields = vars(self) | {"words": list(self.words)}
        return {name: value for name, value in fields.items() if value}


@dataclass(frozen=True)
class TableLayout:
    """A layout is the marks made for a kind of file. What no mark speaks of is left to the proposers."""

    marks: tuple[Mark, ...] = ()

    def marked(self, mark: Mark) -> "TableLayout":
        """Return the layout with one more mark, which takes the place of those that it contradicts."""
        standing = [earlier for earlier in self.marks if not _contradicts(mark, earlier)]
        return TableLayout((*standing, mark))

    def without(self, index: int) -> "TableLayout":
        return TableLayout(tuple(mark for place, mark in enumerate(self.marks) if place != index))

    def to_json(self) -> list[dict[str, object]]:
        """Return a list that JSON and TOML can both hold."""
        return [mark.to_json() for mark in self.marks]

    @classmethod
    def from_json(cls, document: object) -> "TableLayout":
        if not isinstance(document, list) or len(document) > MOST_MARKS:
            raise InputError(_NO_MARKS, "layout")
        marks = []
        for number, fields in enumerate(document, 1):
            try:
                marks.append(_mark_from(fields))
            except InputError as error:
                raise InputError(
                    [replace(problem, field=f"layout.{number}") for problem in error.problems]
                ) from None
        return cls(tuple(marks))


def _contradicts(later: Mark, earlier: Mark) -> bool:
    """Return whether a later mark takes the place of an earlier. A header's row may also be `across`."""
    if later.sheet != earlier.sheet or {later.role, earlier.role} == {"header", "across"}:
        return False
    if later.role == earlier.role == "header":
        return _overlap(later.area.rows, earlier.area.rows)
    return later.area == earlier.area


def _overlap(first: range | None, second: range | None) -> bool:
    return first is None or second is None or (first.start < second.stop and second.start < first.stop)


def _mark_from(fields: object) -> Mark:
    """Make a mark from its JSON object, or refuse one with a missing, unknown or mistyped key."""
    if not isinstance(fields, dict) or not {"cells", "role"} <= fields.keys():
        raise InputError(_NO_MARKS)
    for name, value in fields.items():
        is_sound = type(value) is _TYPES.get(name)
        if is_sound and name == "words":
            is_sound = all(type(word) is str for word in value)
        if not is_sound:
            message = tr("{name} does not suit a mark.")
            raise InputError(message.format(name=quoted(f"{name} = {value}")))
    return Mark(
        sheet=fields.get("sheet"),
        cells=fields["cells"],
        role=fields["role"],
        key=fields.get("key", ""),
        row=fields.get("row"),
        words=tuple(fields.get("words", ())),
    )


def read_mark(written: str) -> Mark:
    """Read a mark as it is typed.

    >>> mark = read_mark("Sheet 2!4=across input_speed")
    >>> mark.sheet, mark.cells, mark.role, mark.key
    ('Sheet 2', '4', 'across', 'input_speed')
    """
    place, sign, meaning = written.rpartition("=")
    if not sign:
        raise InputError(_NOT_A_MARK.format(pair=quoted(written)))
    sheet, _, cells = place.rpartition("!")
    role, _, key = meaning.strip().partition(" ")
    return Mark(sheet.strip() or None, cells.strip().upper(), role.casefold(), key.strip())


def with_typed_marks(layout: TableLayout, typed: Iterable[str], field: str) -> TableLayout:
    """Add the marks of a flag or a query to a layout. A fault in one is reported at `field`."""
    for written in typed:
        try:
            layout = layout.marked(read_mark(written))
        except InputError as error:
            raise InputError(error.problems[0].message, field) from None
    return layout
