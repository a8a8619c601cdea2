"""Reads the HTML tables that many business systems save under the name `.xls`."""

import re
from html.parser import HTMLParser
from typing import NamedTuple

from drivesel.tabular import limits
from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.rich_text import TextRun, from_runs
from drivesel.tabular.sources.sheets import CellExtent, FileSheet, from_grid

# A CSS class that strikes its text through: `.xl65 { text-decoration: line-through }`.
_STRUCK_CLASS = re.compile(r"\.([\w-]{1,40})\s*\{[^{}]{0,1000}line-through")
# Elements that are never closed would otherwise pile up, and slow every cell.
_MOST_OPEN_ELEMENTS = 20
# Enough digits for a span over a whole sheet.
_SPAN_DIGITS = 7


class _OpenElement(NamedTuple):
    """Holds an element that is not yet closed, and what it does to the text inside it."""

    tag: str
    strikes: bool
    raises: bool


def _span(attribute: str | None) -> int:
    """Return the number in a `rowspan` or `colspan`, or 1 if it holds none."""
    if attribute and attribute.isdecimal():
        return max(int(attribute[:_SPAN_DIGITS]), 1)
    return 1


class _TableParser(HTMLParser):
    """Collects all the rows of a page into one grid, as Excel does when it opens the page."""

    def __init__(self, struck_classes: set[str]) -> None:
        super().__init__()
        self.grid: list[list[FileCell]] = []
        self.merges: list[CellExtent] = []
        self.budget = limits.Budget()
        # The text of the open cell so far; None between cells.
        self.runs: list[TextRun] | None = None
        self.struck_classes = struck_classes
        self.open_elements: list[_OpenElement] = []
        # Whether the parser is inside `<style>` or `<script>`.
        self.is_in_code = False
        # Headings, captions and paragraphs.
        self.outside_texts: list[str] = []
        # The column of the open cell.
        self.column = 0
        # For each column, the last row that a cell above spans.
        self.spanned_to: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self.end_cell()
        self.is_in_code = tag in ("style", "script")
        if tag not in ("br", "img", "meta", "col", "hr"):
            self.open_element(tag, dict(attrs))
        if tag == "tr":
            self.budget.spend(1, len(self.grid[-1]) if self.grid else 0)
            self.grid.append([])
        elif tag in ("td", "th") and self.grid:
            self.start_cell(dict(attrs))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def open_element(self, tag: str, attributes: dict[str, str | None]) -> None:
        # End tags are optional, so a new row closes everything, and a new cell all but its row.
        if tag == "tr":
            self.open_elements = []
        elif tag in ("td", "th"):
            self.open_elements = [element for element in self.open_elements if element.tag == "tr"]
        style = attributes.get("style") or ""
        classes = (attributes.get("class") or "").split()
        strikes = (
            tag in ("s", "strike", "del")
            or "line-through" in style
            or not self.struck_classes.isdisjoint(classes)
        )
        raises = tag == "sup" or "super" in style
        del self.open_elements[_MOST_OPEN_ELEMENTS:]
        self.open_elements.append(_OpenElement(tag, strikes, raises))

    def close_element(self, tag: str) -> None:
        """Close the innermost open element with this tag, and all that are open inside it."""
        for index in reversed(range(len(self.open_elements))):
            if self.open_elements[index].tag == tag:
                del self.open_elements[index:]
                return

    def start_cell(self, attributes: dict[str, str | None]) -> None:
        row = len(self.grid) - 1
        cells = self.grid[-1]
        while self.spanned_to.get(len(cells), -1) >= row:
            cells.append("")
        down = _span(attributes.get("rowspan"))
        across = _span(attributes.get("colspan"))
        self.column = len(cells)
        self.runs = []
        # This adds no row. It only refuses a span that is too wide, before its cells are made.
        self.budget.spend(0, self.column + across)
        cells += [""] * across
        if down > 1 or across > 1:
            bottom = row + down - 1
            self.merges.append(CellExtent(row, self.column, bottom, len(cells) - 1))
            self.spanned_to |= dict.fromkeys(range(self.column, len(cells)), bottom)

    def end_cell(self) -> None:
        if self.runs is not None:
            cell = from_runs(self.runs)
            self.grid[-1][self.column] = " ".join(cell.split()) if type(cell) is str else cell
        self.runs = None

    def handle_endtag(self, tag: str) -> None:
        self.is_in_code = False
        self.close_element(tag)
        if tag in ("td", "th", "tr", "table"):
            self.end_cell()
        if tag == "table":
            self.spanned_to.clear()

    def handle_data(self, data: str) -> None:
        if self.runs is not None:
            struck = any(element.strikes for element in self.open_elements)
            raised = any(element.raises for element in self.open_elements)
            self.runs.append(TextRun(data, struck, raised))
        elif data.strip() and not self.is_in_code:
            self.outside_texts.append(" ".join(data.split()))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Skip Excel's `<![if ...]>` as a comment. The standard parser raises on an unknown keyword."""
        return self.parse_bogus_comment(i)


def read_html(text: str) -> FileSheet:
    """Return all the tables of a page as one sheet, with the text around them as its margins."""
    struck_classes = _STRUCK_CLASS.findall(text) if "line-through" in text else []
    parser = _TableParser(set(struck_classes))
    parser.feed(text)
    parser.end_cell()
    width = max(map(len, parser.grid), default=0)
    limits.Budget().spend(len(parser.grid), width)
    grid = [cells + [""] * (width - len(cells)) for cells in parser.grid]
    sheet = from_grid(name=None, grid=grid, merges=parser.merges, has_struck=True)
    sheet.margins = parser.outside_texts
    return sheet
