"""Gives a table what it takes over from the page before: its header, block heading or row labels.

Throughout, `grid` is the first table of a page, and `before` is the last table of the page before it.
"""

from dataclasses import replace

from drivesel.tabular.sources.pdf.grid import Cell, Grid
from drivesel.tabular.sources.pdf.text import PageSpan, is_figure

# In points: how nearly a boundary between blocks lies at the same height on two facing pages.
_LEVEL = 4.5
# In rows: how nearly the middle of a single row lies at the same height on both.
_ROWS_LEVEL = 0.3


def may_continue(grid: Grid) -> bool:
    """Return whether the table plainly lacks something that the page before could give."""
    lacks_row_labels = bool(grid.groups) and grid.groups[0].start == 0
    lacks_first_label = bool(grid.data_rows) and not grid.texts[grid.data_rows[0]][0]
    return grid.header_rows == 0 or lacks_row_labels or lacks_first_label


def _header_cells(grid: Grid, column: int) -> list[Cell]:
    """Return the header's cells that stand over this column alone."""
    return [cell for cell in grid.cells if cell.left == cell.right == column and cell.top < grid.header_rows]


def _header_words(grid: Grid, columns: range) -> list[str]:
    """Return the words over each of some columns, without spaces or the names that span several."""
    words = []
    for column in columns:
        from_the_top = sorted(_header_cells(grid, column), key=lambda cell: cell.top)
        words.append("".join("".join(cell.text.split()) for cell in from_the_top))
    return words


def _in_columns_of(grid: Grid, before: Grid) -> Grid | None:
    """Fit a table with no header into the columns of the one before. A column may be empty on this page."""
    if len(grid.columns) == len(before.columns):
        places = list(range(len(grid.columns)))
    else:
        inner_edges = [column.end for column in before.columns[:-1]]
        places = [sum(column.middle > edge for edge in inner_edges) for column in grid.columns]
    if len(set(places)) < len(places):
        return None
    cells = [cell._replace(left=places[cell.left], right=places[cell.right]) for cell in grid.cells]
    fitted = Grid(cells, grid.rows, before.columns)
    # Figures must stand under figures and names under names, or it is another table.
    kinds_before = _holds_figures(before)
    is_alike = all(kinds_before.get(column, kind) == kind for column, kind in _holds_figures(fitted).items())
    return fitted if is_alike else None


def _holds_figures(grid: Grid) -> dict[int, bool]:
    """Return whether each column holds figures, for the columns that have any text in the body."""
    kinds: dict[int, bool] = {}
    for row in grid.data_rows:
        for column, text in enumerate(grid.texts[row]):
            if len(text) > 1 or text.isdigit():
                kinds[column] = kinds.get(column, False) or is_figure(text)
    return kinds


def _with_header(grid: Grid, before: Grid) -> Grid:
    """Put the header of the table before on top of this one, in rows that have no height."""
    count = before.header_rows
    header = [cell._replace(bottom=min(cell.bottom, count - 1)) for cell in before.cells if cell.top < count]
    cells = header + [cell.moved(down=count) for cell in grid.cells]
    return Grid(cells, [PageSpan(grid.top, grid.top)] * count + grid.rows, grid.columns)


def _open_label(before: Grid, column: int) -> Cell | None:
    """Return the label that the page before ended under in this column.

    A figure is such a label only if it is merged down to the foot of the table.
    """
    body = set(before.data_rows)
    above = [cell for cell in before.cells if cell.left == cell.right == column and cell.top in body]
    # Only a label that heads its rows is known to go on; one in their middle is not.
    if not above or min(cell.top for cell in above) > before.data_rows[0]:
        return None
    last = max(above, key=lambda cell: cell.top)
    is_merged = last.bottom >= before.data_rows[-1] and any(cell.is_merged_down for cell in above)
    return last if is_merged or not is_figure(last.text) else None


def _open_headings(before: Grid) -> list[Cell]:
    """Return the cells of the last block heading in a table's body."""
    heading_rows = set(range(before.header_rows, before.data_rows[-1])) - set(before.data_rows)
    headings = sorted((cell for cell in before.cells if cell.top in heading_rows), key=lambda cell: cell.top)
    last_by_column = {cell.left: cell for cell in headings}
    if before.groups:
        # Each group of columns may have had a heading of its own.
        return list(last_by_column.values())
    return [cell for cell in last_by_column.values() if cell.top == headings[-1].top]


