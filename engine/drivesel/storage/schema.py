"""Reads the schema's version, and migrates to the newest. Alembic is imported only to migrate."""

import threading
from functools import cache
from pathlib import Path

from sqlalchemy import Connection

from drivesel.core.errors import StorageError, quoted
from drivesel.core.text import tr

# Not Alembic's usual name, so that another program's database is never taken for ours.
VERSION_TABLE = "drivesel_schema"
MIGRATIONS = Path(__file__).parent / "migrations"

# Alembic keeps the running migration in module globals.
_alembic_lock = threading.Lock()

_FOREIGN = tr("this is not a drivesel database: it holds other tables, such as {table}. It was not changed.")
_NEWER = tr(
    "the database was written by a newer drivesel (schema {found}; this program knows up to {head}). "
    "It was not changed. Upgrade drivesel."
)


@cache
def versions() -> tuple[str, ...]:
    """Return every schema version, oldest first, from the migrations' file names."""
    return tuple(sorted(path.name[:4] for path in MIGRATIONS.glob("versions/[0-9][0-9][0-9][0-9]*.py")))


def head() -> str:
    """Return the newest schema version."""
    return versions()[-1]


def table_names(connection: Connection) -> list[str]:
    if connection.dialect.name == "sqlite":
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND substr(name, 1, 7) != 'sqlite_'"
    else:
        query = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    return sorted(connection.exec_driver_sql(query).scalars())


def stored_version(connection: Connection, name: str) -> str | None:
    """Return the schema version, or None if empty. Refuse another program's database and a newer one."""
    tables = table_names(connection)
    if not tables:
        return None
    if VERSION_TABLE not in tables:
        raise StorageError(_FOREIGN.format(table=quoted(tables[0])), file=name)
    return known_version(connection, name)


def known_version(connection: Connection, name: str) -> str:
    """Return the version of a database that is known to be ours, and refuse a newer one."""
    version = connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()
    if version not in versions():
        raise StorageError(_NEWER.format(found=quoted(version), head=head()), file=name)
    return str(version)


def migrate(connection: Connection, target: str) -> None:
    """Run the missing migrations inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _alembic_lock:
        command.upgrade(config, target)
