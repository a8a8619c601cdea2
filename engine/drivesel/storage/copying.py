"""Moves rows between two databases of one schema version. It knows no table by name."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import sqlalchemy as sa
from sqlalchemy import Connection, Table

from drivesel.core.errors import StorageError
from drivesel.core.text import Text, tr
from drivesel.storage import engines, failures, schema
from drivesel.storage.location import Location

# Rows as they are read, a batch at a time.
_Batch = Sequence[Sequence[object]]

_ROWS_IN_A_BATCH = 2000
# A row with a binary column may hold a whole file.
_BINARY_ROWS_IN_A_BATCH = 20

_OTHER_COLUMNS = tr(
    "table {table} has columns that drivesel did not make ({columns}), and a copy would lose them."
)


def _quote(connection: Connection, name: str) -> str:
    return connection.dialect.identifier_preparer.quote(name)


def _tables(connection: Connection) -> dict[str, Table]:
    metadata = sa.MetaData()
    metadata.reflect(connection)
    return {name: table for name, table in sorted(metadata.tables.items()) if name != schema.VERSION_TABLE}


def count_rows(connection: Connection) -> dict[str, int]:
    return {
        name: connection.execute(sa.select(sa.func.count()).select_from(sa.table(name))).scalar_one()
        for name in schema.table_names(connection)
        if name != schema.VERSION_TABLE
    }


def drop_tables(connection: Connection) -> None:
    cascade = " CASCADE" if connection.dialect.name == "postgresql" else ""
    for name in schema.table_names(connection):
        connection.exec_driver_sql(f"DROP TABLE {_quote(connection, name)}{cascade}")


def read_everything(connection: Connection) -> None:
    """Read every value and keep none, so that any damage raises an error."""
    for table in _tables(connection).values():
        for _ in _batches(connection, table):
            pass


def copy_tables(source: Connection, target: Connection, origin: Location) -> dict[str, int]:
    """Fill a freshly migrated target, and give the number of rows in each table."""
    with failures.explained(origin):
        expected = count_rows(source)
        originals = _tables(source)
    copies = _tables(target)
    with _foreign_keys_lifted(target):
        for name, original in originals.items():
            table = copies[name] if name in copies else _create_like(target, original)
            lost = sorted(set(original.c.keys()) - set(table.c.keys()))
            if lost:
                message = _OTHER_COLUMNS.format(table=name, columns=Text.join(lost))
                raise StorageError(message, file=str(origin))
            # A migration may have put in starting rows, which the source has too.
            target.execute(sa.delete(table))
            for rows in _source_batches(source, original, origin):
                _insert(target, table, original.c.keys(), rows)
            _reset_sequences(target, table)
            engines.update_statistics(target, name)
    if count_rows(target) != expected:
        raise StorageError(failures.CORRUPT, file=str(origin))
    return expected


def _create_like(connection: Connection, original: Table) -> Table:
    """Create the copy of a table that somebody added beside ours, with its columns and primary key."""
    columns = (
        sa.Column(column.name, _generic(column.type), primary_key=column.primary_key, autoincrement=False)
        for column in original.c
    )
    table = Table(original.name, sa.MetaData(), *columns)
    table.create(connection)
    return table


def _generic(kind: sa.types.TypeEngine) -> sa.types.TypeEngine:
    """Return a column's type as any database has it, or else text."""
    try:
        return sa.Text() if isinstance(kind, sa.types.NullType) else kind.as_generic()
    except NotImplementedError:
        return sa.Text()


def _batches(connection: Connection, table: Table) -> Iterator[_Batch]:
    # JSON travels as text, which keeps a JSON null apart from an SQL NULL.
    columns = (sa.cast(column, sa.Text) if isinstance(column.type, sa.JSON) else column for column in table.c)
    has_binary = any(isinstance(column.type, sa.types._Binary) for column in table.c)
    size = _BINARY_ROWS_IN_A_BATCH if has_binary else _ROWS_IN_A_BATCH
    query = sa.select(*columns).order_by(*table.primary_key).execution_options(yield_per=size)
    yield from connection.execute(query).partitions()


def _source_batches(source: Connection, table: Table, origin: Location) -> Iterator[_Batch]:
    """Blame a failure to read on the source, though it happens inside the target's transaction."""
    with failures.explained(origin):
        yield from _batches(source, table)


def _insert(connection: Connection, table: Table, names: list[str], rows: _Batch) -> None:
    """Insert one batch of rows, whose values are in the order of the column `names`."""
    columns: list[Sequence[object]] = list(zip(*rows, strict=True))
    if connection.dialect.name == "sqlite":
        # SQLite's driver needs values such as times converted. JSON is text already, and floats are fine.
        for position, name in enumerate(names):
            kind = table.c[name].type.dialect_impl(connection.dialect)
            if isinstance(kind, sa.JSON | sa.Float):
                continue
            if convert := kind.bind_processor(connection.dialect):
                columns[position] = list(map(convert, columns[position]))
    engines.insert_rows(connection, table, names, columns)


@contextmanager
def _foreign_keys_lifted(connection: Connection) -> Iterator[None]:
    """Check foreign keys only at the end of the block, since rows arrive in any order.

    `Database.restructuring` does so for SQLite.
    """
    if connection.dialect.name == "sqlite":
        yield
        return
    keys = connection.exec_driver_sql(
        "SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid) "
        "FROM pg_constraint WHERE contype = 'f' "
        "AND connamespace = quote_ident(current_schema())::regnamespace"
    ).all()
    for table, name, _ in keys:
        connection.exec_driver_sql(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
    yield
    for table, name, rule in keys:
        connection.exec_driver_sql(f"ALTER TABLE {table} ADD CONSTRAINT {name} {rule}")


def _reset_sequences(connection: Connection, table: Table) -> None:
    """Keep PostgreSQL from handing out the ids that were just copied. SQLite follows by itself."""
    if connection.dialect.name != "postgresql":
        return
    for column in table.c:
        if not isinstance(column.type, sa.Integer):
            continue
        sequence = sa.func.pg_get_serial_sequence(_quote(connection, table.name), column.name)
        if name := connection.scalar(sa.select(sequence)):
            following = sa.func.coalesce(sa.func.max(column), 0) + 1
            connection.execute(sa.select(sa.func.setval(name, following, False)))
