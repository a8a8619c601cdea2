"""Works out which rows each title, block heading and footnote of a sheet stands over."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from drivesel.tabular.layout.blocks import FOOTNOTE, Block
from drivesel.tabular.phrases.statements import footnote_mark, split_header_mark, split_mark


class RemarkRow(NamedTuple):
    """Holds a remark's text and its row's number. Text such as a sheet's name stands in no row."""

    row: int | None
    text: str


@dataclass
class RowStretch:
    """Holds one section, which is a run of rows with no remark between them, and the remarks around it."""

    first_row: int
    headings: list[RemarkRow] = field(default_factory=list)
    footnotes: list[RemarkRow] = field(default_factory=list)
    # It starts at a row that holds one word, which may be a heading or an item with no figures.
    after_a_lone_word: bool = False


class Remarks:
    """Sorts the remarks of one list on a sheet by the rows that they stand over."""

    def __init__(
        self, blocks: Sequence[Block], sheet_name: str | None = None, asides: Sequence[str] = ()
    ) -> None:
        self.blocks = blocks
        self.sheet_name = [RemarkRow(None, sheet_name.replace("_", " "))] if sheet_name else []
        # The sheet's name and margins, cover sheets and the file's name.
        self.asides = self.sheet_name + [RemarkRow(None, text) for text in asides]
        # The titles and closing remarks of the other sheets.
        self.elsewhere: list[RemarkRow] = []
        # Footnotes by their mark. Each stands over the cells that have that mark.
        self.marked: dict[str, list[RemarkRow]] = defaultdict(list)
        # What stands above the first row, and below the last. Both stand over the whole sheet.
        self.titles: list[RemarkRow] = []
        self.closing: list[RemarkRow] = []
        self.sections = [RowStretch(0)]
        remarks = [RemarkRow(row, text) for block in blocks for row, text in block.remarks]
        if remarks:
            unmarked = self._set_marked_apart(remarks)
            self._place(unmarked, [number for block in blocks for number, _ in block.lines])
        self._starts = [section.first_row for section in self.sections]

    def _marks_in_use(self) -> set[str]:
        """Return the footnote marks that some cell or header has."""
        marks = set()
        for block in self.blocks:
            cells = {cell for _, line in block.lines for cell in line if type(cell) is str}
            marks |= {split_mark(cell)[1] for cell in cells}
            marks |= {split_header_mark(header)[1] for header in block.headers}
        return marks - {""}

    def _set_marked_apart(self, remarks: list[RemarkRow]) -> list[RemarkRow]:
        """Put the marked footnotes in `marked`, and return the other remarks.

        A footnote whose mark no cell has is for the whole table.
        """
        has_marks = any(footnote_mark(remark.text)[0] for remark in remarks)
        in_use = self._marks_in_use() if has_marks else set()
        unmarked = []
        for remark in remarks:
            mark, words = footnote_mark(remark.text)
            if mark in in_use:
                self.marked[mark].append(RemarkRow(remark.row, words))
            else:
                unmarked.append(remark)
        return unmarked

    def _rows_of_a_lone_word(self) -> Iterator[int]:
        """Yield the numbers of the rows that hold nothing but words in their first cell."""
        for block in self.blocks:
            for number, cells in block.lines:
                is_alone = cells.count("") == len(cells) - 1 and len(block.headers) > 1
                if is_alone and re.fullmatch(r"\D+", str(cells[0])):
                    yield number

    def _place(self, remarks: list[RemarkRow], data_rows: list[int]) -> None:
        """Sort remarks into titles and closing remarks, and the headings and footnotes of sections."""
        sections = {0: self.sections[0]}
        sections |= {
            number: RowStretch(number, after_a_lone_word=True) for number in self._rows_of_a_lone_word()
        }
        footnotes = []
        for remark in remarks:
            next_place = bisect_right(data_rows, remark.row or 0)
            if next_place == 0:
                self.titles.append(remark)
            elif next_place == len(data_rows):
                self.closing.append(remark)
            else:
                start = data_rows[next_place]
                section = sections.setdefault(start, RowStretch(start))
                if FOOTNOTE.match(remark.text):
                    footnotes.append((start, remark))
                else:
                    section.headings.append(remark)
        starts = sorted(sections)
        self.sections = [sections[start] for start in starts]
        # A footnote belongs to the section before the one that it starts.
        for start, remark in footnotes:
            self.sections[bisect_left(starts, start) - 1].footnotes.append(remark)

    def marked_in_header(self, header: str) -> list[RemarkRow]:
        """Return the footnotes whose mark a header has."""
        return self.marked.get(split_header_mark(header)[1], [])

    def name_of(self, index: int) -> str:
        """Return what tells one section from another: its headings, or failing those its index."""
        return " ".join(heading.text for heading in self.sections[index].headings) or str(index)

    def section_of(self, row: int) -> int:
        """Return the index of the section that holds the row with this number."""
        return bisect_right(self._starts, row) - 1
