"""Looks through an XLSX file for what calamine does not report, before calamine is let at it.

calamine gives error cells and uncalculated formulas as empty, drops formats and fonts, and allocates a
sheet's whole bounding box. Patterns only locate such cells, at a fraction of the cost of parsing every cell;
`xlsx_styles` parses what they mean.
"""

import html
import re
from dataclasses import dataclass, field
from functools import cache
from xml.etree import ElementTree

from drivesel.core.text import tr
from drivesel.tabular import limits
from drivesel.tabular.model import FileCell, column_letter
from drivesel.tabular.sources.sheets import (
    EXCEL_COLUMNS,
    EXCEL_ROWS,
    UNCALCULATED,
    error_cell,
    printed_margin,
)
from drivesel.tabular.sources.xlsx_package import Package, too_large_unpacked
from drivesel.tabular.sources.xlsx_styles import CellStyle, read_rich_text, read_styles

# The opening tag of a cell that is not empty, as Excel writes it: `<c r="B7" s="3">`.
_VALUED_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"[^<>]*+(?<!/)>')
# The same as any program writes it, such as `<c>` or `<c s="3" r="B7">`.
_ANY_VALUED_CELL = re.compile(rb"<c(?:\s[^<>]*+)?(?<!/)>")
# `<c r="B7" t="e"><f>1/0</f><v>#DIV/0!`: the reference and the error's code.
_ERROR = re.compile(rb'<c r="(\w+)"[^<>]* t="e"[^<>]*>(?:<f[^<>]*>(?:[^<]*</f>)?)?(?:<v>([^<]{0,20}))?')
# `<c r="B7" s="3"><f>A7*2</f><v>12.5`: the reference, the other attributes and the stored result.
_FORMULA = re.compile(rb'<c r="(\w+)"([^<>]*+)>\s*<f[^<>]*+>(?:[^<]*+</f>)?\s*(?:<v>([^<]*+))?')
# ` t="s"><v>12<`: the index of a shared string.
_SHARED_STRING = re.compile(rb' t="s"[^<>]*>\s*<v>([0-9]{1,9})<')
# A cell of text: the reference, the other attributes, and a shared string's index or else the text's XML.
_TEXT_CELL = re.compile(
    rb'<c r="(\w+)"([^<>]* t="(?:s|inlineStr)"[^<>]*)>\s*(?:<v>([0-9]{1,9})<|<is>(.*?)</is>)', re.S
)
# `<oddFooter>&amp;CPrices in USD`: the text of a page's head or foot.
_MARGIN = re.compile(rb"<(?:odd|even|first)(?:Header|Footer)[^<>/]*>([^<]+)")
# `<row r="7" hidden="1"`: the row's number.
_HIDDEN_ROW = re.compile(rb'<row r="([0-9]{1,7})"[^<>]* hidden="(?:1|true)"')
# The opening tag of a row or a cell: its name and its attributes.
_TAG = re.compile(rb"<(row|c)(?=[\s/>])([^<>]*+)>")

# A shared string with more bytes than this counts towards the file's size each time it is used.
_LONG_STRING_BYTES = 200
# With fewer styles than this, a pattern that lists them is quicker than a look-up for every styled cell.
_FEW_STYLES = 50


@dataclass
class Survey:
    """Holds one sheet's extent and unusual cells, by row and column counted from 0."""

    rows: int = 0
    columns: int = 0
    # Cells to take in place of calamine's: errors, uncalculated formulas and rich text.
    replaced: dict[tuple[int, int], FileCell] = field(default_factory=dict)
    # The row, column and style of each cell that has a number format or a struck font.
    styled: list[tuple[int, int, CellStyle]] = field(default_factory=list)
    # The formulas whose results have decimals.
    formulas: set[tuple[int, int]] = field(default_factory=set)
    # These three are as `FileSheet` has them, with rows counted from 1.
    hidden_rows: list[int] = field(default_factory=list)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    margins: list[str] = field(default_factory=list)


