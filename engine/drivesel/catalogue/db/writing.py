"""Saves planned changes as one revision, inside the caller's transaction."""

import secrets
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple, NoReturn

from sqlalchemy import Connection, Table, bindparam, insert, select, update

from drivesel.catalogue.changes import Changes, Revision
from drivesel.catalogue.db import table_rows
from drivesel.catalogue.db.table_rows import RATINGS, REVISIONS, SERIES, live
from drivesel.catalogue.db.tables import BUILT_IN, USER
from drivesel.catalogue.records import Rating, RatingKey
from drivesel.core.errors import ConflictError, quoted
from drivesel.core.text import tr
from drivesel.storage.engines import insert_rows, update_statistics

_LARGE_IMPORT = 5000
_COLUMNS = (*table_rows.VALUE_COLUMNS, "id", "place", "added_in", "origin")


def conflict(name: str) -> NoReturn:
    message = tr(
        "{name} was changed by someone else in the meantime. Nothing was saved: review it and retry."
    )
    raise ConflictError(message.format(name=quoted(name)))


def save(connection: Connection, changes: Changes, author: str, message: str) -> Revision:
    """Save a revision. It is a ConflictError if a record that it touches has changed since its base."""
    number = table_rows.last_number(connection, REVISIONS) + 1
    # Someone else has saved a revision since these changes were planned.
    overtaken = changes.base != number - 1
    _save_series(connection, changes, number)
    _save_ratings(connection, changes, number, overtaken)
    if overtaken:
        _require_matching_series(connection, changes)
    now = datetime.now(UTC).replace(microsecond=0)
    revision = Revision(
        number,
        now,
        changes.kind,
        author,
        message,
        added=len(changes.added),
        changed=len(changes.changed),
        removed=len(changes.removed),
    )
    connection.execute(insert(REVISIONS), vars(revision) | {"token": secrets.token_hex(16)})
    return revision


def _origin(changes: Changes, key: RatingKey | str) -> str:
    return BUILT_IN if key in changes.built_in else USER


def _close(connection: Connection, table: Table, ids: Sequence[int], number: int) -> None:
    """Mark these rows as removed in revision `number`."""
    for batch in table_rows.batches(ids):
        connection.execute(update(table).where(table.c.id.in_(batch)).values(removed_in=number))


def _save_series(connection: Connection, changes: Changes, number: int) -> None:
    """Save the series of revision `number`, or refuse one that has changed since `changes.base`."""
    current = {row.series: row for row in connection.execute(select(SERIES).where(live(SERIES)))}
    leaving = [*changes.series_removed, *(change.before for change in changes.series_changed)]
    for series in leaving:
        if series.id not in current or current[series.id].added_in > changes.base:
            conflict(series.id)
    for series in changes.series_added:
        if series.id in current:
            conflict(series.id)
    _close(connection, SERIES, [current[series.id].id for series in leaving], number)
    arriving = [*changes.series_added, *(change.after for change in changes.series_changed)]
    rows = [
        {
            **table_rows.series_values(series),
            "id": row_id,
            "added_in": number,
            "origin": _origin(changes, series.id),
        }
        for row_id, series in enumerate(arriving, table_rows.last_number(connection, SERIES) + 1)
    ]
    if rows:
        connection.execute(insert(SERIES), rows)


class _LiveRow(NamedTuple):
    id: int
    place: int
    added_in: int


def _live_rows(connection: Connection, ratings: Sequence[Rating]) -> list[_LiveRow | None]:
    """Find the live row with each rating's key, where there is one."""
    query = select(RATINGS.c.row_key, RATINGS.c.id, RATINGS.c.place, RATINGS.c.added_in).where(live(RATINGS))
    rows = []
    for keys in table_rows.batches(map(table_rows.row_key, ratings)):
        result = connection.execute(query.where(RATINGS.c.row_key.in_(bindparam("keys"))), {"keys": keys})
        row_by_key = {key: _LiveRow(row_id, place, added_in) for key, row_id, place, added_in in result}
        rows += [row_by_key.get(key) for key in keys]
    return rows


def _save_ratings(connection: Connection, changes: Changes, number: int, overtaken: bool) -> None:
    """Save the units of revision `number`, or refuse one that has changed since `changes.base`.

    If the change was `overtaken` by another revision, a unit that it adds may be there already.
    """
    leaving = [*changes.removed, *(change.before for change in changes.changed)]
    closing = []
    positions = dict(changes.positions)
    for rating, row in zip(leaving, _live_rows(connection, leaving), strict=True):
        if row is None or row.added_in > changes.base:
            conflict(table_rows.label(rating))
        closing.append(row.id)
        positions[rating.key] = row.place
    if overtaken:
        for rating, row in zip(changes.added, _live_rows(connection, changes.added), strict=True):
            if row is not None:
                conflict(table_rows.label(rating))
    _close(connection, RATINGS, closing, number)

    arriving = [*changes.added, *(change.after for change in changes.changed)]
    first_id = table_rows.last_number(connection, RATINGS) + 1
    for batch in table_rows.batches(enumerate(arriving, first_id)):
        # In the order of `_COLUMNS`. A new unit's id serves as its place, which lists it last.
        rows = [
            (
                *table_rows.rating_values(rating),
                row_id,
                positions.get(rating.key, row_id),
                number,
                _origin(changes, rating.key),
            )
            for row_id, rating in batch
        ]
        insert_rows(connection, RATINGS, _COLUMNS, list(zip(*rows, strict=True)))
    if len(arriving) >= _LARGE_IMPORT:
        update_statistics(connection, RATINGS.name)


def _require_matching_series(connection: Connection, changes: Changes) -> None:
    """Refuse a change that, with the one that overtook it, would leave units without their series."""
    touched = {rating.series for rating in changes.added}
    touched.update(series.id for series in changes.series_removed)
    touched.update(change.after.id for change in changes.series_changed)

    def families_in(table: Table) -> set[tuple[str, str]]:
        query = select(table.c.series, table.c.family).where(live(table), table.c.series.in_(touched))
        return {(row.series, row.family) for row in connection.execute(query.distinct())}

    for series_id, _ in families_in(RATINGS) - families_in(SERIES):
        conflict(series_id)
