"""Reads the catalogue, as it is now or as it was at any revision."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from weakref import WeakKeyDictionary

from sqlalchemy import select

from drivesel.catalogue.db import refresh, table_rows
from drivesel.catalogue.db.table_rows import RATINGS, REVISIONS, SERIES, RatingEntry, live
from drivesel.catalogue.db.tables import USER
from drivesel.catalogue.packed import Packed
from drivesel.catalogue.records import PACKED_FIELDS, Rating, Series
from drivesel.catalogue.spelling import spelt_alike
from drivesel.core.errors import NotFoundError, quoted, suggestion
from drivesel.core.fields import FieldValue
from drivesel.core.text import tr
from drivesel.storage import Database, open_database
from drivesel.storage.engines import fetch_rows

SCAN_CHUNK = 10_000
# A row's id, and then its value in each column that was asked for.
ScannedRow = tuple[FieldValue, ...]

_refreshed: "WeakKeyDictionary[Database, bool]" = WeakKeyDictionary()


def _of_the_office(entries: Iterable[RatingEntry]) -> list[RatingEntry]:
    return [entry for entry in entries if entry.origin == USER]


def _unpacked_rows(rows: list[ScannedRow], packed: Mapping[int, Packed]) -> list[ScannedRow]:
    """Decode the JSON in the `packed` positions of these rows. Most such columns are wholly empty."""
    columns: list[Iterable[FieldValue]] = list(zip(*rows, strict=True))
    for position, declared in packed.items():
        if any(columns[position]):
            columns[position] = [table_rows.unpacked(declared, cell) for cell in columns[position]]
        else:
            columns[position] = [()] * len(rows)
    return list(zip(*columns, strict=True))


class Catalogue:
    """Reads the catalogue in one database. It caches nothing, so other processes' changes show at once."""

    def __init__(self, db: Database) -> None:
        self.db = db

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Catalogue) and other.db is self.db

    def __hash__(self) -> int:
        return hash(self.db)

    def revision(self) -> int:
        """Return the newest revision's number, or 0 before the first."""
        with self.db.reading() as connection:
            return connection.exec_driver_sql("SELECT max(number) FROM catalogue_revision").scalar() or 0

    def fingerprint(self, revision: int) -> str:
        """Return a hash that tells this revision from its namesake in another database or a backup."""
        with self.db.reading() as connection:
            rows = fetch_rows(connection, select(REVISIONS).where(REVISIONS.c.number == revision))
        return hashlib.sha256(ascii(rows).encode()).hexdigest()[:32]

    def office_range(self) -> tuple[str, ...]:
        """Return the ids of the series that the office sells, which may be none."""
        with self.db.reading() as connection:
            return table_rows.read_range(connection)

    def require_revision(self, revision: int | None) -> None:
        if revision is None:
            return
        newest = self.revision()
        if not 0 <= revision <= newest:
            message = tr("the catalogue has no revision {n}; the newest is {newest}.")
            raise NotFoundError(message.format(n=revision, newest=newest), "revision")

    def series(self, revision: int | None = None) -> dict[str, Series]:
        self.require_revision(revision)
        with self.db.reading() as connection:
            entries = table_rows.read_series(connection, live(SERIES, revision))
        return {entry.series.id: entry.series for entry in entries}

    def entries(
        self, series: str | Iterable[str] | None = None, revision: int | None = None
    ) -> list[RatingEntry]:
        """Return what `ratings` does, each with its row id and origin."""
        self.require_revision(revision)
        conditions = [live(RATINGS, revision)]
        if series is not None:
            names = [series] if isinstance(series, str) else series
            conditions.append(RATINGS.c.series.in_([name for name in names if table_rows.storable(name)]))
        with self.db.reading() as connection:
            return table_rows.read_entries(connection, *conditions)

    def ratings(self, series: str | Iterable[str] | None = None, revision: int | None = None) -> list[Rating]:
        """Return the units of one series, of several or of all: by series, then as first listed."""
        return [entry.rating for entry in self.entries(series, revision)]

    def find_entries(self, designation: str, revision: int | None = None) -> list[RatingEntry]:
        """Return what `find` does, each with its row id and origin."""
        self.require_revision(revision)
        named = table_rows.equals(RATINGS.c.lookup, table_rows.lookup_key(designation))
        with self.db.reading() as connection:
            entries = table_rows.read_entries(connection, named, live(RATINGS, revision))
        alike = [entry for entry in entries if spelt_alike(table_rows.label(entry.rating), designation)]
        exact = [entry for entry in alike if table_rows.label(entry.rating) == designation.strip()]
        if exact:
            return _of_the_office(exact) or exact
        return _of_the_office(alike) or self.office_namesakes(designation, revision) or alike

    def office_namesakes(self, designation: str, revision: int | None = None) -> list[RatingEntry]:
        """Return the office's units that an import renamed because this designation was taken.

        Such a unit has its series before the designation: `acme R47` for `R47`.
        """
        with self.db.reading() as connection:
            own_series = select(SERIES.c.series).where(SERIES.c.origin == USER, live(SERIES, revision))
            names = [f"{series} {designation}" for series in connection.scalars(own_series)]
            keys = [table_rows.lookup_key(name) for name in names if table_rows.storable(name)]
            entries = table_rows.read_entries(connection, RATINGS.c.lookup.in_(keys), live(RATINGS, revision))
        return [
            entry
            for entry in entries
            if spelt_alike(table_rows.label(entry.rating), f"{entry.rating.series} {designation}")
        ]

    def find(self, designation: str, revision: int | None = None) -> list[Rating]:
        """Return the units with this designation, whatever its case, spaces and kinds of dash.

        The exact spelling wins. After that, the office's own unit comes before a built-in one.
        """
        return [entry.rating for entry in self.find_entries(designation, revision)]

    def scan(self, columns: Sequence[str], revision: int | None = None) -> Iterator[list[ScannedRow]]:
        """Yield chunks of `(row id, *columns)` for every unit of a revision, by rising id."""
        self.require_revision(revision)
        # Each chunk is its own query, so pin the revision; no connection is held between chunks.
        revision = self.revision() if revision is None else revision
        packed = {
            position: PACKED_FIELDS[name] for position, name in enumerate(columns, 1) if name in PACKED_FIELDS
        }
        # `+ 0` keeps the planner on the primary key, which is already in order.
        removed = RATINGS.c.removed_in
        query = (
            select(RATINGS.c.id, *(RATINGS.c[name] for name in columns))
            .where(RATINGS.c.added_in + 0 <= revision, removed.is_(None) | (removed + 0 > revision))
            .order_by(RATINGS.c.id)
        )
        with self.db.reading() as connection:
            last = table_rows.last_number(connection, RATINGS)
        for first in range(1, last + 1, SCAN_CHUNK):
            with self.db.reading() as connection:
                rows = fetch_rows(
                    connection, query.where(RATINGS.c.id.between(first, first + SCAN_CHUNK - 1))
                )
            if rows:
                yield _unpacked_rows(rows, packed) if packed else rows

    def entries_by_ids(self, ids: Iterable[int]) -> dict[int, RatingEntry]:
        """Return what `by_ids` does, each with its origin and the revisions that added and removed it."""
        wanted = [number for number in map(int, ids) if 0 < number <= table_rows.LARGEST_ID]
        with self.db.reading() as connection:
            return {
                entry.id: entry
                for batch in table_rows.batches(wanted)
                for entry in table_rows.read_entries(connection, RATINGS.c.id.in_(batch))
            }

    def by_ids(self, ids: Iterable[int]) -> dict[int, Rating]:
        """Return ratings by row id, retired and replaced ones too. An id's content never changes."""
        return {number: entry.rating for number, entry in self.entries_by_ids(ids).items()}


def require_series(names: Iterable[str], known: Mapping[str, Series]) -> None:
    for name in names:
        if name not in known:
            message = tr("there is no series {name}.{hint}")
            raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, known)), "series")


def open_catalogue(location: str | Path | Database | None = None) -> Catalogue:
    """Return the catalogue, with the built-in series loaded or refreshed on this process's first use."""
    catalogue = Catalogue(open_database(location))
    if catalogue.db not in _refreshed:
        refresh.refresh_builtin(catalogue.db)
        _refreshed[catalogue.db] = True
    return catalogue
