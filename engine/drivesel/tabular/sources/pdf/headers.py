"""Reads what a table's header shows only by where its words stand, or by a coloured line below it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from drivesel.tabular.sources.pdf.grid import Cell, Grid
from drivesel.tabular.sources.pdf.lattice import Axis
from drivesel.tabular.sources.pdf.printed import RuledLine
from drivesel.tabular.sources.pdf.text import PageSpan, is_figure

# Two models, one above the other in one cell: `C203` over `C303`.
_TWO_NAMES = re.compile(r"([^\W\d]\S*\d\S*)\n([^\W\d]\S*\d\S*)")
# A label of a group of columns, such as `1400 rpm` or `n1 = 1400`.
_GIVES_A_VALUE = re.compile(r"\d[\d.,]* ?[^\W\d]|.*=")
# In points: a line that divides a table's body may lie this far inside its first or last row.
_INSIDE_A_ROW = 2


def with_group_headers_spread(grid: Grid) -> Grid:
    """Spread a header such as `n1 = 1400` over the unruled group of columns that it is centred on."""
    if not grid.groups:
        return grid
    by_row: dict[int, list[Cell]] = {}
    for cell in grid.cells:
        if cell.left >= grid.groups[0].start:
            by_row.setdefault(cell.top, []).append(cell)
    spread = {}
    for row, cells in by_row.items():
        if row >= grid.header_rows and any(is_figure(cell.text) for cell in cells):
            continue
        groups = [
            group for cell in cells for group in grid.groups if cell.left in group and cell.right in group
        ]
        # A unit under one column of each group is the same in all of them.
        are_different = len({cell.text for cell in cells}) == len(cells)
        if are_different and len(set(groups)) == len(groups) == len(cells):
            for cell, group in zip(cells, groups, strict=True):
                spread[cell] = cell._replace(left=group.start, right=group.stop - 1)
    return grid.with_cells_replaced(spread)


def with_wrapped_headers_joined(grid: Grid, rows: Axis) -> Grid:
    """Join the lines of wrapped headers. With no rules to box them, each line has become a row."""
    kept_apart = {cell.top for cell in grid.cells if cell.is_merged or _GIVES_A_VALUE.match(cell.text)}
    for row in range(grid.header_rows - 1, 0, -1):
        if not rows.edges[row].rules and kept_apart.isdisjoint((row - 1, row)):
            grid = _with_row_joined_to_upper(grid, row)
    return grid


def _with_row_joined_to_upper(grid: Grid, row: int) -> Grid:
    """Return the grid with a row's texts added, as further lines, to the cells above them."""
    cells = []
    for column, texts in enumerate(zip(grid.texts[row - 1], grid.texts[row], strict=True)):
        if any(texts):
            cells.append(Cell("\n".join(filter(None, texts)), row - 1, column, row - 1, column))
    for cell in grid.cells:
        if cell.top < row - 1:
            cells.append(cell._replace(bottom=cell.bottom - 1) if cell.bottom >= row else cell)
        elif cell.top > row:
            cells.append(cell.moved(down=-1))
    both = PageSpan(grid.rows[row - 1].start, grid.rows[row].end)
    return replace(grid, cells=cells, rows=[*grid.rows[: row - 1], both, *grid.rows[row + 1 :]])


def with_divided_names(grid: Grid, coloured: Sequence[RuledLine]) -> tuple[Grid, list[tuple[str, str]]]:
    """Divide the columns that have two names: the first holds above a coloured line, the second below it.

    The second is moved to a row of its own at the line. Also return the pairs of names that were so divided.
    """
    body = grid.rows[grid.header_rows :]
    second_names_by_row: dict[int, list[Cell]] = {}
    renamed = {}
    pairs = []
    for cell in grid.cells:
        names = _TWO_NAMES.fullmatch(cell.text)
        if not (names and body and cell.top < grid.header_rows):
            continue
        first_name, second_name = names.groups()
        centre = (grid.columns[cell.left].start + grid.columns[cell.right].end) / 2
        highest = body[0].end - _INSIDE_A_ROW
        lowest = body[-1].start + _INSIDE_A_ROW
        dividers = [rule for rule in coloured if rule.covers(centre) and highest < rule.place < lowest]
        if len(dividers) == 1:
            row = grid.nearest_row(dividers[0].place)
            second_names_by_row.setdefault(row, []).append(cell._replace(text=second_name))
            renamed[cell] = cell._replace(text=first_name)
            pairs.append((first_name, second_name))
    grid = grid.with_cells_replaced(renamed)
    for row in sorted(second_names_by_row, reverse=True):
        grid = grid.with_row(row, second_names_by_row[row])
    return grid, sorted(pairs)
