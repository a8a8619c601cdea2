"""Applies a region to its sheet, so that every value has the header and the labels above and beside it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter

from drivesel.tabular.layout.blocks import Block, Line
from drivesel.tabular.layout.regions import Group, Label, Region
from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.sheets import FileSheet


def interpret(region: Region, sheet: FileSheet) -> Block:
    """Return a region's rows of data, with what it carries down, joins or holds constant filled in."""
    block = Block(
        header_row=region.rows.start,
        headers=list(region.headers),
        lines=data_lines(region, sheet),
        remarks=region.remarks,
        groups=region.groups,
    )
    for index in region.carried:
        _carry_down(block, index)
    if region.row_labels is not None:
        _join_labelled_rows(block, region.row_labels)
    for key in dict.fromkeys(label.key for _, label in region.constants):
        _add_constant(block, key, region.constants)
    if region.first_column:
        _move_right(block, region.first_column)
    return block


def data_lines(region: Region, sheet: FileSheet) -> list[Line]:
    """Return the region's rows of data, cut to its columns."""
    start = bisect_left(sheet.rows, region.rows.start, key=itemgetter(0))
    stop = bisect_left(sheet.rows, region.rows.stop, key=itemgetter(0))
    other_rows = region.other_rows
    lines = [line for line in sheet.rows[start:stop] if line[0] not in other_rows]
    return cut_to(lines, region.columns) if region.columns else lines


def cut_to(lines: Sequence[Line], columns: range) -> list[Line]:
    """Return only these columns of each row, without the rows in which they are empty."""
    cut = [(number, cells[columns.start : columns.stop]) for number, cells in lines]
    return [(number, cells) for number, cells in cut if cells.count("") < len(cells)]


def _padded(cells: list[FileCell], width: int) -> list[FileCell]:
    return cells + [""] * (width - len(cells))


def _carry_down(block: Block, index: int) -> None:
    """Give each empty cell of a column the value above it."""
    above: FileCell = ""
    for place, (number, cells) in enumerate(block.lines):
        if index < len(cells) and cells[index] != "":
            above = cells[index]
        elif above != "":
            filled = _padded(cells, index + 1)
            filled[index] = above
            block.lines[place] = (number, filled)
            block.carried.add(index)


def _join_labelled_rows(block: Block, label_column: int) -> None:
    """Make one row of the rows that each hold one quantity of a unit, with a column for each quantity.

    The first quantity's cells stay in their columns, and the others' are added after the last:

        R57 | Torque | 450 | 400
            | Power  | 3.0 | 2.2     becomes     R57 |  | 450 | 400 | 3.0 | 2.2
    """
    width = len(block.headers)
    lines = [(number, _padded(cells, width)) for number, cells in block.lines]
    labels = [str(cells[label_column]) for _, cells in lines]
    quantities = list(dict.fromkeys(labels))
    # The `spread` columns hold a different quantity in each row. The `shared` ones name the unit.
    spread = [index for group in block.groups for index in group.own]
    shared = [index for index in range(width) if index != label_column and index not in spread]
    places = _add_quantity_columns(block, quantities, label_column)

    do_labels_recur_in_order = bool(lines) and labels == quantities * (len(lines) // len(quantities))
    if do_labels_recur_in_order:
        _raise_to_first_rows(lines, len(quantities), shared)

    joined: list[Line] = []
    unit_cells: list[FileCell] = []
    seen: set[str] = set()
    for number, cells in lines:
        quantity = str(cells[label_column])
        # Another unit begins where a quantity comes again, or a shared cell such as the model changes.
        if (
            not joined
            or quantity in seen
            or any(cells[index] not in ("", unit_cells[index]) for index in shared)
        ):
            unit_cells = [cells[index] if index in shared else "" for index in range(len(block.headers))]
            joined.append((number, unit_cells))
            seen = set()
        seen.add(quantity)
        for index in spread:
            unit_cells[places[quantity, index]] = cells[index]
    block.lines = joined


def _raise_to_first_rows(lines: Sequence[Line], size: int, columns: Sequence[int]) -> None:
    """Where each unit takes `size` rows, copy a name or ratio from the middle of them to the first."""
    for start in range(0, len(lines), size):
        rows = [cells for _, cells in lines[start : start + size]]
        for index in columns:
            rows[0][index] = next((cells[index] for cells in rows if cells[index] != ""), "")


def _add_quantity_columns(
    block: Block, quantities: Sequence[str], label_column: int
) -> dict[tuple[str, int], int]:
    """Add the headers for each quantity. Return the column that its cell of each old column goes to."""
    places = {}
    groups = []
    for group in block.groups:
        own = {}
        for quantity in quantities:
            for index in group.own:
                place = index
                if quantity != quantities[0]:
                    place = len(block.headers)
                    block.headers.append(quantity)
                places[quantity, index] = place
                own[place] = quantity
        headers = {index: text for index, text in group.headers.items() if index != label_column}
        groups.append(replace(group, headers=headers | own, own=tuple(own)))
    block.groups = groups
    return places


def _add_constant(block: Block, key: str, constants: Sequence[tuple[int, Label]]) -> None:
    """Add a column for `key`, in which each row has the latest constant that was given at or above it."""
    given = sorted((row, label.text) for row, label in constants if label.key == key)
    starts = [row for row, _ in given]
    index = len(block.headers)
    block.headers.append(key)
    block.constant_columns.add(index)
    block.groups = [replace(group, headers={**group.headers, index: key}) for group in block.groups]
    for place, (number, cells) in enumerate(block.lines):
        latest = bisect_right(starts, number) - 1
        text = given[latest][1] if latest >= 0 else ""
        # Cells past the header's end stay past it, so that a slipped row is still refused.
        block.lines[place] = (number, [*_padded(cells[:index], index), text, *cells[index:]])


def _move_right(block: Block, distance: int) -> None:
    """Put the columns back where the sheet has them, so that messages name the right letters."""
    margin: list[FileCell] = [""] * distance
    block.headers = [""] * distance + block.headers
    block.lines = [(number, margin + cells) for number, cells in block.lines]
    block.groups = [_moved(group, distance) for group in block.groups]
    block.constant_columns = {index + distance for index in block.constant_columns}
    block.carried = {index + distance for index in block.carried}


def _moved(group: Group, distance: int) -> Group:
    headers = {index + distance: text for index, text in group.headers.items()}
    return replace(group, headers=headers, own=tuple(index + distance for index in group.own))
