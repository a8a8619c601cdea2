"""Finds the header bands of a sheet: those that a person marked, and the best that the proposers offer.

A band is the rows of one header. Three proposers offer bands, and a later one may displace an earlier:

- `header_rows` offers a *joined* band, whose rows are joined column by column;
- `layered_headers` offers a *layered* band, in which some rows label groups of columns;
- `figures_across` offers a *figured* band, which is a layered band whose labels are bare figures.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.placing import SheetMarks
from drivesel.tabular.layout.regions import CELLS, Group
from drivesel.tabular.proposers.figures_across import figured_headers
from drivesel.tabular.proposers.groups import find_groups
from drivesel.tabular.proposers.header_rows import first_header, header_at, is_header
from drivesel.tabular.proposers.layered_headers import Layers, is_header_like, read_layers
from drivesel.tabular.proposers.row_texts import has_figures
from drivesel.tabular.sources.sheets import FileSheet

# The most rows of a layered header: enough for labels, names in several languages, a symbol and a unit.
_MOST_LAYERS = 8


@dataclass(frozen=True)
class Band:
    """Holds the rows of one header, by number, and what they say."""

    rows: tuple[int, ...]
    # One for each column.
    headers: list[str]
    groups: list[Group]
    # The key that each row of labels gives, by row number.
    across: Mapping[int, str] = field(default_factory=dict)
    # A model's name that stands in the header's corner, with its row number.
    corners: Sequence[tuple[int, str]] = ()
    is_layered: bool = False

    def overlaps(self, other: "Band") -> bool:
        return self.rows[0] <= other.rows[-1] and other.rows[0] <= self.rows[-1]

    def count_understood(self, headers: Headers) -> int:
        """Count the columns with a known header. Those of a group that mean the same count as one."""
        columns: set[int] = set()
        for group in self.groups:
            # The first column with each meaning, the group's own before the shared. Each ignored one counts.
            meanings: dict[object, int] = {}
            for index in (*group.own, *group.headers):
                if match := headers.match(group.headers[index]):
                    meanings.setdefault(match.column or index, index)
            columns.update(meanings.values())
        return len(columns)

    @property
    def width(self) -> int:
        """Count the columns that have a header."""
        return len(self.headers) - self.headers.count("")

    def is_convincing(self, headers: Headers) -> bool:
        """Return whether at least two columns, and at least half, are understood or are a matrix's cells."""
        matrix_columns = sum(list(group.headers.values()).count(CELLS) for group in self.groups)
        explained = self.count_understood(headers) + matrix_columns
        return explained >= 2 and explained >= self.width / 2

    @property
    def label_keys(self) -> set[str]:
        """Return the keys of the first group's labels."""
        return {label.key for label in self.groups[0].labels}


class _Merit(NamedTuple):
    """Ranks rival readings of one header, field by field. The greater is the likelier."""

    understood_columns: int
    # The number of groups, negated: fewer and fuller groups are likelier.
    fewer_groups: int
    grouped_columns: int
    # The header's height; 0 if it has several groups.
    rows: int


def find_bands(sheet: FileSheet, headers: Headers, marks: SheetMarks) -> list[Band]:
    """Return the sheet's headers from the top down, repeats included. A sheet with any row has one."""
    marked = _marked_bands(sheet, headers, marks)
    by_row = marks.by_row()
    across = {number: placed.key for number, placed in by_row.items() if placed.role == "across"}
    # Marked rows are not searched, except those of labels, which may be part of a proposed header.
    settled = by_row.keys() - across.keys()
    unmarked = sheet
    if settled:
        unmarked = replace(
            sheet, rows=[(number, cells) for number, cells in sheet.rows if number not in settled]
        )
    if not unmarked.rows:
        return marked
    word_rows = [index for index, (_, cells) in enumerate(unmarked.rows) if not has_figures(cells)]
    bands = _joined_bands(unmarked, word_rows, headers)
    for lines in _runs_of_words(unmarked, word_rows, across):
        bands = _with_layered_band(bands, lines, across, headers)
    if not across:
        bands = _with_figured_bands(bands, unmarked, headers)
    if marked or any(band.is_layered for band in bands):
        # The first joined band is a guess that is made even where no row looks like a header.
        bands = [band for band in bands if band.is_layered or band.is_convincing(headers)]
    bands = [band for band in bands if not any(band.overlaps(other) for other in marked)]
    return sorted(bands + marked, key=lambda band: band.rows)


def _joined_band(sheet: FileSheet, start: int, headers: Headers) -> tuple[Band, int]:
    """Return the band that begins at this index, and the index of the row after it."""
    texts, end = header_at(sheet, start, headers)
    rows = tuple(number for number, _ in sheet.rows[start:end])
    return Band(rows, texts, find_groups(texts, headers)), end


def _joined_bands(sheet: FileSheet, word_rows: Sequence[int], headers: Headers) -> list[Band]:
    """Return the first header and each later one. `word_rows` are the indexes of the rows with no figures."""
    start = first_header(sheet, headers)
    first_cells = sheet.cells_at(start)
    band, end = _joined_band(sheet, start, headers)
    bands = [band]
    # A header that holds figures may be repeated in any row.
    candidates = range(len(sheet.rows)) if has_figures(first_cells) else word_rows
    for index in candidates:
        cells = sheet.cells_at(index)
        if index < end or (_is_several_lists(band) and not headers.count(cells)):
            continue
        if cells == first_cells or is_header(sheet, index, headers):
            band, end = _joined_band(sheet, index, headers)
            bands.append(band)
    return bands


