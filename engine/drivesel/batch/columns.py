"""Declares the columns that an enquiry sheet may have, and writes an empty sheet that has them."""

import re
from collections.abc import Sequence
from functools import cache

from drivesel.core.fields import Field, Number
from drivesel.core.schema import refuse_unknown
from drivesel.core.text import tr
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.enquiries import enquiry_words
from drivesel.tabular import Column, Heading
from drivesel.tabular.headers import folded
from drivesel.tabular.writing import OutputSheet, write_xlsx

QUANTITY = Number("quantity", tr("Quantity"), "number", minimum=1, maximum=10**6, whole=True)
REMARK = "remark"
# A cell of these columns may hold a range, which gives the keys that end in _min and _max.
RANGE_KEYS = ("speed", "line_speed")


@cache
def enquiry_columns() -> tuple[Column, ...]:
    """Return a column for each duty key, followed by the quantity and the remark."""
    words = enquiry_words()
    refuse_unknown(words.headers, [*duty_keys(), QUANTITY.key])
    quantity = Column(
        QUANTITY.key,
        "integer",
        words.headers[QUANTITY.key],
        minimum=QUANTITY.minimum,
        maximum=QUANTITY.maximum,
        label=QUANTITY.label,
        approximation=words.approximation.pattern,
    )
    remark = Column(REMARK, "prose", label=tr("Remark"), fallbacks=words.columns.free_text)
    return (*map(_duty_column, duty_keys().values()), quantity, remark)


def _duty_column(key: Field) -> Column:
    words = enquiry_words()
    return Column.of(
        key,
        "range" if key.key in RANGE_KEYS else None,
        aliases=(*key.names, *words.headers.get(key.key, ())),
        approximation=words.approximation.pattern if isinstance(key, Number) else "",
    )


def holds_remarks(header: str) -> bool:
    """Tell whether a column that gives no duty key goes with its rows as a remark, as `Voltage` does."""
    columns = enquiry_words().columns
    return _is_among(header, (REMARK, *columns.free_text, *columns.remarks, *columns.ratio))


def holds_ratios(header: str) -> bool:
    return _is_among(header, enquiry_words().columns.ratio)


def naming_headings(headings: Sequence[Heading]) -> list[Heading]:
    """List the columns that could name a row in place of a name column, the best first."""
    names = enquiry_words().columns.names
    return [heading for name in names for heading in headings if _is_among(heading.text, (name,))]


def is_expected(header: str) -> bool:
    """Tell whether a column that gives no duty key is a usual one, whose numbers are no cause for doubt."""
    columns = enquiry_words().columns
    return holds_remarks(header) or _is_among(header, (*columns.names, *columns.left_out))


def _is_among(header: str, names: tuple[str, ...]) -> bool:
    """Tell whether the header is one of the names, leaving aside anything from a bracket on."""
    before_brackets = re.split("[(（]", header, maxsplit=1)[0]
    return folded(before_brackets) in _folded_names(names)


@cache
def _folded_names(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(folded, names))


def choice_meant(key: str, cell: str) -> str | None:
    """Return the choice that a trade word stands for.

    >>> choice_meant("mounting", "Foot-mounted")
    'horizontal'
    """
    for choice, names in enquiry_words().cells.get(key, {}).items():
        if folded(cell) in _folded_names(names):
            return choice
    return None


def enquiry_template(lang: str = "en") -> bytes:
    """Write an empty enquiry sheet with units in its headers and drop-downs for the choices."""
    keys = [key for key in duty_keys().values() if key.group != "maker"]
    choices = {
        key.heading(lang): [name.get(lang) for name in key.choices.values()] for key in keys if key.choices
    }
    remark = tr("Remark").get(lang)
    titles = [*(key.heading(lang) for key in keys), remark]
    titles.insert(1, QUANTITY.label.get(lang))
    prose_titles = [key.heading(lang) for key in keys if key.cell == "prose" and not key.choices]
    sheet = OutputSheet(
        tr("Enquiries").get(lang), titles, choices=choices, text_columns=[*prose_titles, remark]
    )
    return write_xlsx([sheet])
