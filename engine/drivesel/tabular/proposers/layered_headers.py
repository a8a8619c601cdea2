"""Reads a header in layers: rows that label groups of columns are peeled off, and the rest names them.

    |       | 6 pole (900 rpm)   | 4 pole (1400 rpm)  |
    | Ratio | Speed  | Torque    | Speed  | Torque    |

A row of labels may stand above or below the names, and the names may be in several languages.

A column's *stack* is its header cells from the top down, without the labels. It is joined into the name.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Line
from drivesel.tabular.layout.regions import CELLS, Group
from drivesel.tabular.proposers.body_rows import lacks_names
from drivesel.tabular.proposers.header_rows import names_a_unit
from drivesel.tabular.proposers.labels import (
    Labels,
    column_named,
    keys_of,
    marked_label,
    model_label,
    same_value,
    value_labels,
)
from drivesel.tabular.proposers.row_texts import FIGURE, texts_of
from drivesel.tabular.proposers.translations import in_one_language, names_a_column
from drivesel.tabular.values.cells import cell_text, is_dash

# Brackets with a digit inside, which may hold a label: `(n1 = 1450 rpm)`.
_BRACKETS = re.compile(r"\(([^()]*\d[^()]*)\)")


class Layers(NamedTuple):
    """Holds what a layered header says."""

    # One for each column: its labels, and then its name.
    headers: list[str]
    groups: list[Group]
    # The key that each row of labels gives, by row number.
    across: dict[int, str]
    # A model's name that stands in the header's corner, with its row number.
    corners: list[tuple[int, str]]
    # Whether any name had to be put into one language.
    is_translated: bool


def is_header_like(cells: Sequence[object], headers: Headers) -> bool:
    """Return whether a row could be part of a header.

    It could if two or more of its texts, and at least a third, are names, units or labels. It also could if
    its only text is one of those, and stands over several columns.
    """
    distinct = {cell for cell in cells if type(cell) is str and cell}
    if len(distinct) == 1:
        [cell] = distinct
        return cells[0] == "" and list(cells).count(cell) > 1 and _fits_a_header(cell, headers)
    fitting = [cell for cell in distinct if _fits_a_header(cell, headers)]
    return len(fitting) >= 2 and len(fitting) >= len(distinct) / 3


def _fits_a_header(cell: str, headers: Headers) -> bool:
    text = " ".join(cell.split())
    return bool(
        names_a_unit(text)
        or value_labels(text, headers)
        or model_label(text, headers)
        or names_a_column(_BRACKETS.sub("", cell), headers)
    )


def read_layers(lines: Sequence[Line], marked: Mapping[int, str], headers: Headers) -> Layers:
    """Split a header into labels and names. `marked` has the key of each row known to hold labels."""
    width = max(len(cells) for _, cells in lines)
    rows = {number: [*map(cell_text, cells), *[""] * (width - len(cells))] for number, cells in lines}

    # Find the rows of labels, and take the labels out of them.
    labels_by_row = {}
    corners = []
    for number, cells in rows.items():
        if labels := _labels_in(number, rows, marked.get(number), headers):
            labels_by_row[number] = labels
            corners += [(number, text) for text in _take_corner(cells, labels, headers)]
    across = {}
    for number, labels in labels_by_row.items():
        rows[number] = ["" if index in labels else cell for index, cell in enumerate(rows[number])]
        first_cell_labels = next(iter(labels.values()))
        across[number] = first_cell_labels[-1].key

    # Give each column its labels and its stack.
    stacks = [_stack(rows, index) for index in range(width)]
    labels_by_column: list[Labels] = [() for _ in range(width)]
    for labels in labels_by_row.values():
        for index, column_labels in _spread(labels, stacks).items():
            labels_by_column[index] += column_labels
    _drop_captions(stacks, labels_by_column, headers)
    _take_bracketed_labels(stacks, labels_by_column, headers)
    _repeat_upper_names(stacks, labels_by_column)

    names, is_translated = _names(stacks, headers)
    labelled_names = [
        " ".join([*(label.text for label in labels), name]).strip()
        for labels, name in zip(labels_by_column, names, strict=True)
    ]
    return Layers(labelled_names, _groups(names, labels_by_column), across, corners, is_translated)


def _labels_in(
    number: int, rows: Mapping[int, list[str]], key: str | None, headers: Headers
) -> dict[int, Labels]:
    """Return the labels in one row of the header, by column index. Most rows have none.

    `key` is the column that the row is known to give, if it is marked.
    """
    other_rows = [cells for other, cells in rows.items() if other != number]
    texts = {
        index: text
        for index, text in enumerate(texts_of(rows[number]))
        # A cell that is merged with one above or below is a name.
        if text and not any(cells[index] == rows[number][index] for cells in other_rows)
    }
    by_index = _values_across(texts, headers) or _models_across(texts, other_rows, headers)
    if key is None or any(column_named(key, headers).key in keys_of(labels) for labels in by_index.values()):
        return by_index
    # The row is marked, and its words alone do not give that column. In `Frame | Ratio | 10 | 20`, the words
    # before the first figure name other columns, and are no labels.
    first = next((index for index, text in texts.items() if FIGURE.fullmatch(text)), 0)
    return {
        index: (marked_label(text, key, headers),)
        for index, text in texts.items()
        if index >= first and not names_a_column(text, headers) and not names_a_unit(text)
    }


def _values_across(texts: Mapping[int, str], headers: Headers) -> dict[int, Labels]:
    """Find a row of values, such as `900 rpm | 1400 rpm`. They must be of one kind, and not all the same."""
    by_index = {index: labels for index, text in texts.items() if (labels := value_labels(text, headers))}
    are_alike = len({keys_of(labels) for labels in by_index.values()}) == 1
    return by_index if are_alike and len(set(by_index.values())) > 1 else {}


def _models_across(
    texts: Mapping[int, str], other_rows: Sequence[list[str]], headers: Headers
) -> dict[int, Labels]:
    """Find a row of models. It must hold little else, since symbols such as `Pt1` look like models."""
    models: dict[int, Labels] = {
        index: (label,) for index, text in texts.items() if (label := model_label(text, headers))
    }
    if not models or not other_rows:
        return {}
    first_model = min(models)
    if any(index > first_model and index not in models for index in texts):
        return {}
    # The models cannot run across if a column before them already holds models.
    stacks = [dict.fromkeys(cells[index] for cells in other_rows) for index in range(first_model)]
    if not lacks_names(texts_of([" ".join(stack) for stack in stacks]), headers):
        return {}
    are_several = len(set(models.values())) > 1
    is_one_merged_cell = len(models) > 1 and len(models) == len(texts)
    return models if are_several or is_one_merged_cell else {}


def _take_corner(cells: list[str], labels: Mapping[int, Labels], headers: Headers) -> list[str]:
    """Take out a model's name that stands before the labels of speeds, as on a sheet for each frame."""
    models = []
    for index in range(min(labels)):
        text = " ".join(cells[index].split())
        if text and model_label(text, headers):
            models.append(text)
            cells[index] = ""
    return list(dict.fromkeys(models))


