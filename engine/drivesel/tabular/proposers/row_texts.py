"""Answers the small questions that every proposer asks of a row's cells."""

import re
from collections.abc import Sequence

from drivesel.tabular.headers import Headers
from drivesel.tabular.model import Column
from drivesel.tabular.phrases.currency import has_an_amount
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.units import OTHER_SYSTEM, find_units
from drivesel.tabular.phrases.vocabulary import is_one_of, regex
from drivesel.tabular.sources.sheets import Struck
from drivesel.tabular.values.cells import cell_text
from drivesel.tabular.values.stated_values import speaks_of, stated_values

# A bare number in any notation: `1450`, `-0,75`, `1,450.5`.
FIGURE = re.compile(r"[-+]?[\d.,]*\d")
# How many rows of titles and notes may stand above a sheet's first header. It bounds the search.
MOST_TITLE_ROWS = 60


def column_of(header: str, headers: Headers) -> Column | None:
    """Return the column that a header names, or None if the header is unknown or ignored."""
    match = headers.match(header)
    return match.column if match else None


def first_filled(cells: Sequence[object]) -> object:
    """Return the first cell that is not empty. A sheet holds no blank rows, so there is one."""
    return next(cell for cell in cells if cell != "")


def has_figures(cells: Sequence[object]) -> bool:
    """Return whether any cell is a bare number, or anything else that is not text, such as a date."""
    for cell in cells:  # noqa: SIM110 - it runs on every row, and a generator takes twice as long
        if type(cell) is not str or FIGURE.fullmatch(cell):
            return True
    return False


def texts_of(cells: Sequence[object]) -> list[str]:
    """Return each cell as one line of text."""
    return [" ".join(cell_text(cell).split()) for cell in cells]


def remark_text(cells: Sequence[object]) -> str:
    """Return a row as one sentence. Cells that each have a label of their own become separate clauses."""
    not_struck = [cell for cell in cells if type(cell) is not Struck]
    text = ""
    for part in dict.fromkeys(filter(None, texts_of(not_struck))):
        if not text:
            text = part
        elif text[-1].isdigit() and re.match(r"\d{1,3}(?![\d.])", part):
            # A comma in `1,750` or `0,75` may have split an unquoted title.
            text += f",{part}"
        elif re.search("[:：=]", part):
            text += f"; {part}"
        else:
            text += f" {part}"
    return text


def is_letterhead(cells: Sequence[object]) -> bool:
    """Return whether a price list's row is such as `Account | 000123` or `Example Ltd | Tel. 555 0100`."""
    label_alone = r"{label}[.:：\s]*"  # `Account:`
    contact = r"{label}{end}[.:：\s]*[+(\d]|www\.|\S+@\S+\."  # `Tel. 555 0100`, or a web or mail address
    first = first_filled(cells)
    if type(first) is str and regex(label_alone).fullmatch(first):
        return True
    if has_figures(cells):
        return False
    texts = texts_of(cells)
    if any(has_an_amount(text) or is_one_of("on_request", text) for text in texts):
        return False
    return any(regex(contact).match(text) for text in texts)


def states_something(text: str, headers: Headers) -> bool:
    """Return whether some words give a value, a unit or a term of a price."""
    if stated_values(text, headers)[0] or OTHER_SYSTEM.search(text):
        return True
    if headers.has_money and read_money(text)[0]:
        return True
    bare_columns = [column for column in headers.columns if column.bare_heading]
    if text[:1].isdigit() and any(speaks_of(text, column) for column in bare_columns):
        return True
    return any(not mention.is_amount for mention in find_units(text))
