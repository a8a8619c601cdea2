"""Loads the built-in series, and refreshes them after an upgrade without touching users' work."""

import hashlib
import platform
import re
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from drivesel.catalogue.changes import Changes, Revision, compare
from drivesel.catalogue.db import table_rows
from drivesel.catalogue.db.table_rows import LOADS, RATINGS, REVISIONS, RatingEntry, SeriesEntry
from drivesel.catalogue.db.tables import BUILT_IN
from drivesel.catalogue.records import Rating, RatingKey, Series
from drivesel.core.resources import data_folder
from drivesel.storage import Database

Shipped = Sequence[tuple[Series, Sequence[Rating]]]


class Release(NamedTuple):
    """Identifies one copy of drivesel and the built-in series that it carries."""

    # A hash of the built-in files.
    fingerprint: str
    version: str
    # A hash of the machine's name and the files' folder.
    installation: str


def refresh_builtin(db: Database, force: bool = False) -> Revision | None:
    """Bring in this program's built-in series if they are due. `force` does so even if they are older."""
    from drivesel.catalogue import builtin

    fingerprint = builtin.builtin_fingerprint()
    with db.reading() as connection:
        loads = _loads(connection)
    if loads and loads[-1].fingerprint == fingerprint and not force:
        return None
    from importlib.metadata import version

    here = hashlib.sha256(ascii((platform.node(), data_folder("catalogues"))).encode()).hexdigest()[:16]
    release = Release(fingerprint, version("drivesel"), here)
    if not force and not _is_due(release, loads):
        return None
    return load_release(db, release, builtin.load_builtin(), force)


def load_release(db: Database, release: Release, shipped: Shipped, force: bool = False) -> Revision | None:
    """Record the load, and merge the `shipped` series into the catalogue. None means nothing changed."""
    from drivesel.catalogue.db.validation import require_storable
    from drivesel.catalogue.db.writing import save

    require_storable(
        [rating for _, ratings in shipped for rating in ratings], [series for series, _ in shipped]
    )
    with db.writing() as connection:
        # Asked again, now that no other process can be loading.
        loads = _loads(connection)
        if not force and not _is_due(release, loads):
            return None
        connection.execute(insert(LOADS), {"id": len(loads) + 1, **release._asdict()})
        changes = _merge(connection, shipped)
        return save(connection, changes, "drivesel", f"drivesel {release.version}") if changes else None


def _loads(connection: Connection) -> list[Release]:
    query = select(LOADS.c.fingerprint, LOADS.c.version, LOADS.c.installation).order_by(LOADS.c.id)
    return [Release(*row) for row in connection.execute(query)]


def _is_due(release: Release, loads: Sequence[Release]) -> bool:
    """Say whether this release's series should replace those last loaded.

    Programs that share a database must not take turns to load their own, so an older version never does.
    """
    if not loads:
        return True
    last = loads[-1]
    if release.fingerprint == last.fingerprint:
        return False
    if _numbers(release.version) != _numbers(last.version):
        return _numbers(release.version) > _numbers(last.version)
    # Within one version, series that were loaded before come back only when their files were edited back.
    seen = any(load.fingerprint == release.fingerprint for load in loads)
    return not seen or release.installation == last.installation


def _numbers(version: str) -> tuple[int, ...]:
    """Return a version's leading numbers, by which versions compare.

    >>> _numbers("0.10.1rc2") > _numbers("0.9")
    True
    """
    before_any_letter = re.split(r"[^\d.]", version)[0]
    return tuple(int(part) for part in re.findall(r"\d+", before_any_letter))


class _Stored:
    """Holds the catalogue as an upgrade finds it, and tells which records users have made their own."""

    def __init__(self, connection: Connection) -> None:
        self._upgrades = set(
            connection.scalars(select(REVISIONS.c.number).where(REVISIONS.c.kind == BUILT_IN))
        )
        every_series = table_rows.read_series(connection)
        self.ever_built_in = {entry.series.id for entry in every_series if entry.origin == BUILT_IN}
        # The newest row of each series, and of each unit by its series. It may have been retired.
        self.last_series = {entry.series.id: entry for entry in every_series}
        self.last_units: dict[str, dict[RatingKey, RatingEntry]] = {}
        entries = table_rows.read_entries(connection, RATINGS.c.series.in_(self.ever_built_in))
        for entry in sorted(entries, key=lambda entry: entry.id):
            self.last_units.setdefault(entry.rating.series, {})[entry.rating.key] = entry
        users_names = select(RATINGS.c.lookup).where(
            RATINGS.c.removed_in.is_(None), RATINGS.c.series.not_in(self.ever_built_in)
        )
        self._users_names = set(connection.scalars(users_names))

    def is_users(self, entry: RatingEntry | SeriesEntry | None) -> bool:
        """Return whether a user added, changed or retired this record."""
        if entry is None:
            return False
        if entry.removed_in is None:
            return entry.origin != BUILT_IN
        return entry.removed_in not in self._upgrades

    def living_units(self, name: str) -> list[RatingEntry]:
        return [entry for entry in self.last_units.get(name, {}).values() if entry.removed_in is None]

    def living_series(self, name: str) -> Series | None:
        last = self.last_series.get(name)
        return last.series if last and last.removed_in is None else None

    def is_in_use(self, name: str) -> bool:
        """Return whether a user has touched this series or any of its present units."""
        return self.is_users(self.last_series.get(name)) or any(map(self.is_users, self.living_units(name)))

    def stays_whole(self, name: str, shipped: Series | None) -> bool:
        """Return whether an upgrade must leave this series and all its units alone."""
        current = self.living_series(name)
        if self.is_users(self.last_series.get(name)) and (current is None or name not in self.ever_built_in):
            return True  # It was retired whole, or it is the user's own series with the same id.
        # The user's units would be left in another family than their series.
        return bool(self.is_in_use(name) and shipped and current and shipped.family != current.family)

    def units_to_load(self, name: str, shipped: Sequence[Rating]) -> list[Rating]:
        """Return the shipped units that no user has changed or retired, and whose names are free."""
        units = self.last_units.get(name, {})
        users_models = {entry.rating.model for entry in units.values() if self.is_users(entry)}
        retired_models = users_models - {entry.rating.model for entry in self.living_units(name)}
        return [
            rating
            for rating in shipped
            if not self.is_users(units.get(rating.key))
            and rating.model not in retired_models
            and table_rows.lookup_key(rating.designation) not in self._users_names
        ]


def _merge(connection: Connection, shipped: Shipped) -> Changes:
    """Replace the built-in records that no user has changed or retired."""
    stored = _Stored(connection)
    new = {series.id: (series, ratings) for series, ratings in shipped}
    before: list[Rating] = []
    after: list[Rating] = []
    series_before: list[Series] = []
    series_after: list[Series] = []
    for name in [*new, *sorted(stored.ever_built_in - new.keys())]:
        series, ratings = new.get(name, (None, ()))
        if stored.stays_whole(name, series):
            continue
        before += [entry.rating for entry in stored.living_units(name) if not stored.is_users(entry)]
        after += stored.units_to_load(name, ratings)
        # A series that is no longer shipped keeps its definition for the sake of users' units.
        is_still_needed = series is None and stored.is_in_use(name)
        if stored.is_users(stored.last_series.get(name)) or is_still_needed:
            continue
        if current := stored.living_series(name):
            series_before.append(current)
        if series:
            series_after.append(series)

    keys: list[RatingKey | str] = [*(rating.key for rating in after), *(series.id for series in series_after)]
    base = table_rows.last_number(connection, REVISIONS)
    return compare(base, before, after, series_before, series_after, BUILT_IN, keys)