@cache
def _column_index(letters: bytes) -> int:
    """Return 0 for `A`, and 27 for `AB`."""
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


def _position(reference: bytes) -> tuple[int, int]:
    """Return the row and column of a reference, counted from 0: `B7` is (6, 1)."""
    letters = reference.rstrip(b"0123456789")
    return int(reference[len(letters) :]) - 1, _column_index(letters)


def _words(element: ElementTree.Element) -> str:
    return "".join(text.text or "" for text in element.iterfind(".//{*}t"))


def _is_set(element: ElementTree.Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


class Surveyor:
    """Knows what all the sheets of one workbook share, and surveys each of them."""

    def __init__(self, package: Package) -> None:
        self._package = package
        workbook = package.tree(package.workbook)
        targets = {link.id: link.part for link in package.workbook_links}
        self._parts = {
            sheet.get("name"): targets[value]
            for sheet in workbook.iterfind("{*}sheets/{*}sheet")
            for attribute, value in sheet.items()
            if attribute.endswith("}id") and value in targets
        }
        # Programs that cannot calculate store 0 for every formula and ask Excel to do it.
        self._is_stale = any(_is_set(tag, "fullCalcOnLoad") for tag in workbook.iterfind("{*}calcPr"))
        self.dates_from_1904 = any(_is_set(tag, "date1904") for tag in workbook.iterfind("{*}workbookPr"))
        styles = package.shared_part("styles")
        self._styles = read_styles(package.tree(styles)) if styles else {}
        self._has_struck_style = any(style.struck for style in self._styles.values())
        # The XML of the shared strings that may have struck or raised runs, by index.
        self._rich_strings: dict[int, bytes] = {}
        strings = package.shared_part("sharedStrings")
        self._long_string_sizes = self._scan_shared_strings(strings) if strings else {}
        self._text_bytes = 0

    def _scan_shared_strings(self, part: str) -> dict[int, int]:
        """Note the shared strings with rich text, and return the size of each long one, by index.

        A shared string is copied into every cell that uses it, so a long one counts each time.
        """
        lengths = {}
        count = 0
        for chunk in self._package.chunks(part, b"si>"):
            for index, item in enumerate(chunk.split(b"</si>"), count):
                if len(item) > _LONG_STRING_BYTES:
                    lengths[index] = len(item)
                if b"<r>" in item and (
                    self._has_struck_style or b"<strike" in item or b"superscript" in item
                ):
                    self._rich_strings[index] = item[item.index(b"<r>") :]
            count += chunk.count(b"</si>")
            if count > limits.MAX_CELLS:
                raise limits.too_large(tr("cells"), limits.MAX_CELLS)
        return lengths

    def survey(self, sheet: str) -> Survey:
        """Survey the sheet with this name, and refuse one that is over the limits."""
        survey = Survey()
        references = _ReferenceWriter()
        style_indexes = b"|".join(self._styles) if len(self._styles) < _FEW_STYLES else b"[0-9]+"
        styled_cell = re.compile(rb'<c r="([A-Z]+)([0-9]+)"[^<>]*? s="(%s)"[^<>]*+(?<!/)>' % style_indexes)
        cell_count = 0
        for chunk in self._package.chunks(self._parts[sheet], b"row>"):
            cells = _VALUED_CELL.findall(chunk)
            if len(cells) != len(_ANY_VALUED_CELL.findall(chunk)):
                # Some cell is not written as Excel writes it, and the other patterns would miss it.
                chunk = _TAG.sub(references.complete, chunk)
                cells = _VALUED_CELL.findall(chunk)
            for margin in _MARGIN.findall(chunk):
                survey.margins.append(printed_margin(html.unescape(margin.decode(errors="replace"))))
            if not cells:
                continue
            letters, numbers = zip(*cells, strict=True)
            references.row = int(numbers[-1])
            survey.rows = max(survey.rows, *map(int, set(numbers)))
            survey.columns = max(survey.columns, 1 + max(map(_column_index, set(letters))))
            cell_count += len(cells)
            if cell_count > limits.MAX_CELLS:
                raise limits.too_large(tr("cells"), limits.MAX_CELLS, sheet)
            if style_indexes:
                survey.styled += [
                    (int(row) - 1, _column_index(column), self._styles[style])
                    for column, row, style in styled_cell.findall(chunk)
                    if style in self._styles
                ]
            self._find_unusual(chunk, survey)
            if self._rich_strings or b"<r>" in chunk:
                self._find_rich_text(chunk, survey)
        self._find_comments_and_boxes(self._parts[sheet], survey)
        return survey

    def _find_rich_text(self, chunk: bytes, survey: Survey) -> None:
        for reference, attributes, index, inline in _TEXT_CELL.findall(chunk):
            runs = self._rich_strings.get(int(index), b"") if index else inline
            if b"<r>" in runs:
                style_index = re.search(rb' s="([0-9]+)"', attributes)
                style = self._styles.get(style_index[1] if style_index else b"0", CellStyle())
                survey.replaced[_position(reference)] = read_rich_text(runs, style.struck)

    def _find_comments_and_boxes(self, part: str, survey: Survey) -> None:
        for link in self._package.links(part):
            if link.kind in ("comments", "drawing"):
                tree = self._package.tree(link.part)
                for comment in tree.iterfind(".//{*}comment"):
                    row, column = _position(comment.get("ref", "A1").partition(":")[0].encode())
                    survey.comments[row + 1, column] = _words(comment)
                survey.margins += map(_words, tree.iterfind(".//{*}txBody/{*}p"))

    def _find_unusual(self, chunk: bytes, survey: Survey) -> None:
        """Note a chunk's formulas, errors and hidden rows, and count the long strings that it uses."""
        if b"<f" in chunk:
            for reference, attributes, value in _FORMULA.findall(chunk):
                # Only a formula that gives text may rightly have an empty result.
                if (value == b"0" and self._is_stale) or (not value and b't="str"' not in attributes):
                    survey.replaced[_position(reference)] = UNCALCULATED
                elif b"." in value:
                    survey.formulas.add(_position(reference))
        if b't="e"' in chunk:
            for reference, code in _ERROR.findall(chunk):
                survey.replaced[_position(reference)] = error_cell(code.decode("ascii", "replace") or "#N/A")
        if b"hidden=" in chunk:
            survey.hidden_rows += map(int, _HIDDEN_ROW.findall(chunk))
        if self._long_string_sizes:
            indexes = map(int, _SHARED_STRING.findall(chunk))
            self._text_bytes += sum(self._long_string_sizes.get(index, 0) for index in indexes)
            if self._text_bytes > limits.MAX_UNPACKED_BYTES:
                raise too_large_unpacked()


class _ReferenceWriter:
    """Rewrites tags as Excel writes them: some programs leave out a cell's place, or put it last."""

    # The last row seen, counted from 1, and the last column seen in it, counted from 0.
    row = 0
    column = -1

    def complete(self, tag: re.Match[bytes]) -> bytes:
        """Return the tag of a row or a cell with its reference as the first attribute."""
        name, attributes = tag.groups()
        attributes = attributes.replace(b"'", b'"')
        reference = re.search(rb'\sr\s*=\s*"(\w+)"', attributes)
        if reference:
            attributes = attributes.replace(reference[0], b"")
        if name == b"row":
            self.row = int(reference[1]) if reference else self.row + 1
            self.column = -1
            return b'<row r="%d"%s>' % (self.row, attributes)
        row, self.column = _position(reference[1].upper()) if reference else (self.row - 1, self.column + 1)
        if not (0 <= self.column < EXCEL_COLUMNS and 0 <= row < EXCEL_ROWS):
            raise ValueError("a cell lies outside the sheet")
        return b'<c r="%s%d"%s>' % (column_letter(self.column).encode(), row + 1, attributes)