def _with_open_block(grid: Grid, before: Grid) -> Grid:
    """Give a table's first rows the heading and the labels of the block that the page before ended in."""
    if not grid.data_rows or not before.data_rows or grid.data_rows[0] > grid.header_rows:
        return grid
    first = grid.data_rows[0]
    labels = []
    for column, text in enumerate(grid.texts[first]):
        label = None if text else _open_label(before, column)
        if label is None:
            break
        labels.append(label._replace(top=first, bottom=first))
    grid = replace(grid, cells=grid.cells + labels)
    headings = _open_headings(before)
    return grid.with_row(first, headings) if headings else grid


def continued_downward(grid: Grid, before: Grid) -> Grid | None:
    """Return the table as the rest of the one before, if it has the same header or none."""
    if not before.header_rows:
        return None
    if grid.header_rows == 0:
        fitted = _in_columns_of(grid, before)
        if fitted is None:
            return None
        return _with_open_block(_with_header(fitted, before), before)
    if grid.texts[: grid.header_rows] == before.texts[: before.header_rows]:
        return _with_open_block(grid, before)
    return None


def _level_row(grid: Grid, height: float) -> int | None:
    """Return the row that starts at this height, if any does."""
    row = grid.nearest_row(height)
    return row if abs(grid.rows[row].start - height) <= _LEVEL else None


def _block_labels(grid: Grid, before: Grid, column: int) -> list[Cell]:
    """Return the merged labels of one column, each moved beside the rows that are level with its block."""
    labels = [cell for cell in before.cells if cell.left == column and cell.top >= before.header_rows]
    labels.sort(key=lambda cell: cell.top)
    if not labels or not all(cell.is_merged_down for cell in labels):
        return []
    starts = [grid.header_rows]
    for cell in labels[1:]:
        start = _level_row(grid, before.rows[cell.top].start)
        if start is None or start <= starts[-1]:
            return []
        starts.append(start)
    ends = [*starts[1:], len(grid.rows)]
    return [
        cell._replace(top=start, bottom=end - 1)
        for cell, start, end in zip(labels, starts, ends, strict=True)
    ]


def _row_labels(grid: Grid, before: Grid, column: int) -> list[Cell]:
    """Return the labels of single rows, if the two pages have the same rows at the same heights."""
    level_row = {}
    for row_before in range(before.header_rows, len(before.rows)):
        top, bottom = before.rows[row_before]
        for row in range(grid.header_rows, len(grid.rows)):
            start, end = grid.rows[row]
            between_middles = abs(start + end - top - bottom) / 2
            if between_middles < _ROWS_LEVEL * (bottom - top):
                level_row[row_before] = row
    if not set(grid.data_rows) <= set(level_row.values()):
        return []
    labels = []
    for cell in before.cells:
        if cell.left == column and cell.top in level_row:
            row = level_row[cell.top]
            labels.append(cell._replace(top=row, bottom=level_row.get(cell.bottom, row)))
    return labels


def continued_across(grid: Grid, before: Grid) -> Grid | None:
    """Return a facing page's table with the row labels of the left page put before it.

    Such a table has further groups of the same columns, and no labels. For any other, return None.
    """
    if not (grid.groups and before.groups):
        return None
    # Row labels stand in the columns before the first group.
    has_labels = grid.groups[0].start > 0
    before_lacks_labels = before.groups[0].start == 0
    if has_labels or before_lacks_labels:
        return None
    if _header_words(grid, grid.groups[0]) != _header_words(before, before.groups[0]):
        return None
    added: list[Cell] = []
    added_columns = 0
    for column in range(before.groups[0].start):
        labels = _block_labels(grid, before, column) or _row_labels(grid, before, column)
        if not labels:
            continue
        last_header_row = grid.header_rows - 1
        header = [
            cell._replace(top=min(cell.top, last_header_row), bottom=min(cell.bottom, last_header_row))
            for cell in _header_cells(before, column)
        ]
        added += [cell._replace(left=added_columns, right=added_columns) for cell in header + labels]
        added_columns += 1
    if not added_columns:
        return None
    left = grid.columns[0].start
    cells = added + [cell.moved(across=added_columns) for cell in grid.cells]
    return Grid(cells, grid.rows, [PageSpan(left, left)] * added_columns + grid.columns)