def _is_several_lists(band: Band) -> bool:
    """Return whether a header stands over lists side by side.

    Under such a header, `P1 = 0.37 kW` beside `P1 = 0.55 kW` are two headings, and no new header.
    """
    return len(band.groups) > 1 and not band.groups[0].labels


def _runs_of_words(
    sheet: FileSheet, word_rows: Sequence[int], across: Mapping[int, str]
) -> Iterator[list[Line]]:
    """Yield the last few rows of words above each stretch of figures. Marked labels may be bare figures."""
    indexes = set(word_rows)
    if across:
        indexes.update(index for index, (number, _) in enumerate(sheet.rows) if number in across)
    run: list[Line] = []
    for index in sorted(indexes):
        run.append(sheet.rows[index])
        if index + 1 not in indexes:
            yield run[-_MOST_LAYERS:]
            run = []


def _with_layered_band(
    bands: list[Band], run: Sequence[Line], across: Mapping[int, str], headers: Headers
) -> list[Band]:
    """Put a layered header in the place of the joined ones, if it explains more of the columns."""
    if not _may_have_layers(run):
        return bands
    lines = _header_lines(run, across, headers)
    if not lines:
        return bands
    layers = read_layers(lines, across, headers)
    layered = _layered_band(lines, layers)
    rivals = [band for band in bands if band.overlaps(layered)]
    is_marked = any(number in across for number in layered.rows)
    if not is_marked:
        is_better = all(_merit(layered, headers) > _merit(band, headers) for band in rivals)
        has_names = layered.count_understood(headers) > 0 and layered.is_convincing(headers)
        has_layers = layers.across or layers.is_translated
        if not (is_better and has_names and has_layers):
            return bands
    return [band for band in bands if not band.overlaps(layered)] + [layered]


def _may_have_layers(run: Sequence[Line]) -> bool:
    """Return whether a run has several rows, or one row whose cells have several lines or languages."""
    if len(run) > 1:
        return True
    [(_, cells)] = run
    texts = [str(cell) for cell in cells]
    is_multilingual = sum(" / " in text or not text.isascii() for text in texts) > 1
    return is_multilingual or any("\n" in text for text in texts)


def _with_figured_bands(bands: list[Band], sheet: FileSheet, headers: Headers) -> list[Band]:
    """Put each header with bare figures in the place of the bands that found no groups in its rows."""
    candidates = figured_headers(sheet.rows, headers)
    if not candidates:
        return bands
    # Under a header that has its groups, a row such as `Ratio | 10.2 | 20.5` is data.
    top, _ = candidates[0].lines[0]
    if any(band.label_keys and band.rows[-1] < top for band in bands):
        return bands
    for lines, across in candidates:
        figured = _layered_band(lines, read_layers(lines, across, headers))
        keys = {label.key for group in figured.groups for label in group.labels}
        rivals = [band for band in bands if band.overlaps(figured)]
        is_already_read = any(
            keys <= band.label_keys and band.rows[-1] >= figured.rows[-1] for band in rivals
        )
        if not is_already_read:
            bands = [band for band in bands if band not in rivals] + [figured]
    return bands


def _merit(band: Band, headers: Headers) -> _Merit:
    return _Merit(
        understood_columns=band.count_understood(headers),
        fewer_groups=-len(band.groups),
        grouped_columns=sum(len(group.own) for group in band.groups),
        rows=len(band.rows) if len(band.groups) == 1 else 0,
    )


def _header_lines(run: Sequence[Line], across: Mapping[int, str], headers: Headers) -> list[Line]:
    """Return the last unbroken stretch of the run whose rows each look like part of a header."""
    lines: list[Line] = []
    for number, cells in reversed(run):
        if number in across or is_header_like(cells, headers):
            lines.insert(0, (number, cells))
        elif lines:
            break
    # A row of labels alone heads groups under a header further up.
    return [] if all(number in across for number, _ in lines) else lines


def _layered_band(lines: Sequence[Line], layers: Layers) -> Band:
    rows = tuple(number for number, _ in lines)
    return Band(rows, layers.headers, layers.groups, layers.across, layers.corners, is_layered=True)


def _marked_bands(sheet: FileSheet, headers: Headers, marks: SheetMarks) -> list[Band]:
    """Return the headers that a person marked, each with any marked row of labels that adjoins it.

    Of two that overlap, the later mark holds.
    """
    if not marks.with_role("header"):
        return []
    by_row = marks.by_row()
    across = {number: placed.key for placed in marks.with_role("across") for number in placed.area.rows or ()}
    cells = dict(sheet.rows)
    bands: list[Band] = []
    for placed in reversed(marks.with_role("header")):
        marked_rows = placed.area.rows or range(0)
        adjoining = [number for number in (marked_rows.start - 1, marked_rows.stop) if number in across]
        numbers = sorted([*marked_rows, *adjoining])
        lines = [
            (number, cells[number])
            for number in numbers
            if number in cells and by_row[number].role in ("header", "across")
        ]
        if not lines:
            continue
        band = _marked_band(replace(sheet, rows=lines), across, headers)
        if not any(band.overlaps(later) for later in bands):
            bands.append(band)
    return sorted(bands, key=lambda band: band.rows)


def _marked_band(band_alone: FileSheet, across: Mapping[int, str], headers: Headers) -> Band:
    """Read rows that are known to be a header in whichever way explains more."""
    lines = band_alone.rows
    layered = _layered_band(lines, read_layers(lines, across, headers))
    all_joined = replace(band_alone, joined={number for number, _ in lines})
    joined, end = _joined_band(all_joined, 0, headers)
    leaves_rows_unjoined = end < len(lines)
    if leaves_rows_unjoined or any(number in across for number, _ in lines):
        return layered
    return layered if layered.count_understood(headers) > joined.count_understood(headers) else joined
