"""Holds what differs between SQLite and PostgreSQL: connecting, beginning a transaction, bulk inserts."""

import os
import sqlite3
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import compress
from typing import Any

from sqlalchemy import Connection, Engine, Select, Table, create_engine, event

from drivesel.core.errors import InputError, MissingDependencyError
from drivesel.core.text import tr
from drivesel.storage.location import Location

APPLICATION = "drivesel"
# Any number that other users of the same PostgreSQL database are unlikely to pick.
_WRITER_LOCK = int.from_bytes(b"drivesel")
# Every connection shares this lock, so that a restore can see it whatever name the URL gives the program.
_USER_LOCK = (int.from_bytes(b"driv"), int.from_bytes(b"user"))
# A row as the driver gives it. The query decides the types of its values.
DriverRow = tuple[Any, ...]


def wait_seconds() -> float:
    """Return how many seconds to wait for another writer."""
    try:
        seconds = float(os.environ.get("DRIVESEL_DB_TIMEOUT") or 60)
    except ValueError:
        seconds = 0
    if not 0.001 <= seconds <= 86400:
        message = tr("must be a number of seconds, up to 86400.")
        raise InputError(message, "DRIVESEL_DB_TIMEOUT")
    return seconds


def is_possible_id(number: int) -> bool:
    """Tell whether a row could have this number. Looking up one beyond an INTEGER column is an error."""
    return 0 < number < 2**31


def make_engine(location: Location, wait: float) -> Engine:
    return _sqlite(location, wait) if location.path else _postgres(location, wait)


def _sqlite(location: Location, wait: float) -> Engine:
    # We begin transactions ourselves: the driver's own would leave out reads and DDL.
    options = {"timeout": wait, "isolation_level": None, "check_same_thread": False}
    engine = create_engine(location.url, connect_args=options, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def prepare(driver: sqlite3.Connection, _: object) -> None:
        driver.execute("PRAGMA foreign_keys = ON")
        driver.execute("PRAGMA journal_size_limit = 16777216")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        driver_of(connection).execute("BEGIN IMMEDIATE" if _writes(connection) else "BEGIN")

    return engine


def _postgres(location: Location, wait: float) -> Engine:
    """Make a PostgreSQL engine whose writers take turns, each waiting up to `wait` seconds for a lock."""
    try:
        import psycopg
    except ImportError:
        message = tr(
            "PostgreSQL needs its driver, the 'postgres' extra. Install it: pip install \"psycopg[binary]\""
        )
        raise MissingDependencyError(message) from None

    # Keepalives notice a server that vanished without closing the connection.
    defaults = {"connect_timeout": 10, "keepalives_idle": 30, "application_name": APPLICATION}
    url = location.url
    options = {key: value for key, value in defaults.items() if key not in url.query}
    # libpq reads lists that SQLAlchemy refuses, such as one port for several hosts.
    if "," in url.query.get("host", ""):
        options |= {key: url.query[key] for key in ("host", "port") if key in url.query}
        url = url.difference_update_query(["host", "port"])
    engine = create_engine(
        url,
        connect_args={**options, "client_encoding": "utf8"},
        pool_pre_ping=True,
        pool_timeout=wait,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def prepare(driver: psycopg.Connection, _: object) -> None:
        driver.execute(f"SET TIME ZONE 'UTC'; SET lock_timeout = {round(wait * 1000)}")
        driver.execute("SELECT pg_advisory_lock_shared(%s::int, %s::int)", _USER_LOCK)
        driver.commit()

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        driver = driver_of(connection)
        writes = _writes(connection)
        # A writer must see what was committed while it waited; a reader keeps one snapshot.
        levels = psycopg.IsolationLevel
        driver.isolation_level = levels.READ_COMMITTED if writes else levels.REPEATABLE_READ
        if writes:
            driver.execute(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")

    return engine


def has_other_users(connection: Connection) -> bool:
    """Tell whether another drivesel is connected to this PostgreSQL database. Old ones show by name."""
    others = (
        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
        "AND (application_name = %s OR pid IN "
        "(SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND classid = %s::oid AND objid = %s::oid))"
    )
    return connection.exec_driver_sql(others, (APPLICATION, *_USER_LOCK)).first() is not None


def _writes(connection: Connection) -> bool:
    return connection.get_execution_options().get("writes", False)


def driver_of(connection: Connection) -> Any:
    """Return the driver's own connection. Whether it is sqlite3's or psycopg's shows only at run time."""
    return connection.connection.driver_connection


def is_busy(error: sqlite3.Error) -> bool:
    """Tell whether another connection holds the file. The low byte of a code is its main kind."""
    return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY


def use_write_ahead_log(connection: Connection, wait: float) -> None:
    """Let SQLite's readers go on during a write. The switch ignores the busy timeout, so retry."""
    deadline = time.monotonic() + wait
    while True:
        try:
            driver_of(connection).execute("PRAGMA journal_mode = WAL").fetchall()
            return
        except sqlite3.OperationalError as error:
            if not is_busy(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def hold_file(connection: Connection, wait: float) -> None:
    """Keep a shared lock on an SQLite file. An idle connection keeps one only in write-ahead mode."""
    # A file that cannot be written cannot be restored over either.
    with suppress(sqlite3.OperationalError):
        use_write_ahead_log(connection, wait)
        driver_of(connection).execute("SELECT count(*) FROM sqlite_master").fetchall()


def fetch_rows(connection: Connection, query: Select) -> list[DriverRow]:
    """Return the driver's own tuples, which is quicker for large reads of plain numbers and text."""
    with connection.execute(query) as result:
        return list(result.cursor.fetchall())


def update_statistics(connection: Connection, table: str) -> None:
    """After a large insert, PostgreSQL plans for the old size until its next routine analysis."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(f"ANALYZE {connection.dialect.identifier_preparer.quote(table)}")


def insert_rows(
    connection: Connection, table: Table, names: Sequence[str], columns: Sequence[Sequence[object]]
) -> None:
    """Insert values that the driver takes as they are, given column by column, by its fastest way."""
    # Most optional columns are empty throughout, and binding a NULL is the slowest part of an insert.
    # So they are left out, unless a default would then fill them. The first always stays.
    used = [
        position == 0 or table.c[name].server_default is not None or column.count(None) < len(column)
        for position, (name, column) in enumerate(zip(names, columns, strict=True))
    ]
    names = list(compress(names, used))
    rows = zip(*compress(columns, used), strict=True)
    quote = connection.dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, names))})"
    driver = driver_of(connection)
    if connection.dialect.name == "sqlite":
        driver.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(names))})", rows)
        return
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
