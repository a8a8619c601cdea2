import importlib
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text
from sqlmodel import SQLModel, select

import drivesel
from drivesel.catalogue.db.tables import BuiltinLoadRow
from drivesel.errors import InputError, MissingDependencyError, StorageError
from drivesel.storage import close_databases, open_database, schema
from drivesel.storage.location import locate
from tests.storage.samples import dump


def row(number):
    return BuiltinLoadRow(id=number, fingerprint="", version="", installation="")


def count(session):
    return len(session.exec(select(BuiltinLoadRow)).all())


def test_migrations_give_exactly_the_models(database_url):
    package = Path(drivesel.__file__).parent
    for module in package.rglob("tables.py"):
        importlib.import_module(".".join(module.relative_to(package.parent).with_suffix("").parts))
    with open_database(database_url).reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
        assert compare_metadata(context, SQLModel.metadata) == []
        # Alembic compares neither of these.
        inspector = inspect(connection)
        option = f"{connection.dialect.name}_where"
        for name, table in SQLModel.metadata.tables.items():
            assert (
                inspector.get_pk_constraint(name)["constrained_columns"] == table.primary_key.columns.keys()
            )
            partial = {
                i["name"] for i in inspector.get_indexes(name) if option in i.get("dialect_options", {})
            }
            assert partial == {
                i.name for i in table.indexes if i.dialect_kwargs.get("sqlite_where") is not None
            }


def test_a_write_is_whole_and_a_read_is_a_snapshot_that_saves_nothing(database_url):
    db = open_database(database_url)
    with pytest.raises(KeyError), db.write() as session:
        session.add(row(1))
        session.commit()
        raise KeyError
    with db.read() as session:
        session.add(row(2))
        session.commit()
    with db.read() as reader:
        assert count(reader) == 0
        with db.write() as session:
            session.add(saved := row(3))
        assert count(reader) == 0
    with db.read() as session:
        assert (count(session), saved.id) == (1, 3)
    with db.write(), pytest.raises(RuntimeError, match="inside a write"), db.write():
        pass


def test_threads_share_one_database_and_take_turns(database_url):
    def append(_):
        with open_database(database_url).write() as session:
            session.add(row(count(session) + 1))

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(append, range(40)))
    with open_database().read() as session:
        assert count(session) == 40


def test_a_newer_database_is_refused_untouched_even_by_a_running_program(database_url):
    db = open_database(database_url)
    with db.writing() as connection:
        connection.execute(text("UPDATE drivesel_schema SET version_num = '9999'"))
    before = dump(database_url)
    with pytest.raises(StorageError, match="newer drivesel"), db.write() as session:
        session.add(row(1))
    close_databases()
    with pytest.raises(StorageError, match=r"newer drivesel .*9999.*Upgrade"):
        open_database(database_url)
    assert dump(database_url) == before


def test_other_programs_files_are_refused_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / "theirs.db")) as theirs:
        theirs.executescript(
            "CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('0001')"
        )
    (tmp_path / "prices.csv").write_text("model,price\n" * 100)
    # SQLite takes a file of one byte for an empty database.
    (tmp_path / "short.txt").write_text("x")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in before:
        with pytest.raises(StorageError, match=rf"{path.name}: this (file )?is not a (drivesel )?database"):
            open_database(path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    with pytest.raises(StorageError, match="names a file"):
        open_database(tmp_path)


def test_rebuilding_a_table_in_a_migration_keeps_the_rows_that_refer_to_it(database_url, add_migration):
    add_migration(
        "op.execute('CREATE TABLE parent (id INT PRIMARY KEY, spare INT)')",
        "op.execute('CREATE TABLE child (id INT REFERENCES parent (id) ON DELETE CASCADE)')",
        "op.execute('INSERT INTO parent VALUES (1, 1)')",
        "op.execute('INSERT INTO child VALUES (1)')",
        "with op.batch_alter_table('parent') as batch: batch.drop_column('spare')",
    )
    with pytest.raises(StorageError, match=r"(?i)foreign key"), open_database().writing() as connection:
        connection.execute(text("INSERT INTO child VALUES (2)"))
    assert dump(database_url)["child"] == [{"id": 1}]


def test_opening_a_current_database_does_not_import_alembic():
    open_database()
    code = "import sys, drivesel.storage as s; s.open_database(); sys.exit('alembic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_odd_paths_and_a_deleted_file(tmp_path):
    path = tmp_path / "样本 100% #1" / "a.db"
    assert open_database(path) is open_database(f"sqlite:///{tmp_path}/样本 100%25 #1/a.db")
    path.unlink()
    open_database(path)
    assert dump(path)["catalogue_rating"] == []


@pytest.mark.parametrize(
    "given",
    [
        "mysql://me:s3cret@host/db",
        "postgresql:/me:s3cret@host/db",
        "postgresql://me:p@s3cret@host/db",
        "postgresql://me:p@x/s3cret@host/db",
        "postgresql://me:s3cret/db",
        "postgresql://me:p@s3cret?x@host/db",
        "dbname=db password=s3cret",
    ],
)
def test_a_bad_url_is_refused_without_its_password(given):
    with pytest.raises(InputError, match="postgresql://user") as raised:
        locate(given)
    assert "s3cret" not in str(raised.value)


def test_no_password_in_names_or_connection_errors(tmp_path, cli):
    pytest.importorskip("psycopg")
    assert str(locate("postgres://me:s3cret@host:6543/db?password=s3cret")) == "postgresql://me@host:6543/db"
    outcome = cli("db", "info", "--json", "--db", f"postgresql://me:s3cret@/db?host={tmp_path}")
    assert (outcome.status, "cannot connect to PostgreSQL" in outcome.err) == (2, True)
    assert "s3cret" not in outcome.out + outcome.err


def test_a_missing_driver_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(MissingDependencyError, match=r"pip install .psycopg\[binary\]"):
        open_database(f"postgresql:///db?host={tmp_path}")
