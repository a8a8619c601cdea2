"""Puts a table's text into cells, and finds the cells that are merged.

A figure that is spread over rows where it was not printed would be an invented rating. So a figure is merged
only where the rules or its own place show it beyond doubt.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from drivesel.tabular.sources.pdf.grid import Cell, Grid
from drivesel.tabular.sources.pdf.headers import with_group_headers_spread, with_wrapped_headers_joined
from drivesel.tabular.sources.pdf.lattice import Axis, find_columns, find_rows
from drivesel.tabular.sources.pdf.printed import Printed, between
from drivesel.tabular.sources.pdf.regions import PageRegion
from drivesel.tabular.sources.pdf.text import TextPiece, is_data_line, is_figure, spans_of, text_of
from drivesel.tabular.sources.sheets import CellExtent

# In ems: how far from the middle of a merged cell its text may stand.
_CENTRED = 0.45
# A column with less than this share of the fullest column's texts may hold labels, one for several rows.
_FULL_COLUMN = 0.6
# One cell of words has at most this many pieces, and its lines are fewer than this many ems apart.
_MOST_PIECES_OF_A_CELL = 4
_LINES_OF_A_CELL = 1.7
# In rows: how far a label may stand from its block's middle. One row more would move the middle by 0.5.
_CENTRED_ON_A_BLOCK = 0.24
# In rows: a label that is centred on the first block stands no higher than this above its first row's foot.
_ABOVE_FIRST_FOOT = 0.2
# In points: how far the edge of a shaded box may lie from the edge of a row.
_SHADE_TO_EDGE = 3


class _Placer:
    """Gives each piece of a table the rows and columns of its cell."""

    def __init__(self, region: PageRegion, rows: Axis, columns: Axis) -> None:
        self._rows = rows
        self._columns = columns
        self._pieces_at: dict[tuple[int, int], list[TextPiece]] = {}
        self._in_body: set[TextPiece] = set()
        for line in region.lines:
            if is_data_line(line):
                self._in_body.update(line)
            for piece in line:
                row = rows.index_of(piece.middle)
                column = columns.index_of(piece.centre)
                self._pieces_at.setdefault((row, column), []).append(piece)
        by_column: list[list[TextPiece]] = [[] for _ in range(columns.size)]
        for piece in self._in_body:
            by_column[columns.index_of(piece.centre)].append(piece)
        # For each column, the stretches that its text in the body covers.
        self._text_spans = [spans_of(pieces) for pieces in by_column]
        fullest = max(map(len, by_column))
        # The columns before this one hold the labels of blocks of rows.
        self.first_full_column = next(
            index for index, pieces in enumerate(by_column) if len(pieces) >= _FULL_COLUMN * fullest
        )

    def pieces_by_extent(self) -> dict[CellExtent, list[TextPiece]]:
        placed: dict[CellExtent, list[TextPiece]] = {}
        for (row, column), pieces in self._pieces_at.items():
            left, right = self._columns_covered(row, column, pieces)
            top, bottom = self._rows_covered(row, column, pieces)
            placed.setdefault(CellExtent(top, left, bottom, right), []).extend(pieces)
        return placed

    def _columns_covered(self, row: int, column: int, pieces: list[TextPiece]) -> tuple[int, int]:
        """Return a cell's first and last column.

        It fills its ruled box if it is alone there, and is words or is centred. Otherwise it covers only the
        empty columns that its text stands over.
        """
        columns = self._columns
        first, last = columns.unruled_around(column, self._rows.middle(row, row))
        if first == last:
            return column, column
        filled = [other for other in range(first, last + 1) if (row, other) in self._pieces_at]
        is_boxed = last - first + 1 < columns.size or columns.is_fully_ruled
        if filled == [column] and is_boxed:
            is_centred = abs(pieces[0].centre - columns.middle(first, last)) <= _CENTRED * pieces[0].size
            if is_centred or not (pieces[0] in self._in_body and is_figure(pieces[0].text)):
                return first, last
        left = column
        while left > first and left - 1 not in filled and self._reaches(pieces, left - 1):
            left -= 1
        right = column
        while right < last and right + 1 not in filled and self._reaches(pieces, right + 1):
            right += 1
        return left, right

    def _reaches(self, pieces: list[TextPiece], column: int) -> bool:
        """Return whether some text stands over the figures of this column."""
        spans = self._text_spans[column]
        return any(piece.left < right and left < piece.right for piece in pieces for left, right in spans)

    def _rows_covered(self, row: int, column: int, pieces: list[TextPiece]) -> tuple[int, int]:
        """Return a cell's first and last row. It is merged where the rules between rows stop short of it.

        Words are merged if they read as one cell's lines. A figure is merged only if it is alone there, and
        is centred or in a column of labels.
        """
        rows = self._rows
        first, last = rows.unruled_around(row, self._columns.middle(column, column))
        if first == last or not all(edge.rules for edge in rows.edges[first + 1 : last + 1]):
            return row, row
        together = [
            piece for other in range(first, last + 1) for piece in self._pieces_at.get((other, column), ())
        ]
        figures = sum(is_figure(piece.text) for piece in together)
        if figures == 0:
            return (first, last) if _is_one_text(together) else (row, row)
        is_centred = abs(pieces[0].middle - rows.middle(first, last)) <= _CENTRED * pieces[0].size
        if len(together) == 1 and (is_centred or column < self.first_full_column):
            return first, last
        return row, row


def _is_one_text(pieces: Sequence[TextPiece]) -> bool:
    """Return whether pieces are one cell's lines, such as a header over its unit, and no list of names."""
    middles = sorted(piece.middle for piece in pieces)
    size = max(piece.size for piece in pieces)
    are_close = all(lower - upper < _LINES_OF_A_CELL * size for upper, lower in pairwise(middles))
    return are_close and len(pieces) <= _MOST_PIECES_OF_A_CELL


