"""Makes the screen that shows a sheet as a grid, on which a person marks what its cells are.

Catalogues, price lists and enquiry sheets share it. Its macro is in sheet_grid.html, and sheet_grid.js adds
selecting by mouse and keys. The marks travel in the form, so the server keeps nothing between two steps.

The form's fields are:

- `layout`: the marks so far, as JSON;
- `mark.cells`, `mark.role` and `mark.key`: a new mark, which the action "mark" adds;
- `unmark`: the place in the list of a mark to remove;
- `grid.name`, `grid.start` and `grid.headers`: the sheet, the first row and the headers that were on show;
- `grid.sheet` and `grid.go`: the place of the sheet, and of the first row, to show next.
"""

import json
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from drivesel.core.errors import InputError, Problem, sheet_place
from drivesel.core.text import Text, tr, tr_in
from drivesel.tabular import IGNORE, Column, Mark, Sample, SheetView, TableLayout, sample
from drivesel.tabular.layout.areas import read_area
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.marks import KEYED_ROLES, ROLES
from drivesel.tabular.model import column_letter
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.values.cells import cell_text
from drivesel.web.forms import Form, is_whole_number
from drivesel.web.mapping import choose_meaning

Read = TypeVar("Read")

ROWS_SHOWN = 100
_SAMPLED_ROWS = 6
_LONGEST_CELL = 200
# No mark, but a choice for the mapping: what the figures under a header are.
_COLUMN = "column"
_CHOICES = {_COLUMN: tr_in("layout", "A column of"), **ROLES}
_NO_CELLS = tr("Select some cells first, or type them, as in 2:3 for rows or F for a column.")
_NEEDS_COLUMNS = tr("Select a column, and choose what it holds.")


class GridCell(NamedTuple):
    """A grid cell is one cell as it is shown, with the role that colours it.

    `role` is one of `ROLES`, `unknown` for data under a header that is not understood, or empty.
    """

    text: str
    role: str
    # The name by which the mapping knows its column.
    header: str


class GridRow(NamedTuple):
    number: int
    cells: list[GridCell]
    # Its one text stands over the whole sheet.
    is_banner: bool
    has_fault: bool


class GridColumn(NamedTuple):
    letter: str
    header: str
    # What it is read as; None if it has no header.
    meaning: Text | None


@dataclass(frozen=True)
class GridScreen:
    """Holds one sheet, or as much of it as is shown at once.

    `sheets` are the titles of all the file's sheets, and `sheet_index` is the place of this one among them.

    `page` is its page, if the file is a PDF. `marks` are the person's marks in words, and `layout` is the
    same marks as JSON. `described` says how the sheet is read, and `understood` shows a few rows as read.
    `choices` are the roles that cells can be marked with, and `labels` the keys that a mark can name.
    """

    sheets: list[Text]
    sheet_index: int
    page: int | None
    columns: list[GridColumn]
    rows: list[GridRow]
    # The places in the sheet at which the earlier and the later rows start, if there are any.
    earlier: int | None
    later: int | None
    start: int
    marks: list[Text]
    layout: str
    described: list[Text]
    understood: Sample
    labels: dict[str, Text]
    choices: Mapping[str, Text]
    sheet_name: str

    @cached_property
    def roles_shown(self) -> dict[str, Text]:
        """Return the label of each role that a cell on show has, for the legend."""
        used = {cell.role for row in self.rows for cell in row.cells}
        named = {**ROLES, "unknown": tr("Not recognised")}
        return {role: label for role, label in named.items() if role in used}


def _posted_list(values: Mapping[str, str], name: str) -> list[object]:
    """Read a list that the form carries as JSON."""
    with suppress(ValueError, RecursionError):
        if isinstance(posted := json.loads(values.get(name) or "[]"), list):
            return posted
    raise InputError(tr("The marks could not be read. Upload the file again."))


def _number_or_zero(values: Mapping[str, str], name: str) -> int:
    typed = values.get(name, "")
    return int(typed) if is_whole_number(typed) else 0


def _with_new_mark(layout: TableLayout, values: dict[str, str]) -> TableLayout:
    """Add the posted mark: a column's meaning goes to the mapping in `values`, any other to the layout."""
    cells = values.get("mark.cells", "").strip().upper().replace("：", ":")
    role = values.get("mark.role", "")
    key = values.get("mark.key", "")
    if not cells:
        raise InputError(_NO_CELLS)
    if role != _COLUMN:
        takes_key = role in (*KEYED_ROLES, "heading")
        sheet_name = values.get("grid.name") or None
        return layout.marked(Mark(sheet_name, cells, role, key if takes_key else ""))
    columns = read_area(cells).columns
    if not columns or not key:
        raise InputError(_NEEDS_COLUMNS)
    headers = _posted_list(values, "grid.headers")
    for index in columns:
        header = str(headers[index]) if index < len(headers) else f"column {column_letter(index)}"
        choose_meaning(values, header, key)
    return layout


def read_as_marked(form: Form, read: Callable[[TableLayout], Read]) -> Read:
    """Read a file with the form's marks, after making or removing the one that a button asks for.

    A change with which the file cannot be read is reported on the form, and is not made.
    """
    values = form.values
    layout = TableLayout.from_json(_posted_list(values, "layout"))
    try:
        if "unmark" in values:
            return read(layout.without(_number_or_zero(values, "unmark")))
        if values.get("action") == "mark":
            return read(_with_new_mark(layout, values))
    except InputError as error:
        form.errors["mark"] = [replace(problem, field=None, file=None) for problem in error.problems]
    return read(layout)


