"""Reads text with commas, semicolons, tabs or bars between the cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.tabular import limits
from drivesel.tabular.model import FileCell
from drivesel.tabular.sources.sheets import EXCEL_COLUMNS, EXCEL_ROWS, FileSheet

_DELIMITERS = "\t;,|"
# Excel's first line that names the delimiter: `sep=;`.
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.I)
# The apostrophe that `writing` puts before text that a spreadsheet would run, as in `'=1+1`, and Excel's way
# to keep leading zeros, `="007"`.
_GUARDED = re.compile(r"""'('*[=+\-@＝＋－＠].*)|="([^"]*)\"""", re.S)
# One line with its ending, of any platform.
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+")
# Spaces of every kind, the invisible ones included.
_PADDING = " \t\r\n\xa0\u3000\u200b\ufeff\u202f\u2009"
# The delimiter is chosen from the top of the file.
_SAMPLE_CHARACTERS = 65536
_SAMPLE_ROWS = 60


class _DelimiterFit(NamedTuple):
    """Ranks a possible delimiter, field by field. The greater is the likelier."""

    known_headers: int
    rows_of_one_width: int


def read_delimited(text: str, count_headers: Callable[[Sequence[str]], int]) -> FileSheet:
    """Read delimited text. `count_headers` counts a row's known headers, which shows the delimiter."""
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter = declared[1]
        text = text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(sample, candidate, count_headers))
    _refuse_wide_lines(text, delimiter)
    may_have_guards = "'" in text or '="' in text
    sheet = FileSheet(name=None, rows=[], delimiter=delimiter)
    budget = limits.Budget()
    number = 0
    try:
        for number, texts in enumerate(_split(text, delimiter, strict=True), 1):
            # Blank lines cost time, so they have a looser limit. Excel may write a whole sheet of them.
            if number > 4 * limits.MAX_ROWS + EXCEL_ROWS:
                raise limits.too_large(tr("rows"), limits.MAX_ROWS)
            cells: list[FileCell] = [text.strip(_PADDING) for text in texts]
            if any(cells):
                while len(cells) > limits.MAX_COLUMNS and not cells[-1]:
                    cells.pop()
                budget.spend(1, len(cells))
                if may_have_guards:
                    cells = [_unguarded(str(cell)) for cell in cells]
                sheet.rows.append((number, cells))
    except csv.Error as error:
        message = tr('a quotation mark (") is out of place or never closed, or a cell is too long ({cause}).')
        raise InputError(message.format(cause=str(error)), row=number + 1) from None
    return sheet


def _split(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    """Yield each row's cells. With `strict`, a misplaced quotation mark raises `csv.Error`."""
    if delimiter in '"\r\n':
        raise csv.Error(f"sep={delimiter}")
    if '" ' in text:
        # Drop the spaces typed after a closing quotation mark, as in `"R47" ,24.99`.
        separator = re.escape(delimiter)
        quoted_cell = rf'(?:^|(?<={separator})) *"(?:[^"]|"")*+"'
        text = re.sub(rf"({quoted_cell}) *(?={separator}|\r|$)", r"\1", text, flags=re.M)
    # A StringIO would take four bytes for each character before the first row was counted.
    lines = (line[0] for line in _LINE.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)


def _fit(sample: str, delimiter: str, count_headers: Callable[[Sequence[str]], int]) -> _DelimiterFit:
    first_rows = islice(_split(sample, delimiter, strict=False), _SAMPLE_ROWS)
    rows = [cells for cells in first_rows if len(cells) > 1]
    widths = Counter(map(len, rows))
    return _DelimiterFit(
        known_headers=max((count_headers(cells[: limits.MAX_COLUMNS]) for cells in rows), default=0),
        rows_of_one_width=max(widths.values(), default=0),
    )


def _refuse_wide_lines(text: str, delimiter: str) -> None:
    """Refuse a huge line early: the csv module would build the whole row before its width was counted."""
    step = 2**20
    for start in range(0, len(text), step):
        part = text[start : start + step]
        if "\n" not in part and "\r" not in part and part.count(delimiter) > EXCEL_COLUMNS:
            raise limits.too_large(tr("columns"), limits.MAX_COLUMNS)


def _unguarded(cell: str) -> str:
    """Return a cell without the guard that `_GUARDED` describes: `'=1+1` is `=1+1`."""
    guarded = _GUARDED.fullmatch(cell) if cell[:1] in "'=" else None
    if guarded is None:
        return cell
    after_apostrophe, inside_quotes = guarded.groups()
    return after_apostrophe or inside_quotes
