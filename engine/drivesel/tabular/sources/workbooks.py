"""Reads XLSX and XLS workbooks into sheets."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

from drivesel.core.errors import InputError, Problem, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.tabular import limits
from drivesel.tabular.model import FileCell, column_letter
from drivesel.tabular.sources.number_formats import GENERAL, with_format
from drivesel.tabular.sources.sheets import CellExtent, FileSheet, Struck, digits, from_grid
from drivesel.tabular.sources.xlsx_package import Package
from drivesel.tabular.sources.xlsx_styles import DATE
from drivesel.tabular.sources.xlsx_survey import Survey, Surveyor

_UNREADABLE = tr(
    "is not a readable XLSX or XLS workbook: it is damaged, has a password or is of another kind. "
    "Open it in Excel and save it as XLSX without a password."
)
_HIDDEN = tr("is hidden and was left out.")

# The day that a stored date counts from, in each of Excel's two systems.
_EPOCH_1900 = datetime(1899, 12, 30)
_EPOCH_1904 = datetime(1904, 1, 1)
# A larger number is no date, and could overflow a `datetime`.
_MOST_DAYS = 10**6


class _ListedSheet(NamedTuple):
    name: str
    is_visible: bool


@contextmanager
def _damage_reported() -> Iterator[None]:
    """Turn any failure inside the `with` block into a refusal of the file.

    The parsers raise errors of every kind on a damaged file; a Rust panic is not even an Exception.
    """
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise InputError(_UNREADABLE) from None


def _names_to_read(sheets: Sequence[_ListedSheet], wanted: str | None, notes: list[Problem]) -> list[str]:
    """Return the name of the wanted sheet, or if none is wanted those of all the visible sheets."""
    if len(sheets) > limits.MAX_SHEETS:
        raise limits.too_large(tr("sheets"), limits.MAX_SHEETS)
    if wanted is None:
        notes += [Problem(_HIDDEN, sheet=sheet.name) for sheet in sheets if not sheet.is_visible]
        return [sheet.name for sheet in sheets if sheet.is_visible]
    names = [sheet.name for sheet in sheets]
    matching = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not matching:
        message = tr("has no sheet {name}; it has {names}.{hint}")
        raise InputError(
            message.format(name=quoted(wanted), names=Text.join(names), hint=suggestion(wanted, names))
        )
    return matching


def read_xlsx(content: bytes, wanted: str | None, notes: list[Problem]) -> list[FileSheet]:
    """Return the wanted sheet of an XLSX file, or all its visible sheets.

    calamine is stricter about the archive than spreadsheets are, so an odd one is repacked for it.
    """
    from python_calamine import CalamineError

    with _damage_reported():
        package = Package(content)
        if package.is_laid_out_as_usual:
            with suppress(CalamineError):
                return _read_package(package, content, wanted, notes)
        return _read_package(package, package.repacked(), wanted, notes)


def _read_package(
    package: Package, archive: bytes, wanted: str | None, notes: list[Problem]
) -> list[FileSheet]:
    """Take the values from `archive` with calamine, and all that it does not report from `package`."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    surveyor = Surveyor(package)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(archive))
    listed = [
        _ListedSheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible)
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    sheets = []
    budget = limits.Budget()
    cell_count = 0
    # These join `notes` only on success, since a failure is followed by a second try.
    left_out: list[Problem] = []
    for name in _names_to_read(listed, wanted, left_out):
        survey = surveyor.survey(name)
        cell_count += survey.rows * survey.columns
        if cell_count > limits.MAX_CELLS or survey.columns > limits.MAX_COLUMNS:
            raise _too_far(name, survey.rows, survey.columns)
        source = workbook.get_sheet_by_name(name)
        grid: list[list[FileCell]] = [list(cells) for cells in source.to_python(skip_empty_area=False)]
        _add_what_is_shown(grid, survey, surveyor.dates_from_1904)
        merges = [CellExtent(*first, *last) for first, last in source.merged_cell_ranges or ()]
        has_struck = bool(survey.replaced) or any(style.struck for _, _, style in survey.styled)
        sheet = from_grid(name, grid, merges, has_struck)
        sheet.hidden_rows = survey.hidden_rows
        sheet.comments = survey.comments
        sheet.margins = survey.margins
        budget.spend(len(sheet.rows), survey.columns, name)
        sheets.append(sheet)
    notes += left_out
    return sheets


