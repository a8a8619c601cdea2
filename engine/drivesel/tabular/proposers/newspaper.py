"""Splits a sheet whose lists stand side by side as a newspaper's columns do, each with its own headings."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import FOOTNOTE
from drivesel.tabular.layout.interpreter import cut_to, data_lines
from drivesel.tabular.layout.regions import Region
from drivesel.tabular.proposers.bands import Band
from drivesel.tabular.proposers.row_texts import remark_text, states_something
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.values.stated_values import stated_values


def list_starts(sheet: FileSheet, band: Band, headers: Headers) -> list[int]:
    """Return the columns at which further lists begin, if a heading in one stands beside a row of another."""
    if len(band.groups) < 2 or any(group.labels for group in band.groups):
        return []
    spans = [range(group.own[0], group.own[-1] + 1) for group in band.groups]
    for number, cells in sheet.rows:
        if number <= band.rows[-1]:
            continue
        parts = [set(cells[span.start : span.stop]) - {""} for span in spans]
        filled = [part for part in parts if part]
        is_one_banner = len(set().union(*filled)) == 1
        if len(filled) > 1 and not is_one_banner and any(_is_heading(part, headers) for part in filled):
            return [span.start for span in spans[1:]]
    return []


def _is_heading(cells: set[object], headers: Headers) -> bool:
    return len(cells) == 1 and all(type(cell) is str and states_something(cell, headers) for cell in cells)


def spans_from(starts: Sequence[int], sheet: FileSheet) -> list[range]:
    """Return the columns of each list, given those at which the further lists begin."""
    width = max(len(cells) for _, cells in sheet.rows)
    edges = sorted({0, width, *(start for start in starts if start < width)})
    return [range(start, stop) for start, stop in pairwise(edges)]


def one_list(sheet: FileSheet, span: range) -> FileSheet:
    """Return these columns as a sheet of their own.

    A cell that is merged across all these columns becomes a banner, with its text in the first alone.
    """
    rows = []
    banners = set()
    for number, cells in cut_to(sheet.rows, span):
        is_merged = len(cells) > 1 and type(cells[0]) is str and cells.count(cells[0]) == len(cells)
        if is_merged or number in sheet.banners:
            banners.add(number)
        rows.append((number, [cells[0], *[""] * (len(cells) - 1)] if is_merged else cells))
    return replace(sheet, rows=rows, banners=banners)


def share_remarks(lists: Sequence[list[Region]], sheet: FileSheet, headers: Headers) -> None:
    """Give each list the remarks that stand in another's columns and hold for it too."""
    data_rows_by_list = [_data_rows(regions, sheet) for regions in lists]
    remarks_by_list = [_remarks_of(regions) for regions in lists]
    all_remarks = list(chain.from_iterable(remarks_by_list))
    first_header = min(regions[0].rows.start for regions in lists)
    last_row = max((numbers[-1] for numbers in data_rows_by_list if numbers), default=0)
    table_rows = range(first_header, last_row + 1)
    cells = dict(sheet.rows)
    for regions, data_rows, own_remarks in zip(lists, data_rows_by_list, remarks_by_list, strict=True):
        filled_rows = {*data_rows, *(number for number, _ in own_remarks)}
        remarks = {number: text for number, text in own_remarks if number in table_rows}
        for number, text in all_remarks:
            if number not in table_rows:
                # A title or a footnote is read across the whole width.
                remarks[number] = remark_text(cells[number])
            elif number not in filled_rows and number + 1 in data_rows:
                # A heading with nothing beside it stands over the whole page.
                remarks[number] = text
        _set_remarks(regions, sorted(remarks.items()))
    _continue_headings(lists, data_rows_by_list, headers)


def _data_rows(regions: Sequence[Region], sheet: FileSheet) -> list[int]:
    return [number for region in regions for number, _ in data_lines(region, sheet)]


def _remarks_of(regions: Sequence[Region]) -> list[tuple[int, str]]:
    return [remark for region in regions for remark in region.remarks]


def _set_remarks(regions: Sequence[Region], remarks: Sequence[tuple[int, str]]) -> None:
    """Give each remark to the region that it stands in, and a title to the first."""
    starts = [region.rows.start for region in regions]
    for region in regions:
        region.remarks = []
    for number, text in remarks:
        index = max(bisect_right(starts, number) - 1, 0)
        regions[index].remarks.append((number, text))


def _continue_headings(
    lists: Sequence[list[Region]], data_rows_by_list: Sequence[list[int]], headers: Headers
) -> None:
    """Give a list that begins a page with no heading the last heading of the list before it.

    The lists are taken as a newspaper is read: page by page, and on each page from left to right. Each repeat
    of the header begins a page.
    """
    header_rows = sorted({number for region in lists[0] for number in region.header_rows})
    page_tops = [number for number in header_rows if number - 1 not in header_rows]
    last_heading = ""
    for top, end in pairwise([*page_tops, max(regions[-1].rows.stop for regions in lists)]):
        for regions, numbers in zip(lists, data_rows_by_list, strict=True):
            on_page = [number for number in numbers if top < number < end]
            headings = [
                (number, text)
                for number, text in _remarks_of(regions)
                if top < number < end and not FOOTNOTE.match(text) and stated_values(text, headers)[0]
            ]
            if on_page and last_heading and not any(number < on_page[0] for number, _ in headings):
                region = next(region for region in regions if on_page[0] in region.rows)
                region.remarks = sorted([*region.remarks, (top, last_heading)])
            if headings:
                _, last_heading = headings[-1]
