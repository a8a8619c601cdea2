"""Turns sheets into tables: places the marks, has the rest proposed, and reads each region's block."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.text import tr
from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.interpreter import interpret
from drivesel.tabular.layout.marks import Mark, TableLayout
from drivesel.tabular.layout.placing import anchored, are_alike, place
from drivesel.tabular.layout.regions import Region
from drivesel.tabular.layout.views import SheetView
from drivesel.tabular.model import Table
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.proposers.groups import count_known
from drivesel.tabular.proposers.header_rows import is_money_label, lies_on_its_side
from drivesel.tabular.proposers.row_texts import remark_text
from drivesel.tabular.proposers.sheets import LayoutProposal, header_lines, propose
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.tables import ReadOptions, build_tables
from drivesel.tabular.values.remarks import RemarkRow, Remarks

# At most this many rows of a cover sheet, or of a sheet's margins or closing remarks, are read.
_COVER_ROWS = 200
# A header that names this many columns is a table's, wherever it stands.
_ENOUGH_KNOWN = 2

_SIDEWAYS = tr(
    "has its headers down the first column. Copy it in Excel and paste it transposed, with the "
    "headers in a row."
)
_FITS_NOTHING = tr("the mark {mark} fits no row of this file, and was not used.")


class Tables(list[Table]):
    """Holds the tables of one file, and how its sheets were taken to be laid out."""

    def __init__(self, tables: Iterable[Table] = ()) -> None:
        super().__init__(tables)
        # The marks that were given, each tied to its row.
        self.layout = TableLayout()
        # Those, and marks for what was proposed beside them.
        self.whole_layout = TableLayout()
        self.views: list[SheetView] = []


@dataclass
class _LaidOutSheet:
    """Holds one sheet while it is being read. `sheet` lacks the cells that marks leave out."""

    sheet: FileSheet
    view: SheetView
    proposal: LayoutProposal
    # The remarks and blocks of each list on the sheet. Lists stand side by side, and each has its own rows.
    lists: list[Remarks] = field(default_factory=list)


def tables_of(sheets: Sequence[FileSheet], options: ReadOptions, layout: TableLayout) -> Tables:
    """Read the tables of all a file's sheets. The marks of `layout` overrule what would be proposed."""
    tables = Tables()
    tables.layout = _anchored(layout, sheets, options.headers)
    laid_out_sheets = [_lay_out(sheet, tables.layout, options.headers) for sheet in sheets]
    notes = _unused_marks(tables.layout, laid_out_sheets)
    _interpret_known(laid_out_sheets, options, notes)
    _tell_of_other_sheets(laid_out_sheets)
    for laid_out in laid_out_sheets:
        for remarks in laid_out.lists:
            for block in remarks.blocks:
                built, applied_rows = build_tables(options, laid_out.sheet, block, remarks)
                laid_out.view.tables += built
                laid_out.view.applied_rows |= applied_rows
        tables += laid_out.view.tables
    tables[0].notes += notes
    tables.views = [laid_out.view for laid_out in laid_out_sheets]
    tables.whole_layout = _with_proposals(tables.layout, laid_out_sheets)
    return tables


def _anchored(layout: TableLayout, sheets: Sequence[FileSheet], headers: Headers) -> TableLayout:
    """Tie each new mark to the words of a row.

    Marks of rows come first, since they may move the header to which the marks of columns are tied.
    """
    of_rows = TableLayout(
        tuple(mark for mark in layout.marks if mark.is_anchored or mark.area.columns is None)
    )

    def header_of(sheet: FileSheet) -> list[Line]:
        marks = place(anchored(of_rows, sheets, lambda _: []), sheet)
        lines = header_lines(marks.cleared(sheet), headers, marks)
        header_rows = {number for number, _ in lines}
        return [(number, cells) for number, cells in sheet.rows if number in header_rows]

    return anchored(layout, sheets, header_of)


def _lay_out(sheet: FileSheet, layout: TableLayout, headers: Headers) -> _LaidOutSheet:
    marks = place(layout, sheet)
    cleared = marks.cleared(sheet)
    return _LaidOutSheet(cleared, SheetView(sheet, marks), propose(cleared, headers, marks))


def _unused_marks(layout: TableLayout, laid_out_sheets: Sequence[_LaidOutSheet]) -> list[Problem]:
    used = {placed.mark for laid_out in laid_out_sheets for placed in laid_out.view.marks.placed}
    return [Problem(_FITS_NOTHING.format(mark=quoted(mark))) for mark in layout.marks if mark not in used]