def _stack(rows: Mapping[int, list[str]], index: int) -> list[str]:
    """Return one column's header cells from the top down, a merged cell only once."""
    cells = dict.fromkeys(cells[index] for cells in rows.values())
    return [cell for cell in cells if cell and not is_dash(cell.strip("()[]"))]


def _spread(labels: dict[int, Labels], stacks: Sequence[list[str]]) -> dict[int, Labels]:
    """Give each column its label, where the file has a label in only one of the cells that it heads."""
    places = sorted(labels)
    is_merged = any(labels.get(index + 1) == labels[index] for index in places)
    if is_merged or len(places) < 2:
        return labels
    if periodic := _spread_over_repeats(labels, stacks):
        return periodic
    # Nothing shows where the last group ends, so it is taken to be as wide as the one before.
    group_width = places[-1] - places[-2]
    last_end = min(places[-1] + group_width, len(stacks))
    return {
        index: labels[start]
        for start, end in pairwise([*places, last_end])
        for index in range(start, end)
        if index == start or stacks[index]
    }


def _spread_over_repeats(labels: dict[int, Labels], stacks: Sequence[list[str]]) -> dict[int, Labels]:
    """Give each label to one repeat of the columns' names, wherever over that repeat the label stands.

    So a label that is centred over `n2 | M2 | P1` goes to all three. Return nothing unless the names repeat
    once for each label.
    """
    places = sorted(labels)
    period = places[1] - places[0]
    earliest_start = max(places[0] - period + 1, 0)
    for start in reversed(range(earliest_start, places[0] + 1)):
        span_by_place = {
            place: range(start + repeat * period, start + (repeat + 1) * period)
            for repeat, place in enumerate(places)
        }
        names = [stacks[span.start : span.stop] for span in span_by_place.values()]
        is_each_in_its_span = all(place in span for place, span in span_by_place.items())
        if is_each_in_its_span and all(group == names[0] for group in names):
            return {index: labels[place] for place, span in span_by_place.items() for index in span}
    return {}


