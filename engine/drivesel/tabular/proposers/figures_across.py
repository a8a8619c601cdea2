"""Finds headers that hold bare figures, which would otherwise pass for a row of data.

A name beside the figures or over them says what they are:

    | Frame | Ratio       | 10  | 20  |          | Ratio | Size      |
    | X2    | Power (kW)  | 1.5 | 0.8 |          |       | 40  | 50  |
    |       | Torque (Nm) | 98  | 104 |          | 10    | 98  | 180 |
"""

from collections.abc import Sequence
from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.proposers.header_rows import names_a_unit
from drivesel.tabular.proposers.layered_headers import is_header_like
from drivesel.tabular.proposers.row_texts import FIGURE, MOST_TITLE_ROWS, column_of, has_figures, texts_of
from drivesel.tabular.values.stated_values import naming_column

# The keys of the catalogue's columns that can run across as bare figures.
_RATIO = "ratio"
_OUTPUT_SPEED = "speed"


class FiguredHeader(NamedTuple):
    """Holds the rows of one header in which some rows are bare figures."""

    lines: list[Line]
    # The key that each row of figures gives, by row number.
    across: dict[int, str]


class _FigureRow(NamedTuple):
    """Holds a row of words that ends in figures. `start` is the column of the first figure."""

    texts: list[str]
    start: int

    @property
    def name(self) -> str:
        """Return the word just before the figures, which says what they are."""
        return self.texts[self.start - 1]


def figured_headers(rows: Sequence[Line], headers: Headers) -> list[FiguredHeader]:
    """Return every header of a sheet that holds bare figures.

    The rest of a long sheet is searched only if its top has one.
    """
    figured: list[FiguredHeader] = []
    if headers.has_money:
        return figured
    for index in range(len(rows) - 1):
        if index >= MOST_TITLE_ROWS and not figured:
            break
        if header := _sizes_under_a_name(rows, index, headers) or _ratios_beside_a_name(rows, index, headers):
            figured.append(header)
    return figured


def _words_then_figures(cells: Sequence[object]) -> _FigureRow | None:
    """Return a row's texts if they are words and then only figures, at least two of them different."""
    texts = texts_of(cells)
    start = next((index for index, text in enumerate(texts) if FIGURE.fullmatch(text)), 0)
    figures = set(texts[start:]) - {""}
    if start == 0 or len(figures) < 2 or not all(map(FIGURE.fullmatch, figures)):
        return None
    return _FigureRow(texts, start)


def _sizes_under_a_name(rows: Sequence[Line], index: int, headers: Headers) -> FiguredHeader | None:
    """Return the header around this index, if the row there is `40 | 50` under a name such as `Size`."""
    naming = naming_column(headers)
    if naming is None or index == 0:
        return None
    _, cells_above = rows[index - 1]
    if has_figures(cells_above):
        return None
    number, cells = rows[index]
    sizes = _words_then_figures(cells)
    above = texts_of(cells_above)
    if sizes is None or not any(above[: sizes.start]):
        return None
    captions = set(above[sizes.start :]) - {""}
    if [column_of(caption, headers) for caption in captions] != [naming]:
        return None
    lines = [rows[index - 1], rows[index]]
    _, cells_below = rows[index + 1]
    if not has_figures(cells_below) and _names_columns(cells_below, sizes.start, headers):
        lines.append(rows[index + 1])
    return FiguredHeader(lines, {number: naming.key})


def _names_columns(cells: Sequence[object], start: int, headers: Headers) -> bool:
    """Return whether the row under the sizes says what their columns hold."""
    return is_header_like(cells, headers) or headers.count(texts_of(cells[start:])) > 0


def _ratios_beside_a_name(rows: Sequence[Line], index: int, headers: Headers) -> FiguredHeader | None:
    """Return the header around this index, if the row there is such as `Frame | Ratio | 10 | 20`.

    The output speeds may stand in the row above the ratios or below them.
    """
    number, cells = rows[index]
    ratios = _words_then_figures(cells)
    # With no column before the names to hold the models, it is a data sheet that lies on its side.
    if ratios is None or ratios.start < 2:
        return None
    column = column_of(ratios.name, headers)
    if column is None or column.key != _RATIO:
        return None
    across = {number: _RATIO}
    indexes = [index]
    for neighbour in (index - 1, index + 1):
        if neighbour < 0:
            continue
        neighbour_number, neighbour_cells = rows[neighbour]
        if key := _as_output_speeds(neighbour_cells, ratios.start, headers):
            across[neighbour_number] = key
            indexes.append(neighbour)
    first_of_body = max(indexes) + 1
    if first_of_body >= len(rows):
        return None
    _, body_cells = rows[first_of_body]
    under_the_name = texts_of(body_cells[ratios.start - 1 : ratios.start])
    if not any(headers.match(text) or names_a_unit(text) for text in under_the_name):
        return None
    return FiguredHeader([rows[index] for index in sorted(indexes)], across)


def _as_output_speeds(cells: Sequence[object], start: int, headers: Headers) -> str | None:
    """Return the key, with any unit, if this row's figures are output speeds that begin at column `start`."""
    row = _words_then_figures(cells)
    match = headers.match(row.name) if row and row.start == start else None
    if not (match and match.column and match.column.key == _OUTPUT_SPEED):
        return None
    return f"{_OUTPUT_SPEED} ({match.unit})" if match.unit else _OUTPUT_SPEED