def _cell(view: SheetView, number: int, index: int, cell: object) -> GridCell:
    """Make the cell in the row of this `number`, at this column `index`."""
    role = view.role(number, index)
    heading = view.heading(number, index) if role == "data" else None
    if heading and not heading.column and not heading.qualifies:
        role = "ignore" if heading.ignored else "unknown"
    return GridCell(cell_text(cell)[:_LONGEST_CELL], role, view.header(number, index))


def _rows(view: SheetView, lines: Sequence[Line], faulty: Container[int | None]) -> list[GridRow]:
    width = max(len(cells) for _, cells in lines)
    rows = []
    for number, line in lines:
        padded = [*line, *[""] * (width - len(line))]
        cells = [_cell(view, number, index, cell) for index, cell in enumerate(padded)]
        is_banner = cells[0].role != "data" and not any(cell.text for cell in cells[1:])
        rows.append(GridRow(number, cells, is_banner, number in faulty))
    return rows


def _columns(view: SheetView, rows: Sequence[GridRow]) -> list[GridColumn]:
    """Return each column as it is read in the first row of data that is shown."""
    with_data = (row for row in rows if any(cell.role in ("data", "unknown") for cell in row.cells))
    row = next(with_data, rows[-1])
    columns = []
    for index, cell in enumerate(row.cells):
        heading = view.heading(row.number, index)
        meaning = None
        if heading and heading.column:
            meaning = heading.column.label or Text.of(heading.column.key)
        elif heading and not heading.qualifies:
            meaning = ROLES[IGNORE] if heading.ignored else Text.of("?")
        columns.append(GridColumn(column_letter(index), cell.header, meaning))
    return columns


def _understood(view: SheetView, first_row: int) -> Sample:
    """Return the first rows shown, as they are now read. Groups side by side give a row each."""
    rows = [row for table in view.tables for row in table.rows if row.number >= first_row]
    rows = sorted(rows, key=lambda row: row.number)[:_SAMPLED_ROWS]
    columns = {heading.key: heading.column for table in view.tables for heading in table.headings}
    numbered: list[tuple[int | str, dict[str, object]]] = [(row.number, row.values) for row in rows]
    return sample(filter(None, columns.values()), numbered, whole=True)


def _described_mark(mark: Mark, labels: Mapping[str, Text]) -> Text:
    """Describe a mark, as in `page 11, row 4: Heads groups of columns · Model`."""
    cells = Text.of(mark.cells)
    if mark.area.columns is None:
        cells = tr("row {r}").format(r=mark.cells)
    place = Text.join([sheet_place(mark.sheet), cells], en=", ", zh="") if mark.sheet else cells
    meaning = ROLES[mark.role]
    if mark.key:
        meaning = Text.join([meaning, labels.get(mark.key, mark.key)], " · ", " · ")
    return Text.join([place, meaning], ": ", "：")


def _title(sheet: FileSheet) -> Text:
    name = sheet.name or ""
    return sheet_place(name) if sheet.page else Text.of(name)


def _sheet_index(views: Sequence[SheetView], values: Mapping[str, str]) -> int:
    """Return the place of the sheet that was chosen, or else of the first that has a table."""
    if values.get("grid.sheet"):
        return min(_number_or_zero(values, "grid.sheet"), len(views) - 1)
    return next((index for index, view in enumerate(views) if view.tables), 0)


def _start(sheet: FileSheet, values: Mapping[str, str]) -> int:
    """Return the place of the first row to show: where a button leads, or else where the grid was."""
    start = _number_or_zero(values, "grid.go" if "grid.go" in values else "grid.start")
    is_same_sheet = values.get("grid.name", "") == (sheet.name or "")
    return start if is_same_sheet and start < len(sheet.rows) else 0


def grid_screen(
    views: Sequence[SheetView],
    layout: TableLayout,
    columns: Iterable[Column],
    values: Mapping[str, str],
    faults: Iterable[Problem] = (),
) -> GridScreen | None:
    """Build the screen, or return None if the file has no grid.

    `values` is the posted form. Rows with `faults` are flagged.
    """
    views = [view for view in views if view.sheet.rows]
    if not views:
        return None
    sheet_index = _sheet_index(views, values)
    view = views[sheet_index]
    sheet = view.sheet
    start = _start(sheet, values)
    end = start + ROWS_SHOWN
    faulty_rows = {fault.row for fault in faults if fault.sheet == sheet.name}
    rows = _rows(view, sheet.rows[start:end], faulty_rows)
    labels = {column.key: column.label or Text.of(column.key) for column in columns}
    return GridScreen(
        sheets=[_title(view.sheet) for view in views],
        sheet_index=sheet_index,
        page=sheet.page,
        columns=_columns(view, rows),
        rows=rows,
        earlier=max(start - ROWS_SHOWN, 0) if start else None,
        later=end if end < len(sheet.rows) else None,
        start=start,
        marks=[_described_mark(mark, labels) for mark in layout.marks],
        layout=json.dumps(layout.to_json(), ensure_ascii=False) if layout.marks else "",
        described=list(dict.fromkeys(view.describe())),
        understood=_understood(view, rows[0].number),
        labels=labels,
        choices=_CHOICES,
        sheet_name=sheet.name or "",
    )
