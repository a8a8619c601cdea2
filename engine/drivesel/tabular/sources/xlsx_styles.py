"""Reads the number formats and fonts of an XLSX file, as far as they change what a cell means."""

from typing import NamedTuple
from xml.etree import ElementTree

from drivesel.tabular.sources.number_formats import GENERAL
from drivesel.tabular.sources.rich_text import TextRun, from_runs
from drivesel.tabular.sources.sheets import Struck

DATE = "yyyy-mm-dd"
# ECMA-376 part 1, 18.8.30. The currency sign of 5 to 8, 42 and 44 is the reader's own, so it says nothing.
_BUILT_IN_FORMAT_IDS = {
    "0": (1, 3, 5, 6, 37, 38, 41, 42),
    "0.00": (2, 4, 7, 8, 39, 40, 43, 44),
    "0%": (9,),
    "0.00%": (10,),
    "# ?/?": (12,),
    "# ??/??": (13,),
    # The East Asian dates, which calamine takes for numbers.
    DATE: (*range(27, 37), *range(50, 59)),
}


class CellStyle(NamedTuple):
    """Holds a cell's number format, and whether its font is struck through."""

    code: str = GENERAL
    struck: bool = False


def _is_struck(font: ElementTree.Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))


def read_styles(stylesheet: ElementTree.Element) -> dict[bytes, CellStyle]:
    """Return the styles that are not the plain one, by the index that a cell's `s` attribute gives."""
    code_by_id: dict[str | None, str] = {
        str(format_id): code for code, format_ids in _BUILT_IN_FORMAT_IDS.items() for format_id in format_ids
    }
    for custom in stylesheet.iterfind("{*}numFmts/{*}numFmt"):
        code_by_id[custom.get("numFmtId")] = custom.get("formatCode", "")
    fonts = stylesheet.iterfind("{*}fonts/{*}font")
    struck_font_ids = {str(index) for index, font in enumerate(fonts) if _is_struck(font)}
    styles = {}
    for index, element in enumerate(stylesheet.iterfind("{*}cellXfs/{*}xf")):
        code = code_by_id.get(element.get("numFmtId")) or GENERAL
        style = CellStyle(code, struck=element.get("fontId") in struck_font_ids)
        if style != CellStyle():
            styles[b"%d" % index] = style
    return styles


def read_rich_text(runs: bytes, cell_is_struck: bool) -> str | Struck:
    """Return the text of some `<r>` elements. A run with no font of its own has the cell's."""

    def read(run: ElementTree.Element) -> TextRun:
        text = run.findtext("t", "")
        font = run.find("rPr")
        if font is None:
            return TextRun(text, cell_is_struck)
        return TextRun(text, _is_struck(font), font.find("vertAlign[@val='superscript']") is not None)

    return from_runs(map(read, ElementTree.fromstring(b"<si>%s</si>" % runs).iterfind("r")))
