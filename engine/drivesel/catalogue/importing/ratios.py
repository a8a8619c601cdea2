"""Reads a gear ratio in the ways that makers write it."""

import re

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark, quantity
from drivesel.tabular.values.decimal_marks import narrow

# The `i=` of `i=20`, or the `R =` of `R = 20`.
_SYMBOL = re.compile(r"^[iR] ?= ?")
# What Excel makes of `1/20` or `20:1`: `2025-01-20` or `20:01:00`.
_DATE_OR_TIME = re.compile(r"\d{4}-\d\d-\d\d.*|.*\d:\d\d:\d\d.*")
_NUMBER = re.compile(r"\s*-?[\d.,]+(?:[eE][-+]\d+)?\s*")


def read_ratio(cell: object, mark: DecimalMark | None) -> float:
    """Return a ratio as one number, in whichever way it is written.

    >>> [read_ratio(cell, ".") for cell in (20.0, "20:1", "1:20", "1/20", "i=20")]
    [20.0, 20.0, 20.0, 20.0, 20.0]
    """
    if not isinstance(cell, str):
        return quantity(cell, "number")
    text = _SYMBOL.sub("", narrow(cell))
    if _DATE_OR_TIME.fullmatch(text):
        message = tr(
            "Excel has turned this ratio into the date or time {text}. Type it as one number, such as 20."
        )
        raise InputError(message.format(text=quoted(text)))
    parts = re.split("[:/∶]", text)
    if all(map(_NUMBER.fullmatch, parts)):
        match [quantity(part, "number", mark=mark) for part in parts]:
            case [ratio] | [ratio, 1] | [1, ratio]:
                return ratio
    message = tr("{text} is not one ratio, such as 20 or 20:1.")
    raise InputError(message.format(text=quoted(cell)))
