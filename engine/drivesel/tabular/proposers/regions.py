"""Proposes the regions of a sheet: each header band with the rows under it."""

from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.interpreter import data_lines
from drivesel.tabular.layout.placing import Placed, SheetMarks
from drivesel.tabular.layout.regions import CELLS, Group, Label, Region
from drivesel.tabular.proposers import columns
from drivesel.tabular.proposers.bands import Band
from drivesel.tabular.proposers.body_rows import BodyRows
from drivesel.tabular.proposers.labels import Labels, keys_of, marked_label, model_label, value_labels
from drivesel.tabular.proposers.row_texts import remark_text, texts_of
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.values.stated_values import naming_column


def find_regions(
    sheet: FileSheet, bands: Sequence[Band], headers: Headers, marks: SheetMarks
) -> list[Region]:
    """Return the sheet's regions from the top down.

    A header that repeats, as on each printed page, goes on with its region. Any other starts a new one.
    """
    regions: list[Region] = []
    for band in bands:
        top = band.rows[0]
        if not regions or band.headers != regions[-1].headers:
            if regions:
                regions[-1].rows = range(regions[-1].rows.start, top)
            last_number, _ = sheet.rows[-1]
            rows = range(top, last_number + 1)
            regions.append(
                Region(rows, columns=None, headers=band.headers, groups=band.groups, header_rows=[])
            )
        regions[-1].header_rows += band.rows
        regions[-1].across_rows += band.across
        regions[-1].remarks += band.corners
    mark_by_row = marks.by_row()
    constants = _marked_constants(sheet, headers, marks)
    for region in regions:
        _classify_rows(region, sheet, headers, mark_by_row)
        if region is regions[0]:
            region.remarks = _titles_above(region.rows.start, sheet) + region.remarks
        region.remarks.sort(key=itemgetter(0))
        region.constants = constants
        _propose_columns(region, sheet, headers, marks)
    _silence_marked_rows(regions, constants, mark_by_row)
    return regions


def _titles_above(top: int, sheet: FileSheet) -> list[tuple[int, str]]:
    """Return the number and the text of each row above the row numbered `top`."""
    return [(number, remark_text(cells)) for number, cells in sheet.rows[:top] if number < top]


def _classify_rows(
    region: Region, sheet: FileSheet, headers: Headers, mark_by_row: dict[int, Placed]
) -> None:
    """Find the remarks among the region's rows, and the rows that give its groups new labels."""
    body = BodyRows(region.headers, headers)
    has_labels = bool(region.across_rows)
    previous = region.rows.start
    for number, cells in data_lines(region, sheet):
        placed = mark_by_row.get(number)
        if has_labels and _relabel(region, (number, cells), placed, headers):
            region.across_rows.append(number)
        elif placed:
            if placed.role != "data":
                region.remarks.append((number, remark_text(cells)))
        elif number in sheet.banners or body.is_remark(cells, _is_after_gap(number, previous, region)):
            region.remarks.append((number, remark_text(cells)))
        previous = number


def _is_after_gap(number: int, previous: int, region: Region) -> bool:
    """Return whether blank rows part the row with this number from the previous row of the body."""
    return number > previous + 1 and number - 1 not in region.header_rows


def _relabel(region: Region, line: Line, placed: Placed | None, headers: Headers) -> bool:
    """Start a new group wherever this row has a label, and nothing else, in a group's own columns.

    For example, `n1 = 900` alone in the body ends the group `n1 = 1400` of those columns. `placed` is the
    row's mark, if it has one. Return whether any group was started.
    """
    number, cells = line
    if placed and placed.role != "across":
        return False
    groups = []
    for group in region.groups:
        is_current = group.rows is None or number in group.rows
        labels = _new_labels(group, cells, placed, headers) if is_current else ()
        if labels:
            rows = group.rows or region.rows
            groups.append(replace(group, rows=range(rows.start, number)))
            groups.append(replace(group, labels=labels, rows=range(number + 1, rows.stop)))
        else:
            groups.append(group)
    has_changed = len(groups) > len(region.groups)
    region.groups = groups
    return has_changed


