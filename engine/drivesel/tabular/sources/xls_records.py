"""Reads what xlrd skips in an XLS file: formulas without results, page heads and feet, and text boxes."""

import struct
from collections.abc import Iterator

import xlrd
from xlrd.biffh import unpack_string, unpack_unicode_update_pos

from drivesel.tabular.sources.sheets import printed_margin

# Record types and fields, as [MS-XLS] names them.
_BOF = 0x809
_EOF = 0x0A
_FORMULA = 0x06
_UNCALCED = 0x5E
_RECALC_ID = 0x1C1
_HEADER = 0x14
_FOOTER = 0x15
_HEADER_FOOTER = 0x89C
_TXO = 0x1B6
_CONTINUE = 0x3C
_CALCULATE_ON_LOAD = 0x03
# The first version of the format whose texts are Unicode.
_BIFF8 = 80
# A record begins with its type and the size of its data, in two bytes each.
_RECORD_HEAD = 4
# A formula's result is no number if it ends in these bytes. Its first byte then gives its type.
_NOT_A_NUMBER = b"\xff\xff"
_EMPTY_TEXT = 3
# Offsets within a record's data.
_TXO_TEXT_LENGTH = 10
_HEADER_FOOTER_LENGTHS = 30
_HEADER_FOOTER_TEXTS = 38


def _records(stream: bytes, start: int) -> Iterator[tuple[int, int, int]]:
    """Yield the type of each record in one part of the file, and where its data starts and ends."""
    depth = 0
    while start + _RECORD_HEAD <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
        if depth <= 0:
            return
        data_start = start + _RECORD_HEAD
        start = data_start + size
        yield kind, data_start, start


def formulas_with_results(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> dict[tuple[int, int], bool]:
    """Return whether each formula has a result, by row and column. xlrd gives only the stored value.

    Programs that cannot calculate store an empty text for every formula, or zero and a request to calculate.
    """
    has_result = {}
    empty_results = []
    is_stale = False
    for kind, start, _ in _records(book.mem, book._sh_abs_posn[sheet.number]):
        if kind == _UNCALCED:
            is_stale = True
        elif kind == _FORMULA:
            row, column, _, result, flags = struct.unpack_from("<HHH8sH", book.mem, start)
            if result[0] == _EMPTY_TEXT and result.endswith(_NOT_A_NUMBER):
                empty_results.append((row, column))
            else:
                is_zero = not any(result)
                asks_to_calculate = is_stale or flags & _CALCULATE_ON_LOAD
                has_result[row, column] = not (is_zero and asks_to_calculate)
    book_records = _records(book.mem, book.base)
    # An empty text is a true result only if something shows that the book was calculated.
    was_calculated = any(has_result.values()) or any(kind == _RECALC_ID for kind, _, _ in book_records)
    return has_result | dict.fromkeys(empty_results, was_calculated)


def read_margins(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> list[str]:
    """Return the printed page's heads and feet, and the lines of the sheet's text boxes."""
    margins = []
    # A cell's comment is stored as a text box too, and speaks of that cell alone.
    comments = {note.text for note in sheet.cell_note_map.values()}
    box_length = 0
    for kind, start, end in _records(book.mem, book._sh_abs_posn[sheet.number]):
        if kind in (_HEADER, _FOOTER) and end > start:
            margins.append(printed_margin(_margin_text(book, book.mem[start:end])))
        elif kind == _HEADER_FOOTER:
            margins += map(printed_margin, _margins_of_other_pages(book.mem[start:end]))
        elif kind == _CONTINUE and box_length:
            encoding = "utf-16-le" if book.mem[start] & 1 else "latin-1"
            text = book.mem[start + 1 : end].decode(encoding, "replace")[:box_length]
            if text not in comments:
                margins += text.splitlines()
        # A text box's record gives the length of its text, and the next record holds that text.
        box_length = struct.unpack_from("<H", book.mem, start + _TXO_TEXT_LENGTH)[0] if kind == _TXO else 0
    return margins


def _margin_text(book: xlrd.Book, record: bytes) -> str:
    if book.biff_version < _BIFF8:
        return unpack_string(record, 0, book.encoding, lenlen=1)
    return unpack_unicode_update_pos(record, 0, lenlen=2)[0]


def _margins_of_other_pages(record: bytes) -> Iterator[str]:
    """Yield the head and foot of even pages and of the first page, where they differ from the others'."""
    position = _HEADER_FOOTER_TEXTS
    if len(record) <= position:
        return
    for length in struct.unpack_from("<4H", record, _HEADER_FOOTER_LENGTHS):
        if length:
            text, position = unpack_unicode_update_pos(record, position, lenlen=2)
            yield text