def _without_overlaps(
    placed: dict[CellExtent, list[TextPiece]], rows: Axis, columns: Axis
) -> dict[CellExtent, list[TextPiece]]:
    """Unmerge the later of two cells that would overlap: it keeps only the place where its text stands."""
    covered: set[tuple[int, int]] = set()
    apart: dict[CellExtent, list[TextPiece]] = {}
    for extent, pieces in placed.items():
        area = set(product(range(extent.top, extent.bottom + 1), range(extent.left, extent.right + 1)))
        if covered.isdisjoint(area):
            apart[extent] = pieces
            covered |= area
        else:
            row = rows.index_of(pieces[0].middle)
            column = columns.index_of(pieces[0].centre)
            apart.setdefault(CellExtent(row, column, row, column), []).extend(pieces)
    return apart


def _blocks(grid: Grid, boundaries: set[int]) -> list[range]:
    """Return the runs of rows of figures. A new run begins at each of `boundaries`, and after a heading."""
    blocks: list[range] = []
    for row in grid.data_rows:
        if blocks and blocks[-1].stop == row and row not in boundaries:
            blocks[-1] = range(blocks[-1].start, row + 1)
        else:
            blocks.append(range(row, row + 1))
    return blocks


def _centred_blocks(grid: Grid, middles: Sequence[float]) -> list[range]:
    """Return the runs of rows that have labels at these middles, if such runs fill the table exactly.

    From the top down, each label takes the run of rows whose middle is nearest to its own.
    """
    waiting = list(grid.data_rows)
    blocks = []
    for middle in middles:
        if not waiting:
            return []
        first_row = grid.rows[waiting[0]]
        misses = [abs((first_row.start + grid.rows[row].end) / 2 - middle) for row in waiting]
        last = misses.index(min(misses))
        if misses[last] > _CENTRED_ON_A_BLOCK * first_row.length:
            return []
        blocks.append(range(waiting[0], waiting[last] + 1))
        del waiting[: last + 1]
    return [] if waiting else blocks


def _ways_to_make_blocks(
    grid: Grid, rows: Axis, printed: Printed, middles: Sequence[float]
) -> Iterator[list[range]]:
    """Yield the ways to part the rows into blocks: by rules, by shading, and by the labels' places."""
    ruled = {index for index, edge in enumerate(rows.edges) if edge.rules}
    yield _blocks(grid, ruled)
    shaded = {
        index
        for index, edge in enumerate(rows.edges)
        if between(printed.shade_edges, edge.place - _SHADE_TO_EDGE, edge.place + _SHADE_TO_EDGE)
    }
    yield _blocks(grid, ruled | shaded)
    # Labels that head their blocks can fill the table by chance if they are taken for centred.
    first_row = grid.rows[grid.data_rows[0]]
    if middles[0] > first_row.end - _ABOVE_FIRST_FOOT * first_row.length:
        yield _centred_blocks(grid, middles)


def _may_label(cell: Cell, block: range) -> bool:
    """Return whether a cell stands at the top or the middle of these rows."""
    return cell.top == block.start or abs(cell.top - (block.start + block.stop - 1) / 2) <= 0.5


def _with_block_labels(
    grid: Grid, rows: Axis, printed: Printed, middles: dict[Cell, float], first_full_column: int
) -> Grid:
    """Spread the labels of a column over their blocks, if every block has exactly one.

    `middles` has the place of each cell's text down the page.
    """
    data_rows = set(grid.data_rows)
    by_column: dict[int, list[Cell]] = {}
    for cell in sorted(grid.cells, key=lambda cell: cell.top):
        if cell.top in data_rows:
            by_column.setdefault(cell.left, []).append(cell)
    spread = {}
    for column, labels in by_column.items():
        are_names = all(len(cell.text) > 1 and not is_figure(cell.text) for cell in labels)
        may_be_labels = 1 < len(labels) < len(data_rows) and (are_names or column < first_full_column)
        if not may_be_labels or any(cell.is_merged for cell in labels):
            continue
        for blocks in _ways_to_make_blocks(grid, rows, printed, [middles[cell] for cell in labels]):
            if len(blocks) == len(labels) and all(map(_may_label, labels, blocks)):
                for cell, block in zip(labels, blocks, strict=True):
                    spread[cell] = cell._replace(top=block.start, bottom=block.stop - 1)
                break
    return grid.with_cells_replaced(spread)


def read_grid(region: PageRegion, printed: Printed) -> Grid:
    """Return the table in one region of a page."""
    columns = find_columns(region, printed)
    rows = find_rows(region, printed, columns)
    placer = _Placer(region, rows, columns)
    placed = _without_overlaps(placer.pieces_by_extent(), rows, columns)
    middles = {
        Cell(text_of(pieces), top, left, bottom, right): sum(piece.middle for piece in pieces) / len(pieces)
        for (top, left, bottom, right), pieces in placed.items()
    }
    grid = Grid(cells=list(middles), rows=rows.spans, columns=columns.spans)
    grid = _with_block_labels(grid, rows, printed, middles, placer.first_full_column)
    if columns.is_fully_ruled and rows.is_fully_ruled:
        return grid
    return with_wrapped_headers_joined(with_group_headers_spread(grid), rows)
