import os
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import pytest
import sqlalchemy as sa

from drivesel.catalogue.db.reading import Catalogue
from drivesel.errors import StorageError
from drivesel.storage import Database, close_databases, open_database, transfer
from drivesel.storage.location import locate
from tests.storage.samples import ACME, add, dump, full_unit, unit

PAPERS = (
    "op.create_table('paper', sa.Column('id', sa.Integer, primary_key=True),"
    " sa.Column('next', sa.Integer, sa.ForeignKey('paper.id')), sa.Column('pdf', sa.LargeBinary),"
    " sa.Column('at', sa.DateTime(timezone=True)), sa.Column('day', sa.Date), sa.Column('open', sa.Boolean),"
    " sa.Column('net', sa.Numeric(12, 2)), sa.Column('facts', sa.JSON))"
)


def reflected(connection, name):
    return sa.Table(name, sa.MetaData(), autoload_with=connection)


def test_backup_and_restore_lose_nothing(catalogue, database_url, cli, tmp_path):
    add(catalogue, full_unit(), unit("a"), series=[ACME])
    add(catalogue, unit("a", mass=2))
    before = dump(database_url)
    file = tmp_path / "备份" / "monday.db"
    assert cli("db", "backup", file).out.endswith(f" rows to {file}.\n")
    assert list(file.parent.iterdir()) == [file]
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    assert dump(file) == before

    add(Catalogue(open_database()), unit("later"))
    later = dump(database_url)
    saved = file.read_bytes()
    for action in ("backup", "restore"):
        refused = cli("db", action, file)
        assert (refused.status, "--replace" in refused.err) == (2, True)
    assert dump(database_url) == later
    assert cli("db", "restore", file, "--replace", "--json").json["rows"]["catalogue_rating"] == 3
    assert (dump(database_url), file.read_bytes()) == (before, saved)

    assert add(Catalogue(open_database()), unit("again")).number == 3
    assert cli("db", "backup", file, "--replace").status == 0
    assert dump(file) == dump(database_url)


def test_copy_carries_any_table_there_and_back(database_url, add_migration, tmp_path):
    add_migration(PAPERS)
    first = tmp_path / "first.db"
    last = tmp_path / "last.db"
    moment = datetime(2026, 3, 29, 1, 30, 0, 123456)
    filled = {"pdf": bytes(range(256)) * 40, "at": moment, "day": moment.date(), "open": True}
    with open_database(first).writing() as connection:
        paper = reflected(connection, "paper")
        # Each row refers to a later one.
        for number in range(50, 0, -1):
            following = number + 1 if number < 50 else None
            values = {"id": number, "next": following, "net": Decimal("19.99"), "facts": {"名": [number]}}
            connection.execute(sa.insert(paper), {**filled, **values})
        connection.execute(sa.insert(paper), {"id": 60})
        connection.exec_driver_sql("CREATE TABLE our_notes (id INTEGER PRIMARY KEY, words TEXT)")
        connection.exec_driver_sql("INSERT INTO our_notes VALUES (1, 'added by hand')")

    transfer.copy(first, database_url)
    transfer.copy(database_url, last)
    assert dump(first) == dump(database_url) == dump(last)
    db = open_database(database_url)
    with db.writing() as connection:
        paper = reflected(connection, "paper")
        assert connection.execute(sa.insert(paper), {"open": False}).inserted_primary_key == (61,)
    with pytest.raises(StorageError, match=r"(?i)foreign key"), db.writing() as connection:
        connection.execute(sa.insert(paper), {"next": 999})


def test_a_backup_does_not_upgrade_its_source(add_migration, tmp_path):
    version = open_database().version()
    add_migration(PAPERS)
    assert transfer.backup(None, tmp_path / "backup.db").schema == transfer.contents().schema == version


def test_a_database_in_use_is_not_replaced(catalogue, database_url, cli, tmp_path):
    add(catalogue, unit("a"))
    location = locate(database_url)
    if not location.path:
        location = replace(location, url=location.url.update_query_dict({"application_name": "erp"}))
    server = Database(location)
    assert Catalogue(server).revision() == 1
    assert cli("db", "backup", tmp_path / "backup.db").status == 0
    assert "is in use" in cli("db", "restore", tmp_path / "backup.db", "--replace").err
    server.close()
    assert cli("db", "restore", tmp_path / "backup.db", "--replace").status == 0


def test_slips_of_the_hand_destroy_nothing(cli, tmp_path):
    assert "set up on first use" in cli("db", "info").out
    assert "no drivesel data" in cli("db", "backup", tmp_path / "backup.db").err
    assert list(tmp_path.iterdir()) == []

    add(Catalogue(open_database()), unit("a"))
    close_databases()
    (tmp_path / "empty.db").touch()
    (tmp_path / "prices.csv").write_text("model,price\n" * 100)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for action, name, words in (
        ("restore", "missing.db", "no drivesel data"),
        ("restore", "empty.db", "no drivesel data"),
        ("restore", "prices.csv", "not a database"),
        ("backup", "prices.csv", "not a database"),
        ("copy", "drivesel.db", "onto itself"),
    ):
        outcome = cli("db", action, tmp_path / name, "--replace")
        assert (outcome.status, words in outcome.err) == (2, True), outcome.err
    assert "is empty" in cli("db", "restore", "", "--replace").err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    assert "未发现损坏" in cli("db", "info", "--check", "--lang", "zh").out