def _add_what_is_shown(grid: list[list[FileCell]], survey: Survey, dates_from_1904: bool) -> None:
    """Change calamine's bare values in place, by the formats, fonts and errors that the survey found."""
    if survey.replaced or survey.styled:
        grid += [[] for _ in range(survey.rows - len(grid))]
        for line in grid:
            line += [""] * (survey.columns - len(line))
    formatted = cache(with_format)
    epoch = _EPOCH_1904 if dates_from_1904 else _EPOCH_1900
    formulas = survey.formulas
    for row, column, style in survey.styled:
        cell = grid[row][column]
        if style.struck and cell != "":
            grid[row][column] = Struck(digits(cell) if type(cell) is float else str(cell))
        elif type(cell) is float or type(cell) is int:
            if style.code == DATE:
                grid[row][column] = epoch + timedelta(days=min(abs(cell), _MOST_DAYS))
            else:
                grid[row][column] = formatted(cell, style.code, bool(formulas) and (row, column) in formulas)
    for row, column in _unstyled_formulas(survey):
        cell = grid[row][column]
        if type(cell) is float:
            grid[row][column] = formatted(cell, GENERAL, calculated=True)
    for (row, column), cell in survey.replaced.items():
        grid[row][column] = cell


def _unstyled_formulas(survey: Survey) -> set[tuple[int, int]]:
    if not survey.formulas:
        return set()
    return survey.formulas.difference((row, column) for row, column, _ in survey.styled)


def _too_far(sheet: str, rows: int, columns: int) -> InputError:
    """Return the refusal of a sheet whose last value lies so far out that its grid would be huge."""
    message = tr(
        "has values as far as cell {cell}, over the limit of {cells} cells or {columns} columns. "
        "Delete stray cells beyond the table, or split the file."
    ).format(
        cell=f"{column_letter(columns - 1)}{rows}", cells=f"{limits.MAX_CELLS:,}", columns=limits.MAX_COLUMNS
    )
    return InputError(message, sheet=sheet)


def read_xls(content: bytes, wanted: str | None, notes: list[Problem]) -> list[FileSheet]:
    """Return the wanted sheet of an XLS file, or all its visible sheets.

    xlrd is slower than calamine, but it alone gives an XLS file's formats, fonts and error cells.
    """
    import xlrd

    from drivesel.tabular.sources.xls_cells import read_grid
    from drivesel.tabular.sources.xls_records import read_margins

    sheets = []
    budget = limits.Budget()
    with _damage_reported():
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        listed = [
            _ListedSheet(name, is_visible=not hidden)
            for name, hidden in zip(book.sheet_names(), book._sheet_visibility, strict=False)
        ]
        for name in _names_to_read(listed, wanted, notes):
            source = book.sheet_by_name(name)
            grid = read_grid(book, source)
            width = max(map(len, grid), default=0)
            budget.spend(sum(map(bool, grid)), width, name)
            grid = [line + [""] * (width - len(line)) if line else [] for line in grid]
            merges = [
                CellExtent(top, left, bottom - 1, right - 1)
                for top, bottom, left, right in source.merged_cells
            ]
            has_struck = any(font.struck_out for font in book.font_list)
            sheet = from_grid(name, grid, merges, has_struck)
            sheet.comments = {
                (row + 1, column): note.text for (row, column), note in source.cell_note_map.items()
            }
            sheet.hidden_rows = sorted(index + 1 for index, info in source.rowinfo_map.items() if info.hidden)
            sheet.margins = read_margins(book, source)
            sheets.append(sheet)
            book.unload_sheet(name)
    return sheets
