"""Lists and searches the catalogue a page at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, false, func, or_, select

from drivesel.catalogue.db import table_rows
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import RATINGS, SERIES, RatingEntry, live
from drivesel.catalogue.db.tables import USER
from drivesel.catalogue.records import PACKED_FIELDS, Series
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import tr

SORTABLE = tuple(name for name in table_rows.FIELDS if name not in PACKED_FIELDS)
_LONGEST_SEARCH = 500


@dataclass(frozen=True)
class Filter:
    """Says what a unit must match. A search is for browsing: only a selection says that a unit fits."""

    # Every word must occur in the designation, model, variant, note, or the series' id, name or standard.
    text: str = ""
    series: str | None = None
    family: str | None = None
    model: str | None = None
    origin: str | None = None
    motor_kw: float | None = None
    ratio: float | None = None
    # An output speed inside the unit's range.
    speed: float | None = None
    # At least this printed torque, at either end of the range.
    torque: float | None = None


class UnitPage(NamedTuple):
    entries: list[RatingEntry]
    # How many match in all.
    total: int


class SeriesSummary(NamedTuple):
    series: Series
    origin: str
    units: int
    # Units that users added or changed.
    user_units: int


def list_series(catalogue: Catalogue, revision: int | None = None) -> list[SeriesSummary]:
    catalogue.require_revision(revision)
    counting = select(RATINGS.c.series, func.count(), func.count().filter(RATINGS.c.origin == USER))
    with catalogue.db.reading() as connection:
        rows = connection.execute(counting.where(live(RATINGS, revision)).group_by(RATINGS.c.series))
        counts = {name: (units, by_users) for name, units, by_users in rows}
        entries = table_rows.read_series(connection, live(SERIES, revision))
    summaries = []
    for entry in entries:
        units, user_units = counts.get(entry.series.id, (0, 0))
        summaries.append(SeriesSummary(entry.series, entry.origin, units, user_units))
    return summaries


def search(
    catalogue: Catalogue,
    wanted: Filter | None = None,
    limit: int | None = 50,
    offset: int = 0,
    sort: str | None = None,
    revision: int | None = None,
) -> UnitPage:
    """Return one page of the matching units, or all of them for a limit of 0 or None.

    `sort` is a field, with a leading minus for falling order. Unknown values come last.
    """
    conditions = [live(RATINGS, revision), *_conditions(wanted or Filter(), catalogue.series(revision))]
    query = table_rows.select_entries(*conditions).order_by(
        *_order(sort), RATINGS.c.series, RATINGS.c.place, RATINGS.c.id
    )
    query = query.limit(table_rows.bounded(limit) if limit else None).offset(table_rows.bounded(offset))
    with catalogue.db.reading() as connection:
        total = connection.execute(select(func.count()).where(*conditions)).scalar_one()
        return UnitPage(table_rows.run_entries(connection, query), total)


def _order(sort: str | None) -> list[ColumnElement[Any]]:
    if not sort:
        return []
    name = sort.removeprefix("-")
    if name not in SORTABLE:
        message = tr("cannot sort by {name}.{hint}")
        raise InputError(message.format(name=quoted(name), hint=suggestion(name, SORTABLE)), "sort")
    column = RATINGS.c[name]
    ordered = column.desc() if sort.startswith("-") else column.asc()
    return [ordered.nulls_last()]


def _word_conditions(text: str, series: dict[str, Series]) -> Iterator[ColumnElement[bool]]:
    """Yield for each word the condition that a unit's own words, or its series' title, hold it."""
    if len(text) > _LONGEST_SEARCH:
        message = tr("is longer than {n} characters.")
        raise InputError(message.format(n=_LONGEST_SEARCH), "text")
    titles = {
        name: fold("|".join((*record.name, record.standard, record.family)))
        for name, record in series.items()
    }
    for word in map(fold, text.split()):
        if not table_rows.storable(word):
            yield false()
            continue
        in_title = RATINGS.c.series.in_([name for name, title in titles.items() if word in title])
        yield or_(RATINGS.c.words.contains(word, autoescape=True), in_title)


def _conditions(wanted: Filter, series: dict[str, Series]) -> Iterator[ColumnElement[bool]]:
    """Yield the SQL conditions of a filter. A motor's power or a ratio matches within 1%."""
    column = RATINGS.c
    yield from _word_conditions(wanted.text, series)
    for name in ("series", "family", "model", "origin"):
        if text := getattr(wanted, name):
            yield table_rows.equals(column[name], text)
    for name in ("motor_kw", "ratio", "speed", "torque"):
        value = getattr(wanted, name)
        if value is None:
            continue
        if not math.isfinite(value):
            raise InputError(tr("must be a finite number."), name)
        if name == "speed":
            yield (column.speed_min <= value) & (column.speed_max >= value)
        elif name == "torque":
            yield (column.torque_at_min >= value) | (column.torque_at_max >= value)
        else:
            # Within 1%, so that 2 hp finds 1.5 kW.
            yield column[name].between(value * 0.99, value * 1.01)
