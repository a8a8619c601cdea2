import tomllib
from pathlib import Path

import pytest

from drivesel import Duty
from drivesel.errors import ConflictError, InputError, NotFoundError
from drivesel.quoting.parties import customers
from drivesel.quoting.quotes import customer_changes
from drivesel.saved import work
from tests.storage.databases import database_url  # noqa: F401
from tests.web.support import DRIVE, DUTY, EXAMPLES, copy_database, pdf_words

HERTZ = {"sheet": "hertz-line", "inputs": {"load": "1 kN", "length": 10, "r1": 25}}
SMALL = "D 007 I A 0.75 JB/T 6950-93"


@pytest.fixture
def db(builtin_db, tmp_path):
    return copy_database(builtin_db, tmp_path / "drivesel.db")


def names(search="", **wanted):
    return [saved.name for saved in work.find(search, **wanted).items]


def test_work_is_found_by_its_words_and_follows_its_customer(database_url):  # noqa: F811
    by = {"author": "ann", "db": database_url}
    customers.add_customer({"name": {"en": "Old Mill", "zh": "老纸厂"}}, **by)
    feed = work.save({"name": "Feed 100%", "customer": "old mill", "duty": DUTY}, **by)
    work.save({"name": "Roller", "customer": "Walk-in", "note": "Second try", **HERTZ}, **by)
    assert (feed.outcome, feed.customer.zh, feed.question.duty) == (DRIVE, "老纸厂", Duty(**DUTY))

    def found(search="", **wanted):
        return names(search, **wanted, db=database_url)

    assert found() == ["Roller", "Feed 100%"] and found(kind="calculation") == ["Roller"]
    assert found("d 015 纸厂") == found("%") == found(customer="老纸厂") == ["Feed 100%"]
    assert found("hertz SECOND") == found(customer="walk-in") == ["Roller"]
    customer_changes.update_customer("Old Mill", {"name": "New Mill"}, **by)
    assert found("new") == found(customer="New Mill") == ["Feed 100%"]
    assert found("old") == found(customer="Old Mill") == []
    assert work.get(feed.id, database_url).customer.en == "New Mill"
    customer_changes.remove_customer("New Mill", **by)
    assert work.get(feed.id, database_url).customer.en == "Old Mill"


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"duty": DUTY, "name": " "}, "name"),
        ({"duty": DUTY | {"torque": "5 kW"}}, "duty.torque"),
        ({"duty": "feed.toml"}, "duty"),
        ({"duty": DUTY, "series": [1]}, "series"),
        (HERTZ | {"inputs": {"length": 10, "r1": 25}}, "load"),
        (HERTZ | {"inputs": {"load": {"file": "a", "base64": "?"}}}, "load"),
        (HERTZ | {"duty": DUTY}, None),
        ({}, None),
    ],
)
def test_only_what_can_be_answered_is_saved(db, keys, field):
    with pytest.raises(InputError) as refused:
        work.save({"name": "Feed"} | keys, author="ann")
    assert refused.value.problems[0].field == field and names() == []


def test_a_stale_change_is_refused_and_a_number_is_never_used_again(db):
    feed = work.save({"name": "Feed", "note": "First", "duty": DUTY, "drive": SMALL}, author="ann")
    changed = work.change(feed.id, {"note": None, "drive": None}, version=1, author="bob")
    assert (changed.name, changed.note, changed.question.drive) == ("Feed", "", "")
    assert (changed.author, changed.changed_by) == ("ann", "bob")
    for late in (work.remove, lambda *given, **by: work.change(*given, {"name": "Late"}, **by)):
        with pytest.raises(ConflictError):
            late(feed.id, version=1, author="ann")
    work.remove(feed.id, author="ann")
    assert work.save({"name": "Next", **HERTZ}, author="ann").id == feed.id + 1
    with pytest.raises(NotFoundError):
        work.get(feed.id)


def test_the_command_keeps_a_duty_and_says_when_its_answer_has_moved(db, cli, tmp_path):
    flags = [word for key, value in DUTY.items() for word in (f"--{key}", value)]
    assert cli("saved", "add", "Feed", *flags, "--customer", "Mill", "--drive", SMALL).status == 0
    assert all(word in cli("saved", "list", "mill").out for word in ("Feed", "Mill", SMALL))
    shown = cli("saved", "show", "feed")
    assert f"{SMALL}: fails" in shown.out and "has changed" not in shown.out
    assert cli("catalogue", "retire", DRIVE).status == 0
    assert f"from {DRIVE} to " in cli("saved", "show", 1).out
    cli("saved", "export", 1, tmp_path / "feed.toml")
    assert Duty(**tomllib.loads((tmp_path / "feed.toml").read_text())) == Duty(**DUTY)
    assert cli("saved", "edit", 1, "--customer", "", "--json").json["customer"] is None
    cli("saved", "add", "FEED", tmp_path / "feed.toml")
    assert "2, 1" in cli("saved", "remove", "feed").err and cli("saved", "remove", 2).status == 0


def test_a_sheet_keeps_the_table_that_it_names(db, cli, tmp_path):
    original = cli("calc", "acceptance-test", EXAMPLES / "bench" / "test.toml", "--json").json
    cli("saved", "add", "Bench", EXAMPLES / "bench" / "test.toml", "--sheet", "acceptance-test")
    assert cli("saved", "show", "Bench", "--json", "--pdf", tmp_path / "b.pdf").json["result"] == original
    assert "log.csv" in pdf_words((tmp_path / "b.pdf").read_bytes())
    written = cli("saved", "export", "Bench", tmp_path / "out.toml", "--json").json["files"]
    assert [Path(name).name for name in written] == ["out-log.csv", "out.toml"]
    assert cli("calc", "acceptance-test", written[1], "--json").json["results"] == original["results"]
