"""Opens the database, and gives transactions whose failures are clear messages."""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection
from sqlmodel import Session

from drivesel.core.errors import StorageError
from drivesel.storage import engines, failures, schema
from drivesel.storage.location import Location, locate

_MOST_OPEN = 8
# The open databases, with the one that was asked for last at the end.
_open: dict[Location, "Database"] = {}
_opening = threading.RLock()


class Database:
    """A database is one SQLite file or PostgreSQL database. Share it freely between threads."""

    def __init__(self, location: Location) -> None:
        self.location = location
        # Safe to print: it holds no password.
        self.name = str(location)
        self._wait = engines.wait_seconds()
        self.engine = engines.make_engine(location, self._wait)
        self._write_lock = threading.Lock()
        self._writing_thread: int | None = None

    def __repr__(self) -> str:
        return f"Database({self.name!r})"

    @contextmanager
    def read(self) -> Iterator[Session]:
        """Open a session on one snapshot. It never waits for a writer, and saves nothing."""
        with self.reading() as connection, Session(connection, expire_on_commit=False) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Open one transaction, which is saved when the block ends without an error. Writers take turns."""
        with self.writing() as connection, Session(connection, expire_on_commit=False) as session:
            yield session
            session.commit()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a snapshot as `read` does, but as a connection for SQLAlchemy Core statements."""
        with self._connect() as connection:
            connection.begin()
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Open a transaction as `write` does, but as a connection for SQLAlchemy Core statements."""
        with self._connect_as_writer() as connection:
            connection.begin()
            # A newer drivesel may have migrated the database since this process opened it.
            schema.known_version(connection, self.name)
            yield connection
            connection.commit()

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        """Open a write that may create, rebuild and drop tables, in a database that may not exist yet."""
        self._make_folder()
        with self._connect_as_writer() as connection:
            try:
                if self.location.path:
                    # SQLite alters a table by dropping it, which must not delete the rows that refer to it.
                    engines.driver_of(connection).execute("PRAGMA foreign_keys = OFF")
                connection.begin()
                yield connection
                if self.location.path and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                    raise StorageError(failures.CORRUPT, file=self.name)
                connection.commit()
            finally:
                # Its settings and prepared statements must not return to the pool.
                connection.invalidate()

    def version(self) -> str | None:
        """Return the schema version, or None when empty. Refuse a foreign or newer database untouched."""
        if path := self.location.path:
            if not os.path.exists(path):
                return None
            # SQLite takes any file of one byte for its own, though it only ever writes an S.
            if path.stat().st_size == 1 and path.read_bytes() != b"S":
                raise StorageError(failures.NOT_A_DATABASE, file=self.name)
        with self.reading() as connection:
            return schema.stored_version(connection, self.name)

    def upgrade(self, target: str | None = None) -> None:
        """Migrate in one transaction, to the newest schema unless told otherwise."""
        target = target or schema.head()
        if self.version() == target:
            return
        with self.restructuring() as connection:
            # Another process may have done it while this one waited.
            if schema.stored_version(connection, self.name) != target:
                schema.migrate(connection, target)

    @contextmanager
    def held_open(self) -> Iterator[None]:
        """Show other processes that the database is in use, so that none restores a backup over it."""
        with self._connect() as connection:
            if self.location.path:
                engines.hold_file(connection, self._wait)
            yield
            # Back in the pool, it would keep its lock.
            connection.invalidate()

    def close(self) -> None:
        """Release idle connections. The next use opens new ones."""
        self.engine.dispose()

    def _make_folder(self) -> None:
        if self.location.path:
            try:
                self.location.path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise failures.explain_os_error(error, self.name) from None

    @contextmanager
    def _connect(self) -> Iterator[Connection]:
        with failures.explained(self.location, connecting=True):
            connection = self.engine.connect()
        with failures.explained(self.location):
            try:
                yield connection
            except BaseException:
                _discard(connection)
                raise
            connection.close()

    @contextmanager
    def _connect_as_writer(self) -> Iterator[Connection]:
        """Wait for this process's other writers, and give a connection that locks for writing."""
        if self._writing_thread == threading.get_ident():
            raise RuntimeError("A write inside a write would wait for itself: pass the session down.")
        # Queueing here keeps waiting threads from using up the connections that readers need.
        if not self._write_lock.acquire(timeout=self._wait):
            raise StorageError(failures.LOCKED, file=self.name)
        self._writing_thread = threading.get_ident()
        try:
            with self._connect() as connection:
                if self.location.path:
                    engines.use_write_ahead_log(connection, self._wait)
                yield connection.execution_options(writes=True)
        finally:
            self._writing_thread = None
            self._write_lock.release()


def _discard(connection: Connection) -> None:
    """Roll back without hiding the first error behind that of a dead connection."""
    try:
        if not connection.invalidated:
            engines.driver_of(connection).rollback()
    except Exception:
        connection.invalidate()
    connection.close()


def open_database(location: "str | Path | Database | None" = None) -> Database:
    """Return the database at a path or URL, which is created or migrated on first use.

    None means DRIVESEL_DB, or else the user's data folder. The process keeps the last few databases open, so
    calling this again is cheap.
    """
    if isinstance(location, Database):
        return location
    where = locate(location)
    with _opening:
        database = _open.pop(where, None)
        if database and where.path and not os.path.exists(where.path):
            # Its file has been deleted since it was opened, so it is created anew.
            database.close()
            database = None
        if database is None:
            database = Database(where)
            try:
                database.upgrade()
            except BaseException:
                database.close()
                raise
        _open[where] = database
        if len(_open) > _MOST_OPEN:
            longest_unused = next(iter(_open))
            _open.pop(longest_unused).close()
        return database


@atexit.register
def close_databases() -> None:
    """Close and forget every open database, which leaves each SQLite database as one file."""
    with _opening:
        while _open:
            _, database = _open.popitem()
            database.close()


def _leave_connections_to_parent() -> None:
    """In a forked child, forget the connections without closing them, as the parent still uses them."""
    for database in _open.values():
        database.engine.dispose(close=False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_connections_to_parent)
