"""Defines one table of a page, as cells that remember where they were printed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from drivesel.tabular.sources.pdf.text import PageSpan, is_data

# A unit in brackets, perhaps after a symbol, or one word with a small first letter: `M2 [Nm]`, `speed`.
_LAST_LINE_OF_A_HEADER = re.compile(r"(?:[^\W\d]\w{0,4} ?)?[(\[（][^=]{1,10}[)\]）]|[a-zà-ÿа-я]+")


class Cell(NamedTuple):
    """Holds a text and the rows and columns that it covers, counted from 0 and with both ends included."""

    text: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_merged_across(self) -> bool:
        return self.left != self.right

    @property
    def is_merged_down(self) -> bool:
        return self.top != self.bottom

    @property
    def is_merged(self) -> bool:
        return self.is_merged_across or self.is_merged_down

    def moved(self, down: int = 0, across: int = 0) -> "Cell":
        return Cell(self.text, self.top + down, self.left + across, self.bottom + down, self.right + across)


@dataclass(frozen=True)
class Grid:
    """Holds a table's cells. `rows` and `columns` say where on the page each of them starts and ends."""

    cells: list[Cell]
    rows: list[PageSpan]
    columns: list[PageSpan]

    @cached_property
    def texts(self) -> list[list[str]]:
        """Return the table row by row. A merged cell's text is in its first row and column alone."""
        texts = [[""] * len(self.columns) for _ in self.rows]
        for cell in self.cells:
            texts[cell.top][cell.left] = cell.text
        return texts

    @cached_property
    def data_rows(self) -> list[int]:
        """Return the indexes of the rows of figures."""
        return [index for index, texts in enumerate(self.texts) if is_data([text for text in texts if text])]

    @cached_property
    def header_rows(self) -> int:
        """Count the header's rows: all above the figures, but for a heading of the first block."""
        first = self.data_rows[0] if self.data_rows else len(self.rows)
        headers = [index for index in range(first) if _is_part_of_a_header(self.texts[index])]
        return headers[-1] + 1 if headers else 0

    @cached_property
    def groups(self) -> list[range]:
        """Return the runs of columns whose headers repeat as far as the last, as they do for each frame.

        Each run is one group: `i | n2 | M2 | n2 | M2` has two. The columns before the first label the rows.
        """
        for texts in reversed(self.texts[: self.header_rows]):
            if groups := _repeats(["".join(text.split()) for text in texts]):
                return groups
        return []

    @property
    def top(self) -> float:
        return self.rows[0].start

    def nearest_row(self, height: float) -> int:
        """Return the index of the row that starts nearest to this place down the page."""
        return min(range(len(self.rows)), key=lambda row: abs(self.rows[row].start - height))

    def with_cells_replaced(self, new_by_old: Mapping[Cell, Cell]) -> "Grid":
        return replace(self, cells=[new_by_old.get(cell, cell) for cell in self.cells])

    def with_row(self, index: int, cells: list[Cell]) -> "Grid":
        """Return the grid with a new row, which has no height, before the row of this index."""
        shifted = []
        for cell in self.cells:
            if cell.top >= index:
                shifted.append(cell.moved(down=1))
            elif cell.bottom >= index:
                shifted.append(cell._replace(bottom=cell.bottom + 1))
            else:
                shifted.append(cell)
        place = self.rows[index].start
        added = [cell._replace(top=index, bottom=index) for cell in cells]
        rows = [*self.rows[:index], PageSpan(place, place), *self.rows[index:]]
        return replace(self, cells=shifted + added, rows=rows)


def _is_part_of_a_header(texts: list[str]) -> bool:
    """Return whether a row has several texts, or the last line of a header that is taller than the rest."""
    filled = [text for text in texts if text]
    return len(filled) > 1 or any(map(_LAST_LINE_OF_A_HEADER.fullmatch, filled))


def _repeats(headers: list[str]) -> list[range]:
    """Return the runs of two or more headers that repeat, up to the last header.

    >>> _repeats(["i", "n2", "M2", "n2", "M2"])
    [range(1, 3), range(3, 5)]
    """
    for start in range(len(headers) - 3):
        rest = headers[start:]
        for period in range(2, len(rest) // 2 + 1):
            first = rest[:period]
            if all(first) and len(set(first)) > 1 and first * (len(rest) // period) == rest:
                return [range(left, left + period) for left in range(start, len(headers), period)]
    return []
