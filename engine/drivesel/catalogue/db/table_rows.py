"""Turns records into table rows and back, and holds the queries that the store's modules share."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import ColumnElement, Connection, Select, Table, and_, func, or_, select
from sqlmodel import SQLModel

from drivesel.catalogue.db import tables
from drivesel.catalogue.packed import Packed
from drivesel.catalogue.records import PACKED_FIELDS, RATING_FIELDS, SERIES_FIELDS, Rating, Series
from drivesel.catalogue.series_fields import SeriesWording
from drivesel.catalogue.spelling import fold
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text
from drivesel.storage.engines import fetch_rows

Item = TypeVar("Item")


def _table_of(model: type[SQLModel]) -> Table:
    return SQLModel.metadata.tables[str(model.__tablename__)]


RATINGS = tables.RATINGS
REVISIONS = _table_of(tables.RevisionRow)
SERIES = _table_of(tables.SeriesRow)
LOADS = _table_of(tables.BuiltinLoadRow)
RANGE = _table_of(tables.RangeRow)
FIELDS = tuple(RATING_FIELDS)
# The columns that `rating_values` fills.
VALUE_COLUMNS = (*FIELDS, "row_key", "lookup", "words")
LARGEST_ID = 2**31 - 1

_PACKED = [(FIELDS.index(name), declared) for name, declared in PACKED_FIELDS.items()]
_field_values = attrgetter(*FIELDS)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class RatingEntry(NamedTuple):
    """Holds a rating as stored. `id` names this very content: an edit gives the unit a new id."""

    id: int
    rating: Rating
    origin: str
    added_in: int
    removed_in: int | None
    # Where it is listed in its series.
    position: int


class SeriesEntry(NamedTuple):
    id: int
    series: Series
    origin: str
    added_in: int
    removed_in: int | None


def lookup_key(designation: str) -> str:
    """Return the key by which a designation is looked up: folded, and cut to fit an index.

    Folding can lengthen text, and an entry of a PostgreSQL index holds about 2700 bytes.
    """
    return fold(designation)[:600]


def storable(text: str) -> bool:
    """Say whether text can be stored. PostgreSQL holds no NUL, and no database half a surrogate pair."""
    return not _UNSTORABLE.search(text)


def equals(column: ColumnElement[Any], text: str) -> ColumnElement[bool]:
    """Make the condition `column == text`, in which text that cannot be stored matches nothing."""
    return column == text if storable(text) else column.in_([])


def row_key(rating: Rating) -> str:
    """Return `Rating.key` as one text, which a unique index can hold."""
    # Adding 0.0 makes 3 and 3.0, and 0.0 and -0.0, one key.
    numbers = (
        "" if number is None else repr(float(number) + 0.0)
        for number in (rating.motor_kw, rating.poles, rating.ratio)
    )
    return "\x1f".join((rating.series, rating.model, rating.variant, *numbers))


def label(rating: Rating) -> str:
    """Return the name by which a message calls a unit."""
    return rating.designation or f"{rating.model} {rating.variant}".strip()


def rating_values(rating: Rating) -> list[object]:
    """Return a rating's value for each of `VALUE_COLUMNS`."""
    values = list(_field_values(rating))
    for column, declared in _PACKED:
        values[column] = _dump(declared.stored(values[column])) if values[column] else None
    words = fold(f"{rating.series}|{rating.model}|{rating.variant}|{rating.designation}|{rating.note}")
    values += (row_key(rating), lookup_key(label(rating)), words)
    return values


def _dump(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def unpacked(declared: Packed, stored: str | None) -> FieldValue:
    """Return a packed field's value from the JSON that its column holds."""
    return declared.restored(json.loads(stored)) if stored else ()


def series_values(series: Series) -> dict[str, str]:
    """Return a series' columns. All but its id and family go into one, as JSON."""
    definition = {}
    for name, declared in SERIES_FIELDS.items():
        value = getattr(series, name)
        definition[name] = declared.stored(value) if isinstance(declared, Packed) else value
    return {"series": series.id, "family": series.family, "definition": _dump(definition)}


def _series(series_id: str, family: str, stored: str) -> Series:
    definition = json.loads(stored)
    for name, value in definition.items():
        declared = SERIES_FIELDS[name]
        if isinstance(declared, Packed):
            definition[name] = declared.restored(value)
        elif isinstance(declared, SeriesWording) and value:
            definition[name] = Text(*value)
    return Series(series_id, family, **definition)


def live(table: Table, revision: int | None = None) -> ColumnElement[bool]:
    """Make the condition for the rows of a revision, by default the newest."""
    if revision is None:
        return table.c.removed_in.is_(None)
    return and_(
        table.c.added_in <= revision, or_(table.c.removed_in.is_(None), table.c.removed_in > revision)
    )


def last_number(connection: Connection, table: Table) -> int:
    """Return a table's highest primary key, or 0 if it is empty."""
    (key,) = table.primary_key
    return connection.execute(select(func.max(key))).scalar() or 0


def select_entries(*conditions: ColumnElement[bool]) -> Select:
    """Make the query for the ratings that meet these conditions, for `run_entries` to run."""
    columns = (*FIELDS, "id", "origin", "added_in", "removed_in", "place")
    return select(*(RATINGS.c[name] for name in columns)).where(*conditions)


def run_entries(connection: Connection, query: Select) -> list[RatingEntry]:
    entries = []
    for row in fetch_rows(connection, query):
        *values, row_id, origin, added_in, removed_in, position = row
        for column, declared in _PACKED:
            values[column] = unpacked(declared, values[column])
        entries.append(RatingEntry(row_id, Rating(*values), origin, added_in, removed_in, position))
    return entries


def read_entries(connection: Connection, *conditions: ColumnElement[bool]) -> list[RatingEntry]:
    """Read ratings in catalogue order. They are sorted here, as the two databases order text differently."""
    entries = run_entries(connection, select_entries(*conditions))
    entries.sort(key=lambda entry: (entry.rating.series, entry.position, entry.id))
    return entries


def read_series(connection: Connection, *conditions: ColumnElement[bool]) -> list[SeriesEntry]:
    """Read series by id, and the versions of one series oldest first."""
    rows = sorted(connection.execute(select(SERIES).where(*conditions)), key=attrgetter("series", "id"))
    return [
        SeriesEntry(
            row.id, _series(row.series, row.family, row.definition), row.origin, row.added_in, row.removed_in
        )
        for row in rows
    ]


def read_range(connection: Connection) -> tuple[str, ...]:
    # Plain SQL, since every selection asks.
    query = (
        "SELECT series FROM catalogue_range WHERE series IN "
        "(SELECT series FROM catalogue_series WHERE removed_in IS NULL) ORDER BY position"
    )
    return tuple(connection.exec_driver_sql(query).scalars())


def batches(items: Iterable[Item], size: int = 5000) -> Iterator[Sequence[Item]]:
    """Split the items into pieces small enough for the parameter limits of both databases."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def bounded(count: int) -> int:
    """Keep a user's limit or offset within what both databases accept."""
    return min(max(count, 0), LARGEST_ID)
