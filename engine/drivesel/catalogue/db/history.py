"""Tells who changed the catalogue, when, and how."""

from dataclasses import dataclass, fields, replace

from sqlalchemy import ColumnElement, Connection, Table, and_, func, or_, select, true, union

from drivesel.catalogue.changes import Changed, Changes, Difference, Revision, compare, plain
from drivesel.catalogue.db import table_rows
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import RATINGS, REVISIONS, SERIES, live
from drivesel.catalogue.db.tables import BUILT_IN
from drivesel.catalogue.records import Rating, RatingKey
from drivesel.core.json_types import JsonObject
from drivesel.storage.times import in_utc


@dataclass(frozen=True)
class UnitEvent:
    """Says what one revision did to a unit. `before` is None when it was added, `after` when retired."""

    revision: Revision
    before: Rating | None
    after: Rating | None

    @property
    def differences(self) -> list[Difference]:
        return Changed(self.before, self.after).differences if self.before and self.after else []

    def to_json(self, lang: str = "en") -> JsonObject:
        return {
            "revision": self.revision.to_json(lang),
            "before": plain(self.before, lang),
            "after": plain(self.after, lang),
            "differences": [plain(difference._asdict(), lang) for difference in self.differences],
        }


def _revisions(
    connection: Connection, condition: ColumnElement[bool], limit: int | None = None, offset: int = 0
) -> list[Revision]:
    query = (
        select(*(REVISIONS.c[attribute.name] for attribute in fields(Revision)))
        .where(condition)
        .order_by(REVISIONS.c.number.desc())
        .limit(limit)
        .offset(offset)
    )
    revisions = [Revision(**row._mapping) for row in connection.execute(query)]
    # SQLite keeps no time zone.
    return [replace(revision, made_at=in_utc(revision.made_at)) for revision in revisions]


def _in_series(table: Table, series: str | None) -> ColumnElement[bool]:
    return true() if series is None else table_rows.equals(table.c.series, series)


def history(
    catalogue: Catalogue, series: str | None = None, limit: int | None = None, offset: int = 0
) -> list[Revision]:
    """Return revisions, newest first: all, or those that touched one series."""
    touching = (
        select(table.c[name]).where(_in_series(table, series))
        for table in (SERIES, RATINGS)
        for name in ("added_in", "removed_in")
    )
    condition = true() if series is None else REVISIONS.c.number.in_(union(*touching))
    with catalogue.db.reading() as connection:
        return _revisions(
            connection, condition, table_rows.bounded(limit) if limit else None, table_rows.bounded(offset)
        )


def _ever_named(connection: Connection, designation: str) -> list[Rating]:
    """Return the units that ever had this designation, or failing those, one that is spelt like it."""
    condition = table_rows.equals(RATINGS.c.lookup, table_rows.lookup_key(designation))
    alike = [entry.rating for entry in table_rows.read_entries(connection, condition)]
    exact = [rating for rating in alike if table_rows.label(rating) == designation.strip()]
    return exact or alike


def unit_history(catalogue: Catalogue, unit: str | Rating) -> list[UnitEvent]:
    """Return all that happened to a unit, newest first. A designation also finds retired units."""
    with catalogue.db.reading() as connection:
        units = _ever_named(connection, unit) if isinstance(unit, str) else [unit]
        in_series = RATINGS.c.series.in_({rating.series for rating in units})
        keyed = RATINGS.c.row_key.in_({table_rows.row_key(rating) for rating in units})
        # A unit keeps its place through an edit of its key, such as of its motor power.
        places = set(connection.scalars(select(RATINGS.c.place).where(in_series, keyed)))
        entries = table_rows.read_entries(connection, in_series, RATINGS.c.place.in_(places))
        added = {(entry.added_in, entry.position): entry.rating for entry in entries}
        removed = {(entry.removed_in, entry.position): entry.rating for entry in entries if entry.removed_in}
        moments = sorted(added.keys() | removed.keys(), reverse=True)
        touching = REVISIONS.c.number.in_({number for number, _ in moments})
        revisions = {revision.number: revision for revision in _revisions(connection, touching)}
    return [
        UnitEvent(revisions[number], before=removed.get((number, place)), after=added.get((number, place)))
        for number, place in moments
    ]


def _only_in(table: Table, revision: int, other: int) -> ColumnElement[bool]:
    """Make the condition for the rows that are in `revision` and not in `other`."""
    outside = or_(table.c.added_in > other, table.c.removed_in <= other)
    return and_(live(table, revision), outside)


def diff(catalogue: Catalogue, old: int, new: int | None = None, series: str | None = None) -> Changes:
    """Return what turns revision `old` into `new`, by default the newest. Either may be the earlier."""
    new = catalogue.revision() if new is None else new
    catalogue.require_revision(old)
    catalogue.require_revision(new)
    with catalogue.db.reading() as connection:
        ratings_wanted = _in_series(RATINGS, series)
        series_wanted = _in_series(SERIES, series)
        before = table_rows.read_entries(connection, _only_in(RATINGS, old, new), ratings_wanted)
        after = table_rows.read_entries(connection, _only_in(RATINGS, new, old), ratings_wanted)
        series_before = table_rows.read_series(connection, _only_in(SERIES, old, new), series_wanted)
        series_after = table_rows.read_series(connection, _only_in(SERIES, new, old), series_wanted)
        total = connection.execute(
            select(func.count()).where(live(RATINGS, new), ratings_wanted)
        ).scalar_one()
    built_in: list[RatingKey | str] = [entry.rating.key for entry in after if entry.origin == BUILT_IN]
    built_in += [entry.series.id for entry in series_after if entry.origin == BUILT_IN]
    changes = compare(
        old,
        (entry.rating for entry in before),
        (entry.rating for entry in after),
        (entry.series for entry in series_before),
        (entry.series for entry in series_after),
        built_in=built_in,
    )
    return replace(
        changes,
        unchanged=total - len(changes.added) - len(changes.changed),
        positions={entry.rating.key: entry.position for entry in after},
    )
