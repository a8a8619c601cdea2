"""Tells the titles, block headings, footnotes and totals under a header from its rows of data."""

import re
from collections.abc import Sequence

from drivesel.knowledge.layouts import layout_pattern
from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import FOOTNOTE
from drivesel.tabular.phrases.money import only_money
from drivesel.tabular.proposers.header_rows import is_unit_row
from drivesel.tabular.proposers.row_texts import (
    FIGURE,
    column_of,
    first_filled,
    has_figures,
    is_letterhead,
    remark_text,
    states_something,
)
from drivesel.tabular.values.cells import cell_text
from drivesel.tabular.values.stated_values import CODE, naming_column, stated_name, stated_values

# Three words, seven Chinese characters, a colon or a full stop: `Other ratios on request`.
_SENTENCE = re.compile(r"\S+\s+\S+\s+\S|[\u4e00-\u9fff]{7}|[:：。]|[a-z]\.$")
# What no model's name looks like: `n1 = 1400`, `Valid until` or `0.55 kW`.
_NO_DATA = re.compile(r"[=:：]|^\D+$|^[\d.,]+ ?[^\W\d]")
# A piece of an item's code: the `R4` of `R47`, the `V-0` of `NMRV-050`, or three digits.
_PIECE_OF_A_CODE = re.compile(r"[A-Za-z][-. ]?\d|\d{3}")
# In characters: how far into a row's first cell its code is looked for.
_CODE_WITHIN = 12
# In characters: a longer cell than `Grand totals` is not tried against the words for a total.
_LONGEST_TOTAL = 12
# Enough for two values, each with its name: `P1 | 0.55 kW | n1 | 1400`.
_MOST_CELLS_OF_A_STATEMENT = 4


def lacks_names(texts: Sequence[str], headers: Headers) -> bool:
    """Return whether no header names the column that says what a row is about, such as the model."""
    naming = naming_column(headers)
    return naming is not None and all(column_of(text, headers) != naming for text in texts)


def _is_drawn_line(cells: Sequence[object]) -> bool:
    """Return whether a row is only a line typed across the table, such as `-----+-----`."""
    return all(type(cell) is str and not cell.strip("-=:+—– ") for cell in cells)


class BodyRows:
    """Judges the rows under one header."""

    def __init__(self, texts: Sequence[str], headers: Headers) -> None:
        self._headers = headers
        self._header_texts = texts
        self._width = len(texts) - list(texts).count("")
        self._lacks_names = lacks_names(texts, headers)
        self._totals = layout_pattern("totals")

    def is_remark(self, cells: list[object], is_after_gap: bool) -> bool:
        """Return whether a row is anything but data. `is_after_gap` says that a blank row stands above it."""
        filled = len(cells) - cells.count("")
        if cells[0] == "" and filled > 1 and is_unit_row(cells, above=()):
            return True
        # In a table of one column, a lone cell is a whole row of data.
        if self._width < 2:
            return False
        if self._looks_like_a_remark(cells, filled, is_after_gap):
            return True
        if self._headers.has_money and is_letterhead(cells):
            return True
        return filled <= _MOST_CELLS_OF_A_STATEMENT and self._is_statement(cells)

    def _looks_like_a_remark(self, cells: list[object], filled: int, is_after_gap: bool) -> bool:
        """Return whether a row's shape shows a total, a line or a note. `filled` counts its cells."""
        first = cells[0] if cells[0] != "" else first_filled(cells)  # the test saves a call on most rows
        if type(first) is not str:
            return False
        if len(first) <= _LONGEST_TOTAL and self._totals.fullmatch(first.rstrip(":：")):
            return True
        if first[0] in "-=:—–" and _is_drawn_line(cells):
            return True
        if filled == 1:
            return bool(FOOTNOTE.match(first) or _SENTENCE.search(first)) or (
                is_after_gap and len(cells) == 1
            )
        # A note may run over a few cells, but does not fill the row.
        if filled > max(3, self._width / 2):
            return False
        return bool(FOOTNOTE.match(first) or first[-1] in ":：") and not has_figures(cells)

    def _is_statement(self, cells: list[object]) -> bool:
        """Return whether a row of few cells is a heading or a footnote: `0.55 kW`, `Valid until | 2025`."""
        filled = [cell for cell in cells if cell != ""]
        if len(filled) > 1 and self._is_a_split_sentence(filled):
            return True
        first = filled[0]
        if type(first) is not str:
            return False
        if len(filled) == 1:
            return self._is_lone_statement(cells)
        if _NO_DATA.search(first) or (self._lacks_names and CODE.fullmatch(first)):
            return self._is_statement_in_cells(cells, first, len(filled))
        return False

    def _is_a_split_sentence(self, filled: list[object]) -> bool:
        """Return whether a row that looks like an item with no figures is a sentence about the table.

        A numbered footnote looks so, and so does one that its commas cut into cells.
        """
        if has_figures(filled[1:]) or _PIECE_OF_A_CODE.search(cell_text(filled[0])[:_CODE_WITHIN]):
            return False
        about_the_table = layout_pattern("about_the_table")
        sentences = [cell for cell in filled if type(cell) is str and about_the_table.search(cell)]
        return any(states_something(sentence, self._headers) for sentence in sentences)

    def _is_lone_statement(self, cells: list[object]) -> bool:
        """Return whether a row's only cell is a heading, and not the one value of a row of data."""
        text = remark_text(cells)
        if self._lacks_names and stated_name(text, self._headers) is not None:
            return True
        is_in_a_column = cells[0] == "" and text[0].isdigit() and not self._misfits_its_column(cells, text)
        could_be_a_value = FIGURE.fullmatch(text) or is_in_a_column
        return not could_be_a_value and states_something(text, self._headers)

    def _misfits_its_column(self, cells: list[object], text: str) -> bool:
        """Return whether a row's only cell is another kind of quantity than its column holds.

        A heading such as `0.75 kW`, centred on the table, may stand in the column of torques.
        """
        above = [header for header, cell in zip(self._header_texts, cells, strict=False) if cell != ""]
        column = column_of(above[0], self._headers) if above else None
        if column is None or not column.dimension:
            return False
        values, rest = stated_values(text, self._headers)
        if rest or not values:
            return False
        return all(value.column.dimension != column.dimension for value in values)

    def _is_statement_in_cells(self, cells: list[object], first: str, filled: int) -> bool:
        """Return whether a row's cells, read as one sentence, only state values: `n1 | 1400 rpm`."""
        text = remark_text(cells)
        if self._headers.has_money and only_money(text):
            return True
        values, rest = stated_values(text, self._headers)
        is_all_understood = not rest or (self._lacks_names and stated_name(text, self._headers))
        begins_with_a_figure = cells[0] != "" and first[0].isdigit()
        is_labelled = re.search("[=:：]", text) or self._headers.match(first) or begins_with_a_figure
        # Each value may take a cell for its name and one for its figure, and the model one more.
        most_cells = 2 * len(values) + (1 if self._lacks_names else 0)
        return bool(values and is_labelled and is_all_understood) and filled <= most_cells
