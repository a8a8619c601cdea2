"""Reads a maker's table of service factors, which belongs to a series and names no model."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from drivesel.catalogue.importing.drafts import Log
from drivesel.catalogue.packed import narrow
from drivesel.catalogue.records import LOAD_CLASSES, SERIES_FIELDS, Series
from drivesel.catalogue.series_fields import ServiceFactor, read_choice
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.tabular import Row, Table

# An end of a band of hours or starts: `10` or `0,5`.
_NUMBER = re.compile(r"\d{1,5}(?:[.,]\d{1,2})?")
# What shows that a band has no top: `>10`, `over 10`, `10+`, `10以上`.
_OPEN_ENDED = re.compile(r"^\s*(?:[>≥]|over|above)|\+|以上", re.I)

_NO_SERIES = tr(
    "is a table of service factors. Import it with the series' ratings, or after them with --series."
)
_NO_BOUND = tr("{cell} gives no number.")
_TAKEN = tr("is taken as the maker's service-factor table: {table}")


def is_factor_table(table: Table) -> bool:
    return bool(
        table.heading("load_class") and table.heading("service_factor") and not table.heading("model")
    )


def _top_of_band(cell: str | float | None) -> float | None:
    """Return the top of a band of hours or starts, or None if it has none.

    >>> [_top_of_band(cell) for cell in ("≤10", "3-10 h", "0,5", ">10", None)]
    [10.0, 10.0, 0.5, None, None]
    """
    if cell is None:
        return None
    text = narrow(cell)
    numbers = [float(number.replace(",", ".")) for number in _NUMBER.findall(text)]
    if not numbers:
        raise InputError(_NO_BOUND.format(cell=quoted(cell)))
    is_open = len(numbers) == 1 and _OPEN_ENDED.search(text)
    return None if is_open else max(numbers)


def _factor(row: Row) -> ServiceFactor:
    values = row.values
    load = read_choice(values["load_class"] or "", LOAD_CLASSES)
    hours = _top_of_band(values.get("hours_per_day"))
    starts = _top_of_band(values.get("starts_per_hour"))
    return ServiceFactor(load, hours or 24.0, starts, values["service_factor"])


def with_factor_tables(series: Mapping[str, Series], tables: Sequence[Table], log: Log) -> dict[str, Series]:
    """Return the series, each with the service factors of these tables in place of its own."""
    factors = []
    for table in tables:
        # All that is wrong with its header as a whole is that it has no model.
        log.problems += [problem for problem in table.problems if problem.field]
        for row in table.rows:
            log.problems += row.problems
            try:
                if row.values["service_factor"]:
                    factors.append(_factor(row))
            except InputError as error:
                log.problems.append(table.problem(error.problems[0].message, row))
    factors.sort(key=lambda factor: (list(LOAD_CLASSES).index(factor.load), factor.hours))
    # Written out and read back, the table passes the same checks as one that a person types.
    declared = SERIES_FIELDS["service_factors"]
    written = declared.show(factors)
    try:
        checked = declared.read(written.en)
    except InputError as error:
        log.problems.append(tables[0].problem(error.problems[0].message))
        return dict(series)
    if not series:
        log.problems.append(tables[0].problem(_NO_SERIES))
    tables[0].notes.append(tables[0].problem(_TAKEN.format(table=written)))
    return {name: replace(defined, service_factors=checked) for name, defined in series.items()}
