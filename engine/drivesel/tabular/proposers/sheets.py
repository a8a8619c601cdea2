"""Proposes how a whole sheet is laid out, within what its marks have settled."""

from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.areas import Area
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.marks import Mark
from drivesel.tabular.layout.placing import SheetMarks, wordiest, words_of
from drivesel.tabular.layout.regions import Region
from drivesel.tabular.model import column_letter
from drivesel.tabular.proposers import newspaper
from drivesel.tabular.proposers.bands import Band, find_bands
from drivesel.tabular.proposers.regions import find_regions
from drivesel.tabular.proposers.row_texts import has_figures
from drivesel.tabular.sources.sheets import FileSheet


class LayoutProposal(NamedTuple):
    """Holds the layout that is proposed for one sheet."""

    # The regions of each list from the top down. Most sheets have one list.
    lists: list[list[Region]]
    # Marks that say what was proposed, so that it can be saved. A plain list needs none.
    marks: list[Mark]


def propose(sheet: FileSheet, headers: Headers, marks: SheetMarks) -> LayoutProposal:
    """Propose a sheet's layout: first its headers, then any lists side by side, then their regions."""
    bands = find_bands(sheet, headers, marks) if sheet.rows else []
    if not bands:
        return LayoutProposal([], [])
    starts = marks.columns("list") or newspaper.list_starts(sheet, bands[0], headers)
    if starts:
        lists = _side_by_side(sheet, starts, headers, marks)
    else:
        lists = [find_regions(sheet, bands, headers, marks)]
    first_regions = [regions[0] for regions in lists if regions]
    carried = [region.first_column + index for region in first_regions for index in region.carried]
    return LayoutProposal(lists, _as_marks(sheet, bands, starts, carried))


def _side_by_side(
    sheet: FileSheet, starts: list[int], headers: Headers, marks: SheetMarks
) -> list[list[Region]]:
    """Return the regions of each list, where further lists begin at the columns `starts`."""
    lists = []
    for span in newspaper.spans_from(starts, sheet):
        part = newspaper.one_list(sheet, span)
        part_marks = marks.within(span)
        bands = find_bands(part, headers, part_marks) if part.rows else []
        regions = find_regions(part, bands, headers, part_marks)
        for region in regions:
            region.columns = span
        if regions:
            lists.append(regions)
    if lists:
        newspaper.share_remarks(lists, sheet, headers)
    return lists


def header_lines(sheet: FileSheet, headers: Headers, marks: SheetMarks) -> list[Line]:
    """Return the rows of the sheet's first header."""
    bands = find_bands(sheet, headers, marks)
    return _lines_of(bands[0], sheet) if bands else []


def _lines_of(band: Band, sheet: FileSheet) -> list[Line]:
    return [(number, cells) for number, cells in sheet.rows[: band.rows[-1]] if number in band.rows]


def _as_marks(sheet: FileSheet, bands: list[Band], starts: list[int], carried: list[int]) -> list[Mark]:
    """Return marks for the layered headers, the columns where lists start, and the carried columns."""
    marks = []
    for band in bands:
        if not band.is_layered:
            continue
        lines = _lines_of(band, sheet)
        rows = Area(range(band.rows[0], band.rows[-1] + 1))
        marks.append(_mark(sheet, str(rows), "header", wordiest(lines)))
        for number, cells in lines:
            if number in band.across:
                # A row of bare figures looks like any row of data, so it is found by the rest of its header.
                anchor = wordiest(lines) if has_figures(cells) else (number, cells)
                marks.append(_mark(sheet, str(number), "across", anchor, key=band.across[number]))
    for role, indexes in (("list", starts), ("carried", carried)):
        for index in indexes:
            marks.append(_mark(sheet, column_letter(index), role, wordiest(_lines_of(bands[0], sheet))))
    return marks


def _mark(sheet: FileSheet, area: str, role: str, anchor: Line, key: str = "") -> Mark:
    """Return a mark that is tied to the words of the row `anchor`, by which it is found in a later file."""
    number, cells = anchor
    return Mark(sheet.name, area, role, key, row=number, words=words_of(cells))
