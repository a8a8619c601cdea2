"""Finds a header whose rows, joined column by column, name the columns: `Output speed` over `min`."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from drivesel.tabular.headers import Headers, is_unit
from drivesel.tabular.phrases.money import only_money
from drivesel.tabular.proposers.groups import count_known, group_values, repeated_lists
from drivesel.tabular.proposers.row_texts import (
    FIGURE,
    MOST_TITLE_ROWS,
    column_of,
    has_figures,
    is_letterhead,
    remark_text,
    states_something,
    texts_of,
)
from drivesel.tabular.sources.sheets import FileSheet
from drivesel.tabular.values.cells import is_dash
from drivesel.tabular.values.stated_values import stated_values

# Enough for a group's name, a column's name and a unit. `layered_headers` reads taller headers.
_MOST_JOINED_ROWS = 3
# In letters. A longer text in a row of units is a word, and no symbol such as `i` or `fB`.
_LONGEST_SYMBOL = 5
# What a row of units holds where it gives none: `-`, `[/]`, or the row's own caption `Unit:`.
_NO_UNIT = re.compile(r"[(\[]?[-–—/]+[)\]]?|units?:?|单位", re.I)
# `100 Nm` could be read as a unit with a factor, but in a cell of its own it is a value.
_ROUND_AMOUNT = re.compile(r"10+[ A-Za-z€]")


class _HeaderScore(NamedTuple):
    """Says how much a row looks like the start of a header. Scores are compared field by field."""

    known_columns: int
    # How many different texts the row holds; 0 if it holds any figure.
    distinct_texts: int


def names_a_unit(cell: str) -> bool:
    """Return whether a cell is only a unit. `100 Nm` is data, and `min` and `M2` are headers."""
    return (
        is_unit(cell.strip("()[]（） "))
        and cell not in ("min", "Min", "MIN", "M2")
        and not _ROUND_AMOUNT.match(cell)
    )


def is_unit_row(cells: Sequence[object], above: Sequence[object]) -> bool:
    """Return whether a row gives its columns' units. Cells that repeat the row above do not count."""
    if has_figures(cells):
        return False
    new_texts = [
        text
        for text, upper in zip_longest(texts_of(cells), texts_of(above))
        if text and text != upper and not _NO_UNIT.fullmatch(text)
    ]
    units = [text for text in new_texts if names_a_unit(text)]
    if len(new_texts) == len(units) == 1:
        # A model may be called `K` or `PS`, and a lone `万元` in the first column is a block's heading.
        [unit] = units
        is_in_first_column = unit == cells[0]
        if is_in_first_column:
            return len(unit) > 2 and not only_money(unit)
        return unit != "PS"
    # An unknown unit among known ones makes its header unknown, and so is refused.
    has_amounts = any(text[0].isdigit() for text in new_texts if text not in units)
    return len(units) > max(1, len(new_texts) / 2) and not has_amounts


def _has_no_unit(header: str, headers: Headers) -> bool:
    column = column_of(header, headers)
    return column is not None and column.dimension in (None, "number")


def _without_symbols(cells: Sequence[object], upper: Sequence[str], headers: Headers) -> Sequence[object]:
    """Empty the symbols, such as `i` or `fB`, that a row of units has under the columns with no unit.

    Any other row is returned as it is.
    """
    if has_figures(cells) or any(character.isdigit() for character in str(cells[0])):
        return cells
    units = []
    for text, header in zip(map(str, cells), upper, strict=False):
        is_symbol = len(text) <= _LONGEST_SYMBOL and text.isalpha() and _has_no_unit(header, headers)
        units.append("" if is_symbol else text)
    return units if sum(map(names_a_unit, units)) > 1 else cells


