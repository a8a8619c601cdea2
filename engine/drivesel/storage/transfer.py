"""Backs up, restores and copies a whole database, whatever tables its schema version has."""

import os
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy import Connection

from drivesel.core.errors import ConflictError, InputError, NotFoundError, StorageError
from drivesel.core.text import tr
from drivesel.storage import copying, engines, failures, schema
from drivesel.storage.database import Database, close_databases
from drivesel.storage.location import Location, locate

# A database's path or URL, or None for the default one.
PathOrUrl = str | Path | None

_NOTHING = tr("there is no drivesel data here to copy.")
_SAME = tr("cannot be copied onto itself.")
_POPULATED = tr("already holds data, and was not changed. Add --replace to overwrite all of it.")
_IN_USE = tr("is in use, and was not changed. Stop 'drivesel serve' and other programs that have it open.")


@dataclass(frozen=True)
class Contents:
    """Says what a database holds. `schema` is None when it is empty or does not exist yet."""

    database: str
    schema: str | None
    rows: dict[str, int]


def _opened(location: Location) -> closing[Database]:
    """Open a database without creating or migrating it, since a backup must not upgrade its source."""
    return closing(Database(location))


def contents(location: PathOrUrl = None, check: bool = False) -> Contents:
    """Count the rows. `check` also reads every value, so that damage shows as StorageError."""
    with _opened(locate(location)) as database:
        version = database.version()
        if version is None:
            return Contents(database.name, schema=None, rows={})
        with database.reading() as connection:
            if check:
                _require_sound(database, connection)
                copying.read_everything(connection)
            return Contents(database.name, version, copying.count_rows(connection))


def copy(source: PathOrUrl, target: PathOrUrl, overwrite: bool = False) -> Contents:
    """Make `target` hold exactly what `source` holds now, in one transaction. Restoring is copying back."""
    origin = locate(source)
    destination = locate(target)
    if origin == destination:
        raise InputError(_SAME, file=str(origin))
    # This process's own connections would count as the target being in use.
    close_databases()
    with _opened(origin) as reader, _opened(destination) as writer:
        if reader.version() is None:
            raise NotFoundError(_NOTHING, file=reader.name)
        if writer.version() is not None:
            with writer.reading() as connection:
                _require_replaceable(writer, connection, overwrite)
            _require_unused(writer)
        return _copy(reader, writer, overwrite)


def backup(source: PathOrUrl, file: str | Path, overwrite: bool = False) -> Contents:
    """Copy into one SQLite file that only its owner can read. It appears whole or not at all."""
    destination = locate(file)
    if destination.path is None:
        message = tr("a backup is a file; use 'drivesel db copy'.")
        raise InputError(message, file=str(destination))
    if os.path.exists(destination.path):
        copied = copy(source, file, overwrite)
        _make_one_file(destination)
        return copied
    with _partial_file(destination.path) as partial:
        try:
            copied = copy(source, partial)
            _make_one_file(locate(partial))
        except StorageError as error:
            # The user knows the backup by its own name, and not by the partial file's.
            problems = [
                replace(problem, file=str(destination)) if problem.file == str(partial) else problem
                for problem in error.problems
            ]
            raise StorageError(problems) from None
    return replace(copied, database=str(destination))


def _copy(reader: Database, writer: Database, overwrite: bool) -> Contents:
    """Rebuild the writer's tables at the reader's schema version, and fill them, in one transaction."""
    with reader.reading() as source:
        version = schema.known_version(source, reader.name)
        _require_sound(reader, source)
        with writer.restructuring() as target:
            if schema.stored_version(target, writer.name) is not None:
                _require_replaceable(writer, target, overwrite)
                copying.drop_tables(target)
            schema.migrate(target, version)
            rows = copying.copy_tables(source, target, reader.location)
    return Contents(writer.name, version, rows)


def _require_sound(database: Database, connection: Connection) -> None:
    if database.location.path and connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar() != "ok":
        raise StorageError(failures.CORRUPT, file=database.name)


def _require_replaceable(database: Database, connection: Connection, overwrite: bool) -> None:
    if not overwrite and any(copying.count_rows(connection).values()):
        raise ConflictError(_POPULATED, file=database.name)


def _require_unused(database: Database) -> None:
    """Refuse to overwrite a database that another program has open.

    A running server would go on trusting row ids and revision numbers that then mean something else.
    """
    database.close()
    # PostgreSQL lists a closed connection for a moment longer.
    for _ in range(20):
        if not _has_other_users(database):
            return
        time.sleep(0.05)
    raise ConflictError(_IN_USE, file=database.name)


def _has_other_users(database: Database) -> bool:
    if database.location.path:
        return not _make_one_file(database.location)
    with database.reading() as connection:
        return engines.has_other_users(connection)


def _make_one_file(location: Location) -> bool:
    """Take an SQLite database out of write-ahead mode, and return whether that could be done.

    It is then a single file, which can be read on read-only media. The switch fails while another program
    has the file open, so it also serves as the test of that.
    """
    with failures.explained(location), closing(sqlite3.connect(str(location.path), timeout=0)) as driver:
        try:
            driver.execute("PRAGMA journal_mode = DELETE").fetchall()
        except sqlite3.OperationalError as error:
            if engines.is_busy(error):
                return False
            raise
    return True


@contextmanager
def _partial_file(path: Path) -> Iterator[Path]:
    """Give a private file to fill, which takes the place of `path` if the block ends without an error."""
    partial = path.parent / f".{secrets.token_hex(6)}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # It will hold customers, prices and password hashes.
        partial.touch(0o600, exist_ok=False)
        try:
            yield partial
            os.replace(partial, path)
        finally:
            for suffix in ("", "-wal", "-shm", "-journal"):
                Path(f"{partial}{suffix}").unlink(missing_ok=True)
    except OSError as error:
        raise failures.explain_os_error(error, path) from None