def _drop_captions(stacks: list[list[str]], by_column: Sequence[Labels], headers: Headers) -> None:
    """Take out a name such as `Size` over 40 and 50, which says what the labels are and names no column."""
    for stack, labels in zip(stacks, by_column, strict=True):
        if not labels:
            continue
        for cell in list(stack):
            match = headers.match(" ".join(cell.split()))
            if match and match.column and not match.unit and match.column.key in keys_of(labels):
                stack.remove(cell)


def _take_bracketed_labels(stacks: list[list[str]], by_column: list[Labels], headers: Headers) -> None:
    """Put a column such as `Torque (n1 = 1450 rpm)` into the group for that speed."""
    groups = [labels for labels in dict.fromkeys(by_column) if labels]
    for index, stack in enumerate(stacks):
        if by_column[index]:
            continue
        for words in _BRACKETS.findall(" ".join(stack)):
            stated = value_labels(words, headers)
            if len(stated) != 1:
                continue
            matching = [labels for labels in groups if any(same_value(stated[0], label) for label in labels)]
            if len(matching) == 1:
                by_column[index] = matching[0]
                without_brackets = [cell.replace(f"({words})", "").strip() for cell in stack]
                stacks[index] = [cell for cell in without_brackets if cell]


def _repeat_upper_names(stacks: list[list[str]], by_column: Sequence[Labels]) -> None:
    """Repeat a name such as `Power` over all its speeds, where it is written over only some."""
    labelled = [index for index, labels in enumerate(by_column) if labels]
    names = {tuple(stacks[index]) for index in labelled if stacks[index]}
    has_each_its_own_labels = len({by_column[index] for index in labelled}) == len(labelled)
    if len(names) == 1 and has_each_its_own_labels:
        # The one name may be centred, so it is put in the first column, and runs to the right from there.
        stacks[labelled[0]] = list(names.pop())
    for index in range(1, len(stacks)):
        if by_column[index] and by_column[index - 1] and not stacks[index]:
            stacks[index] = stacks[index - 1]


def _names(stacks: Sequence[list[str]], headers: Headers) -> tuple[list[str], bool]:
    """Return each column's header, and whether any had to be put into one language."""
    names = [" ".join(" ".join(stack).split()) for stack in stacks]
    is_translated = False
    for index, text in in_one_language(stacks, headers).items():
        if not headers.match(names[index]):
            names[index] = text
            is_translated = True
    return names, is_translated


def _groups(names: Sequence[str], by_column: Sequence[Labels]) -> list[Group]:
    """Make a group for each set of labels.

    A column with only some of a group's labels, or none, is shared by all the groups that have those.
    """
    label_sets = [set(labels) for labels in by_column]
    groups = []
    for labels in dict.fromkeys(by_column):
        is_part_of_a_fuller_set = any(set(labels) < other for other in label_sets)
        if is_part_of_a_fuller_set:
            continue
        own = tuple(index for index, other in enumerate(by_column) if labels and other == labels)
        headers = {
            index: name or (CELLS if index in own else "")
            for index, name in enumerate(names)
            if label_sets[index] <= set(labels)
        }
        groups.append(Group(headers, own, labels))
    return groups