def _spread_to_the_right(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Carry a header that the file keeps in its first cell alone over the lower headers to its right.

    `n1 = 900 | | n1 = 1400 |` over `n2 | M2 | n2 | M2` becomes `n1 = 900 | n1 = 900 | n1 = 1400 | n1 = 1400`.
    """
    spread = []
    carried = ""
    last_lower = ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        if top:
            carried = top if bottom else ""
        elif not bottom and not FIGURE.fullmatch(last_lower):
            # Each figure of `2800 | | 1400 |` heads several columns, so only another gap ends it.
            carried = ""
        if top or bottom:
            last_lower = bottom
        spread.append(carried if bottom and not top else top)
    return spread


def _cells_joined(top: str, bottom: str, is_unit_below: bool) -> str:
    """Return two cells of one column as one header. A unit is put in brackets: `Torque (Nm)`."""
    is_repeat = top.endswith(bottom) and bottom in (top, *top.split())
    if not bottom or is_repeat:
        return top
    if is_unit_below and bottom[0] not in "([（":
        return f"{top} ({bottom})".strip()
    return f"{top} {bottom}".strip()


def _rows_joined(upper: Sequence[str], lower: Sequence[str], spread: bool) -> list[str]:
    """Join two rows column by column. With `spread`, an upper cell also heads the columns to its right."""
    lower = ["" if is_dash(text) else text for text in lower]
    tops = _spread_to_the_right(upper, lower) if spread else upper
    return [
        _cells_joined(top, bottom, is_unit_below=not spread and names_a_unit(bottom))
        for top, bottom in zip_longest(tops, lower, fillvalue="")
    ]


def _with_unit_row(upper: Sequence[str], units: Sequence[str]) -> list[str]:
    units = ["" if is_dash(text) or _NO_UNIT.fullmatch(text) else text for text in units]
    pairs = zip_longest(_spread_to_the_right(upper, units), units, fillvalue="")
    return [_cells_joined(top, unit, is_unit_below=True) for top, unit in pairs]


def _changes_meaning(joined_row: list[str], lower: list[str], headers: Headers) -> bool:
    """Return whether the upper row changes what a lower header means, as `Input` does over `Speed`."""
    for joined_text, lower_text in zip(joined_row, lower, strict=False):
        joined = headers.match(joined_text)
        alone = headers.match(lower_text)
        if joined and alone and joined != alone:
            return True
    return False


def _makes_groups(joined: list[str], upper: list[str], lower: Sequence[object], headers: Headers) -> bool:
    """Return whether joining two rows gives groups of columns, as `n1 = 1400` over `n2` and `M2` does."""
    values = group_values(joined, headers).values
    if not values:
        return False
    known = count_known(joined, headers)
    if known < count_known(upper, headers) or known <= headers.count(lower):
        return False
    # Each column's text in the joined header, in the upper row and in the lower row.
    columns = zip_longest(joined, upper, texts_of(lower), fillvalue="")
    ungrouped = [column for index, column in enumerate(columns) if index not in values]
    if has_figures(lower):
        # A row of data would also have put something under the columns that are in no group.
        are_names = all(not value.rest or headers.match(value.rest) for value in values.values())
        return are_names and all(both == top for both, top, _ in ungrouped)
    # Joining must not spoil a header that the lower row gives by itself.
    return all(headers.match(both) or not headers.match(bottom) for both, _, bottom in ungrouped)


def _is_title(texts: list[str], headers: Headers) -> bool:
    """Return whether a row is a title, such as `Prices in USD` or `P1 = 2 hp | 1750 rpm | 60 Hz`."""
    if not any(texts[1:]):
        return states_something(texts[0], headers)
    values, rest = stated_values(remark_text(texts), headers)
    return bool(values) and not rest


def _with_next_row(texts: list[str], sheet: FileSheet, index: int, headers: Headers) -> list[str] | None:
    """Return the headers with the row at this index joined to them, or None if that row is no header.

    A row is joined if it gives units, makes groups, makes more headers known, has its meaning changed by the
    row above, or is words that share a merged cell with that row.
    """
    number, cells = sheet.rows[index]
    above = sheet.cells_at(index - 1)
    if has_figures(cells) and has_figures(above):
        return None
    units = _without_symbols(cells, texts, headers)
    if is_unit_row(units, above):
        return _with_unit_row(texts, texts_of(units))
    lower = texts_of(cells)
    joined = _rows_joined(texts, lower, spread=True)
    # Under lists that stand side by side, such a row holds the first heading of each.
    if not repeated_lists(texts, headers) and _makes_groups(joined, texts, cells, headers):
        return joined
    if not sheet.delimiter:
        # Only a text file loses its merged cells. In any other, an empty upper cell is truly empty.
        joined = _rows_joined(texts, lower, spread=False)
    if headers.count(joined) > max(count_known(texts, headers), headers.count(cells)):
        return joined
    if not _is_title(texts, headers) and _changes_meaning(joined, lower, headers):
        return joined
    return joined if number in sheet.joined and not has_figures(cells) else None


def header_at(sheet: FileSheet, start: int, headers: Headers) -> tuple[list[str], int]:
    """Return the headers that begin at this index of the sheet's rows, and the index after their last row."""
    texts = texts_of(sheet.cells_at(start))
    end = start + 1
    while end < min(start + _MOST_JOINED_ROWS, len(sheet.rows)):
        joined = _with_next_row(texts, sheet, end, headers)
        if joined is None:
            break
        texts = joined
        end += 1
    return texts, end


def is_money_label(cells: Sequence[object], headers: Headers) -> bool:
    """Return whether a row only states a term of the prices, as `Currency | EUR` does."""
    return headers.has_money and bool(only_money(remark_text(cells)))


def _scores(sheet: FileSheet, headers: Headers) -> dict[int, _HeaderScore]:
    """Score each row that could begin the first header, by its index."""
    starts = [
        index
        for index, (number, cells) in enumerate(sheet.rows[:MOST_TITLE_ROWS])
        if number not in sheet.banners or headers.count(cells)
    ]
    scores = {}
    # A row inside a known header cannot begin another.
    end_of_previous = 0
    for start in starts or [0]:
        if start < end_of_previous:
            continue
        cells = sheet.cells_at(start)
        texts, end = header_at(sheet, start, headers)
        # `Currency | EUR` is passed over, unless it is only the top of a header.
        if is_money_label(cells, headers) and (end == start + 1 or is_header(sheet, start + 1, headers)):
            continue
        if headers.has_money and headers.count(cells) < 2 and is_letterhead(cells):
            continue
        known = count_known(texts, headers)
        end_of_previous = end if known else 0
        distinct_texts = 0 if has_figures(cells) else len(set(cells) - {""})
        scores[start] = _HeaderScore(known, distinct_texts)
    return scores


def first_header(sheet: FileSheet, headers: Headers) -> int:
    """Return the index of the row at which the sheet's first header begins.

    That is the row which names the most columns, or failing that the widest row of words, unless a whole
    table stands above it.
    """
    scores = _scores(sheet, headers)
    best = max(scores, key=lambda start: scores[start], default=0)
    for start, score in scores.items():
        # An earlier table with fewer columns must not pass for a title.
        if start < best and score.known_columns >= 2 and is_header(sheet, start, headers):
            _, end = header_at(sheet, start, headers)
            if end < best:
                return start
    return best


def is_header(sheet: FileSheet, start: int, headers: Headers) -> bool:
    """Return whether a header begins at this index: two or more of its texts are known, and most are."""
    cells = sheet.cells_at(start)
    if has_figures(cells) or not (headers.count(cells) or _heads_groups(cells, headers)):
        return False
    if is_money_label(cells, headers):
        return False
    texts, _ = header_at(sheet, start, headers)
    known = count_known(texts, headers)
    return known >= 2 and known > len(set(texts) - {""}) / 2


def _heads_groups(cells: Sequence[object], headers: Headers) -> bool:
    """Return whether a row of words is such as `n1 = 1400 | n1 = 900`."""
    texts = [str(cell) for cell in cells]
    return sum("=" in text for text in texts) > 1 and bool(group_values(texts, headers).values)


def lies_on_its_side(sheet: FileSheet, headers: Headers) -> bool:
    """Return whether the headers run down the first column, as on a data sheet."""
    labels = [cells[0] for _, cells in sheet.rows[:MOST_TITLE_ROWS] if len(cells) - cells.count("") > 1]
    return headers.count(labels) > 2
