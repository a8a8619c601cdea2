"""Proposes what whole columns are for: one that labels the rows, and those written once for a block."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.regions import CELLS, Group, Region
from drivesel.tabular.phrases.statements import clauses
from drivesel.tabular.phrases.units import dimensions, find_units
from drivesel.tabular.proposers.row_texts import column_of
from drivesel.tabular.values.stated_values import naming_column

# A column with more different texts than this holds data, and not the names of a few quantities.
_MOST_LABELS = 12
# How many of a region's first remarks are searched for the name of its cells.
_TITLES_READ = 20
# The `s` of `Output torques` and `Input powers`.
_PLURAL = re.compile(r"(?<=torque)s|(?<=power)s")


def _cell(cells: Sequence[object], index: int) -> object:
    return cells[index] if index < len(cells) else ""


def is_matrix(region: Region) -> bool:
    """Return whether every grouped column of a region has a label and no name."""
    return all(
        group.own and all(group.headers[index] == CELLS for index in group.own) for group in region.groups
    )


def row_labels(region: Region, lines: Sequence[Line], headers: Headers) -> int | None:
    """Find the column that says what each row holds, in a matrix that gives each frame several rows.

    Frame | Item        | i=11 | i=17
    X2    | Power (kW)  | 1.5  | 1.1
          | Torque (Nm) | 98   | 110
    """
    width = len(region.headers)
    if any(len(cells) > width for _, cells in lines):
        return None
    grouped = {index for group in region.groups for index in group.own}
    for index in range(width):
        if index not in grouped and _are_labels({_cell(cells, index) for _, cells in lines}, headers):
            return index
    return None


def _are_labels(cells: set[object], headers: Headers) -> bool:
    """Return whether a column's cells are a few texts, of which at least one names a quantity."""
    texts = [cell for cell in cells if type(cell) is str and cell]
    if len(cells) > _MOST_LABELS or len(texts) < len(cells):
        return False
    return any(_dimension_of(text, headers) is not None or "torque" in dimensions(text) for text in texts)


def _dimension_of(header: str, headers: Headers) -> str | None:
    column = column_of(header, headers)
    return column.dimension if column else None


def named_by_title(region: Region, headers: Headers) -> list[Group]:
    """Return the groups, with a matrix's cells named as its title names them: `Output torque (N·m)`.

    They stay as they are if `CELLS` already has a meaning, as the user's mapping may give it.
    """
    if headers.match(CELLS):
        return region.groups
    titles = [text for number, text in region.remarks[:_TITLES_READ] if number < region.rows.start]
    for title in titles:
        for words in _ways_to_cut(title):
            if _dimension_of(words, headers) not in (None, "number"):
                return [_with_cells_named(group, words) for group in region.groups]
    return region.groups


def _with_cells_named(group: Group, name: str) -> Group:
    return replace(
        group, headers={index: name if text == CELLS else text for index, text in group.headers.items()}
    )


def _ways_to_cut(title: str) -> list[str]:
    """Return the parts of a title that may name the cells, such as its words as far as the first unit."""
    _, _, after_first_word = title.partition(" ")
    ways = [title, *clauses(title), after_first_word]
    if mentions := find_units(title):
        first = mentions[0]
        # `Output torque (N·m) at 1400 rpm` gives `Output torque (N·m)`.
        closing_bracket = first.after[:1].strip(" ,;")
        ways.append(first.before + first.unit + closing_bracket)
    return ways + [_PLURAL.sub("", words) for words in ways]


def written_once(region: Region, lines: Sequence[Line], headers: Headers) -> list[int]:
    """Return the columns whose value is written only on the first row of the block that it holds for.

    A block is the rows of one model's name, or one round of a column whose values come round again, as the
    input speeds do under each ratio.
    """
    names: list[object] = [""] * len(lines)
    # The cells of each column that may be written once for a block, by its index.
    candidates = {}
    for index, text in region.groups[0].headers.items():
        column = column_of(text, headers)
        if column and column.by_block:
            candidates[index] = [_cell(cells, index) for _, cells in lines]
        elif column and column == naming_column(headers):
            names = [_cell(cells, index) for _, cells in lines]
    full_columns = [cells for cells in candidates.values() if "" not in cells]
    return [
        index
        for index, cells in candidates.items()
        if "" in cells and _are_true_blocks(_blocks(cells), names, full_columns)
    ]


def _are_true_blocks(
    blocks: list[range], names: Sequence[object], full_columns: Sequence[Sequence[object]]
) -> bool:
    """Return whether the models' names, or a column with no gaps, part the rows into these same blocks."""
    # One block alone may lack a figure by chance.
    if sum(len(block) > 1 for block in blocks) < 2:
        return False
    if blocks == _blocks(names):
        return True
    is_each_of_one_model = all(_has_one_name(names[block.start : block.stop]) for block in blocks)
    return is_each_of_one_model and any(_comes_round(cells, blocks) for cells in full_columns)


def _blocks(cells: Sequence[object]) -> list[range]:
    """Return a range for each filled cell and the empty ones below it, or none if the first cell is empty."""
    starts = [place for place, cell in enumerate(cells) if cell != ""]
    if starts[:1] != [0]:
        return []
    return [range(start, stop) for start, stop in pairwise([*starts, len(cells)])]


def _has_one_name(names: Sequence[object]) -> bool:
    return all(name in ("", names[0]) for name in names)


def _comes_round(cells: Sequence[object], blocks: Sequence[range]) -> bool:
    """Return whether a column repeats no value within a block, and some value in each next block."""
    rounds = [{cells[place] for place in block} for block in blocks]
    are_distinct = all(len(values) == len(block) for values, block in zip(rounds, blocks, strict=True))
    return are_distinct and all(earlier & later for earlier, later in pairwise(rounds))