def _interpret_known(
    laid_out_sheets: Sequence[_LaidOutSheet], options: ReadOptions, notes: list[Problem]
) -> None:
    """Make blocks of the regions that have known headers, and add them to each sheet's `lists`.

    A sheet with no such region is left out, with a note. It may be a cover sheet, so its text becomes an
    aside of the other sheets.
    """
    scores = {
        id(region): _score(region, laid_out, options.headers)
        for laid_out in laid_out_sheets
        for regions in laid_out.proposal.lists
        for region in regions
    }
    if not scores:
        raise InputError(tr("holds no table."), file=options.file)
    # Where no header has enough known names, the best ones are read, so that their faults can be shown.
    least_score = min(max(scores.values()), _ENOUGH_KNOWN)
    asides = _in_file_name(options.file) if options.headers.has_money else []
    known_lists = []
    for laid_out in laid_out_sheets:
        sheet = laid_out.sheet
        if least_score < _ENOUGH_KNOWN and lies_on_its_side(sheet, options.headers):
            raise InputError(_SIDEWAYS, file=options.file, sheet=sheet.name)
        for regions in laid_out.proposal.lists:
            if known := [region for region in regions if scores[id(region)] >= least_score]:
                known_lists.append((laid_out, known))
                laid_out.view.regions += known
        if laid_out.proposal.lists and not laid_out.view.regions:
            notes.append(Problem(tr("has no known headers and was left out."), sheet=sheet.name))
            asides += [remark_text(cells) for _, cells in sheet.rows[:_COVER_ROWS]]
    for laid_out, regions in known_lists:
        blocks = [interpret(region, laid_out.sheet) for region in regions]
        margins = laid_out.sheet.margins[:_COVER_ROWS]
        laid_out.lists.append(Remarks(blocks, laid_out.sheet.name, [*margins, *asides]))


def _score(region: Region, laid_out: _LaidOutSheet, headers: Headers) -> int:
    """Count a region's known headers. A list of terms, such as `Currency | USD`, scores nothing."""
    if any(placed.area.has_row(region.rows.start) for placed in laid_out.view.marks.with_role("header")):
        return _ENOUGH_KNOWN
    if region.across_rows:
        group = region.groups[0]
        return headers.count(list(group.headers.values())) + len(group.labels)
    if is_money_label(region.headers, headers):
        return 0
    are_all_figures = all(text[0].isdigit() for text in region.headers if text)
    if region.headers[0] and are_all_figures:
        return headers.count(region.headers)
    return count_known(region.headers, headers)


def _in_file_name(name: str) -> list[str]:
    """Return what a file's name says of tax or currency, each as a remark in brackets.

    A name such as `价格表（含税）.xlsx` or `prices_USD.csv` is often the only place that says so.
    """
    without_folders = re.split(r"[/\\]", name)[-1]
    stem, _, _extension = without_folders.rpartition(".")
    stem = re.sub(r"[_.-]", " ", stem)
    stem = re.sub(r"\b000\b(?<!'000)", " ", stem)  # a serial number, and no scale
    return [
        f"({statement.words})"
        for statement in read_money(stem).statements
        if statement.topic == "taxed" or (statement.topic == "currency" and not statement.words.islower())
    ]


def _tell_of_other_sheets(laid_out_sheets: Sequence[_LaidOutSheet]) -> None:
    """Give each list the titles and closing remarks of the other sheets, since they may be meant for all."""
    general = [
        (laid_out, RemarkRow(None, text))
        for laid_out in laid_out_sheets
        for remarks in laid_out.lists
        for _, text in remarks.titles + remarks.closing[:_COVER_ROWS]
    ]
    for laid_out in laid_out_sheets:
        of_others = dict.fromkeys(remark for other, remark in general if other is not laid_out)
        for remarks in laid_out.lists:
            remarks.elsewhere = list(of_others)


def _with_proposals(layout: TableLayout, laid_out_sheets: Sequence[_LaidOutSheet]) -> TableLayout:
    """Return the layout with the proposed marks added. Like sheets share their marks.

    The person's own marks come last, and so overrule the others.
    """
    proposed: list[Mark] = []
    for laid_out in laid_out_sheets:
        if not laid_out.lists:
            continue
        for mark in laid_out.proposal.marks:
            if not any(are_alike(mark, other) for other in (*layout.marks, *proposed)):
                proposed.append(mark)
    return replace(layout, marks=(*proposed, *layout.marks))
