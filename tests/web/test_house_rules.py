import pytest

from drivesel import Duty, select
from drivesel.house_rules.rule_form import read_rule, typed_rule
from drivesel.inference.rule import parse_rule
from drivesel.inference.rulebook import load_rulebook
from drivesel.saved import work
from tests.web.support import DRIVE, DUTY, address_of, form_with, words

TRY = "Try it out"
CHANGES = "/api/v1/house-rules/changes"
LONG_DAYS = {
    "id": "long-days",
    "reason": "Long days get <b>double</b> margin.",
    "when.1.name": "hours_per_day",
    "when.1.test": "above",
    "when.1.value": "12",
    "multiply": "2",
    "fires": "Hours a day = 16",
}


def factor(db, **keys):
    return select(Duty(**DUTY | keys), db, series="jbt6950-torque").recommended.service_factor


def test_a_rule_is_tried_on_saved_selections_saved_and_reverted(me, db):
    work.save({"name": "Roller", "duty": DUTY}, author="a", db=db)
    work.save({"name": "Short days", "duty": DUTY | {"hours_per_day": 8}}, author="a", db=db)
    shown = me.press("/knowledge/house/rule", TRY, LONG_DAYS)
    assert "would change: 1 of 2" in words(shown) and f"Drive: {DRIVE} →" in words(shown)
    assert "Short days" not in words(shown) and factor(db) == 1.5

    listed = me.press(shown, "Save", {"note": "After the mill's failure"})
    assert "&lt;b&gt;double" in listed.text and "After the mill's failure" in words(listed)
    assert (factor(db), factor(db, hours_per_day=8)) == (3.0, 1.0)
    assert select(Duty(**DUTY), db).house_files == ("database#1",)

    me.press(address_of(listed, "Revert to before this"), "Save")
    assert factor(db) == 1.5
    assert [revision["number"] for revision in me.get("/api/v1/house-rules/history").json()["items"]] == [
        2,
        1,
    ]


def test_only_what_was_shown_is_saved(me, db):
    shown = me.press("/knowledge/house/rule", TRY, LONG_DAYS)
    again = me.press(shown, "Save", {"multiply": "3"})
    assert factor(db) == 1.5
    me.post(CHANGES, json={"switch_off": ["slip-under-load"]})
    stale = me.press(again, "Save")
    assert (stale.status_code, factor(db)) == (409, 1.5)
    me.press(me.press(stale, TRY), "Save")
    assert factor(db) == 4.5 and "slip-under-load" in me.get("/api/v1/house-rules").json()["text"]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"fires": ""}, "does not fire on its"),
        ({"when.1.value": "long"}, "'long'"),
        ({"when.1.name": "load", "when.1.test": "is", "when.1.value": "shok"}, "Did you mean 'shock'"),
        ({"multiply": "0.5"}, "1 to 100"),
        ({"multiply": ""}, "at least one thing to do"),
        ({"treatment": "exclude"}, "Say which drives"),
        ({"reason": "At {hours} h"}, "unknown fact 'hours'"),
    ],
)
def test_a_wrong_rule_cannot_be_saved_and_keeps_what_was_typed(me, typed, said):
    shown = me.press("/knowledge/house/rule", TRY, LONG_DAYS | typed)
    form = form_with(shown, TRY)
    assert said in words(shown) and "Save" not in form["buttons"]
    assert form["values"] | LONG_DAYS | typed == form["values"]


def test_a_factor_table_is_edited_in_its_grid(me, db):
    assert "Hours a day > 10" in words(me.get("/knowledge/factors"))
    lowered = me.press("/knowledge/house/factors?name=general", TRY, {"cell-0-1": "1.4"})
    assert "smaller drives will be offered" in words(lowered)
    me.press(me.press("/knowledge/house/factors?name=general", TRY, {"cell-0-1": "1.6"}), "Save")
    assert (factor(db), factor(db, load="moderate")) == (1.6, 1.75)
    assert me.get("/api/v1/factors").json()["items"][0]["house"]
    me.press("/knowledge/house/remove?name=general", "Save")
    assert factor(db) == 1.5


def test_switching_off_warns_of_safety_and_refuses_to_stop_all_selection(me):
    assert "is a safety rule" in words(me.get("/knowledge/house/off?id=no-friction-under-load"))
    refused = me.post(CHANGES, json={"switch_off": ["factor-general"]})
    assert refused.status_code == 422 and "no rule gives a service factor" in refused.text


def test_the_api_tries_a_change_without_saving_it(me, db):
    work.save({"name": "Roller", "duty": DUTY}, author="a", db=db)
    body = {"factors": {"general": {"values": [[1, 3], [1.25, 3], [1.5, 3]]}}, "base": 0}
    tried = me.post(f"{CHANGES}?dry_run=true", json=body).json()
    assert (tried["revision"], tried["would_change"][0]["before"], factor(db)) == (None, DRIVE, 1.5)
    assert (me.post(CHANGES, json=body).json()["revision"], factor(db)) == (1, 3)
    assert me.post(CHANGES, json=body).status_code == 409
    assert me.post(CHANGES, json={"devices": {"guard": None}}).status_code == 422


def test_every_built_in_rule_survives_the_form():
    book = load_rulebook()
    kept = ("when", "drives", "reason", "derive", "factor", "multiply", "advise", "device", "setting", "ask")
    for rule in book.rules.values():
        again = parse_rule(read_rule(book, typed_rule(rule)), "", is_house=True)
        for name in (*kept, "exclude_units", "below_speed", "for_seller", "fires", "quiet"):
            assert getattr(again, name) == getattr(rule, name), (rule.id, name)