def _new_labels(group: Group, cells: Sequence[object], placed: Placed | None, headers: Headers) -> Labels:
    """Return the group's labels as this row changes them, or none if the row gives the group no label."""
    own_cells = {cells[index] for index in group.own if index < len(cells)} - {""}
    if len(own_cells) != 1:
        return ()
    [text] = texts_of(list(own_cells))
    changed: Labels
    if placed:
        changed = (marked_label(text, placed.key, headers),)
    elif model := model_label(text, headers):
        changed = (model,)
    elif text.isdigit() and (size := _size_label(group, cells, headers)):
        changed = (Label(size.key, text),)
    else:
        changed = value_labels(text, headers)
    changed_keys = set(keys_of(changed))
    if not changed or not changed_keys <= set(keys_of(group.labels)):
        return ()
    return tuple(label for label in group.labels if label.key not in changed_keys) + changed


def _size_label(group: Group, cells: Sequence[object], headers: Headers) -> Label | None:
    """Return the bare size, such as `40`, that heads a group, if this row can give a further size.

    A row can if it leaves the group's shared columns empty, as no row of data does.
    """
    naming = naming_column(headers)
    shared = [cells[index] for index in group.headers if index not in group.own and index < len(cells)]
    if naming is None or not shared or any(cell != "" for cell in shared):
        return None
    return next((label for label in group.labels if label.key == naming.key and label.text.isdigit()), None)


def _marked_constants(sheet: FileSheet, headers: Headers, marks: SheetMarks) -> list[tuple[int, Label]]:
    """Return the values in marked cells and headings, each with the number of the row from which it holds."""
    value_marks = marks.with_role("value") + [placed for placed in marks.with_role("heading") if placed.key]
    if not value_marks:
        return []
    cells_by_number = dict(sheet.rows)
    constants = []
    for placed in value_marks:
        # A single value holds for the whole table, even if it stands below it.
        is_single = placed.role == "value" and sum(other.mark == placed.mark for other in value_marks) == 1
        for number in placed.area.rows or ():
            cells = cells_by_number.get(number, [])
            marked = [cell for index, cell in enumerate(cells) if placed.area.has_column(index)]
            if text := remark_text(marked):
                constants.append((0 if is_single else number, marked_label(text, placed.key, headers)))
    return constants


def _silence_marked_rows(
    regions: Sequence[Region], constants: Sequence[tuple[int, Label]], mark_by_row: dict[int, Placed]
) -> None:
    """Empty the text of each heading whose meaning is marked, so that it is not read a second time."""
    headings = {number for number, _ in constants if number in mark_by_row}
    if not headings:
        return
    for region in regions:
        region.remarks = [(number, "" if number in headings else text) for number, text in region.remarks]


def _propose_columns(region: Region, sheet: FileSheet, headers: Headers, marks: SheetMarks) -> None:
    """Set the region's carried columns and its column of row labels, and name the cells of a matrix."""
    lines = data_lines(region, sheet)
    width = len(region.headers)
    carried = {index for index in marks.columns("carried") if index < width}
    region.carried = tuple(sorted(carried.union(columns.written_once(region, lines, headers))))
    # Labels have their figures to the right of them, so the last column holds none.
    label_columns = [index for index in marks.columns("labels") if index + 1 < width]
    if label_columns:
        region.row_labels = label_columns[0]
        if not region.groups[0].own:
            # In a list of names and values, the values stand right after the names.
            region.groups = [replace(region.groups[0], own=(region.row_labels + 1,))]
    elif columns.is_matrix(region):
        region.row_labels = columns.row_labels(region, lines, headers)
    if any(CELLS in group.headers.values() for group in region.groups):
        region.groups = columns.named_by_title(region, headers)
