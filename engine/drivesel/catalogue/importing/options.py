"""Defines what a user may say about a file that is imported."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark
from drivesel.tabular import TableLayout

# Which end of the speed range the first figure of a torque range belongs to.
TorqueOrder = Literal["top-first", "lowest-first"]


@dataclass(frozen=True)
class ImportOptions:
    """Holds the options of one import, whether they come from flags, a form or the API."""

    series: str | None = None
    family: str | None = None
    # Also remove the units of the file's series that the file does not list.
    replace: bool = False
    # From a header, or `column D`, to a key, a key with a unit, or `ignore`.
    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    torque_order: TorqueOrder | None = None
    # From a column's key to the value that every row has.
    constants: Mapping[str, str] = field(default_factory=dict)
    # Rows to leave out, and rows whose findings are accepted for `reason`, as `named_rows` reads them.
    skip: Sequence[str] = ()
    accept: Sequence[str] = ()
    reason: str = ""
    # The series if neither `series` nor the file names one.
    default_series: str | None = None
    # The key of the chosen reading, by the id of a question that the file raises.
    answers: Mapping[str, str] = field(default_factory=dict)
    # The pages of a PDF, as in `11-16, 19`. If None, those that hold ratings are looked for.
    pages: str | None = None
    # What some rows, columns and cells are. The rest of the layout is proposed.
    layout: TableLayout = field(default_factory=TableLayout)
    # Leave out every row that has a bad cell or that the audit finds impossible.
    skip_faulty: bool = False
    # Do without the mapping, layout and answers that the series keeps from its last such file.
    fresh: bool = False


def read_constants(pairs: Iterable[str]) -> dict[str, str]:
    """Return the values that `--set KEY=VALUE` gives to every row.

    >>> read_constants(["input_speed = 1400", "overhung_factors=chain=1"])
    {'input_speed': '1400', 'overhung_factors': 'chain=1'}
    """
    constants = {}
    for pair in pairs:
        key, sign, value = pair.partition("=")
        if not sign or not key.strip():
            message = tr("{pair} is not KEY=VALUE.")
            raise InputError(message.format(pair=quoted(pair)), "set")
        constants[key.strip()] = value.strip()
    return constants
